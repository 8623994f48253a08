"""Leaving, forgetting and erasing, on the real process."""

import pytest

from models import Base
from tests.bot.world import split_panel


@pytest.fixture
def world(real_world):
    return real_world


def everything(world):
    return repr([world.query(f"SELECT * FROM {table}") for table in Base.metadata.tables])


async def test_forgetting_the_name_keeps_the_answers(world, mod):
    *_others, cid = await split_panel(world)
    await cid.say("/forget")
    await cid.tap("only my name")

    assert "Cid" not in everything(world)
    assert str(cid.user.id) not in everything(world)
    rows = await mod.exported_rows()
    assert sum(row["expert"] == "Former expert 3" for row in rows) == 6


async def test_forgetting_the_answers_too_warns_first_and_keeps_the_group_s_past_result(world, mod):
    *_others, cid = await split_panel(world)
    await cid.tap("Keep", "Say why")
    await cid.say("A telling reason")
    announced = (await mod.exported_result())["overall"]
    assert "only the group's weights" in await cid.say("/forget")
    await cid.tap("name and answers")

    assert not any(trace in everything(world) for trace in ("Cid", "telling", str(cid.user.id)))
    for table in ("answers", "requests", "reasons"):
        assert world.query(f"SELECT id FROM {table} WHERE expert_id = 3") == []
    assert "'3'" not in repr(world.query("SELECT analysis FROM results")).replace('"', "'")
    assert f"Rain — {announced['Rain']:.1%}" in mod.heard
    assert set((await mod.exported_result())["questions"][0]["influence"]) == {"Ann", "Bob"}


async def test_an_owner_erases_their_studies_before_being_forgotten(world, mod):
    *_others, cid = await split_panel(world)
    request = cid.screen
    assert "Erase it with /delete first" in await mod.say("/forget")
    await mod.say("/delete")
    assert world.count("studies") == 1
    await mod.tap("Yes")

    filled = {table for table in Base.metadata.tables if world.count(table)}
    assert filled == {"people", "inbox", "mail_sender"}
    await world.study("Another\nA\nB", "Dee", "Eve", "Fay")
    assert "has been erased by its owner" in cid.text
    assert "not on that panel" in await cid.tap("Accept", message=request)
