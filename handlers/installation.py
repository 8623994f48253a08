"""What handlers need to know about this installation."""

from dataclasses import dataclass, replace

from locales import _


@dataclass(frozen=True)
class Installation:
    username: str
    """The bot's name in Telegram; empty if it does without."""
    moderator_ids: frozenset[int]
    time_zone: str
    web_url: str = ""
    sends_mail: bool = False

    def seen_from(self, time_zone: str | None) -> "Installation":
        """Where the operator has chosen no zone, a first study takes its moderator's own."""
        return replace(self, time_zone=time_zone) if time_zone and self.time_zone == "UTC" else self

    def link(self, payload: str, *, group: bool = False) -> str:
        """Return an invitation's link, or a line for each where there are two ways in."""
        telegram = self.telegram_link(payload, group=group)
        if group or not self.web_url:
            return telegram
        page = self.page_link("join", payload)
        if not self.username:
            return page
        return "\n".join(
            [_("In Telegram: {link}", link=telegram), _("In a browser: {link}", link=page)]
        )

    @property
    def link_command(self) -> str:
        # In privacy mode, a command that names no bot reaches only the one that posted last.
        return f"/link@{self.username}"

    def telegram_link(self, payload: str, *, group: bool = False) -> str:
        return f"https://t.me/{self.username}?{'startgroup' if group else 'start'}={payload}"

    def page_link(self, purpose: str, token: str) -> str:
        # A browser sends no fragment, so the token reaches no proxy's log and no Referer header.
        return f"{self.web_url}#{purpose}={token}"
