"""The connection to the mail server, and a mail as it goes over it."""

import ssl
from contextlib import suppress
from datetime import datetime
from email import policy
from email.header import Header
from email.message import EmailMessage
from email.utils import format_datetime, parseaddr
from urllib.parse import unquote, urlsplit

from aiosmtplib import SMTP, SMTPException, SMTPResponseException
from yarl import URL

from channels.mail.replies import Outcome, Step, Verdict, judge, judge_silence
from channels.tls import verifying_context
from handlers.mailing import Mail
from models.health import MailTrouble
from rounds.limits import tidy
from settings import Settings, is_loopback

TIMEOUT = 30  # seconds, for each step but these two
RECIPIENT_TIMEOUT = 120  # the server may be asking the recipient's own
CONTENT_TIMEOUT = 600  # giving up sooner makes copies (RFC 5321, 4.5.3.2.6)
FAULTS = (SMTPException, OSError)

_POLICY = policy.SMTP.clone(cte_type="7bit", refold_source="none")  # any server takes seven bits


async def connect(settings: Settings) -> SMTP | Outcome:
    """Log in, or say why not. Only a server on this very machine may do without verified TLS."""
    url = urlsplit(settings.smtp_url)
    is_direct, is_local = url.scheme == "smtps", is_loopback(url.hostname or "")
    is_verified = is_direct or not is_local or bool(url.username)
    client = SMTP(
        hostname=url.hostname,
        port=url.port or (465 if is_direct else 587),
        username=url.username and unquote(url.username),
        password=settings.smtp_password or (url.password and unquote(url.password)),
        local_hostname=sender_of(settings).partition("@")[2],
        use_tls=is_direct,
        start_tls=False if is_direct else None if is_local else True,
        tls_context=verifying_context() if is_verified else _trusting_context(),
        timeout=TIMEOUT,
    )
    try:
        await client.connect()
    except FAULTS as error:
        client.close()
        return _read(Step.LOGIN, error)
    except BaseException:
        client.close()
        raise
    return client


async def send(client: SMTP, sender: str, recipient: str, content: bytes | None) -> Outcome:
    """Leave the connection ready for the next mail, or closed. With no content, only ask."""
    step = Step.SENDER
    try:
        await client.mail(sender)
        step = Step.RECIPIENT
        await client.rcpt(recipient, timeout=RECIPIENT_TIMEOUT)
        step = Step.CONTENT
        if content:
            await client.data(content, timeout=CONTENT_TIMEOUT)
    except FAULTS as error:
        try:
            if isinstance(error, SMTPResponseException):
                await client.rset(timeout=2)
            else:
                client.close()
        except FAULTS:
            client.close()
        return _read(step, error)
    return Outcome(Verdict.SENT)


async def part(client: SMTP) -> None:
    try:
        with suppress(*FAULTS):
            await client.quit(timeout=2)
    finally:
        client.close()


def sender_of(settings: Settings) -> str:
    return parseaddr(settings.mail_from)[1]


def encode(mail: Mail, key: str, settings: Settings, now: datetime) -> bytes:
    """Copies have the same `key`, by which many mailboxes keep only the first."""
    message = EmailMessage(_POLICY)
    message["From"] = settings.mail_from
    message["To"] = mail.address
    # A reader would decode what looks like an encoded word, and a line break may hide in one.
    subject = tidy(mail.subject).replace("=?", "= ?")
    # As a whole, since Python 3.11 drops spaces between the words that it encodes one by one.
    whole = Header(subject, "ascii" if subject.isascii() else "utf-8", header_name="Subject")
    message.set_raw("Subject", whole.encode())
    message["Date"] = format_datetime(now)
    message["Message-ID"] = f"<{key}@{sender_of(settings).partition('@')[2]}>"
    message["Auto-Submitted"] = "auto-generated"
    if mail.stop_url:
        message.set_raw("List-Unsubscribe", f"<{URL(mail.stop_url)}>")  # folding would spoil it
        if mail.stop_url.startswith("https:"):  # as RFC 8058 demands
            message["List-Unsubscribe-Post"] = "List-Unsubscribe=One-Click"
    message.set_content(mail.body)
    message["Content-Language"] = mail.language
    return message.as_bytes()


def _read(step: Step, error: Exception) -> Outcome:
    if isinstance(error, SMTPResponseException) and error.code >= 400:
        return judge(step, error.code, error.message)
    words = str(error)
    if step == Step.LOGIN:
        causes = (error, error.__cause__)
        if any(isinstance(cause, ssl.SSLError) for cause in causes) or "STARTTLS" in words:
            return Outcome(Verdict.TROUBLE, MailTrouble.ENCRYPTION, words=words)
        if "AUTH" in words.upper():  # the server offers no login, or none by password
            return Outcome(Verdict.TROUBLE, MailTrouble.LOGIN, words=words)
    return judge_silence(step, words)


def _trusting_context() -> ssl.SSLContext:
    """For mail that stays on this machine. Debian's Postfix signs its own certificate."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    return context
