"""`pairpanel analyse`: the bot's method on files, with no bot.

Every command loads this module, so whatever is slow to import waits until it is needed.
"""

from __future__ import annotations

import io
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import pairpanel
from cli import flags
from engine.panel import Mean, Method
from locales import DEFAULT_LANGUAGE, LANGUAGES, _, speaking

if TYPE_CHECKING:
    from reports.dossier import Dossier

BAD_INPUT = 2
QUIET_SECONDS = 0.5  # shorter work needs no progress bar


def analyse(
    files: flags.Files = None,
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
    ratings: flags.RatingsFlag = None,
    rating_scale: flags.ScaleFlag = None,
    items: flags.ItemsFlag = None,
    budget: flags.BudgetFlag = None,
    synthesis: flags.SynthesisFlag = None,
    weight: flags.WeightFlag = None,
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
    negative: flags.NegativeFlag = None,
    encoding: flags.EncodingFlag = None,
    blocks: flags.BlocksFlag = None,
    mapping: flags.MappingFlag = None,
    cells: flags.CellsFlag = None,
    skip_cells: flags.SkipCellsFlag = None,
) -> None:
    """Rank the items in files of pair comparisons or ratings, and say how far the experts agree."""
    for stream in (sys.stdout, sys.stderr):
        # A pipe in an ASCII locale or on Windows could not otherwise carry every name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    spoken = language if language in LANGUAGES else DEFAULT_LANGUAGE
    try:
        with speaking(spoken), _bar() as progress:
            result = pairpanel.analyse(
                files,
                method=method,
                mean=mean,
                threshold=threshold,
                precision=precision,
                max_inconsistency=max_inconsistency,
                equal_say=equal_say,
                ratings=ratings,
                rating_scale=rating_scale,
                items=items,
                budget=budget,
                synthesis=synthesis,
                weight=weight,
                report=report,
                aliases=aliases,
                language=language,
                negative=negative,
                encoding=encoding,
                blocks=blocks,
                mapping=mapping,
                cells=cells,
                skip_cells=skip_cells,
                tell=lambda line: typer.echo(line, err=True),
                progress=progress,
            )
    except pairpanel.InputError as error:
        with speaking(spoken):
            typer.echo(_("Error: {message}", message=error), err=True)
        raise typer.Exit(BAD_INPUT) from None
    with speaking(language):
        _print(result.dossier, as_json=as_json)


@contextmanager
def _bar() -> Iterator[Callable[[float], None]]:
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
    task = bar.add_task(_("Analysing"), total=1)
    began = time.monotonic()

    def advance(share: float) -> None:
        bar.update(task, completed=share)
        if time.monotonic() - began > QUIET_SECONDS:
            bar.start()

    try:
        yield advance
    finally:
        bar.stop()


def _print(dossier: Dossier, *, as_json: bool) -> None:
    if as_json:
        from reports.formats.result_json import result_json

        typer.echo(result_json(dossier).rstrip())
    else:
        from rich.console import Console

        from reports.formats.terminal import print_result

        print_result(dossier, Console())
