"""Matrices among workings, and lists of pairs, as people lay them out by hand."""

import io
import zipfile

import pytest

from files.reading import EncodingNeeded, ReplyNeeded, read_rows
from tests.files.reading.helpers import HEADER, MATRIX, RATIOS, only, ratios, read, refusal, xlsx

BARE = "1,1/3,2\n3,1,5\n1/2,1/5,1\n"
SITES = ",X,Y,Z\nX,1,{},4\nY,,1,2\nZ,,,1\n"
WORKINGS = (
    "\n,Cost,Quality,Risk\nCost,.222,.217,.25\nQuality,.667,.652,.625\nRisk,.111,.13,.125\n"
    + "\n1,2,3,4,5,6,7,8,9,10\n0,0,.58,.9,1.12,1.24,1.32,1.41,1.45,1.49\n" * 4
)


def titles(imported):
    return [question.title for question in imported.questions]


def asked(content, **choices):
    with pytest.raises(ReplyNeeded) as caught:
        read(content, **choices)
    return caught.value.asks[0]


@pytest.mark.parametrize(
    "content",
    [
        MATRIX + WORKINGS,
        MATRIX.replace("/", "\\"),
        "Cost,Quality,Risk\n" + BARE + "4.5,1.53,8",
        "Cost,1,1/3,2,2\nQuality,3,1,5,1\nRisk,1/2,1/5,1,3",
        MATRIX + WORKINGS + "Check\n" + MATRIX + "\n" + BARE,
        "Cost,Quality,Risk\n" + BARE,
        "Cost,1,1/3,2\nQuality,3,1,5\nRisk,1/2,1/5,1",
        MATRIX.replace(",Cost,Quality,Risk", ",C,Q,R"),
        ",C,Q,R\nCost,,1/3,2\nQuality,3,,5\nRisk,1/2,1/5,",
        ",Cost,Quality,Risk\nCost,1,1/3,2\nQuality,0,1,5\nRisk,0,0,1",
        ",Cost,Quality,Risk,Jumlah\nCost,1,1/3,2,3.33\nQuality,3,1,5,9\nRisk,.5,.2,1,1.7\n"
        "Jumlah,4.5,1.53,8,14.03",
        "#,Cost,Quality,Risk,,#,Cost,Quality,Risk\nCost,1,1/3,2,,Cost,.22,.22,.25\n"
        "Quality,3,1,5,,Quality,.67,.65,.63\nRisk,.5,.2,1,,Risk,.11,.13,.13\n\n#,a,b",
        MATRIX + "Spare\n,Cost,Quality,Risk\nCost,1\nQuality,#DIV/0!,1\nRisk,#DIV/0!,#DIV/0!,1",
        "Cost,Quality,1/3\nCost,Risk,2\nQuality,Risk,5",
        "row;col;value\nCost;Cost;1\nCost;Quality;0.33\nQuality;Cost;3\nCost;Risk;2\nQuality;Risk;5",
        "A,B,More,Scale\nCost,Quality,B,3\n,Risk,A,2\nQuality,Risk,A,5",
        ",9,5,3,2,1,2,3,5,9,\nCost,,,,,,,x,,,Quality\nCost,,,,x,,,,,,Risk\nQuality,,x,,,,,,,,Risk",
    ],
)
def test_one_persons_answers_are_found_whatever_surrounds_them(content):
    assert only(read(content)) == {"study": RATIOS}


def test_weights_and_sums_are_no_further_item_though_they_are_reciprocal():
    content = ",A,B,C,Bobot\nA,1,1,2,.4\nB,1,1,2,.4\nC,.5,.5,1,.2\nJumlah,2.5,2.5,5,1"
    imported = read(content)
    assert imported.questions[0].items == ("A", "B", "C")
    assert "7 numbers outside the matrices were left out" in imported.notes[0]


@pytest.mark.parametrize(
    ("content", "place"),
    [
        (BARE.replace("1/5", "1/4"), "Row 3, column B"),
        (BARE.replace("3,1,5", "3,2,5"), "Row 2, column B"),
        (BARE.replace("1/2", "2-Jan"), "Row 3, column A"),
        ("1,3,5\n3,1,2\n5,2,1", "Row 2, column A"),
        (MATRIX + "\n" + BARE.replace("1/3", "1/7"), "Row 7, column A"),
        (BARE + "4,7,2", "Row 4, column A: This row of comparisons has no column"),
        ("1,1/3,2,4\n3,1,5,7\n1/2,1/5,1,2", "Row 1, column D: This column of comparisons"),
        (BARE + "1/4,1/4,1/2", "Row 4, column A: This row"),
        ("4,7,2\n" + BARE, "Row 1, column A: This row"),
        ("1,1.3,2.4\n.769,1,1.7\n.417,.588,1\n2.6,3.1,5.2", "Row 4, column A: This row"),
        ("A,B,C,D\n1,1/3,2,4\n,1,5,7\n,,1,2", "Row 1, column D: “D” has a column"),
        (",1,2,3\n1,1,2,3\n2,1/2,1,2\n3,1/3,1/2,1\n4,5,5,5", "Row 5, column A: This row"),
        ("1,3,3-Jan\n,1,2\n,,1", "Row 1, column C"),
    ],
)
def test_a_square_that_is_nearly_a_matrix_is_a_mistake_with_a_place(content, place):
    assert refusal(content).startswith(place)


@pytest.mark.parametrize(("reply", "ratio"), [("upper", 5), ("lower", 4), ("neither", None)])
def test_the_owner_may_settle_cells_that_contradict_each_other(reply, ratio):
    imported = read(MATRIX.replace("1/5", "1/4"), replies={"mirror": reply})
    assert only(imported)["study"].get(("Quality", "Risk")) == ratio


@pytest.mark.parametrize(
    ("content", "seems"),
    [
        (WORKINGS, "normalised values, correlations or counts"),
        (",A,B,C\nA,1,.3,.5\nB,.3,1,.2\nC,.5,.2,1", "correlations"),
        ("1,3,5\n1/3,1,2", "not a square"),
        ("name,p,q,r\nAnn,1,1,2\nBob,1,1,4\nEve,3,1,1\nIda,2,5,1", "table of scores"),
    ],
)
def test_a_refusal_names_the_layout(content, seems):
    assert seems in refusal(content)


def test_matrices_that_name_no_criterion_are_asked_about():
    content = MATRIX + "".join(f"Step {n}\n{SITES.format(n)}" for n in (2, 3, 4))
    assert "“Cost”, “Quality”, “Risk”, in that order?" in asked(content).text
    assert titles(read(content, replies={"order": "yes"})) == ["study", "Cost", "Quality", "Risk"]


def test_a_caption_that_matches_nothing_is_asked_about():
    content = f"{MATRIX}Cost\n{SITES.format(2)}Durability\n{SITES.format(3)}"
    ask = asked(content)
    assert "“Durability”" in ask.text
    assert titles(read(content, replies={ask.key: "quality"})) == ["study", "Cost", "Quality"]
    assert titles(read(content, replies={ask.key: "(leave out)"})) == ["study", "Cost"]


def test_numbered_criteria_take_the_names_of_their_matrices():
    content = BARE + "".join(f"\n{name}{SITES.format(n)}" for n, name in enumerate("PQR", 2))
    assert read(content, replies={"order": "yes"}).questions[0].items == ("P", "Q", "R")


def test_numbered_matrices_of_one_size_may_be_a_hierarchy_in_the_order_of_their_captions():
    blocks = {"K2": 4, "Goal": 9, "K3": 6, "K1": 2}
    content = "".join(f"{name}\n1,{n},2\n,1,3\n,,1\n\n" for name, n in blocks.items())
    assert "“K1”, “K2”, “K3”?" in asked(content).text
    top, *rest = read(content, replies={"order": "yes"}).questions
    assert top.items == ("K1", "K2", "K3")
    assert [ratios(each)["study"]["Item 1", "Item 2"] for each in rest] == [2, 4, 6]
    assert asked(content, replies={"order": "no"}).key == "blocks"


def test_a_hierarchy_with_no_names_at_all_keeps_its_lists_apart():
    content = "\n".join([BARE, BARE, "1,2,3,4\n,1,2,3\n,,1,2\n,,,1\n", BARE])
    imported = read(content, replies={"order": "yes"})
    assert titles(imported) == ["study", "Criterion 1", "Criterion 2", "Criterion 3"]
    assert len({item for each in imported.questions for item in each.items}) == 13


def test_criteria_and_alternatives_may_have_the_same_letters():
    def block(caption, names):
        return f"{caption},{','.join(names)}\n{names[0]},1,2,3\n{names[1]},,1,2\n{names[2]},,,1\n"

    imported = read(block("", "CEP") + "".join(block(name, "ABC") for name in "CEP"))
    assert titles(imported) == ["study", "C", "E", "P"]
    assert {each.items for each in imported.questions[1:]} == {("A", "B", "C (2)")}


def test_lists_that_share_one_name_of_several_are_not_one_question():
    imported = read(MATRIX + SITES.format(2).replace("Z", "Risk"))
    assert [len(each.items) for each in imported.questions] == [3, 3]


def test_a_sheet_whose_corner_names_another_criterion_is_asked_about():
    cost = "Cost" + SITES.format(2)
    book = xlsx({"Top": MATRIX, "ByCost": cost, "ByRisk": cost})
    ask = asked(book)
    assert titles(read(book, replies={ask.key: "risk"})) == ["study", "Cost", "Risk"]


def test_one_persons_criterion_is_not_judged_by_two_unasked():
    assert asked(f"{MATRIX}Cost{SITES.format(2)}Cost{SITES.format(3)}").key == "blocks"


def test_a_spoilt_matrix_among_others_may_be_left_out():
    content = f"{MATRIX}Cost{SITES.format(2)}Risk{SITES.format(3).replace('X,1', 'X,4')}"
    ask = asked(content)
    assert ask.text.startswith("Row 10, column B")
    imported = read(content, replies={ask.key: "out"})
    assert titles(imported) == ["study", "Cost"]
    assert "Left out as you said" in imported.notes[0]


@pytest.mark.parametrize("headings", ["1,2", "Score 1,Score 2"])
def test_a_list_may_number_its_peoples_columns(headings):
    content = f"Left,Right,{headings}\nCost,Quality,1/3,2\nCost,Risk,2,2\nQuality,Risk,5,2"
    assert len(only(read(content, replies={"blocks": "experts"}))) == 2


def test_a_list_beside_a_matrix_is_not_its_caption():
    legend = ["X,Site", "Y,Site", "Z,Site", "C1,Cost", "C2,Quality", "C3,Risk"]
    rows = ["", "", *MATRIX.splitlines()]
    content = "".join(f"{a},,{b}\n" for a, b in zip(legend, rows, strict=True))
    top, sites = read(f"{content}\nRisk{SITES.format(2)}").questions
    assert (top.title, sites.title) == ("study", "Risk")


def test_a_sheet_for_each_person_may_hold_a_whole_hierarchy():
    def form(n):
        return f"{MATRIX}{WORKINGS}Sites by cost\n{SITES.format(n)}"

    top, cost = read(xlsx({"Ann": form(2), "Bob": form(3)})).questions
    assert ratios(top) == {"Ann": RATIOS, "Bob": RATIOS}
    assert {name: own["X", "Y"] for name, own in ratios(cost).items()} == {"Ann": 2, "Bob": 3}


def test_a_weighted_group_is_left_out_with_all_that_stands_under_it():
    def section(name, criteria, n):
        return f"{name}\n,Cost,Risk\nCost,1,{criteria}\nRisk,,1\nCost\n{SITES.format(n)}"

    content = section("Ann", 2, 2) + section("Bob", 8, 9) + section("Grupo", 2.9, 3.1)
    assert [list(ratios(each)) for each in read(content).questions] == [["Ann", "Bob"]] * 2


def test_a_person_halfway_between_two_others_is_no_mean():
    content = "".join(
        f"{name}\n,A,B\nA,1,{n}\nB,,1\n" for name, n in zip("PQR", "248", strict=True)
    )
    assert list(only(read(content))) == ["P", "Q", "R"]


def test_two_versions_of_one_matrix_need_not_be_two_people():
    content = MATRIX.replace("5", "7") + WORKINGS + MATRIX
    assert asked(content).key == "blocks"
    assert only(read(content, replies={"blocks": "last"})) == {"study": RATIOS}


def test_a_persons_matrix_that_is_pasted_again_counts_once():
    people = {"Ann": 2, "Bob": 3, "Eve": 3}
    content = "".join(name + SITES.format(people[name]) for name in (*people, "Ann"))
    assert list(only(read(content))) == list(people)


def test_people_in_a_list_may_have_skipped_items():
    content = "name,left,right,value\nAnn,A,B,2\nAnn,A,C,3\nAnn,B,C,.5\nAnn,C,D,4\nAnn,A,D,4\n"
    found = only(read(content + "Bob,A,B,3\nBob,C,D,5"))
    assert found["Bob"] == {("A", "B"): 3, ("C", "D"): 5}


def test_signs_between_two_items_are_asked_about():
    content = "Cost,<,Quality\nCost,>,Risk\nQuality,>>,Risk"
    replies = {"answer <": "-3", "answer >": "2", "answer >>": "5"}
    assert only(read(content, replies=replies)) == {"study": RATIOS}


def test_of_repeated_votes_the_majority_counts():
    imported = read("winner,loser\nA,B\nB,A\nA,B\nB,C\nC,B\nA,C")
    assert only(imported) == {"study": {("A", "B"): 5.5, ("A", "C"): 5.5, ("B", "C"): 1}}


@pytest.mark.parametrize(
    ("page", "a", "b"),
    [
        ("cp949", "가격", "품질"),
        ("gbk", "成本", "风险"),
        ("gbk", "睿", "鑫淼"),
        ("cp950", "價格", "品質"),
        ("euc_jp", "価格", "デザイン"),
    ],
)
def test_an_east_asian_code_page_is_never_shown_as_another_script(page, a, b):
    data = f"{HEADER}Ann,{a},{b},equal".encode(page)
    with pytest.raises(EncodingNeeded) as caught:
        read(data)
    assert caught.value.asks[0].choices[page] == f"{a} {b}"
    assert read(data, replies={"encoding": page}).questions[0].items == (a, b)


def ods(rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Ann">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return saved.getvalue()


CELL = '<table:table-cell {} office:value-type="string"><text:p>{}</text:p></table:table-cell>'


def test_an_ods_workbook_is_read():
    lines = ("".join(CELL.format("", text) for text in row.split(",")) for row in MATRIX.split())
    data = ods("".join(f"<table:table-row>{cells}</table:table-row>" for cells in lines))
    assert only(read(data)) == {"study": RATIOS}
    assert read_rows(data)[1] == ("Cost", "1", "1/3", "2")


@pytest.mark.slow
def test_a_tiny_ods_file_that_asks_for_gigabytes_is_refused():
    cell = CELL.format('table:number-columns-repeated="1000"', "x")
    row = f'<table:table-row table:number-rows-repeated="90000">{cell}</table:table-row>'
    assert "too large" in refusal(ods(row))


def test_the_yaml_of_the_r_package_gives_its_hierarchy_and_says_what_it_drops():
    imported = read(
        "Sites: &sites\n  X:\n  Y:\nGoal:\n  name: Park\n  preferences:\n    pairwise:\n"
        "      - [Cost, Risk, 1/3]\n  children:\n    Cost:\n      preferences:\n"
        "        pairwiseFunction: f\n      children: *sites\n    Risk:\n      preferences:\n"
        "        priority: [X: 0.8, Y: 0.2]\n      children: *sites\n"
    )
    assert titles(imported) == ["Park", "Cost", "Risk"]
    assert ratios(imported.questions[2]) == {"study": {("X", "Y"): 4}}
    assert "function" in imported.notes[0]
