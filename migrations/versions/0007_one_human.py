"""One human's chats are linked, and no link that a moderator has seen opens hidden answers"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

# A mail holds a link to the chat and one to stop the mail, made at the same moment. Any other link
# to a chat that a moderator made may be the one that they were shown.
NOT_MAILED = """
    personal_links.purpose = 'chat' AND NOT EXISTS (
        SELECT 1 FROM personal_links AS stop
        WHERE stop.purpose = 'stop' AND stop.person_id = personal_links.person_id
            AND stop.expires_at = personal_links.expires_at
    )
"""


def upgrade() -> None:
    for column in (
        sa.Column("invited_as", sa.Text(), nullable=False, server_default=""),
        sa.Column("human", sa.BigInteger()),
        sa.Column("earlier_marks", sa.JSON(), nullable=False, server_default="[]"),
        sa.Column("handed_over", sa.Boolean(), nullable=False, server_default=sa.false()),
    ):
        op.add_column("people", column)
    op.create_index("ix_people_human", "people", ["human"])
    with op.batch_alter_table("held_texts", table_kwargs={"sqlite_autoincrement": True}) as held:
        held.add_column(sa.Column("study_id", sa.Integer()))
        held.create_foreign_key(
            "fk_held_texts_study_id", "studies", ["study_id"], ["id"], ondelete="CASCADE"
        )
    op.create_table(
        "name_traces",
        sa.Column(
            "study_id",
            sa.Integer(),
            sa.ForeignKey("studies.id", name="fk_name_traces_study_id", ondelete="CASCADE"),
            nullable=False,
        ),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("study_id", "digest", name="pk_name_traces"),
    )
    op.execute(
        f"""UPDATE people SET handed_over = TRUE WHERE only_study_id IS NOT NULL
        AND id IN (SELECT person_id FROM personal_links WHERE {NOT_MAILED})"""  # noqa: S608
    )
    op.execute(
        f"""DELETE FROM personal_links WHERE {NOT_MAILED} AND person_id IN (
            SELECT people.id FROM people JOIN studies ON studies.id = people.only_study_id
            WHERE studies.hides_names
        )"""  # noqa: S608
    )
