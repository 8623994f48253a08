"""Limits that must hold across restarts and replicas: so many uses in so long a time."""

from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from models.appending import append
from models.guests import Use
from rounds.people.personal_links import digest

HOUR, DAY = timedelta(hours=1), timedelta(days=1)


class Allowance(NamedTuple):
    name: str
    most: int
    within: timedelta

    def spend(self, session: Session, owner: object, now: datetime, count: int = 1) -> bool:
        """Take `count` uses of what `owner` has left, or none; say whether there were enough."""
        key = digest(f"{self.name} {owner}")
        used = select(func.count()).where(Use.digest == key, Use.expires_at > now)
        if session.scalars(used).one() + count > self.most:
            return False
        append(session, Use, [{"digest": key, "expires_at": now + self.within}] * count)
        return True


JOINS_OF_STUDY = Allowance("joins", 300, HOUR)
CONFIRMATIONS_BY_GUEST = Allowance("confirmations by", 5, DAY)
CONFIRMATIONS_TO_ADDRESS = Allowance("confirmations to", 3, DAY)
CONFIRMATIONS = Allowance("confirmations", 300, HOUR)
INVITATIONS_BY_MODERATOR = Allowance("invitations by", 2000, DAY)
MAILS_TO_ADDRESS = Allowance("mails to", 20, DAY)
NEWS_TO_PERSON = Allowance("news to", 1, HOUR)
"""Of what is neither a call to answer nor the result."""
