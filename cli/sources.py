"""The files that `analyse` is given, and the flags that say how to read them."""

import csv
import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, NoReturn

import typer

from locales import _

if TYPE_CHECKING:
    from files.reading import Ask, Imported, Negative, SignNeeded

BAD_INPUT = 2

_FLAGS = ("negative", "encoding", "blocks")
_HEADINGS = ("key", "reply", "question", "choices")

Files = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="FILE",
        help="A table, a workbook or a project. Write ITEM=FILE for a file that refines an item.",
    ),
]
NegativeFlag = Annotated[
    Literal["first", "second"] | None,
    typer.Option(help="Which item of a survey's heading a negative number favours."),
]
EncodingFlag = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="A text file's encoding, such as cp1251.", show_default="detected"
    ),
]
BlocksFlag = Annotated[
    Literal["experts", "questions", "first", "last"] | None,
    typer.Option(help="What several matrices of the same items are."),
]
MappingFlag = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="What a survey's answers mean. A missing file is written, to fill in."
    ),
]


def fail(message: str) -> NoReturn:
    typer.echo(_("Error: {message}", message=message), err=True)
    raise typer.Exit(BAD_INPUT)


def split(argument: str) -> tuple[str, Path]:
    """Return the item and the path of ``ITEM=FILE``, though either may hold a "=" of its own."""
    cuts = [(argument[:at], argument[at + 1 :]) for at, sign in enumerate(argument) if sign == "="]
    for item, name in [("", argument), *cuts]:
        if os.path.exists(path := os.path.expanduser(name)):  # noqa: PTH110, PTH111 (never raise)
            return item.strip(), Path(path)
    fail(_("There is no file {name}.", name=argument))


def read_all(
    arguments: list[str],
    negative: "Negative | None",
    encoding: str | None,
    blocks: str | None,
    mapping: Path | None,
    *,
    named: bool = True,
) -> "Imported":
    """Read the files as one study, and say on standard error how they were read.

    Without `named`, that account names no expert.
    """
    from files.reading import FileError, combine

    sources = [split(argument) for argument in arguments]
    flags = {"negative": negative, "encoding": encoding, "blocks": blocks}
    replies = _read_mapping(mapping) | {key: value for key, value in flags.items() if value}
    parts = [_read(path, replies, mapping) for _item, path in sources]
    try:
        imported = combine(parts, refines=[item for item, _path in sources])
    except FileError as error:
        fail(str(error))
    for line in account(imported, named=named):
        typer.echo(line, err=True)
    return imported


def account(imported: "Imported", *, named: bool) -> list[str]:
    from files.reading import example
    from files.reading.words import listed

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


def _read(path: Path, replies: dict[str, str], mapping: Path | None) -> "Imported":
    from files.reading import (
        MAX_FILE_BYTES,
        EncodingNeeded,
        FileError,
        ReplyNeeded,
        SignNeeded,
        read_file,
    )
    from files.score_sheet import is_score_sheet

    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)  # enough to see that it is too large
        if len(data) < 2**20 and is_score_sheet(data):  # a larger one is not worth reading twice
            fail(_("{name} is a score sheet, so give it after --ratings.", name=path))
        return read_file(data, path.name, replies=replies)
    except OSError as error:
        fail(f"{path}: {error.strerror}.")
    except EncodingNeeded as error:
        lines = [f"{path}: {error}", _("Or name its encoding, as in --encoding cp1251.")]
        fail("\n".join(lines + _flags(error.asks)))
    except ReplyNeeded as error:
        lines = [f"{path}: {error}", *_flags(error.asks)]
        if isinstance(error, SignNeeded) and error.asks[0].key == "negative":
            lines[1:3] = [_sign_hint(error)]
        if asks := [ask for ask in error.asks if ask.key not in _FLAGS]:
            lines += _ask_in_file(asks, mapping)
        fail("\n".join(lines))
    except FileError as error:
        fail(f"{path}: {error}")


def _sign_hint(error: "SignNeeded") -> str:
    return _(
        "Add --negative first if it favours “{first}”, or --negative second if “{second}”.",
        first=error.first,
        second=error.second,
    )


def _flags(asks: Sequence["Ask"]) -> list[str]:
    return [
        f"  --{ask.key} {value}: {words}"
        for ask in asks
        if ask.key in _FLAGS
        for value, words in ask.choices.items()
    ]


def _ask_in_file(asks: list["Ask"], mapping: Path | None) -> list[str]:
    """Write the open questions into the mapping file, beside the replies that it has."""
    from files.formula_guard import guarded

    lines = []
    if asks[0].key in ("numbers", "mirror", "mistakes", "order"):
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
        fail(f"{mapping}: {error.strerror}.")
    return [
        _("Fill in the column “reply” of {name}, and run the same command again.", name=mapping)
    ]


def _read_mapping(mapping: Path | None) -> dict[str, str]:
    return {key: reply for key, reply, *_rest in _mapping_rows(mapping) if reply} if mapping else {}


def _mapping_rows(mapping: Path) -> list[tuple[str, ...]]:
    from files.reading import FileError, read_rows

    try:
        header, *rows = read_rows(mapping.read_bytes()) or [_HEADINGS]
    except FileNotFoundError:
        return []
    except (OSError, FileError) as error:
        fail(f"{mapping}: {getattr(error, 'strerror', error)}")
    if header[:2] != _HEADINGS[:2]:  # and so must not be written over
        fail(_("{name} is not a mapping file. Give a new name after --mapping.", name=mapping))
    return [(*row, "") if len(row) < 2 else row for row in rows]
