"""Who stood behind a result, and what was done to the study after the first answer.

Everything here is plain text that holds users' words: whoever shows it escapes it.
"""

from collections.abc import Mapping

from engine.record import BRIEFING, Change, Event, Turnout
from locales import _, ngettext
from reports.dossier import Dossier, Tally
from reports.sentences.phrases import number, percent, quoted


def turnout_sentence(turnout: Turnout) -> str:
    """Say how many were asked and how many answered, and what casts doubt on the count."""
    if turnout.asked:
        count = ngettext(
            "{answered} of {n} expert asked answered.",
            "{answered} of the {n} experts asked answered.",
            turnout.asked,
            answered=turnout.answered,
        )
        if turnout.removed:  # they may well have answered
            count += " " + ngettext(
                "That leaves out {n} who was removed.",
                "That leaves out {n} who were removed.",
                turnout.removed,
            )
    else:
        count = ngettext(
            "{n} expert answered; how many were asked is not on record.",
            "{n} experts answered; how many were asked is not on record.",
            turnout.answered,
        )
    sentences = [count]
    own = turnout.round_asked, turnout.round_answered
    if own[0] and own != (turnout.asked - turnout.removed, turnout.answered):
        sentences = [
            _("Over all rounds: {turnout}", turnout=count),
            ngettext(
                "This round asked {n} expert, and {answered} answered.",
                "This round asked {n} experts, and {answered} answered.",
                own[0],
                answered=own[1],
            ),
        ]
    if not turnout.quorate:
        sentences.append(
            _(
                "Too few finished to speak for the panel: {finished}, and the quorum is {needed}.",
                finished=turnout.finished,
                needed=turnout.needed,
            )
        )
    if turnout.maybe_twice:
        sentences.append(
            _("Somebody joined after an expert's name was erased, so one person may count twice.")
        )
    return " ".join(sentences)


def revised_sentence(turnout: Turnout) -> str:
    """Give the share of answers that were changed after feedback; "" if none was."""
    if not turnout.revised:
        return ""
    share = turnout.revised / turnout.answers
    return ngettext(
        "{n} of {total} answers ({share}) was changed after seeing the group's view.",
        "{n} of {total} answers ({share}) were changed after seeing the group's view.",
        turnout.revised,
        total=number(turnout.answers, 0),
        share=percent(share, 0) if share >= 0.01 else "<" + percent(0.01, 0),
    )


def change_sentence(change: Change, names: Mapping[str, str]) -> str:
    """An expert who is not in `names` stays unnamed."""
    name = names.get(change.expert or "") or _("An expert")
    subject = quoted(change.subject)
    match change.kind:
        case "removed":
            return _("{name} was removed from the panel.", name=name)
        case "restored":
            return _("{name} was put back on the panel.", name=name)
        case "erased":
            return _("An expert's answers were erased at their own request.")
        case "imported":
            return _("{name} was added from a file.", name=name)
        case "unassigned":
            return _("{name} was taken off the question {question}.", name=name, question=subject)
        case "competence" if change.subject:
            return _(
                "{name}: competence on {question} was changed from {before} to {after}.",
                name=name,
                question=subject,
                before=_value(change.before),
                after=_value(change.after),
            )
        case "competence":
            return _(
                "{name}: competence was changed from {before} to {after}.",
                name=name,
                before=_value(change.before),
                after=_value(change.after),
            )
        case "regrouped":
            return _("{name} was put in another stakeholder group.", name=name)
        case "item_added" if change.after:
            goal = quoted(str(change.after))
            return _("The item {item} was also put under {goal}.", item=subject, goal=goal)
        case "item_dropped" if change.before:
            goal = quoted(str(change.before))
            return _("The item {item} was dropped from {goal} only.", item=subject, goal=goal)
        case "item_added":
            return _("The item {item} was added.", item=subject)
        case "item_dropped":
            return _("The item {item} was dropped.", item=subject)
        case "figures" if change.after == "lower":
            return _("Under {criterion}, a lower figure is now better.", criterion=subject)
        case "figures" if change.after == "higher":
            return _("Under {criterion}, a higher figure is now better.", criterion=subject)
        case "figures" if change.after:
            return _(
                "The figures of {criterion} were changed from {before} to {after}.",
                criterion=subject,
                before=quoted(str(change.before)),
                after=quoted(str(change.after)),
            )
        case "figures":
            return _("The figures of {criterion} were changed.", criterion=subject)
        case "measured":
            return _("{criterion} is now measured instead of judged.", criterion=subject)
        case "judged":
            return _("{criterion} is now judged instead of measured.", criterion=subject)
        case "rated" if change.after:
            return _(
                "{criterion} is now rated on the scale {scale}.",
                criterion=subject,
                scale=change.after,
            )
        case "rated":
            return _("{criterion} is now rated.", criterion=subject)
        case "compared":
            return _("{criterion} is now compared in pairs instead of rated.", criterion=subject)
        case "share" if isinstance(change.after, float | int):
            share = percent(change.after)
            return _(
                "The weight of {criterion} was fixed at {share}.", criterion=subject, share=share
            )
        case "share":
            return _("The weight of {criterion} is no longer fixed.", criterion=subject)
        case "assigned":
            return _("{name} was given the question {question}.", name=name, question=subject)
        case "restricted":
            return _("The question {question} now goes to chosen experts only.", question=subject)
        case "unrestricted":
            return _("The question {question} now goes to everyone.", question=subject)
        case "reopened":
            return _("The study was reopened after it had ended.")
        case "reworded":
            return _rewording(change.subject, str(change.before), str(change.after))
        case "admitted":
            return _("{name} was let onto the panel.", name=name)
        case "costs" if change.after:
            return _(
                "Costs were changed from {before} to {after}.",
                before=quoted(str(change.before)),
                after=quoted(str(change.after)),
            )
        case "costs":
            return _("Costs were changed.")
        case "budget" if change.after is None:
            return _("The budget was removed.")
        case "budget":
            return _("The budget was set to {sum}.", sum=_value(change.after))
        case "rules":
            return _("The rules for funding were changed.")
        case "option":
            return _(
                "The setting {setting} was set to {value}.",
                setting=subject,
                value=_value(change.after),
            )
        case "outline":
            return _("The outline was rewritten.")
        case "consent" if change.after:
            return _("Experts must now consent to the briefing.")
        case "consent":
            return _("Experts no longer need to consent to the briefing.")
        case "proposals" if change.subject:
            return _("The experts are to propose items under {goals}.", goals=change.subject)
        case "proposals" if change.after:
            return _("The experts are to propose items first.")
        case "proposals":
            return _("The study does without proposals.")
        case "renamed" if change.expert in names:
            return _("An expert was renamed to {name}.", name=name)
        case "renamed":
            return _("An expert was renamed.")
        case "revoked":
            return _("The invitation link was revoked, and there is a new one.")
        case "dismissed":
            return _("A co-moderator was removed.")
        case "turned_down":
            return _("An application to join was turned down.")
        case "group_chat" if change.after:
            return _("A group chat was linked.")
        case "group_chat":
            return _("The group chat was unlinked.")
        case "messaged":
            return _("A message was sent to the panel.")
        case "deadline" if change.after is None:
            return _("The deadline was lifted.")
        case "deadline":
            return _("The deadline was set to {time}.", time=change.after)
        case "scheduled" if change.after is None:
            return _("The next round no longer opens at a set time.")
        case "scheduled":
            return _("The next round was set to open at {time}.", time=change.after)
        case "room_opened":
            return _("The room was opened.")
        case "room_closed":
            return _("The room was closed.")
        case "revealed":
            return _("The result was shown to the room.")
        case "asked_again":
            return _(
                "{a} against {b}, of {question}, was put to everyone again.",
                a=quoted(str(change.before)),
                b=quoted(str(change.after)),
                question=subject,
            )
        case "opened":
            return _("The round was opened.")
        case "closed":
            return _("The round was closed.")
        case "recounted":
            return _("The result was worked out again.")
        case "finishing":
            return _("The study was set to end with the next result.")
        case "ended":
            return _("The study was ended, and its experts were told.")
        case "setting":
            return _(
                "The setting {setting} was changed from {before} to {after}.",
                setting=quoted(setting_label(change.subject)),
                before=setting_value(change.subject, change.before),
                after=setting_value(change.subject, change.after),
            )


def _rewording(subject: str, before: str, after: str) -> str:
    """A description is on record behind its item's name, as in an outline."""
    if subject == BRIEFING and not after:
        return _("The briefing was removed.")
    if subject == BRIEFING:
        return _("The briefing was set to {text}.", text=quoted(after))
    (item, bar, old), (same, also_bar, new) = before.partition(" | "), after.partition(" | ")
    if bar and also_bar and item == same and not old:
        return _("{item} was given the description {text}.", item=quoted(item), text=quoted(new))
    if bar and also_bar and item == same and not new:
        return _("{item} lost its description {text}.", item=quoted(item), text=quoted(old))
    return _(
        "The wording {before} was changed to {after}.", before=quoted(before), after=quoted(after)
    )


def dated_changes(dossier: Dossier, names: Mapping[str, str]) -> list[tuple[str, str]]:
    """Return when each change was made, and what it was, oldest first."""
    dated = [
        (
            _("After round {number}", number=number) if number else _("Before the first result"),
            change_sentence(change, names),
        )
        for number, change in counted_changes(dossier)
    ]
    since = _("Since this result, and not counted in it")
    return dated + [(since, change_sentence(each, names)) for each in dossier.uncounted_changes]


def counted_changes(dossier: Dossier) -> list[tuple[int, Change]]:
    """Return each change behind the latest result, after the round that it followed, or 0."""
    before = (0, *(closed.number for closed in dossier.rounds))
    return [
        (previous, change)
        for previous, closed in zip(before, dossier.rounds, strict=False)
        for change in closed.changes
    ]


def author(event: Event) -> str:
    """Say who did it."""
    if event.by is not None:
        return event.by or _("A moderator")
    if event.at is None:
        return _("Not on record")
    return _("The expert") if event.change.kind == "erased" else _("The bot")


def round_label(closed: Tally) -> str:
    if closed.recount:
        return _("Round {number}, counted again", number=closed.number)
    return _("Round {number}", number=closed.number)


def setting_label(setting: str) -> str:
    return {
        "method": _("Method"),
        "mean": _("Mean"),
        "threshold": _("Threshold"),
        "precision": _("Precision"),
        "max_inconsistency": _("Cut-off on the consistency ratio"),
        "equal_say": _("Equal say for each group"),
        "self_rated": _("Self-rating"),
        "quorum": _("Quorum"),
        "synthesis": _("Synthesis"),
    }.get(setting, setting)


def setting_value(setting: str, value: float | str | None) -> str:
    if value is None or setting in ("equal_say", "self_rated"):  # storage may turn True into 1.0
        return quoted(_("On") if value else _("Off"))
    if setting == "quorum" and not isinstance(value, str):
        return percent(value, 0)
    return _value(value)


def _value(value: float | str | None) -> str:
    if not isinstance(value, str):
        return "–" if value is None else number(value, 6 if value < 0.1 else 3)
    words = {
        "balanced": _("Balanced"),
        "paper": _("Paper"),
        "geometric": _("Geometric"),
        "arithmetic": _("Arithmetic"),
        "distributive": _("Distributive"),
        "ideal": _("Ideal"),
    }
    return quoted(words.get(value, value))
