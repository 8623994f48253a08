"""From files and options to a result. The `analyse` command is a thin shell around this.

Every command loads this module, so whatever is slow to import waits until it is needed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Protocol, get_args

from numpy.typing import NDArray

from engine.panel import Mean, Method, Options
from engine.plan import Mode
from locales import DEFAULT_LANGUAGE, LANGUAGES, _, speaking
from pairpanel._input import InputError
from pairpanel._result import Result, check_format
from pairpanel._tables import source_of, sources_of

if TYPE_CHECKING:
    from engine.plan import Plan
    from files.reading import Imported
    from reports.dossier import Dossier


class Frame(Protocol):
    """A `pandas.DataFrame`."""

    def to_csv(self, *arguments: Any, **options: Any) -> Any: ...


File = str | PathLike[str]
Table = File | Frame | NDArray[Any]
Row = Sequence[float | str | None]
Negative = Literal["first", "second"]
Blocks = Literal["experts", "questions", "first", "last"]


def analyse(
    source: Table | Sequence[Table | Row | Sequence[Row]] | None = None,
    *,
    method: Method | None = None,
    mean: Mean | None = None,
    threshold: float | None = None,
    precision: float | None = None,
    max_inconsistency: float | None = None,
    equal_say: bool | None = None,
    ratings: File | Frame | None = None,
    rating_scale: str | None = None,
    items: File | Frame | None = None,
    budget: float | str | None = None,
    synthesis: Mode | None = None,
    weight: Mapping[str, float] | Sequence[str] | None = None,
    report: File | None = None,
    aliases: bool = False,
    language: str = DEFAULT_LANGUAGE,
    negative: Negative | None = None,
    encoding: str | None = None,
    blocks: Blocks | None = None,
    mapping: File | None = None,
    cells: str | Sequence[str] | None = None,
    skip_cells: str | Sequence[str] | None = None,
    tell: Callable[[str], None] | None = None,
    progress: Callable[[float], None] | None = None,
) -> Result:
    """Rank the items of `source`: a path, a pandas table, a square matrix, or a list of those.

    The keywords are the flags of ``pairpanel analyse``, and `weight` also takes percentages by
    name. One that is left out follows the file, if it is an export, or else has its usual value.
    `tell` is called with each of `Result.notes` as it arises, and `progress` with the share of the
    work done.

    Raises `InputError`, naming the cause, for input or options that cannot be used.
    """
    from pairpanel._planning import read_plan
    from pairpanel._ratings import read_ratings
    from pairpanel._sources import read_all

    _require_one_of("--language", language, LANGUAGES)
    _require_one_of("synthesis", synthesis, get_args(Mode))
    _require_one_of("negative", negative, get_args(Negative))
    _require_one_of("blocks", blocks, get_args(Blocks))
    settings: dict[str, Any] = {
        "method": method,
        "mean": mean,
        "threshold": threshold,
        "precision": precision,
        "max_inconsistency": max_inconsistency,
        "equal_say": equal_say,
    }
    for name in ("threshold", "precision", "max_inconsistency"):
        if not isinstance(settings[name], Real | None):
            raise InputError(f"{name} must be a number.")
    notes: list[str] = []

    def say(line: str) -> None:
        notes.append(line)
        if tell:
            tell(line)

    def note(text: str) -> None:
        say(_("Note: {note}", note=text))

    with speaking(language):
        sources, named = sources_of(source), not aliases
        marks = None if ratings is None else source_of(ratings, "Ratings")
        sheet = None if items is None else source_of(items, "Items")
        inputs = [each.path for each in (*sources, marks, sheet) if each and each.content is None]
        if report is not None:
            check_format(Path(report), inputs)  # before the work, not after it
        replies = None if mapping is None else Path(mapping)
        compared = (
            read_all(
                sources,
                negative,
                encoding,
                blocks,
                replies,
                say,
                named=named,
                cells=cells,
                skip_cells=skip_cells,
            )
            if sources
            else None
        )
        imported = read_ratings(compared, marks, rating_scale, encoding, say, named=named)
        money = None if budget is None else _amount(budget)
        imported, plan, descriptions = read_plan(
            imported, sheet, money, synthesis, _assignments(weight), note
        )
        given = {name: value for name, value in settings.items() if value is not None}
        options = replace(imported.options or Options(), **given)
        if options.equal_say and not any(e.group for q in imported.questions for e in q.experts):
            note(_("An equal say changes nothing, as no expert is in a stakeholder group."))
        dossier = _dossier(imported, options, plan, descriptions, progress, aliases=aliases)
    result = Result(dossier, language, notes, inputs, tell)
    if report is not None:
        result.save(report)
    return result


def _dossier(
    imported: Imported,
    options: Options,
    plan: Plan,
    descriptions: dict[str, str],
    progress: Callable[[float], None] | None,
    *,
    aliases: bool,
) -> Dossier:
    from reports.counting import count
    from reports.dossier import Dossier
    from reports.names import with_aliases

    try:
        tallies = (count(imported.questions, options, plan, progress),)
    except ValueError as error:
        raise InputError(str(error)) from error
    dossier = Dossier(
        imported.title, options, imported.questions, tallies, descriptions=descriptions, plan=plan
    )
    return with_aliases(dossier) if aliases else dossier


def _require_one_of(name: str, value: str | None, choices: Iterable[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}.")


def _assignments(weight: Mapping[str, float] | Sequence[str] | None) -> Sequence[str]:
    if isinstance(weight, Mapping):
        return [f"{name}={_amount(share).rstrip('%')}%" for name, share in weight.items()]
    return [weight] if isinstance(weight, str) else weight or ()


def _amount(value: float | str) -> str:
    """Write a number so that no reader takes its decimal point for a mark between thousands."""
    return value if isinstance(value, str) else f"{value:.10f}"
