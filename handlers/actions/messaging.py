"""Messages between the panel and its moderators, and text that nobody asked for."""

from handlers import navigation
from handlers.actions import general
from handlers.actions import proposals as proposing
from handlers.screens import messaging as screens
from handlers.screens.editing import ask_text
from handlers.screens.parts import Page
from handlers.visit import Visit
from locales import _
from models import Study, marks
from models.states import ExpertState
from rounds.design import proposals
from rounds.forms.form import Form, forms_of
from rounds.limits import MAX_MESSAGE, checked_paragraphs
from rounds.people import membership, messages, stored_chats
from rounds.people.readers import name_of
from rounds.running import reasons
from rounds.typed import held_texts
from rounds.typed.proposals import read_proposals


def take_stray_text(visit: Visit) -> None:
    """Hold a text that nothing asked for, and offer what it can become."""
    session, person = visit.session, visit.person
    places = messages.places_to_write_from(session, person)
    study = session.get(Study, person.current_study_id) if person.current_study_id else None
    if study and not messages.audience(session, study):
        study = None
    if len(places) == 1 and proposals.may_propose(places[0]) and not study:
        proposing.take_text(visit, places[0].id)
        return
    is_list = visit.may_create and "\n" in visit.text
    if not (places or study or is_list):
        general.puzzled(visit, _("I was not expecting any text, so I have not saved it."))
        return
    text = visit.text if is_list else checked_paragraphs(visit.text, MAX_MESSAGE)
    about = {place.study_id for place in places} | ({study.id} if study else set())
    if len(about) == 1 and not is_list:
        marks.focus(session, *about)
    held = held_texts.hold(session, person, text, visit.now)
    held.title_expected = True
    forms = forms_of(session, [place for place in places if place.state == ExpertState.ACTIVE])
    pairs = reasons.pairs_in_mind(session, forms, visit.now) if reasons.may_be_one(text) else []
    visit.send(screens.ask_purpose(held, places, pairs, study, is_list=is_list))


def keep_as_reason(
    visit: Visit, form: Form, held_id: int, question_id: int, a: int, b: int
) -> None:
    reasons.explainable(form, question_id, a, b)  # a stale button leaves the text held
    text = held_texts.take(visit.session, visit.person, held_id)
    reasons.give(visit, form, question_id, a, b, text, adding=True)
    stored_chats.file_typed(visit.session, visit.person, text)
    screen = navigation.next_for(visit.session, form, visit.now)
    visit.show(screen.below(_("Your reason is saved.")))


def pass_on(visit: Visit, held_id: int, expert_id: int) -> None:
    text = held_texts.take(visit.session, visit.person, held_id)
    messages.pass_on(visit, expert_id, text)
    stored_chats.file_typed(visit.session, visit.person, text)
    general.acknowledge(visit, _("Sent to the moderators. Any reply will come here."))


def pass_on_instead(visit: Visit, form: Form, held_id: int, after_id: int = 0) -> None:
    """Undo the taking of a text as proposals."""
    held = held_texts.find(visit.session, visit.person, held_id)
    proposals.take_back(visit, form, read_proposals(held.text), after_id)
    pass_on(visit, held_id, form.expert.id)


def let_go(visit: Visit, held_id: int) -> None:
    held_texts.take(visit.session, visit.person, held_id)
    general.acknowledge(visit, _("Discarded; nobody has seen it."))


def write_to_panel(visit: Visit, study: Study) -> None:
    if visit.text:
        text = checked_paragraphs(visit.text, MAX_MESSAGE)
        preview(visit, study, held_texts.hold(visit.session, visit.person, text, visit.now).id)
        return
    has_mail = bool(messages.received(visit.session, study))
    if not has_mail:
        messages.require_audience(visit.session, study)
    visit.expect("message", study.id)
    visit.show(screens.ask_message(study, has_mail=has_mail))


def preview(visit: Visit, study: Study, held_id: int) -> None:
    held = held_texts.find(visit.session, visit.person, held_id)
    text = checked_paragraphs(held.text, MAX_MESSAGE)
    everyone = messages.require_audience(visit.session, study)
    unfinished = sum(expert.awaited for expert in everyone)
    visit.show(
        screens.preview(study, held.id, text, name_of(visit.person), len(everyone), unfinished)
    )


def send_to_panel(visit: Visit, study: Study, held_id: int, only_unfinished: int) -> None:
    text = held_texts.take(visit.session, visit.person, held_id)
    count = messages.write_to_panel(visit, study, text, unfinished=bool(only_unfinished))
    stored_chats.file_typed(visit.session, visit.person, text)
    visit.show(screens.sent(study, count))


def show_mail(visit: Visit, study: Study, page: int = 0) -> None:
    visit.show(screens.mail(study, Page(messages.received(visit.session, study), page)))


def show_message(visit: Visit, study: Study, message_id: int) -> None:
    visit.send(screens.from_expert(study, *messages.one_received(visit.session, study, message_id)))


def ask_reply(visit: Visit, study: Study, message_id: int) -> None:
    message, writer = messages.one_received(visit.session, study, message_id)
    visit.expect("reply", study.id, message_id)
    visit.send(screens.ask_reply(study, message, writer))


def take_reply(visit: Visit, study: Study, message_id: int) -> None:
    messages.reply(visit, study, message_id, visit.text)
    visit.show(screens.sent(study, 1))


def ask_note(visit: Visit, study: Study, expert_id: int) -> None:
    name = name_of(membership.member(visit.session, study, expert_id))
    visit.expect("note", study.id, expert_id)
    visit.show(ask_text(_("Type your message to {name}.", name=name), None))


def take_note(visit: Visit, study: Study, expert_id: int) -> None:
    messages.write_to(visit, membership.member(visit.session, study, expert_id), visit.text)
    visit.show(screens.sent(study, 1))
