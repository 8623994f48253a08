"""Writing a study's outline and correcting its wording."""

from handlers.screens.expert import cancel_button
from handlers.screens.labels import distinct_labels
from handlers.screens.parts import Page, Screen, bold, button, copyable
from handlers.screens.study import back_button
from locales import _, ngettext
from models import Study
from rounds.design.drafts import name_key, names_in, outline_of
from rounds.typed.outline_text import written


def ask_title() -> Screen:
    return Screen(
        [
            bold(_("What is to be decided?")),
            _("Type a short title, such as: Site for the weather station"),
        ],
        [[cancel_button()]],
    )


def ask_items(title: str) -> Screen:
    return Screen(
        [
            bold(_("What should be ranked for “{title}”?", title=title)),
            _("Send the items, each on its own line. You can paste a list, or send it as a file."),
            copyable(_("Rainfall\nSlope\nAccess | How easy it is to get there")),
            _("Text after | is a description that experts can open."),
            "",
            _("For a whole decision, put sub-criteria after a dash, and add the alternatives:"),
            copyable(_("Cost\n- Building\n- Upkeep\nClimate\nAlternatives:\nHilltop\nValley")),
        ],
        [[button(_("Let experts propose them"), "open_question")], [cancel_button()]],
    )


def ask_outline(study: Study) -> Screen:
    text = written(outline_of(study))
    return Screen(
        [_("Tap the outline to copy it, change it, and send it back:"), copyable(text)],
        [[cancel_button()]],
    )


def items(study: Study, number: int, *, restructurable: bool) -> Screen:
    page, labels = Page(names_in(study), number), distinct_labels(names_in(study))
    if restructurable:
        hint = _("Tap an item to rename, describe or drop it.")
    else:
        hint = _(
            "Tap an item to drop it or to correct its wording. Its answers are kept, so keep its "
            "meaning too. The report lists such changes."
        )
    top = [button(_("Change the title"), "title", study.id)]
    if restructurable:
        top.append(button(_("Rewrite the outline"), "outline", study.id))
    return Screen(
        [bold(study.title), hint, page.caption],
        [
            top,
            *([button(labels[n], "item", study.id, name_key(n))] for n in page.entries),
            page.turners("edit", study.id),
            [button(_("Add an item"), "add_item", study.id), back_button(study)],
        ],
    )


def item(study: Study, name: str) -> Screen:
    key, description = name_key(name), study.descriptions.get(name)
    return Screen(
        [bold(name), description or _("No description yet.")],
        [
            [
                button(_("Rename"), "rename", study.id, key),
                button(_("Describe"), "describe", study.id, key),
            ],
            [button(_("Remove the description"), "undescribe", study.id, key)]
            if description
            else [],
            [button(_("Drop"), "drop", study.id, key), button(_("Back"), "edit", study.id)],
        ],
    )


def copied(
    status: Screen, study: Study, original: Study, experts: int, *, has_weights: bool
) -> Screen:
    label = ngettext(
        "Bring the panel along: {n} expert", "Bring the panel along: {n} experts", experts
    )
    offer = [button(label, "bring_along", study.id, original.id)] if experts else []
    carry = [button(_("Carry over the weights"), "carry", study.id, original.id)]
    return Screen(status.lines, [offer, carry if has_weights else [], *status.keyboard])


def ask_text(prompt: str, present: str | None) -> Screen:
    return Screen([prompt, copyable(present) if present else None], [[cancel_button()]])
