"""The CPU time of each page with 1,000 experts and 200 items: python -m benchmarks.bot_dashboard

The study has costs, a budget, three groups and four counted rounds. The pages are drawn without a
server, and the portfolio's worker runs in this process, so its time is counted too.
"""

import tempfile
import time
from contextlib import closing
from dataclasses import replace

from sqlalchemy import insert, literal, select, update

from benchmarks.markdown import REPEATS, print_table, spread
from channels.dashboard.dispatch import Dispatcher, Reply, Request
from channels.dashboard.forms import Form
from migrations import upgrade
from models import Result, Round, Study, Tally
from models.database import Database
from service.jobs.downloads import draw_part
from tests.dashboard.client import WEB_URL, Browser
from tests.dashboard.large import large_study
from tests.rounds.desk import Desk

ROUNDS = 4


def repeat_first_round(desk):
    """Reading a result costs the same whatever it says, and working one out takes minutes."""
    with desk.database.transaction() as session:
        for number in range(2, ROUNDS + 1):
            for model, own in (
                (Round, ["number"]),
                (Tally, ["number", "round"]),
                (Result, ["tally", "round"]),
            ):
                columns = model.__table__.columns
                values = (literal(number) if each.name in own else each for each in columns)
                first = select(*values).where(columns[own[0]] == 1)
                session.execute(insert(model).from_select(columns.keys(), first))
        session.execute(update(Study).values(round_number=ROUNDS))


def measure(desk, browser, label, route, query=(), **path):
    request = Request(route, desk.now, path or {"study": "1"}, Form(query), secret=browser.secret)
    dispatcher, seconds = Dispatcher(desk.database, desk.installation), []
    for _repeat in range(REPEATS + 1):  # the first compiles templates and statements
        begun = time.process_time()
        reply = dispatcher.show(request)
        slow_part = draw_part(str(desk.database.url), reply.slow_part) if reply.slow_part else ""
        seconds.append(time.process_time() - begun)
    assert reply.status == 200, reply.body
    size = len(reply.body + slow_part) // 1000
    return label, spread([1000 * each for each in seconds[1:]], 0), round(1000 * seconds[0]), size


def rows(desk):
    large_study(desk)
    browser = Browser(desk)
    page = browser.sign_in(desk.moderator).click("Room").press("Open the room")
    key = page.field("For another computer").value.rpartition("/")[2]
    for label in ("Studies", "Overview", "Design", "Panel", "Room"):
        yield measure(desk, browser, label, label.lower())
    yield measure(desk, browser, "The room's screen", "screen", key=key)
    yield measure(desk, browser, "A live page's look for news", "pulse")
    browser.get(page.address).press("Close the round")
    repeat_first_round(desk)
    browser.get(page.address).press("Reveal the result")
    yield measure(desk, browser, "Overview, between rounds", "overview")
    yield measure(desk, browser, "Results", "results")
    yield measure(desk, browser, "One pair", "pair")
    yield measure(desk, browser, "Room, revealed", "room")
    yield measure(desk, browser, "The room's screen, revealed", "screen", key=key)
    yield measure(desk, browser, "A budget to try", "portfolio", [("budget", "2500")])
    yield measure(desk, browser, "How firm that choice is", "portfolio", [("firm", "1")])


def largest_forms(desk):
    """Each holds the database's one writing thread, and so every tap, for as long as it takes."""
    browser = Browser(desk)
    browser.sign_in(desk.moderator)

    def timed(label, page, button):
        _method, address, fields = page.sending(button)
        route = address.removeprefix("/dashboard/1/")
        request = Request(route, desk.now, {"study": "1"}, form=Form(fields), secret=browser.secret)
        begun = time.process_time()
        reply = Dispatcher(desk.database, desk.installation).act(request)
        assert isinstance(reply, Reply), reply
        return label, round(1000 * (time.process_time() - begun))

    def everyone():
        page = browser.get("/dashboard/1/panel")
        for control in page.controls:
            control.attributes |= {"checked": None} if control.get("name") == "expert" else {}
        return page

    def edited(column):
        page = browser.get("/dashboard/1/design")
        for control in page.controls:
            if control.get("name").startswith(column):
                control.attributes["value"] += "1"
        return page

    room = browser.get("/dashboard/1/room")
    yield timed("Put a pair to everyone again", room, "Put to everyone again")
    yield timed("Set 1,000 competences", everyone().fill("Competence", "2"), "Set competence")
    yield timed("Set 1,000 groups", everyone(), "Set group")
    for column in ("cost", "about", "name"):
        yield timed(f"Edit 200 cells: {column}", edited(column), "Save the changes")
    yield timed("Remove 1,000 experts", everyone(), "Remove")
    yield timed("Bring them back", everyone(), "Bring back")


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Database(f"sqlite:///{folder}/db")) as database,
    ):
        upgrade(database)
        desk = Desk(database)
        desk.installation = replace(desk.installation, web_url=WEB_URL)
        header = ["page", "CPU ms", "the first time", "kB"]
        print_table("Pages of a study with 1,000 experts and 200 items", header, rows(desk))
        print_table("Its largest forms", ["form", "CPU ms"], largest_forms(desk))


if __name__ == "__main__":
    main()
