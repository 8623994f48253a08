"""How long and how many, for all that people type."""

import re
import unicodedata

from locales import _
from rounds.refusal import Refusal

MAX_TITLE = 200
MAX_NAME = 100
MAX_DESCRIPTION = 500
MAX_REASON = 300
MAX_LEVEL_NAME = 60
MAX_LEVEL_DESCRIPTION = 200
MAX_WORDING = 150
MAX_BRIEFING = 2000
MAX_MESSAGE = 2000
MAX_LEVELS = 5
MAX_QUESTIONS = 100


def tidy(text: str) -> str:
    """Return `text` on one line, with single spaces and without control characters."""
    shown = (c for c in text if c.isspace() or unicodedata.category(c) not in ("Cc", "Cs"))
    return " ".join("".join(shown).replace("\u200b", "").replace("\ufeff", "").split())


def checked(text: str, limit: int) -> str:
    """Return the tidied text, which must be neither empty nor over `limit`."""
    return _within(tidy(text), limit)


def checked_paragraphs(text: str, limit: int) -> str:
    """Like `checked`, for a text that keeps its line breaks."""
    lines = "\n".join(tidy(line) for line in text.splitlines())
    return _within(re.sub(r"\n{3,}", "\n\n", lines).strip(), limit)


def _within(text: str, limit: int) -> str:
    if all(unicodedata.category(c)[0] in "CMZ" for c in text):  # Telegram refuses a blank button
        raise Refusal(_("The text is empty."))
    if len(text) > limit:
        raise Refusal(
            _(
                "“{start}…” is too long. Characters: {length}; the limit is {limit}.",
                start=text[:30],
                length=len(text),
                limit=limit,
            )
        )
    return text
