"""A mypy plugin that keeps people's names and aliases in the modules that guard them.

It goes by types, so it also finds `who.name`, whatever `who` is called.
"""

from functools import partial
from pathlib import Path

from mypy.plugin import Plugin

ROOT = Path(__file__).resolve().parent.parent
NAMES = {
    "models.experts.Expert.name",
    "models.experts.Expert.alias",
    "models.people.Person.name",
    "models.people.Person.invited_as",
}
# Selected as a bare column, these would reach a message without marking it.
WORDS = {"models.answers.Reason.text", "models.proposals.Proposal.text", "models.talk.Message.text"}
# Besides the one that shows names, these give, copy or erase them.
GUARDIANS = {"models/experts.py"} | {
    f"rounds/people/{module}.py"
    for module in (
        "readers",
        "anonymity",
        "identity",
        "membership",
        "guests",
        "forgetting",
        "entering",
    )
}


class NameCheck(Plugin):
    def get_attribute_hook(self, fullname):
        return partial(refuse, fullname) if fullname in NAMES else None

    def get_class_attribute_hook(self, fullname):
        return partial(refuse, fullname) if fullname in NAMES | WORDS else None


def refuse(fullname, context):
    if not any(Path(context.api.path).resolve() == ROOT / path for path in GUARDIANS):
        attribute = fullname.split(".", 2)[2]
        advice = "load the whole row" if fullname in WORDS else "use rounds.people.readers"
        context.api.fail(f"{attribute} is private: {advice}", context.context)
    return context.default_attr_type


def plugin(_version):
    return NameCheck
