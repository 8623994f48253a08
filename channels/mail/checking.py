"""Trying the mail server for the operator."""

import secrets

from channels.mail import smtp
from channels.mail.replies import Outcome, Verdict
from channels.waiting import system_clock
from handlers.mailing import Mail
from models.health import MailTrouble
from settings import Settings, SettingsError

ADVICE = {
    MailTrouble.AWAY: "Check the host and the port in SMTP_URL, and that this host allows SMTP.",
    MailTrouble.ENCRYPTION: (
        "Use smtp:// for port 587 and smtps:// for 465 in SMTP_URL. If the server has a "
        "certificate authority of its own, name its file in SSL_CERT_FILE."
    ),
    MailTrouble.LOGIN: "Check the user in SMTP_URL, and SMTP_PASSWORD.",
    MailTrouble.LIMIT: "Wait, lower MAIL_RATE, or use a relay with a higher limit in SMTP_URL.",
    MailTrouble.REFUSAL: (
        "Check that the account in SMTP_URL may send as MAIL_FROM, and to outside addresses."
    ),
}


async def check(settings: Settings, mail_to: str | None = None) -> str:
    """Send a mail to `mail_to`. Without one, stop short of the content of a mail to the sender."""
    sender, content = smtp.sender_of(settings), None
    if mail_to:
        body = f"This is a test. The bot at {settings.web_url} can send mail."
        mail = Mail(mail_to, "A test from pairpanel", body, "en", None)
        content = smtp.encode(mail, secrets.token_hex(16), settings, system_clock())
    client = await smtp.connect(settings)
    if isinstance(client, Outcome):
        raise _failure(client)
    try:
        tls = client.get_transport_info("sslcontext")
        outcome = await smtp.send(client, sender, mail_to or sender, content)
    finally:
        await smtp.part(client)
    # The sender needs no mailbox of its own.
    if outcome.verdict != Verdict.SENT and (mail_to or outcome.trouble):
        raise _failure(outcome)
    return "ok, with verified TLS" if tls and tls.check_hostname else "ok, on this machine"


def _failure(outcome: Outcome) -> SettingsError:
    said = " ".join([outcome.codes[:3], *outcome.words.split()]).strip()
    if outcome.trouble:
        return SettingsError(f"Cannot use the mail server ({said}). {ADVICE[outcome.trouble]}")
    return SettingsError(f"The mail server has not taken the mail ({said}). Try another address.")
