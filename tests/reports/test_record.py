"""Each kind of change has one sentence, and it says what happened."""

import ast
import inspect
from datetime import UTC, datetime
from typing import get_args

import pytest

from engine.record import Change, ChangeKind, Event
from reports.sentences.record import author, change_sentence

SENTENCES = {
    Change("removed", "1"): "Ann was removed from the panel.",
    Change("removed"): "An expert was removed from the panel.",
    Change("restored", "1"): "Ann was put back on the panel.",
    Change("admitted", "1"): "Ann was let onto the panel.",
    Change("erased"): "An expert's answers were erased at their own request.",
    Change("imported", "1"): "Ann was added from a file.",
    Change("assigned", "1", "Cost"): "Ann was given the question “Cost”.",
    Change("unassigned", "1", "Cost"): "Ann was taken off the question “Cost”.",
    Change("restricted", None, "Cost"): "The question “Cost” now goes to chosen experts only.",
    Change("unrestricted", None, "Cost"): "The question “Cost” now goes to everyone.",
    Change("competence", "1", "", 1, 2): "Ann: competence was changed from 1 to 2.",
    Change("competence", "1", "Cost", 1, 2): "Ann: competence on “Cost” was changed from 1 to 2.",
    Change("regrouped", "1"): "Ann was put in another stakeholder group.",
    Change("item_added", None, "Park"): "The item “Park” was added.",
    Change("item_dropped", None, "Park"): "The item “Park” was dropped.",
    Change("figures", None, "Cost"): "The figures of “Cost” were changed.",
    Change("measured", None, "Cost"): "“Cost” is now measured instead of judged.",
    Change("judged", None, "Cost"): "“Cost” is now judged instead of measured.",
    Change("rated", None, "Cost"): "“Cost” is now rated.",
    Change("compared", None, "Cost"): "“Cost” is now compared in pairs instead of rated.",
    Change("share", None, "Cost", None, 0.3): "The weight of “Cost” was fixed at 30.0%.",
    Change("share", None, "Cost", 0.3): "The weight of “Cost” is no longer fixed.",
    Change("setting", None, "quorum", 0.5, 1): "The setting “Quorum” was changed from 50% to 100%.",
    Change("option", None, "Quiet", "On", "Off"): "The setting “Quiet” was set to “Off”.",
    Change("reworded", before="A", after="B"): "The wording “A” was changed to “B”.",
    Change("outline"): "The outline was rewritten.",
    Change("costs"): "Costs were changed.",
    Change("budget", after=500): "The budget was set to 500.",
    Change("budget", before=500): "The budget was removed.",
    Change("rules"): "The rules for funding were changed.",
    Change("deadline", after="noon"): "The deadline was set to noon.",
    Change("deadline", before="noon"): "The deadline was lifted.",
    Change("scheduled", after="noon"): "The next round was set to open at noon.",
    Change("scheduled"): "The next round no longer opens at a set time.",
    Change("room_opened"): "The room was opened.",
    Change("room_closed"): "The room was closed.",
    Change("revealed"): "The result was shown to the room.",
    Change(
        "asked_again", None, "Q", "A", "B"
    ): "“A” against “B”, of “Q”, was put to everyone again.",
    Change("opened"): "The round was opened.",
    Change("closed"): "The round was closed.",
    Change("recounted"): "The result was worked out again.",
    Change("finishing"): "The study was set to end with the next result.",
    Change("ended"): "The study was ended, and its experts were told.",
    Change("consent", after=True): "Experts must now consent to the briefing.",
    Change("proposals", after=False): "The study does without proposals.",
    Change("renamed", "1"): "An expert was renamed to Ann.",
    Change("renamed"): "An expert was renamed.",
    Change("revoked"): "The invitation link was revoked, and there is a new one.",
    Change("dismissed"): "A co-moderator was removed.",
    Change("turned_down"): "An application to join was turned down.",
    Change("group_chat", after=True): "A group chat was linked.",
    Change("group_chat", after=False): "The group chat was unlinked.",
    Change("messaged"): "A message was sent to the panel.",
    Change("reopened"): "The study was reopened after it had ended.",
}
NOON = datetime(2027, 3, 1, 12, tzinfo=UTC)


def said_by(*functions):
    """Return the texts that stand in these functions."""
    nodes = (node for each in functions for node in ast.walk(ast.parse(inspect.getsource(each))))
    return {node.value for node in nodes if isinstance(node, ast.Constant)}


def test_each_change_gets_its_own_sentence():
    assert {change: change_sentence(change, {"1": "Ann"}) for change in SENTENCES} == SENTENCES
    assert {change.kind for change in SENTENCES} == set(get_args(ChangeKind))


@pytest.mark.parametrize(
    ("kind", "at", "by", "who"),
    [
        ("closed", NOON, "Mod", "Mod"),
        ("closed", NOON, "", "A moderator"),
        ("closed", NOON, None, "The bot"),
        ("erased", NOON, None, "The expert"),
        ("removed", None, None, "Not on record"),
    ],
)
def test_who_did_it(kind, at, by, who):
    assert author(Event(Change(kind), 1, 0, at, by)) == who
