"""The Design page and the Panel's table, alone and beside a co-moderator."""

from dataclasses import replace

import pytest

from rounds.design.settings import OPTIONS
from tests.bot.world import VIEW
from tests.dashboard import scenes
from tests.dashboard.client import Browser
from tests.rounds.desk import FLAT, TREE, TREE_VIEW

SAVE = "Save the changes"


@pytest.fixture
def design(desk, browser, mod):
    desk.study(TREE, opened=False)
    return browser.sign_in(mod).click("Design")


def colleague(desk, mod):
    mod.say("/team")
    mod.tap("Add a co-moderator")
    dee, browser = desk.person("Dee"), Browser(desk)
    dee.follow(mod.link)
    return dee, browser.sign_in(dee)


def test_a_tender_is_set_up_in_the_tables(design, mod):
    design.fill("Kind: Cost", "Measured, lower is better").fill(
        "Kind: Commute", "Rated from 0 to 10"
    )
    page = design.fill("Description: Park", "By the lake").press(SAVE)
    assert "needs a figure for each item" in page.error_beside("Cost: Docks")
    for item, figure in (("Docks", "1 200"), ("Centre", "much"), ("Park", "none")):
        page.fill(f"Cost: {item}", figure)
    page = page.press(SAVE)
    assert page.error_beside("Cost: Centre")
    assert page.error_beside("Cost: Park")
    page.fill("Cost: Centre", "900").fill("Cost: Park", "1500").fill("Fixed weight: Cost", "40")
    page = page.fill("Name: Docks", "Harbour").press(SAVE)

    assert "Office Cost 40% Measured Commute Rated Alternatives Harbour Centre Park" in page.text
    assert page.field("Cost: Harbour").value == "1200"
    assert page.field("Description: Park").value == "By the lake"
    page = page.fill("Kind: Cost", "Compared in pairs").fill("Fixed weight: Cost", "").press(SAVE)
    assert "Office Cost Commute Rated" in page.text


def test_own_levels_get_a_field_when_they_are_chosen(design):
    page = design.fill("Kind: Cost", "Rated on your own levels").press(SAVE)
    assert "levels" in page.error_beside("The levels of “Cost”")
    page = page.fill("The levels of “Cost”", "0 = Poor\r\n5 = Good").press(SAVE)
    assert "5 = Good" in page.field("The levels of “Cost”").value


def test_weights_that_cannot_add_up_save_nothing(design):
    design.fill("Fixed weight: Cost", "70").fill("Fixed weight: Commute", "60")
    page = design.fill("Name: Park", "Lake").press(SAVE)
    assert "70%" in page.error_beside("Fixed weight: Cost")
    assert page.field("Name: Park").value == "Lake"
    assert "Lake" not in page.click("Design").text


def test_items_are_added_and_dropped_in_mid_study_and_it_is_on_record(desk, browser, mod):
    (ann,) = desk.study(TREE, "Ann")
    ann.answer(TREE_VIEW)
    page = browser.sign_in(mod).click("Design")
    page = page.fill("Name", "Mall").fill("Under", "Alternatives").press("Add").press("Drop: Docks")
    assert "Alternatives Centre Park Mall" in page.text
    assert "Mall" in ann.labels
    assert "The item “Docks” was dropped." in page.click("Overview").text


def test_costs_budget_and_rules(design):
    page = design.click("Add costs").fill("Cost: Docks", "5").fill("Budget", "8").press(SAVE)
    page = page.fill("Rule", "Force in").fill("Item", "Docks").press("Add the rule")
    assert page.fill("Budget", "4").press(SAVE).error_beside("Budget")
    page = page.fill("Cost: Docks", "3").press(SAVE)
    assert (page.status, page.field("Budget").value) == (200, "4")
    assert "Remove" not in page.press("Remove").buttons


def test_the_outline_the_title_and_the_briefing(design, mod):
    page = design.fill("Outline", "Office\r\n- Cost\r\n- View").press("Save the outline")
    page = page.fill("Title", "HQ").tick("Ask for their consent to it").press("Save")
    assert "Write a briefing first" in page.error_beside("Ask for their consent to it")
    page = page.fill("Briefing", "We move in May.\r\n\r\nHelp us.").press("Save")
    assert "HQ Cost View" in page.text
    assert "We move in May.\n\nHelp us." in mod.say("/invite")
    assert "checked" in page.field("Ask for their consent to it").attributes


def test_every_setting_that_applies_has_a_field_and_saving_them_untouched_changes_none(
    desk, design
):
    hidden = {name for name, option in OPTIONS.items() if f'id="set.{name}"' not in design.html}
    assert hidden == {"precision", "asks_group", "equal_say", "pairs_each", "minutes"}
    before = desk.query("SELECT * FROM studies")
    assert design.press("Save the settings").status == 200
    assert desk.query("SELECT * FROM studies") == before


def test_a_setting_is_chosen_or_typed(desk, design):
    design.fill("Method", "Paper").fill("Round limit", "Type your own…")
    page = design.fill("Round limit: your own value", "500").press("Save the settings")
    assert "from 1 to 100" in page.error_beside("Round limit: your own value")
    page.fill("Round limit: your own value", "7").press("Save the settings")
    assert desk.query("SELECT method, round_limit FROM studies") == [("paper", 7)]


def test_a_stale_form_keeps_a_colleague_s_change_and_asks_before_replacing_it(desk, design, mod):
    dee, theirs = colleague(desk, mod)
    theirs = theirs.click("Design").fill("Description: Park", "Green")
    theirs.fill("Description: Docks", "Windy").press(SAVE)

    page = design.fill("Description: Park", "Far").fill("Description: Centre", "Loud").press(SAVE)
    assert page.status == 409
    assert "changed meanwhile, to “Green”" in page.error_beside("Description: Park")
    page = page.press(SAVE)
    described = [page.field(f"Description: {item}").value for item in ("Docks", "Centre", "Park")]
    assert described == ["Windy", "Loud", "Far"]
    assert "Mod has changed “Office”" in dee.text


def test_text_typed_for_an_item_that_was_renamed_meanwhile_is_handed_back(desk, design, mod):
    colleague(desk, mod)[1].click("Design").fill("Name: Park", "Lake").press(SAVE)
    page = design.fill("Description: Park", "Far from town").press(SAVE)
    assert "“Far from town” was typed in a field that has gone" in page.text


def test_proposals_are_merged_and_dropped_several_at_a_time(desk, browser):
    page = scenes.proposed(desk, browser).press("Merge under this name: Plant trees")
    stale = browser.get(page.address)
    page = page.tick("Bike lanes", "Protected bike lanes").fill("New name, if any", "Cycling")
    page = page.press("Merge").tick("Free buses", scenes.MARKUP).press("Drop")
    assert stale.tick("Free buses", "Plant trees").press("Merge").status == 409
    page = page.press("Make the kept ones items").click("Design")
    assert "Ideas Cycling Plant trees Each expert" in page.text


def test_several_experts_are_admitted_weighed_grouped_removed_and_brought_back(desk, browser, mod):
    (ann,) = desk.study(FLAT, "Ann")
    ann.answer(VIEW)
    mod.set("Approve joining", "On")
    mod.set("Stakeholder groups", "Farmers, Officials")
    bob, _cid, _eve = map(desk.join, ("Bob", "Cid", "Eve"))
    page = browser.sign_in(mod).click("3 people wait").tick("Ann", "Bob", "Cid").press("Let in")
    assert "Done for 2 experts." in page.text
    assert "Farmers" in bob.labels
    page = page.tick("Ann", "Bob").fill("Competence", "-2").press("Set competence")
    assert page.error_beside("Competence")
    page = page.fill("Competence", "1,5").press("Set competence")
    page = page.tick("Bob", "Cid").fill("Group", "Officials").press("Set group")
    page = page.tick("Cid").press("Remove").tick("Eve").press("Decline")
    assert "×1.5 Telegram Bob has not begun 0 Officials ×1.5 Telegram Cid removed" in page.text
    assert "Cid has not begun" in page.tick("Cid").press("Bring back").text


def test_a_row_that_a_colleague_has_changed_is_not_overwritten(desk, browser, mod):
    desk.study(FLAT, "Ann")
    mine = browser.sign_in(mod).click("Panel")
    theirs = colleague(desk, mod)[1].click("Panel")
    theirs.tick("Ann").fill("Competence", "3").press("Set competence")
    page = mine.tick("Ann").fill("Competence", "2").press("Set competence")
    assert (page.status, desk.query("SELECT competence FROM experts")) == (409, [(3,)])
    assert page.field("Competence").value == "2"


def test_invitations_by_mail_show_their_state(desk, browser, mod):
    desk.installation = replace(desk.installation, sends_mail=True)
    desk.study(FLAT)
    page = browser.sign_in(mod).click("Panel")
    page = page.fill("Addresses", "Ann <ann@example.org>\nbob@").press("Send the invitations")
    assert "bob@" in page.error_beside("Addresses")
    desk.delivers = False
    page = page.fill("Addresses", "Ann <ann@example.org>").press("Send the invitations")
    assert "Ann has not begun 0 ×1 invited, never came" in page.text
    assert desk.query("SELECT count(*) FROM outbox WHERE kind = 'mail'") == [(1,)]
