"""Figures, answers and verdicts in plain words, shared by the chat, the terminal and the report.

Everything here is plain text that holds users' words: whoever shows it escapes it.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from math import ceil, isclose
from typing import Literal

from babel.lists import format_list
from babel.numbers import format_decimal, format_scientific

from engine.panel import Judgement
from engine.results import Analysis, SideResult, Verdict
from engine.scales import WORD_GRADES
from locales import _, current_language, ngettext
from reports.order import TIE

MOST_NAMED = 5
"""Larger sets of experts are counted, not named."""
MOST_QUOTED = 8
MOST_GROUPS = 6


def number(value: float, digits: int = 2, *, fixed: bool = False) -> str:
    """Round to `digits` decimals; trailing zeros stay only if `fixed`, as in a column."""
    if abs(value) >= 1e12:  # a file may hold any ratio, and Babel cannot round past 28 digits
        return format_scientific(value, "0.##E0", locale=current_language())
    pattern = "#,##0." + ("0" if fixed else "#") * digits if digits else "#,##0"
    return _formatted(value, pattern, current_language())


@lru_cache(maxsize=1024)  # the same few grades are on every keyboard
def _formatted(value: float, pattern: str, language: str) -> str:
    return format_decimal(value, pattern, locale=language)


def percent(share: float, digits: int = 1) -> str:
    return _("{number}%", number=number(100 * share, digits, fixed=True))


def points(score: float) -> str:
    return number(score, 1, fixed=True)


def shown_index(index: float, threshold: float) -> float:
    """Round an agreement index to three decimals, but never across the threshold or onto it.

    >>> [shown_index(index, 0.7) for index in (0.6996, 0.7, 0.7004, 0.7126)]
    [0.699, 0.7, 0.701, 0.713]
    """
    rounded = round(index, 3)
    if index < threshold <= rounded:
        return round(rounded - 0.001, 3)
    return round(rounded + 0.001, 3) if rounded <= threshold < index else rounded


def index_text(index: float, threshold: float) -> str:
    """Show an agreement index. Revisions stop just past the threshold, hence three decimals."""
    return number(shown_index(index, threshold), 3, fixed=True)


def index_word(index: float) -> str:
    """Give an index in a word. The bands are the rows of the table in docs/method.md."""
    bands = [
        (0.8, _("very high")),
        (0.75, _("high")),
        (0.65, _("moderate")),
        (0.55, _("low")),
    ]
    return next((word for least, word in bands if round(index, 3) >= least), _("very low"))


def index_in_words(index: float, threshold: float) -> str:
    return f"{index_text(index, threshold)} ({index_word(index)})"


def chance(share: float) -> str:
    """Show an estimated probability, which is never quite none or all."""
    if share < 0.01:
        return "<" + percent(0.01, 0)
    return ">" + percent(0.99, 0) if share > 0.99 else percent(share, 0)


def quoted(*names: str) -> str:
    """Return `names` in quotation marks, as a list: “A”, “B”, and “C”. A long one is cut."""
    return listed([_("“{name}”", name=name) for name in names], MOST_QUOTED)


def either(names: Sequence[str], most: int) -> str:
    """Return “A”, “B”, or “C”."""
    return listed([quoted(name) for name in names], most, "or")


def listed(parts: Sequence[str], most: int, style: Literal["standard", "or"] = "standard") -> str:
    if len(parts) > most:
        parts = [*parts[: most - 1], ngettext("{n} more", "{n} more", len(parts) - most + 1)]
    return format_list(parts, style, locale=current_language())


def can_name(keys: Sequence[str], names: Mapping[str, str]) -> bool:
    return len(keys) <= MOST_NAMED and all(key in names for key in keys)


def strength_word(grade: int, scale: int) -> str:
    if grade == 1:
        return _("Equally")
    if scale not in WORD_GRADES:
        return _("By an unstated amount")
    return {
        2: _("Weakly"),
        3: _("Moderately"),
        4: _("Moderately plus"),
        5: _("Strongly"),
        6: _("Strongly plus"),
        7: _("Very strongly"),
        8: _("Very, very strongly"),
        9: _("Extremely"),
    }[WORD_GRADES[scale][grade - 2]]


def judgement_in_words(judgement: Judgement, items: Sequence[str]) -> str:
    """Return, for example, "Rainfall over Slope, strongly (×4.5)"."""
    a, b, ratio = items[judgement.a], items[judgement.b], judgement.ratio
    if isclose(ratio, 1):
        return _("{a} and {b} are equal", a=a, b=b)
    if ratio < 1:
        a, b, ratio = b, a, 1 / ratio
    if judgement.grade is None:
        return _("{a} over {b} (×{ratio})", a=a, b=b, ratio=number(ratio))
    if judgement.scale not in WORD_GRADES:
        return _("{a} over {b}, without saying by how much", a=a, b=b)
    word = strength_word(judgement.grade, judgement.scale).lower()
    return _("{a} over {b}, {strength} (×{ratio})", a=a, b=b, strength=word, ratio=number(ratio, 1))


def verdict_label(verdict: Verdict, *, lucky: bool = False) -> str:
    return {
        "empty": _("No answers"),
        "unconnected": _("Answers missing"),
        "unmeasured": _("Agreement not measured"),
        "disagreed": _("Not agreed"),
        "agreed": _("Agreed, but may be luck") if lucky else _("Agreed"),
    }[verdict]


def worst_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    """Return that of several questions together. Some without answers are answers missing."""
    found = set(verdicts)
    worst_first: tuple[Verdict, ...] = ("unconnected", "empty", "disagreed", "unmeasured", "agreed")
    worst = min(found, key=worst_first.index)
    return "unconnected" if worst == "empty" and len(found) > 1 else worst


def result_label(analysis: Analysis) -> str:
    """Like `verdict_label`, but true also where there were answers and none is left."""
    if analysis.thin:
        return _("Left thin")
    if analysis.verdict == "empty" and analysis.erased:
        return _("Result erased")
    if analysis.verdict == "empty" and analysis.experts:
        return _("Everyone left out")
    return verdict_label(analysis.verdict, lucky=bool(analysis.luck))


def side_label(side: SideResult) -> str:
    return verdict_label(side.verdict, lucky=bool(side.luck))


def luck_findings(analyses: Sequence[Analysis], *, named: bool = False) -> list[str]:
    """Warn of agreement that may be luck: with its chance, or by the `named` questions."""
    lucky = {each.title: each.luck for each in analyses if each.luck}
    if lucky and named:
        return [_("Questions whose agreement may be luck: {questions}.", questions=quoted(*lucky))]
    return [
        _(
            "The agreement may be luck: random answers would fit together as well {chance} of the "
            "time.",
            chance=percent(luck, 0),
        )
        for luck in lucky.values()
    ]


def agreement_findings(analysis: Analysis, *, quorate: bool = True) -> list[str]:
    """Say how far the panel agrees, and on which items it does not. The verdict comes first."""
    if not analysis.weights:
        return _why_no_weights(analysis)
    findings = _verdict_findings(analysis, quorate) + _index_findings(analysis)
    if not analysis.exact:
        findings.append(
            _(
                "The answers can be combined in too many ways to try them all, so a random sample "
                "was used. Its standard error is at most {error} percentage points of a weight.",
                error=number(max(ceil(1e4 * analysis.sampling_error - TIE), 1) / 100),
            )
        )
    return findings


def tie_finding(winners: Sequence[str], items: int) -> str | None:
    if len(winners) == items:
        return _("All items have the same weight, so there is no winner.")
    return _("{items} share first place.", items=quoted(*winners)) if len(winners) > 1 else None


def _why_no_weights(analysis: Analysis) -> list[str]:
    if analysis.verdict == "unconnected" and analysis.ratings:
        unrated = quoted(*analysis.unrated)
        return [_("There is no result until somebody rates {items}.", items=unrated)]
    if analysis.verdict == "unconnected":
        parts = ([analysis.items[item] for item in group] for group in analysis.groups)
        groups = listed([f"({_joined(part)})" for part in parts], MOST_GROUPS)
        return [
            _("No answer that counts links these groups of items: {groups}.", groups=groups),
            _("There can be no result until comparisons across the groups join them all."),
        ]
    if analysis.erased:
        return [_("This result was erased with an expert's answers, which it would give away.")]
    if analysis.experts:
        return [_("The cut-off on the consistency ratio leaves out everyone who answered.")]
    if analysis.ratings:
        return [_("Nobody has rated any item, so there is no result.")]
    return [_("Nobody has compared any pair, so there is no result.")]


def _joined(items: Sequence[str]) -> str:
    return ", ".join(items if len(items) <= MOST_QUOTED else [*items[:MOST_QUOTED], "…"])


def _measured(analysis: Analysis) -> list[tuple[float, str]]:
    """Return the indices that mean something, with their items, lowest first."""
    indices = zip(analysis.measured_agreement, analysis.items, strict=True)
    return sorted(((k, item) for k, item in indices if k is not None), key=lambda each: each[0])


def _verdict_findings(analysis: Analysis, quorate: bool) -> list[str]:
    measured = _measured(analysis)
    failing = [item for index, item in measured if index <= analysis.options.threshold]
    if not measured:
        if len(analysis.experts) == 1 and not analysis.erased:
            return [_("Only one expert answered, so agreement cannot be measured.")]
        return [_("Too few answers can be checked against others to measure agreement.")]
    findings = []
    if analysis.agreed and quorate:
        findings.append(_("The panel agrees on every item."))
    elif analysis.agreed:
        findings.append(_("Those who answered agree on every item."))
    elif len(failing) == len(analysis.items):
        findings.append(_("The panel has not reached agreement on any item."))
    elif failing:
        findings.append(
            ngettext(
                "The panel has not reached agreement on {n} item out of {total}: {items}.",
                "The panel has not reached agreement on {n} items out of {total}: {items}.",
                len(failing),
                total=len(analysis.items),
                items=quoted(*failing),
            )
        )
    findings += luck_findings([analysis])
    if analysis.unchecked:
        findings.append(
            _(
                "There are too few answers to measure agreement on {items}.",
                items=quoted(*(analysis.items[item] for item in analysis.unchecked)),
            )
        )
    return findings


def _index_findings(analysis: Analysis) -> list[str]:
    if not (measured := _measured(analysis)):
        return []
    lowest, item = measured[0]
    scale = _(
        "Agreement runs from 0 (scattered views) to 1 (one view), and every item needs more than "
        "{threshold}. The lowest is {index}, for {item}.",
        threshold=number(analysis.options.threshold, 4),
        index=index_in_words(lowest, analysis.options.threshold),
        item=quoted(item),
    )
    # The group's view leans towards an answer that little else bears on, and so hides its miss.
    if analysis.typical_miss is None or analysis.unchecked:
        return [scale]
    return [scale, _miss_finding(analysis.typical_miss)]


def _miss_finding(factor: float) -> str:
    if factor < 1.25:
        return _("A typical answer differs from the group's view by less than a quarter.")
    if factor < 1.42:
        return _("A typical answer differs from the group's view by about a third.")
    if factor < 1.65:
        return _("A typical answer differs from the group's view by about a half.")
    return _(
        "A typical answer differs from the group's view by a factor of {factor}.",
        factor=number(factor, 1),
    )
