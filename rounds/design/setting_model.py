"""A study's settings: what each may be, what it is called, and where it is shown.

Screens, forms and copies are all drawn from `Settings`. Each field is stored in the column of
`Study` with its name, which also gives its default.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from engine.checks import COARSEST_PRECISION, FINEST_PRECISION
from engine.panel import SHORT_LIST, Mean, Method
from locales import _, ngettext
from models import Study
from rounds.forms.effort import OFFERED_MINUTES, effort_of
from rounds.limits import MAX_WORDING, checked
from rounds.typed import setting_values as values
from rounds.typed.times import parse_zone

_ZONES = (
    "UTC",
    "Europe/London",
    "Europe/Madrid",
    "Europe/Kyiv",
    "America/New_York",
    "America/Mexico_City",
)


class Group(Enum):
    ASKING = auto()
    PANEL = auto()
    ROUNDS = auto()
    TIME = auto()
    METHOD = auto()

    @property
    def label(self) -> str:
        return {
            Group.ASKING: _("Questions"),
            Group.PANEL: _("Panel"),
            Group.ROUNDS: _("Rounds"),
            Group.TIME: _("Time and reminders"),
            Group.METHOD: _("Method"),
        }[self]


@dataclass(frozen=True)
class Shown:
    """How a setting is put to a moderator. Texts are functions, to be in the reader's language."""

    number: int
    """Buttons hold it, and positions among the choices, so neither may ever change."""
    group: Group
    label: Callable[[], str]
    explanation: Callable[[], str]
    choices: Callable[[], Mapping[Any, str]] = lambda: {False: _("Off"), True: _("On")}
    parse: Callable[[str], object] | None = None
    """Reads a typed value, where any other than the choices is allowed."""
    display: Callable[[Any], str] = str
    offered: Sequence[object] = ()
    """The choices to show, in order, if old keyboards hold others too."""
    applies: Callable[[Study], bool] = lambda _study: True


def stock_wordings() -> dict[str, str]:
    return {
        "important": _("More important"),
        "preferable": _("Preferable"),
        "likely": _("More likely"),
    }


def _labelled(display: Callable[[Any], str], *choices: object) -> dict[Any, str]:
    return {choice: display(choice) for choice in choices}


class Settings(BaseModel):
    model_config = ConfigDict(strict=True, validate_assignment=True, allow_inf_nan=False)

    wording: Annotated[
        str,
        AfterValidator(lambda text: checked(text, MAX_WORDING)),
        Shown(
            0,
            Group.ASKING,
            lambda: _("Wording"),
            lambda: _(
                "What experts are asked about each pair. Where there are alternatives, it applies "
                "to those. You can also type your own question."
            ),
            stock_wordings,
            str,
        ),
    ]
    time_zone: Annotated[
        str,
        AfterValidator(values.known_zone),
        Shown(
            1,
            Group.TIME,
            lambda: _("Time zone"),
            lambda: _("Deadlines and quiet hours follow it. You can also type a city, or UTC+2."),
            lambda: _labelled(str, *_ZONES),
            parse_zone,
            values.zone_in_words,
        ),
    ]
    method: Annotated[
        Method,
        Shown(
            2,
            Group.METHOD,
            lambda: _("Method"),
            lambda: _(
                "Balanced gives a fair voice to those who skip, and needs fewer rounds. Paper "
                "follows the publication to the letter, for those who must cite it."
            ),
            lambda: {"balanced": _("Balanced"), "paper": _("Paper")},
        ),
    ]
    mean: Annotated[
        Mean,
        Shown(
            3,
            Group.METHOD,
            lambda: _("Mean"),
            lambda: _("How the estimates are averaged. The geometric mean suits ratios best."),
            lambda: {"geometric": _("Geometric"), "arithmetic": _("Arithmetic")},
        ),
    ]
    threshold: Annotated[
        float,
        Field(ge=0.05, le=0.95),
        Shown(
            4,
            Group.ROUNDS,
            lambda: _("Agreement needed"),
            lambda: _(
                "Every item's agreement, from 0 to 1, must be above this. 0.65 is lenient, 0.7 is "
                "the method's own, and 0.75 is strict. You can also type a figure."
            ),
            lambda: _labelled(values.figure, 0.5, 0.6, 0.7, 0.8, 0.65, 0.75),
            values.parse_figure,
            values.figure,
            offered=(0.65, 0.7, 0.75),
        ),
    ]
    round_limit: Annotated[
        int,
        Field(ge=1, le=100),
        Shown(
            5,
            Group.ROUNDS,
            lambda: _("Round limit"),
            lambda: _("After this many rounds I stop asking for revisions, and you decide."),
            lambda: _labelled(str, 1, 2, 3, 6, 10, 20),
            values.parse_count,
        ),
    ]
    follow_up_hours: Annotated[
        int,
        Field(ge=0, le=values.LONGEST_HOURS),
        Shown(
            6,
            Group.ROUNDS,
            lambda: _("Time for revisions"),
            lambda: _(
                "How long each later round stays open at most. You can also type one, such as 36h."
            ),
            lambda: _labelled(values.hours_in_words, 24, 72, 168) | {0: _("No limit")},
            values.parse_hours,
            values.hours_in_words,
        ),
    ]
    reminder_hours: Annotated[
        int,
        Field(ge=1, le=values.LONGEST_HOURS),
        Shown(
            7,
            Group.TIME,
            lambda: _("Remind every"),
            lambda: _(
                "Only those with something left are reminded, the last time shortly before the "
                "deadline. You can also type an interval, such as 36h."
            ),
            lambda: _labelled(values.hours_in_words, 12, 24, 48, 72),
            values.parse_hours,
            values.hours_in_words,
        ),
    ]
    reminder_limit: Annotated[
        int,
        Field(ge=0, le=10),
        Shown(
            8,
            Group.TIME,
            lambda: _("Reminder limit"),
            lambda: _("How many reminders an expert gets in one round at most."),
            lambda: {0: _("Off")} | _labelled(str, 1, 2, 3, 5),
            values.parse_count,
        ),
    ]
    quiet_hours: Annotated[
        str,
        AfterValidator(lambda span: span and values.parse_span(span)),
        Shown(
            9,
            Group.TIME,
            lambda: _("Quiet hours"),
            lambda: _(
                "Reminders wait, and other messages arrive without sound. You can also type the "
                "hours, such as 23-7."
            ),
            lambda: _labelled(values.span_in_words, "21-8", "18-9") | {"": _("Off")},
            values.parse_span,
            values.span_in_words,
        ),
    ]
    self_rated: Annotated[
        bool,
        Shown(
            10,
            Group.PANEL,
            lambda: _("Self-rating"),
            lambda: _(
                "Experts rate their own knowledge from 1 to 5, and their competence becomes the "
                "geometric mean of that and your figure. A rating of 3 is like a figure of 1."
            ),
        ),
    ]
    needs_approval: Annotated[
        bool,
        Shown(
            11,
            Group.PANEL,
            lambda: _("Approve joining"),
            lambda: _("Whoever opens the invitation waits until a moderator lets them in."),
        ),
    ]
    precision: Annotated[
        float,
        Field(ge=FINEST_PRECISION, le=COARSEST_PRECISION),
        Shown(
            12,
            Group.METHOD,
            lambda: _("Precision"),
            lambda: _("Under the Paper method, weights closer than this count as the same view."),
            lambda: _labelled(values.figure, 0.001, 0.01, 0.02, 0.05),
            applies=lambda study: study.method == "paper",
        ),
    ]
    quorum: Annotated[
        float,
        Field(ge=0, le=1),
        Shown(
            13,
            Group.ROUNDS,
            lambda: _("Quorum"),
            lambda: _(
                "How many of those asked must finish. With fewer, I neither end the study nor ask "
                "for revisions, and you decide. You can also type a percentage."
            ),
            lambda: {
                1 / 2: _("Half"),
                2 / 3: _("Two thirds"),
                3 / 4: _("Three quarters"),
                1.0: _("Everyone"),
                0.0: _("Off"),
            },
            values.parse_percentage,
            values.percentage,
        ),
    ]
    previews_requests: Annotated[
        bool,
        Shown(
            14,
            Group.ROUNDS,
            lambda: _("Preview revisions"),
            lambda: _(
                "I show you who would be asked to revise what, and wait for your word to send it."
            ),
        ),
    ]
    starting_scale: Annotated[
        Literal[3, 5, 7, 9] | None,
        Shown(
            15,
            Group.ASKING,
            lambda: _("Starting scale"),
            lambda: _(
                "The grades that experts see until they choose another scale. After Equal, 5 "
                "grades begin at ×2.5, and 9 grades at ×2. “Their own” is the one that they last "
                "used, or else 5."
            ),
            lambda: (
                {None: _("Their own")}
                | _labelled(lambda n: ngettext("{n} grade", "{n} grades", n), 3, 5, 7, 9)
            ),
        ),
    ]
    hides_names: Annotated[
        bool,
        Shown(
            16,
            Group.PANEL,
            lambda: _("Hide names"),
            lambda: _(
                "Moderators see who has finished, but answers, reasons and exports only under "
                "random numbers, and messages without a name. You then cannot set anybody's "
                "competence or questions, remove someone who has answered, or export during a "
                "round. Set it before the first answer; once someone has joined, it stays on.\n\n"
                "It does not hide anyone on a very small panel, nor one who alone stops half-way "
                "or joins between two results, nor what their own words give away. Whoever runs "
                "the bot can read its database."
            ),
        ),
    ]
    max_inconsistency: Annotated[
        float | None,
        Field(ge=0.01, le=10),
        Shown(
            17,
            Group.METHOD,
            lambda: _("Consistency cut-off"),
            lambda: _(
                "Leaves out of a question the experts whose own answers contradict each other: "
                "those with a consistency ratio above this. Random answers give about 1. The "
                "result is then shown both ways. You can also type a figure."
            ),
            lambda: {None: _("Off")} | _labelled(values.figure, 0.1, 0.2, 0.3, 0.5),
            values.parse_figure,
            values.figure,
        ),
    ]
    stakeholder_groups: Annotated[
        Sequence[str],
        AfterValidator(lambda names: values.checked_groups(names) if names else []),
        Shown(
            18,
            Group.PANEL,
            lambda: _("Stakeholder groups"),
            lambda: _(
                "Results then show each group's ranking and agreement too. Type the groups, such "
                "as: Farmers, Scientists, Officials"
            ),
            lambda: {(): _("Off")},
            values.parse_groups,
            ", ".join,
        ),
    ]
    asks_group: Annotated[
        bool,
        Shown(
            19,
            Group.PANEL,
            lambda: _("Experts choose their group"),
            lambda: _("Each is asked once, on joining. You can also set their groups in /experts."),
            applies=lambda study: bool(study.stakeholder_groups),
        ),
    ]
    equal_say: Annotated[
        bool,
        Shown(
            20,
            Group.PANEL,
            lambda: _("Equal say for groups"),
            lambda: _(
                "Every stakeholder group has the same influence, however many experts it has."
            ),
            applies=lambda study: bool(study.stakeholder_groups) or study.equal_say,
        ),
    ]
    pairs_each: Annotated[
        int,
        Field(ge=10, le=100),
        Shown(
            21,
            Group.ASKING,
            lambda: _("Pairs for each expert"),
            lambda: _(
                "How many pairs should each expert get of a long list? They can ask for more."
            ),
            lambda: _labelled(str, 20, 30, 50),
            values.parse_count,
            applies=lambda study: any(len(q.positions) > SHORT_LIST for q in study.questions),
        ),
    ]
    minutes: Annotated[
        int | None,
        Field(ge=1, le=240),
        Shown(
            22,
            Group.ASKING,
            lambda: _("Time for each expert"),
            lambda: _(
                "Nobody is asked for more than this in a round, and I choose the answers that "
                "matter most. That choice can hint at who is ahead. You can also type the minutes."
            ),
            lambda: _labelled(values.minutes_in_words, 5, 10, 15, 20, 30, None),
            values.parse_minutes,
            values.minutes_in_words,
            applies=lambda s: bool(s.minutes) or effort_of(s).least_minutes > OFFERED_MINUTES,
        ),
    ]
