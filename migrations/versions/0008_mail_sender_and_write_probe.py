"""How the mail server treats the sender, and a table for testing that the database takes writes"""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    sender = op.create_table(
        "mail_sender",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("next_at", sa.DateTime()),
        sa.Column("last_sent_at", sa.DateTime()),
        sa.Column("pauses", sa.Integer(), nullable=False),
        sa.Column("trouble", sa.Text()),
        sa.Column("reply", sa.Text(), nullable=False),
        sa.Column("told", sa.JSON(), nullable=False),
    )
    op.bulk_insert(sender, [{"pauses": 0, "reply": "", "told": []}])
    op.create_table(
        "write_probes",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("padding", sa.LargeBinary(), nullable=False),
    )
