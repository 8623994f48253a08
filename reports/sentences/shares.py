"""Which weights were given, and which judged."""

from engine.plan import Fixed
from files.shares import share_in_words, shares_in_words
from locales import _
from reports.dossier import Dossier
from reports.sentences.phrases import MOST_NAMED, listed, quoted


def share_sentences(dossier: Dossier) -> list[str]:
    """Return one for each list that has fixed weights."""
    return [_sentence(fixed) for fixed in dossier.plan_used.fixed]


def given_weights(dossier: Dossier) -> list[str]:
    """Return a line for a summary, if any weight is fixed."""
    if not (names := list(dossier.plan_used.shares)):
        return []
    shown, lists = listed([*map(quoted, names)], MOST_NAMED), dossier.plan_used.fixed
    # A score sheet's criteria count equally although nobody gave them a weight.
    if len(lists) == 1 and not lists[0].free and len(set(lists[0].shares.values())) == 1:
        return [_("These count equally, and were not weighed by the panel: {names}.", names=shown)]
    return [_("Weights that were given, and not judged: {names}.", names=shown)]


def _sentence(fixed: Fixed) -> str:
    given = _(
        "Under {parent}, these weights were given and not judged: {shares}.",
        parent=quoted(fixed.parent),
        shares=shares_in_words(fixed.shares.items()),
    )
    rest, names = share_in_words(fixed.rest), quoted(*fixed.free) if fixed.free else ""
    if len(fixed.free) > 1:
        judged = _("The experts divided the other {rest} among {names}.", rest=rest, names=names)
        return f"{given} {judged}"
    if fixed.free:
        return given + " " + _("That leaves {rest} for {name}.", rest=rest, name=names)
    return given
