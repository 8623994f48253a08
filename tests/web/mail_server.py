"""A real SMTP server on loopback, in the test's own event loop."""

import asyncio
import email
import email.policy

from aiosmtpd.smtp import SMTP

from tests.bot.guests import page_links
from tests.bot.process import free_port

HANG, HANG_UP, TAKE_AND_HANG, TAKE_AND_HANG_UP = "hang", "hang up", "take, hang", "take, hang up"

FAULTS_OF_THE_SENDER = {
    "Gmail's daily limit": ("DATA", "550 5.4.5 Daily user sending limit exceeded", "limit"),
    "Microsoft's quota": ("DATA", "554 5.2.0 STOREDRV.Submission: QuotaExceeded", "limit"),
    "Microsoft's full mailbox": ("DATA", "554 5.2.2 mailbox full", "refuses my mail"),
    "Microsoft's throttle": ("RCPT", "550 5.2.251 Sender throttled", "limit"),
    "SES's unverified identity": ("DATA", "554 Message rejected: not verified", "refuses my mail"),
    "Postfix's closed relay": ("RCPT", "554 5.7.1 Relay access denied", "refuses my mail"),
    "Exim's closed relay": ("RCPT", "550 relay not permitted", "refuses my mail"),
    "a missing login": ("MAIL", "530 5.7.0 Authentication required", "my login"),
}
"""The step, a reply with that provider's codes, and what the moderator is to be told."""


class MailServer:
    def __init__(self, direct_tls=None, **options):
        self.port, self._direct_tls, self._options = free_port(), direct_tls, options
        self.mails, self.tries, self._sessions = [], [], []
        self.replies = {}
        """What to answer for a recipient, in place of taking the mail."""
        self.script = lambda _step, _address: None
        """Gives a reply or a way to hang, at MAIL, RCPT or DATA; None is to go on as usual."""
        self.wakes = asyncio.Event()
        """Ends every hang."""

    @property
    def settings(self):
        return {
            "smtp_url": f"smtp://127.0.0.1:{self.port}",
            "mail_from": "Panel <panel@example.org>",
            "mail_rate": "0",
        }

    @property
    def connections(self):
        return len(self._sessions)

    async def __aenter__(self):
        def session():
            self._sessions.append(SMTP(self, hostname="localhost", **self._options))
            return self._sessions[-1]

        loop = asyncio.get_running_loop()
        self._server = await loop.create_server(
            session, "127.0.0.1", self.port, ssl=self._direct_tls
        )
        return self

    async def __aexit__(self, *_error):
        self._server.close()
        for session in self._sessions:
            if session.transport:
                session.transport.abort()
        await asyncio.sleep(0.01)

    async def handle_MAIL(self, server, _session, envelope, address, _options):  # noqa: N802
        self.tries.append(address)
        if reply := await self._play(server, self.script("MAIL", address)):
            return reply
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, _session, envelope, address, _options):  # noqa: N802
        if reply := await self._play(
            server, self.replies.get(address) or self.script("RCPT", address)
        ):
            return reply
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, _session, envelope):  # noqa: N802
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        assert envelope.rcpt_tos == [mail["To"]]
        cue = self.script("DATA", mail["To"])
        if cue in (None, TAKE_AND_HANG, TAKE_AND_HANG_UP):
            self.mails.append(mail)
        elif cue == HANG:
            await self.wakes.wait()
            cue = HANG_UP
        return await self._play(server, cue) or "250 OK"

    async def _play(self, server, cue):
        if cue in (HANG, TAKE_AND_HANG):
            await self.wakes.wait()
            return None
        if cue in (HANG_UP, TAKE_AND_HANG_UP):
            server.transport.abort()
            return "421 Gone"
        return cue

    def to(self, address):
        return [mail for mail in self.mails if mail["To"] == address]

    def subjects(self, address):
        return [mail["Subject"] for mail in self.to(address)]

    def link(self, address, purpose):
        return page_links(self.to(address)[-1].get_content(), purpose)[0]
