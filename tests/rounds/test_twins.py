"""Two hidden studies that differ only in who gave what look the same to their moderators."""

import shutil

import pytest

from handlers.routes import BUTTONS, Role
from reports.formats import pdf
from tests.rounds import twins
from tests.rounds.twins import assert_twins_alike, walk


def actions_tried(seen):
    return {path.rpartition(" > ")[2].partition(":")[0] for _moment, path in seen}


def test_nothing_that_a_moderator_does_during_revisions_shows_who_is_who(desk):
    seen = assert_twins_alike(
        desk, twins.compared, lambda twin: walk(twin, twin.moderator, most=1), {"revising"}
    )
    routes = {name for name, route in BUTTONS.items() if route.role in (Role.MODERATOR, Role.OWNER)}
    assert routes <= actions_tried(seen)
    assert all(words in str(seen) for words in ("Annabel", "Expert 873", "Money matters most"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("story", "moments", "who"),
    [
        (twins.compared, {"answering", "paused"}, "colleague"),
        (twins.proposed, None, "moderator"),
        (twins.rated, {"revising"}, "colleague"),
        (twins.timed, {"paused"}, "moderator"),
    ],
)
def test_nor_at_any_other_moment_in_telegram_on_the_page_or_by_mail(desk, story, moments, who):
    seen = assert_twins_alike(desk, story, lambda twin: walk(twin, getattr(twin, who)), moments)
    assert "There is news" in str(seen)


@pytest.mark.slow
def test_nor_do_the_shares_of_a_long_list(desk):
    assert_twins_alike(
        desk, twins.shared_out, lambda twin: {"rows": twin.moderator.exported_rows()}
    )


@pytest.mark.slow
def test_nor_does_any_chart_or_export(desk, monkeypatch):
    if not shutil.which("pdftotext"):
        monkeypatch.setattr(pdf, "can_make_pdf", lambda: False)
    seen = assert_twins_alike(
        desk, twins.compared, lambda twin: walk(twin, twin.moderator, most=1, jobs=True), {"ended"}
    )
    assert all(f".{kind}: " in str(seen) for kind in ("csv", "xlsx", "json", "html", "png"))
