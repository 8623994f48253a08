"""Why a file was refused, in words for the person who sent it."""

from locales import _


class FileError(ValueError):
    """A file cannot be read. The message names the place, where there is one, and the cause."""

    def __init__(self, cause: str, place: object = None) -> None:
        super().__init__(f"{place}: {cause}" if place else cause)


class EncodingNeeded(FileError):
    """A text file's encoding cannot be told from its bytes."""


class SignNeeded(FileError):
    """A signed table is sound, but only its owner knows which item a negative number favours."""

    def __init__(self, first: str, second: str) -> None:
        super().__init__(
            _(
                "The file does not say what its signs mean. In the column “{first}_{second}”, "
                "does a negative number favour “{first}” or “{second}”?",
                first=first,
                second=second,
            )
        )
        self.first = first
        self.second = second
