"""The dashboard's sessions and forms, rooms, and pairs that are put to everyone again"""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    _create_for_person(
        "dashboard_links",
        sa.Column("study_id", sa.Integer(), nullable=True),
        _refers("dashboard_links", "study_id", "studies", "SET NULL"),
    )
    _create_for_person("dashboard_sessions")
    _create_for_person(
        "sent_forms",
        sa.Column("location", sa.Text(), nullable=False),
        sa.Column("notice", sa.Text(), nullable=False),
    )
    op.create_index(op.f("ix_sent_forms_expires_at"), "sent_forms", ["expires_at"])
    op.create_table(
        "rooms",
        sa.Column("study_id", sa.Integer(), nullable=False, autoincrement=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("screen_key", sa.Text(), nullable=False),
        sa.Column("revealed", sa.Integer(), nullable=True),
        _refers("rooms", "study_id", "studies", "CASCADE"),
        sa.PrimaryKeyConstraint("study_id", name=op.f("pk_rooms")),
        sa.UniqueConstraint("code", name=op.f("uq_rooms_code")),
        sa.UniqueConstraint("screen_key", name=op.f("uq_rooms_screen_key")),
    )
    with op.batch_alter_table("requests") as requests:
        requests.drop_constraint(op.f("ck_requests_kind"), type_="check")
        requests.create_check_constraint(
            op.f("ck_requests_kind"), "kind IN ('revise', 'join', 'again')"
        )


def _create_for_person(table: str, *more: sa.schema.SchemaItem) -> None:
    op.create_table(
        table,
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("person_id", sa.BigInteger(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        *more,
        _refers(table, "person_id", "people", "CASCADE"),
        sa.PrimaryKeyConstraint("digest", name=op.f(f"pk_{table}")),
    )
    op.create_index(op.f(f"ix_{table}_person_id"), table, ["person_id"])


def _refers(table: str, column: str, to: str, on_delete: str) -> sa.ForeignKeyConstraint:
    name = op.f(f"fk_{table}_{column}")
    return sa.ForeignKeyConstraint([column], [f"{to}.id"], name=name, ondelete=on_delete)
