"""Databases that earlier versions left in mid-study. Never change a dump or its test."""

import sqlite3
from contextlib import closing
from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, create_engine, text

import migrations
from tests.bot.world import MONDAY

DUMPS = Path(__file__).parent / "dumps"


def load(world, dump, folder):
    path = world.database.path or folder / "dump.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(dump.read_text(encoding="utf-8"))
    if world.database.path is None:
        copy_to_postgres(path, world.database.engine, revision=dump.stem[:4])


def copy_to_postgres(path, engine, revision):
    source, tables = create_engine(f"sqlite:///{path}"), MetaData()
    with source.connect() as reader, engine.begin() as writer:
        config = Config(attributes={"connection": writer})
        config.set_main_option("script_location", str(migrations.SCRIPTS))
        command.upgrade(config, revision)
        tables.reflect(reader, only=lambda name, _tables: name != "alembic_version")
        for table in tables.sorted_tables:
            writer.execute(table.delete())  # a migration may have put a row there
            for row in reader.execute(table.select()).mappings():
                writer.execute(
                    table.insert().values({k: v for k, v in row.items() if v is not None})
                )
            if "id" in table.columns:
                sequence = f"pg_get_serial_sequence('{table.name}', 'id')"
                writer.execute(text(f"SELECT setval({sequence}, max(id)) FROM {table.name}"))
    source.dispose()


async def test_the_first_format_opens_whole_and_its_studies_finish(stage, tmp_path):
    load(stage, DUMPS / "0001.sql", tmp_path)
    mod = stage.moderator
    ann, bob, cid, dee, eve = people = [
        stage.person(n) for n in ("Ann", "Bob", "Cid", "Dee", "Eve")
    ]
    for person in (mod, *people):
        person.user.send("/start")  # so that the local server lets the bot write to them
    stage.server.updates.clear()
    stage.clock.set(MONDAY.replace(hour=11))
    await stage.start()
    await stage.settle()

    assert "An unsent message" in ann.heard
    assert "Your studies" in bob.heard
    assert "The panel has agreed on “Office”" in dee.text == eve.text
    assert "Lunch — draft" in await mod.say("Soup\nPasta")
    await mod.press("import_new:1")
    assert "Imported the answers of 1 expert" in mod.text

    await cid.say("/help")
    assert "Saved" in await cid.press("accept:3:2:1:0:3:1")  # a keyboard from that version
    while asked := [expert for expert in (ann, bob, cid) if "Keep mine" in expert.labels]:
        await asked[0].tap("Accept")
    await mod.say("/studies")
    await mod.tap("Site")
    if "Finish the study" in mod.labels:
        await mod.tap("Finish the study", "Yes")

    assert "1. Rain" in cid.text
    assert "The slope floods" in await mod.say("/results")
    assert len(await mod.exported_rows()) == 18
    assert "Ціна" in mod.files()["html"].decode()
