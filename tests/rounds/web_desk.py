"""A desk that also has guests: stored chats, doors and mail, still without a server."""

import html
import re
from dataclasses import replace
from unittest.mock import Mock

from sqlalchemy import delete, select

from channels.web.delivery import WebCourier
from channels.web.entrance import Entrance
from handlers import mailing
from handlers.messenger import Messenger
from models import Job, OutboxMessage
from models.guests import WebMessage, WebSession
from models.people import WEB_CHATS
from rounds.people import invitations, personal_links
from tests.rounds.desk import Actor, Button, Desk, Message

PAGE = "https://panel.example/"


class WebDesk(Desk):
    def __init__(self, database):
        super().__init__(database)
        self.installation = replace(self.installation, web_url=PAGE, sends_mail=True)
        self.mails, self.skipped_jobs = [], {"pictures"}

    @property
    def entrance(self):
        return Entrance(self.database, Mock(), Mock(), self.installation, lambda: self.now, Mock())

    def guest(self, name, link=None):
        """Open the link, by default the invitation, in a browser of their own."""
        guest = Guest(self, name)
        guest.follow(link or self.link)
        return guest

    def moderate_on_the_page(self, name="Mod"):
        with self.database.transaction() as session:
            token = invitations.operator_token(session, frozenset(), [WEB_CHATS])
        self.moderator = self.guest(name, f"#join={token}")
        return self.moderator

    def invite(self, *entries):
        self.moderator.say("/invite")
        self.moderator.tap("Invite by mail")
        self.moderator.say("\n".join(entries))
        self.moderator.tap("Yes")

    def mails_to(self, address):
        return [mail for mail in self.mails if mail.address == address]

    def mailed_link(self, address, purpose="chat"):
        return re.search(rf"\S+#{purpose}=\w+", self.mails_to(address)[-1].body)[0]

    def _deliver_and_claim(self):
        with self.database.transaction() as session:
            if self.delivers:
                self._deliver_all(session)
            waiting = session.scalars(select(Job).order_by(Job.id)).all()
            for job in waiting if self.runs_jobs else ():
                if job.kind not in self.skipped_jobs:
                    session.expunge(job)
                    return job
                session.delete(job)
        return None

    def _deliver_all(self, session):
        courier = WebCourier(self.database, Mock(), self.installation, lambda: self.now)
        while changes := courier._move(session)[0]:
            for chat_id, change in changes.items():
                if chat_id in self.people:
                    self.people[chat_id].take(change.event["messages"])
        table = OutboxMessage.__table__
        sent = delete(table).where(table.c.kind != "mail").returning(table)
        for row in sorted(session.execute(sent), key=lambda row: row.id):
            self._deliver(session, row)
        for row in session.scalars(select(OutboxMessage).order_by(OutboxMessage.id)).all():
            mail = mailing.compose(Messenger(session, self.now, self.installation), row)
            if isinstance(mail, mailing.Mail):
                self.mails.append(mail)
            if mail is None or isinstance(mail, mailing.Mail):
                session.delete(row)


class Guest(Actor):
    """`received` is all that their page was ever sent, and `stored` what a reload would show."""

    def __init__(self, desk, name, browser=None):
        self.desk, self.id, self.name, self.language = desk, None, name, "en"
        self.received, self.browser = [], browser or personal_links.new_secret()

    @property
    def link(self):
        return re.findall(r"\S+#join=\w+", self.heard)[-1]

    @property
    def stored(self):
        return [html.unescape(row.content["text"]) for row in self._rows()]

    @property
    def files(self):
        named = (row for row in self._rows() if "document" in row.content)
        return {row.content["document"]["name"].rpartition(".")[2]: row.attachment for row in named}

    def take(self, messages):
        for shown in (message for message in messages if message["fromBot"]):
            keys = (key for row in shown["keyboard"] for key in row)
            buttons = [Button(key["text"], key["callback_data"]) for key in keys]
            self.received.append(Message(shown["id"], shown["text"], buttons))

    def look(self, link):
        with self.desk.database.snapshot() as session:
            return self.desk.entrance._look(session, self.browser, *_parts(link))["door"]

    def follow(self, link, purpose=None):
        """Press the door's button. Return the next door, or else all that the chat then said."""
        given, token = _parts(link)
        before = len(self.received)
        with self.desk.database.transaction() as session:
            reply, start = self.desk.entrance._enter(
                session, self.browser, self.language, purpose or given, token, self.name
            )
            if "chat" in reply:
                self.id = session.get(WebSession, reply["chat"]).person_id
                self.desk.people[self.id] = self
        self.desk.receive(start) if start else self.desk.settle()
        return reply.get("door") or self._since(before)

    def shown_link(self):
        """Return the personal link that the last such message promises."""
        promised = [row.content["link_for"] for row in self._rows() if "link_for" in row.content]
        with self.desk.database.transaction() as session:
            return f"#chat={personal_links.issue(session, promised[-1], 'chat', self.desk.now)}"

    def _rows(self):
        own = select(WebMessage.__table__).filter_by(person_id=self.id).order_by(WebMessage.number)
        with self.desk.database.snapshot() as session:
            return session.execute(own).all()


def _parts(link):
    purpose, token = re.search(r"(\w+)=(\w+)$", link).groups()
    return "join" if purpose == "start" else purpose, token
