"""Dealing an expert's next run of questions in a study that limits their time."""

from engine.asking.runs import RUN, Opening, next_run
from rounds.act import Act
from rounds.forms.allowance import Allowance
from rounds.forms.effort import OPENING_SHARE, experts_to_link
from rounds.forms.form import Form
from rounds.forms.picture import Picture, among, places_of

PICTURED = 16
"""The other experts whose answers steer a run, unless the questions need more to be linked."""


def is_blind(form: Form) -> bool:
    """Whether the choice must not follow anybody's answers.

    Pairs that follow earlier answers show the order in which experts answered. Moderators know that
    order by name, so it would undo hidden names. And a trial must tell them nothing of the result.
    """
    return form.study.hides_names or form.expert.is_trial


def deal_run(act: Act, form: Form) -> None:
    """Store the next run, once the last is used up. So most taps read nobody else's answers."""
    allowance, expert, study = form.allowance, form.expert, form.study
    if not (allowance and allowance.left) or any(allowance.dealt()):
        return
    picture = Picture(study)
    picture.add_own(form)
    if not is_blind(form):
        picture.add_latest(act.session, max(PICTURED, 2 * experts_to_link(study)), but=expert.id)
    stakes, rows = picture.stakes(), study.questions
    concerns = None if is_blind(form) else stakes.concerns
    seed = form.sections[rows[0].id].seed * 1009 + len(form.history)
    openings = _openings(form, allowance)
    run = next_run(stakes.estimates, concerns, _staying(form, allowance, openings), seed)
    if run := run or next_run(stakes.estimates, concerns, openings, seed):
        row = rows[run.question]
        expert.run = [[row.id, row.positions[a], row.positions[b]] for a, b in run.cells]
        expert.dealt_at = act.now


def _openings(form: Form, allowance: Allowance) -> dict[int, Opening]:
    openings = {}
    for place, section in enumerate(form.sections.values()):
        places = places_of(section.question)
        seen, skipped = among(section.answers, places), among(section.skipped, places)
        openings[place] = Opening(seen, skipped, allowance.left_for(section))
    return openings


def _staying(form: Form, allowance: Allowance, openings: dict[int, Opening]) -> dict[int, Opening]:
    """Keep an expert who has just answered their opening cell with its question for a while."""
    if len(form.history) != 1 or form.history[0].question_id not in form.sections:
        return {}
    place = list(form.sections).index(form.history[0].question_id)
    rest = min(RUN, int(OPENING_SHARE * (allowance.left + 1))) - 1
    return {place: openings[place]._replace(most=min(rest, openings[place].most))}
