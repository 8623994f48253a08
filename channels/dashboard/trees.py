"""A study's hierarchy, laid out for a page."""

from typing import NamedTuple

from files.shares import share_in_words
from locales import _
from models import Study
from models.states import QuestionKind
from rounds.design import drafts
from rounds.typed.outline import split_outline


class Node(NamedTuple):
    name: str
    badges: list[str]
    children: list["Node"]


class Tree(NamedTuple):
    title: str
    nodes: list[Node]
    alternatives: list[str]


def tree_of(study: Study) -> Tree:
    outline = drafts.outline_of(study)
    lines, alternatives = split_outline(outline)
    words = {QuestionKind.RATED: _("Rated"), QuestionKind.MEASURED: _("Measured")}
    kinds = {row.title: words[row.kind] for row in study.lists if row.kind in words}
    levels: list[list[Node]] = [[]]
    for depth, name in lines:
        share = outline.shares.get(name)
        badges = [share_in_words(share) if share else "", kinds.get(name, "")]
        node = Node(name, [badge for badge in badges if badge], [])
        levels[depth].append(node)
        levels[depth + 1 :] = [node.children]
    return Tree(study.title, levels[0], alternatives)
