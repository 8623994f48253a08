"""Help, menus, languages and privacy: what everybody may see."""

from collections.abc import Collection, Sequence

from handlers.screens.expert import cancel_button
from handlers.screens.parts import Page, Screen, bold, button, notice, shortened, ticked
from handlers.screens.study import state_label, study_labels
from locales import LANGUAGES, _
from models import Expert, Person, Study

MENUS = {
    "expert": "next status answers results language help",
    "creator": "new studies language help",
    "draft": "status open invite briefing edit try settings",
    "open": "status remind message deadline close experts invite",
    "paused": "status results export message experts open finish",
    "ended": "status results export message copy",
}
"""The few commands that fit a person, or the state of the study that they moderate."""


def menu(names: Sequence[str]) -> dict[str, str]:
    purposes = _moderator_commands() | _expert_commands()
    return {name: purposes[name] for name in names}


def _expert_commands() -> dict[str, str]:
    return {
        "next": _("Continue answering"),
        "status": _("Where the study stands"),
        "answers": _("Review and change my answers"),
        "results": _("The ranking and how sure it is"),
        "studies": _("All my studies"),
        "language": _("Change the language"),
        "leave": _("Leave a panel"),
        "forget": _("Erase my data"),
        "help": _("How this works"),
    }


def _moderator_commands() -> dict[str, str]:
    return {k: v for commands in _moderator_sections().values() for k, v in commands.items()}


def _moderator_sections() -> dict[str, dict[str, str]]:
    return {
        _("Running a study"): {
            "new": _("Create a study"),
            "status": _("Where the study stands"),
            "open": _("Open a round, with or without a deadline"),
            "remind": _("Nudge those who have not finished"),
            "close": _("Close the round"),
            "results": _("The ranking and how sure it is"),
            "export": _("The answers, a workbook and a report"),
            "finish": _("End the study as it stands"),
            "dashboard": _("Tables, charts and a room's screen, in a browser"),
        },
        _("People and time"): {
            "invite": _("Get the invitation link"),
            "briefing": _("Tell experts what it is for, and ask consent"),
            "message": _("Write to the panel"),
            "experts": _("Progress, competence and removal"),
            "team": _("Co-moderators and the group chat"),
            "schedule": _("Open a round at a set time"),
            "deadline": _("Set or extend the deadline"),
            "minutes": _("Limit the time asked of each expert"),
        },
        _("Changing a study"): {
            "edit": _("Change the items and their wording"),
            "plan": _("Proposals, measured criteria and a budget"),
            "try": _("Try the questions without being counted"),
            "settings": _("Method, reminders and time zone"),
            "copy": _("Start a new study from this one"),
            "delete": _("Erase the study"),
            "cancel": _("Stop what I was typing"),
        },
    }


def group_commands() -> dict[str, str]:
    return {
        "status": _("Where the study stands"),
        "link": _("Announce my study here"),
        "unlink": _("Stop announcing here"),
    }


def introduction() -> str:
    return _(
        "I help a panel of experts to agree on a ranking. Each expert compares two things at a "
        "time, and I combine the answers."
    )


def help_screen(
    *,
    moderates: bool,
    may_create: bool,
    places: Sequence[Expert],
    more_commands: dict[str, str],
    lacking: Collection[str] = (),
) -> Screen:
    """`lacking` are the commands that this installation cannot carry out."""
    lines: list[str | None] = [introduction(), ""]
    buttons = []
    if moderates or may_create:
        lines += [
            _(
                "Create a study, send its link to your experts, open a round and close it. If "
                "the panel differs, I ask for revisions while that may help; it need not agree in "
                "the end. You can also send me a file of answers."
            ),
            *(
                line
                for heading, commands in _moderator_sections().items()
                for line in (
                    "",
                    bold(heading),
                    *_listed({k: v for k, v in commands.items() if k not in lacking}),
                )
            ),
            "",
            bold(_("As an expert")),
        ]
    elif not places:
        lines += [_("To take part, open the invitation link that your moderator sent you."), ""]
    if may_create:
        buttons.append(button(_("Create a study"), "new"))
    if any(place.awaited for place in places):
        buttons.append(button(_("Continue answering"), "next"))
    commands = _expert_commands() | more_commands
    if moderates or may_create:
        commands = {k: v for k, v in commands.items() if k not in _moderator_commands()}
    typing = _("To write to your moderators, just type here.") if places else None
    return Screen([*lines, *_listed(commands), "", typing], [buttons])


def moderator_welcome() -> Screen:
    return Screen(
        [introduction(), "", _("You can create studies. /help lists all that you can do.")],
        [[button(_("Create a study"), "new")]],
    )


def languages(person: Person) -> Screen:
    choices = [
        *LANGUAGES.items(),
        (None, _("As in the browser") if person.is_guest else _("As in Telegram")),
    ]
    rows = [
        [button(ticked(name, code == person.chosen_language), "speak", language_number(code))]
        for code, name in choices
    ]
    return Screen([bold(_("Which language shall I speak?"))], rows)


def language_number(code: str | None) -> int:
    """Read a code as a number, so that old keyboards stay right when a language is added."""
    return int(code, 36) if code else 0


def studies(person: Person, entries: Sequence[Study | Expert], number: int) -> Screen:
    page = Page(entries, number)
    lines, rows = [], []
    for place, entry in page.numbered():
        if isinstance(entry, Study):
            study, action, role = entry, "status", _("moderator")
        else:
            study, action, role = entry.study, "resume", _("expert")
        current = entry is study and study.id == person.current_study_id
        lines.append(f"{place}. {study.title} — {role}, {state_label(study)}")
        label = ticked(f"{place}. {shortened(study.title)}", current)
        rows.append([button(label, action, entry.id)])
    if not entries:
        return notice(_("You are in no study yet. /help says how to begin."))
    return Screen(
        [bold(_("Your studies")), *lines, "", _("Tap one to switch to it."), page.caption],
        [*rows, page.turners("studies")],
    )


def choose_panel(places: Sequence[Expert], number: int, command: int, action: str) -> Screen:
    page = Page(list(zip(study_labels([p.study for p in places]), places, strict=True)), number)
    rows = [[button(label, action, place.id)] for label, place in page.entries]
    return Screen([_("Which panel?"), page.caption], [*rows, page.turners("panels", command)])


def confirm_forgetting() -> Screen:
    return Screen(
        [
            bold(_("Erase your data?")),
            _("I will forget your name and how to reach you, and take you off every panel."),
            "",
            _(
                "Your answers and reasons can stay without your name, and go on counting. If you "
                "erase them too, later results will not include them. Of past results only the "
                "group's weights and agreement stay, and not even those where fewer than three "
                "had answered. Somebody who has all the others' answers could still estimate "
                "yours from those weights."
            ),
            "",
            _("Files and messages that moderators already have are beyond my reach."),
        ],
        [
            [button(_("Yes, erase my name and answers"), "forget_yes", 1)],
            [button(_("Yes, erase only my name"), "forget_yes", 0)],
            [cancel_button()],
        ],
    )


def _listed(commands: dict[str, str]) -> list[str]:
    return [f"/{command} — {purpose}" for command, purpose in commands.items()]
