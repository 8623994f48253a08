"""Closings beside exports, and the limits on a job."""

import asyncio
import os
import sys
import threading
import time

import pytest

from service.jobs import analysis, exports
from service.jobs.workers import Lane, TooHeavy, Workers, worker_process
from tests.bot.world import VIEW, until


@pytest.fixture
def hold():
    """Stands in for work that takes as long as the test."""
    released, begun = threading.Event(), []

    def hold(*_arguments):
        begun.append(1)
        released.wait()
        return [lambda *_arguments: None]

    hold.begun = begun
    yield hold
    released.set()


async def answered_study(world, title):
    for expert in await world.study(f"{title}\nRain\nSlope\nAccess", "Ann", "Bob"):
        await expert.answer(VIEW)


async def test_a_closing_goes_on_while_exports_take_every_other_worker(
    world, mod, hold, monkeypatch
):
    await answered_study(world, "Big")
    await mod.close_round()
    await answered_study(world, "Small")
    for name in ("_export_pdf", "_export_table"):
        monkeypatch.setattr(exports, name, hold)
    for data in ("pdf:1:0", "pdf:1:1", "export:1:0", "export:1:1"):
        mod.user.press_data(mod.screen, data)
    await until(lambda: len(hold.begun) == 3)

    mod.user.press_data(mod.screen, "close:2")
    await until(lambda: world.query("SELECT 1 FROM tallies WHERE study_id = 2 AND outcome > ''"))
    assert len(hold.begun) == 3


async def test_a_job_past_its_limit_is_stopped_once_and_nothing_is_lost(
    world, mod, hold, monkeypatch
):
    await answered_study(world, "Site")
    await world.restart(job_seconds=0.2)
    with monkeypatch.context() as patch:
        patch.setattr(exports, "_export_table", hold)
        patch.setattr(analysis, "_analyse", hold)
        assert "longer than 0.2 s, so I stopped" in await mod.say("/export")
        assert "raise JOB_SECONDS" in await mod.close_round()
    await world.restart()
    assert "result of round" in await mod.close_round()
    assert len(hold.begun) <= 2


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells a process's memory")
async def test_a_worker_is_ended_at_a_limit_while_its_neighbour_goes_on():
    workers = Workers(worker_process, seconds=3, megabytes=300)
    try:
        first = await workers.run(Lane.EXPORT, os.getpid)
        endless = asyncio.create_task(workers.run(Lane.EXPORT, time.sleep, 600))
        neighbour = asyncio.create_task(workers.run(Lane.CLOSING, time.sleep, 2))
        with pytest.raises(TooHeavy, match="3 s"):
            await endless
        await neighbour
        await until(lambda: not os.path.exists(f"/proc/{first}"))  # noqa: PTH110
    finally:
        workers.close()

    workers = Workers(worker_process, seconds=60, megabytes=150)
    try:
        with pytest.raises(TooHeavy, match="150 MB"):
            await workers.run(Lane.EXPORT, exec, "import time; x = b'x' * 2**28; time.sleep(99)")
        assert await workers.run(Lane.EXPORT, abs, -1) == 1
    finally:
        workers.close()


async def test_a_file_that_never_uploads_in_time_gives_way_to_the_rest_of_its_chat(
    world, mod, monkeypatch
):
    (ann,) = await world.study("Site\nRain\nSlope", "Ann")
    await ann.tap("Equal")
    monkeypatch.setattr("channels.telegram.client.UPLOAD_SECONDS", 0.5)
    world.server.fail("sendDocument", "timeout", times=3, hang=1)
    said = await mod.say("/export")
    assert "could not send Site-answers.csv" in said.splitlines()[0]
    assert len(said.splitlines()) > 1
