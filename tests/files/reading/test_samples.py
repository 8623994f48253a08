import csv
import json

import pytest
from typer.testing import CliRunner

from bot import app
from files.reading import ReplyNeeded, example, read_file
from tests.files.layouts import CODED, FILES, READABLE, REPLIES, SAID, found, meant


def analyse(*arguments):
    return CliRunner().invoke(app, ["analyse", *map(str, arguments)])


@pytest.mark.parametrize("name", READABLE)
def test_a_sample_is_read_as_its_owner_meant(name):
    data, replies = FILES[name].read_bytes(), REPLIES.get(name, {})
    for key in replies:  # and each reply is really needed
        with pytest.raises(ReplyNeeded) as caught:
            read_file(data, name, replies={k: v for k, v in replies.items() if k != key})
        assert [ask.key for ask in caught.value.asks] == [key]
    imported = read_file(data, FILES[name].name, replies=replies)
    assert found(name, imported.questions) == meant(name)


@pytest.mark.parametrize("name", CODED)
def test_headings_that_are_only_codes_are_never_ranked(name):
    result = analyse(FILES[name], "--negative", "first")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "only codes" in result.stderr


@pytest.mark.parametrize("name", SAID)
def test_the_command_says_what_it_saw(name):
    assert SAID[name] in analyse(FILES[name]).stderr


def test_versions_are_one_persons_whichever_is_kept():
    for flag, weight in (("first", "3 times"), ("last", "4 times")):
        shown = analyse(FILES["versions_as_experts"], "--blocks", flag).stderr
        assert "Experts: 1 " in shown
        assert f"Rent is {weight} Light" in shown
        assert "Left out as other versions" in shown


def test_a_refusal_offers_to_name_the_blocks_and_a_template_that_is_read(tmp_path):
    shown = analyse(FILES["positional_codes"]).stderr
    assert "--cells" in shown
    (filled := tmp_path / "filled.csv").write_text(shown[shown.index("expert,a,b") :])
    assert "Cost is 3 times Quality (Ann)" in analyse(filled).stderr

    cells = "ratios!A1:C4; ; Top; K1, K2, K3"
    shown = analyse(FILES["positional_codes"], "--cells", cells).stderr
    assert "Experts: 3" in shown
    assert "K1 is 2 times K2" in shown


def test_the_places_that_are_shown_back_can_be_named_or_left_out():
    path = FILES["experts_across_questions_down"]
    whole = analyse(path, "--json")
    places = [line.strip() for line in whole.stderr.splitlines() if line.startswith("  ")]
    named = analyse(path, "--json", *(part for place in places for part in ("--cells", place)))
    assert len(places) > 2
    assert json.loads(named.stdout)["questions"] == json.loads(whole.stdout)["questions"]

    cells = places[-1].split(";")[0]
    without = analyse(path, "--skip-cells", cells).stderr
    assert f"Left out as you said: {cells}" in without
    assert places[-1] not in without


def test_a_range_may_be_for_one_of_several_files(tmp_path):
    for name, ratio in (("ann", 3), ("bob", 5)):
        (tmp_path / f"{name}.csv").write_text(f",A,B\nA,1,{ratio}\nB,,1\n\n,A,B\nA,1,9\nB,,1")
    files = sorted(tmp_path.iterdir())
    shown = analyse(*files, "--cells", "[ann.csv]A5:C7", "--cells", "[bob.csv]A1:C3").stderr
    assert "A is 9 times B (ann)" in shown
    assert "[bob.csv]A1:C3" in shown
    assert "no file eve.csv" in analyse(*files, "--cells", "[eve.csv]A1:C3").stderr


def test_a_reading_is_shown_back():
    shown = analyse(FILES["group_matrix"]).stderr
    assert "Left out as the mean of other matrices: “Group”" in shown
    assert "Experts: 2 (“Ana”, “Cai”)\nQuestions: “group_matrix”\nAnswers: 12\n" in shown
    assert "Shade is 3 times Drainage (Ana)" in shown
    assert "--blocks questions" in shown
    assert "Ana" not in analyse(FILES["group_matrix"], "--aliases").output


def test_a_transposed_matrix_shows_in_the_example():
    assert "B is 3 times A" in example(read_file(b",A,B\nA,1,1/3\nB,3,1", "Ann.csv"))


def test_a_flag_is_named_where_there_is_one():
    assert "--blocks questions" in analyse(FILES["two_criteria_side_by_side"]).stderr
    assert "--encoding cp949: 참가자" in analyse(FILES["korean_code_page"]).stderr
    result = analyse(FILES["two_criteria_side_by_side"], "--blocks", "questions", "--json")
    assert len(json.loads(result.stdout)["questions"]) == 2


def test_the_mapping_file_is_written_and_then_read(tmp_path):
    mapping = tmp_path / "replies.csv"
    assert "--mapping" in analyse(FILES["box_numbers"], "--negative", "first").stderr
    assert analyse(FILES["box_numbers"], "--mapping", mapping).exit_code == 2
    header, (key, reply, _question, choices) = csv.reader(
        mapping.read_text("utf-8-sig").splitlines()
    )
    assert (key, reply) == ("numbers", "")
    assert "boxes-9-first = Boxes 1 to 9: 5 is equal, and 9 favours Shade" in choices

    mapping.write_text(";".join(header) + "\nnumbers;boxes-9-first\n")
    assert "Shade is 3 times Drainage" in analyse(FILES["box_numbers"], "--mapping", mapping).stderr


def test_another_file_is_never_written_over_as_a_mapping(tmp_path):
    (own := tmp_path / "own.csv").write_text("my,data\n1,2\n")
    assert "not a mapping file" in analyse(FILES["box_numbers"], "--mapping", own).stderr
    assert own.read_text() == "my,data\n1,2\n"
