"""What `answers_csv` writes, `read_file` reads back."""

import csv
import io
from itertools import combinations

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from engine.panel import Expert, Judgement, Options, Question
from files.reading import combine, limits
from files.reading.long_table import small_enough
from reports.dossier import Dossier
from reports.formats.answers_csv import answers_csv
from tests.files.reading.helpers import ratios, read, refusal

AWKWARD = [
    *(
        "=1+1",
        "-5",
        "@x",
        "+1",
        "'=already",
        "''-x",
        "'tis",
        "x;=1+1",
        'say "hi" , =2',
        "a;b;c;d;e",
    ),
    *("Skip", "equal", "Ціна", "R&D <2027>", "🙂", "```", "two  spaces", "1/3", "NA", "sep=;"),
]


def exported(*questions, options=None, names=None):
    return answers_csv(Dossier("Study", options or Options(), questions, names=names or {}))


def test_a_plain_study_has_the_documented_columns_and_a_byte_order_mark():
    answers = (Judgement.graded(1, 0, 3, 5), Judgement.equal(2, 1))
    expert = Expert("7", answers, 1.0, frozenset({(0, 2)}))
    question = Question("Site", ("Схил", "Rainfall", "Access"), (expert,))
    assert exported(question, names={"7": "Ann"}).decode().splitlines() == [
        "\ufeffexpert,a,b,preferred,grade,scale,competence,ratio",
        "Ann,Схил,Rainfall,Rainfall,3,5,1,0.2222222222222222",
        "Ann,Схил,Access,skip,,,1,",
        "Ann,Rainfall,Access,equal,,,1,1",
    ]


def test_a_hierarchy_keeps_its_options_ratios_competences_and_unanswered_questions():
    questions = (
        Question("=Goal", ("Cost", "Risk"), (Expert("Ann", (Judgement(0, 1, 1 / 3, 5),), 0.1),)),
        Question("Cost", ("X", "Y", "Z"), (Expert("Ann", (Judgement.graded(2, 1, 2, 2),), 7),)),
        Question("Risk", ("X", "Y", "Z"), ()),
    )
    options = Options("paper", "arithmetic", 0.0, 0.05)
    imported = read(exported(*questions, options=options))
    assert (imported.questions, imported.options, imported.notes) == (questions, options, ())


@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_is_a_formula_and_names_come_back_unchanged(separator):
    experts = tuple(
        Expert(name, (Judgement.graded(n, (n + 1) % len(AWKWARD), 3),))
        for n, name in enumerate(AWKWARD)
    )
    question = Question("study", tuple(AWKWARD), experts)
    data = exported(question)
    rows = csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=separator)
    assert not [cell for row in rows for cell in row if cell.strip().startswith(tuple("=+-@"))]
    assert read(data).questions == (question,)


def test_namesakes_and_lookalike_items_stay_apart():
    names = dict(enumerate(["Ann", "Ann", " ann ", "Ann\u200b", "Ann (2)", "\u200b"]))
    experts = tuple(Expert(str(n), (Judgement.graded(0, 1, n + 2),)) for n in names)
    data = exported(Question("Q", ("IT", "it"), experts), names={str(n): names[n] for n in names})
    read_back = ratios(read(data).questions[0])
    assert list(read_back.values()) == [{("IT", "it (2)"): n + 2} for n in names]


@st.composite
def questions(draw):
    items = draw(st.lists(st.sampled_from(AWKWARD), min_size=2, max_size=6, unique=True))
    pairs = st.sets(st.sampled_from(list(combinations(range(len(items)), 2))), min_size=1)
    experts = []
    for name in draw(st.lists(st.sampled_from(AWKWARD), max_size=3, unique=True)):
        answers, skipped = [], set()
        for a, b in sorted(draw(pairs)):
            scale = draw(st.integers(2, 9))
            grade = draw(st.integers(2, scale))
            choices = [
                None,
                Judgement.equal(a, b),
                Judgement.graded(a, b, grade, scale),
                Judgement.graded(b, a, grade, scale),
                Judgement(a, b, draw(st.floats(0.001, 1000)), scale),
            ]
            if answer := draw(st.sampled_from(choices)):
                answers.append(answer)
            else:
                skipped.add((a, b))
        competence = draw(st.floats(1e-6, 1e6))
        experts.append(Expert(name, tuple(answers), competence, frozenset(skipped)))
    return Question("study", tuple(items), tuple(experts))


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@example(Question("study", ("=1+1", "a;b;c;d;e", "-5"), ()))
@given(questions())
def test_any_question_comes_back_exactly(question):
    assert read(exported(question)).questions == (question,)


def revised_question():
    first = (Judgement.graded(1, 0, 3, 5), Judgement.equal(0, 2), Judgement(1, 3, 2.5))
    now = (Judgement.graded(0, 1, 2), Judgement.graded(1, 2, 4), Judgement(1, 3, 2.5))
    ann = Expert("Ann", now, skipped=frozenset({(0, 2)}), first_judgements=first)
    return Question("study", (*"DCBA",), (ann, Expert("Bob", now)))


def test_first_answers_come_back_also_from_several_files():
    imported = read(exported(revised_question()))
    assert (imported.questions, imported.notes) == ((revised_question(),), ())
    other = read(",A,B\nA,1,2\nB,,1", "Eve.csv")
    ann = combine([imported, other]).questions[0].experts[0]
    assert ann == revised_question().experts[0]


def test_an_export_past_the_limits_of_other_files_comes_back_from_its_zip(monkeypatch):
    table = exported(revised_question())
    monkeypatch.setattr(limits, "MAX_ROWS", 3)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", len(table) - 1)
    name, packed = small_enough("study.csv", table)
    assert name == "study.zip"
    assert read(packed, name).questions == read(table).questions == (revised_question(),)
    monkeypatch.setattr(limits, "MAX_EXPORT_ROWS", 3)
    assert "more than 3 rows" in refusal(packed)
