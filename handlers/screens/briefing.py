"""The invitation, the briefing that comes with it, and consent."""

from handlers.screens.parts import Button, Screen, bold, button, copyable, italic, notice
from locales import _
from models import Expert, Study
from rounds.design.briefings import edition
from rounds.forms.effort import effort_of
from rounds.limits import MAX_BRIEFING
from rounds.people.readers import name_of


def invitation(study: Study, link: str) -> Screen:
    """A message to forward as it is."""
    return notice(
        bold(_("You are invited to the expert panel for “{title}”.", title=study.title)),
        *about(study),
        "",
        _("First you can propose what to consider.") if study.proposal_stage else None,
        _("You will answer short questions. Open this link and press Start:")
        if any(question.is_rated for question in study.questions)
        else _("You will compare two things at a time. Open this link and press Start:"),
        link,
    )


def about(study: Study) -> list[str | None]:
    owner = next(name_of(moderator.person) for moderator in study.moderators if moderator.is_owner)
    minutes = effort_of(study).least_minutes
    facts = _("{name} is asking. It takes about {minutes} min.", name=owner, minutes=minutes)
    if study.proposal_stage or not study.questions:  # how long depends on what is to come
        facts = _("{name} is asking.", name=owner)
    return [facts, *(["", study.briefing] if study.briefing else [])]


def who_sees_what(study: Study) -> str:
    if study.hides_names:
        return _(
            "The moderators see your name and whether you have finished, but your answers only "
            "under a random number. On a small panel they may still guess which are yours."
        )
    return _("Only the moderators see your name and your answers.")


def for_expert(study: Study, back: Button) -> Screen:
    return Screen([bold(study.title), *about(study), "", who_sees_what(study)], [[back]])


def ask_consent(expert: Expert) -> Screen:
    study = expert.study
    return Screen(
        [
            italic(_("Trial: these answers are not counted.")) if expert.is_trial else None,
            bold(_("You are invited to the expert panel for “{title}”.", title=study.title)),
            *about(study),
            "",
            who_sees_what(study),
            _("You can stop at any time, and /forget erases your data."),
            "",
            bold(_("Do you agree to take part on these terms?")),
        ],
        [
            [button(_("Yes, I agree"), "consent", expert.id, edition(study))],
            [button(_("No, leave the panel"), "leave_yes", expert.id)] * (not expert.is_trial),
        ],
    )


def overview(study: Study, consented: int, on_panel: int, *, has_record: bool) -> Screen:
    if study.needs_consent:
        consent = _(
            "Experts must consent to it before they answer. So far: {count} of {total}.",
            count=consented,
            total=on_panel,
        )
        switch = button(_("Stop asking for consent"), "need_consent", study.id, False)
    else:
        consent = _("It comes with the invitation, and experts can open it from any question.")
        switch = button(_("Require consent"), "need_consent", study.id, True)
    changes = [
        button(_("Rewrite"), "brief", study.id),
        button(_("Remove"), "unbrief", study.id),
    ]
    return Screen(
        [
            bold(_("Briefing for “{title}”", title=study.title)),
            study.briefing or _("There is no briefing."),
            "",
            italic(consent) if study.briefing else None,
        ],
        [
            *([changes, [switch]] if study.briefing and not study.ended else []),
            [] if study.briefing or study.ended else [button(_("Write one"), "brief", study.id)],
            [button(_("Record of consent"), "consents", study.id)] if has_record else [],
            [button(_("Back to the study"), "status", study.id)],
        ],
    )


def ask_briefing(study: Study) -> Screen:
    return Screen(
        [
            bold(_("What should experts know before they begin?")),
            _(
                "Type the purpose, some background and perhaps a link, in up to {limit} "
                "characters. It comes with the invitation, and you can require consent to it.",
                limit=MAX_BRIEFING,
            ),
            _("Those who have consented will be asked again.") if study.needs_consent else None,
            copyable(study.briefing) if study.briefing else None,
        ],
        [[button(_("Cancel"), "cancel")]],
    )
