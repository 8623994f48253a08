"""Fixed weights, and proposals under chosen goals"""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"

# The table, the name, the type, and the value for existing rows. None makes the column nullable.
NEW_COLUMNS: list[tuple[str, str, Any, str | None]] = [
    ("questions", "shares", sa.JSON(), "{}"),
    ("studies", "proposal_goals", sa.JSON(), "[]"),
    ("experts", "goal_in_hand", sa.Integer(), "0"),
    ("proposals", "goal", sa.Text(), ""),
    ("proposals", "key", sa.Text(), None),
]


def upgrade() -> None:
    for table, name, kind, value in NEW_COLUMNS:
        op.add_column(table, sa.Column(name, kind, nullable=value is None, server_default=value))
    op.create_index(op.f("ix_proposals_key"), "proposals", ["key"])
    op.create_index(op.f("ix_proposals_idea"), "proposals", ["idea"])
