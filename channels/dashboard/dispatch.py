"""From one request to its page or action, past the check of the visitor's role."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import delete, select
from sqlalchemy.orm import Session
from yarl import URL

from channels.dashboard import rendering
from channels.dashboard.forms import BadFields, Form
from channels.dashboard.routes import ROUTES, Role, Route, address
from channels.dashboard.visit import Answer, Done, Download, Elsewhere, SlowPart, Text, View, Visit
from handlers import menus
from handlers.installation import Installation
from locales import DEFAULT_LANGUAGE, speaking
from models import Person, Study
from models.dashboard import SentForm
from models.database import Database
from rounds import access
from rounds.design.drafts import require_creator
from rounds.people import dashboard_sessions
from rounds.people.personal_links import digest
from rounds.refusal import Obstacle, Refusal

KEEP_FORMS = timedelta(days=1)
_STATUS = {Obstacle.INVALID: 422, Obstacle.FORBIDDEN: 403}


@dataclass(frozen=True)
class Request:
    route: str
    now: datetime
    path: Mapping[str, str] = field(default_factory=dict)
    query: Form = field(default_factory=Form)
    form: Form = field(default_factory=Form)
    secret: str = ""
    language: str = DEFAULT_LANGUAGE
    """The browser's, for somebody who is not signed in."""


class Reply(NamedTuple):
    status: int
    body: str = ""
    content_type: str = "text/html"
    location: str | None = None
    cookie: str | None = None
    download: Download | None = None
    slow_part: SlowPart | None = None


class SignedOut(Exception):
    pass


class Dispatcher:
    def __init__(self, database: Database, installation: Installation) -> None:
        self._database, self._installation = database, installation

    def show(self, request: Request, refusal: Refusal | None = None) -> Reply:
        """Answer from a snapshot. After a `refusal`, draw the refused form's page again."""
        with self._database.snapshot() as session:
            visit, route = self._visit(session, request), ROUTES[request.route]
            with speaking(_language(visit, request)):
                if refusal:
                    route = ROUTES[route.page]
                    visit.form.errors = refusal.errors if isinstance(refusal, BadFields) else {}
                try:
                    answer = route.action(visit, *_admit(visit, route))
                except SignedOut:
                    answer, refusal = View("signed_out.html", status=401), None
                except Refusal as own:
                    answer, refusal = _dead_end(own), None
                if refusal and isinstance(answer, View):
                    answer = replace(answer, status=_STATUS.get(refusal.kind, 409))
                return self._reply(visit, route, answer, refusal)

    def act(self, request: Request) -> Reply | Refusal:
        """Do what a form asks, in one transaction. Hand a refusal on to `show`."""
        try:
            with self._database.transaction() as session:
                visit = self._visit(session, request)
                with speaking(_language(visit, request)):
                    return self._act(visit, ROUTES[request.route])
        except _Undone as undone:
            return undone.reply
        except Refusal as refusal:
            return refusal

    def admits(self, request: Request) -> str | None:
        """Return the visitor's language, if they may use the route."""
        with self._database.snapshot() as session:
            visit = self._visit(session, request)
            try:
                _admit(visit, ROUTES[request.route])
            except (SignedOut, Refusal):
                return None
            return _language(visit, request)

    def _act(self, visit: Visit, route: Route) -> Reply:
        if visit.actor:  # so that two copies of a form take turns, also on two replicas
            visit.session.execute(
                select(Person.id).filter_by(id=visit.actor.id).with_for_update(key_share=True)
            )
        key = digest(repr((visit.secret, route.name, dict(visit.path), visit.form.fields)))
        if visit.actor and (sent := visit.session.get(SentForm, key)):
            return _onwards(sent)
        try:
            answer = route.action(visit, *_admit(visit, route, locking=True))
        except SignedOut:
            answer = View("signed_out.html", status=401)
        if not isinstance(answer, Done):
            raise _Undone(self._reply(visit, ROUTES[route.page], answer))
        study = answer.study_id or visit.path.get("study")
        location = address(self._installation, answer.page or route.page, study=study)
        if answer.cookie is not None:
            return Reply(303, location=location, cookie=answer.cookie)
        menus.update(visit, visit.person)
        visit.session.execute(delete(SentForm).where(SentForm.expires_at < visit.now))
        sent = SentForm(digest=key, person_id=visit.person.id)
        sent.location = f"{location}#{answer.section}" if answer.section else location
        sent.notice, sent.expires_at = answer.notice, visit.now + KEEP_FORMS
        visit.session.add(sent)
        return _onwards(sent)

    def _visit(self, session: Session, request: Request) -> Visit:
        secret, now = request.secret, request.now
        actor = dashboard_sessions.holder(session, secret, now) if secret else None
        given = request.path, request.query, request.form, secret
        return Visit(session, now, self._installation, *given, actor=actor)

    def _reply(
        self, visit: Visit, page: Route, answer: Answer, refusal: Refusal | None = None
    ) -> Reply:
        match answer:
            case View():
                alert = str(refusal) if refusal else ""
                body = rendering.render(visit, page, answer, alert, _notice(visit))
                return Reply(answer.status, body, slow_part=None if refusal else answer.slow_part)
            case Text():
                return Reply(200, answer.text, "text/plain")
            case Elsewhere():
                return Reply(303, location=answer.location)
            case Download():
                return Reply(200, download=answer)
        raise TypeError("only a form can be done")


class _Undone(Exception):
    """Leaves a transaction without committing it."""

    def __init__(self, reply: Reply) -> None:
        self.reply = reply


def _admit(visit: Visit, route: Route, *, locking: bool = False) -> list[Study]:
    """Check the route's role, and return what its action is given after the visit."""
    if route.role is Role.ANYONE:
        return []
    if visit.actor is None:
        raise SignedOut
    if route.role is Role.CREATOR:
        require_creator(visit, visit.installation)
    if route.role not in (Role.MODERATOR, Role.OWNER):
        return []
    find = access.moderated_study if locking else access.study_to_read
    study = find(visit.session, visit.actor, int(visit.path["study"]))
    if route.role is Role.OWNER:
        access.require_owner(visit.actor, study)
    return [study]


def _language(visit: Visit, request: Request) -> str:
    return visit.actor.language if visit.actor else request.language


def _dead_end(refusal: Refusal) -> View:
    return View("refused.html", {"reason": str(refusal)}, _STATUS.get(refusal.kind, 409))


def _onwards(sent: SentForm) -> Reply:
    query = {"done": sent.digest} if sent.notice else {}
    return Reply(303, location=str(URL(sent.location).with_query(query)))


def _notice(visit: Visit) -> str:
    key = visit.query["done"]
    sent = visit.session.get(SentForm, key) if key and visit.actor else None
    return sent.notice if sent and sent.person_id == visit.person.id else ""
