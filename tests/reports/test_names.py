import io
import zipfile
from dataclasses import replace

import pytest
from rich.console import Console

from engine.record import Change
from reports.formats.answers_csv import answers_csv
from reports.formats.report import html_report
from reports.formats.result_json import result_json
from reports.formats.terminal import print_result
from reports.formats.workbook import workbook
from reports.names import distinct_names, with_aliases
from tests.reports.studies import NAMES, STUDIES, disagreed, expert_gone, revised, with_reason


def every_export(dossier):
    console = Console(file=io.StringIO(), width=200)
    print_result(dossier, console)
    with zipfile.ZipFile(io.BytesIO(workbook(dossier))) as book:
        sheets = [book.read(name).decode() for name in book.namelist()]
    texts = [html_report(dossier), result_json(dossier), console.file.getvalue(), *sheets]
    return "\n".join([*texts, str(answers_csv(dossier))])


def test_namesakes_stay_apart_even_ignoring_case_and_spacing():
    given = ["Ann Lee", "ann  lee", "AnnLee", "Ann Lee (2)", " ", ""]
    dossier = replace(disagreed(), names={f"key-{i}": name for i, name in enumerate(given)})
    assert list(distinct_names(dossier).values()) == [
        "Ann Lee",
        "ann  lee (3)",
        "AnnLee",
        "Ann Lee (2)",
        "Expert",
        "Expert (2)",
    ]


def test_an_expert_known_only_from_an_early_round_is_named():
    assert set(distinct_names(expert_gone())) == {f"key-{i}" for i in range(6)}


@pytest.mark.parametrize("study", ["revised", "camps", "unconnected"])
def test_exports_show_names_and_never_keys(study):
    exported = every_export(STUDIES[study]())
    assert NAMES[0] in exported
    assert "key-" not in exported


@pytest.mark.parametrize(
    "study", ["revised", "camps", "unconnected", "expert gone", "reshaped", "suspects", "cut off"]
)
def test_no_name_and_no_key_survives_aliases(study):
    hidden = with_aliases(STUDIES[study]())
    everything = every_export(hidden) + repr(hidden)
    assert "Expert 1" in everything
    assert [name for name in (*NAMES, "key-") if name in everything] == []


def test_aliases_change_no_figure():
    assert with_aliases(revised()).latest(0).weights == revised().latest(0).weights


def test_aliases_blank_out_names_in_reasons_but_not_the_items():
    dossier = with_reason(revised(), "As MARTA  RUIZ and Olena said, Slope is the Same.")
    dossier = replace(dossier, names=dossier.names | {"key-5": "Tom Slope"})
    assert with_aliases(dossier).reasons[-1].text == "As [name] and [name] said, Slope is the Same."


def test_aliases_reach_those_known_only_from_a_first_view_or_a_change():
    closed = replace(
        expert_gone().last_tally,
        first_views=disagreed().last_tally.analyses,
        changes=(Change("removed", "key-8"), Change("erased")),
    )
    dossier = replace(
        expert_gone(),
        rounds=(closed,),
        names={"key-8": "Zoe Quist", "key-9": "Yan Wu"},
        uncounted_changes=(Change("restored", "key-9"),),
        purpose="Zoe asked for this.",
    )
    hidden = with_aliases(dossier)
    everything = every_export(hidden) + repr(hidden)
    assert "Expert 1 was removed" in everything
    assert [trace for trace in ("Zoe", "Yan", "key-") if trace in everything] == []


def test_under_aliases_a_small_group_loses_its_name_and_its_figures():
    hidden = with_aliases(STUDIES["stakeholders"]())
    assert "Mayor" in every_export(STUDIES["stakeholders"]())
    assert "Mayor" not in every_export(hidden) + repr(hidden)
    assert hidden.questions[0].experts[-1].group == "Group 1"
    assert list(hidden.latest(0).stakeholders) == ["Officials"]
