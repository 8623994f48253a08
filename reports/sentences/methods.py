"""The methods section: how a result was reached, in words fit for a publication."""

from importlib.metadata import PackageNotFoundError, version

from babel.dates import format_date

from engine.asking.aims import aim_of
from engine.quality.certainty import LEVEL
from engine.quality.concordance import concordance_of
from locales import _, current_language, ngettext
from reports.dossier import REPLIES, Dossier
from reports.sentences.phrases import listed, number, percent
from reports.sentences.planning import method_sentences
from reports.sentences.ratings import method_paragraphs
from reports.sentences.record import counted_changes
from reports.sentences.stakeholders import equal_say_findings
from reports.sentences.summary import (
    agreed_after_revisions,
    agreed_where_sought,
    experts_counted,
    turnout_findings,
)

REFERENCES = (
    "Tsyganok, V., Kadenko, S., Andriichuk, O., & Roik, P. (2017). A method with feedback for "
    "aggregation of group incomplete pair-wise comparisons. arXiv:1708.06419.",
    "Olenko, A., & Tsyganok, V. (2016). Double entropy inter-rater agreement indices. Applied "
    "Psychological Measurement, 40(1), 37–55. doi:10.1177/0146621615592718.",
)


def pairpanel_version() -> str:
    try:
        return version("pairpanel")
    except PackageNotFoundError:  # run from a folder of sources
        return "unknown"


def methods_paragraphs(dossier: Dossier) -> list[str]:
    parts = [_collection(dossier), _course(dossier)]
    compared = [analysis for analysis in dossier.analyses if not analysis.ratings]
    if any(analysis.weights for analysis in compared):
        parts.append(_aggregation(dossier))
    parts += (
        [each] for each in method_paragraphs(dossier.analyses, is_hierarchy=dossier.is_hierarchy)
    )
    if any(analysis.weights for analysis in dossier.analyses):
        parts.append(_checks(dossier))
    if planning := method_sentences(dossier):
        parts.append(planning)
    parts[-1].append(
        _("This report was made with pairpanel {version}.", version=pairpanel_version())
    )
    return [" ".join(sentences) for sentences in parts if sentences]


def authors_note() -> str:
    """Name what the ACCORD checklist for consensus studies asks for and no program can know."""
    return _(
        "To meet the ACCORD checklist for consensus studies, the authors must add: a title that "
        "names the method; why a panel was asked, for whom and where the result holds, and any "
        "earlier work that it updates; any registration, prior evidence or pilot; who ran the "
        "study and whether they answered; who the experts were, and how they were chosen, "
        "recruited, briefed, reminded and rewarded; any part played by the public or patients; "
        "languages and other help in taking part; the reasons for the threshold and for any change "
        "or delay; limitations, and how the result compares with the literature; endorsements, "
        "competing interests and funding. For answers from a file, they must also say how and "
        "when those were collected."
    )


def _collection(dossier: Dossier) -> list[str]:
    analyses = dossier.analyses
    compared = [analysis for analysis in analyses if not analysis.ratings]
    sentences = [_("Experts compared the items in pairs.")] if compared == analyses else []
    sentences += turnout_findings(dossier)[:1]
    if dossier.turnout and dossier.turnout.needed:
        sentences.append(_("The quorum was {needed}.", needed=dossier.turnout.needed))
    if not any(analysis.erased for analysis in analyses):
        pairs = sum(expert.answers for analysis in compared for expert in analysis.counted)
        marks = sum(expert.answers for each in analyses for expert in each.counted) - pairs
        counts = [ngettext("{n} comparison", "{n} comparisons", pairs)] if compared else []
        counts += [ngettext("{n} rating", "{n} ratings", marks)] if compared != analyses else []
        sentences.append(
            _(
                "The analysis took in {comparisons} from {experts}.",
                comparisons=listed(counts, 2),
                experts=ngettext("{n} expert", "{n} experts", experts_counted(dossier)),
            )
        )
    if compared:
        sentences.append(_("Skipped pairs were treated as missing, and a tie as a ratio of 1."))
    if compared and (limit := dossier.options_used.max_inconsistency) is not None:
        sentences.append(
            _(
                "An expert whose first answers to a question had a consistency ratio above {limit} "
                "was left out of that question.",
                limit=number(limit, 3),
            )
        )
    return sentences + _competence(dossier) + equal_say_findings(analyses)


def _competence(dossier: Dossier) -> list[str]:
    if dossier.self_rated:
        return [
            _(
                "Each expert's competence was √(m·r/3), where m is the moderator's figure and r "
                "the expert's own rating from 1 to 5."
            )
        ]
    if any(len({e.competence for e in each.counted}) > 1 for each in dossier.analyses):
        return [_("Experts were weighted by the competence assigned to them.")]
    erased = any(analysis.erased for analysis in dossier.analyses)
    return [] if erased else [_("All experts were given the same competence.")]


def _course(dossier: Dossier) -> list[str]:
    """Describe a study that the bot ran. Of a file, nobody knows how its answers came about."""
    last = dossier.last_tally
    entries = [entry for entry in dossier.entries if entry.round <= last.number]
    if not (entries or dossier.turnout):
        return []
    sentences = [ngettext("There was {n} round.", "There were {n} rounds.", dossier.rounds_held)]
    if times := [entry.at for entry in entries if entry.at]:
        first, latest = (
            format_date(at, "long", locale=current_language()) for at in (min(times), max(times))
        )
        sentences.append(
            _("The answers were recorded on {date}.", date=first)
            if first == latest
            else _("The answers were recorded from {first} to {last}.", first=first, last=latest)
        )
    sentences += _setting(dossier) + _time_limit(dossier)
    if any(entry.action in REPLIES for entry in entries):
        sentences.append(
            _(
                "Between rounds, experts whose answers differed from the group's were sent the "
                "group's figure for each such answer, and could accept it, give another answer or "
                "keep their own."
            )
        )
        sentences.append(_("No revisions were requested on a question while it was agreed."))
    if dossier.reasons:
        sentences.append(_("They could give reasons, which others could read without a name."))
    sentences += turnout_findings(dossier)[1:]
    if changes := sum(after > 0 for after, _change in counted_changes(dossier)):
        sentences.append(
            ngettext(
                "{n} change to the panel, the items or the settings was made after a result had "
                "been seen.",
                "{n} changes to the panel, the items or the settings were made after a result had "
                "been seen.",
                changes,
            )
        )
    return sentences


def _setting(dossier: Dossier) -> list[str]:
    """Say how the answers were collected, and who could see them."""
    sentences = [
        _(
            "pairpanel puts one pair or item at a time to each expert separately, in a chat or on "
            "a web page, and may ask again where a comparison does not fit that expert's others."
        ),
        _(
            "It shows experts neither each other's names nor their answers, and no group figure "
            "while they give first answers."
        ),
        _("Moderators saw the answers given there under random numbers, not under names.")
        if dossier.hides_names
        else _("Moderators could see whose answers were whose."),
    ]
    if dossier.imported:
        sentences.append(
            ngettext(
                "The answers of {n} expert were collected elsewhere and read from a file.",
                "The answers of {n} experts were collected elsewhere and read from a file.",
                dossier.imported,
            )
        )
    return sentences


def _time_limit(dossier: Dossier) -> list[str]:
    if dossier.minutes is None:
        return []
    limit = _(
        "The limit on each expert's time in a round was last set to {n} min.", n=dossier.minutes
    )
    if dossier.hides_names:
        return [limit, _("Within it, questions were spread evenly, whatever others had answered.")]
    choice = {
        "winner": _("Within it, questions were chosen from the answers so far to find the winner."),
        "portfolio": _(
            "Within it, questions were chosen from the answers so far to decide what is funded."
        ),
        "weights": _(
            "Within it, questions were chosen from the answers so far to narrow all the weights."
        ),
    }
    return [
        limit,
        choice[aim_of({each.title: each.items for each in dossier.analyses}, dossier.plan_used)],
    ]


def _aggregation(dossier: Dossier) -> list[str]:
    options = dossier.options_used
    sentences = [
        _(
            "Weights were derived with pairpanel by the combinatorial method of Tsyganok et al. "
            "(2017): each spanning tree of an expert's comparisons gives a vector of weights, "
            "which is rated by competence, by the detail of the scales used and by its closeness "
            "to the panel's comparisons."
        ),
        _("The vectors were combined by their rating-weighted geometric mean.")
        if options.mean == "geometric"
        else _("The vectors were combined by their rating-weighted arithmetic mean."),
        _(
            "The “balanced” variant was used, which departs from the publication chiefly in that "
            "an expert's voice grows with their number of answers instead of their number of "
            "trees, spectra are built on centred log weights, and revisions are requested in "
            "batches."
        )
        if options.method == "balanced"
        else _(
            "The “paper” variant was used, which follows the publication, with spectra at a "
            "precision of {precision}.",
            precision=number(options.precision, 6),
        ),
    ]
    if errors := [each.sampling_error for each in dossier.analyses if not each.exact]:
        sentences.append(
            _(
                "Trees too numerous to enumerate were sampled uniformly; the standard error of a "
                "weight within a question was at most {error}.",
                error=number(max(*errors, 0.0001), 4),
            )
        )
    else:
        sentences.append(_("All trees were enumerated."))
    if dossier.synthesis.criteria and not dossier.synthesis.scores:
        sentences.append(
            _(
                "Each question was aggregated by itself, and overall weights are the sums of the "
                "products of local weights along the hierarchy."
            )
        )
    return sentences


def _checks(dossier: Dossier) -> list[str]:
    sentences = [
        _(
            "Agreement was defined as a double entropy index (Olenko & Tsyganok, 2016) above "
            "{threshold} for every item.",
            threshold=number(dossier.options_used.threshold, 4),
        ),
        _agreement_outcome(dossier),
    ]
    if any(map(concordance_of, dossier.analyses)):
        sentences.append(
            _(
                "Kendall's W compares the ranks of each expert's own eigenvector, with the "
                "correction for ties and the chi-square test."
            )
        )
    if any(first.certainty for first in dossier.first_views):
        sentences.append(
            _(
                "Tiers, chances of first place and {level} ranges come from a bootstrap over the "
                "experts.",
                level=percent(LEVEL, 0),
            )
        )
        if dossier.last_tally.first_views and dossier.first_views != dossier.analyses:
            sentences.append(_("It used the answers given before seeing any group figure."))
    return sentences


def _agreement_outcome(dossier: Dossier) -> str:
    if agreed_after_revisions(dossier):
        return _("It was reached through revisions.")
    if dossier.agreed_beyond_luck():
        return _("It was reached.")
    if dossier.agreed:
        return _("It was reached, but by answers that do not rule out luck.")
    if all(each.agreed for each in dossier.analyses):
        return _("It held among those who answered, but too few of them finished.")
    if agreed_where_sought(dossier):
        return _("It was reached on every question but those that were left thin.")
    if any(each.verdict == "disagreed" for each in dossier.analyses):
        return _("It was not reached.")
    return _("The answers were too few to measure it for every item.")
