"""A study's settings: what each is called, what it may be, and their screens."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import partial

from handlers.screens.parts import Button, Screen, bold, button, rows_of, shortened, ticked
from handlers.screens.study import back_button
from locales import _, ngettext
from models import Study
from reports.sentences.phrases import number, percent
from rounds.limits import MAX_WORDING, checked
from rounds.people.stakeholders import parse_groups
from rounds.refusal import Refusal
from rounds.typed.times import parse_duration, parse_zone

HOURS_IN_A_DAY = 24
LONGEST_HOURS = 90 * HOURS_IN_A_DAY


@dataclass(frozen=True)
class Option:
    column: str
    label: str
    explanation: str
    choices: dict[object, str]
    parse: Callable[[str], object] | None = None
    """Reads a typed value, where any other than the choices is allowed."""
    display: Callable[..., str] = str
    offered: Sequence[object] = ()
    """The choices to show, in order, if old keyboards hold others too."""
    applies: Callable[[Study], bool] = lambda _study: True

    def is_default(self, study: Study) -> bool:
        default = Study.__table__.c[self.column].default
        return self.value(study) in (getattr(default, "arg", None), ())

    def value(self, study: Study) -> object:
        stored = getattr(study, self.column)
        return tuple(stored) if isinstance(stored, list | tuple) else stored

    def shown(self, study: Study) -> str:
        value = self.value(study)
        return self.choices.get(value) or self.display(value)


def all_options() -> list[Option]:
    """Buttons hold positions in this list and in the choices, so add new ones at the end."""
    switch: dict[object, str] = {False: _("Off"), True: _("On")}
    return [
        Option(
            "wording",
            _("Wording"),
            _(
                "What experts are asked about each pair. Where there are alternatives, it applies "
                "to those. You can also type your own question."
            ),
            _stock_wordings(),
            lambda text: checked(text, MAX_WORDING),
        ),
        Option(
            "time_zone",
            _("Time zone"),
            _("Deadlines and quiet hours follow it. You can also type a city, or UTC+2."),
            {
                zone: zone
                for zone in (
                    "UTC",
                    "Europe/London",
                    "Europe/Madrid",
                    "Europe/Kyiv",
                    "America/New_York",
                    "America/Mexico_City",
                )
            },
            parse_zone,
            _zone_label,
        ),
        Option(
            "method",
            _("Method"),
            _(
                "Balanced gives a fair voice to those who skip, and needs fewer rounds. Paper "
                "follows the publication to the letter, for those who must cite it."
            ),
            {"balanced": _("Balanced"), "paper": _("Paper")},
        ),
        Option(
            "mean",
            _("Mean"),
            _("How the estimates are averaged. The geometric mean suits ratios best."),
            {"geometric": _("Geometric"), "arithmetic": _("Arithmetic")},
        ),
        Option(
            "threshold",
            _("Agreement needed"),
            _(
                "Every item's agreement, from 0 to 1, must be above this. 0.65 is lenient, 0.7 is "
                "the method's own, and 0.75 is strict. You can also type a figure."
            ),
            {value: number(value) for value in (0.5, 0.6, 0.7, 0.8, 0.65, 0.75)},
            lambda text: _number(text, 0.05, 0.95),
            number,
            offered=(0.65, 0.7, 0.75),
        ),
        Option(
            "round_limit",
            _("Round limit"),
            _("After this many rounds I stop asking for revisions, and you decide."),
            {value: str(value) for value in (1, 2, 3, 6, 10, 20)},
            lambda text: int(_number(text, 1, 100)),
        ),
        Option(
            "follow_up_hours",
            _("Time for revisions"),
            _("How long each later round stays open at most. You can also type one, such as 36h."),
            {**{hours: _hours(hours) for hours in (24, 72, 168)}, 0: _("No limit")},
            _parse_hours,
            _hours,
        ),
        Option(
            "reminder_hours",
            _("Remind every"),
            _(
                "Only those with something left are reminded, the last time shortly before the "
                "deadline. You can also type an interval, such as 36h."
            ),
            {hours: _hours(hours) for hours in (12, 24, 48, 72)},
            _parse_hours,
            _hours,
        ),
        Option(
            "reminder_limit",
            _("Reminder limit"),
            _("How many reminders an expert gets in one round at most."),
            {0: _("Off"), **{value: str(value) for value in (1, 2, 3, 5)}},
            lambda text: int(_number(text, 0, 10)),
        ),
        Option(
            "quiet_hours",
            _("Quiet hours"),
            _(
                "Reminders wait, and other messages arrive without sound. You can also type the "
                "hours, such as 23-7."
            ),
            {"21-8": _span("21-8"), "18-9": _span("18-9"), "": _("Off")},
            _parse_span,
            _span,
        ),
        Option(
            "self_rated",
            _("Self-rating"),
            _(
                "Experts rate their own knowledge from 1 to 5, and their competence becomes the "
                "geometric mean of that and your figure. A rating of 3 is like a figure of 1."
            ),
            switch,
        ),
        Option(
            "needs_approval",
            _("Approve joining"),
            _("Whoever opens the invitation waits until a moderator lets them in."),
            switch,
        ),
        Option(
            "precision",
            _("Precision"),
            _("Under the Paper method, weights closer than this count as the same view."),
            {value: number(value, 3) for value in (0.001, 0.01, 0.02, 0.05)},
            applies=lambda study: study.method == "paper",
        ),
        Option(
            "quorum",
            _("Quorum"),
            _(
                "How many of those asked must finish. With fewer, I neither end the study nor ask "
                "for revisions, and you decide. You can also type a percentage."
            ),
            {
                1 / 2: _("Half"),
                2 / 3: _("Two thirds"),
                3 / 4: _("Three quarters"),
                1.0: _("Everyone"),
                0.0: _("Off"),
            },
            lambda text: _number(text.rstrip("% "), 0, 100) / 100,
            partial(percent, digits=0),
        ),
        Option(
            "previews_requests",
            _("Preview revisions"),
            _("I show you who would be asked to revise what, and wait for your word to send it."),
            switch,
        ),
        Option(
            "starting_scale",
            _("Starting scale"),
            _(
                "The grades that experts see until they choose another scale. After Equal, 5 "
                "grades begin at ×2.5, and 9 grades at ×2. “Their own” is the one that they last "
                "used, or else 5."
            ),
            {None: _("Their own")}
            | {n: ngettext("{n} grade", "{n} grades", n) for n in (3, 5, 7, 9)},
        ),
        Option(
            "hides_names",
            _("Hide names"),
            _(
                "Moderators see who has finished, but answers, reasons and exports only under "
                "random numbers, and messages without a name. You then cannot set anybody's "
                "competence or questions, remove someone who has answered, or export during a "
                "round. Set it before the first answer; once someone has joined, it stays on.\n\n"
                "It does not hide anyone on a very small panel, nor one who alone stops half-way "
                "or joins between two results, nor what their own words give away. Whoever runs "
                "the bot can read its database."
            ),
            switch,
        ),
        Option(
            "max_inconsistency",
            _("Consistency cut-off"),
            _(
                "Leaves out of a question the experts whose own answers contradict each other: "
                "those with a consistency ratio above this. Random answers give about 1. The "
                "result is then shown both ways. You can also type a figure."
            ),
            {None: _("Off")} | {value: number(value) for value in (0.1, 0.2, 0.3, 0.5)},
            lambda text: _number(text, 0.01, 10),
            number,
        ),
        Option(
            "stakeholder_groups",
            _("Stakeholder groups"),
            _(
                "Results then show each group's ranking and agreement too. Type the groups, such "
                "as: Farmers, Scientists, Officials"
            ),
            {(): _("Off")},
            parse_groups,
            ", ".join,
        ),
        Option(
            "asks_group",
            _("Experts choose their group"),
            _("Each is asked once, on joining. You can also set their groups in /experts."),
            switch,
            applies=lambda study: bool(study.stakeholder_groups),
        ),
        Option(
            "equal_say",
            _("Equal say for groups"),
            _("Every stakeholder group has the same influence, however many experts it has."),
            switch,
            applies=lambda study: bool(study.stakeholder_groups) or study.equal_say,
        ),
    ]


def overview(study: Study) -> Screen:
    listed = [
        (index, option) for index, option in enumerate(all_options()) if option.applies(study)
    ]
    return Screen(
        [
            bold(_("Settings of “{title}”", title=study.title)),
            *(
                f"{option.label}: {shortened(option.shown(study), 80)}"
                for _index, option in listed
                if not option.is_default(study)
            ),
            _("The rest are as usual. Tap one to see or change it."),
        ],
        [
            *rows_of([button(o.label, "option", study.id, index) for index, o in listed], 2),
            [button(_("Team"), "team", study.id), back_button(study)],
        ],
    )


def one_option(study: Study, index: int, option: Option) -> Screen:
    present = option.value(study)
    values = list(option.choices)
    choices = [
        button(
            ticked(option.choices[value], value == present),
            *("choose", study.id, index, values.index(value)),
        )
        for value in option.offered or values
    ]
    return Screen(
        [bold(f"{option.label}: {option.shown(study)}"), option.explanation],
        [*rows_of(choices, 3 if option.offered else 2), [button(_("Back"), "settings", study.id)]],
    )


def option_button(study: Study, column: str) -> Button:
    index, option = next(each for each in enumerate(all_options()) if each[1].column == column)
    return button(option.label, "option", study.id, index)


def wording_in_words(wording: str) -> str:
    return _stock_wordings().get(wording, wording)


def _stock_wordings() -> dict[object, str]:
    return {
        "important": _("More important"),
        "preferable": _("Preferable"),
        "likely": _("More likely"),
    }


def _hours(hours: int) -> str:
    days, rest = divmod(hours, HOURS_IN_A_DAY)
    return (
        ngettext("{n} hour", "{n} hours", hours) if rest else ngettext("{n} day", "{n} days", days)
    )


def _zone_label(name: str) -> str:
    offset = re.fullmatch(r"Etc/GMT([+-]\d+)", name)
    return f"UTC{-int(offset[1]):+}" if offset else name


def _span(hours: str) -> str:
    return "–".join(f"{int(hour):02}:00" for hour in hours.split("-"))


def _number(text: str, least: float, most: float) -> float:
    if re.fullmatch(r"\d*[.,]?\d+", text) and least <= float(text.replace(",", ".")) <= most:
        return float(text.replace(",", "."))
    raise Refusal(
        _("Send a number from {least} to {most}.", least=number(least), most=number(most))
    )


def _parse_hours(text: str) -> int:
    hours = round((parse_duration(text) or timedelta()) / timedelta(hours=1))
    if not 1 <= hours <= LONGEST_HOURS:
        raise Refusal(_("Send a length from one hour to 90 days, such as 36h or 2d."))
    return hours


def _parse_span(text: str) -> str:
    found = re.fullmatch(r"(\d{1,2})(?::00)? ?[-–—] ?(\d{1,2})(?::00)?", text)
    first, last = (int(found[1]), int(found[2])) if found else (0, 0)
    if max(first, last) > HOURS_IN_A_DAY or (first - last) % HOURS_IN_A_DAY == 0:
        raise Refusal(_("Send two different whole hours, such as 23-7."))
    return f"{first % HOURS_IN_A_DAY}-{last % HOURS_IN_A_DAY}"
