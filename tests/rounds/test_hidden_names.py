"""What moderators can and cannot learn when names are hidden."""

import itertools
import re
import shutil
import subprocess

import pytest
from sqlalchemy import select

from models import Study
from reports.charts.canvas import Canvas
from reports.formats import pdf
from reports.formats.answers_csv import answers_csv
from rounds.people import anonymity, readers
from rounds.people.readers import Deed, Progress
from service.jobs import kinds
from service.jobs.hidden_names import without_mentions
from service.jobs.work import Work
from tests.bot.world import OPPOSITE, VIEW
from tests.rounds.desk import FLAT, TREE
from tests.rounds.test_planning import LONG, open_question, plan
from tests.rounds.web_desk import WebDesk

NAMES = ("Annabel", "Boris", "Cidalia")


@pytest.fixture(autouse=True)
def falling_aliases(monkeypatch):
    """So that the order of the aliases is never that of joining."""
    draws = itertools.count(800, -100)
    monkeypatch.setattr(anonymity.secrets, "randbelow", lambda _limit: next(draws))


def hidden_panel(desk, outline=FLAT):
    (first,) = desk.study(outline, NAMES[0], opened=False)
    desk.moderator.set("Hide names", "On")
    experts = [first, *map(desk.join, NAMES[1:])]
    desk.moderator.say("/open")
    return experts


def test_moderators_see_who_has_finished_but_no_name_beside_an_answer(desk, mod):
    ann, bob, cid = hidden_panel(desk)
    assert "only under a random number" in cid.heard
    cid.answer(OPPOSITE)
    ann.tap("Equal")
    assert "Still to answer: Annabel, Boris" in mod.say("/status")
    roster = mod.say("/experts")
    assert "Cidalia · has finished" in roster
    assert "Annabel · has not finished" in roster
    assert "only between rounds" in mod.say("/export")
    ann.tap("Back")
    ann.answer(VIEW, tapping=True)
    bob.answer(VIEW)

    seen = mod.close_round()
    assert "Expert 700 is asked to look again" in seen
    cid.tap("Keep", "Say why")
    cid.say("Boris is wrong")
    cid.say("Why me?")
    cid.tap("Send to the moderators")
    assert mod.text.startswith("An expert writes")
    seen += "".join(map(mod.say, ("/status", "/remind", "/close")))
    assert not re.search("|".join(NAMES), seen)
    assert mod.say("/experts").count("has finished") == 3
    assert not re.search("Annabel|Cidalia", mod.say("/results"))


def test_an_export_has_no_name_time_or_order_of_joining(desk, mod):
    experts = hidden_panel(desk)
    for expert in experts:
        expert.answer(VIEW)
        expert.say("As Boris says")
        expert.tap("Keep as my reason")
    mod.close_round()

    dossier, aliases = desk.dossier(), ["Expert 700", "Expert 800", "Expert 900"]
    assert not re.search("|".join(NAMES), repr(dossier))
    assert {entry.at for entry in dossier.entries} == {None}
    for keys in (
        dossier.names,
        [entry.expert for entry in dossier.entries],
        [reason.expert for reason in dossier.reasons],
        [expert.key for expert in dossier.questions[0].experts],
        [expert.key for expert in dossier.latest(0).experts],
    ):
        assert [dossier.names[key] for key in dict.fromkeys(keys)] == aliases
    assert list(dict.fromkeys(re.findall(r"Expert \d+", answers_csv(dossier).decode()))) == aliases


def eventful_hidden_study(desk, mod):
    """Give a report every occasion to name somebody: camps, groups, reasons and a removal."""
    experts = [*hidden_panel(desk), *map(desk.join, ("Deirdre", "Evander", "Fidelma", "Gaspard"))]
    mod.set("Stakeholder groups", "Staff, Users")
    for number, expert in enumerate(experts[:-1]):
        expert.say("/next")
        expert.tap("Staff" if number % 2 else "Users")
        expert.answer(VIEW if number % 2 else OPPOSITE)
        expert.say("As Boris says")
        expert.tap("Keep as my reason")
    mod.close_round()
    mod.remove("Gaspard")
    mod.close_round()
    return "|".join(expert.name for expert in experts)


@pytest.mark.slow
def test_the_pdf_has_no_name(desk, mod):
    if not (pdf.can_make_pdf() and shutil.which("pdftotext")):
        pytest.skip("needs WeasyPrint, Pango and Poppler")
    names = eventful_hidden_study(desk, mod)
    mod.say("/export")
    mod.tap("Report as PDF")
    words = subprocess.check_output(["pdftotext", "-", "-"], input=mod.files["pdf"]).decode()
    assert "As [name] says" in words
    assert "Expert 900" in words
    assert "An expert was removed" in words
    assert not re.search(names, words)


def test_no_chart_has_a_name(desk, mod, monkeypatch):
    names, drawn = eventful_hidden_study(desk, mod), []
    plan(mod, "Costs")
    mod.say("Rain 5\nSlope 4\nAccess 3\nCost 2")
    mod.tap("Budget")
    mod.say("8")
    monkeypatch.setattr(Canvas, "text", lambda _self, _x, _y, text, *_, **__: drawn.append(text))
    monkeypatch.setattr(Canvas, "png", lambda _self: b"")
    mod.tap("Portfolio")
    charts = {"charts": ["overall", "ranking", "agreement", "spectra", "groups"], "question": 0}
    kinds.perform("", Work("pictures", 1, charts, "en", b""))
    assert all(word in " ".join(drawn) for word in ("Rain", "Staff", "This budget"))
    assert not re.search(names, " ".join(drawn))


def test_the_cover_of_a_long_list_does_not_show_whose_share_has_just_come_in(desk, mod):
    ann, *_others = hidden_panel(desk, LONG)
    ann.answer({})
    assert "Idea " not in mod.say("/status")
    assert "Thinly covered" in mod.close_round()


def test_proposals_are_shown_only_once_they_are_all_in(desk, mod):
    ann, _bob = open_question(desk, "Ann", "Bob")
    mod.set("Hide names", "On")
    ann.say("Library")
    assert "Still to answer: Bob" in mod.say("/status")
    assert not mod.can_tap("See the proposals")
    ((idea,),) = desk.query("SELECT idea FROM proposals")
    assert all(mod.press(data) for data in ("ideas:1:0", f"idea:1:{idea}"))
    assert "Library" not in mod.heard
    assert "Library" in mod.close_round()


def test_nothing_can_be_done_to_one_person_that_would_mark_their_answers(desk, mod):
    ann, *_others = hidden_panel(desk, TREE)
    ann.tap("Equal")
    ((study, question),) = desk.query("SELECT study_id, id FROM questions WHERE position = 0")
    (expert,), (silent,), _third = desk.query("SELECT id FROM experts ORDER BY id")
    mod.press(f"remove_yes:{study}:{silent}")
    for data in (
        f"competence:{study}:{expert}:0:200",
        f"assign:{study}:{expert}:{question}:0:0",
        f"restrict:{study}:{question}:1",
        f"remove_yes:{study}:{expert}",
        f"admit:{study}:{silent}",
    ):
        assert "Names are hidden" in mod.press(data), data
    assert "not kept you" not in ann.heard

    mod.say("/settings")
    assert "stays on" in mod.tap("Hide names", "Off")


def test_names_cannot_be_hidden_once_they_could_have_been_matched(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    mod.say("/experts")
    mod.tap("Ann", "×2")
    mod.say("/settings")
    assert "give them away" in mod.tap("Hide names", "On")
    ann.tap("Equal")
    assert "before the first answer" in mod.tap("On")


def test_an_aliased_export_blanks_the_name_that_a_renamed_expert_had(desk, mod):
    (ann,) = desk.study(FLAT, "Annabel")
    ann.tap("Equal")
    ann.say("Annabel says so")
    ann.tap("Keep as my reason")
    mod.say("/experts")
    mod.tap("Annabel", "Rename")
    mod.say("Finance")
    with desk.database.snapshot() as session:
        found = without_mentions(session, session.scalar(select(Study)), desk.dossier())
    assert [reason.text for reason in found.reasons] == ["[name] says so"]


def test_reasons_do_not_stand_in_the_order_in_which_people_finished(desk, mod):
    ann, bob, cid = hidden_panel(desk)
    for expert in (bob, ann, cid):
        expert.answer(VIEW)
        expert.say(f"So says {expert.name}")
        expert.tap("Keep as my reason")
    mod.close_round()
    with desk.database.snapshot() as session:
        remarks = readers.reasons(session, session.scalar(select(Study)))

    assert [(each.author, each.text) for each in remarks] == [
        (f"Expert {number}", "So says [name]") for number in (700, 800, 900)
    ]
    mod.press("reasons:1:1:0")
    assert re.findall(r"Expert (\d+)", mod.text) == ["700", "800", "900"]


def test_no_new_link_is_made_even_before_the_first_answer(desk):
    web = WebDesk(desk.database)
    hidden_panel(web)
    web.guest("Deirdre")
    web.moderator.press("expert:1:4:0")

    assert not web.moderator.can_tap("New link")
    assert "Names are hidden" in web.moderator.press("relink_yes:1:4")


@pytest.mark.parametrize("in_a_copy", [False, True])
def test_names_cannot_be_hidden_behind_a_link_that_a_moderator_has_seen(desk, in_a_copy):
    web = WebDesk(desk.database)
    mod = web.moderator
    web.study(FLAT)
    web.guest("Ann")
    mod.press("relink_yes:1:1")
    if in_a_copy:
        mod.say("/copy")
        mod.tap("Bring")
    mod.say("/settings")

    assert "has seen a guest's personal link" in mod.tap("Hide names", "On")


def test_names_cannot_be_hidden_once_somebodys_own_rating_was_on_their_card(desk, mod):
    desk.study(FLAT, opened=False)
    mod.set("Self-rating", "On")
    desk.join("Ann").press("rate:1:5")
    mod.say("/settings")

    assert "rated themselves" in mod.tap("Hide names", "On")


def test_somebody_who_has_proposed_cannot_be_removed(desk, mod):
    ann, bob, _cid = open_question(desk, "Ann", "Bob", "Cid")
    mod.set("Hide names", "On")
    ann.say("Library")
    bob.tap("I have none")
    mod.close_round()

    assert all("Names are hidden" in mod.press(f"remove_yes:1:{key}") for key in (1, 2))
    assert "Library" in mod.say("/status")
    mod.press("remove_yes:1:3")
    assert "Cid · has not replied, removed" in mod.text


def test_even_with_names_nobody_can_watch_proposals_come_in(desk, mod):
    ann, _bob = open_question(desk, "Ann", "Bob")
    ann.say("Library")
    assert "Still to answer: Bob" in mod.say("/status")
    assert not mod.can_tap("See the proposals")
    mod.press("ideas:1:0")
    assert "Library" not in mod.heard


def with_groups(desk, mod):
    ann, *_others = hidden_panel(desk)
    mod.set("Stakeholder groups", "Staff, Users")
    mod.set("Self-rating", "On")
    ann.say("/next")
    ann.tap("Users")
    ann.press("rate:1:5")


def test_a_hidden_experts_group_and_rating_are_neither_shown_nor_set(desk, mod):
    with_groups(desk, mod)
    mod.press("expert:1:1:0")
    assert "Annabel" in mod.text
    assert not re.search("Users|rating|Competence", mod.text + str(mod.labels))
    for data in ("group_of:1:1", "set_group:1:1:0"):
        assert "Names are hidden" in mod.press(data)


def test_groups_stay_behind_when_a_hidden_panel_is_brought_along(desk, mod):
    with_groups(desk, mod)
    mod.say("/copy")
    mod.set("Hide names", "Off")
    mod.press("bring_along:2:1")
    mod.press("expert:2:4:0")

    assert "Annabel" in mod.text
    assert "No group" in mod.labels


def test_competences_are_not_brought_into_a_hidden_study(desk, mod):
    desk.study(FLAT, "Ann")
    mod.press("competence:1:1:0:200")
    mod.say("/copy")
    mod.set("Hide names", "On")

    assert "Names are hidden" in mod.press("bring_along:2:1")
    assert desk.count("experts") == 1


def test_the_record_does_not_say_which_alias_a_moderator_admitted(desk, mod):
    experts = hidden_panel(desk)
    experts[0].answer(VIEW)
    mod.set("Approve joining", "On")
    late = desk.join("Deirdre")
    mod.tap("let them in")
    late.answer(VIEW)
    mod.close_round()

    (admission,) = (e.change for e in desk.dossier().record if e.change.kind == "admitted")
    assert admission.expert is None


def test_the_only_guest_is_not_singled_out_as_awaited_for_a_revision(desk):
    web = WebDesk(desk.database)
    for expert in hidden_panel(web):
        expert.answer(VIEW)
    web.guest("Deirdre").answer(OPPOSITE)
    web.moderator.close_round()

    assert web.state == ("open", 2)
    assert "guests" not in web.moderator.say("/status") + web.moderator.say("/remind")


@pytest.mark.parametrize("hidden", [False, True])
def test_the_list_of_people_has_no_figure_that_leads_to_hidden_answers(desk, hidden):
    ann, bob, _cid = hidden_panel(desk) if hidden else desk.study(FLAT, *NAMES)
    ann.answer(VIEW)
    bob.tap("Equal")
    with desk.database.snapshot() as session:
        people = readers.people(session, session.scalar(select(Study)))

    progress = Progress.FINISHED, Progress.BEGUN, Progress.NOT_BEGUN
    assert [(each.name, each.progress) for each in people] == list(
        zip(NAMES, progress, strict=True)
    )
    assert [each.answers for each in people] == ([None] * 3 if hidden else [6, 1, 0])
    assert [Deed.REMOVE in each.deeds for each in people] == [not hidden, not hidden, True]
