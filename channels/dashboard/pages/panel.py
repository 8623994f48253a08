"""Everyone on the panel in one table, and what can be done to several of them at once."""

from channels.dashboard.forms import Stale, beside, mark
from channels.dashboard.visit import Done, View, Visit
from handlers.screens.parts import few
from locales import _, ngettext
from models import Study
from models.states import ExpertState, MailState
from rounds.panel import experts_in
from rounds.people import mailboxes, membership, readers, stakeholders, voices
from rounds.people.readers import Deed, Member, Progress
from rounds.refusal import Refusal
from rounds.typed import addresses
from rounds.typed.figures import parse_amount

_PROGRESS_ORDER = (Progress.NOT_BEGUN, Progress.BEGUN, Progress.TOOK_PART, Progress.FINISHED)


def show(visit: Visit, study: Study) -> View:
    members, sends_mail = readers.people(visit.session, study), visit.installation.sends_mail
    states = {member.state for member in members}
    deeds = frozenset[Deed]().union(*(member.deeds for member in members))
    groups = stakeholders.groups_of(visit.session, study) if Deed.GROUP in deeds else []
    offers = {
        "admit": ExpertState.APPLIED in states,
        "restore": ExpertState.REMOVED in states and Deed.BRING_BACK in deeds,
        "remove": Deed.REMOVE in deeds,
        "competence": Deed.WEIGH in deeds,
        "group": bool(groups),
        "mail": sends_mail and any(member.mail == MailState.REFUSED for member in members),
    }
    values = {
        "study": study,
        "rows": [
            (m, _key_of(m), _standing(m), _contact(m, sends_mail=sends_mail)) for m in members
        ],
        "ticked": {key.partition(".")[0] for key in visit.form.all("expert")},
        "groups": groups,
        "shows_figures": any(member.competence is not None for member in members),
        "offers": set() if study.ended else {name for name, fits in offers.items() if fits},
        "sends_mail": sends_mail and not study.ended,
    }
    return View("panel.html", values)


def act_on_several(visit: Visit, study: Study) -> Done:
    form, keys = visit.form, set(visit.form.all("expert"))
    if not keys:
        raise Refusal(_("Tick some rows first."))
    everyone = {expert.id: expert for expert in experts_in(visit.session, study, *ExpertState)}
    members = [m for m in readers.people(visit.session, study) if _key_of(m) in keys]
    if len(members) < len(keys):
        raise Stale
    fitting = [member for member in members if _fits(form["do"], member)]
    if not fitting:
        raise Refusal(_("That applies to none of those who are ticked."))
    experts = [everyone[member.id] for member in fitting]
    match form["do"]:
        case "admit" | "restore":
            membership.admit(visit, study, experts)
        case "turn_down":
            membership.turn_down(visit, study, experts)
        case "remove":
            membership.remove(visit, study, experts)
        case "competence":
            with beside("competence"):
                value = parse_amount(form["competence"].lstrip("×x"))
                voices.set_competence(visit, study, experts, value)
        case "group":
            with beside("group"):
                stakeholders.assign(visit, study, experts, form["group"])
        case "mail":
            for expert in experts:
                mailboxes.retry_mail(visit, study, expert.id)
        case _:
            raise Stale
    return Done(ngettext("Done for {n} expert.", "Done for {n} experts.", len(experts)))


def invite_by_mail(visit: Visit, study: Study) -> Done:
    with beside("addresses"):
        if not visit.installation.sends_mail:
            raise Refusal(_("This bot sends no mail. Whoever runs it can set SMTP_URL."))
        listed = addresses.read_text(visit.form["addresses"])
        if listed.unreadable:
            raise Refusal(
                _("I cannot read these as addresses: {lines}", lines=few(listed.unreadable))
            )
        count = len(mailboxes.invite(visit, study, listed.names))
    return Done(
        ngettext("{n} invitation is on its way.", "{n} invitations are on their way.", count)
    )


def _key_of(member: Member) -> str:
    """It names a row as it was drawn, so one that a colleague has changed is not found."""
    return f"{member.id}.{mark(member.state, member.competence, member.group)}"


def _fits(action: str, member: Member) -> bool:
    """Ticking everyone and letting them in means those who wait."""
    return {
        "admit": member.state == ExpertState.APPLIED,
        "turn_down": member.state == ExpertState.APPLIED,
        "restore": member.state == ExpertState.REMOVED,
        "remove": member.state != ExpertState.REMOVED,
        "mail": member.mail == MailState.REFUSED,
    }.get(action, True)


def _standing(member: Member) -> tuple[str, str, int]:
    """Return a badge's words, its colour, and its place in the column's order."""
    special = {
        ExpertState.APPLIED: (_("waiting for approval"), "amber", -1),
        ExpertState.OFFLINE: (_("offline"), "", 4),
        ExpertState.LEFT: (_("has left"), "", 5),
        ExpertState.REMOVED: (_("removed"), "red", 6),
    }
    usual = {
        Progress.NOT_BEGUN: (_("has not begun"), ""),
        Progress.BEGUN: (_("has begun"), "blue"),
        Progress.TOOK_PART: (_("has taken part"), "green"),
        Progress.FINISHED: (_("has finished"), "green"),
    }
    order = _PROGRESS_ORDER.index(member.progress)
    return special.get(member.state) or (*usual[member.progress], order)


def _contact(member: Member, *, sends_mail: bool) -> tuple[str, bool]:
    """Say how the bot reaches them, and whether that is in trouble."""
    if member.unreachable:
        return _("unreachable"), True
    if not member.is_guest:
        return "Telegram" if member.telegram_id else "", False
    if member.mail == MailState.REFUSED:
        address = member.address
        return _("mail to {address} was refused", address=address) if address else _(
            "mail was refused"
        ), True
    if member.never_came and member.mail != MailState.STOPPED:
        return _("invited, never came"), False
    states = {
        MailState.ON: _("browser and mail"),
        MailState.UNCONFIRMED: _("browser, address not confirmed"),
        MailState.STOPPED: _("browser, has stopped the mail"),
    }
    return (states.get(member.mail) if sends_mail else None) or _("browser, no mail"), False
