"""What stored messages are about, and whose guests are whose"""

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    pass
