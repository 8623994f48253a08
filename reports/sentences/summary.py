"""A whole study in a few plain sentences: the top of the chat's summary, and of every export."""

from collections.abc import Mapping

from engine.results import Analysis
from locales import _, ngettext
from reports.dossier import Dossier
from reports.order import moved
from reports.outcome import overall, ranking
from reports.sentences import phrases, sureness
from reports.sentences.experts import (
    GRAVE_RATIO,
    cut_off_findings,
    inconsistency_findings,
    suspect_findings,
)
from reports.sentences.phrases import quoted, result_label, verdict_label
from reports.sentences.planning import coverage_findings, synthesis_findings
from reports.sentences.record import dated_changes, revised_sentence, turnout_sentence
from reports.sentences.settled import headline, lead_warning, settled_sentence
from reports.sentences.stakeholders import equal_say_findings
from reports.sentences.sureness import lead_findings

MOST_CHANGES = 5


def status(dossier: Dossier) -> str:
    """Label the whole study in a few words."""
    worst = phrases.worst_verdict(analysis.verdict for analysis in dossier.analyses)
    labels = {result_label(analysis) for analysis in dossier.analyses}
    if any(each.erased and each.verdict == "empty" for each in dossier.analyses):
        label = _("Result erased")
    elif worst == "agreed" and not dossier.quorate:
        label = _("Too few finished")
    elif agreed_after_revisions(dossier):
        label = _("Agreed after revisions")
    else:
        label = labels.pop() if len(labels) == 1 else verdict_label(worst)
    return _("{status} (the study is still running)", status=label) if dossier.ongoing else label


def question_label(dossier: Dossier, question: int) -> str:
    latest = dossier.latest(question)
    if latest.agreed and not dossier.quorate:
        return _("Too few finished")
    if latest.agreed and not dossier.first(question).agreed:
        return _("Agreed after revisions")
    return result_label(latest)


def agreed_after_revisions(dossier: Dossier) -> bool:
    """Whether the panel agrees now, and did not on its first answers, or is not known to have."""
    if dossier.last_tally.first_views:
        return dossier.agreed and not all(first.agreed for first in dossier.first_views)
    return dossier.agreed and bool(dossier.turnout and dossier.turnout.revised)


def experts_counted(dossier: Dossier) -> int:
    """Count those whose answers made the latest result, the erased ones too."""
    if dossier.turnout and dossier.options_used.max_inconsistency is None:
        return dossier.turnout.answered
    keys = {expert.key for analysis in dossier.analyses for expert in analysis.counted}
    return len(keys) + max(analysis.erased for analysis in dossier.analyses)


def size_of(dossier: Dossier) -> str:
    """Say how many experts and rounds stand behind the result."""
    experts = ngettext("{n} expert", "{n} experts", experts_counted(dossier))
    return f"{experts} · {ngettext('{n} round', '{n} rounds', dossier.rounds_held)}"


def answer(dossier: Dossier) -> list[str]:
    """Say what is settled and what weighs most, or why there is no result. It names no expert."""
    if rows := ranking(dossier):
        return [sentence for sentence in (settled_sentence(rows), headline(rows)) if sentence]
    if not dossier.is_hierarchy:
        return phrases.agreement_findings(dossier.latest(0))
    if len(dossier.synthesis.tops) > 1:
        return [_("The questions are not parts of one decision, so each has its own result.")]
    return [
        _("There is no overall result until every question has one."),
        *synthesis_findings(dossier),
    ]


def warnings(dossier: Dossier) -> list[str]:
    """Say what must be known before relying on the ranking. It names no expert."""
    if not (rows := ranking(dossier)):
        return []
    firsts = [row.first_weight for row in rows if row.first_weight is not None]
    changed = lead_findings([row.item for row in rows], firsts, [row.weight for row in rows])
    lines = [_agreement_warning(dossier), *luck_warnings(dossier), *changed, lead_warning(rows)]
    lines += synthesis_findings(dossier) + coverage_findings(dossier)
    if any(analysis.erased for analysis in dossier.analyses):
        lines.append(sureness.erasure_note())
    return [line for line in lines if line]


def luck_warnings(dossier: Dossier) -> list[str]:
    """Without a quorum the result is not agreed, so there is no agreement to warn of."""
    analyses = dossier.analyses if dossier.quorate else []
    return phrases.luck_findings(analyses, named=dossier.is_hierarchy)


def cut_off_notice(dossier: Dossier) -> list[str]:
    """Tell experts what the cut-off did, without names."""
    analyses = dossier.analyses
    left_out = {expert.key for each in analyses for expert in each.experts if expert.left_out}
    if not left_out:
        return []
    lines = [
        ngettext(
            "Answers of {n} expert were left out, as they contradict each other too much.",
            "Answers of {n} experts were left out, as they contradict each other too much.",
            len(left_out),
        )
    ]
    if dossier.agreed and any(each.needs_cut_off for each in analyses):
        lines.append(_("With those answers, the result would not be agreed."))
    return lines


def turnout_findings(dossier: Dossier) -> list[str]:
    """Say who answered, and how much of it was revised; nothing for answers from a file."""
    if not (turnout := dossier.turnout):
        return []
    return [line for line in (turnout_sentence(turnout), revised_sentence(turnout)) if line]


def panel_warnings(dossier: Dossier, names: Mapping[str, str], *, camps: bool = True) -> list[str]:
    """Say, for a moderator, who was left out or perhaps should be, and whether there are camps."""
    lines = equal_say_findings(dossier.analyses)
    if not dossier.is_hierarchy:
        latest = dossier.latest(0)
        lines += sureness.camp_findings(dossier.first(0), latest, names) if camps else []
        lines += cut_off_findings(latest, names)
        return lines + (
            suspect_findings(latest, names) or inconsistency_findings(latest, names, GRAVE_RATIO)
        )
    analyses = dossier.analyses
    if split := [each.title for each in analyses if each.camps and camps]:
        lines.append(_("The panel splits into camps on {questions}.", questions=quoted(*split)))
    if cut := [each.title for each in analyses if len(each.counted) < len(each.experts)]:
        lines.append(_("The cut-off leaves experts out of {questions}.", questions=quoted(*cut)))
    if odd := [each.title for each in analyses if _has_doubtful_answers(each)]:
        lines.append(
            _(
                "Some experts' answers look random, are inconsistent or are all “equal” on "
                "{questions}.",
                questions=quoted(*odd),
            )
        )
    return lines


def change_findings(
    dossier: Dossier, names: Mapping[str, str], most: int | None = MOST_CHANGES
) -> list[str]:
    """List the `most` recent things that were done to the study after a result had been seen."""
    lines = [f"{when}: {what}" for when, what in dated_changes(dossier, names)]
    if most is None or len(lines) <= most:
        return lines
    rest = len(lines) - most + 1
    return [ngettext("{n} earlier change.", "{n} earlier changes.", rest), *lines[rest:]]


def overall_findings(dossier: Dossier) -> list[str]:
    """Say how firmly a hierarchy's winner stands."""
    rows = overall(dossier).standings
    chances = {row.item: row.chance_first for row in rows if row.chance_first is not None}
    lines = []
    if chances:
        if any(map(moved, dossier.first_views, dossier.analyses)):
            lines.append(sureness.first_views_note())
        lines.append(sureness.chances_sentence(chances))
        if min(len(first.counted) for first in dossier.first_views) < sureness.SMALL_PANEL:
            lines.append(_("With so few experts, the chances and ranges are only rough."))
    elif rows:
        lines.append(_("There are no ranges or chances for the overall weights."))
    return lines + sureness.tipping_findings(dossier.synthesis)


def _has_doubtful_answers(analysis: Analysis) -> bool:
    return bool(analysis.suspects or inconsistency_findings(analysis, {}, GRAVE_RATIO))


def _agreement_warning(dossier: Dossier) -> str:
    verdicts = [analysis.verdict for analysis in dossier.analyses]
    if "disagreed" in verdicts and len(verdicts) > 1:
        return ngettext(
            "The panel has not reached agreement on {n} question out of {total}. Read these "
            "weights as an average of differing views.",
            "The panel has not reached agreement on {n} questions out of {total}. Read these "
            "weights as an average of differing views.",
            verdicts.count("disagreed"),
            total=len(verdicts),
        )
    if "disagreed" in verdicts:
        return _(
            "The panel has not reached agreement. Read these weights as an average of differing "
            "views, not as a view that the experts share."
        )
    if "unmeasured" in verdicts:
        return _("The answers were too few to measure the panel's agreement on every item.")
    return ""
