"""What every use case takes first."""

from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy.orm import Session

from models import Person


@dataclass
class Act:
    """One transaction: who acts in it, when, and the news that comes of it."""

    session: Session
    now: datetime
    actor: Person | None = field(default=None, kw_only=True)
    """None when the bot acts by itself, as at a deadline."""
    news: list[object] = field(default_factory=list, kw_only=True)
    """Each is a small dataclass, declared beside its use case."""

    def report(self, news: object) -> None:
        """Have those concerned told, if the transaction commits."""
        self.news.append(news)
