"""Studies, a new study and its overview."""

import io
import re
import zipfile

import pytest

from channels.dashboard import lists
from channels.dashboard.examples import examples
from locales import LANGUAGES, speaking
from rounds.refusal import Refusal
from tests.bot.world import OPPOSITE, VIEW
from tests.dashboard import scenes
from tests.rounds.desk import FLAT, TREE


def new_page(browser, mod):
    return browser.sign_in(mod).click("Studies").click("New study")


def test_a_preview_shows_the_tree_and_the_minutes_and_saves_nothing(desk, browser, mod):
    page = new_page(browser, mod).fill("Outline", scenes.OFFICE).press("Preview")
    assert "Our next office Cost Rent Running costs Commute" in page.text
    assert "Each expert gets 16 questions, about 4 min." in page.text
    assert desk.count("studies") == 0

    overview = page.press("Create the study")
    assert "The study is saved as a draft." in overview.text
    desk.person("Ann").follow(overview.field("In Telegram").value)
    assert "Joined 1" in browser.get(overview.address).text


def test_a_form_that_is_sent_twice_acts_once_and_leads_to_the_same_page(desk, browser, mod):
    page = new_page(browser, mod).fill("Outline", FLAT).press("Preview")
    first, second = page.press("Create the study"), page.press("Create the study")
    assert desk.count("studies") == 1
    assert first.address == second.address


def test_an_outline_that_was_edited_after_its_preview_is_shown_again(desk, browser, mod):
    page = new_page(browser, mod).fill("Outline", FLAT).press("Preview")
    page = page.fill("Outline", f"{FLAT}\nView").press("Create the study")
    assert desk.count("studies") == 0
    assert "Cost View" in page.text
    assert "Site Draft" in page.press("Create the study").text


def test_a_bad_outline_is_explained_beside_its_field_and_kept(browser, mod):
    page = new_page(browser, mod).fill("Outline", "Site\nRain\nSlope\nRain").press("Preview")
    assert page.status == 422
    assert "Rain" in page.error_beside("Outline")
    assert page.field("Outline").value == "Site\nRain\nSlope\nRain"


def test_a_list_without_a_title_asks_for_one(browser, mod):
    page = new_page(browser, mod).fill("Outline", "- Rain\n- Slope\n- Access").press("Preview")
    assert "no title" in page.error_beside("Title")
    page = page.fill("Title", "Site").press("Preview").press("Create the study")
    assert "Site Rain Slope Access" in page.click("Design").text


def test_a_long_study_is_offered_a_limit_on_time(desk, browser, mod):
    outline = "\n".join(["Bids", *"ABCDE", "Alternatives:", *(f"Bid {n}" for n in range(9))])
    page = new_page(browser, mod).fill("Outline", outline).press("Preview")
    page.tick("Ask each expert for 10 min at most, on the answers that matter most")
    assert "Minutes for each ≈ 10" in page.press("Create the study").text


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_example_makes_a_study(desk, browser, mod, language):
    browser.sign_in(mod)
    with speaking(language):
        outlines = [example.outline for example in examples().values()]
    for outline in outlines:
        page = browser.get("/dashboard/new").fill("Outline", outline).press("Preview")
        shown = page.press("Create the study").click("Design").text
        assert ("Alternatives" in shown) == (":" in outline)
    assert browser.get("/dashboard/new").click("A tender").field("Outline").value.count("%") == 3


def test_an_item_sheet_brings_its_costs(browser, mod):
    browser.sign_in(mod)
    fields = lists.read("Projects.csv", b"item,cost\nPark,30\nPool,50\nPath,10\n", "en")
    page = browser.post("/dashboard/new/file", fields.items())
    assert "Costs: 3" in page.text
    page = page.press("Create the study")
    assert page.click("Design").field("Cost: Pool").value == "50"


def test_a_file_that_is_no_list_says_so():
    answers = b"expert,a,b,preferred,grade,scale\nAnn,X,Y,X,3,9\n"
    ratings = b"expert,item,Cost\nAnn,A,3\nAnn,B,5\nBob,A,4\nBob,B,2\n"
    for content, cause in (
        (answers, "hold answers"),
        (ratings, "hold answers"),
        (b"", "empty|no list"),
    ):
        with pytest.raises(Refusal, match=cause):
            lists.read("file.csv", content, "en")


def test_studies_show_state_turnout_and_deadline(desk, browser, mod):
    ann, _bob = desk.study(FLAT, "Ann", "Bob")
    mod.say("/deadline 2027-03-05 18:00")
    ann.answer(VIEW)
    desk.study(TREE, opened=False)
    text = browser.sign_in(mod).click("Studies").text
    assert "Office Draft 0 experts No deadline" in text
    assert "Site Round 1 is open 1 of 2 finished Fri 5 Mar 2027, 18:00" in text


def test_the_main_button_takes_a_study_from_its_draft_to_its_end(desk, browser, mod):
    ann, bob = desk.study(FLAT, "Ann", "Bob", opened=False)
    page = browser.sign_in(mod).press("Open the round")
    assert "Equal" in ann.labels
    ann.answer(VIEW)
    page = browser.get(page.address)
    assert "Finished 1 Still to answer 1" in page.text
    assert "1 expert is being reminded" in page.press("Remind now").text
    assert "less than an hour ago" in browser.get(page.address).press("Remind now").text
    page = page.press("Close the round")
    assert "too few have finished" in page.text
    page = page.press("Give more time")
    bob.answer(VIEW)
    page = browser.get(page.address)
    assert "The study has ended." in page.text
    assert "The round was closed. Round 1 · Mod" in page.text
    assert "Waiting for the moderator" in page.press("Reopen the study").text


def test_a_step_from_an_old_page_does_nothing(desk, browser, mod):
    desk.study(FLAT, "Ann", "Bob", "Cid")
    old = browser.sign_in(mod)
    mod.close_round()
    mod.say("/open")
    page = old.press("Close the round")
    assert (page.status, desk.state) == (409, ("open", 2))
    assert "has changed since this page was drawn" in page.text


def test_a_deadline_is_in_the_study_s_zone_and_a_past_one_is_explained(desk, browser, mod):
    (ann,) = desk.study(FLAT, "Ann")
    mod.set("Time zone", "Europe/Kyiv")
    page = browser.sign_in(mod).fill("Deadline", "2020-01-01T10:00").press("Save")
    assert page.error_beside("Deadline")
    assert page.field("Deadline").value == "2020-01-01T10:00"
    page = page.fill("Deadline", "2027-03-05T18:00").press("Save")
    assert "18:00 (Europe/Kyiv)" in ann.text
    page.fill("Deadline", "").press("Save")
    assert "There is no deadline" in mod.say("/status")


def test_revoking_copying_and_erasing(desk, browser, mod):
    desk.study(FLAT, opened=False)
    page = browser.sign_in(mod).press("Revoke the link")
    assert "not valid any more" in desk.person("Eve").follow(desk.link)
    copy = page.press("Make a copy")
    assert copy.address.startswith("/dashboard/2/overview")
    assert "The study has been erased." in copy.press("Erase the study").text
    assert desk.query("SELECT id FROM studies") == [(1,)]


def test_the_result_begins_with_the_decision_and_has_its_rounds_and_files(desk, browser, mod):
    scenes.office(desk, rounds=2)
    page = browser.sign_in(mod).click("Results")
    assert page.text.index("is ahead") < page.text.index("What if?")
    assert page.text.split("The rounds side by side")[1].startswith(
        " Item Round 1 Not agreed Round 2"
    )
    name, report = page.click("Download the report")
    assert (name, report[:15]) == ("Our-next-office.html", b"<!DOCTYPE html>")
    assert zipfile.is_zipfile(io.BytesIO(page.press("Workbook")[1]))
    assert b"Ana Ruiz" in page.press("Answers")[1]
    assert (
        b"Ana Ruiz"
        not in page.tick("Show the experts under aliases, for sharing").press("Answers")[1]
    )


def test_the_result_counts_every_round_and_lists_changes_though_it_shows_only_four(
    desk, browser, mod
):
    mod.say(f"/new {FLAT}")
    desk.link = mod.link
    mod.set("Preview revisions", "On")
    experts = [desk.join(name) for name in ("Ann", "Bob", "Cid")]
    page = browser.sign_in(mod).press("Open the round")
    for expert, view in zip(experts, (VIEW, VIEW, OPPOSITE), strict=True):
        expert.answer(view)
    for number in range(1, 6):
        page = browser.get(page.address).press("Close the round")
        if number == 1:
            page.click("Panel").tick("Ann").fill("Competence", "1.1").press("Set competence")
        if number < 5:
            page = browser.get(page.address).press("Reopen to everyone")
    text = page.click("Results").text
    assert "3 experts · 5 rounds" in text
    assert "After round 1: Ann: competence was changed from 1 to 1.1." in text
    assert re.findall(r"Round (\d) Not agreed", text) == ["1", "3", "4", "5"]


def test_any_pair_shows_its_split_as_counted_and_its_reasons(desk, browser, mod):
    _ann, _bob, cid = desk.split_panel()
    asked = [
        item for item in VIEW if item in cid.text.split("Your answer")[0].split("Look again")[-1]
    ]
    cid.tap("Keep")
    cid.press(next(each.data for each in cid.screen.buttons if each.data.startswith("why:")))
    cid.say("I have walked the site")
    cid.tap("Accept")  # in the open round, so not in the result
    page = browser.sign_in(mod).click("Results").click("See any pair")
    rain = page.fill("Item", "Rain").fill("The other item", "Access").press("Show")
    assert "Rain Access 2 1 Rain ×6.5 2 Access ×6.5 1" in rain.text
    explained = page.fill("Item", asked[0]).fill("The other item", asked[1]).press("Show")
    assert "I have walked the site Cid · Round 2" in explained.text


def test_a_rated_list_shows_its_points_and_each_item_s_ratings(desk, browser, mod):
    ann, bob = desk.study(FLAT, "Ann", "Bob", opened=False)
    page = browser.sign_in(mod).click("Design").fill("Kind", "Rated from 0 to 10")
    page = page.press("Save the changes").click("Overview").press("Open the round")
    for expert, mark in ((ann, "8"), (bob, "6")):
        expert.tap(*[mark] * 4)
    page = page.press("Close the round").click("Results")
    assert re.search(r"Rain 70\b", page.text)
    item = page.click("See any pair").fill("Item", "Slope").press("Show")
    assert "10 0 9 0 8 1 7 0 6 1 5 0" in item.text


def test_a_budget_is_tried_without_being_saved(desk, browser, mod):
    scenes.wordy(desk, browser)
    page = browser.sign_in(mod).click("Results")
    trial = page.fill("A budget to try", "10 000").press("Show the portfolio")
    assert "This is a trial" in trial.text
    assert "Not funded" not in trial.text
    assert "too few" not in trial.text
    firm = trial.fill("A budget to try", "6000").press("How firm is this choice?")
    assert "How often funded" in firm.text
    assert page.click("Design").field("Budget").value == "6000"
    bad = page.fill("A budget to try", "lots").press("Show the portfolio")
    assert bad.error_beside("A budget to try")
    assert bad.field("A budget to try").value == "lots"
