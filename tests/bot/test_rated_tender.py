import json

import pytest

from tests.bot.tender import OUTLINE, PRICE_LIST, marks_of, points_by_hand
from tests.cli.test_analyse import result
from tests.rounds.raters import mark_to_tap

pytestmark = pytest.mark.slow


async def test_the_tender_is_rated_revised_and_reproduced_from_its_export(world, tmp_path):
    mod, panel = world.moderator, [marks_of(1), marks_of(2)]
    experts = await world.study(OUTLINE, "Ann", "Bob", opened=False)
    await mod.say("/plan")
    await mod.tap("Measured criteria", "Price", "Lower")
    await mod.say(PRICE_LIST)
    await mod.tap("Rated criteria", "All of them", "0 to 10")
    assert "Each expert gets 84 questions, about 9 min." in mod.text
    await mod.say("/open")
    for expert, marks in zip(experts, panel, strict=True):
        for _tap in range(84):
            await expert.tap(mark_to_tap(expert.text, expert.labels, marks))
        assert "Thank you" in expert.text
    await mod.close_round()
    first = points_by_hand(panel)
    assert first["Alder"] == pytest.approx(75)

    ann = experts[0]
    criterion, bidder = next(
        (c, b) for c, b in panel[0] if f"Look again: {b}" in ann.text and f"“{c}”" in ann.text
    )
    assert f"Your rating: {panel[0][criterion, bidder]} of 10" in ann.text
    await ann.tap("Change mine", "0")
    panel[0][criterion, bidder] = 0
    await mod.say("/finish")
    await mod.tap("Yes")
    await mod.say("/export")
    files = dict(message.document for message in mod.user.received if message.document)
    found = json.loads(files["Road-tender.json"])
    assert found["scores"] == pytest.approx(points_by_hand(panel))
    assert found["scores"][bidder] < first[bidder]

    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    ratings, items = (str(tmp_path / f"Road-tender-{part}.csv") for part in ("ratings", "items"))
    again = result("--ratings", ratings, "--items", items)
    assert again["scores"] == pytest.approx(found["scores"])
    for bidder, (low, high) in found["score_intervals"].items():
        assert low < first[bidder] < high
        assert again["score_intervals"][bidder] == pytest.approx([low, high])
