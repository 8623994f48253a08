"""Why a file was refused, or what must be asked first, in words for the person who sent it."""

from collections.abc import Sequence
from dataclasses import dataclass

from locales import _


@dataclass(frozen=True)
class Ask:
    """Something that only the file's owner knows."""

    key: str
    """Names the reply in `read_file`'s `replies`. It is the same in every language."""
    text: str
    choices: dict[str, str]
    """Each possible reply, with its words."""


class FileError(ValueError):
    """A file cannot be read. The message names the place, where there is one, and the cause."""

    is_about_cells = False
    """Whether the file opened as a table, so that naming its blocks may help."""

    def __init__(self, cause: str, place: object = None) -> None:
        super().__init__(f"{place}: {cause}" if place else cause)


class NoComparisons(FileError):
    """The file is sound, but is in no layout that holds comparisons."""


class OnlyRatings(NoComparisons):
    """The file holds people's marks or replies, and so is no list of items either."""


class ReplyNeeded(FileError):
    """The file cannot say what it means. Read it again with a reply to each of `asks`."""

    def __init__(self, cause: str, asks: Sequence[Ask] = ()) -> None:
        super().__init__(cause)
        self.asks = tuple(asks)


class EncodingNeeded(ReplyNeeded):
    """A text file's encoding cannot be told from its bytes."""


class SignNeeded(ReplyNeeded):
    """A survey is sound, but only its owner knows which item a number favours."""

    def __init__(self, first: str, second: str, asks: Sequence[Ask] = ()) -> None:
        sign = Ask(
            "negative",
            _(
                "This table has signed numbers, and surveys differ in what the sign means. In the "
                "column that compares {first} with {second}, what does -3 say?",
                first=first,
                second=second,
            ),
            {
                "first": _("{item} matters more", item=first),
                "second": _("{item} matters more", item=second),
            },
        )
        asks = asks or [sign]
        super().__init__(asks[0].text, asks)
        self.first = first
        self.second = second
