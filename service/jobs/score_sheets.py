"""Telling a score sheet from other files that moderators send, and reading it on their scales."""

from pydantic import TypeAdapter

from engine.ratings.scale import ZERO_TO_TEN, RatingScale
from files.reading import Imported
from files.score_sheet import ANY, is_score_sheet, read_scale, read_score_sheet
from service.jobs.work import Work

LARGEST = 4 * 2**20
"""Bytes. A larger file is taken for comparisons without being read twice."""

_SCALES = TypeAdapter(dict[str, RatingScale])


def is_one(work: Work) -> bool:
    return len(work.download) <= LARGEST and is_score_sheet(work.download, _scales(work))


def read(work: Work) -> Imported:
    scales, replies = _scales(work), work.arguments.get("replies") or {}
    own = set(scales.values())
    likely = own.pop() if len(own) == 1 else ZERO_TO_TEN
    if "scale" in replies:
        scales[ANY] = read_scale(replies["scale"])
    return read_score_sheet(work.download, work.arguments["name"], scales, likely=likely)


def _scales(work: Work) -> dict[str, RatingScale]:
    return _SCALES.validate_python(work.arguments.get("scales", {}))
