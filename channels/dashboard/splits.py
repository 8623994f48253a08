"""How the answers to a pair fall, in the names of its items."""

from typing import NamedTuple

from sqlalchemy.orm import Session

from engine.quality.splits import split_of
from engine.results import Split
from reports.dossier import Dossier
from reports.findings.agreement import disputes
from reports.outcome import Outcome
from rounds.counts.pair_answers import judgements_on
from rounds.counts.results import Results
from rounds.running.room import AskedPair


class NamedSplit(NamedTuple):
    pair: AskedPair
    question: str
    """Empty in a study with only one."""
    a: str
    b: str
    for_a: int
    equal: int
    for_b: int

    @property
    def answers(self) -> int:
        return self.for_a + self.equal + self.for_b

    @property
    def key(self) -> str:
        return ".".join(map(str, self.pair))


def most_disputed(found: Results, dossier: Dossier) -> list[NamedSplit]:
    """Return the pairs on whose order the panel differs, the most disputed first."""
    rows = {question.title: question for question in found.questions}
    named = []
    for analysis, split in disputes(Outcome(dossier)):
        if split.a != split.b and (split.for_b or (split.for_a and split.equal)):
            key = rows[analysis.title].id
            positions = found.basis.questions[key].positions
            named.append(_named(found, key, positions[split.a], positions[split.b], split))
    return named


def of_pair(session: Session, found: Results, pair: AskedPair) -> NamedSplit | None:
    """Return None for a pair on which the result has no answer."""
    if pair.question_id not in found.rows:
        return None
    judgements = judgements_on(session, found, pair.question_id, (pair.a, pair.b))
    if not judgements:
        return None
    split = split_of((pair.a, pair.b), judgements)
    return _named(found, pair.question_id, split.a, split.b, split)


def _named(found: Results, question_id: int, a: int, b: int, split: Split) -> NamedSplit:
    row = found.questions[found.index_of(question_id)]
    title = row.title if len(found.questions) > 1 or row.position else ""
    pair = AskedPair(question_id, min(a, b), max(a, b))
    return NamedSplit(
        pair, title, row.items[a], row.items[b], split.for_a, split.equal, split.for_b
    )
