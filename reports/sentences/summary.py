"""A whole study in brief: its verdict, its size, who answered and what was changed."""

from collections.abc import Mapping
from dataclasses import replace

from locales import _, ngettext
from reports.dossier import Dossier
from reports.sentences import phrases
from reports.sentences.phrases import result_label, verdict_label
from reports.sentences.record import dated_changes, revised_sentence, turnout_sentence

MOST_CHANGES = 5


def status(dossier: Dossier) -> str:
    return with_progress(dossier, verdict(dossier))


def verdict(dossier: Dossier) -> str:
    """Label the whole study's agreement in a few words."""
    sought = [analysis for analysis in dossier.analyses if not analysis.thin] or dossier.analyses
    worst = phrases.worst_verdict(analysis.verdict for analysis in sought)
    labels = {result_label(analysis) for analysis in sought}
    if any(each.erased and each.verdict == "empty" for each in dossier.analyses):
        return _("Result erased")
    if worst == "agreed" and not dossier.quorate:
        return _("Too few finished")
    if agreed_where_sought(dossier):
        return _("Agreed where it matters")
    if agreed_after_revisions(dossier):
        return _("Agreed after revisions")
    return labels.pop() if len(labels) == 1 else verdict_label(worst)


def with_progress(dossier: Dossier, label: str) -> str:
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


def agreed_where_sought(dossier: Dossier) -> bool:
    """Whether some questions were left thin, and the panel agrees on all the others."""
    others = [analysis.agreed for analysis in dossier.analyses if not analysis.thin]
    return dossier.quorate and 0 < len(others) < len(dossier.analyses) and all(others)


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


def change_findings(
    dossier: Dossier, names: Mapping[str, str], most: int | None = MOST_CHANGES
) -> list[str]:
    """List the `most` recent things that were done to the study after the first answer.

    Answers that came from a file before the first result are the panel, not a change to it.
    """
    first, *later = dossier.rounds
    changes = tuple(change for change in first.changes if change.kind != "imported")
    dossier = replace(dossier, rounds=(replace(first, changes=changes), *later))
    lines = [f"{when}: {what}" for when, what in dated_changes(dossier, names)]
    if most is None or len(lines) <= most:
        return lines
    rest = len(lines) - most + 1
    return [ngettext("{n} earlier change.", "{n} earlier changes.", rest), *lines[rest:]]
