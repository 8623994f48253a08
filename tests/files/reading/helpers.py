"""Small ways to write a file, and to see what was read from it."""

import io
from pathlib import Path

import pytest
from openpyxl import Workbook

from files.reading import FileError, read_file

DATA = Path(__file__).parents[4] / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the published data sets are absent")

HEADER = "expert,a,b,preferred,grade,scale,competence\n"
MATRIX = ",Cost,Quality,Risk\nCost,1,1/3,2\nQuality,3,1,5\nRisk,1/2,1/5,1\n"
RATIOS = {("Cost", "Quality"): 0.333333, ("Cost", "Risk"): 2, ("Quality", "Risk"): 5}


def read(content, name="study.csv", **choices):
    return read_file(content.encode() if isinstance(content, str) else content, name, **choices)


def refusal(content, name="study.csv", **choices):
    with pytest.raises(FileError) as caught:
        read(content, name, **choices)
    return str(caught.value)


def ratios(question):
    """Each expert's ratios by pair of names, in alphabetical order."""
    found = {}
    for expert in question.experts:
        found[expert.key] = {}
        for each in expert.judgements:
            a, b = question.items[each.a], question.items[each.b]
            pair, ratio = ((a, b), each.ratio) if a < b else ((b, a), 1 / each.ratio)
            found[expert.key][pair] = round(ratio, 6)
    return found


def only(imported):
    (question,) = imported.questions
    return ratios(question)


def cells(text):
    return [[cell or None for cell in line.split(",")] for line in text.splitlines()]


def xlsx(sheets, hidden=()):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in cells(rows) if isinstance(rows, str) else rows:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
