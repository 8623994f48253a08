"""What a moderator is told about a limit on each expert's time."""

from handlers.screens.parts import Screen, button
from locales import _, ngettext
from models import Study
from models.states import StudyState
from rounds.design import stored_plan
from rounds.forms.effort import OFFERED_MINUTES, effort_of, experts_to_link


def with_limit(screen: Screen, study: Study, panel: int, *, settled: bool) -> Screen:
    """Add to a study's status what its limit calls for. A short study without one has nothing."""
    if study.minutes:
        notes = [shortage(study, panel), settled_sentence(study) if settled else None]
        return Screen([*screen.lines, "", *notes], screen.keyboard)
    if study.state != StudyState.DRAFT or effort_of(study).least_minutes <= OFFERED_MINUTES:
        return screen
    offer = _(
        "That is long for a busy expert. With /minutes {n}, I ask each for only the answers that "
        "matter most.",
        n=OFFERED_MINUTES,
    )
    label = _("Limit it to {n} min", n=OFFERED_MINUTES)
    keyboard = [[button(label, "minutes", study.id, OFFERED_MINUTES)], *screen.keyboard]
    return Screen([*screen.lines, "", offer], keyboard)


def shortage(study: Study, panel: int) -> str | None:
    """Warn, until the first result, if so small a panel may leave an item without a weight."""
    needed = experts_to_link(study)
    is_early = study.round_number <= 1 and study.state in (StudyState.DRAFT, StudyState.OPEN)
    if needed <= max(panel, 1) or not is_early:
        return None
    return ngettext(
        "At {minutes} min each, {n} expert should answer for every item to get a weight. Joined so "
        "far: {panel}. Invite more, or allow more time.",
        "At {minutes} min each, {n} experts should answer for every item to get a weight. Joined "
        "so far: {panel}. Invite more, or allow more time.",
        needed,
        minutes=study.minutes,
        panel=panel,
    )


def settled_sentence(study: Study) -> str:
    if stored_plan.stored(study).budget is not None:
        return _("More answers are unlikely to change what is funded.")
    return _("More answers are unlikely to change what comes first.")
