"""Fixed weights as people write them, and what is said when they cannot add up."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from engine.names import term
from engine.plan import Fixed
from files.amounts import amount
from files.reading import FileError
from files.reading.words import quoted
from locales import _

PERCENT = r"-?\d{1,4}(?:[.,]\d{1,12})?\s?[%％]"


@dataclass(frozen=True)
class GivenShare:
    criterion: str
    share: float | None
    """None for a criterion that is listed only as a sibling."""
    parent: str = ""


def read_share(text: str) -> float:
    """Read a percentage, with its sign or without.

    >>> read_share("12,5 %")
    0.125
    """
    figure = text.strip().rstrip("%％ ")
    if not re.fullmatch(PERCENT, f"{figure}%"):
        raise FileError(_("{text} is not a percentage, such as 30%.", text=quoted(text)))
    percentage = Decimal(figure.replace(",", "."))
    if figure == text.strip() and 0 < percentage < 1:
        meanings = {"large": plain_share(float(percentage)), "small": f"{percentage}%"}
        raise FileError(
            _(
                "{text} may mean {small} or {large}. Write it in one of these ways.",
                text=quoted(figure),
                **meanings,
            )
        )
    return float(percentage / 100)


def read_assignments(texts: Iterable[str]) -> list[GivenShare]:
    """Read texts such as ``Price=30``."""
    given: dict[str, GivenShare] = {}
    for text in texts:
        name, _sign, share = (part.strip() for part in text.rpartition("="))
        if not name:
            raise FileError(_("Write a weight as in Price=30, and not {text}.", text=quoted(text)))
        if term(name) in given:
            raise FileError(_("{name} has two weights. Keep one.", name=quoted(name)))
        given[term(name)] = GivenShare(name, read_share(share))
    return list(given.values())


def plain_share(share: float) -> str:
    """Write a share so that it is read back as it is."""
    return f"{_percentage(share):f}%"


def share_in_words(share: float) -> str:
    return amount(float(_percentage(share))) + "%"


def shares_in_words(shares: Iterable[tuple[str, float]]) -> str:
    return ", ".join(f"{quoted(name)} {share_in_words(share)}" for name, share in shares)


def check_fixed(fixed: Fixed) -> None:
    """Raise `FileError`, naming the shares, unless they can add up to 100%."""
    if fixed.adds_up:
        return
    if wrong := [(name, share) for name, share in fixed.shares.items() if not share > 0]:
        cause = _("A fixed weight must be above 0%: {shares}.", shares=shares_in_words(wrong))
        raise FileError(cause)
    shares, total = shares_in_words(fixed.shares.items()), share_in_words(1 - fixed.rest)
    if fixed.free:
        raise FileError(
            _(
                "The fixed weights {shares} add up to {total}, which leaves nothing for {names}. "
                "Lower one of them.",
                shares=shares,
                total=total,
                names=", ".join(map(quoted, fixed.free[:10])),
            )
        )
    raise FileError(
        _(
            "The fixed weights {shares} add up to {total}, not 100%. Change one, or leave one "
            "without a weight to take the rest.",
            shares=shares,
            total=total,
        )
    )


def _percentage(share: float) -> Decimal:
    return Decimal(str(round(share * 100, 10))).normalize()
