"""A study at the stated limits, written straight into the tables. Its experts are simulated."""

import math
import random

from sqlalchemy import insert, select, update

from engine.panel import Judgement, pair_of
from models import Answer, Expert, Person, Study
from rounds.forms.form import answer_columns

GROUPS = ("Farmers", "Officials", "Scientists")
PAIRS_EACH = 30


def large_study(desk, experts=1000, items=200):
    """Leave a first round open in which nine in ten have finished. Return the study's id."""
    rng = random.Random(0)
    names = [f"Project {number}" for number in range(1, items + 1)]
    desk.study("\n".join(["Regional plan", *(f"{n} | What {n} would do" for n in names)]))
    desk.moderator.set("Stakeholder groups", ", ".join(GROUPS))
    worths = [rng.gauss(0, 0.7) for _item in names]
    with desk.database.transaction() as session:
        study = session.scalars(select(Study).order_by(Study.id.desc())).first()
        study.plan = {"costs": {name: rng.randint(10, 99) for name in names}, "budget": 15 * items}
        people = [
            Person(id=study.id * 10**6 + n, name=f"Simulated expert {n}", telegram_language="en")
            for n in range(1, experts + 1)
        ]
        seated = [
            Expert(study=study, person=p, name=p.name, group=rng.choice(GROUPS), was_asked=True)
            for p in people
        ]
        session.add_all(seated)
        session.flush()
        late = [expert.id for expert in seated[::10]]
        session.execute(update(Expert).where(Expert.id.in_(late)).values(awaited=True))
        shared = {"question_id": study.lists[0].id, "round": 1, "version": 1, "given_at": desk.now}
        rows = [
            shared | {"expert_id": expert.id} | answer_columns(pair, _judge(pair, worths, rng))
            for expert in seated
            if expert.id not in late
            for pair in _pairs(items, rng)
        ]
        session.connection().execute(insert(Answer), rows)
        return study.id


def _pairs(items, rng):
    own = rng.sample(range(items), PAIRS_EACH // 2)
    return sorted({pair_of(own[at], own[at - step]) for at in range(len(own)) for step in (1, 2)})


def _judge(pair, worths, rng):
    lead = worths[pair[0]] - worths[pair[1]] + rng.gauss(0, 0.5)
    grade = min(9, round(math.exp(abs(lead))))
    return (
        Judgement.graded(*pair[:: 1 if lead > 0 else -1], grade)
        if grade > 1
        else Judgement.equal(*pair)
    )
