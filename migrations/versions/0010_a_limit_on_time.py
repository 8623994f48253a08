"""A limit on each expert's time"""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column("studies", sa.Column("minutes", sa.Integer()))
    op.add_column("experts", sa.Column("run", sa.JSON(), nullable=False, server_default="[]"))
    op.add_column("experts", sa.Column("dealt_at", sa.DateTime()))
    op.add_column(
        "experts", sa.Column("answers_offered", sa.Integer(), nullable=False, server_default="0")
    )
