"""`pairpanel analyse`: the bot's method on files, with no bot.

Every command loads this module, so whatever is slow to import waits until it is needed.
"""

from __future__ import annotations

import io
import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cli import planning, sources
from cli.ratings import RatingsFlag, ScaleFlag, read_ratings
from cli.sources import fail
from engine.panel import Mean, Method, Options
from locales import DEFAULT_LANGUAGE, LANGUAGES, _, speaking

if TYPE_CHECKING:
    from engine.plan import Plan
    from files.reading import Imported
    from reports.dossier import Dossier, Tally

QUIET_SECONDS = 0.5  # shorter work needs no progress bar


def analyse(
    files: sources.Files = None,
    method: Annotated[
        Method | None,
        typer.Option(
            help="'paper' follows the publication to the letter.", show_default="balanced"
        ),
    ] = None,
    mean: Annotated[
        Mean | None,
        typer.Option(help="How the trees' weights are averaged.", show_default="geometric"),
    ] = None,
    threshold: Annotated[
        float | None,
        typer.Option(help="The index that every item must exceed to agree.", show_default="0.7"),
    ] = None,
    precision: Annotated[
        float | None,
        typer.Option(help="The width of a spectrum's bins under 'paper'.", show_default="0.01"),
    ] = None,
    max_inconsistency: Annotated[
        float | None,
        typer.Option(
            metavar="X",
            help="Leave out of a question the experts whose consistency ratio exceeds X.",
            show_default="off",
        ),
    ] = None,
    equal_say: Annotated[
        bool | None,
        typer.Option(
            "--equal-say/--no-equal-say",
            help="Give each stakeholder group the same say, whatever its size.",
            show_default="off",
        ),
    ] = None,
    ratings: RatingsFlag = None,
    rating_scale: ScaleFlag = None,
    items: planning.ItemsFlag = None,
    budget: planning.BudgetFlag = None,
    synthesis: planning.SynthesisFlag = None,
    weight: planning.WeightFlag = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    report: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Also write a report (.html, .pdf), a workbook (.xlsx), the main chart (.svg) or "
            "every chart (.zip).",
        ),
    ] = None,
    aliases: Annotated[
        bool, typer.Option("--aliases", help="Call the experts Expert 1, Expert 2 and so on.")
    ] = False,
    language: Annotated[
        str, typer.Option(metavar="CODE", help=f"One of {', '.join(LANGUAGES)}.")
    ] = DEFAULT_LANGUAGE,
    negative: sources.NegativeFlag = None,
    encoding: sources.EncodingFlag = None,
    blocks: sources.BlocksFlag = None,
    mapping: sources.MappingFlag = None,
) -> None:
    """Rank the items in files of pair comparisons or ratings, and say how far the experts agree."""
    for stream in (sys.stdout, sys.stderr):
        # A pipe in an ASCII locale or on Windows could not otherwise carry every name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    if language not in LANGUAGES:
        fail(f"--language must be one of {', '.join(LANGUAGES)}.")
    flags: dict[str, Any] = {
        "method": method,
        "mean": mean,
        "threshold": threshold,
        "precision": precision,
        "max_inconsistency": max_inconsistency,
        "equal_say": equal_say,
    }
    with speaking(language):
        if report:
            _check_report(report, [str(each) for each in (*(files or ()), items, ratings) if each])
        compared = (
            sources.read_all(files, negative, encoding, blocks, mapping, named=not aliases)
            if files
            else None
        )
        imported = read_ratings(compared, ratings, rating_scale, encoding, named=not aliases)
        imported, plan, descriptions = planning.read_plan(
            imported, items, budget, synthesis, weight
        )
        given = {name: value for name, value in flags.items() if value is not None}
        options = replace(imported.options or Options(), **given)
        if options.equal_say and not any(e.group for q in imported.questions for e in q.experts):
            note = _("An equal say changes nothing, as no expert is in a stakeholder group.")
            typer.echo(_("Note: {note}", note=note), err=True)
        dossier = _dossier(imported, options, plan, descriptions, aliases=aliases)
        if report:
            _write_report(dossier, report)
        _print(dossier, as_json=as_json)


def _dossier(
    imported: Imported,
    options: Options,
    plan: Plan,
    descriptions: dict[str, str],
    *,
    aliases: bool,
) -> Dossier:
    from reports.dossier import Dossier
    from reports.names import with_aliases

    try:
        closed = _count(imported, options, plan)
    except ValueError as error:
        fail(str(error))
    dossier = Dossier(
        imported.title,
        options,
        imported.questions,
        (closed,),
        descriptions=descriptions,
        plan=plan,
    )
    return with_aliases(dossier) if aliases else dossier


def _count(imported: Imported, options: Options, plan: Plan) -> Tally:
    from rich.console import Console
    from rich.progress import Progress

    from reports.counting import count

    bar = Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
    task = bar.add_task(_("Analysing"), total=1)
    began = time.monotonic()

    def advance(share: float) -> None:
        bar.update(task, completed=share)
        if time.monotonic() - began > QUIET_SECONDS:
            bar.start()

    try:
        return count(imported.questions, options, plan, advance)
    finally:
        bar.stop()


def _check_report(report: Path, arguments: list[str]) -> None:
    """Find what is wrong with the report's name before the work, not after it."""
    if report.suffix.lower() not in (".html", ".pdf", ".xlsx", ".svg", ".zip"):
        fail(_("The name after --report must end in .html, .pdf, .xlsx, .svg or .zip."))
    if report.suffix.lower() == ".pdf":
        from reports.formats import pdf

        if not pdf.can_make_pdf():
            fail(_("A PDF needs the extra pairpanel[pdf] and the system's Pango library."))
    if any(sources.split(argument)[1].resolve() == report.resolve() for argument in arguments):
        fail(_("The report would overwrite {name}. Give it another name.", name=report))


def _write_report(dossier: Dossier, path: Path) -> None:
    from reports.formats.files import content_of
    from reports.formats.glyphs import font_warning, missing_glyphs

    with missing_glyphs() as missing:
        content = content_of(dossier, path.suffix)
    if missing:
        typer.echo(font_warning(missing), err=True)
    try:
        path.write_bytes(content)
    except OSError as error:
        fail(f"{path}: {error.strerror}.")


def _print(dossier: Dossier, *, as_json: bool) -> None:
    if as_json:
        from reports.formats.result_json import result_json

        typer.echo(result_json(dossier).rstrip())
    else:
        from rich.console import Console

        from reports.formats.terminal import print_result

        print_result(dossier, Console())
