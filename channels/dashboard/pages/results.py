"""The latest result: the decision first, then what lies behind it."""

from collections import Counter
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from sqlalchemy.orm import Session

from channels.dashboard import fragments, progress, splits
from channels.dashboard.forms import Stale, whole_number
from channels.dashboard.pages.downloads import offers_for
from channels.dashboard.visit import SlowPart, Text, View, Visit
from engine.panel import Judgement, pair_of
from files.amounts import plain_amount
from handlers.records import changes_after, dossier_of, tally_of
from handlers.screens.course import change_lines
from handlers.screens.record import in_words
from locales import _, current_language
from models import Question, Study
from reports.dossier import Dossier, Tally
from reports.findings import findings, label, leading
from reports.outcome import Outcome, Ranked, ranking
from reports.sentences.phrases import number
from rounds import record
from rounds.counts import results, tallies
from rounds.counts.pair_answers import judgements_on
from rounds.counts.results import Results
from rounds.design import planning
from rounds.people import anonymity, readers
from rounds.refusal import Refusal
from rounds.running import room
from rounds.running.room import AskedPair, Scene
from rounds.typed.figures import parse_budget

LEADING_WORDS = 110
MOST_ROUNDS = 4
"""Side by side: the first, and the latest. Each large result takes long to read."""
MOST_SPLITS = 4


class RoundResult(NamedTuple):
    tally: Tally
    label: str
    rows: dict[str, Ranked]


def show(visit: Visit, study: Study) -> View:
    session = visit.session
    is_veiled, found = anonymity.is_veiled(study), results.latest(session, study)
    values = {
        "study": study,
        "beat": progress.stage_of(session, study),
        "downloads": {} if is_veiled else offers_for(session, study),
        "is_veiled": is_veiled,
    }
    if found is None:
        return View("no_result.html", values)
    dossier, names = _with_earlier_rounds(session, study, found), readers.labels(session, study)
    every = findings(dossier, names)
    first = leading(every, LEADING_WORDS)
    uncounted = readers.unlinked(session, study, tallies.uncounted_changes(session, study))
    values |= {
        "dossier": dossier,
        "outcome": Outcome(dossier),
        "leading": first,
        "details": [finding.text for finding in every if finding not in first],
        "uncounted": [line.removeprefix("• ") for line in change_lines(uncounted, names)],
        "rounds": _side_by_side(dossier),
        "splits": splits.most_disputed(found, dossier)[:MOST_SPLITS],
        "budget": None if dossier.plan.budget is None else plain_amount(dossier.plan.budget),
    }
    return View("results.html", values)


def pulse(visit: Visit, study: Study) -> Text:
    return Text(progress.stage_of(visit.session, study))


def show_pair(visit: Visit, study: Study) -> View:
    """Of a rated question, the "pair" is one item."""
    session, query, found = visit.session, visit.query, _latest(visit, study)
    if anonymity.is_veiled(study):
        readers.require_names(study)
    chosen = whole_number(query["question"]) if query["question"] else found.questions[0].id
    row = found.questions[found.index_of(chosen)]
    positions = found.basis.questions[row.id].positions
    a, b = (
        whole_number(query[side]) if query[side] else positions[at] for at, side in enumerate("ab")
    )
    if not {a, b} <= set(positions):
        raise Stale
    is_rated = found.analyses[found.index_of(chosen)].ratings is not None
    pair = (a, a) if is_rated else pair_of(a, b)
    judgements = judgements_on(session, found, row.id, pair)
    held = room.room_of(session, study)
    is_revealed = held and not study.ended and room.scene_of(session, study, held) == Scene.REVEALED
    values = {
        "study": study,
        "tab": "results",
        "questions": [(each.id, each.title) for each in found.questions],
        "question": row,
        "items": [(position, row.items[position]) for position in positions],
        "a": a,
        "b": b,
        "is_rated": is_rated,
        "split": None
        if a == b or is_rated
        else splits.of_pair(session, found, AskedPair(row.id, *pair)),
        "spread": _ratings(found, row, judgements) if is_rated else _strengths(row, a, judgements),
        "reasons": [each for each in readers.reasons(session, study, row.id) if each.pair == pair],
        "round": found.tally.round,
        "stage": progress.stage_of(session, study) if is_revealed else None,
    }
    return View("pair.html", values)


def show_portfolio(visit: Visit, study: Study) -> View:
    """Nothing is saved. How firm the choice is takes far longer, so it waits to be asked for."""
    dossier = dossier_of(study, _latest(visit, study))
    planning.require_fundable(study, dossier.synthesis.overall)
    own = dossier.plan.budget or 0
    typed = visit.query["budget"] or plain_amount(own)
    values = {"study": study, "tab": "results", "typed": typed, "own": own, "error": ""}
    try:
        budget = parse_budget(typed, dossier.plan.costs.values())
        planning.require_affordable(study, replace(dossier.plan, budget=budget))
    except Refusal as refusal:
        return View("portfolio.html", values | {"error": str(refusal)}, 422)
    may_resample, language = not anonymity.is_veiled(study), current_language()
    resamples = may_resample and bool(visit.query["firm"])
    draw = partial(fragments.portfolio, budget, language)
    values |= {"is_trial": budget != own, "offers_firmness": may_resample and not resamples}
    part = SlowPart(draw, study.id if resamples else dossier, language)
    return View("portfolio.html", values, slow_part=part)


def _latest(visit: Visit, study: Study) -> Results:
    if found := results.latest(visit.session, study):
        return found
    raise Refusal(_("There is no result yet."))


def _with_earlier_rounds(session: Session, study: Study, found: Results) -> Dossier:
    """Every tally brings the changes that led to it, but only those to be shown are read."""
    made = tallies.made_tallies(session, study)[::-1]
    first, *later = {tally.round: tally for tally in made}.values()  # each round's last count
    shown = [first, *later[1 - MOST_ROUNDS :]]
    events = [in_words(study, event) for event in record.entries(session, study)]
    rounds = []
    for before, tally in zip([None, *made], made, strict=False):
        changes = changes_after(events, before.number if before else 0)
        if tally in shown:
            own = found if tally is found.tally else results.of_tally(session, study, tally)
            rounds.append(tally_of(own, changes))
        else:
            rounds.append(Tally(tally.round, (), changes=changes))
    return replace(dossier_of(study, found), rounds=tuple(rounds), ongoing=not study.ended)


def _side_by_side(dossier: Dossier) -> list[RoundResult]:
    stages = (replace(dossier, rounds=(tally,), ongoing=False) for tally in dossier.rounds)
    return [
        RoundResult(then.last_tally, label(then), {row.item: row for row in ranking(then)})
        for then in stages
        if then.analyses
    ]


def _strengths(row: Question, first: int, judgements: list[Judgement]) -> list[tuple[str, int]]:
    """Count the answers from the strongest for the `first` item to the strongest for the other."""

    def order(judgement: Judgement) -> tuple[float, int]:
        ahead = judgement.a if judgement.ratio > 1 else judgement.b
        times = round(max(judgement.ratio, 1 / judgement.ratio), 1)
        return (0, 0) if judgement.ratio == 1 else (-times if ahead == first else times, ahead)

    return [
        (f"{row.items[ahead]} ×{number(abs(times), 1)}" if times else _("Equal"), count)
        for (times, ahead), count in sorted(Counter(map(order, judgements)).items())
    ]


def _ratings(found: Results, row: Question, judgements: list[Judgement]) -> list[tuple[str, int]]:
    ratings = found.analyses[found.index_of(row.id)].ratings
    assert ratings
    counts = Counter(
        ratings.scale.nearest_grade(ratings.scale.mark_of(j.ratio)) for j in judgements
    )
    levels = list(enumerate(ratings.scale.levels, 1))[::-1] if judgements else []
    return [(f"{number(level.mark, 2)} {level.name}", counts[grade]) for grade, level in levels]
