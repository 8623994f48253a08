"""Bring the catalogues in line with the source: `make translations`."""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from locales import DEFAULT_LANGUAGE, LANGUAGES

FOLDER = Path(__file__).parent
PACKAGES = ("handlers", "rounds", "files")
METHODS = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]
KEYWORDS = {"_": None, "ngettext": (1, 2)}


def extract() -> Catalog:
    """Return every message of the source, with the files that use it."""
    template = Catalog()
    for package in PACKAGES:
        found = extract_from_dir(FOLDER.parent / package, METHODS, keywords=KEYWORDS)
        for name, _line, message, _comments, _context in found:
            template.add(message, locations=[(f"{package}/{name}", 0)])
    return template


def read_catalogue(language: str) -> Catalog:
    path = FOLDER / f"{language}.po"
    if not path.exists():
        return Catalog(language, project="pairpanel", header_comment="", fuzzy=False)
    with path.open("rb") as source:
        return read_po(source)


def main() -> None:
    template = extract()
    for language in LANGUAGES.keys() - {DEFAULT_LANGUAGE}:
        catalogue = read_catalogue(language)
        catalogue.update(template, no_fuzzy_matching=True, update_creation_date=False)
        with (FOLDER / f"{language}.po").open("wb") as target:
            write_po(target, catalogue, width=100, ignore_obsolete=True, include_lineno=False)


if __name__ == "__main__":
    main()
