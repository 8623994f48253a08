"""Outlines to begin from."""

from typing import NamedTuple

from locales import _


class Example(NamedTuple):
    label: str
    outline: str


def examples() -> dict[str, Example]:
    return {
        "list": Example(
            _("A plain list"),
            _(
                "Priorities for next year\nHire a second designer\nRebuild the website\n"
                "Open an office abroad\nTrain the support team"
            ),
        ),
        "choice": Example(
            _("A choice by criteria"),
            _(
                "Our next office\n- Cost\n  - Rent\n  - Running costs\n- Commute\n- Room to grow\n"
                "Alternatives:\n- Old Town\n- Riverside\n- Science Park"
            ),
        ),
        "tender": Example(
            _("A tender with fixed weights"),
            _(
                "Catering contract\n- Price = 40%\n- Quality = 35%\n- Reliability = 25%\n"
                "Alternatives:\n- Bidder A\n- Bidder B\n- Bidder C"
            ),
        ),
    }
