"""Several files as one study."""

from collections.abc import Sequence
from dataclasses import replace

from engine.names import term
from engine.panel import Question
from files.reading.draft import Draft, QuestionDraft
from files.reading.errors import FileError
from files.reading.imported import Imported
from files.reading.words import free_name, listed, quoted
from locales import _


def combine(parts: Sequence[Imported], refines: Sequence[str] = ()) -> Imported:
    """Join files: their questions by title, or by shared items where a file names none.

    A file that is named after another file's item refines it. `refines` can name that item for
    each part instead, with "" where there is none. An expert's name means one person across
    questions, but within a question, namesakes from two files stay two experts.
    """
    if refines:
        parts = [_under(item, part, parts) for item, part in zip(refines, parts, strict=True)]
    if len(parts) == 1:
        return parts[0]
    draft = Draft(parts[0].title)
    draft.notes += [f"{part.title}: {note}" for part in parts for note in part.notes]
    _add_all(parts, draft)
    settings = {part.options for part in parts if part.options}
    if len(settings) > 1:
        raise FileError(_("The files ask for different methods or settings."))
    draft.options = next(iter(settings), None)
    layouts = {part.layout for part in parts}
    whole = draft.finish(layouts.pop() if len(layouts) == 1 else "mixed")
    doubts = tuple(doubt for part in parts for doubt in part.doubts)
    blocks = tuple(replace(block, file=n) for n, part in enumerate(parts) for block in part.blocks)
    return replace(whole, titled=any(part.titled for part in parts), doubts=doubts, blocks=blocks)


def _add_all(parts: Sequence[Imported], draft: Draft) -> None:
    """Add the named questions first, so that the others can find their homes among them."""
    items = {term(item) for part in parts for each in part.questions for item in each.items}
    unnamed = []
    for part in parts:
        for question in part.questions:
            if not part.titled and question.title == part.title and term(part.title) not in items:
                unnamed.append(question)
            else:
                _add(question, draft.question(question.title), draft)
    while unnamed:
        homes = ((each, _home(each, draft, items)) for each in unnamed)
        question, home = next((pair for pair in homes if pair[1]), (unnamed[0], None))
        unnamed.remove(question)
        _add(question, home or draft.question(_new_title(question, draft)), draft)


def _under(item: str, part: Imported, parts: Sequence[Imported]) -> Imported:
    if not item:
        return part
    others = (question for other in parts if other is not part for question in other.questions)
    if term(item) not in {term(name) for question in others for name in question.items}:
        raise FileError(
            _(
                "{name} cannot refine {item}, since no other file has that item.",
                name=quoted(part.title),
                item=quoted(item),
            )
        )
    top, *rest = part.questions
    blocks = tuple(replace(b, question=item) if b.question == top.title else b for b in part.blocks)
    return replace(part, titled=True, questions=(replace(top, title=item), *rest), blocks=blocks)


def _home(question: Question, draft: Draft, items: set[str]) -> QuestionDraft | None:
    """Return the one question that shares items with `question`, a top question if possible."""
    own = set(map(term, question.items))
    sharing = {key: each for key, each in draft.questions.items() if own & each.positions.keys()}
    homes = [each for key, each in sharing.items() if key not in items] or list(sharing.values())
    if len(homes) > 1:
        raise FileError(
            _(
                "{name} could answer any of the questions {names}. Name the file after one.",
                name=quoted(question.title),
                names=listed([home.title for home in homes]),
            )
        )
    return homes[0] if homes else None


def _new_title(question: Question, draft: Draft) -> str:
    """A matrix's file is named after its expert, which is no title for everybody's question."""
    is_expert = any(expert.key == question.title for expert in question.experts)
    return free_name(_("Study") if is_expert else question.title, draft.questions)


def _add(question: Question, home: QuestionDraft, draft: Draft) -> None:
    known = set(home.positions)
    position = [home.item(item, question.title) for item in question.items]
    if known and (odd := known ^ set(map(term, question.items))):
        names = [item for item in home.items if term(item) in odd]
        draft.notes.append(
            _("Only some of the files have these items: {names}.", names=listed(names))
        )
    for given in question.experts:
        name = free_name(given.key, home.experts)
        if name != given.key:
            draft.notes.append(
                _(
                    "Some experts' names occur in more than one file for {question}. "
                    "Each counts as a separate expert.",
                    question=quoted(home.title),
                )
            )
        expert = draft.expert(home, name, question.title)
        expert.competence = given.competence
        if given.group:
            draft.assign_group(name, given.group, question.title)
        for answer in given.judgements:
            a, b = position[answer.a], position[answer.b]
            home.record(expert, a, b, replace(answer, a=a, b=b), None)
        for a, b in given.skipped:
            home.record(expert, position[a], position[b], None, None)
        if given.first_judgements is not None:
            firsts = (replace(j, a=position[j.a], b=position[j.b]) for j in given.first_judgements)
            expert.firsts = dict.fromkeys(expert.answers) | {each.pair: each for each in firsts}
