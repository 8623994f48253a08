"""Alembic's entry point, for the start-up upgrade and for `alembic revision --autogenerate`."""

from alembic import context
from sqlalchemy import Connection

from models import Base
from models.database import Database
from settings import load_settings


def run(connection: Connection) -> None:
    context.configure(connection=connection, target_metadata=Base.metadata, render_as_batch=True)
    context.run_migrations()


if given := context.config.attributes.get("connection"):
    run(given)
else:
    with Database(load_settings().database_url).engine.begin() as own:
        run(own)
