"""The kind of each question, and ratings"""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"

STUDIES = sa.table("studies", sa.column("id"), sa.column("plan", sa.JSON()))
QUESTIONS = sa.table("questions", sa.column("study_id"), sa.column("title"), sa.column("kind"))
ANSWER_CHECKS = {
    "ck_answers_pair": "0 <= a AND a <= b",
    "ck_answers_ratio": "ratio > 0 OR (a = b AND ratio = 0)",
    "ck_answers_grade": "scale >= 2 AND (scale <= 9 OR a = b) AND grade BETWEEN 1 AND scale",
}


def upgrade() -> None:
    op.add_column(
        "questions", sa.Column("kind", sa.Text(), nullable=False, server_default="compared")
    )
    op.add_column("questions", sa.Column("scale", sa.JSON(none_as_null=True), nullable=True))
    _mark_measured()
    with op.batch_alter_table("answers") as answers:
        for name, condition in ANSWER_CHECKS.items():
            answers.drop_constraint(op.f(name), type_="check")
            answers.create_check_constraint(op.f(name), condition)


def _mark_measured() -> None:
    for study_id, plan in op.get_bind().execute(sa.select(STUDIES)).all():
        if titles := [measure["criterion"] for measure in (plan or {}).get("measures", ())]:
            own = (QUESTIONS.c.study_id == study_id) & QUESTIONS.c.title.in_(titles)
            op.execute(QUESTIONS.update().where(own).values(kind="measured"))
