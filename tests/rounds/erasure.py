"""Checks that an erasure took all that it should, and nothing else.

    with forgetting_checked(desk, ann.id, with_answers=True):
        ann.press("forget_yes:1")

They look for words in every table, so give people names, reasons and proposals of their own: one
that somebody else shares, or that an item has, is not looked for. A refused erasure passes if it
has changed nobody's words.
"""

import html
import re
from contextlib import contextmanager

from sqlalchemy import select

from models import Base

BLANK = "[…]"
WORDS = {
    "reasons": ("text",),
    "proposals": ("text", "description"),
    "messages": ("text",),
    "consents": ("briefing",),
    "experts": ("name",),
    "people": ("name", "invited_as", "address"),
    "studies": ("title", "briefing", "descriptions"),
    "questions": ("title", "items"),
    "answers": ("ratio", "grade"),
}
"""What people have said, by table."""


def tables(desk):
    with desk.database.snapshot() as session:
        return {
            name: [row._asdict() for row in session.execute(select(table))]
            for name, table in Base.metadata.tables.items()
        }


def holders(desk, text, stored=None):
    """Return the tables in which the text stands, as a whole word."""
    stands = re.compile(rf"(?<!\w){re.escape(text)}(?!\w)").search
    return [name for name, rows in (stored or tables(desk)).items() if stands(_flat(rows))]


@contextmanager
def forgetting_checked(desk, person_id, *, with_answers):
    before = tables(desk)
    yield
    after = tables(desk)
    gone = _ids(before["people"]) - _ids(after["people"])
    if person_id not in gone:
        _assert_same(before, after, lambda _table, _row: False)
        return
    selves = [row for row in before["people"] if row["id"] in gone]
    humans = {row["human"] for row in selves} - {None}
    if not any(row["handed_over"] for row in selves):
        assert not [row for row in after["people"] if row["human"] in humans]
    seats = {row["id"] for row in before["experts"] if row["person_id"] in gone}
    erased = seats - _ids(after["experts"])
    assert not with_answers or erased == seats

    def is_theirs(table, row):
        owner = {"people": gone, "experts": seats}.get(table)
        return row["id"] in owner if owner is not None else row.get("expert_id") in seats

    def is_erased(table, row):
        stays = table in ("reasons", "proposals", "consents") and row["expert_id"] not in erased
        return is_theirs(table, row) and not stays

    names = {row[c] for row in selves for c in WORDS["people"]}
    names |= {row["name"] for row in before["experts"] if row["id"] in seats}
    _assert_same(before, after, is_theirs, sorted(filter(None, names), key=len, reverse=True))
    _assert_gone(desk, before, after, is_erased, ("reasons", "messages"))
    _assert_chats_kept(before, after, gone)


@contextmanager
def deleting_checked(desk, study_id):
    before = tables(desk)
    yield
    after = tables(desk)
    if study_id in _ids(after["studies"]):
        _assert_same(before, after, lambda _table, _row: False)
        return
    seats = {row["id"] for row in before["experts"] if row["study_id"] == study_id}
    strays = _ids(before["people"]) - _ids(after["people"])
    roles = [*before["experts"], *before["moderators"]]
    assert not [r for r in roles if r["person_id"] in strays and r["study_id"] != study_id]

    def is_its(table, row):
        if table in ("studies", "people"):
            return row["id"] in ({study_id} if table == "studies" else strays)
        return row.get("study_id") == study_id or row.get("expert_id") in seats

    assert not [t for t, rows in after.items() if any(r.get("study_id") == study_id for r in rows)]
    _assert_same(before, after, is_its)
    # The news of the erasure names the study, and so its title is not looked for.
    (title,) = (row["title"] for row in before["studies"] if row["id"] == study_id)
    _assert_gone(desk, before, after, is_its, (), but=title)
    kept = {_key(row): row for row in after["web_messages"]}
    for row in before["web_messages"]:
        if row["study_id"] not in (None, study_id) and row["person_id"] not in strays:
            assert _key(row) in kept, f"another study's message went: {row['content']}"


def _assert_same(before, after, may_change, names=()):
    whole_name = re.compile("|".join(map(re.escape, names)) or "(?!)", re.IGNORECASE)
    for table, columns in WORDS.items():
        now = {row["id"]: row for row in after[table]}
        for row in (row for row in before[table] if not may_change(table, row)):
            assert row["id"] in now, f"somebody else's row of {table} went: {row}"
            for old, new in ((row[c], now[row["id"]][c]) for c in columns):
                lost_a_name = table in ("reasons", "messages") and (
                    whole_name.sub(BLANK, old) == whole_name.sub(BLANK, new)
                )
                assert new == old or lost_a_name, f"{table}: {old!r} became {new!r}"


def _assert_gone(desk, before, after, is_erased, blanked, but=""):
    """`blanked` are the tables whose remaining words are no excuse for a name that stays."""
    doomed, remaining = set(), []
    for table in WORDS.keys() - {"answers"}:
        for row in before[table]:
            texts = list(_texts([row[column] for column in WORDS[table]]))
            if is_erased(table, row):
                doomed.update((table in ("people", "experts"), text) for text in texts)
            else:
                remaining += [(table, text) for text in texts]
    for is_name, text in doomed:
        others = (kept for table, kept in remaining if not (is_name and table in blanked))
        if len(text) > 2 and text not in but and not any(text in kept for kept in others):
            assert holders(desk, text, after) == [], f"{text!r} is still stored"


def _assert_chats_kept(before, after, gone):
    """A message that shows nobody is neither removed nor rewritten."""
    kept = {_key(row): row["content"] for row in after["web_messages"]}
    for row in before["web_messages"]:
        content = row["content"]
        is_plain = content.get("about") == [] and not (row["attachment"] or content.get("own"))
        if is_plain and row["person_id"] not in gone and len(kept) < 60:  # a chat is trimmed then
            assert kept.get(_key(row)) == content


def _key(message):
    return message["person_id"], message["number"]


def _ids(rows):
    return {row["id"] for row in rows}


def _texts(value):
    if isinstance(value, bytes):
        yield value.decode(errors="ignore")
    elif isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from _texts([*value, *value.values()])
    elif isinstance(value, list | tuple):
        for part in value:
            yield from _texts(part)


def _flat(rows):
    return html.unescape("\n".join(_texts([list(row.values()) for row in rows])))
