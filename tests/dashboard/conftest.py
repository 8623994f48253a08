from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from aiohttp import web

from channels.dashboard.server import Dashboard
from channels.web.page import Page, add_safety_headers
from service.jobs.downloads import DashboardWorkers
from service.jobs.workers import Workers
from settings import Settings
from tests.bot.guests import web_url
from tests.dashboard.client import WEB_URL, Browser
from tests.rounds.conftest import desk as chat_desk  # noqa: F401
from tests.rounds.conftest import kept_database, mod  # noqa: F401


@pytest.fixture
def desk(chat_desk):  # noqa: F811
    chat_desk.installation = replace(chat_desk.installation, web_url=WEB_URL)
    return chat_desk


@pytest.fixture
def browser(desk):
    return Browser(desk)


@pytest.fixture
async def served(desk):
    """The desk's dashboard over HTTP. It gives the address, and runs jobs after each form."""
    url = web_url()
    desk.installation = replace(desk.installation, web_url=url, sends_mail=True)
    settings, app = Settings(_env_file=None, web_url=url), web.Application()
    workers = Workers(lambda: ThreadPoolExecutor(1), 600, 10_000)
    slow = DashboardWorkers(workers, desk.database)
    dashboard = Dashboard(
        settings, desk.database, desk.installation, lambda: desk.now, slow, desk.settle
    )
    dashboard.add_routes(app)
    app.router.add_get("/static/{name}", Page().asset)
    app.on_response_prepare.append(add_safety_headers)
    runner = web.AppRunner(app, shutdown_timeout=1)
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", settings.listening_port).start()
    yield url
    await runner.cleanup()
    workers.close()
