"""The dashboard and the room show the same of two hidden studies that differ in who gave what."""

import re
from urllib.parse import urljoin, urlsplit

import pytest

from tests.dashboard.client import Browser
from tests.rounds import twins

HOME = f"/dashboard/{twins.STUDY}/"


def crawl(desk):
    """Follow every link within the study, and press every button with one box of a list ticked."""
    browser, now, seen = Browser(desk), desk.now, {}
    browser.sign_in(desk.moderator)
    secret = browser.secret
    waiting = [HOME + name for name in ("overview", "design", "panel", "results", "room", "pulse")]
    is_answering = desk.state in (("open", 0), ("open", 1))

    def note(where, reply):
        seen[where] = reply.html
        links = (urljoin(reply.address, link.get("href")) for link in reply.links)
        waiting.extend(link for link in links if link.startswith(HOME))

    def look_at_answers(where):
        for name in ("results", "room") if desk.count("studies") else ():
            page = browser.get(HOME + name)
            seen[f"{where} > {name}"] = page.html
            for screen in re.findall(r"/screen/\w+", page.html)[:1]:
                seen[f"{where} > screen"] = browser.get(screen).html

    while waiting:
        address = waiting.pop(0).partition("#")[0]
        path = urlsplit(address).path
        alike = sum(where.partition("?")[0] == path and " > " not in where for where in seen)
        is_download = path.endswith("download")  # the same files as in the chat
        if address in seen or is_download or alike >= 3:
            continue
        desk.now = now
        note(address, page := browser.get(address))
        if alike:
            continue
        for box in [c for c in page.controls if c.get("type") == "checkbox" and c.get("name")][:1]:
            box.attributes["checked"] = None
        for label in dict.fromkeys(page.buttons):
            button = next(c for c in page.controls if c.tag == "button" and c.text.strip() == label)
            if button.get("type") == "button" or not (page._form_of(button) or {}).get("action"):
                continue
            with desk.database.attempt():
                desk.now = now
                reply = page.press(label)
                browser.secret = secret  # in case that signed it out
                # A result from only some of the panel shows who they are; the manual says so.
                if not is_answering or desk.query("SELECT id FROM studies WHERE state = 'open'"):
                    seen[f"{address} > {label}"] = getattr(reply, "html", "")
                    look_at_answers(f"{address} > {label}")
    return seen


@pytest.mark.slow
@pytest.mark.parametrize(
    ("story", "moments"),
    [
        (twins.compared, {"answering", "paused"}),
        (twins.rated, {"revising"}),
        (twins.proposed, None),
    ],
)
def test_no_page_or_form_shows_who_is_who(desk, story, moments):
    seen = twins.assert_twins_alike(desk, story, crawl, moments)
    assert all(words in str(seen) for words in ("Annabel", "Rain"))
    assert any(where.endswith("> screen") for _moment, where in seen)
