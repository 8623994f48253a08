"""What mails say, and the screens about them. A mail names its study, and never an answer."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from markupsafe import Markup

from handlers.screens import briefing, expert
from handlers.screens.expert import cancel_button
from handlers.screens.parts import Button, Screen, bold, button, few, notice, shortened
from locales import _, ngettext
from models import Expert, Study
from models.health import MailTrouble
from models.states import MailState
from rounds.forms.form import Form
from rounds.people import readers
from rounds.typed.addresses import Listed, has_foreign_mailbox


class Draft(NamedTuple):
    subject: str
    lines: Sequence[str | None] = ()


def invitation(form: Form, now: datetime) -> Draft:
    title = form.study.title
    deadline = expert.deadline_line(form) if form.accepts(now) else None
    subject = _("You are invited to the expert panel for “{title}”.", title=title)
    return Draft(subject, [deadline, *briefing.about(form.study)])


def call(form: Form, occasion: str) -> Draft:
    """Use the sentences that stand in the chat above the question."""
    if occasion == "reminder":
        first, *rest = expert.reminder(form).lines
    elif occasion == "deadline":
        first, *rest = expert.deadline_moved(form).lines
    else:
        first, *rest = expert.round_opened(form)
    return Draft(_plain(first or ""), rest)


def ended(study: Study) -> Draft:
    return Draft(_("“{title}” has ended. See the result in your chat.", title=study.title))


def news(study: Study) -> Draft:
    return Draft(_("There is news of “{title}” in your chat.", title=study.title))


def way_back(study: Study) -> Draft:
    why = _("Somebody has asked for it under your name. If that was not you, do nothing.")
    return Draft(_("Your link to “{title}”", title=study.title), [why])


def confirmation() -> Draft:
    """It holds nothing that a guest has typed, or anybody could send their words to anybody."""
    return Draft(_("Confirm your address for the expert panel"))


def confirmation_body(draft: Draft, link: str) -> str:
    return _paragraphs(
        [draft.subject],
        [_("To get reminders and the result at this address, open this link:"), link],
        [_("If you did not ask for this, do nothing, and you will get no more.")],
    )


def body(draft: Draft, link: str, stop_link: str, *, is_stranger: bool) -> str:
    how = _("You will answer short questions in your browser. You need no account.")
    return _paragraphs(
        [draft.subject, *draft.lines, how if is_stranger else None],
        [_("This is your personal link, so please do not forward this mail:"), link],
        [_("To get no more of these mails:"), stop_link],
    )


def state_of(address: str | None, state: MailState) -> Screen:
    text = {
        MailState.UNCONFIRMED: _(
            "I am sending a link to {address}. Open it, and I will write there.", address=address
        ),
        MailState.ON: _("I send reminders and news to {address}.", address=address),
        MailState.STOPPED: _("I no longer write to {address}.", address=address),
        MailState.REFUSED: _("The mail server has refused {address}.", address=address),
    }[state]
    other = button(_("Give an address"), "address")
    return Screen([text], [[other, button(_("Erase my address"), "unmail")]])


def ask_address() -> Screen:
    return Screen(
        [
            bold(_("What is your mail address?")),
            _(
                "I will write when there is something to answer, and when the result is in. The "
                "moderators are not shown it."
            ),
        ],
        [[cancel_button()]],
    )


def invite_buttons(study: Study, *, sends_mail: bool) -> list[Button]:
    return [button(_("Invite by mail"), "by_mail", study.id)] if sends_mail else []


def ask_addresses(study: Study, refused_count: int) -> Screen:
    label = _("Try the refused addresses again ({count})", count=refused_count)
    again = [button(label, "remail", study.id)] if refused_count else []
    return Screen(
        [
            bold(_("Whom shall I invite to “{title}”?", title=study.title)),
            _(
                "Paste their addresses, or send a file that has them. A name may stand beside "
                "each, as in: Ann Lee <ann@example.org>"
            ),
        ],
        [again, [cancel_button()]],
    )


def preview(study: Study, list_id: int, listed: Listed, new: dict[str, str]) -> Screen:
    entries = [f"{name} <{address}>" if name else address for address, name in new.items()]
    known = [address for address in listed.names if address not in new]
    foreign = [shortened(text) for text in listed.unreadable if has_foreign_mailbox(text)]
    unreadable = [shortened(text) for text in listed.unreadable if not has_foreign_mailbox(text)]
    left_out = [
        _("On the panel already: {names}", names=few(known)) if known else None,
        _("Left out, as I see no address there: {names}", names=few(unreadable))
        if unreadable
        else None,
        _(
            "Left out, as I can write only to addresses with plain Latin letters before the @: "
            "{names}",
            names=few(foreign),
        )
        if foreign
        else None,
    ]
    if not new:
        again = invite_buttons(study, sends_mail=True)
        return Screen([_("There is nobody new to invite."), *left_out], [again])
    question = ngettext(
        "Invite {n} person to “{title}”?",
        "Invite {n} people to “{title}”?",
        len(new),
        title=study.title,
    )
    rule = _(
        "Each gets a personal link by mail. They are on the panel from now on, so I remind them, "
        "and the turnout counts them even if they never come."
    )
    return Screen(
        [bold(question), few(entries, 20), *left_out, "", rule],
        [[button(_("Yes, invite them"), "by_mail_yes", study.id, list_id), cancel_button()]],
    )


def invited(study: Study, count: int) -> Screen:
    text = ngettext("I am sending {n} invitation.", "I am sending {n} invitations.", count)
    return Screen(
        [text, _("/experts shows who has come.")], [[button(_("Experts"), "experts", study.id)]]
    )


def refused(who: Expert) -> Screen:
    """An address is shown only while it is surely the one that a moderator typed."""
    if who.person and who.person.never_came:
        text = _("The mail server has refused {address}.", address=who.person.address)
    else:
        text = _("The mail server has refused the address of {name}.", name=readers.name_of(who))
    return Screen([bold(who.study.title), text], [[_card_button(who)], [retry_button(who)]])


def given_up(who: Expert) -> Screen:
    text = _(
        "The invitation of {name} may not have arrived: the mail server never said that it "
        "took it.",
        name=readers.name_of(who),
    )
    return Screen([bold(who.study.title), text], [[_card_button(who)], [retry_button(who)]])


def retry_button(who: Expert) -> Button:
    return button(_("Mail again"), "remail", who.study_id, who.id)


def retrying(study: Study, count: int) -> Screen:
    text = _("Addresses that I am trying again: {count}.", count=count)
    return Screen([text], [[button(_("Experts"), "experts", study.id)]])


def mail_waits(study: Study, trouble: MailTrouble, reply: str) -> Screen:
    return notice(
        bold(_("The mail for “{title}” is waiting.", title=study.title)),
        trouble_text(trouble) + (f" ({reply})" if reply else ""),
        _("No mail is lost. I keep trying, and will tell you when it goes."),
    )


def trouble_text(trouble: MailTrouble) -> str:
    return {
        MailTrouble.AWAY: _(
            "The mail server is not taking mail just now. If that lasts, ask whoever runs this "
            "bot to run “pairpanel check”."
        ),
        MailTrouble.ENCRYPTION: _(
            "I cannot make a secure connection to the mail server. Ask whoever runs this bot to "
            "check SMTP_URL."
        ),
        MailTrouble.LOGIN: _(
            "The mail server does not accept my login. Ask whoever runs this bot to check "
            "SMTP_URL and SMTP_PASSWORD."
        ),
        MailTrouble.LIMIT: _(
            "The mail account has reached its sending limit, which may last a day. If you cannot "
            "wait, ask whoever runs this bot to use another account."
        ),
        MailTrouble.REFUSAL: _(
            "The mail server refuses my mail. Ask whoever runs this bot to check that it may "
            "send as MAIL_FROM, and to outside addresses."
        ),
    }[trouble]


def mail_goes(study: Study) -> Screen:
    return notice(_("The mail for “{title}” is going out again.", title=study.title))


def address_erased() -> Screen:
    return notice(_("I have erased your address."))


def _card_button(who: Expert) -> Button:
    return button(shortened(readers.name_of(who)), "expert", who.study_id, who.id, 0)


def _plain(line: str) -> str:
    return line.striptags() if isinstance(line, Markup) else line


def _paragraphs(*paragraphs: Sequence[str | None]) -> str:
    return "\n\n".join("\n".join(map(_plain, filter(None, lines))) for lines in paragraphs)
