"""Find the squares on a sheet, whatever surrounds them.

A square shows itself by its numbers: reciprocals around a diagonal of ones, dashes or blanks. One
that is sparse, shuffled or full of mistakes shows itself by having the same labels down and across.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, pairwise, product, takewhile

from engine.names import term
from files.reading import limits
from files.reading.grid import Row, Sheet
from files.reading.numbers import as_number, is_blank, is_near, is_on_scale, is_word
from files.reading.tables.by_bounds import squares_by_bounds
from files.reading.tables.mirror import exact_one, is_unit, is_unsaved, positive
from files.reading.tables.squares import LABEL_DISTANCE, LONGEST_GAP, REACH, Square, row_at
from files.reading.vocabulary import SUMMARY_WORDS


def find_squares(sheet: Sheet) -> list[Square]:
    """Return squares that do not overlap, from the top down. Of two that do, the larger stays."""
    found = list(_by_labels(sheet.rows))
    found += _by_numbers(sheet.rows, [each for each in found if _is_closed(sheet.rows, each)])

    def merit(square: Square) -> tuple[int, bool, int]:
        # A remark such as "Topic, Cost" can pass for headings, but the real ones are nearer.
        return len(square.rows), square.by_labels, square.header or 0

    kept = list(squares_by_bounds(sheet.rows))
    taken = {cell for square in kept for cell in square.cells}
    for square in sorted(found, key=merit, reverse=True):
        if taken.isdisjoint(cells := square.cells):
            kept.append(square)
            taken |= cells
    return sorted(kept, key=lambda square: (square.own_rows[0], square.own_columns[0]))


def _is_closed(rows: list[Row], square: Square) -> bool:
    """Whether labels have found all of a square, so that its numbers need no second look."""
    own_rows, columns, size = square.own_rows, square.own_columns, len(square.rows)
    corners = (own_rows[0] - 1, columns[0] - 1), (own_rows[-1] + 1, columns[-1] + 1)
    return own_rows[-1] - own_rows[0] == columns[-1] - columns[0] == size - 1 and all(
        as_number(row_at(rows, row).cell(column)) is None for row, column in corners
    )


def _by_numbers(rows: list[Row], known: list[Square]) -> Iterator[Square]:
    covered: dict[int, set[int]] = defaultdict(set)

    def cover(square: Square) -> None:
        for row in square.own_rows if len(square.rows) > 3 else ():
            covered[row].update(square.own_columns)

    for square in known:
        cover(square)
    known_rows = set(covered)
    count = latest = 0
    for top, (row, below) in enumerate(pairwise(rows)):
        latest = top if top in known_rows else latest
        if top > latest + LONGEST_GAP:
            return
        for left in range(max(len(row.cells), len(below.cells))):
            if left in covered.get(top, ()) or not _may_begin(row, below, left):
                continue
            for size in {_size(rows, top, left), _ones(rows, top, left)} - {0}:
                square = _with_labels(rows, top, left, size)
                if _is_convincing(rows, square):
                    limits.check_matrices((count := count + 1) // 2)
                    latest = top
                    yield square
                cover(square)


def _may_begin(row: Row, below: Row, left: int) -> bool:
    if is_unit(row.cell(left)) and is_unit(below.cell(left + 1)):
        return True
    return exact_one(row.cell(left + 1), below.cell(left)) is not None


def _ones(rows: list[Row], top: int, left: int) -> int:
    """Return the length of a diagonal of three or more ones that begins a block of numbers."""
    if as_number(rows[top].cell(left - 1)) is not None:
        return 0
    cells = (row.cell(left + n) for n, row in enumerate(rows[top : top + REACH]))
    size = sum(1 for _one in takewhile(lambda text: as_number(text) == 1, cells))
    return size if size > 2 else 0


def _size(rows: list[Row], top: int, left: int) -> int:
    """Return the size of the largest square from this corner whose last item belongs to it."""
    size = flaws = support = 0
    flaws += not (is_unit(corner := rows[top].cell(left)) or not corner)
    for last in range(1, min(REACH, len(rows) - top)):
        row = rows[top + last]
        pairs = [(rows[top + n].cell(left + last), row.cell(left + n)) for n in range(last)]
        reciprocal, ones, lone, wrong = _tally(pairs)
        diagonal = row.cell(left + last)
        if not is_unit(diagonal):
            if not reciprocal or wrong:
                break
            flaws += bool(diagonal)
        flaws, support = flaws + wrong, support + reciprocal + ones + lone
        if reciprocal + ones + lone >= max(wrong, 1) and support >= 2 * flaws:
            size = last + 1
        elif flaws > support + 3:
            break
    edge = [(rows[top].cell(left + n), rows[top + n].cell(left)) for n in range(1, size)]
    *sound, wrong = _tally(edge)  # a row and a column that number the items are not an item
    return size if wrong <= (max(sum(sound), size == 3) if is_unit(corner) else 0) else 0


def _without_margins(
    rows: list[Row], at_rows: list[int], at_columns: list[int], down: list[str], across: list[str]
) -> int:
    """Return how many items come before the sums and weights that would pass for one more.

    A consistent matrix's weights are the very reciprocals of its columns' sums.
    """
    for last in range(len(at_rows) - 1, 1, -1):
        grid = [[rows[at].cell(n) for n in at_columns[: last + 1]] for at in at_rows[: last + 1]]
        *above, bottom = [[as_number(text) or 0 for text in line[:last]] for line in grid]
        is_sums = all(bottom) and all(map(is_near, map(sum, zip(*above, strict=True)), bottom))
        name = term(down[last])
        is_named = name == term(across[last]) and name not in SUMMARY_WORDS
        reciprocal, ones, _lone, wrong = _tally(
            [(grid[n][last], grid[last][n]) for n in range(last)]
        )
        if is_unit(grid[last][last]) or not (grid[last][last] or grid[0][0]):
            is_margin = is_sums and not (is_named and not wrong and all(map(is_on_scale, bottom)))
        else:
            is_margin = is_sums or wrong > reciprocal + ones or name in SUMMARY_WORDS
        if not is_margin:
            return last + 1
    return 2


def _tally(pairs: list[tuple[str, str]]) -> tuple[int, int, int, int]:
    """Count the mirrored pairs that are reciprocal, both one, given on one side only, and wrong."""
    reciprocal = ones = lone = wrong = 0
    for pair in pairs:
        given = [t for t in pair if not (is_blank(t) or is_unsaved(t) or as_number(t) == 0)]
        if len(given) == 2 and exact_one(*given) is not None:
            both_one = as_number(given[0]) == as_number(given[1])
            reciprocal, ones = reciprocal + (not both_one), ones + both_one
        elif len(given) == 1 and positive(given[0]):
            lone += 1
        elif given and "#DIV/0!" not in given:
            wrong += 1
    return reciprocal, ones, lone, wrong


def _with_labels(rows: list[Row], top: int, left: int, size: int) -> Square:
    """Take the nearest words on the left and above, and drop a template's unused last items."""
    at_rows, at_columns = list(range(top, top + size)), list(range(left, left + size))
    beside = [rows[at].cell(left - 1) for at in at_rows]
    above = [row_at(rows, top - 1).cell(at) for at in at_columns]
    size = _without_margins(rows, at_rows, at_columns, beside, above)

    def labels(texts: list[str]) -> list[str]:
        named = next((n for n, text in enumerate(texts) if not is_word(text)), size)
        spare = (
            as_number(rows[top + a].cell(left + b)) in (None, 0, 1)
            for a, b in product(range(size), repeat=2)
            if max(a, b) >= named
        )
        is_usable = len({*map(term, texts[:named])}) == named >= 2 and all(spare)
        return texts[:named] if is_usable else []

    lefts = range(left - 1, max(left - 1 - LABEL_DISTANCE, -1), -1)
    downs = ((n, labels([row.cell(n) for row in rows[top : top + size]])) for n in lefts)
    label_column, down = next((each for each in downs if each[1]), (None, []))
    aboves = range(top - 1, max(top - LABEL_DISTANCE, -1), -1)
    acrosses = ((n, labels([rows[n].cell(left + k) for k in range(size)])) for n in aboves)
    header, across = next((each for each in acrosses if each[1]), (None, []))
    size = max(len(down), len(across)) or size
    count = [str(number) for number in range(1, size + 1)]
    if not across and list(row_at(rows, top - 1).cells[left : left + size]) == count:
        header = top - 1  # numbers for names, with a corner cell that may be a caption
        label_column = left - 1 if label_column is None and left else label_column
    return Square(
        list(range(top, top + size)),
        list(range(left, left + size)),
        down if len(down) == size else [],
        across if len(across) == size else [],
        header,
        label_column,
    )


def _is_convincing(rows: list[Row], square: Square) -> bool:
    """Any table of small whole numbers holds squares of ones, which prove nothing."""
    top, left, size = square.own_rows[0], square.own_columns[0], len(square.rows)
    pairs = [
        (rows[top + a].cell(left + b), rows[top + b].cell(left + a))
        for b in range(size)
        for a in range(b)
    ]
    reciprocal, ones, lone, wrong = _tally(pairs)
    if reciprocal >= max(2, wrong):
        return True
    beside = [row.cell(n) for row in rows[top : top + size] for n in (left - 1, left + size)]
    for outer, inner in ((top - 1, top), (top + size, top + size - 1)):
        if abs(row_at(rows, outer).number - rows[inner].number) == 1:
            beside += row_at(rows, outer).cells[left : left + size]
    stands_apart = all(as_number(text) is None for text in beside)
    is_labelled = bool(square.down and square.across)
    is_triangle = not all(any(pair[side] for pair in pairs) for side in (0, 1))
    if is_triangle and wrong and lone:  # with a date or a slip of the finger in it
        return stands_apart and size > 2
    if wrong > reciprocal + ones + lone:  # unless they are correlations
        values = [as_number(text) or 0 for pair in pairs for text in pair]
        return stands_apart and size > 2 and min(values) > 0 and 1 < max(values) <= 9
    if reciprocal:
        return stands_apart or is_labelled or (size > 2 and not wrong)
    sides = [[positive(pair[side]) for pair in pairs] for side in (0, 1)]
    if lone and not wrong and not all(map(any, sides)) and {*sides[0], *sides[1]} - {None, 1}:
        is_whole = size > 2 and lone == len(pairs)  # a triangle
        return is_whole or (stands_apart and (size > 2 or is_labelled))
    return ones == len(pairs) and stands_apart and (size > 2 or is_labelled)


def _by_labels(rows: list[Row]) -> Iterator[Square]:
    count = latest = 0
    for header, row in enumerate(rows[:-1]):
        if header > latest + LONGEST_GAP:
            return
        for column in _label_columns(row, rows[header + 1 : header + 4]):
            if square := _labelled(rows, header, column):
                limits.check_matrices((count := count + 1) // 2)
                latest = header
                yield square


def _label_columns(header: Row, below: list[Row]) -> Iterator[int]:
    """Yield the columns in which one of the headings soon comes again."""
    words = {term(cell) for cell in header.cells if is_word(cell)}
    first = next(column for column, cell in enumerate(below[0].cells) if cell)
    # Items named by numbers look like values, so only the first column can hold them.
    if as_number(header.cell(first)) is None and as_number(below[0].cells[first]) is not None:
        yield first
    for column in range(max(len(row.cells) for row in below) if words else 0):
        if any(is_word(text := row.cell(column)) and term(text) in words for row in below):
            yield column


def _labelled(rows: list[Row], header: int, column: int) -> Square | None:
    cells = rows[header].cells
    first = rows[header + 1]
    # R writes no cell above the labels, which leaves every heading one column too far left.
    if first.cell(column) == rows[header].cell(column) and len(first.cells) == len(cells) + 1:
        cells = cells if any(first.cells[:column]) else ("", *cells)
    rightwards = range(column + 1, len(cells))
    span = rightwards or range(min(column, len(cells)))[::-1]  # written from right to left
    headings: dict[str, int] = {}
    for at in islice((at for at in span if cells[at]), REACH):
        below = (row.cell(at) for row in rows[header + 1 : header + 3])
        is_next_table = any(is_word(text) and term(text) in headings for text in below)
        if (is_next_table and len(headings) > 1) or headings.setdefault(term(cells[at]), at) != at:
            break
    labels = _labels_below(rows, header, column, headings)
    across, down = list(headings), list(labels)
    # A number is a name only in the first column, and templates pad with zeros.
    is_first = bool(rightwards) and not any(first.cells[:column])
    is_first &= as_number(rows[header].cell(column)) is None
    shared = [k for k in across if k in labels and (is_word(k) or (is_first and k != "0"))]
    if not shared or min(across.index(shared[0]), down.index(shared[0])) > 1:
        return None
    keys = _staggered(rows, headings, labels, shared)
    if not keys and len(shared) > 1:
        keys = sorted(shared, key=labels.__getitem__)
        places = [labels[key] for key in keys], [headings[key] for key in keys]
        keys = keys[: _without_margins(rows, *places, keys, keys)]
    if not keys or (not any(map(is_word, keys)) and len(keys) < len(across) - 2):
        return None
    diagonal = (rows[labels[k]].cell(headings[k]) for k in keys if k in shared)
    if any(is_word(text) and not is_blank(text) for text in diagonal):
        return None
    names = [cells[headings[k]] if k in headings else rows[labels[k]].cell(column) for k in keys]
    at_rows, at_columns = [labels.get(k) for k in keys], [headings.get(k) for k in keys]
    return Square(at_rows, at_columns, names, names, header, column, by_labels=True)


def _labels_below(
    rows: list[Row], header: int, column: int, headings: dict[str, int]
) -> dict[str, int]:
    """Return the rows by their labels, down to where another table may begin."""
    labels: dict[str, int] = {}
    missed = 0
    for position, row in enumerate(rows[header + 1 : header + 1 + REACH], header + 1):
        key = term(row.cell(column))
        # Items where a matrix has numbers: the next headings, or a list of pairs.
        texts = filter(is_word, map(row.cell, headings.values()))
        repeated = sum(term(text) in headings for text in texts)
        missed = 0 if key in headings else missed + 1
        if key in labels or repeated > bool(labels) or missed > LABEL_DISTANCE:
            break
        if key:
            labels[key] = position
    return labels


def _staggered(
    rows: list[Row], headings: dict[str, int], labels: dict[str, int], shared: list[str]
) -> list[str]:
    """Return the items of a triangle without its diagonal, or nothing if this is none."""
    across, down, count = list(headings), list(labels), len(shared)
    for starts, ends in ((down, across), (across, down)):
        if starts[1 : count + 1] == shared == ends[:count] and len(ends) > count:
            keys = [starts[0], *ends[: count + 1]]
            upper = starts is down
            texts = {
                (a, b): rows[labels[one]].cell(headings[other])
                for (a, one), (b, other) in product(enumerate(keys), repeat=2)
                if one in labels and other in headings
            }
            filled = [pair for pair, text in texts.items() if positive(text) and len({*pair}) > 1]
            used = {position for pair in filled for position in pair}
            is_triangle = {0, count + 1} <= used and all((a < b) == upper for a, b in filled)
            if is_triangle and len({*map(is_word, keys)}) == 1:
                return keys
    return []
