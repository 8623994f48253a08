"""The upgrade ends the links that a moderator may have seen, where names are hidden."""

from contextlib import closing
from datetime import datetime

from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, text

import migrations
from models.database import Database
from tests.bot.databases import temporary_database

BLANKS = {
    bool: False,
    int: 1,
    float: 1,
    str: "",
    dict: {},
    datetime: datetime.fromisoformat("2027-01-01"),
}
STUDY = {"state": "open", "method": "paper", "mean": "geometric"}


def test_only_mailed_links_go_on_opening_a_hidden_study(tmp_path):
    with temporary_database(tmp_path) as url, closing(Database(url)) as database:
        with database.engine.begin() as connection:
            config, tables = Config(attributes={"connection": connection}), MetaData()
            config.set_main_option("script_location", str(migrations.SCRIPTS))
            command.upgrade(config, "0005")
            tables.reflect(connection)

            def add(name, /, **values):
                table = tables.tables[name]
                needed = (c for c in table.columns if not c.nullable and c.name not in values)
                blanks = {c.name: BLANKS.get(c.type.python_type, {}) for c in needed}
                connection.execute(table.insert().values(blanks | values))

            add("studies", id=1, hides_names=True, **STUDY)
            add("studies", id=2, **STUDY)
            for person, (name, study) in enumerate([("shown", 1), ("mailed", 1), ("named", 2)], 1):
                add("people", id=person, name=name, only_study_id=study, mail="none")
                add("personal_links", digest=name, person_id=person, purpose="chat")
            add("personal_links", digest="stop", person_id=2, purpose="stop")

        migrations.upgrade(database)
        with database.snapshot() as session:
            links = set(session.scalars(text("SELECT digest FROM personal_links")))
            handed_over = set(session.scalars(text("SELECT name FROM people WHERE handed_over")))
    assert links == {"mailed", "stop", "named"}
    assert handed_over == {"shown", "named"}
