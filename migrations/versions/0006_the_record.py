"""One log for each study, each round's own turnout, and the study that a moderator last saw"""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

JSON = sa.JSON(none_as_null=True)


def upgrade() -> None:
    op.add_column("people", sa.Column("shown_study_id", sa.Integer()))
    op.add_column("rounds", sa.Column("review_from", sa.Integer()))
    op.add_column("experts", sa.Column("asked_in", sa.Integer()))
    op.execute(
        "UPDATE experts SET asked_in = (SELECT round_number FROM studies WHERE id = study_id) "
        "WHERE awaited"
    )
    with op.batch_alter_table("tallies") as tallies:
        tallies.drop_constraint(op.f("ck_tallies_wish"), type_="check")
        tallies.create_check_constraint(
            op.f("ck_tallies_wish"), "wish IN ('none', 'count', 'recount', 'go_on', 'finish')"
        )
    _fill(_create_record())
    op.drop_table("corrections")


def _create_record() -> sa.Table:
    record = op.create_table(
        "record",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("study_id", sa.Integer(), nullable=False),
        sa.Column("made_at", sa.DateTime(), nullable=False),
        sa.Column("round", sa.Integer(), nullable=False),
        sa.Column("after_tally", sa.Integer(), nullable=False),
        sa.Column("by_moderator", sa.Boolean(), nullable=False),
        sa.Column("person_id", sa.BigInteger()),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("expert_id", sa.Integer()),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("values", JSON, nullable=False),
        *(
            sa.ForeignKeyConstraint(
                [column], [target], name=op.f(f"fk_record_{column}"), ondelete=ondelete
            )
            for column, target, ondelete in (
                ("study_id", "studies.id", "CASCADE"),
                ("person_id", "people.id", "SET NULL"),
                ("expert_id", "experts.id", "SET NULL"),
            )
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_record")),
    )
    for column in ("study_id", "person_id", "expert_id"):
        op.create_index(op.f(f"ix_record_{column}"), "record", [column])
    return record


def _fill(record: sa.Table) -> None:
    """Move the corrections in, and mark how far the changes must be worked out from results."""
    connection = op.get_bind()
    corrections = sa.text(
        """SELECT c.study_id, c.made_at, c.before, c.after,
            (SELECT max(number) FROM rounds r
                WHERE r.study_id = c.study_id AND opened_at <= made_at) AS round,
            (SELECT max(number) FROM tallies t WHERE t.study_id = c.study_id
                AND basis IS NOT NULL AND ordered_at <= made_at) AS tally
        FROM corrections c ORDER BY c.id"""
    ).columns(made_at=sa.DateTime())
    latest = sa.text(
        """SELECT study_id, max(ordered_at) AS made_at, max(round) AS round, max(number) AS tally
        FROM tallies WHERE basis IS NOT NULL GROUP BY study_id"""
    ).columns(made_at=sa.DateTime())
    for kind, query in (("reworded", corrections), ("record_begun", latest)):
        rows = [
            {
                "study_id": row["study_id"],
                "made_at": row["made_at"],
                "round": row["round"] or 0,
                "after_tally": row["tally"] or 0,
                "by_moderator": True,
                "kind": kind,
                "subject": "",
                "values": {"before": row.get("before"), "after": row.get("after")},
            }
            for row in connection.execute(query).mappings()
        ]
        if rows:
            op.bulk_insert(record, rows)
