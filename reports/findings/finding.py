"""One thing to say of a result, and how a front end takes its share of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Flag, IntEnum, auto


class Kind(IntEnum):
    """From the most important down."""

    HEADLINE = auto()
    NEXT_STEP = auto()
    CAVEAT = auto()
    """What could overturn the headline."""
    CHANCES = auto()
    AGREEMENT = auto()
    CAMPS = auto()
    DISPUTE = auto()
    PANEL = auto()
    """Who answered, and whose answers are in doubt."""
    SENSITIVITY = auto()
    GROUPS = auto()
    CHANGE = auto()
    # The rest are details: true, but no reason to decide otherwise.
    CHECK = auto()
    SPREAD = auto()
    EXPERTS = auto()


class Audience(Flag):
    MODERATORS = auto()
    """And the readers of their exports. Such a finding may name experts."""
    EXPERTS = auto()
    EVERYONE = MODERATORS | EXPERTS


@dataclass(frozen=True)
class Finding:
    kind: Kind
    text: str
    """Plain text that holds users' words: whoever shows it escapes it."""
    audience: Audience = Audience.MODERATORS
    demotion: int = 0
    """By how many kinds it yields its turn, as the second and third of a kind may."""

    @property
    def rank(self) -> int:
        return self.kind + self.demotion

    @property
    def is_detail(self) -> bool:
        return self.kind >= Kind.CHECK


def each(
    kind: Kind, texts: Iterable[str | None], audience: Audience = Audience.MODERATORS
) -> list[Finding]:
    return [Finding(kind, text, audience) for text in texts if text]


def ranked(found: Iterable[Finding]) -> list[Finding]:
    return sorted(found, key=lambda finding: finding.rank)


def texts(found: Iterable[Finding], *kinds: Kind) -> list[str]:
    return [finding.text for finding in found if finding.kind in kinds]


def leading(found: Iterable[Finding], words: int | None = None) -> list[Finding]:
    """Return the top findings that fit in so many `words`, without details, in reading order."""
    taken: list[Finding] = []
    used = 0
    for finding in found:
        used += len(finding.text.split())
        if finding.is_detail or (words is not None and used > words and taken):
            break
        taken.append(finding)
    return sorted(taken, key=lambda finding: (finding.kind == Kind.NEXT_STEP, finding.kind))
