"""Adding an item to a study, and dropping one."""

from collections.abc import Sequence

from files.sheet_fitting import in_words
from handlers.screens.expert import cancel_button
from handlers.screens.labels import distinct_labels
from handlers.screens.parts import PAGE_SIZE, Page, Screen, bold, button, few
from locales import _
from models import HeldText, Question, Study
from rounds.design import stored_plan
from rounds.design.drafts import name_key
from rounds.design.reshaping import alternatives_of, goals_served
from rounds.forms.sections import TIE_INS


def lists(study: Study, questions: Sequence[Question], number: int) -> Screen:
    page, alternatives = Page(questions, number), alternatives_of(study)
    titles = distinct_labels([question.title for question in questions])

    def label(question: Question) -> str:
        if question.listed_items == alternatives:
            return _("An alternative")
        return _("Under “{title}”", title=titles[question.title])

    rows = [[button(label(q), "add_to", study.id, q.id)] for q in page.entries]
    back = [button(_("Back"), "edit", study.id)]
    return Screen(
        [_("Where does the new item belong?"), page.caption],
        [*rows, page.turners("add_item", study.id), back],
    )


def ask_item(*, begun: bool, is_rated: bool) -> Screen:
    effect = _(
        "Those who have begun compare it with {count} other items at most. Earlier results stay "
        "as they are, and the report lists the change.",
        count=TIE_INS,
    )
    if is_rated:
        effect = _(
            "The experts will be asked about it. Earlier results stay as they are, and the report "
            "lists the change."
        )
    return Screen(
        [bold(_("Type the name of the new item.")), effect if begun else None], [[cancel_button()]]
    )


def ask_whether_same(study: Study, to: Question, held: HeldText, names: Sequence[str]) -> Screen:
    about = study.id, to.id, held.id
    return Screen(
        [same_name_question(names)],
        [
            [button(_("Same name, same thing"), "add_same", *about, True)],
            [button(_("They are different things"), "add_same", *about, False)],
            [cancel_button()],
        ],
    )


def same_name_question(names: Sequence[str]) -> str:
    return _(
        "Under several goals: {names}. Does the same name mean the same thing? If so, it has one "
        "weight and one cost.",
        names=few(names),
    )


def confirm_dropping(study: Study, name: str) -> Screen:
    rules = few(
        [in_words(rule) for rule in stored_plan.plan_of(study).rules if name in rule.items], 5
    )
    goals, about = goals_served(study, name), (study.id, name_key(name))
    titles = distinct_labels([goal.title for goal in goals])
    from_one = [
        [button(_("Only from “{goal}”", goal=titles[goal.title]), "drop_from", *about, goal.id)]
        for goal in goals[: 2 * PAGE_SIZE]
    ]
    return Screen(
        [
            bold(_("Drop “{name}” from “{title}”?", name=name, title=study.title)),
            _(
                "Nobody is asked about it any more, and its answers stop counting. Earlier results "
                "stay as they are. Adding the same name again brings its answers back."
            ),
            _("These rules go with it: {rules}", rules=rules) if rules else None,
            _("It stands under several goals. You can also take it from just one of them.")
            if goals
            else None,
        ],
        [*from_one, [button(_("Yes, drop it"), "drop_yes", *about), cancel_button()]],
    )
