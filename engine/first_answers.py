"""What experts said before they had seen any group figure, beside what they say now."""

from dataclasses import replace

from engine.panel import Expert, Question


def at_first(question: Question) -> Question:
    """Return the question as its experts first answered it. Nobody is to be asked about that."""
    experts = (
        Expert(
            key=each.key,
            judgements=each.judgements if each.first_judgements is None else each.first_judgements,
            competence=each.competence,
            group=each.group,
            available=False,
        )
        for each in question.experts
    )
    return replace(question, experts=tuple(experts))


def with_first_answers(present: Question, first: Question) -> Question:
    """Return `present`, in which whoever has revised also holds their answers of `first`."""
    given = {expert.key: expert.judgements for expert in first.experts}

    def remembering(expert: Expert) -> Expert:
        own = given.get(expert.key, expert.judgements)
        same = own == expert.judgements or set(own) == set(expert.judgements)
        return expert if same else replace(expert, first_judgements=own)

    return replace(present, experts=tuple(map(remembering, present.experts)))


def is_revised(question: Question) -> bool:
    return any(expert.first_judgements is not None for expert in question.experts)
