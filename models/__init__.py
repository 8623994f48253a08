"""The tables, with their constraints."""

from models import dashboard, guests, health
from models.answers import Answer, Reason, Request
from models.base import Base
from models.experts import Expert, Seat
from models.people import Person, Upload
from models.proposals import Proposal
from models.queues import InboxUpdate, Job, OutboxMessage
from models.record import RecordEntry
from models.rounds import Result, Round, Tally
from models.states import COUNTED_STATES
from models.studies import Invitation, Moderator, Question, Study
from models.talk import Consent, HeldText, Message

__all__ = [
    "COUNTED_STATES",
    "Answer",
    "Base",
    "Consent",
    "Expert",
    "HeldText",
    "InboxUpdate",
    "Invitation",
    "Job",
    "Message",
    "Moderator",
    "OutboxMessage",
    "Person",
    "Proposal",
    "Question",
    "Reason",
    "RecordEntry",
    "Request",
    "Result",
    "Round",
    "Seat",
    "Study",
    "Tally",
    "Upload",
    "dashboard",
    "guests",
    "health",
]
