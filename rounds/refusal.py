"""How a use case says no."""

from locales import _


class Refusal(Exception):
    """Nothing was changed. The message, in the asker's language, says why and what to do."""


class Outdated(Refusal):
    """A keyboard shows something that has since moved on, or that never was."""

    def __init__(self, message: str = "") -> None:
        super().__init__(message or _("That button is out of date, so nothing was changed."))
