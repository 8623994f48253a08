"""Telling a score sheet from other files that moderators send, and reading it on their scales."""

from pydantic import TypeAdapter

from engine.ratings.scale import ZERO_TO_TEN, RatingScale
from files.reading import Imported, NoComparisons
from files.reading.workbooks import is_workbook
from files.score_sheet import ANY, NoScoreSheet, is_score_sheet, read_scale, read_score_sheet
from service.jobs.work import Work

BEGINNING = 2**20
"""The bytes that tell what a long text file is. It is not to be read twice."""
LARGEST_WORKBOOK = 4 * 2**20

_SCALES = TypeAdapter(dict[str, RatingScale])


def is_one(work: Work) -> bool:
    data, known = work.download, (_scales(work), work.arguments.get("rated_items", ()))
    if is_workbook(data):
        return len(data) <= LARGEST_WORKBOOK and is_score_sheet(data, *known)
    if len(data) > BEGINNING:
        end = data.rfind(b"\n", 0, BEGINNING) + 1
        data = data[: end + (data[end] == 0)]  # a line of UTF-16 ends in two bytes
    return is_score_sheet(data, *known)


def read_instead(work: Work, refusal: NoComparisons) -> Imported:
    """Try a file that compares nothing as a form's ratings, or else raise `refusal`."""
    try:
        return read(work)
    except NoScoreSheet:
        raise refusal from None


def read(work: Work) -> Imported:
    scales, replies = _scales(work), work.arguments.get("replies") or {}
    own = set(scales.values())
    likely = own.pop() if len(own) == 1 else ZERO_TO_TEN
    only_list = next(iter(scales)) if len(scales) == 1 else None
    if "scale" in replies:
        scales[ANY] = read_scale(replies["scale"])
    name = work.arguments["name"]
    return read_score_sheet(work.download, name, scales, likely=likely, only_list=only_list)


def _scales(work: Work) -> dict[str, RatingScale]:
    return _SCALES.validate_python(work.arguments.get("scales", {}))
