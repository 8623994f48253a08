"""Users' files in: tables, workbooks and projects become questions with their experts' answers.

Bytes are decoded (`decoding`) and cut into rows of text (`delimited`, `workbooks`). `layouts` picks
the reader (`answers`, `tables`, `surveys`), which feeds a `draft` that holds the rules common to
all. What a file cannot say is asked through the draft's `dialogue`. Where the owner names the
blocks (`pointing`), `pointed` reads just those; where nothing is found, `refusals` says why.

A function with a small grid in its docstring is a rule, and the tests read that grid.
"""

from files.reading.combining import combine
from files.reading.errors import (
    Ask,
    EncodingNeeded,
    FileError,
    NoComparisons,
    ReplyNeeded,
    SignNeeded,
)
from files.reading.imported import Block, Imported, Layout
from files.reading.limits import MAX_EXPORT_BYTES, MAX_FILE_BYTES
from files.reading.load import Negative, read_file, read_rows, read_sheets
from files.reading.refusals import TEMPLATE
from files.reading.summary import example

__all__ = [
    "MAX_EXPORT_BYTES",
    "MAX_FILE_BYTES",
    "TEMPLATE",
    "Ask",
    "Block",
    "EncodingNeeded",
    "FileError",
    "Imported",
    "Layout",
    "Negative",
    "NoComparisons",
    "ReplyNeeded",
    "SignNeeded",
    "combine",
    "example",
    "read_file",
    "read_rows",
    "read_sheets",
]
