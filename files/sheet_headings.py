"""What the headings of an item sheet mean."""

import re
from collections.abc import Mapping, Sequence

from engine.names import term
from engine.plan import Better

HEADINGS = {
    "item": "item items alternative alternatives option project name elemento alternativa opción "
    "proyecto nombre елемент об’єкт об'єкт варіант альтернатива проєкт проект назва",
    "description": "description details descripción descripcion опис",
    "cost": "cost costs coste costo вартість витрати",
    "fund": "fund financiar фінансувати",
    "needs": "needs requires requiere потребує",
    "excludes": "excludes excluye виключає",
    "budget": "budget presupuesto бюджет",
    "synthesis": "synthesis",
}
BETTER: dict[Better, str] = {
    "lower": "lower low less smaller ↓ menor menos менше нижче",
    "higher": "higher high more larger ↑ mayor más більше вище",
}
WORDS_OF_A_COST = 3

_SHORT_FORMS: dict[Better, str] = {"lower": "min", "higher": "max"}  # "min" may be minutes too
_COSTS = {*HEADINGS["cost"].split(), "price", "amount", "precio", "importe", "ціна", "кошторис"}
_QUALIFIERS = {"total", "estimated", "annual", "project", "estimado", "загальна", "орієнтовна"}
_OF_A_SHARE = {
    "criterion": "criterion criteria criterio критерій",
    "parent": "parent under",
    "share": "share weight peso вага",
}
_REMARK = re.compile(r"(.+?)\s*[(\[（]([^()\[\]（）]*)[)\]）]")
_BOUND = re.compile(r"[^\W\d]+\.?:?\s*(?:than|de|que|ніж|за)?\s*[$€£]?\d")


def meanings_of(headings: Sequence[str]) -> list[str | None]:
    """Return what each column is for. If none is headed "cost", one like "Total cost" may be it."""
    meanings = [meaning_of(heading) for heading in headings]
    of_shares = [among(" ".join(_words(h)).removeprefix("fixed "), _OF_A_SHARE) for h in headings]
    if {"criterion", "share"} <= set(of_shares):
        meanings = [own or other for own, other in zip(meanings, of_shares, strict=True)]
    if "cost" not in meanings and "expert" not in map(term, headings):
        for at, heading in enumerate(headings):
            if meanings[at] is None and _may_be_cost(
                heading, [*headings[:at], *headings[at + 1 :]]
            ):
                meanings[at] = "likely cost"
    return meanings


def meaning_of(heading: str) -> str | None:
    """Return one of `HEADINGS` or `BETTER`, or "bound" for one such as "Range (min 150 km)"."""
    name, better = with_direction(heading)
    if better and _is_bound(heading[len(name) :]):
        return "bound"
    words = _words(name)
    if len(words) == 2 and words[1] == "name":
        words.pop()
    return better or among(" ".join(words), HEADINGS)


def with_direction(heading: str) -> tuple[str, Better | None]:
    if match := _REMARK.fullmatch(heading):
        said = set(re.findall(r"[^\W\d]+|[↑↓]", term(match[2])))
        for forms in (BETTER, _SHORT_FORMS):
            for better, words in forms.items():
                if said & set(words.split()):
                    return match[1], better
    return heading, None


def without_unit(heading: str) -> str:
    """Return "Price" for "Price, $" and for "Price (net)"."""
    return re.split(r"\s*[(\[,]", heading)[0]


def among(word: str, meanings: Mapping[str, str]) -> str | None:
    return next((key for key, words in meanings.items() if word in words.split()), None)


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+(?:['’]\w+)?", term(without_unit(heading)))


def _is_bound(remark: str) -> bool:
    """Whether each word of direction in it only leads up to a figure, or follows one."""
    directions = " ".join([*BETTER.values(), *_SHORT_FORMS.values()]).split()
    text = term(remark)
    return all(
        _BOUND.match(text, word.start()) or re.search(r"\d[^,;]*$", text[: word.start()])
        for word in re.finditer(r"[^\W\d]+|[↑↓]", text)
        if word[0] in directions
    ) and not re.search("better|mejor|краще", text)


def _may_be_cost(heading: str, others: Sequence[str]) -> bool:
    """In a survey, the other words of "Risk vs Cost" head further columns too."""
    words = _words(heading)
    rest = set(words) - _COSTS - _QUALIFIERS
    elsewhere = {word for other in others for word in _words(other)}
    is_named = 0 < len(words) <= WORDS_OF_A_COST and not _COSTS.isdisjoint((words[0], words[-1]))
    return is_named and rest.isdisjoint(elsewhere | {"vs", "or", "per", "of", "to"})
