"""What the page asks before it opens a chat, as `static/door.js` draws it.

A door has a `text`, and may have a field that starts as `name`, a `button`, and `choices`. The
button or a choice opens a `chat`, shows another `door`, or enters with a `purpose` as `given`.
"""

from channels.web.markup import Json
from locales import _
from models import Study
from rounds.people.entering import WayBack


def asking_name(text: str, name: str) -> Json:
    return {"text": text, "name": name, "button": _("Start")}


def invited(study: Study, name: str) -> Json:
    if study.ended:
        text = _("“{title}” has ended. You can still see its result.", title=study.title)
    else:
        text = _("You are invited to the expert panel for “{title}”.", title=study.title)
    return asking_name(text, name)


def held_already(study: Study, name: str, chat: int | None) -> Json:
    """A device may be shared, so say whose chat it is. Without `chat`, going on joins again."""
    somebody_else = {
        "button": _("Not you?"),
        "door": invited(study, "") | {"purpose": "join_apart"},
    }
    return {
        "text": _(
            "This browser holds the chat of {name} for “{title}”.", name=name, title=study.title
        ),
        "button": _("Continue as {name}", name=name),
        "given": name,
        "choices": [] if study.ended else [somebody_else],
        **({"chat": chat} if chat else {}),
    }


def coming_back(name: str, title: str) -> Json:
    text = _("{name}, you have left “{title}”.", name=name, title=title)
    return {"text": text, "button": _("Come back")}


def namesake(name: str) -> Json:
    return {
        "text": _("Somebody called {name} is on this panel already. Is that you?", name=name),
        "button": _("Yes, that is me"),
        "purpose": "way_back",
        "given": name,
        "choices": [_anew(_("No, I am somebody else"), name)],
    }


def way_back(way: WayBack, name: str) -> Json:
    if way.mailed:
        return {"text": _("I am mailing you your personal link. Open it here to go on.")}
    text = _(
        "Please go on where you began, so that you count once: in Telegram, or in your first "
        "browser. There, /device gives you a link for this one."
    )
    if way.stranded:
        asked = _("In case that is lost, I have asked the moderators to give you a new link.")
        return {"text": f"{text} {asked}"}
    last_resort = _("If that is lost, start again, and tell the moderators that you have.")
    return {"text": f"{text} {last_resort}", "choices": [_anew(_("Start again"), name)]}


def _anew(label: str, name: str) -> Json:
    return {"button": label, "purpose": "join_anew", "given": name}
