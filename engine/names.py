"""When two names are the same, and where a text mentions one."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache, partial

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


def blanking(names: Iterable[str], spared: Iterable[str], blank: str) -> Callable[[str], str]:
    """Return what replaces each whole name in a text, except where it is part of a `spared` one.

    A name of one word counts only as it is written, and not in lower case: Will is not "will".
    """
    wanted = {name for name in names if len(name) > 1 and not name.isdigit()}
    wanted = {name for name in wanted if not (name.isalpha() and name.islower())}
    kept = {text for text in spared if any(folded(name) in folded(text) for name in wanted)}

    def either(texts: set[str]) -> str:
        ordered = (text.split() for text in sorted(texts, key=len, reverse=True))
        choices = (
            "(?i:{})".format(r"\s+".join(map(re.escape, words))) if words[1:] else re.escape(*words)
            for words in ordered
        )
        return "|".join(choices) or "(?!)"

    pattern = re.compile(rf"(?<!\w)(?:{either(wanted | kept)})(?!\w)")
    untouched = {folded(text) for text in kept}
    return partial(pattern.sub, lambda found: found[0] if folded(found[0]) in untouched else blank)
