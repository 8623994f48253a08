"""Writing an outline as the text that reads back as it."""

from files.shares import plain_share
from locales import _
from rounds.typed.outline import Outline, split_outline
from rounds.typed.pasting.guesses import Point
from rounds.typed.pasting.shares import literal


def written(outline: Outline) -> str:
    criteria, alternatives = split_outline(outline)

    # Every line has a bullet, so that a name such as "1. Floor" is read back whole.
    def line(name: str, depth: int = 0) -> str:
        share = outline.shares.get(name)
        named = literal(name) if share is None else f"{name} = {plain_share(share)}"
        return (
            "  " * depth + "- " + " | ".join(filter(None, (named, outline.descriptions.get(name))))
        )

    lines = [outline.title, *(line(name, depth) for depth, name in criteria)]
    if alternatives:
        lines += [_("Alternatives:"), *map(line, alternatives)]
    return "\n".join(lines)


def reversed_for(outline: Outline) -> int:
    """Return the points on which its text, perhaps edited, needs the less likely reading."""
    return Point.SAME if outline.shared_items and not split_outline(outline)[1] else 0
