"""A limit on each expert's time"""

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    pass
