"""The panel as its moderator manages it, and the team around the study."""

from collections.abc import Sequence

from handlers.installation import Installation
from handlers.screens import guests
from handlers.screens.expert import cancel_button
from handlers.screens.parts import (
    Button,
    Page,
    Screen,
    bold,
    button,
    profile_link,
    rows_of,
    shortened,
    ticked,
)
from handlers.screens.study import back_button
from locales import _
from models import Expert, Question, Study
from models.states import ExpertState
from reports.sentences.phrases import number
from rounds.counts.inputs import has_finished
from rounds.forms.form import Form
from rounds.forms.sections import Section
from rounds.people.readers import Deed, is_forgotten, is_hidden, name_of

COMPETENCES = (0.5, 1, 1.5, 2, 3)
HUNDREDTHS = 100  # buttons hold whole numbers
WHOLE_STUDY = 0  # stands where a question's id would


def experts(study: Study, page: Page[Expert], forms: Sequence[Form]) -> Screen:
    lines, rows = [], []
    for (place, expert), form in zip(page.numbered(), forms, strict=True):
        name = name_of(expert)
        counts = _("counts ×{figure}", figure=number(expert.competence))
        facts = [f"{place}. {name}", *([counts] if expert.competence != 1 else []), _standing(form)]
        lines.append(" · ".join(facts))
        rows.append(
            [button(f"{place}. {_label(name)}", "expert", study.id, expert.id, WHOLE_STUDY)]
        )
    if page.entries and study.hides_names:
        hint = _("Results and exports show these experts under random numbers.")
    elif page.entries:
        hint = _("Tap a name to set how much that expert counts, or to rename or remove them.")
    else:
        hint = _("Nobody has joined yet.")
    extras = [button(_("Invite"), "invite", study.id)]
    if page.entries:
        extras.append(button(_("Message"), "message", study.id))
    if len(study.questions) > 1 and not study.hides_names:
        extras.append(button(_("By question"), "parts", study.id))
    return Screen(
        [bold(_("Experts of “{title}”", title=study.title)), *lines, "", hint, page.caption],
        [*rows, page.turners("experts", study.id), *rows_of(extras, 2), [back_button(study)]],
    )


def expert(form: Form, section: Section | None, deeds: frozenset[Deed]) -> Screen:
    """One expert's card, for the whole study or for one question."""
    study, who = form.study, form.expert
    question_id = section.question.id if section else WHOLE_STUDY
    figure = section.moderators_figure if section else who.competence
    ids = (study.id, who.id, question_id)
    lines = [
        bold(name_of(who)),
        profile_link(_("In Telegram:"), name_of(who.person), who.person.id)
        if who.person and not who.person.is_guest
        else None,
        _("For “{title}”", title=section.question.title) if section else _standing(form),
    ]
    contact = [button(_("Rename"), "call", study.id, who.id)] if not is_forgotten(who) else []
    if who.person:
        contact.append(button(_("Write to them"), "write_to", study.id, who.id))
    general = [
        contact,
        guests.card_buttons(who, deeds),
        _membership_buttons(who, deeds),
        [button(_("Back"), "experts", study.id)],
    ]
    if is_hidden(who):
        return Screen(lines, general)
    lines += [
        "",
        _("Competence: ×{figure}", figure=number(figure)),
        _("Their own rating: {rating} of 5", rating=who.self_rating) if who.self_rating else None,
        _("The higher the figure beside the others', the more this expert's answers count."),
    ]
    choices = [
        button(ticked(f"×{number(c)}", c == figure), "competence", *ids, round(c * HUNDREDTHS))
        for c in COMPETENCES
    ]
    other = button(_("Another figure"), "figure", *ids)
    if section:
        back = button(_("Back"), "part", study.id, question_id)
        return Screen(lines, [choices, [other], [back]])
    extras = [other]
    if study.stakeholder_groups or who.group:
        label = _("Group: {group}", group=shortened(who.group, 20)) if who.group else _("No group")
        extras.append(button(label, "group_of", study.id, who.id))
    return Screen(lines, [choices, extras, *general])


def application(who: Expert) -> Screen:
    news = _("{name} asks to join “{title}”.", name=name_of(who), title=who.study.title)
    return Screen([news], [_membership_buttons(who, frozenset())])


def confirm_removal(who: Expert) -> Screen:
    return Screen(
        [
            bold(_("Remove {name} from the panel?", name=name_of(who))),
            _("Names are hidden, so this works only before they answer, and cannot be undone.")
            if is_hidden(who)
            else _("Their answers stop counting. You can bring them back in /experts."),
        ],
        [[button(_("Yes, remove"), "remove_yes", who.study_id, who.id), cancel_button()]],
    )


def parts(study: Study, page_number: int) -> Screen:
    page = Page(study.questions, page_number)
    return Screen(
        [
            _("Choose a question, to say who answers it and how much each counts there."),
            page.caption,
        ],
        [
            *([button(shortened(q.title), "part", study.id, q.id)] for q in page.entries),
            page.turners("parts", study.id),
            [button(_("Back"), "experts", study.id)],
        ],
    )


def part(
    study: Study, question: Question, page: Page[Expert], sections: Sequence[Section]
) -> Screen:
    rows = []
    for section in sections:
        who = section.expert
        name = f"{'☑' if section.assigned else '☐'} {_label(name_of(who), 24)}"
        toggle = (study.id, who.id, question.id, not section.assigned, page.number)
        figure = f"×{number(section.moderators_figure)}"
        rows.append(
            [
                button(name, "assign", *toggle),
                button(figure, "expert", study.id, who.id, question.id),
            ]
        )
    if question.restricted:
        newcomers = _("Those who join later do not get this question.")
    else:
        newcomers = _("Those who join later get this question too.")
    return Screen(
        [
            bold(_("Who answers “{title}”?", title=question.title)),
            _("Tap a name to give or take the question, or a figure to set competence for it."),
            _("Only the answers of those who are ticked count."),
            newcomers,
            page.caption,
        ],
        [
            *rows,
            page.turners("part", study.id, question.id),
            [
                button(_("Tick everyone"), "restrict", study.id, question.id, 0),
                button(_("Tick nobody"), "restrict", study.id, question.id, 1),
            ],
            [button(_("Back"), "parts", study.id)],
        ],
    )


def team(
    study: Study, telegram: Installation | None, page_number: int, *, is_owner: bool
) -> Screen:
    page = Page(study.moderators, page_number)
    lines: list[str | None] = [bold(_("Moderators of “{title}”", title=study.title))]
    lines += [
        *(f"• {name_of(m.person)}" for m in page.entries),
        page.caption,
        "",
        bold(_("Group chat")) if telegram or study.group_chat_id else None,
    ]
    rows = [
        [button(_("Remove {name}", name=shortened(name_of(m.person))), "dismiss", study.id, m.id)]
        for m in page.entries
        if is_owner and not m.is_owner
    ]
    rows.append(page.turners("team", study.id))
    if is_owner:
        rows.append([button(_("Add a co-moderator"), "colleague", study.id)])
    if study.group_chat_id:
        lines.append(_("A group gets announcements, progress counts and the final result."))
        rows.append([button(_("Unlink the group"), "unlink", study.id)])
    elif telegram:
        lines += [
            _(
                "Your team's group can get announcements, progress counts and the final result, "
                "never anyone's answers. Add me to it with this link, or send {command} there:",
                command=telegram.link_command,
            ),
            telegram.link(str(study.id), group=True),
        ]
    return Screen(lines, [*rows, [back_button(study)]])


def colleague_link(study: Study, link: str) -> Screen:
    warning = _(
        "Send this link to one colleague. It works once, and its holder will see every answer. "
        "Any earlier link of this kind has stopped working."
    )
    return Screen([warning, link], [[button(_("Back"), "team", study.id)]])


def _membership_buttons(who: Expert, deeds: frozenset[Deed]) -> list[Button]:
    ids = (who.study_id, who.id)
    if who.state == ExpertState.APPLIED:
        return [
            button(_("Yes, let them in"), "admit", *ids),
            button(_("Decline"), "turn_down", *ids),
        ]
    if who.state == ExpertState.REMOVED:
        return [button(_("Bring back"), "admit", *ids)] if Deed.BRING_BACK in deeds else []
    return [button(_("Remove"), "remove", *ids)] if Deed.REMOVE in deeds else []


def _standing(form: Form) -> str:
    who = form.expert
    sections = [section for section in form.sections.values() if section.assigned]
    answered = _(
        "answered {count} of {total}",
        count=sum(len(section.judged) for section in sections),
        total=sum(len(s.answers) + s.unseen + s.tie_ins_left for s in sections),
    )
    if is_hidden(who):  # a count could be matched with the results
        answered = _("has finished") if has_finished(form) else _("has not finished")
    if form.study.proposal_stage:
        answered = _("has replied") if who.has_proposed else _("has not replied")
    unreachable = who.person is not None and who.person.unreachable_since is not None
    remark = {
        ExpertState.APPLIED: _("waiting for approval"),
        ExpertState.REMOVED: _("removed"),
        ExpertState.LEFT: _("has left"),
        ExpertState.OFFLINE: _("offline") if is_forgotten(who) else _("from a file"),
        ExpertState.ACTIVE: _("unreachable") if unreachable else guests.remark(who),
    }[who.state]
    consent = None
    if who.study.needs_consent and who.state == ExpertState.ACTIVE and not who.consented_at:
        consent = _("no consent yet")
    return ", ".join(filter(None, (answered, remark, consent)))


def _label(name: str, limit: int = 32) -> str:
    """Cut the middle, since namesakes differ at the end."""
    return name if len(name) <= limit else shortened(name, limit - 5) + name[-5:]
