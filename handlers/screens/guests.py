"""What guests see about their browser and their link, and what moderators see about guests."""

from collections.abc import Sequence

from handlers.screens.expert import cancel_button
from handlers.screens.mail import retry_button
from handlers.screens.parts import Button, Screen, bold, button, notice
from handlers.screens.study import awaited_names
from locales import _
from models import Expert, Person, Study
from models.states import ExpertState, MailState
from rounds.people.mailboxes import can_withdraw
from rounds.people.readers import Deed, name_of, shows_awaited


def commands(*, sends_mail: bool) -> dict[str, str]:
    by_mail = {"mail": _("Reminders by mail")} if sends_mail else {}
    return by_mail | {"device": _("Use another device, or sign out")}


def greeting(person: Person, *, sends_mail: bool) -> Screen:
    if person.mail == MailState.ON and sends_mail:
        news = _("I will tell you by mail when there is news; /mail changes that.")
    elif sends_mail:
        news = _("I can write to you only on this page, unless you leave an address with /mail.")
    else:
        news = _("I can write to you only on this page, so look in again from time to time.")
    return notice(_("This browser remembers your chat, and /device takes it to another."), news)


def devices() -> Screen:
    return Screen(
        [
            bold(_("Your personal link")),
            _(
                "Open it on another device, or keep it in case this browser forgets you. Whoever "
                "has it can act as you, so never forward it. It works for 90 days."
            ),
        ],
        [
            [button(_("Shut out all other browsers and links"), "lock")],
            [button(_("Sign out of this browser"), "signout")],
        ],
    )


def signed_out_elsewhere() -> Screen:
    return notice(_("Only this browser opens your chat now. /device makes a new link."))


def confirm_signing_out() -> Screen:
    return Screen(
        [
            bold(_("Sign out of this browser?")),
            _("Your answers stay. You will need your personal link to come back."),
        ],
        [[button(_("Yes, sign out"), "signout_yes"), cancel_button()]],
    )


def confirm_relinking(who: Expert) -> Screen:
    return Screen(
        [
            bold(_("Make a new link for {name}?", name=name_of(who))),
            _(
                "Their answers stay. Their present browsers and links stop working for this "
                "study, and they get no mail about it until they leave an address again."
            ),
        ],
        [[button(_("Yes, make a new link"), "relink_yes", who.study_id, who.id), cancel_button()]],
    )


def new_link(who: Expert) -> Screen:
    text = _(
        "Give this link to {name} and to nobody else. It opens their place in “{title}”:",
        name=name_of(who),
        title=who.study.title,
    )
    return Screen([text], [[button(_("Experts"), "experts", who.study_id)]])


def stranded(who: Expert) -> Screen:
    text = _(
        "Somebody has opened the invitation to “{title}” in another browser, and says that they "
        "are {name}. If {name} confirms that to you, give them a new link.",
        title=who.study.title,
        name=name_of(who),
    )
    return Screen([text], [[button(_("New link"), "relink", who.study_id, who.id)]])


def place_moved(study: Study) -> Screen:
    return notice(
        _(
            "The moderator has made a new link to your place in “{title}”. Ask them for it.",
            title=study.title,
        )
    )


def many_guests(study: Study, count: int) -> Screen:
    return Screen(
        [
            _(
                "Guests who have joined “{title}” by its web link: {count}.",
                title=study.title,
                count=count,
            ),
            _(
                "If that is more than you invited, the link has spread. Revoke it, or turn on "
                "“Approve joining” in /settings."
            ),
        ],
        [
            [
                button(_("Experts"), "experts", study.id),
                button(_("Revoke the link"), "revoke", study.id),
            ],
            [button(_("Remove guests who have not answered"), "silent", study.id)],
        ],
    )


def confirm_removing_silent(study: Study) -> Screen:
    return Screen(
        [
            bold(_("Remove every guest who came by the link and has answered nothing?")),
            _("You can bring them back in /experts, one by one."),
        ],
        [[button(_("Yes, remove"), "silent_yes", study.id), cancel_button()]],
    )


def silent_removed(study: Study, count: int) -> Screen:
    text = _("Guests removed: {count}.", count=count)
    return Screen([text], [[button(_("Experts"), "experts", study.id)]])


def remark(who: Expert) -> str | None:
    """Return what the list of experts says of a guest."""
    person = who.person
    if person is None or not person.is_guest:
        return None
    if person.mail == MailState.REFUSED and person.never_came:  # so the moderator had typed it
        return _("mail to {address} was refused", address=person.address)
    if person.mail == MailState.REFUSED:
        return _("guest, their mail was refused")
    if person.never_came:
        return _("invited, never came")
    return _("guest") if person.mail == MailState.ON else _("guest, cannot be reminded")


def card_buttons(who: Expert, deeds: frozenset[Deed]) -> list[Button]:
    if who.person is None or not who.person.is_guest or who.state != ExpertState.ACTIVE:
        return []
    ids = (who.study_id, who.id)
    undo = [button(_("Withdraw the invitation"), "uninvite", *ids)] if can_withdraw(who) else []
    undo += [retry_button(who)] if who.person.mail == MailState.REFUSED else []
    return [button(_("New link"), "relink", *ids), *undo] if Deed.RELINK in deeds else undo


def is_out_of_reach(who: Expert, *, sends_mail: bool) -> bool:
    person = who.person
    return (
        person is not None and person.is_guest and not (sends_mail and person.mail == MailState.ON)
    )


def reminded(experts: Sequence[Expert], *, sends_mail: bool) -> Screen:
    done = _("Reminded: {names}", names=awaited_names(experts))
    return notice(done, out_of_reach(experts, sends_mail=sends_mail))


def out_of_reach(experts: Sequence[Expert], *, sends_mail: bool) -> str | None:
    """Name the guests among these awaited experts who hear nothing unless they open the page."""
    missed = [who for who in experts if is_out_of_reach(who, sends_mail=sends_mail)]
    if not missed or not shows_awaited(missed[0].study):  # even their number could single one out
        return None
    return _(
        "These guests see reminders only when they open their page: {names}",
        names=awaited_names(missed),
    )
