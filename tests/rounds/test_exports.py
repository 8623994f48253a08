"""What /export sends, through the real jobs."""

import pytest

from reports.formats import pdf
from reports.sentences.methods import methods_paragraphs
from tests.bot.world import VIEW
from tests.rounds.test_hidden_names import hidden_panel


@pytest.mark.slow
def test_the_pdf_is_made_only_on_request_and_warns_of_letters_without_a_font(desk, mod):
    if not pdf.can_make_pdf():
        pytest.skip("needs WeasyPrint and Pango")
    desk.split_panel()
    mod.say("/export")
    assert list(mod.files) == ["csv", "xlsx", "json", "html"]
    mod.tap("Report as PDF")
    assert mod.files["pdf"].startswith(b"%PDF")
    assert "boxes" not in mod.heard

    no_font_has_it = "\U00011f04"  # a letter of Kawi
    desk.split_panel(f"Site {no_font_has_it}\nRain\nSlope\nAccess\nCost")
    mod.say("/export")
    mod.tap("Report as PDF")
    assert f"no font for them is installed: {no_font_has_it}" in mod.text


def test_without_the_extra_everything_else_is_sent(desk, mod, monkeypatch):
    monkeypatch.setattr(pdf, "can_make_pdf", lambda: False)
    desk.split_panel()
    mod.say("/export")
    assert list(mod.files) == ["csv", "xlsx", "json", "html"]
    assert mod.labels == ["Charts as SVG", "Export with aliases"]


def test_the_method_says_how_answers_came_and_who_could_see_them(desk, mod):
    desk.split_panel()
    method = " ".join(methods_paragraphs(desk.dossier()))
    assert "Moderators could see whose answers were whose." in method
    assert "from a file" not in method

    ann, bob, _cid = hidden_panel(desk)
    mod.send_file("paper.csv", b"expert,a,b,ratio\nDee,Rain,Slope,3\nDee,Rain,Cost,5\n")
    mod.tap("Yes, add to")
    for expert in (ann, bob):
        expert.answer(VIEW)
    mod.close_round()
    method = " ".join(methods_paragraphs(desk.dossier(aliases=True)))
    assert "under random numbers, not under names" in method
    assert "The answers of 1 expert were collected elsewhere" in method


def test_an_imported_expert_is_told_of_as_long_as_the_result_holds_their_answers(desk, mod):
    desk.split_panel()
    mod.send_file("paper.csv", b"expert,a,b,ratio\nDee,Rain,Slope,3\nEve,Rain,Cost,5\n")
    mod.tap("Yes, add to")
    mod.close_round()
    mod.remove("Dee")
    assert "The answers of 2 experts were collected" in " ".join(methods_paragraphs(desk.dossier()))
    mod.close_round()
    assert "The answers of 1 expert were collected" in " ".join(methods_paragraphs(desk.dossier()))
