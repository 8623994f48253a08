import pytest

from engine.panel import MAX_EXPERTS, MAX_ITEMS
from files.score_sheet import read_score_sheet


@pytest.mark.slow
def test_the_marks_of_the_largest_panel_on_the_longest_list_are_read():
    rows = (
        f"E{e},Item {i},{1 + (e + i) % 5}\n" for e in range(MAX_EXPERTS) for i in range(MAX_ITEMS)
    )
    sheet = "expert,item,Quality (1-5)\n" + "".join(rows)
    (question,) = read_score_sheet(sheet.encode(), "ratings.csv").questions
    assert sum(len(expert.judgements) for expert in question.experts) == MAX_EXPERTS * MAX_ITEMS
