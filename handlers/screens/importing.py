"""A file that a moderator has sent, before anything is taken from it."""

from collections.abc import Sequence

from files.reading import Ask, Block, Imported
from handlers.screens.parts import (
    Button,
    Page,
    Screen,
    bold,
    button,
    copyable,
    few,
    notice,
    rows_of,
    shortened,
)
from locales import _, ngettext
from models import Study, Upload

MOST_QUESTIONS = 10
MOST_BLOCKS = 6
_ABOUT_ANSWERS = ("negative", "zero", "answer ", "side ", "strength ")
LONGEST_LABEL = 34  # what a phone shows of a button that has a row to itself


def ask(upload: Upload, asked: Ask, number: int, left: int, *, is_table: bool) -> Screen:
    """Choices that a button would cut short are listed, and their buttons are numbers."""
    words = list(asked.choices.values())
    listed, labels, width = [], words, 1
    if len(words) > 8:
        labels, width = [shortened(each, LONGEST_LABEL // 2 + 3) for each in words], 2
    if len({*labels}) < len(labels) or max(map(len, labels)) > LONGEST_LABEL:
        listed = [f"{position}. {each}" for position, each in enumerate(words, 1)]
        labels, width = [str(position) for position in range(1, len(words) + 1)], 5
    keys = [button(text, "file_reply", upload.id, number, n) for n, text in enumerate(labels)]
    more = ngettext("{n} more question follows.", "{n} more questions follow.", left - 1)
    is_about_blocks = is_table and not asked.key.startswith(_ABOUT_ANSWERS)
    # With "Equal" above them, each column of ratios favours one item.
    alone = int("-2" in asked.choices)
    rows = [keys[:alone], *rows_of(keys[alone:], width)]
    return Screen(
        [bold(upload.name), asked.text, "", *listed, "", more if left > 1 else None],
        [*rows, _ways_out(upload) if is_about_blocks else [], [_cancel(upload)]],
    )


def refused_table(upload: Upload, cause: str) -> Screen:
    way_out = _("Nothing was imported. You can name the cells to read, or fill in a template.")
    return Screen([bold(upload.name), cause, "", way_out], [_ways_out(upload)])


def _ways_out(upload: Upload) -> list[Button]:
    return [
        button(_("Name the cells"), "file_blocks", upload.id),
        button(_("Template"), "file_template"),
    ]


def _cancel(upload: Upload) -> Button:
    return button(_("Cancel"), "discard", upload.id)


def template_caption() -> str:
    return _(
        "Put your own names in, a row for each pair, and send it back. The ratio is how many "
        "times a outweighs b: 3 favours a, and 0.5 favours b."
    )


def choose_blocks(upload: Upload, files: list[str], page: Page[Block], reading: int) -> Screen:
    """`reading` counts the upload's readings, so that a button cannot hit a later one's block."""
    several = page.count > 1 or len(page.entries) > 1
    lines: list[str | None] = [bold(few(files))]
    lines += [f"{n}. {_block(block, files)}" for n, block in page.numbered()]
    lines += [page.caption, ""]
    lines += [_("Tap a block's number to leave it out.")] * several
    if len(files) == 1:
        lines += [
            _(
                "Send the blocks to read, one on each line, with their headings. After the cells "
                "you can say whose each is, and which question it answers:"
            ),
            copyable(_("Sheet1!A1:D4; Ann\nSheet1!A7:D10; Ann; Cost")),
        ]
    keys = [button(f"✕ {n}", "file_skip", upload.id, reading, n - 1) for n, _b in page.numbered()]
    return Screen(lines, [*rows_of(keys * several, 4), page.turners("file_blocks", upload.id)])


def _block(block: Block, files: list[str]) -> str:
    return f"{files[block.file]}: {block.pointer}" if len(files) > 1 else block.pointer


def _places(blocks: Sequence[Block], files: list[str]) -> list[str]:
    if len(blocks) < 2:
        return [_("Read from: {cells}", cells=block.cells) for block in blocks]
    shown = [f"• {_block(block, files)}" for block in blocks[:MOST_BLOCKS]]
    return [
        _("Read from (cells; whose; which question):"),
        *shown,
        *["…"] * (len(blocks) > MOST_BLOCKS),
    ]


def no_new_study(problem: str) -> str:
    return _("It cannot become a new study: {problem}", problem=problem)


def refused(upload: Upload, cause: str) -> Screen:
    return notice(bold(upload.name), cause, "", _("Nothing was imported."))


def under_way(upload: Upload) -> Screen:
    return notice(
        bold(upload.name), _("I am importing that file, and will tell you when it is done.")
    )


def reading(
    files: list[str], imported: Imported, answers: int, example: str | None
) -> list[str | None]:
    """Who, which questions, how many answers, one of them in words, and what was left out."""
    keys = dict.fromkeys(each.key for question in imported.questions for each in question.experts)
    questions = imported.questions[:MOST_QUESTIONS]
    return [
        bold(few(files)),
        _("Experts: {count} ({names})", count=len(keys), names=few([*map(shortened, keys)], 5)),
        _("Answers: {count}", count=answers),
        "",
        *(f"• {question.title}: {few(question.items, 20)}" for question in questions),
        "…" if len(imported.questions) > MOST_QUESTIONS else None,
        "",
        example and bold(example),
        "",
        *_places(imported.blocks, files),
        "",
        _("The file does not say that these are people; each matrix was taken for one.")
        if any(doubt.key == "blocks" for doubt in imported.doubts)
        else None,
        *imported.notes,
    ]


def other_readings(
    upload: Upload, doubts: dict[int, Ask], imported: Imported, *, has_replied: bool
) -> list[Button]:
    keys = [
        button(words, "file_reply", upload.id, number, choice)
        for number, doubt in doubts.items()
        for choice, words in enumerate(doubt.choices.values())
    ]
    keys += [button(_("Choose the blocks"), "file_blocks", upload.id)] * bool(imported.blocks)
    return keys + [button(_("Change my replies"), "file_again", upload.id)] * has_replied


def preview(
    upload: Upload,
    read: Sequence[str | None],
    others: list[Button],
    study: Study | None,
    misfit: str | None,
    namesakes: list[str],
    waiting: list[str],
    *,
    may_create: bool,
) -> Screen:
    """`misfit` says why the file cannot be added to the moderator's present study.

    `waiting` are their other files, with which this one can be imported.
    """
    lines = [
        *read,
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
    if waiting:
        lines += ["", _("You have also sent {names}.", names=few(waiting))]
        rows.insert(0, [button(_("Read the files together"), "file_join", upload.id)])
    return Screen(lines, [*rows, *rows_of([*others, _cancel(upload)], 1)])
