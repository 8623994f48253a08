"""Files into the bot, and out of it."""

import io
import json

import openpyxl
import pytest
from typer.testing import CliRunner

from bot import app
from tests.bot.world import CASES, VIEW, split_panel

MATRIX = b",rain,Slope,Access\nrain,1,3,5\nSlope,1/3,1,2\nAccess,1/5,1/2,1\n"


async def send(person, name, content):
    return await person.do(person.user.send_document, name, content)


async def test_results_come_with_pictures_and_spectra_on_request(world, mod):
    await split_panel(world)
    await mod.say("/results")
    await mod.tap("Details", message=mod.message_with("Details"))
    reply = mod.heard
    for expected in ("90% range", "chance of first", "geometric mean"):
        assert expected in reply
    await mod.tap("Spread of views", message=mod.message_with("Spread of views"))

    pictures = [message.photo for message in mod.user.received if message.photo]
    assert len(set(pictures)) == 3
    assert all(picture.startswith(b"\x89PNG") for picture in pictures)


async def test_analyse_on_the_export_gives_the_bot_s_weights_and_namesakes_stay_two(
    world, mod, tmp_path
):
    experts = await world.study("Site\nRain\n=Slope\nAccess", "Ann", "Ann", "=1+1")
    for seed, expert in enumerate(experts):
        await expert.answer(VIEW, noise=0.8, seed=seed)
    await mod.set("Mean", "Arithmetic")
    await mod.close_round()
    own = await mod.exported_result()
    assert next(iter(mod.files())) == "csv"
    assert set(mod.files()) == {"csv", "xlsx", "json", "html"}

    (tmp_path / "answers.csv").write_bytes(mod.files()["csv"])
    printed = CliRunner().invoke(app, ["analyse", str(tmp_path / "answers.csv"), "--json"]).stdout
    assert json.loads(printed)["overall"] == pytest.approx(own["overall"], abs=1e-9)
    assert len(own["questions"][0]["influence"]) == 3


async def test_the_workbook_has_every_reply_and_aliases_hide_every_name(world, mod):
    *_others, cid = await split_panel(world)
    await cid.tap("Keep", "Accept")
    await mod.say("/export")
    await mod.tap("Export with aliases")

    files = mod.files()
    book = openpyxl.load_workbook(io.BytesIO(files.pop("xlsx")))
    cells = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    assert "kept" in cells.lower()
    assert "accepted" in cells.lower()
    for text in (cells, *(content.decode() for content in files.values())):
        assert "Cid" not in text
        assert "Expert 3" in text or text.startswith("<!DOCTYPE")  # which lists no experts


async def test_a_file_starts_a_study_only_after_its_preview(world, mod):
    preview = await send(mod, "paper.csv", (CASES / "paper_example.csv").read_bytes())
    assert "Experts: 3" in preview
    assert "Answers: 15" in preview
    assert world.count("studies") == 0

    confirm = mod.button("Yes").data
    await mod.press(confirm)
    assert "was imported" in await mod.press(confirm)
    await mod.tap("Work out the result")
    assert "1. O4 — 54.1%" in mod.text


async def test_offline_experts_join_a_running_study(world, mod):
    (ann,) = await world.study("Site\nAccess\nSlope\nRain", "Ann")
    await ann.answer(VIEW)
    await send(mod, "Olga.csv", MATRIX)
    await mod.tap("Yes, add to")

    assert "Olga · answered 3 of 3, from a file" in await mod.say("/experts")
    await mod.close_round()
    result = (await mod.exported_result())["questions"][0]
    assert set(result["influence"]) == {"Ann", "Olga"}
    assert result["weights"]["Rain"] > 0.6


async def test_the_same_file_twice_brings_a_warning_and_an_outage_only_a_delay(world, mod):
    await send(mod, "Olga.csv", MATRIX)
    await mod.tap("Yes")
    world.server.fail("getFile", 502)
    assert "Already on the panel: Olga." in await send(mod, "Olga.csv", MATRIX)
    world.expects_errors = True


async def test_the_meaning_of_a_sign_is_asked(world, mod):
    assert "what does -3 say?" in await send(mod, "s.csv", b"A_B,A_C,B_C\n-3,-5,-2\n-3,-6,-2\n")
    await mod.tap("B matters more")
    await mod.tap("Yes")
    assert "1. C" in await mod.close_round()


async def test_a_bad_or_unfitting_file_is_explained_and_imports_nothing(world, mod):
    (ann,) = await world.study("Site\nRain\nSlope", "Ann")
    assert "Nothing was imported" in await send(mod, "m.csv", MATRIX.replace(b"1,3,5", b"1,0,5"))
    assert "“Access” is not an item of “Site”" in await send(mod, "m.csv", MATRIX)
    assert not any("add to" in label for label in mod.labels)
    await mod.tap("Cancel")
    assert "too large" in await send(mod, "big.csv", bytes(21 * 2**20))
    assert "Only moderators" in await send(ann, "m.csv", MATRIX)

    assert (world.count("answers"), world.count("uploads")) == (0, 0)
