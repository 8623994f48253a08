"""The apostrophe that keeps a spreadsheet from running a CSV's text as a formula."""

import re

# Where semicolons or tabs separate fields, Excel also starts a cell in the middle of ours.
_CELL_START = r"""((?:^|[;\t\r\n])(?:[^\S\t\r\n]|")*)"""
_FORMULA = r"(?='*[-=+@－＝＋＠])"
_UNGUARDED = re.compile(_CELL_START + _FORMULA)
_GUARDED = re.compile(_CELL_START + "'" + _FORMULA)


def guarded(text: str) -> str:
    """Put an apostrophe before a formula, even one that has some, so that it can be undone.

    >>> guarded("=1+1"), guarded("'=1+1"), guarded("'tis")
    ("'=1+1", "''=1+1", "'tis")
    """
    return _UNGUARDED.sub(r"\1'", text)


def unguarded(text: str) -> str:
    """Undo `guarded`."""
    return _GUARDED.sub(r"\1", text) if "'" in text else text
