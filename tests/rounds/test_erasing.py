"""What /forget, /delete and a dismissal take out of stored chats, and what they leave alone."""

import pytest
from sqlalchemy import select

from models import OutboxMessage
from models.guests import WebMessage
from tests.bot.world import OPPOSITE, VIEW
from tests.rounds.desk import FLAT
from tests.rounds.erasure import deleting_checked, forgetting_checked, holders
from tests.rounds.web_desk import WebDesk

HANA = "hn77@example.org"


@pytest.fixture
def desk(desk):
    web = WebDesk(desk.database)
    web.moderate_on_the_page()
    return web


def panel(desk, *names, outline=FLAT):
    desk.study(outline, opened=False)
    guests = [desk.guest(name) for name in names]
    desk.moderator.say("/open")
    return guests


def explain(guest, reason):
    guest.tap("Equal")
    guest.say(reason)
    guest.tap("Keep as my reason")


def forget(guest, *, with_answers=True):
    guest.say("/forget")
    with forgetting_checked(guest.desk, guest.id, with_answers=with_answers):
        guest.tap("name and answers" if with_answers else "only my name")
    assert "I have forgotten you" in guest.text


def reasons(desk):
    return [text for (text,) in desk.query("SELECT text FROM reasons ORDER BY expert_id")]


def colleague(desk, name="Colette"):
    desk.moderator.say("/team")
    desk.moderator.tap("Add a co-moderator")
    return desk.guest(name, desk.moderator.link)


def invitee(desk, name="Hana"):
    desk.study(FLAT)
    desk.invite(f"Dr Hana Novak <{HANA}>")
    return desk.guest(name, desk.mailed_link(HANA))


def relink(desk, name, study=1, expert=1):
    desk.moderator.press(f"relink_yes:{study}:{expert}")
    return desk.guest(name, desk.moderator.shown_link())


def traces(desk, *words):
    return {word: found for word in words if (found := holders(desk, word))}


def test_others_words_lose_only_the_whole_name(desk, mod):
    will, ann, bob = panel(desk, "Will Green", "Ann", "Bob")
    explain(ann, "Will the bus run?")
    explain(bob, "As will green and Green Ltd say")
    forget(will)

    assert reasons(desk) == ["Will the bus run?", "As […] and Green Ltd say"]
    assert "Will the bus run?" in ann.stored


def test_a_namesake_and_an_item_lose_nothing(desk, mod):
    ben, larsson, rain = panel(desk, "Ben", "Ben Larsson", "Rain")
    explain(larsson, "Ben Larsson says Rain, unlike Ben")
    mod.press("expert:1:2:0")
    card = mod.stored[-1]
    forget(ben)
    forget(rain)

    assert reasons(desk) == ["Ben Larsson says Rain, unlike […]"]
    assert card in mod.stored
    assert "Ben Larsson" in mod.say("/experts")


@pytest.mark.parametrize("with_answers", [False, True])
def test_an_aliased_export_still_blanks_the_parts_of_a_forgotten_name(desk, mod, with_answers):
    cedric, ann = panel(desk, "Cedric Vale", "Ann")
    mod.say("/briefing Questions go to Cedric")
    mod.say("/briefing Questions go to Mr Vale")
    explain(ann, "Cedric surveyed it")
    mod.close_round()
    forget(cedric, with_answers=with_answers)

    assert reasons(desk) == ["Cedric surveyed it"]
    shared = repr(desk.dossier(aliases=True))
    assert "[name] surveyed it" in shared
    assert "Cedric" not in shared
    assert "Vale" not in shared


@pytest.mark.parametrize("reason", ["Cost", "Which is more important, I wonder"])
def test_a_reason_that_reads_like_a_screen_leaves_others_screens_alone(desk, mod, reason):
    ann, bob = panel(desk, "Ann", "Bob", outline="Office\nCost\nCommute\nLight")
    explain(ann, reason)
    before = bob.stored, len(bob.received)
    forget(ann)

    assert (bob.stored, len(bob.received)) == before


def test_a_question_that_quoted_an_erased_reason_is_asked_again_without_it(desk, mod):
    experts = panel(desk, "Ann", "Bob", "Cid", "Dee", "Eve", "Fay", "Gil")
    for expert in experts:
        expert.answer(OPPOSITE if expert.name in ("Cid", "Dee") else VIEW)
    mod.close_round()
    if desk.state[0] == "paused":
        mod.tap("anyway")
    cid, dee = experts[2:4]
    cid.tap("Keep", "Say why")
    cid.say("The northern plot floods")
    assert "northern plot" in dee.text
    mod.say("/results")
    forget(cid)

    assert traces(desk, "northern") == {}
    assert dee.can_tap("Keep")
    assert "northern" not in dee.text
    assert "I have withdrawn" in mod.heard


def test_the_name_in_an_invitation_goes_too(desk, mod):
    hana = invitee(desk)
    mod.say("/experts")
    forget(hana)

    assert traces(desk, "Hana", "Novak", "hn77") == {}


@pytest.mark.parametrize("asks_in", ["the original", "the copy"])
def test_a_place_in_a_copy_goes_too_and_no_mail_follows(desk, mod, asks_in):
    hana = invitee(desk)
    mod.say("/copy")
    mod.tap("Bring")
    if asks_in == "the copy":
        hana = desk.guest("H", desk.mailed_link(HANA))
    forget(hana)
    sent = len(desk.mails)
    mod.press("open:2:0")

    assert desk.state == ("open", 1)
    assert len(desk.mails) == sent
    assert traces(desk, "Hana", "Novak", "hn77") == {}


def test_an_invitation_to_the_same_address_in_another_study_goes_too(desk, mod):
    hana = invitee(desk)
    desk.study("Other\nA\nB")
    desk.invite(f"H. Novak <{HANA}>")
    forget(hana)

    assert traces(desk, "Novak", "hn77") == {}


def test_typing_somebodys_address_erases_nothing_of_theirs(desk, mod):
    invitee(desk)
    eve = desk.guest("Eve")
    eve.say(f"/mail {HANA}")
    before = [text for text in mod.stored if HANA in text]
    forget(eve)

    assert desk.query("SELECT name FROM experts") == [("Hana",)]
    assert before == [text for text in mod.stored if HANA in text] != []


def test_the_address_of_an_earlier_link_goes_too(desk, mod):
    invitee(desk)
    forget(relink(desk, "Hana"))

    assert traces(desk, "Hana", "Novak", "hn77") == {}


@pytest.mark.parametrize("asks_in", ["the old chat", "the new one"])
def test_both_chats_go_after_a_new_link(desk, mod, asks_in):
    (old,) = panel(desk, "Zelda Quux")
    new = relink(desk, "")
    forget(old if asks_in == "the old chat" else new)

    assert traces(desk, "Zelda") == {}


def test_a_link_that_a_moderator_made_erases_nothing_in_other_studies(desk, mod):
    (ann,) = panel(desk, "Ann")
    desk.study("Other\nA\nB")
    ann.follow(desk.link)
    ann.tap("Equal")
    forget(holder := relink(desk, ""))

    assert "does not reach your other studies" in holder.text
    assert desk.count("answers") == 1


def test_a_name_that_the_moderator_typed_goes_too(desk, mod):
    (ann,) = panel(desk, "Ann")
    for name in ("Mrs Quux of Finance", "Treasurer"):
        mod.press("call:1:1")
        mod.say(name)
    forget(ann, with_answers=False)

    assert traces(desk, "Quux", "Treasurer") == {}


def test_a_proposal_goes_with_the_answers_also_after_a_merger(desk, mod):
    mod.say("/new Town")
    mod.tap("Let experts propose")
    zelda, bob = (desk.guest(name, mod.link) for name in ("Zelda", "Bob"))
    mod.say("/open")
    zelda.say("A ramp for Quuxhaus")
    bob.say("Ramps")
    mod.close_round()
    mod.tap("Quuxhaus", "Merge", "Ramps")
    forget(zelda)

    assert traces(desk, "Quuxhaus") == {}
    assert "Ramps" in mod.say("/status")


def test_a_message_and_its_quotation_go_with_their_writer(desk, mod):
    (ann,) = panel(desk, "Ann")
    other = colleague(desk)
    ann.say("Is the northern plot still for sale? " + "It floods. " * 40)
    ann.tap("Send to the moderators")
    mod.tap("Reply")
    mod.say("It is sold")
    assert "northern" in other.text
    forget(ann, with_answers=False)

    assert traces(desk, "northern", "floods") == {}


def test_a_co_moderator_is_forgotten_in_the_panels_chats(desk, mod):
    (ann,) = panel(desk, "Ann")
    ann.tap("Equal")
    other = colleague(desk)
    other.say("/deadline 2d")
    other.say("/message Please hurry")
    other.tap("Yes, to everyone")
    assert "Colette" in ann.text
    forget(other)

    assert traces(desk, "Colette") == {}
    assert ann.can_tap("Equal")


@pytest.mark.parametrize("erasure", ["forget", "delete"])
def test_messages_of_an_earlier_release_do_not_escape(desk, mod, erasure):
    zelda, bob = panel(desk, "Zelda Quux", "Bob")
    mod.say("/experts")
    desk.delivers = False
    mod.say("/status")
    with desk.database.transaction() as session:
        for store in (WebMessage, OutboxMessage):
            for row in session.scalars(select(store)):
                row.content = {key: v for key, v in row.content.items() if key != "about"}
                row.study_id = None
    if erasure == "delete":
        mod.press("delete_yes:1")
        assert traces(desk, "Slope") == {}
    else:
        zelda.press("forget_yes:1")
    assert traces(desk, "Zelda") == {}

    desk.delivers = True
    desk.settle()
    if erasure == "forget":
        assert ["Question 1" in text for text in bob.stored] == [True]


def test_delete_takes_only_its_own_messages_and_tells_those_concerned(desk, mod):
    (ann,) = panel(desk, "Ann", outline="Lunch\nSoup\nSalad\nPie")
    kept = ann.stored[-1], mod.stored[-1]
    mod.say("/new")
    mod.say("Site")
    mod.say("Rain\nSlope\nAccess")
    link, tom, other = mod.link, desk.person("Tom"), colleague(desk)
    other.follow(desk.link)
    ann.follow(link)
    tom.follow(link)
    mod.press("open:2:0")
    explain(ann, "It drains badly")
    mod.say("/studies")
    with deleting_checked(desk, 2):
        mod.press("delete_yes:2")

    assert kept[0] in ann.stored
    assert kept[1] in mod.stored
    for told in (ann, tom, other):
        assert "“Site” has been erased by its owner" in told.text
    assert [text for text in mod.stored if "Site" in text] == mod.stored[-1:]


def test_a_dismissed_moderator_is_told_and_keeps_their_other_studies(desk, mod):
    panel(desk, "Ann", outline="Lunch\nSoup\nSalad\nPie")
    other = colleague(desk)
    other.say("/experts")
    kept = other.stored[-1]
    (zelda,) = panel(desk, "Zelda")
    zelda.tap("Equal")
    mod.say("/team")
    mod.tap("Add a co-moderator")
    other.follow(mod.link)
    other.press("experts:2")
    other.press("export:2")
    assert b"Zelda" in other.files["csv"]
    mod.say("/team")
    mod.tap("Remove Colette")

    assert "no longer a moderator of “Site”" in other.text
    assert kept in other.stored
    assert "Zelda" not in str(other.stored)
    assert other.files == {}


def test_what_an_expert_typed_for_a_study_goes_with_it(desk, mod):
    (tom,) = desk.study(FLAT, "Tom")
    tom.say("Where is the site?")
    mod.say("/new Town")
    mod.tap("Let experts propose")
    tom.follow(mod.link)
    mod.say("/open")
    tom.press("leave_yes:1")
    tom.say("A ramp for Quuxhaus")
    with deleting_checked(desk, 2):
        mod.press("delete_yes:2")

    assert traces(desk, "Quuxhaus", "Where is the site") == {"Where is the site": ["held_texts"]}
