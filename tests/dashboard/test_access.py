"""Signing in and out, and the table of roles by routes, over HTTP.

A new route is tried without any change here, unless its role is one of those listed below.
"""

import inspect
import io
import re
from dataclasses import replace

import aiohttp
import pytest

from channels.dashboard.routes import ROUTES, Role
from files.reading import MAX_FILE_BYTES
from models import Base, Study
from tests.bot.guests import http_session
from tests.bot.world import MODERATOR_ID, VIEW
from tests.dashboard import scenes
from tests.dashboard.client import Browser
from tests.dashboard.large import large_study
from tests.rounds.desk import FLAT, TREE

# Stated here, and not read from the routes, so that opening up a route fails a test.
STATED = {
    Role.ANYONE: "open open/enter code code/join screen screen-pulse",
    Role.SIGNED_IN: "studies studies/sign-out studies/sign-out-everywhere",
    Role.CREATOR: "new new/preview new/file new/create new/proposals",
    Role.OWNER: "overview/erase",
}
COOKIE = "pairpanel-dashboard"


def having(*roles):
    return [route for route in ROUTES.values() if route.role in roles]


def stored(desk):
    return {table: desk.query(f"SELECT * FROM {table}") for table in Base.metadata.tables}


def link_for(person):
    return re.search(r"(http\S+)#(\w+)", person.say("/dashboard")).groups()


def secret_of(desk, person):
    browser = Browser(desk)
    browser.sign_in(person)
    return browser.secret


def colleague(desk, name):
    desk.moderator.say("/team")
    desk.moderator.tap("Add a co-moderator")
    person = desk.person(name)
    person.follow(desk.moderator.link)
    return person


@pytest.fixture
async def send(served):
    async with http_session() as http:

        async def send(route, secret="", data=None, headers=(), study=1, method=None):
            route = ROUTES.get(route, route)
            own = {"Origin": served.rstrip("/"), "Cookie": f"{COOKIE}={secret}"} | dict(headers)
            async with http.request(
                method or ("POST" if route.is_form else "GET"),
                served + route.path.format(study=study, key="0" * 32),
                headers={name: value for name, value in own.items() if value},
                data=data,
                allow_redirects=False,
            ) as reply:
                reply.body = await reply.text()
            return reply

        yield send


@pytest.mark.parametrize("role", STATED)
def test_only_the_stated_routes_need_no_study_or_need_its_owner(role):
    assert {route.name for route in having(role)} == set(STATED[role].split())


def test_an_action_is_given_a_study_only_under_a_role_that_checks_it():
    for route in ROUTES.values():
        kinds = [each.annotation for each in inspect.signature(route.action).parameters.values()]
        assert (Study in kinds) == (route.role in (Role.MODERATOR, Role.OWNER)), route.name


async def test_nobody_but_its_moderators_sees_or_changes_a_study(desk, mod, send):
    desk.split_panel()
    dismissed, kept, rival = colleague(desk, "Dee"), colleague(desk, "Kim"), desk.person("Rex")
    desk.installation = replace(
        desk.installation, moderator_ids=frozenset({MODERATOR_ID, rival.id})
    )
    rival.say("/new Own\nA\nB")
    dee, kim, rex, owner = (secret_of(desk, each) for each in (dismissed, kept, rival, mod))
    mod.say("/team")
    mod.tap("Remove Dee")
    of_study = having(Role.MODERATOR, Role.OWNER)
    private = [*of_study, *having(Role.SIGNED_IN, Role.CREATOR)]
    forms = [route for route in ROUTES.values() if route.is_form]
    followed = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate"}
    table = [
        (private, {}, 401),
        (private, {"secret": "f" * 40}, 401),
        ([*of_study, *having(Role.CREATOR)], {"secret": dee}, 403),
        (of_study, {"secret": rex}, 403),
        (of_study, {"secret": kim, "study": 2}, 403),
        (of_study, {"secret": owner, "study": 99}, 403),
        (having(Role.OWNER, Role.CREATOR), {"secret": kim}, 403),
        ([*private, *forms], {"secret": owner, "headers": {"Origin": "https://evil.example"}}, 403),
        ([*private, *forms], {"secret": owner, "headers": {"Sec-Fetch-Site": "same-site"}}, 403),
        (forms, {"secret": owner, "headers": {"Origin": None}}, 403),
        (forms, {"secret": owner, "headers": followed}, 403),
        ([r for r in private if not r.is_form], {"secret": owner, "headers": followed}, 401),
    ]
    before = stored(desk)
    for routes, who, status in table:
        for route in routes:
            reply = await send(route, **who)
            assert reply.status == status, (route.name, who)
            is_shown = re.search("Site|Rain|Cid|#join", reply.body)
            assert not is_shown or who == {"secret": kim}, (route.name, who)
    assert stored(desk) == before
    assert "Site" not in (await send("studies", dee)).body
    for route in having(Role.MODERATOR):
        if not route.is_form:
            assert (await send(route, kim)).status in (200, 409), route.name
    assert stored(desk) == before, "looking changes nothing"


def test_a_form_cannot_reach_into_another_study(desk, browser, mod):
    """Each form of the first study is sent to the second, with the ids that it holds."""
    desk.study(TREE, "Ann", "Bob")
    first = browser.sign_in(mod)
    panel, design = first.click("Panel").tick("Ann"), first.click("Design")
    forms = [
        panel.sending("Remove"),
        panel.fill("Competence", "3").sending("Set competence"),
        design.fill("Name", "View").sending("Add"),
        design.sending("Drop: Park"),
        design.fill("Kind: Cost", "Rated from 0 to 10").sending("Save the changes"),
    ]
    desk.study(FLAT, opened=False)
    room = browser.get("/dashboard/2/room").press("Open the room")
    desk.join("Cid")
    room.press("Open the round")
    desk.people[max(desk.people)].answer(VIEW)
    room = browser.get(room.address).press("Close the round").press("Reveal the result")
    stage = dict(room.sending("Finish the study")[2])["stage"]
    forms.append(("post", "/dashboard/2/room/again", [("stage", stage), ("pair", "1.0.1")]))
    before = stored(desk)
    for _method, address, fields in forms:
        assert browser.post(address.replace("/1/", "/2/"), fields).status == 409, address
    assert browser.get("/dashboard/2/pair?question=1").status == 409
    assert stored(desk) == before


@pytest.mark.parametrize("junk", ["", "x\0\ud800", "9" * 12, "1.0.1"])
def test_no_value_in_any_field_is_a_server_error(desk, browser, mod, junk):
    desk.split_panel()
    browser.sign_in(mod)
    names = "stage step do pair minutes list rule unrule drop twins idea expert sheet reversed goal"
    fields = [(name, junk) for name in names.split()]
    for route in having(Role.MODERATOR, Role.CREATOR):
        address = "/" + route.path.format(study=1)
        query = [(name, junk) for name in ("question", "a", "b", "page", "file", "budget", "done")]
        page = browser.post(address, fields) if route.is_form else browser.get(address, query)
        assert page.status in (200, 409, 422), route.name


async def test_a_link_works_once_and_only_by_its_button(desk, mod, send):
    desk.study()
    _address, token = link_for(mod)
    before = stored(desk)
    for method in ("GET", "HEAD"):
        door = await send("open", headers={"Sec-Fetch-Site": "cross-site"}, method=method)
        assert (door.status, door.cookies) == (200, {})
    assert stored(desk) == before

    reply = await send("open/enter", data={"token": token})
    cookie = reply.cookies[COOKIE]
    assert (reply.status, reply.headers["Location"]) == (303, "/dashboard/1/overview")
    assert (cookie["httponly"], cookie["samesite"]) == (True, "Strict")
    assert not re.search(f"{token}|{cookie.value}", str([before, stored(desk)]))
    page = await send("overview", cookie.value)
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]
    assert page.headers["Cache-Control"] == "no-store"
    again = await send("open/enter", data={"token": token})
    assert (again.status, again.cookies) == (422, {})


def test_links_and_sessions_expire(desk, browser, mod):
    desk.study(opened=False)
    browser.sign_in(mod)
    _address, token = link_for(mod)
    desk.advance(minutes=10)
    late = Browser(desk).post("/dashboard/open/enter", [("token", token)])
    assert "has been used or has expired" in late.text
    assert browser.get("/dashboard/").status == 200
    desk.advance(days=14)
    assert browser.get("/dashboard/").status == 401


def test_a_moderator_ends_one_session_on_its_page_or_all_from_the_chat(desk, mod):
    desk.study(opened=False)
    laptop, borrowed = Browser(desk), Browser(desk)
    laptop.sign_in(mod)
    page, secret = borrowed.sign_in(mod), borrowed.secret
    page.press("Sign out")
    borrowed.secret = secret
    assert [each.get("/dashboard/").status for each in (laptop, borrowed)] == [200, 401]

    _address, unused = link_for(mod)
    assert "signed in to the dashboard in 1 browser" in mod.text
    mod.tap("Sign out everywhere")
    assert laptop.get("/dashboard/").status == 401
    assert laptop.post("/dashboard/open/enter", [("token", unused)]).status == 422


def test_only_moderators_get_a_link_and_only_where_there_is_a_web_address(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    assert "for moderators" in ann.say("/dashboard")
    mod.say("/status")
    mod.tap("Dashboard")
    assert "dashboard/open#" in mod.text
    desk.installation = replace(desk.installation, web_url="")
    assert "WEB_URL" in mod.say("/dashboard")
    mod.say("/status")
    assert not mod.can_tap("Dashboard")


async def test_guessing_codes_is_limited_but_a_hall_that_mistypes_is_not(send):
    statuses = [(await send("code/join", data={"code": "22222222"})).status for _try in range(300)]
    while statuses[-1] != 429 and len(statuses) < 400:
        statuses.append((await send("code/join", data={"code": "22222222"})).status)
    assert set(statuses[:300]) == {422}
    assert 429 in statuses


async def test_files_are_read_or_refused_beside_their_field(desk, mod, send):
    desk.study(opened=False)
    secret = secret_of(desk, mod)
    for content, status, words in (
        (b"Fruit\nApples\nPears\nPlums\n", 200, "How I read it"),
        (b"\0\1\2" * 50, 422, 'id="file.error"'),
        (b"x" * (MAX_FILE_BYTES + 5000), 422, "too large"),
    ):
        data = aiohttp.FormData()
        data.add_field("file", io.BytesIO(content), filename="list.txt")
        reply = await send("new/file", secret, data)
        assert (reply.status, words in reply.body) == (status, True)


async def test_the_largest_table_fits_in_one_form(desk, browser, mod, send):
    large_study(desk, experts=2)
    page = browser.sign_in(mod).click("Design").fill("Cost: Project 200", "7")
    _method, _address, fields = page.sending("Save the changes")
    assert len(fields) > 1000
    assert (await send("design/items", browser.secret, fields)).status == 303
    assert browser.get(page.address).field("Cost: Project 200").value == "7"


def test_users_text_stays_text(desk, browser):
    scenes.wordy(desk, browser)
    room = browser.get("/dashboard/1/room").press("Open the room").press("Reveal the result")
    pages = [room, Browser(desk).get(room.field("For another computer").value)]
    pages += [
        browser.get(f"/dashboard/1/{name}")
        for name in ("overview", "design", "panel", "results", "pair", "portfolio")
    ]
    pages += [browser.get("/dashboard/"), scenes.proposed(desk, browser)]
    pages.append(
        browser.get("/dashboard/new").fill("Outline", f"T\n{scenes.MARKUP}\nB").press("Preview")
    )
    for page in pages:
        assert "<img src=x" not in page.html
        assert "<img src=x onerror=alert(1)> & {{ 7*7 }}" in page.text, page.address
