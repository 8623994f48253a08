"""Bring the catalogues in line with the source: `make translations`."""

import ast
import io
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from locales import DEFAULT_LANGUAGE, LANGUAGES

FOLDER = Path(__file__).parent
ROOT = FOLDER.parent
PACKAGES = ("handlers", "rounds", "files", "reports", "service", "channels", "cli", "pairpanel")
PAGES = [("**.html", "jinja2.ext:babel_extract")]
KEYWORDS = {"_": None, "ngettext": (1, 2)}
TRANSLATED = [language for language in LANGUAGES if language != DEFAULT_LANGUAGE]

# Babel's own header would add the time, and placeholders for people and addresses.
HEADER = r"""# This translation is model-written. To correct it, see docs/translating.md.
msgid ""
msgstr ""
"Project-Id-Version: pairpanel\n"
"Language: {language}\n"
"Plural-Forms: {plural_forms}\n"
"MIME-Version: 1.0\n"
"Content-Type: text/plain; charset=utf-8\n"
"Content-Transfer-Encoding: 8bit\n"

"""


def messages_in(path: Path) -> Iterator[str | tuple[str, ...]]:
    """Yield a module's messages. Before Python 3.12, Babel misses those called in f-strings."""
    calls = (node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        if isinstance(call.func, ast.Name) and call.func.id in KEYWORDS:
            try:
                forms = tuple(ast.literal_eval(argument) for argument in call.args[:2])
            except ValueError:
                raise ValueError(f"{path}:{call.lineno}: a message must be a literal") from None
            yield forms if call.func.id == "ngettext" else forms[0]


def extract() -> Catalog:
    """Return every message of the source, with the files that use it."""
    template = Catalog()
    for package in PACKAGES:
        for path in sorted((ROOT / package).rglob("*.py")):
            for message in messages_in(path):
                template.add(message, locations=[(path.relative_to(ROOT).as_posix(), 0)])
        for name, _line, message, *_rest in extract_from_dir(
            ROOT / package, PAGES, keywords=KEYWORDS
        ):
            template.add(message, locations=[(f"{package}/{name}", 0)])
    return template


def read_catalogue(language: str) -> Catalog:
    path = FOLDER / f"{language}.po"
    if not path.exists():
        return Catalog(language)
    with path.open("rb") as source:
        return read_po(source)


def updated(catalogue: Catalog, template: Catalog) -> bytes:
    """Give `catalogue` just the template's messages, and return its file."""
    catalogue.update(template, no_fuzzy_matching=True)
    for message in catalogue:
        message.flags.discard("python-format")  # Babel takes the "% r" of "90% range" for one
    header = HEADER.format(language=catalogue.locale, plural_forms=catalogue.plural_forms)
    body = io.BytesIO()
    write_po(
        body, catalogue, width=100, omit_header=True, ignore_obsolete=True, include_lineno=False
    )
    return header.encode() + body.getvalue()


def main() -> None:
    template = extract()
    for language in TRANSLATED:
        (FOLDER / f"{language}.po").write_bytes(updated(read_catalogue(language), template))


if __name__ == "__main__":
    main()
