import io

import pytest
from rich.console import Console

from reports.formats.terminal import print_result
from reports.sentences.phrases import percent
from reports.sentences.summary import question_label
from tests.reports.studies import AWKWARD, STUDIES, awkward, one_round, simulated


def printed(dossier, width=80):
    console = Console(file=io.StringIO(), width=width, color_system=None)
    print_result(dossier, console)
    return console.file.getvalue()


@pytest.mark.parametrize("study", STUDIES)
def test_every_result_is_printed_with_its_verdict_and_method(study):
    dossier = STUDIES[study]()
    text = printed(dossier)
    assert f"method: {dossier.options.method}" in text
    for question, analysis in enumerate(dossier.analyses):
        assert question_label(dossier, question) in text
        assert all(percent(weight) in text for weight in analysis.weights)


def test_users_text_is_neither_markup_nor_a_control_sequence():
    text = printed(awkward(), width=400)
    assert AWKWARD[1] in text
    assert "\x1b" not in text
    assert "\u202e" not in text


def test_a_large_panel_is_cut_short_and_says_so():
    text = printed(one_round(simulated("Q", "ABC", experts=25, noise=0.1)))
    assert "… and 13 more rows; --json lists all." in text


def test_unconnected_answers_list_the_comparisons_to_ask_for():
    assert "Comparisons to ask for" in printed(STUDIES["unconnected"]())
