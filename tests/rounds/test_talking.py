"""The briefing, consent, messages in both directions, and namesakes."""

import csv
import io

from rounds.people.messages import MOST_IN_AN_HOUR
from tests.bot.world import VIEW
from tests.rounds.desk import FLAT

BRIEFING = "We choose a <site>.\n\nSee https://example.org"


def ask_consent(mod):
    mod.say(f"/briefing {BRIEFING}")
    mod.tap("Require consent")


def test_the_briefing_comes_with_the_invitation_and_opens_from_a_question(desk, mod):
    desk.study()
    mod.say(f"/briefing {BRIEFING}")
    invitation = mod.say("/invite")
    ann = desk.join("Ann")
    for text in (invitation, ann.text):
        assert BRIEFING in text
        assert "Mod is asking. It takes about 2 min." in text

    ann.tap("Equal")
    question = ann.text, ann.labels
    ann.tap("Briefing")
    assert BRIEFING in ann.text
    ann.tap("Back")
    assert (ann.text, ann.labels) == question


def test_no_answer_counts_before_consent_and_the_record_holds_each_text(desk, mod):
    ann, bob = desk.study(FLAT, "=Ann", "Bob")
    ask_consent(mod)
    assert "consent first" in ann.tap("Equal")
    assert desk.query("SELECT id FROM answers") == []
    ann.tap("Yes, I agree", "Equal")
    assert "Bob · answered 0 of 6, no consent yet" in mod.say("/experts")

    bob.say("/next")
    mod.say("/briefing We also publish it.")
    assert "has changed" in bob.tap("Yes, I agree")
    assert "We also publish it." in bob.text
    bob.tap("No, leave")
    assert "consent first" in ann.tap("Equal")
    ann.tap("Yes, I agree")

    mod.say("/briefing")
    mod.tap("Record of consent")
    rows = csv.DictReader(io.StringIO(mod.files["csv"].decode("utf-8-sig")))
    assert [(row["expert"], row["briefing"]) for row in rows] == [
        ("'=Ann", BRIEFING),
        ("'=Ann", "We also publish it."),
    ]


def test_a_message_goes_once_after_its_preview_and_only_to_those_chosen(desk, mod):
    ann, bob = desk.study(FLAT, "Ann", "Bob")
    ann.answer(VIEW)
    mod.say("/message")
    assert "Friday <b>noon" in mod.say("Friday <b>noon")
    preview = mod.screen
    assert "Friday" not in ann.heard + bob.heard

    mod.tap("to the unfinished (1)")
    assert "used already" in mod.tap("to everyone (2)", message=preview)
    assert (ann.heard.count("Friday"), bob.heard.count("Friday <b>noon")) == (0, 1)
    bob.tap("Continue")
    assert "Equal" in bob.labels


def test_typed_text_becomes_a_reason_without_a_button_first(desk):
    _ann, _bob, cid = desk.split_panel()
    cid.tap("Keep")
    for words in ("It floods.", "Every year."):
        cid.say(words)
        cid.tap("Keep as my reason for 1")

    (kept,) = desk.query("SELECT a, b FROM requests WHERE reply = 'kept'")
    assert desk.query("SELECT a, b, text FROM reasons") == [(*kept, "It floods. Every year.")]
    assert "Keep mine" in cid.labels


def test_typed_text_reaches_the_moderators_only_on_request_and_they_can_reply(desk, mod):
    ann, bob = desk.study(FLAT, "Ann", "Bob")
    ann.say("Rubbish")
    ann.tap("Discard")
    ann.say("What does Slope mean?")
    assert "Rubbish" not in mod.heard
    assert "Slope mean" not in mod.heard
    assert "used already" in bob.press(ann.button("Send to the moderators").data)

    ann.tap("Send to the moderators")
    assert mod.text == "Ann writes about “Site”:\nWhat does Slope mean?"
    mod.tap("Reply")
    mod.say("The gradient.")
    assert "The gradient." in ann.text
    assert "gradient" not in bob.heard
    mod.say("/message")
    mod.tap("Messages from experts")
    assert "What does Slope mean?" in mod.text


def test_messages_are_limited_in_length_and_rate_and_one_held_back_is_kept(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    assert "the limit is 2000" in ann.say("x" * 2001)
    for number in range(MOST_IN_AN_HOUR + 1):
        ann.say(f"Note {number}")
        toast = ann.tap("Send to")
    assert "again later" in toast
    assert mod.heard.count("Note") == MOST_IN_AN_HOUR

    desk.advance(hours=1)
    ann.tap("Send to")
    assert f"Note {MOST_IN_AN_HOUR}" in mod.text


def test_forgetting_erases_what_was_typed(desk):
    (ann,) = desk.study(FLAT, "Ann")
    ann.say("Sent")
    ann.tap("Send to")
    ann.say("Held")
    ann.say("/forget")
    ann.tap("only my name")
    kept = desk.query("SELECT text FROM messages UNION SELECT text FROM held_texts")
    assert {("Sent",), ("Held",)}.isdisjoint(kept)


def test_a_moderator_cannot_read_or_answer_another_study_s_messages(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    ann.say("Private")
    ann.tap("Send to")
    desk.study("Other\nA\nB")
    (other,), (message,) = desk.query(
        "SELECT max(id) FROM studies UNION ALL SELECT id FROM messages"
    )
    for action in ("letter", "reply"):
        assert "no longer in this study" in mod.press(f"{action}:{other}:{message}")


def test_namesakes_are_numbered_and_can_be_renamed(desk, mod):
    first, second = desk.study(FLAT, "Ann Lee", "ann lee")
    assert "Still to answer: Ann Lee, ann lee (2)" in mod.say("/status")
    mod.say("/experts")
    mod.tap("(2)", "Rename")
    assert "already in this study" in mod.say("ANN LEE")
    assert "In Telegram: ann lee" in mod.say("Ann of Finance")
    first.answer(VIEW)
    second.say("/next")
    assert "Still to answer: Ann of Finance" in mod.say("/status")
