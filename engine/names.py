"""When two names are the same, and where a text mentions one."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

WORD = re.compile(r"[^\W\d_]{3,}")
"""A part of a name that can stand for it."""


def folded(name: str) -> str:
    """Return what is left of a name when letter case, letter width and spacing are ignored."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


@lru_cache(maxsize=4096)  # a large file repeats a few names
def term(text: str) -> str:
    """Fold an item, a heading or a keyword: phones add a full stop to these unasked."""
    word = folded(text)
    return word.removesuffix(".") or word


def mentions(names: Iterable[str], items: Iterable[str]) -> re.Pattern[str]:
    """Match a person's whole name in any case, or one word of it as it is written.

    A word that the `items` use is not matched alone: "Green roofs" survives Ann Green.
    """
    whole = {name.strip() for name in names}
    words = {word for name in whole for word in WORD.findall(name)}
    choices = [
        "(?i:{})".format(r"\s+".join(map(re.escape, name.split())))
        for name in sorted(whole, key=len, reverse=True)
        if len(name) > 1 and not name.isdigit()
    ]
    choices += sorted(words - set(re.findall(r"\w+", " ".join(items))))
    return re.compile(rf"(?<!\w)(?:{'|'.join(choices) or '(?!)'})(?!\w)")
