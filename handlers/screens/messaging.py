"""Messages between the panel and its moderators, and text that nobody asked for."""

from collections.abc import Sequence

from handlers.screens.answering import answer_in_words
from handlers.screens.expert import cancel_button
from handlers.screens.parts import Button, Page, Screen, bold, button, italic, shortened, when
from handlers.screens.study import back_button, study_labels
from locales import _, ngettext
from models import Expert, HeldText, Message, Study
from models.states import ProposalStage
from rounds.design.briefings import owes_consent
from rounds.design.proposals import may_propose
from rounds.forms.form import Step
from rounds.people.readers import signature_of

MOST_PANELS = 3
EXCERPT = 300


def ask_purpose(
    held: HeldText,
    places: Sequence[Expert],
    pairs: Sequence[Step],
    study: Study | None,
    *,
    is_list: bool,
) -> Screen:
    """`pairs` are those that it may be a reason for, and `study` the one that its writer runs."""
    lines: list[str | None] = [bold(_("What shall I do with your text?"))]
    titles = dict(zip(places, study_labels([place.study for place in places], 20), strict=True))
    rows = [
        [button(_("Propose it: {title}", title=title), "propose_to", place.id, held.id)]
        for place, title in titles.items()
        if may_propose(place)
    ]
    for number, step in enumerate(pairs, 1):
        label, answer = _("Keep as my reason"), answer_in_words(step)
        if len(pairs) > 1:
            label, answer = (
                _("Keep as my reason for {number}", number=number),
                f"{number}. {answer}",
            )
        if number == 1:
            lines += ["", _("It can be your reason for:")]
        lines.append(answer)
        about = (step.section.question.id, *step.pair)
        rows.append([button(label, "as_reason", step.section.expert.id, held.id, *about)])
    if pairs:
        lines.append(italic(_("Experts who reconsider the same see reasons without names.")))
    for place in places[:MOST_PANELS]:
        label = _("Send to the moderators")
        if len(places) > 1:
            label = _("To moderators: {title}", title=titles[place])
        rows.append([button(label, "pass_on", held.id, place.id)])
    if places:
        lines += ["", _signature_note(places[:MOST_PANELS])]
    if any(
        place.study.proposal_stage == ProposalStage.OPEN and owes_consent(place) for place in places
    ):
        lines.append(_("I can take proposals once you have consented; /next asks for that."))
    if any(place.study.proposal_stage == ProposalStage.SORTING for place in places):
        lines.append(_("The round of proposals has closed, so I cannot take this as one."))
    if any(place.awaited and not place.study.proposal_stage for place in places):
        lines.append(_("Only buttons answer a question; /next shows yours."))
    if is_list:
        rows.append([button(_("Make a study of it"), "use_list", held.id, 0)])
    if study:
        rows.append([button(_("Send it to the panel…"), "preview", study.id, held.id)])
    return Screen(lines, [*rows, [button(_("Discard it"), "let_go", held.id)]])


def from_expert(study: Study, message: Message, writer: Expert) -> Screen:
    heading = _("{name} writes about “{title}”:", name=signature_of(writer), title=study.title)
    return Screen(
        [bold(heading), message.text], [[button(_("Reply"), "reply", study.id, message.id)]]
    )


def from_moderator(
    study: Study, name: str, text: str, *, quoting: str = "", awaited: bool = False
) -> Screen:
    return Screen(
        [
            bold(_("{name}, moderator of “{title}”, writes:", name=name, title=study.title)),
            italic(f"> {shortened(quoting, 100)}") if quoting else None,
            text,
            "",
            italic(_("To reply, just type here.")),
        ],
        [[button(_("Continue answering"), "next")] if awaited else []],
    )


def colleague_replied(study: Study, name: str, message: Message, text: str) -> Screen:
    heading = _("{name} has replied to a message in “{title}”:", name=name, title=study.title)
    return Screen([bold(heading), italic(f"> {shortened(message.text, 100)}"), text])


def ask_message(study: Study, *, has_mail: bool) -> Screen:
    mail = [button(_("Messages from experts"), "mail", study.id)] if has_mail else []
    return Screen(
        [
            bold(_("Type your message to the panel of “{title}”.", title=study.title)),
            _("You will see it, and choose who gets it, before anything is sent."),
        ],
        [mail, [cancel_button()]],
    )


def preview(
    study: Study, held_id: int, text: str, name: str, everyone: int, unfinished: int
) -> Screen:
    def send(label: str, only_unfinished: bool) -> list[Button]:
        return [button(label, "message_yes", study.id, held_id, only_unfinished)]

    to_all = ngettext("Yes, to everyone ({n})", "Yes, to everyone ({n})", everyone)
    to_some = ngettext("Yes, to the unfinished ({n})", "Yes, to the unfinished ({n})", unfinished)
    return Screen(
        [
            _("Send this? Experts will see it so:"),
            "",
            *from_moderator(study, name, text).lines,
        ],
        [
            send(to_all, False),
            send(to_some, True) if unfinished else [],
            [button(_("Cancel"), "let_go", held_id)],
        ],
    )


def sent(study: Study, count: int) -> Screen:
    news = ngettext("Sent to {n} expert.", "Sent to {n} experts.", count)
    return Screen([news], [[back_button(study)]])


def ask_reply(study: Study, message: Message, writer: Expert) -> Screen:
    prompt = _("Type your reply. Only the writer and any co-moderators get it.")
    quoted = f"{signature_of(writer)}: {shortened(message.text, EXCERPT)}"
    return Screen([italic(quoted), "", prompt], [[cancel_button()]])


def mail(study: Study, page: Page[tuple[Message, Expert]]) -> Screen:
    lines: list[str | None] = [bold(_("Messages from experts"))]
    rows = []
    for number, (message, writer) in page.numbered():
        name = f"{number}. {signature_of(writer)}"
        lines += ["", bold(name), when(message.sent_at, study.zone)]
        lines.append(shortened(message.text, EXCERPT))
        rows.append([button(shortened(name), "letter", study.id, message.id)])
    return Screen(
        [*lines, "", page.caption], [*rows, page.turners("mail", study.id), [back_button(study)]]
    )


def _signature_note(places: Sequence[Expert]) -> str:
    hidden = {place.study.hides_names for place in places}
    if hidden == {True}:
        return _("The moderators would get it without your name, and can reply.")
    if hidden == {False}:
        return _("The moderators would get it with your name, and can reply.")
    return _("The moderators would get it with your name, unless their study hides names.")
