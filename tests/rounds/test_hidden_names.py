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
from rounds.people import anonymity
from service.jobs import kinds
from service.jobs.hidden_names import without_mentions
from service.jobs.work import Work
from tests.bot.world import OPPOSITE, VIEW
from tests.rounds.desk import FLAT, TREE
from tests.rounds.test_planning import LONG, open_question, plan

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
    assert all("has closed" in mod.press(data) for data in ("ideas:1:0", "idea:1:1"))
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
