"""One human stays one expert, whichever way they come, and a name opens nobody's chat."""

from dataclasses import replace

import pytest

from rounds.refusal import Refusal
from tests.bot.world import VIEW
from tests.rounds.desk import FLAT
from tests.rounds.web_desk import Guest, WebDesk

HANA = "hana@example.org"


@pytest.fixture
def desk(desk):
    web = WebDesk(desk.database)
    web.study(FLAT)
    return web


@pytest.fixture
def hana(desk):
    desk.invite(f"Dr Hana Novak <{HANA}>")
    return desk.guest("Hana", desk.mailed_link(HANA))


def panel(desk):
    return desk.query("SELECT name, state FROM experts ORDER BY id")


@pytest.mark.parametrize("way", ["their mail", "the shared link", "the button"])
def test_an_invitee_who_has_left_comes_back_to_the_same_place(desk, hana, way):
    hana.tap("Equal")
    hana.say("/leave")
    hana.tap("Yes")
    if way == "the button":
        hana.tap("Come back")
    else:
        link = desk.mailed_link(HANA) if way == "their mail" else desk.link
        assert "chat" not in hana.look(link)
        hana.follow(link)

    assert "Question 2" in hana.text
    assert panel(desk) == [("Hana", "active")]


def test_nobody_comes_back_to_anothers_place_or_after_a_removal(desk, mod, hana):
    hana.press("leave_yes:1")
    assert "not on that panel" in desk.guest("Eve").press("rejoin:1")
    mod.remove("Hana")
    assert "taken you off" in hana.press("rejoin:1")


@pytest.mark.parametrize("name", ["hana", "Dr Hana Novak"])
def test_a_second_browser_is_asked_and_the_link_goes_only_to_the_address(desk, hana, name):
    phone = Guest(desk, name)
    assert "Is that you?" in phone.follow(desk.link)["text"]
    assert "mailing you" in phone.follow(desk.link, "way_back")["text"]
    assert phone.id is None
    assert desk.mails[-1].subject == "Your link to “Site”"

    phone.follow(desk.mailed_link(HANA))
    assert phone.id == hana.id
    assert panel(desk) == [("Hana", "active")]


def test_without_an_address_the_way_back_is_the_first_browser_or_the_moderator(desk, mod):
    ann, phone = desk.guest("Ann"), Guest(desk, "Ann")
    ann.tap("Equal")
    assert "/device" in phone.follow(desk.link, "way_back")["text"]
    assert phone.id is None
    assert "says that they are Ann" in mod.text
    assert mod.can_tap("New link")

    phone.follow(desk.link, "way_back")
    phone.follow(desk.link, "way_back")
    with pytest.raises(Refusal, match="too often"):
        phone.follow(desk.link, "way_back")


def test_somebody_who_joined_in_telegram_is_sent_back_there(desk, mod):
    desk.join("Ann")
    phone, heard = Guest(desk, "Ann"), mod.heard
    assert "Is that you?" in phone.follow(desk.link)["text"]
    assert "in Telegram" in phone.follow(desk.link, "way_back")["text"]
    assert mod.heard == heard


def test_a_real_namesake_joins_with_one_more_tap(desk):
    ann, other = desk.guest("Ann"), Guest(desk, "Ann")
    (choice,) = other.follow(desk.link)["choices"]
    other.follow(desk.link, choice["purpose"])

    assert other.id != ann.id
    assert panel(desk) == [("Ann", "active"), ("Ann (2)", "active")]


def test_a_shared_device_says_whose_chat_it_holds(desk):
    ann = desk.guest("Ann")
    second = Guest(desk, "Ann", ann.browser)
    door = second.look(desk.link)
    assert "holds the chat of Ann" in door["text"]
    (choice,) = door["choices"]
    assert (choice["button"], choice["door"]["name"]) == ("Not you?", "")

    purpose = choice["door"]["purpose"]
    assert "Is that you?" in second.follow(desk.link, purpose)["text"]
    second.name = "Bob"
    second.follow(desk.link, purpose)
    assert panel(desk) == [("Ann", "active"), ("Bob", "active")]


def test_whoever_claimed_the_bot_still_creates_studies_once_a_colleague_is_listed(desk):
    first, colleague = desk.moderate_on_the_page(), desk.person("Col")
    desk.installation = replace(desk.installation, moderator_ids=frozenset({colleague.id}))
    for creator in (first, colleague):
        assert "draft" in creator.say(f"/new {FLAT}")
    assert "MODERATOR_IDS" in desk.person("Eve").say(f"/new {FLAT}")


def test_a_reminder_without_mail_is_on_the_page(desk, mod):
    desk.installation = replace(desk.installation, sends_mail=False)
    ann = desk.guest("Ann")
    told = mod.say("/remind")

    assert "Reminded: Ann" in told
    assert "cannot remind" not in told
    assert "Reminder" in ann.text


def ended(desk):
    for name in ("Ann", "Bob"):
        desk.join(name).answer(VIEW)
    desk.moderator.close_round()
    assert desk.state[0] == "agreed"


def test_an_invitee_who_first_comes_after_the_end_gets_only_the_result(desk):
    desk.invite(HANA)
    ended(desk)
    late, link = Guest(desk, "Hana"), desk.mailed_link(HANA)
    assert "has ended" in late.look(link)["text"]
    late.follow(link)

    assert late.heard == desk.people[min(desk.people.keys() - {desk.moderator.id})].text


def test_a_message_after_the_end_is_not_mailed_as_a_second_ending(desk, mod, hana):
    ended(desk)
    mod.say("/message Thank you all")
    mod.tap("Yes, to everyone")

    subjects = [mail.subject for mail in desk.mails_to(HANA)]
    assert ["has ended" in subject for subject in subjects[-2:]] == [True, False]


def test_a_link_that_stops_or_confirms_mail_opens_no_chat(desk, hana):
    ann = desk.guest("Ann")
    ann.say("/mail ann@example.org")
    for link in (desk.mailed_link(HANA, "stop"), desk.mailed_link("ann@example.org", "confirm")):
        with pytest.raises(Refusal, match="not valid"):
            Guest(desk, "Eve").follow(link, "chat")
