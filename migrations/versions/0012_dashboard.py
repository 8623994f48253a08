"""The dashboard and the room"""

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    pass
