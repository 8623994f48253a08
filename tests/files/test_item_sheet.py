import io

import pytest
from openpyxl import Workbook

from engine.plan import Measure, Plan, Rule
from files.amounts import read_amount, read_amounts
from files.item_sheet import as_csv, is_item_sheet, item_rows, read_item_sheet
from files.reading import FileError
from files.sheet_fitting import fit_sheet
from files.typed_figures import read_figures

CARS = ["Van", "Bus"]
LISTS = {"Goal": ["Price", "Comfort"], "Comfort": CARS}
PRICE = Measure("Price", "lower", {"Van": 1200.5, "Bus": 900})


def fitted(text, lists=LISTS, encoding="utf-8"):
    return fit_sheet(read_item_sheet(text.encode(encoding)), lists)


@pytest.mark.parametrize(
    "text",
    [
        "item,Price (lower),cost\nVan,1200.5,3\nBus,900,4",
        'Item,"Price, $ (lower is better)",Cost ($)\nVan,"$1,200.50",3\nBus,$900,4\nTotal,,7',
        "Our fleet\n\nCoste;Proyecto;price [min]\n3;VAN;1.200,5 €\n4;bus.;900 €",
        "\tPrice (km) (Lower)\tcosts\tOwner\nVan\t1 200,5 km\t3\tAnn\nBus\t900 km\t4\t",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_sheet_is_read_however_it_was_written(text, encoding):
    assert fitted(text, encoding=encoding).plan == Plan(
        measures=(PRICE,), costs={"Van": 3, "Bus": 4}
    )


def test_other_columns_tell_whether_a_point_marks_thousands():
    sheet = read_item_sheet(b"item;Range (higher);cost\nVan;1.450;3,5\nBus;80;4")
    assert sheet.columns[0].figures == {"Van": 1450, "Bus": 80}
    assert "1.450" in sheet.notes[0]


def test_a_workbook_is_read_too():
    book, saved = Workbook(), io.BytesIO()
    for row in (
        ["item", "description", "Price (lower)"],
        ["Van", "Small", 1200.5],
        ["Bus", None, 900],
    ):
        book.active.append(row)
    book.save(saved)
    found = fit_sheet(read_item_sheet(saved.getvalue()), LISTS)
    assert (found.plan.measures, found.descriptions) == ((PRICE,), {"Van": "Small"})


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Van,1\nBus,", ["“Bus”, under “Price”", "missing", "let the experts judge"]),
        ("Van,1\nBus,0", ["“Bus”, under “Price”", "is 0", "above zero", "let the experts judge"]),
        ("Van,-2\nBus,1", ["“Van”, under “Price”", "is -2"]),
        ("Van,1\nBuss,2", ["The row “Buss”", "meant to be “Bus”"]),
        ("Van,1\nBus,cheap", ["“Bus”, under “Price (lower)”", "not a number"]),
        ("Van,1\nBus,2-3", ["not a number"]),
        ("Van,500\nBus,2k", ["not in one unit"]),
        ("Van,$5\nBus,€2", ["not in one unit"]),
        ('Van,"1,234"\nBus,2', ["may mean 1.234 or 1234"]),
        ("Van,1,200\nBus,2", ["more cells"]),
        ("Van,1\nvan,2", ["two rows"]),
        ("Tram,1\nBike,2", ["None of the sheet's items"]),
    ],
)
def test_a_bad_figure_is_named_with_its_place(rows, words):
    with pytest.raises(FileError) as refusal:
        fitted(f"item,Price (lower)\n{rows}")
    assert all(each in str(refusal.value) for each in words), refusal.value


@pytest.mark.parametrize(
    ("heading", "words"), [("Price", "Say which is better"), ("Speed (higher)", "lowest criteria")]
)
def test_a_column_that_fits_no_criterion_is_refused(heading, words):
    with pytest.raises(FileError, match=words):
        fitted(f"item,{heading}\nVan,1\nBus,2")


@pytest.mark.parametrize(
    ("cells", "amounts"),
    [
        (["120,000", "950"], [120_000, 950]),
        (["1.234", "2"], [1.234, 2]),
        (["1,234", "0,5"], [1.234, 0.5]),
        (["0,125", "1,250"], [0.125, 1.25]),
        (["1.234", "1.234.567"], [1234, 1_234_567]),
        (["12,34,567", "1'000"], [1_234_567, 1000]),
        (["1e3", "1/4"], [1000, 0.25]),
    ],
)
def test_a_column_tells_thousands_from_decimals(cells, amounts):
    assert list(read_amounts({cell: cell for cell in cells}, str)[0].values()) == amounts


@pytest.mark.parametrize("text", ["5k", "2 million", "nan", "inf", "", "1e400"])
def test_a_budget_is_a_plain_number(text):
    with pytest.raises(FileError):
        read_amount(text)


def test_what_is_exported_reads_back():
    items = ["=Van, big", "Bus; red", "Total"]
    plan = Plan(
        "ideal",
        (Measure("Price (net)", "higher", dict(zip(items, [1.125, 2.5e-7, 1200], strict=True))),),
        dict(zip(items, [0, 0.1, 1e14], strict=True)),
        7.125,
        (Rule("in", items[0]), Rule("needs", *items[:2]), Rule("needs", *items[::2])),
    )
    sheet = read_item_sheet(as_csv(item_rows(items, {items[1]: "+1"}, plan)))
    found = fit_sheet(sheet, {"Goal": ["Price (net)", "Comfort"], "Comfort": items})
    assert (found.plan, found.descriptions, found.notes) == (plan, {items[1]: "+1"}, [])


def test_a_matrix_with_a_criterion_called_cost_is_no_item_sheet():
    assert not is_item_sheet(b"Item,Cost,Risk\nCost,1,3\nRisk,1/3,1")
    assert not is_item_sheet(b"expert,a,b,preferred,grade\nAnn,Cost,Risk,Cost,3")
    assert is_item_sheet(b"Item,Cost\nVan,1\nBus,3")


@pytest.mark.parametrize(
    "text", ["Plan 1 20\nplan 12: 7,5", "- Plan 12 - 7.5\n2. Plan 1=20", "20\n7.5"]
)
def test_typed_figures_find_their_items(text):
    assert read_figures(text, ["Plan 1", "Plan 12"], "Price")[0] == {"Plan 1": 20, "Plan 12": 7.5}
