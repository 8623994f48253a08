"""`pairpanel demo` as a newcomer runs it, on a machine that is set up for a real bot."""

import asyncio
import os
import re
import signal
import socket
import sys
from contextlib import asynccontextmanager
from subprocess import PIPE

import pytest
from playwright.async_api import expect
from typer.testing import CliRunner

import bot
from tests.demo.browser import PHONE, chromium

PATIENCE = 120  # seconds; only a test that is failing waits this long


class Machine:
    """Every address in its settings leads to one socket, which must never get a call."""

    def __init__(self, folder, tripwire):
        self.folder, self.port = folder, tripwire.getsockname()[1]
        address = f"http://127.0.0.1:{self.port}"
        settings = {
            "BOT_TOKEN": "42:REAL",
            "DATABASE_URL": f"sqlite:///{folder / 'real.db'}",
            "MODERATOR_IDS": "999",
            "TELEGRAM_API_URL": address,
            "WEBHOOK_URL": address,
            "TIME_ZONE": "Asia/Tokyo",
            "LOG_LEVEL": "not a level",
        }
        proxies = dict.fromkeys(["http_proxy", "HTTP_PROXY", "all_proxy", "ALL_PROXY"], address)
        others = {"no_proxy": "", "NO_PROXY": "", "PYTHONUNBUFFERED": "", "PYTHONUTF8": "1"}
        self.environment = os.environ | settings | proxies | others | {"TMPDIR": str(folder)}
        # Its last byte is not UTF-8, so merely reading this file would fail.
        dotenv = "".join(f"{name}={value}\n" for name, value in settings.items())
        (folder / ".env").write_bytes(dotenv.encode() + b"\xff")

    @asynccontextmanager
    async def demo(self, *options):
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, bot.__file__, "demo", *options),
            cwd=self.folder,
            env=self.environment,
            stdout=PIPE,
            stderr=PIPE,
        )
        try:
            async with asyncio.timeout(PATIENCE):
                yield process
        finally:
            if process.returncode is None:
                process.kill()
                await process.communicate()


@pytest.fixture
def machine(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as tripwire:
        yield Machine(tmp_path, tripwire)
        tripwire.setblocking(False)
        with pytest.raises(BlockingIOError):
            tripwire.accept()
    assert [path.name for path in tmp_path.iterdir()] == [".env"]


async def ending(process):
    output, errors = await process.communicate()
    return process.returncode, output.decode(), errors.decode()


async def address_of(process):
    return re.search(r"http://127\.0\.0\.1:\d+", (await process.stdout.readline()).decode())[0]


async def test_unattended_it_reaches_agreement_and_says_how_to_go_live(machine):
    async with machine.demo("--auto") as process:
        status, output, errors = await ending(process)
    assert (status, errors) == (0, "")
    story = [
        "Which matters more",
        "The group's view",
        r"Finance \(simulated\): Keep",
        "Your reason is saved",
        "The panel has agreed",
        r"1\. Short commute",
        "BOT_TOKEN",
    ]
    assert re.search(".*?".join(story), output, re.DOTALL), output
    assert "Tokyo" not in output


def test_unattended_it_fails_when_the_study_does_not_end(monkeypatch):
    monkeypatch.setattr("demo.command.UNATTENDED_LIMIT_SECONDS", 0)
    monkeypatch.setenv("no_proxy", "")  # so that the demo's change to it is undone
    result = CliRunner().invoke(bot.app, ["demo", "--auto"])
    assert result.exit_code == 1
    assert "did not end" in result.stderr
    assert "BOT_TOKEN" not in result.stdout


async def test_ctrl_c_ends_it_quietly(machine):
    async with machine.demo() as process:
        await address_of(process)
        process.send_signal(signal.SIGINT)
        status, output, errors = await ending(process)
    assert (status, errors) == (0, "")
    assert "@BotFather" in output


async def test_a_port_in_use_is_named(machine):
    async with machine.demo("--port", str(machine.port)) as process:
        status, output, errors = await ending(process)
    assert (status, output) == (2, "")
    assert errors.startswith(f"Cannot use port {machine.port}: Address already in use")


async def test_the_dashboard_stands_beside_the_chat_and_its_studies_get_colleagues(machine):
    async with chromium() as browser, machine.demo() as process:
        page = await browser.new_page(viewport={"width": 1440, "height": 800})
        await page.goto((await address_of(process)).replace("127.0.0.1", "localhost"))
        dashboard = page.frame_locator("#dashboard")
        await expect(page.locator("article").last).to_contain_text("Question 1 of 6")
        await expect(dashboard.locator("#standing")).to_contain_text("Finished3")
        await dashboard.get_by_role("link", name="Studies").click()
        await dashboard.get_by_role("link", name="New study").click()
        await dashboard.get_by_role("link", name="A plain list").click()
        await dashboard.get_by_role("button", name="Preview").click()
        await dashboard.get_by_role("button", name="Create the study").click()
        await expect(dashboard.locator("#standing")).to_contain_text("Joined4")
        await expect(page.locator("article").last).to_contain_text("Priorities for next year")
        process.terminate()
        assert (await ending(process))[::2] == (0, "")


async def test_on_a_phone_from_the_first_question_to_the_report(machine):
    async with chromium() as browser, machine.demo() as process:
        page = await browser.new_page(viewport=PHONE)
        await page.goto(await address_of(process))
        guide, newest = page.locator("#guide"), page.locator("article").last

        async def tap(key):
            await expect(key).to_be_visible()
            if await page.locator("#to-end").is_visible():  # a long message shows its start
                await page.locator("#to-end").click()
            await expect(key).to_be_in_viewport()
            pressed = await key.element_handle()
            await pressed.click()
            await pressed.wait_for_element_state("hidden")

        async def guided_to(words):
            await expect(guide).to_contain_text(re.compile(words), timeout=PATIENCE * 1000)
            if await guide.get_by_role("button").is_visible():
                await guide.get_by_role("button").click()
            return await guide.inner_text()

        order = ["Room to grow", "Quiet rooms", "Short commute", "Low rent"]
        for number in range(1, 7):
            await expect(newest).to_contain_text(f"Question {number} of 6")
            pair = (await newest.locator(".key").all_inner_texts())[:2]
            await tap(newest.get_by_role("button", name=min(pair, key=order.index)))
            await tap(newest.get_by_role("button", name="Moderately"))

        await guided_to("Close the round")
        await tap(newest.get_by_role("button", name="Close the round"))
        await guided_to("Tap Accept")
        while "Accept" in await guided_to("Tap Accept|has ended"):
            await expect(newest).to_contain_text("The group's view")
            await tap(newest.get_by_role("button", name="Accept"))

        await expect(newest).to_contain_text("The study has ended")
        await newest.get_by_role("button", name="Export").click()
        await guided_to("Tap Open")
        await page.get_by_role("button", name="Open", exact=True).click()
        report = page.frame_locator("#viewer iframe")
        await expect(report.locator("h1")).to_contain_text("Our next office")
        await expect(report.locator("body")).to_contain_text("The budget is fixed")

        process.terminate()
        status, _output, errors = await ending(process)
        assert (status, errors) == (0, "")
        await expect(page.locator("#status")).to_contain_text("offline")
