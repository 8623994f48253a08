"""Reading the files of comparisons that `analyse` is given."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path

from files.formula_guard import guarded
from files.reading import (
    TEMPLATE,
    Ask,
    EncodingNeeded,
    FileError,
    Imported,
    Negative,
    ReplyNeeded,
    SignNeeded,
    combine,
    example,
    read_file,
    read_rows,
)
from files.reading.words import listed
from files.score_sheet import is_score_sheet
from locales import _
from pairpanel._input import InputError, Source, Tell, blaming

_FLAGS = ("negative", "encoding", "blocks")
_MOST_BLOCKS = 60
_HEADINGS = ("key", "reply", "question", "choices")


def read_all(
    sources: Sequence[Source],
    negative: Negative | None,
    encoding: str | None,
    blocks: str | None,
    mapping: Path | None,
    tell: Tell,
    *,
    named: bool = True,
    cells: str | Sequence[str] | None = None,
    skip_cells: str | Sequence[str] | None = None,
) -> Imported:
    """Read the files as one study, and tell how they were read.

    Without `named`, that account names no expert.
    """
    flags = {"negative": negative, "encoding": encoding, "blocks": blocks}
    replies = _read_mapping(mapping) | {key: value for key, value in flags.items() if value}
    paths = [source.path for source in sources]
    wanted, skipped = _by_file(cells, paths), _by_file(skip_cells, paths)
    parts = [
        _read(each, replies, mapping, wanted[each.path], skipped[each.path]) for each in sources
    ]
    with blaming():
        imported = combine(parts, refines=[source.refines for source in sources])
    # A sheet or a file is often named after a person.
    for line in (*account(imported, named=named), *(_places(imported, paths) if named else ())):
        tell(line)
    return imported


def _by_file(ranges: str | Sequence[str] | None, paths: list[Path]) -> dict[Path, list[str]]:
    """A range is for every file, unless it begins with one's name, as in ``[ann.xlsx]B2:F6``."""
    own: dict[Path, list[str]] = {path: [] for path in paths}
    for text in [ranges] if isinstance(ranges, str) else ranges or ():
        name, cells = text[1:].split("]", 1) if re.match(r"\[.+]", text) else ("", text)
        if not (meant := [path for path in own if name in ("", path.name, str(path))]):
            raise InputError(_("There is no file {name}.", name=name))
        for path in meant:
            own[path].append(cells)
    return own


def _places(imported: Imported, paths: list[Path]) -> list[str]:
    """List the blocks as `--cells` takes them."""
    blocks = imported.blocks
    if len(blocks) < 2:
        return [_("Read from: {cells}", cells=block.cells) for block in blocks]
    lines = [
        f"  {f'[{paths[block.file].name}]' * (len(paths) > 1)}{block.pointer}"
        for block in blocks[:_MOST_BLOCKS]
    ]
    heading = _("Read from (cells; whose; which question). --skip-cells leaves one out:")
    return [heading, *lines, *["  …"] * (len(blocks) > _MOST_BLOCKS)]


def account(imported: Imported, *, named: bool) -> list[str]:
    experts = [expert for question in imported.questions for expert in question.experts]
    names = list(dict.fromkeys(expert.key for expert in experts))
    lines = [
        _("Experts: {count} ({names})", count=len(names), names=listed(names) if named else "…"),
        _("Questions: {names}", names=listed([question.title for question in imported.questions])),
        _("Answers: {count}", count=sum(len(expert.judgements) for expert in experts)),
        example(imported, named=named),
    ]
    notes = list(imported.notes)
    if imported.doubts:
        notes.append(
            _("Each matrix was taken for a person. If they are criteria, add --blocks questions.")
        )
    return [*(_("Note: {note}", note=note) for note in notes), *filter(None, lines)]


def _read(
    source: Source,
    replies: dict[str, str],
    mapping: Path | None,
    cells: list[str],
    skipped: list[str],
) -> Imported:
    path, data = source.path, source.read()
    try:
        if not cells and len(data) < 2**20 and is_score_sheet(data):  # or else it is read twice
            raise InputError(_("{name} is a score sheet, so give it after --ratings.", name=path))
        return read_file(data, path.name, replies=replies, cells=cells, skip_cells=skipped)
    except EncodingNeeded as error:
        lines = [f"{path}: {error}", _("Or name its encoding, as in --encoding cp1251.")]
        raise InputError("\n".join(lines + _flags(error.asks))) from error
    except ReplyNeeded as error:
        lines = [f"{path}: {error}", *_flags(error.asks)]
        if isinstance(error, SignNeeded) and error.asks[0].key == "negative":
            lines[1:3] = [_sign_hint(error)]
        if asks := [ask for ask in error.asks if ask.key not in _FLAGS]:
            lines += _ask_in_file(asks, mapping)
        raise InputError("\n".join(lines + _way_out(error))) from error
    except FileError as error:
        raise InputError("\n".join([f"{path}: {error}", *_way_out(error)])) from error


def _way_out(error: FileError) -> list[str]:
    if not error.is_about_cells or isinstance(error, SignNeeded):
        return []
    pointing = _(
        "You can name the blocks to read, each as --cells 'Sheet1!B2:F6', or with whose it is "
        "and which question it answers: --cells 'Sheet1!B2:F6; Ann; Cost'."
    )
    template = _("Or fill in this template, where ratio is how many times a outweighs b:")
    # A contradiction in the file is as good as a refusal.
    is_question = isinstance(error, ReplyNeeded) and error.asks[0].key not in ("mirror", "mistakes")
    return [pointing] if is_question else [pointing, template, TEMPLATE.rstrip()]


def _sign_hint(error: SignNeeded) -> str:
    return _(
        "Add --negative first if it favours “{first}”, or --negative second if “{second}”.",
        first=error.first,
        second=error.second,
    )


def _flags(asks: Sequence[Ask]) -> list[str]:
    return [
        f"  --{flag} {value}: {words}"
        for ask in asks
        if (flag := ask.key.split()[0]) in _FLAGS
        for value, words in ask.choices.items()
    ]


def _ask_in_file(asks: list[Ask], mapping: Path | None) -> list[str]:
    """Write the open questions into the mapping file, beside the replies that it has."""
    lines = []
    if not asks[0].key.startswith(("answer ", "side ", "strength ", "blocks ", "matrix ")):
        lines = [f"  {words}" for words in asks[0].choices.values()]
    if asks[0].key == "numbers":
        lines.append(_("If they are signed numbers, add --negative first or --negative second."))
    if mapping is None:
        return [
            *lines,
            _("Add --mapping FILE.csv, and I will write a small file for your replies."),
        ]
    rows = {key: [key, reply, *rest] for key, reply, *rest in _mapping_rows(mapping)}
    for ask in asks:
        choices = "; ".join(f"{value} = {words}" for value, words in ask.choices.items())
        rows[ask.key] = [ask.key, "", ask.text, choices]
    try:
        with mapping.open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows(
                [_HEADINGS, *([*map(guarded, row)] for row in rows.values())]
            )
    except OSError as error:
        raise InputError(f"{mapping}: {error.strerror}.") from error
    return [
        _("Fill in the column “reply” of {name}, and run the same command again.", name=mapping)
    ]


def _read_mapping(mapping: Path | None) -> dict[str, str]:
    return {key: reply for key, reply, *_rest in _mapping_rows(mapping) if reply} if mapping else {}


def _mapping_rows(mapping: Path) -> list[tuple[str, ...]]:
    try:
        header, *rows = read_rows(mapping.read_bytes()) or [_HEADINGS]
    except FileNotFoundError:
        return []
    except (OSError, FileError) as error:
        raise InputError(f"{mapping}: {getattr(error, 'strerror', error)}") from error
    if header[:2] != _HEADINGS[:2]:  # and so must not be written over
        raise InputError(
            _("{name} is not a mapping file. Give a new name after --mapping.", name=mapping)
        )
    return [(*row, "") if len(row) < 2 else row for row in rows]
