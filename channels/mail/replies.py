"""What a mail server's reply means: a bad address, a fault of ours or its own, or a setback.

Providers report faults of the sender in reply to the recipient or the content too, so an address
is blamed only on clear evidence. The dotted statuses are those of RFC 3463.
"""

import re
from dataclasses import dataclass
from enum import Enum, auto

from models.health import MailTrouble


class Step(Enum):
    LOGIN = auto()
    """With the greeting and TLS before it."""
    SENDER = auto()
    RECIPIENT = auto()
    CONTENT = auto()


class Verdict(Enum):
    SENT = auto()
    BAD_ADDRESS = auto()
    MAILBOX_BUSY = auto()
    """Such as a full one. It says nothing about other mail."""
    PUT_OFF = auto()
    """This mail did not go, and it is not clear why."""
    DOUBTFUL = auto()
    """The server has had the whole mail, and has not said whether it takes it."""
    TROUBLE = auto()


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    trouble: MailTrouble | None = None
    codes: str = ""
    words: str = ""
    """They may quote an address, so they are shown by `check` and never stored or logged."""

    @property
    def is_for_now(self) -> bool:
        """Whether the trouble may well pass by itself within a minute."""
        return self.trouble != MailTrouble.ENCRYPTION and not self.codes.startswith("5")


NO_SUCH_MAILBOX = ("5.1.1", "5.1.2", "5.1.3", "5.1.6", "5.1.10", "5.2.1")
_STATUS = re.compile(r"#?([45]\.\d{1,3}\.\d{1,3})\b")
_OF_MAILBOX = re.compile(r"4\.1\.[0-4]|[45]\.2\.[0-3]")
_WANTS_LOGIN = (530, 534, 535, 538)
_LIMIT = re.compile(r"(?i)limit|quota|throttl|\brate\b|too (many|much|fast)")
_NOT_THE_ADDRESS = re.compile(r"(?i)relay|sender|auth|spam|block|blacklist|policy|denied|permit")


def judge(step: Step, code: int, words: str) -> Outcome:
    """Read a reply that is not a success."""
    status = found[1] if (found := _STATUS.match(words)) else ""
    codes, remark = f"{code} {status}".strip(), re.sub(r"\S*@\S*", "", words)
    is_limit = status in ("5.4.5", "4.4.5") or bool(_LIMIT.search(remark))
    verdict = None
    if step == Step.RECIPIENT and code not in (421, *_WANTS_LOGIN):
        is_bare = not (status or is_limit or _NOT_THE_ADDRESS.search(remark))
        if code >= 500 and (status in NO_SUCH_MAILBOX or (is_bare and code in (550, 551, 553))):
            verdict = Verdict.BAD_ADDRESS
        elif _OF_MAILBOX.fullmatch(status):
            verdict = Verdict.MAILBOX_BUSY
        elif code in (450, 451, 452) and not is_limit:
            verdict = Verdict.PUT_OFF
    if verdict:
        return Outcome(verdict, None, codes, words)
    if code in _WANTS_LOGIN:
        trouble = MailTrouble.LOGIN
    elif is_limit:
        trouble = MailTrouble.LIMIT
    elif code >= 500 or status == "4.7.1":
        trouble = MailTrouble.REFUSAL
    else:
        trouble = MailTrouble.AWAY
    return Outcome(Verdict.TROUBLE, trouble, codes, words)


def judge_silence(step: Step, words: str) -> Outcome:
    """Read a time-out or a lost connection."""
    if step == Step.CONTENT:
        return Outcome(Verdict.DOUBTFUL, words=words)
    if step == Step.RECIPIENT:
        return Outcome(Verdict.PUT_OFF, words=words)
    return Outcome(Verdict.TROUBLE, MailTrouble.AWAY, words=words)
