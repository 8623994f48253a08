"""How much a file may hold. Each limit is checked before the work that it bounds."""

from files.reading.errors import FileError
from locales import _

MEGABYTE = 2**20

MAX_FILE_BYTES = 20 * MEGABYTE  # all that Telegram lets a bot download
MAX_ROWS = 200_000  # 1,000 experts who compare 20 items fill 190,000
MAX_COLUMNS = 2_000
MAX_CELLS = 2_500_000
MAX_QUESTIONS = 500
MAX_MATRICES = 5_000
MAX_NAME_LENGTH = 500

# The bot's own table is read a row at a time: seven criteria with all the answers that each takes.
MAX_EXPORT_BYTES = 250 * MEGABYTE
MAX_EXPORT_ROWS = 1_500_000

# A workbook's cell, like a JSON value, costs far more to parse than a CSV's.
MAX_UNPACKED_BYTES = 30 * MEGABYTE
MAX_WORKBOOK_CELLS = 400_000
MAX_JSON_VALUES = 400_000


def check_size(count: int, limit: int = MAX_FILE_BYTES) -> None:
    if count > limit:
        raise FileError(_("The file is larger than {limit} MB.", limit=limit // MEGABYTE))


def check_rows(count: int, limit: int = MAX_ROWS) -> None:
    if count > limit:
        raise FileError(_("The file has more than {limit} rows.", limit=limit))


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise FileError(_("The file has more than {limit} columns.", limit=MAX_COLUMNS))


def check_questions(count: int) -> None:
    if count > MAX_QUESTIONS:
        raise FileError(_("There are more than {limit} questions.", limit=MAX_QUESTIONS))


def check_matrices(count: int) -> None:
    if count > MAX_MATRICES:
        raise FileError(_("The file has more than {limit} matrices.", limit=MAX_MATRICES))


def check_cells(count: int, limit: int = MAX_CELLS) -> None:
    if count > limit:
        raise FileError(_("The file has more than {limit} cells.", limit=limit))
