"""Choosing a stakeholder group, for oneself or for an expert."""

from collections.abc import Sequence

from handlers.screens.parts import Page, Screen, bold, button, shortened, ticked
from locales import _
from models import Expert
from rounds.design.drafts import name_key
from rounds.people.readers import name_of

NO_GROUP = 0  # stands where a group's key would


def own_choice(expert: Expert) -> Screen:
    choices = {name_key(group): group for group in expert.study.stakeholder_groups}
    return Screen(
        [
            bold(_("Which of these groups do you belong to?")),
            _(
                "The result also shows each group's view. Other experts never see it for a group "
                "of fewer than three."
            ),
        ],
        [
            [button(shortened(label), "my_group", expert.id, key)]
            for key, label in (choices | {NO_GROUP: _("None of these")}).items()
        ],
    )


def moderators_choice(expert: Expert, groups: Sequence[str], page_number: int) -> Screen:
    about, page = (expert.study_id, expert.id), Page(groups, page_number)
    return Screen(
        [_("Which group does {name} belong to?", name=name_of(expert)), page.caption],
        [
            *(
                [
                    button(
                        ticked(shortened(group), group == expert.group),
                        "set_group",
                        *about,
                        name_key(group),
                    )
                ]
                for group in page.entries
            ),
            page.turners("group_of", *about),
            [button(ticked(_("No group"), not expert.group), "set_group", *about, NO_GROUP)],
        ],
    )
