"""A hierarchy in the YAML of the R package ahp."""

import re
from itertools import combinations
from typing import Any

import yaml

from engine.names import term
from engine.panel import Judgement
from files.reading import limits, numbers
from files.reading.draft import Draft, QuestionDraft
from files.reading.errors import FileError
from files.reading.imported import Imported
from files.reading.words import quoted, tidied
from locales import _

_GOAL = re.compile(r"^Goal:.*\n(?:\s*(?:#.*)?\n)*[ \t]+[\w-]+:", re.MULTILINE)
_KINDS = frozenset({"pairwise", "pairwiseFunction", "priority", "score", "scoreFunction"})
_LONGEST = limits.MEGABYTE // 2  # PyYAML reads some 100 kB a second


def is_ahp_yaml(text: str) -> bool:
    return len(text) <= _LONGEST and "preferences:" in text and bool(_GOAL.search(text))


def read_ahp_yaml(text: str, draft: Draft) -> Imported:
    try:
        text = "\n".join(map(str.rstrip, text.splitlines()))  # YAML allows no tab at a line's end
        goal = yaml.load(text, yaml.BaseLoader)["Goal"]  # noqa: S506 (it builds only text)
        _read_node(_name(goal.get("name", "")), goal, _mapping(goal.get("decision-makers")), draft)
    except FileError:
        raise
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        place = mark and _(
            "Line {line}, character {column}", line=mark.line + 1, column=mark.column + 1
        )
        cause = _("This is not valid YAML. Look for a tab, a wrong indent or an open bracket.")
        raise FileError(cause, place) from None
    except (yaml.YAMLError, RecursionError, AttributeError, LookupError, TypeError, ValueError):
        raise FileError(
            _(
                "This seems to be a file of the R package ahp, but its structure cannot be read. "
                "Write each comparison as [Cost, Quality, 3] under “pairwise”."
            )
        ) from None
    return draft.finish("ahp-yaml")


def _name(value: str) -> str:
    return tidied(value.strip())


def _mapping(value: Any) -> dict[str, Any]:
    """The package takes a list of one-key mappings for a mapping."""
    if isinstance(value, list):
        return {k: v for each in value if isinstance(each, dict) for k, v in each.items()}
    return value if isinstance(value, dict) else {}


def _read_node(title: str, node: dict[str, Any], powers: dict[str, Any], draft: Draft) -> None:
    children = _mapping(node.get("children"))
    if not children:
        return
    if term(title) in draft.questions:
        raise FileError(_("There are two questions named {name}.", name=quoted(title)))
    question = draft.question(title)
    for child in children:
        question.item(_name(child), title)
    preferences = node.get("preferences") or {}
    if isinstance(preferences, list):  # the first version of the format
        preferences = {"pairwise": preferences}
    by_person = {draft.title: preferences} if preferences.keys() & _KINDS else preferences
    powers = _mapping(node.get("decision-makers")) or powers
    for person, given in by_person.items():
        if answers := _answers(given, question, draft):
            expert = draft.expert(question, _name(person), title)
            if person in powers:
                expert.rate(numbers.competence(powers[person], title), title)
            for each in answers:
                question.record(expert, each.a, each.b, each, title)
    for child, below in children.items():
        _read_node(_name(child), _mapping(below), powers, draft)


def _answers(given: dict[str, Any], question: QuestionDraft, draft: Draft) -> list[Judgement]:
    place = question.title

    def position(name: str) -> int:
        return question.positions[term(name)]

    if "pairwise" in given:
        return [
            Judgement(position(a), position(b), numbers.ratio(ratio, place))
            for a, b, ratio in given["pairwise"]
            if position(a) != position(b)
        ]
    weights = _mapping(given.get("priority") or given.get("score"))
    if weights and all(numbers.as_number(text) for text in weights.values()):
        draft.notes.append(_("Under {name}, weights were turned into ratios.", name=quoted(place)))
        values = {position(name): numbers.ratio(text, place) for name, text in weights.items()}
        return [Judgement(a, b, values[a] / values[b]) for a, b in combinations(values, 2)]
    draft.notes.append(
        _(
            "Under {name}, preferences given by a function or with a zero were left out. "
            "Write them as pairs to count them.",
            name=quoted(place),
        )
    )
    return []
