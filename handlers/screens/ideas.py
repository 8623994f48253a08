"""The moderator sorts what the experts have proposed."""

from collections.abc import Sequence

from handlers.screens.labels import distinct_labels
from handlers.screens.parts import Button, Page, Screen, bold, button, shortened
from handlers.screens.proposals import asked_for, do_without
from handlers.screens.reshaping import same_name_question
from handlers.screens.study import back_button, headline
from locales import _, ngettext
from models import Study
from reports.sentences.planning import proposals_sentence
from rounds.design.goals import WHOLE_STUDY, goals_of
from rounds.design.ideas import Idea, count

MOST_SHOWN = 20


def sorting(study: Study, ideas: Sequence[Idea], number: int) -> Screen:
    page, goal = Page(ideas, number), WHOLE_STUDY
    lines = [headline(study), proposals_sentence(count(ideas)), asked_for(study), ""]
    for place, each in page.numbered():
        lines += [bold(each.goal) if each.goal != goal else None, f"{place}. {_counted(each)}"]
        goal = each.goal
    hint = _("Tap one to reword, merge or drop it.") if ideas else None
    return Screen(
        [*lines, page.caption, "", hint],
        [
            *(
                [button(f"{place}. {shortened(each.name)}", "idea", study.id, each.number)]
                for place, each in page.numbered()
            ),
            page.turners("ideas", study.id),
            _adopting(study) if ideas else do_without(study),
            [button(_("Ask for more proposals"), "more_ideas", study.id)],
        ],
    )


def idea(study: Study, chosen: Idea, page: int) -> Screen:
    about, wordings = (study.id, chosen.number), chosen.wordings
    proposed_as = ["", _("Proposed as:"), *(f"• {text}" for text in wordings[:MOST_SHOWN])]
    sift = button(_("Keep") if chosen.dropped else _("Drop"), "sift", *about, not chosen.dropped)
    return Screen(
        [
            _("Under “{title}”", title=chosen.goal) if chosen.goal else None,
            bold(_counted(chosen)),
            *chosen.descriptions[:MOST_SHOWN],
            *(proposed_as if wordings != [chosen.name] else []),
        ],
        [
            [button(_("Reword"), "reword", *about), button(_("Merge with…"), "merge", *about, 0)],
            [sift, *([button(_("Split up"), "split", *about)] if chosen.can_split else [])],
            [button(_("Back"), "ideas", study.id, page)],
        ],
    )


def merging(study: Study, kept: Idea, others: Sequence[Idea], number: int) -> Screen:
    page, about = Page(others, number), (study.id, kept.number)
    labels = distinct_labels([other.name for other in page.entries])
    return Screen(
        [
            _("Which says the same as “{name}”? The likeliest come first.", name=kept.name),
            page.caption,
        ],
        [
            *([button(labels[o.name], "merge_in", *about, o.number)] for o in page.entries),
            page.turners("merge", *about),
            [button(_("Back"), "idea", *about)],
        ],
    )


def ask_whether_same(study: Study, names: Sequence[str]) -> Screen:
    return Screen(
        [same_name_question(names)],
        [
            [button(_("Same name, same thing"), "adopt", study.id, False, True)],
            [button(_("They are different things"), "adopt", study.id, False, False)],
            [back_button(study)],
        ],
    )


def _counted(idea: Idea) -> str:
    line = f"{idea.name} — " + ngettext("{n} expert", "{n} experts", idea.experts)
    return _("{idea} (dropped)", idea=line) if idea.dropped else line


def _adopting(study: Study) -> list[Button]:
    """A list that was there before may be more of the same, or the criteria."""
    if len(study.lists) > 1 or len(study.lists[0].items) < 2 or goals_of(study) != [WHOLE_STUDY]:
        return [button(_("Use this list"), "adopt", study.id, False)]
    return [
        button(_("Add to my items"), "adopt", study.id, False),
        button(_("Judge by my items"), "adopt", study.id, True),
    ]
