"""The catalogues against the source: complete, and with all that must survive translation."""

import io
import re
import tomllib
from datetime import UTC, datetime, timedelta
from string import Formatter
from zoneinfo import ZoneInfo

import pytest
from babel.messages.catalog import Catalog
from babel.messages.plurals import get_plural
from babel.messages.pofile import read_po

from locales import LANGUAGES, _, ngettext, speaking
from locales.update import FOLDER, ROOT, TRANSLATED, extract, messages_in, read_catalogue, updated
from rounds.typed.outline import parse_outline
from rounds.typed.times import parse_duration, parse_time

COMMAND_OR_OPTION = re.compile(r"(?<![\w/])/[a-z]+|--[a-z]+")


@pytest.fixture(scope="module")
def template():
    return extract()


@pytest.fixture(scope="module", params=TRANSLATED)
def language(request):
    return request.param


@pytest.fixture(scope="module")
def catalogue(language):
    return read_catalogue(language)


def messages(catalogue):
    return [message for message in catalogue if message.id]


def forms(text):
    return (text,) if isinstance(text, str) else tuple(text)


def ids(catalogue):
    return {forms(message.id) for message in messages(catalogue)}


def placeholders(text):
    return {tuple(field) for _text, *field in Formatter().parse(text) if field[0] is not None}


def test_every_module_that_ships_is_read(template):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    used = {
        forms(message)
        for name in project["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"]
        for path in ([ROOT / name] if name.endswith(".py") else (ROOT / name).rglob("*.py"))
        for message in messages_in(path)
    }
    assert used
    assert used - ids(template) == set()


def test_calls_in_f_strings_are_found_and_computed_messages_are_refused(tmp_path):
    module = tmp_path / "screen.py"
    module.write_text("""f"({_('Hi')})", ngettext("{n} day", "{n} " "days", n, x=f"{x}")""")
    assert list(messages_in(module)) == ["Hi", ("{n} day", "{n} days")]

    module.write_text('_(f"Hi {name}")')
    with pytest.raises(ValueError, match=r"screen\.py:1: a message must be a literal"):
        list(messages_in(module))


def test_every_catalogue_is_offered():
    assert {path.stem for path in FOLDER.glob("*.po")} == set(TRANSLATED)


def test_no_message_is_missing_or_stale(template, catalogue):
    assert ids(template) - ids(catalogue) == set(), "run `make translations`, and translate these"
    assert ids(catalogue) - ids(template) == set(), "run `make translations` to drop these"
    assert not catalogue.obsolete


def test_no_translation_is_empty_or_fuzzy(catalogue):
    unfinished = [
        message.id
        for message in messages(catalogue)
        if message.fuzzy or not all(form.strip() for form in forms(message.string))
    ]
    assert unfinished == []


def test_plurals_have_the_language_s_forms(language, catalogue):
    count = get_plural(language).num_plurals
    assert catalogue.num_plurals == count
    # Babel pads or drops forms as it reads, so they are counted in the file itself.
    for entry in (FOLDER / f"{language}.po").read_text(encoding="utf-8").split("\n\n"):
        if "\nmsgid_plural " in entry:
            assert re.findall(r"^msgstr\[(\d)]", entry, re.M) == [*map(str, range(count))], entry


@pytest.mark.parametrize(
    "kept",
    [placeholders, lambda text: set(COMMAND_OR_OPTION.findall(text))],
    ids=["placeholders", "commands"],
)
def test_every_form_keeps_the_original_s(catalogue, kept):
    changed = [
        form
        for message in messages(catalogue)
        for form in forms(message.string)
        if kept(form) != kept(forms(message.id)[-1])
    ]
    assert changed == []


def test_every_message_formats_from_its_catalogue(language, catalogue):
    with speaking(language):
        for message in messages(catalogue):
            names = {name for name, *_format in placeholders(forms(message.id)[-1])}
            values = {name: f"<{name}>" for name in names}
            if not message.pluralizable:
                assert _(message.id, **values) == message.string.format(**values)
                continue
            values.pop("n", None)
            for n in (0, 1, 2, 5, 11, 21):
                possible = [form.format(n=n, **values) for form in message.string]
                assert ngettext(*message.id, n, **values) in possible


def test_the_examples_of_times_can_be_typed(language):
    now, zone = datetime(2026, 3, 2, tzinfo=UTC), ZoneInfo("UTC")

    def examples():
        hint = _("Tap a time, or type one: 3d, friday 18:00 or 24.12.2026 17:00.")
        return re.fullmatch(r".*?: (.+), (.+ 18:00) \w+ (.+)\.", hint).groups()

    meant = [parse_time(example, now, zone) for example in examples()]
    with speaking(language):
        assert [parse_time(example, now, zone) for example in examples()] == meant
        hint = _("Send a length from one hour to 90 days, such as 36h or 2d.")
    lengths = re.search(r"(36 ?\w+) \w+ (2 ?\w+)", hint).groups()
    assert [*map(parse_duration, lengths)] == [timedelta(hours=36), timedelta(days=2)]


def test_the_examples_of_outlines_can_be_typed(language):
    with speaking(language):
        flat = parse_outline(_("Rainfall\nSlope\nAccess | How easy it is to get there"), "Goal")
        example = _("Cost\n- Building\n- Upkeep\nClimate\nAlternatives:\nHilltop\nValley")
        assert _("Alternatives:") in example.splitlines()
    assert (len(flat.questions["Goal"]), len(flat.descriptions)) == (3, 1)
    assert [*map(len, parse_outline(example, "Goal").questions.values())] == [2] * 5


def test_the_bot_names_the_language_that_it_speaks(language):
    stem = LANGUAGES[language].lower()[:-1]  # the ending may be inflected
    with speaking(language):
        assert stem in _("From now on I speak English with you.").lower()


def test_updating_keeps_translations_follows_the_source_and_then_changes_nothing():
    old, source = Catalog("uk"), Catalog()
    old.add("Kept", "Є")
    old.add("Gone", "Немає")
    source.add("Kept")
    source.add(("{n} new", "{n} new"))

    once = updated(old, source)
    new = read_po(io.BytesIO(once))
    assert [message.string for message in messages(new)] == ["Є", ("", "", "")]
    assert updated(new, source) == once
    assert b"model-written" in once
    assert not re.search(rb"@|FULL NAME|VERSION|YEAR|Date", once)
