"""Noticing the characters of a PDF that no installed font can draw."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from locales import _

SHOWN = 8


@contextmanager
def missing_glyphs() -> Iterator[set[str]]:
    """Collect them while the block renders. WeasyPrint tells of them only in its log."""
    missing: set[str] = set()

    def keep_out_of_log(record: logging.LogRecord) -> bool:
        if ".notdef" in str(record.msg) and isinstance(record.args, tuple):
            missing.add(str(record.args[0]))
            return False  # together they would spell a name
        return True

    log = logging.getLogger("weasyprint")
    log.addFilter(keep_out_of_log)
    try:
        yield missing
    finally:
        log.removeFilter(keep_out_of_log)


def font_warning(missing: set[str]) -> str:
    return _(
        "Some letters are boxes in the PDF, as no font for them is installed: {letters}. The "
        "HTML report shows them, and a browser can print that.",
        letters=" ".join(sorted(missing)[:SHOWN]),
    )
