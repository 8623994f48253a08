"""Every page and form of the dashboard, with the role that it needs.

`channels.dashboard.dispatch` checks the role. A MODERATOR's or OWNER's action is then given the
study that the address names. A form's name begins with that of the page which holds it.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple
from urllib.parse import urlsplit

from channels.dashboard.pages import (
    design,
    door,
    downloads,
    items,
    new,
    overview,
    panel,
    proposals,
    results,
    room,
    screen,
    settings,
    studies,
)
from channels.dashboard.visit import Answer
from handlers.installation import Installation


class Role(Enum):
    ANYONE = auto()
    SIGNED_IN = auto()
    CREATOR = auto()
    MODERATOR = auto()
    OWNER = auto()


class Route(NamedTuple):
    name: str
    path: str
    """Under WEB_URL."""
    role: Role
    action: Callable[..., Answer]

    @property
    def page(self) -> str:
        return self.name.partition("/")[0]

    @property
    def is_form(self) -> bool:
        return "/" in self.name


_BY_ROLE: dict[Role, dict[str, Callable[..., Answer]]] = {
    Role.ANYONE: {
        "open": door.show,
        "open/enter": door.enter,
        "code": screen.ask_code,
        "code/join": screen.join,
        "screen": screen.show,
        "screen-pulse": screen.pulse,
    },
    Role.SIGNED_IN: {
        "studies": studies.show,
        "studies/sign-out": door.sign_out,
        "studies/sign-out-everywhere": door.sign_out_everywhere,
    },
    Role.CREATOR: {
        "new": new.show,
        "new/preview": new.preview,
        "new/file": new.preview,
        "new/create": new.create,
        "new/proposals": new.create_for_proposals,
    },
    Role.MODERATOR: {
        "pulse": overview.pulse,
        "overview": overview.show,
        "overview/step": overview.take_step,
        "overview/times": overview.set_times,
        "overview/remind": overview.remind,
        "overview/relink": overview.renew_invitation,
        "overview/copy": overview.copy,
        "design": design.show,
        "design/about": design.set_title_and_briefing,
        "design/outline": design.replace_outline,
        "design/propose": design.ask_for_proposals,
        "design/items": items.save,
        "design/add": items.add,
        "design/rule": items.add_rule,
        "design/unrule": items.remove_rule,
        "design/settings": settings.save,
        "design/sift": proposals.sift,
        "design/merge": proposals.merge_twins,
        "design/step": proposals.take_step,
        "panel": panel.show,
        "panel/act": panel.act_on_several,
        "panel/invite": panel.invite_by_mail,
        "results": results.show,
        "results-pulse": results.pulse,
        "pair": results.show_pair,
        "portfolio": results.show_portfolio,
        "download": downloads.download,
        "room": room.show,
        "room/open": room.open_room,
        "room/close": room.close_room,
        "room/step": room.take_step,
        "room/reveal": room.reveal,
        "room/again": room.ask_again,
    },
    Role.OWNER: {"overview/erase": overview.erase},
}
# These are typed, or shown to a room.
_SHORT_PATHS = {
    "studies": "dashboard/",
    "code": "room",
    "code/join": "room/join",
    "screen": "screen/{key}",
    "screen-pulse": "screen/{key}/pulse",
}


def _path(name: str, role: Role) -> str:
    of_study = "{study}/" if role in (Role.MODERATOR, Role.OWNER) else ""
    return _SHORT_PATHS.get(name, f"dashboard/{of_study}{name}")


ROUTES = {
    name: Route(name, _path(name, role), role, action)
    for role, actions in _BY_ROLE.items()
    for name, action in actions.items()
}


def address(installation: Installation, name: str, **parts: object) -> str:
    """Return a route's path from the host's root."""
    return urlsplit(installation.web_url).path + ROUTES[name].path.format(**parts)
