"""The seeded state machine of all capabilities, with a moderator who also uses the dashboard."""

from dataclasses import replace

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import rule

from tests.dashboard.client import WEB_URL, Browser
from tests.rounds.course_rules import run
from tests.rounds.test_everything_together import EverythingTogether

PAGES = ("overview", "design", "panel", "results", "pair", "portfolio", "room")
LEFT_ALONE = ("Sign out", "Cancel", "Copy", "Erase the study", "Revoke the link", "Make a copy")


class WithDashboard(EverythingTogether):
    def __init__(self, database):
        super().__init__(database)
        self.desk.installation = replace(self.desk.installation, web_url=WEB_URL)
        self.browser = Browser(self.desk)

    def page(self, name):
        if not self.browser.secret or self.browser.get("/dashboard/").status == 401:
            self.browser.sign_in(self.desk.moderator)
        return self.browser.get(f"/dashboard/1/{name}")

    @rule(
        name=st.sampled_from(["overview", "room", "room"]),
        choices=st.lists(st.integers(0, 9), min_size=1, max_size=3),
    )
    def press_any_buttons(self, name, choices):
        for choice in choices:
            page = self.page(name)
            labels = [label for label in page.buttons if not label.startswith(LEFT_ALONE)]
            if labels:
                assert page.press(labels[choice % len(labels)]).status in (200, 409, 422)
        self.look_at_every_page()

    @rule()
    def look_at_every_page(self):
        for name in PAGES:
            self.page(name)
        for (key,) in self.desk.query("SELECT screen_key FROM rooms"):
            assert Browser(self.desk).get(f"/screen/{key}").status == 200

    def teardown(self):
        if self.desk.count("studies"):
            self.look_at_every_page()
        super().teardown()


@pytest.mark.slow
def test_every_page_can_be_drawn_and_the_rules_hold_whatever_is_pressed(desk):
    run(lambda: WithDashboard(desk.database), 1, 6)
