"""Reading a file from which to make a new study. It runs in a worker."""

from pathlib import PurePath

from pydantic import TypeAdapter

from files.item_sheet import ItemSheet, is_item_sheet, read_item_sheet
from files.reading import FileError, NoComparisons, read_file, read_rows
from files.reading.errors import OnlyRatings
from files.score_sheet import is_score_sheet
from locales import _, speaking
from rounds.limits import MAX_TITLE, tidy
from rounds.refusal import Refusal
from rounds.typed.figures import refusing
from rounds.typed.pasting import is_list, text_of_rows

LARGEST_SHEET = 2**20
SHEET = TypeAdapter(ItemSheet)


def read(name: str, content: bytes, language: str) -> dict[str, str]:
    """Return the fields of the form for a new study: an outline, or a sheet with its title."""
    with speaking(language), refusing():
        is_small = len(content) <= LARGEST_SHEET
        has_ratings = is_small and is_score_sheet(content)  # whose criterion may be called Cost
        if is_small and not has_ratings and is_item_sheet(content):
            sheet = read_item_sheet(content)
            if sheet.columns or sheet.costs:
                title = tidy(PurePath(name).stem)[:MAX_TITLE]
                return {"sheet": SHEET.dump_json(sheet).decode(), "title": title}
        if has_ratings or _holds_answers(name, content):
            raise Refusal(
                _(
                    "This file seems to hold answers. Send it to the bot in the chat, which shows "
                    "how it reads them before it imports any."
                )
            )
        rows = read_rows(content, split=not name.lower().endswith(".txt"))
        text = text_of_rows([list(row) for row in rows])
        if not (text and is_list(text)):
            raise Refusal(_("I found no list of items in this file."))
        return {"outline": text}


def _holds_answers(name: str, content: bytes) -> bool:
    try:
        read_file(content, name)
    except NoComparisons as error:
        return isinstance(error, OnlyRatings)
    except FileError:  # the chat can ask what is unclear, and a broken file fails again below
        return bool(read_rows(content))
    return True
