"""Made-up files in the layouts that real ones have, each beside what its owner meant."""

import csv
from fractions import Fraction
from pathlib import Path

FOLDER = Path(__file__).parent / "samples"
CODED = ("prefix_codes", "coded_survey_with_flags", "coded_side_and_strength", "positional_codes")
SAID = {
    "fuzzy_ratings": "table of ratings or scores, which compares no pairs",
    "ratings_form_no_pairs": "Ratings are not comparisons",
    "version_under_wrong_caption": "“Judgements” (Sheet1!A2:E6), Sheet1!A18:E22. Are these people",
    "versions_as_experts": "Main (2)!A7:D10. Are these people, criteria or versions?",
    "wrt_two_groups": "“Cost (Oak, Elm, …)”, “Cost (North, South, …)”, “Shade (Oak, Elm, …)”",
}
"""What the refusal, the question or the read-back must hold, where no one reading is meant."""
REPLIES = {
    "box_numbers": {"numbers": "boxes-9-first"},
    "two_criteria_side_by_side": {"blocks": "questions"},
    "korean_code_page": {"encoding": "cp949", "negative": "first"},
    "qualtrics_three_headers": {"negative": "first"},
    "qualtrics_added_column": {"negative": "first"},
}
FILES = {path.stem: path for path in sorted(FOLDER.iterdir()) if "expected" not in path.name}
READABLE = [name for name in FILES if name not in (*CODED, *SAID)]


def meant(name):
    """Each question's experts' ratios, in the form of `comparable`."""
    with (FOLDER / f"{name}.expected.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    answers = [
        (row.get("question", ""), row["expert"], row["a"], row["b"], Fraction(row["ratio"]))
        for row in rows
    ]
    return comparable(name, answers)


def found(name, questions):
    answers = [
        (q.title, expert.key, q.items[each.a], q.items[each.b], each.ratio)
        for q in questions
        for expert in q.experts
        for each in expert.judgements
    ]
    return comparable(name, answers)


def comparable(name, answers):
    """Number the experts, and blank the title of a question that the file does not name."""
    titles = {item for answer in answers for item in answer[2:4]} | {"Benefit", "Effort"}
    experts = list(dict.fromkeys(answer[1] for answer in answers))
    result = {}
    for title, expert, a, b, ratio in answers:
        ratio = float(ratio if a < b else 1 / ratio)
        key = (title if title in titles else "", experts.index(expert), *sorted((a, b)))
        result[key] = (
            ratio > 1 if name.endswith("vote_log") else round(ratio, 1 if "fuzzy" in name else 3)
        )
    return result
