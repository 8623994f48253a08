"""The kind of each question"""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"

STUDIES = sa.table("studies", sa.column("id"), sa.column("plan", sa.JSON()))
QUESTIONS = sa.table("questions", sa.column("study_id"), sa.column("title"), sa.column("kind"))


def upgrade() -> None:
    op.add_column(
        "questions", sa.Column("kind", sa.Text(), nullable=False, server_default="compared")
    )
    _mark_measured()


def _mark_measured() -> None:
    for study_id, plan in op.get_bind().execute(sa.select(STUDIES)).all():
        if titles := [measure["criterion"] for measure in (plan or {}).get("measures", ())]:
            own = (QUESTIONS.c.study_id == study_id) & QUESTIONS.c.title.in_(titles)
            op.execute(QUESTIONS.update().where(own).values(kind="measured"))
