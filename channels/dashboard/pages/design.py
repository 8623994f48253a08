"""What a study asks. Its page also holds the forms of `items`, `proposals` and `settings`."""

from channels.dashboard.forms import beside
from channels.dashboard.pages import items, proposals, settings
from channels.dashboard.pages.new import read_typed
from channels.dashboard.trees import tree_of
from channels.dashboard.visit import Done, View, Visit
from handlers.screens.study import effort_sentence
from locales import _
from models import Study
from rounds.design import briefings, calls, drafts, goals
from rounds.refusal import Refusal
from rounds.typed import outline_text


def show(visit: Visit, study: Study) -> View:
    is_draft = drafts.can_restructure(visit.session, study)
    values = {
        "study": study,
        "tree": tree_of(study),
        "effort": "" if study.proposal_stage else effort_sentence(study),
        "about": _about(study),
        "outline": _outline(study)["outline"] if is_draft else None,
        "goals": goals.possible_goals(study) if is_draft else [],
        "table": items.table_of(visit, study),
        "settings": settings.groups_of(study),
        "sorting": proposals.sorting_of(visit, study),
    }
    return View("design.html", values)


def set_title_and_briefing(visit: Visit, study: Study) -> Done:
    changes = visit.form.changes(_about(study))
    if "title" in changes:
        with beside("title"):
            drafts.retitle(visit, study, changes["title"])
    if "briefing" in changes:
        with beside("briefing"):
            briefings.set_briefing(visit, study, changes["briefing"] or None)
    if "consent" in changes:
        with beside("consent"):
            briefings.require_consent(visit, study, required=bool(changes["consent"]))
    return Done(_("Saved."))


def replace_outline(visit: Visit, study: Study) -> Done:
    for text in visit.form.changes(_outline(study)).values():
        with beside("outline"):
            reversed_ = outline_text.reversed_for(drafts.outline_of(study))
            outline = read_typed(text, None, reversed_).outline
            if not outline.title:
                raise Refusal(_("I need a title and at least two items, each on its own line."))
            drafts.replace_outline(visit, study, outline)
    return Done(_("Saved."))


def ask_for_proposals(visit: Visit, study: Study) -> Done:
    calls.plan_round(visit, study)
    calls.choose_goals(visit, study, visit.form.all("goal"))
    return Done(page="overview")


def _about(study: Study) -> dict[str, str]:
    return {"title": study.title, "briefing": study.briefing, "consent": "on" * study.needs_consent}


def _outline(study: Study) -> dict[str, str]:
    return {"outline": outline_text.written(drafts.outline_of(study))}
