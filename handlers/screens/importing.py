"""A file that a moderator has sent, before anything is taken from it."""

from files.reading import Imported
from handlers.screens.parts import Screen, bold, button, few, shortened
from locales import _
from models import Study, Upload

MOST_QUESTIONS = 10


def ask_sign(upload: Upload, first: str, second: str) -> Screen:
    return Screen(
        [
            bold(upload.name),
            _(
                "This table has signed numbers, and surveys differ in what the sign means. In the "
                "column that compares {first} with {second}, what does -3 say?",
                first=first,
                second=second,
            ),
        ],
        [
            [button(_("{item} matters more", item=shortened(item)), "sign", upload.id, side)]
            for side, item in enumerate((first, second))
        ],
    )


def preview(
    upload: Upload,
    imported: Imported,
    study: Study | None,
    misfit: str | None,
    namesakes: list[str],
    *,
    may_create: bool,
) -> Screen:
    """`misfit` says why the file cannot be added to the moderator's present study."""
    experts = [expert for question in imported.questions for expert in question.experts]
    names = list(dict.fromkeys(shortened(expert.key) for expert in experts))
    lines: list[str | None] = [
        bold(upload.name),
        _("Experts: {count} ({names})", count=len({e.key for e in experts}), names=few(names, 5)),
        _("Answers: {count}", count=sum(len(expert.judgements) for expert in experts)),
        "",
        *(f"• {q.title}: {', '.join(q.items)}" for q in imported.questions[:MOST_QUESTIONS]),
        "…" if len(imported.questions) > MOST_QUESTIONS else None,
        "",
        *imported.notes,
        _("Nothing is imported until you confirm. These experts count, but I cannot ask them."),
    ]
    rows = [[button(_("Yes, start a new study"), "import_new", upload.id)]] if may_create else []
    if study and misfit:
        lines += ["", _("It does not fit “{title}”: {problem}", title=study.title, problem=misfit)]
    elif study:
        if namesakes:
            warning = _(
                "Already on the panel: {names}. If these are the same people, adding the file "
                "counts them twice.",
                names=few(namesakes),
            )
            lines += ["", bold(warning)]
        label = _("Yes, add to “{title}”", title=shortened(study.title, 24))
        rows.append([button(label, "import_into", study.id, upload.id)])
    return Screen(lines, [*rows, [button(_("Cancel"), "discard", upload.id)]])
