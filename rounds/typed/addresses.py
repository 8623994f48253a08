"""Reading mail addresses from whatever people paste: lines, lists, or the rows of a table."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from locales import _
from rounds.limits import MAX_NAME, tidy
from rounds.refusal import Refusal

LONGEST = 254
_ATOM = r"[a-z0-9!#$%&'*+/=?^_`{|}~-]+"
_LABEL = r"[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?"
_ADDRESS = re.compile(rf"{_ATOM}(?:\.{_ATOM})*@(?:{_LABEL}\.)+{_LABEL}")
_SEPARATORS = re.compile(r"""([\s<>,;()\[\]"“”«»]+)""")
_MARKS = "-–—•*'‘’`"


class Listed(NamedTuple):
    names: dict[str, str]
    """By address; empty where none was given."""
    unreadable: list[str]


def normal(text: str) -> str | None:
    """Return the address as it is stored and written to, or None if it is not one."""
    if len(text) <= LONGEST and "=?" not in text:  # which a header would take for encoded text
        bare = text.lower().lstrip(_MARKS).removeprefix("mailto:").rstrip(f".:{_MARKS}")
        local, _at, domain = bare.rpartition("@")
        with suppress(UnicodeError):
            address = f"{local}@{domain.encode('idna').decode()}"
            # Python's IDNA turns straße.de into strasse.de, which is somebody else's.
            if _ADDRESS.fullmatch(address) and not set(domain) & set("ßς"):
                return address
    return None


def has_foreign_mailbox(text: str) -> bool:
    """Such an address may be real (RFC 6531), but many servers cannot carry mail to it."""
    local, _at, domain = text.strip(_MARKS).rpartition("@")
    return not local.isascii() and normal(f"a@{domain}") is not None


def one_address(text: str) -> str:
    names, unreadable = read_text(text)
    if any(map(has_foreign_mailbox, unreadable)):
        raise Refusal(_("I can write only to addresses with plain Latin letters before the @."))
    if len(names) != 1 or unreadable:
        raise Refusal(_("Send one mail address, such as ann@example.org."))
    return next(iter(names))


def read_text(text: str) -> Listed:
    return read_rows([line] for line in text.splitlines() if line.strip())


def read_rows(rows: Iterable[Sequence[str]]) -> Listed:
    """A name is what stands before its address, or else after the only one in a row."""
    listed = Listed({}, [])
    for number, row in enumerate(rows):
        parts = _SEPARATORS.split(" ; ".join(row))
        places = [at for at, part in enumerate(parts) if "@" in part]
        if not places and (number or not re.search("(?i)mail|correo|пошт", " ".join(row))):
            listed.unreadable.append(tidy(" ".join(row)))
        for start, at in zip([0, *places], places, strict=False):
            name = _name(parts[start:at]) or (_name(parts[at:]) if len(places) == 1 else "")
            if address := normal(parts[at]):
                listed.names[address] = listed.names.get(address) or name
            else:
                listed.unreadable.append(parts[at])
    return listed


def _name(parts: list[str]) -> str:
    text = "".join(part for part in parts if "@" not in part).replace(" ; ", " ")
    name = tidy(re.sub(r'[<>\[\]"“”«»]', "", text)).strip(f" ,;:(){_MARKS}")
    return re.sub(r"^\d+[.)]?( |$)", "", name)[:MAX_NAME]  # a list's numbering
