"""The whole table of roles by actions, on both channels, with forged and stale data.

A new route is tried without any change here, unless its role is one of those listed below.
"""

import inspect
import random

import pytest

from handlers.routes import BUTTONS, COMMANDS, TYPED, Role
from models import Base, Study
from rounds.forms.form import Form
from tests.bot.guests import Guest, http_session, web_url
from tests.bot.world import MODERATOR_ID, VIEW, split_panel, until

# Stated here, and not read from the routes, so that opening up an action fails a test.
STATED = {
    ("command", Role.ANYONE): """
        start next answers leave forget status results studies language help cancel device mail
        dashboard
    """,
    ("button", Role.ANYONE): """
        next panels rejoin forget_yes studies speak cancel sign file_reply file_again discard
        file_blocks file_skip file_join file_template
        pass_on let_go which lock signout signout_yes address unmail dashboard dashboard_out
        beside_panel final_ranking
    """,
    ("typed", Role.ANYONE): "address file_cells which_study",
    ("command", Role.OWNER): "delete",
    ("button", Role.OWNER): "colleague dismiss delete delete_yes",
}
ROUTES = {"command": COMMANDS, "button": BUTTONS, "typed": TYPED}
# What any visit may change.
BOOKKEEPING = ("people", "inbox", "outbox", "web_chats", "web_messages", "web_sessions")


def named(routes, *roles):
    return [name for name, route in routes.items() if route.role in roles]


OWNER_BUTTONS, CREATOR_BUTTONS = named(BUTTONS, Role.OWNER), named(BUTTONS, Role.CREATOR)
MODERATOR_BUTTONS = named(BUTTONS, Role.MODERATOR)
EXPERT_BUTTONS = named(BUTTONS, Role.EXPERT, Role.ON_PAIR)


@pytest.fixture(params=["telegram", "web"])
async def either_world(request, world, monkeypatch):
    """A world in which everybody but the owner of the study comes by that channel."""
    if request.param == "telegram":
        world.channel = {}
        yield world
        return
    monkeypatch.setattr("channels.web.limits.Rate.wait_for", lambda _rate, _key: 0)
    world.web_url = web_url()
    world.channel = {"web_url": world.web_url}
    await world.restart(**world.channel)
    world.person = lambda name, language="en": Guest(world, name, language)
    async with http_session() as world.http:
        yield world


def stored(world):
    tables = (table for table in Base.metadata.tables if table not in BOOKKEEPING)
    return {table: world.query(f"SELECT * FROM {table}") for table in tables}


def forge(name, first, rest=lambda: 1):
    """Return data with as many numbers as the button really takes."""
    route = BUTTONS[name]
    count = len(inspect.signature(route.action).parameters) - 1 + 4 * (route.role is Role.ON_PAIR)
    return ":".join([name, *map(str, [first, *(rest() for _ in range(count))][:count])])


async def press_all(world, person, datas):
    if isinstance(person, Guest):
        return await person.press_all(datas)
    # No picture or file has buttons, and Telegram would refuse to edit one into text.
    *_earlier, shown = (each for each in person.user.received if not (each.photo or each.document))
    taps = [person.user.press_data(shown, data) for data in datas]
    await until(lambda: all(tap.answered for tap in taps))
    await world.settle()
    return {tap.text for tap in taps}


async def colleague_of(world, mod, name):
    await mod.say("/team")
    await mod.tap("Add a co-moderator")
    colleague = world.person(name)
    await colleague.follow(mod.link)
    return colleague


@pytest.mark.parametrize(("kind", "role"), STATED)
def test_only_the_stated_actions_are_open_to_all_or_kept_for_the_owner(kind, role):
    assert set(named(ROUTES[kind], role)) == set(STATED[kind, role].split())


def test_an_action_is_given_a_study_or_a_form_only_under_the_role_that_checks_it():
    given = {Role.MODERATOR: Study, Role.OWNER: Study, Role.EXPERT: Form, Role.ON_PAIR: Form}
    for name, route in (entry for routes in ROUTES.values() for entry in routes.items()):
        kinds = [p.annotation for p in inspect.signature(route.action).parameters.values()]
        assert {Study, Form} & set(kinds) == {given.get(route.role)} - {None}, name


@pytest.mark.parametrize(
    ("either_world", "most_roles"),
    [
        ("telegram", 1),
        pytest.param("telegram", None, marks=pytest.mark.slow),
        pytest.param("web", None, marks=pytest.mark.slow),
    ],
    indirect=["either_world"],
)
async def test_nobody_but_its_moderators_acts_on_a_study(either_world, mod, most_roles):
    world = either_world
    removed, expert, cid = await split_panel(world)
    await cid.say("/next")
    revision = cid.button("Accept").data
    await mod.say("/experts")
    await mod.tap("Ann", "Remove", "Yes")
    dismissed = await colleague_of(world, mod, "Dee")
    await mod.say("/team")
    await mod.tap("Remove Dee")
    await mod.set("Approve joining", "On")
    applicant = await world.join("Fay")

    await mod.say("/new Other\nA\nB")
    stranger, rival = world.person("Eve"), world.person("Rex")
    for person in (stranger, rival):  # a guest needs some link to have a chat at all
        await person.follow(mod.link)
    ((rival_id,),) = world.query("SELECT id FROM people WHERE name = 'Rex'")
    await world.restart(moderator_ids=f"{MODERATOR_ID},{rival_id}", **world.channel)
    await rival.say("/new Own\nA\nB")

    # Each tries Cid's place on the panel, or their own if they have lost or not yet won it.
    places = {expert: 3, removed: 1, applicant: 4, stranger: 3, dismissed: 3, rival: 3}
    for person, place in list(places.items())[:most_roles]:
        await person.say("/help")
        before, already_heard = stored(world), {message.id for message in person.user.received}
        guarded = [forge(name, 1) for name in (*MODERATOR_BUTTONS, *OWNER_BUTTONS)]
        toasts = await press_all(world, person, guarded)
        assert toasts == {"That study no longer exists, or you are not its moderator."}
        theirs = [forge(name, place) for name in EXPERT_BUTTONS]
        toasts = await press_all(world, person, [*theirs, revision])
        assert toasts == {"You are not on that panel, so nothing was saved."}
        if person is not rival:
            for command in named(COMMANDS, Role.MODERATOR, Role.OWNER, Role.CREATOR):
                assert "moderators" in await person.say(f"/{command}")
            toasts = await press_all(world, person, [forge(name, 1) for name in CREATOR_BUTTONS])
            assert all("Only this bot's moderators" in toast for toast in toasts)
        told = await person.say("/results") + await person.say("/status")
        told += "".join(m.text for m in person.user.received if m.id not in already_heard)
        assert stored(world) == before
        assert not any(secret in told for secret in ("Cid", "%"))


async def test_a_co_moderator_runs_the_study_but_neither_owns_it_nor_creates_others(
    either_world, mod
):
    world = either_world
    await world.study()
    dee = await colleague_of(world, mod, "Dee")
    assert world.query("SELECT token FROM invitations WHERE role = 'moderator'") == []
    toasts = await press_all(world, dee, [forge(name, 1) for name in OWNER_BUTTONS])
    assert toasts == {"Only the person who created this study can do that."}
    assert "Only the person who created" in await dee.say("/delete")
    assert "Only this bot's moderators" in await dee.say("/copy")

    await dee.close_round()
    assert "result of round 1" in dee.heard
    assert "result of round 1" in mod.heard


async def test_a_moderator_cannot_reach_into_another_study_or_answer_for_an_expert(world, mod):
    (ann,) = await world.study("Theirs\nA\nB", "Ann")
    await world.study("Mine\nA\nB")
    before = stored(world)
    datas = [
        "competence:2:1:0:300",
        "remove_yes:2:1",
        "restrict:2:1:1",
        "dismiss:2:1",
        "result:2:1",
    ]
    await press_all(world, mod, [*datas, ann.button("Equal").data])
    assert stored(world) == before


async def test_a_dialogue_ends_with_the_role_that_began_it(either_world, mod):
    world = either_world
    await world.study()
    dee = await colleague_of(world, mod, "Dee")
    await dee.say("/edit")
    await dee.tap("Change the title")
    await mod.say("/team")
    await mod.tap("Remove Dee")

    assert "not its moderator" in await dee.say("Mine now")
    assert world.query("SELECT title FROM studies") == [("Site",)]


async def test_malformed_data_is_explained_and_changes_nothing(world, mod):
    (ann,) = await world.study("Site\nRain\nSlope", "Ann")
    spot = ann.button("Equal").data.removeprefix("equal:")
    await ann.tap("Back")
    before = stored(world)
    datas = [
        "x", "equal", "equal:1", "equal:-1:1", "close:99999999999", "equal:1:1:1:0:0:0", "жж:1",
        "equal:1:1:1:0:7:0", "equal:1:1:9:0:1:0", f"equal:{spot}:1", f"grade:{spot}:0:6:5",
        f"grade:{spot}:0:1:5", f"grade:{spot}:0:2:10", f"grade:{spot}:2:2:5", f"scale:{spot}:0:1",
        f"accept:{spot}", "enough:1:1:1", "decline:1:1:1", "rate:1:5", "why:1:1:0:1", "panels:7",
    ]  # fmt: skip
    assert all(await press_all(world, ann, datas))
    assert stored(world) == before


async def test_a_stale_button_never_closes_or_finishes_a_later_round(world, mod):
    await split_panel(world)
    assert await press_all(world, mod, ["close:1:1", "finish_yes:1:1", "time:1:1:0:0"]) == {
        "That button is out of date, so nothing was changed."
    }
    assert "round 2 is open" in await mod.say("/status")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
async def test_random_buttons_from_people_with_the_role_break_nothing(world, mod, seed):
    experts = await split_panel(world, "Site\nRain\nSlope\n- Steep\n- Flat\nAccess")
    rng = random.Random(seed)
    slow_or_final = (
        "export",
        "results",
        "result",
        "result_details",
        "charts",
        "spectra",
        "finish_yes",
        "leave_yes",
    )
    for _burst in range(3):
        for first, person, names in (
            (1, mod, MODERATOR_BUTTONS),
            *((place, e, EXPERT_BUTTONS) for place, e in enumerate(experts, 1)),
        ):
            chosen = rng.choices([name for name in names if name not in slow_or_final], k=15)
            datas = [forge(name, first, lambda: rng.choice((0, 1, 1, 2, 2, 3))) for name in chosen]
            await press_all(world, person, datas)
    assert world.query("SELECT id FROM inbox WHERE attempts > 0") == []


async def test_an_invitation_is_unguessable_and_can_be_revoked(world, mod):
    (ann,) = await world.study("Site\nRain\nSlope", "Ann")
    assert len(world.link.partition("start=")[2]) >= 32
    await mod.say("/invite")
    await mod.tap("Revoke", "Yes")

    eve = world.person("Eve")
    assert "not valid any more" in await eve.follow(world.link)
    assert "You are on the panel" in await eve.follow(mod.link)
    await ann.answer(VIEW)
    assert world.count("answers") == 1


async def test_joining_can_need_approval(world, mod):
    await world.study()
    await mod.set("Approve joining", "On")
    ann = await world.join("Ann")
    assert "Rain" not in ann.heard + await ann.say("/next")
    await mod.tap("Yes, let them in")
    assert "Equal" in ann.labels

    eve = await world.join("Eve")
    await mod.tap("Decline")
    assert "not kept you" in eve.text
    assert "taken you off" in await eve.follow(world.link)

    fay = await world.join("Fay")
    await mod.set("Approve joining", "Off")
    assert "Question 1" in await fay.follow(world.link)


async def test_without_moderator_ids_a_one_time_link_makes_the_first_moderator(stage):
    await stage.start(moderator_ids="")
    link, ann, eve = stage.service.first_moderator_link, stage.person("Ann"), stage.person("Eve")
    assert "Only this bot's moderators" in await ann.say("/new")
    await ann.follow(link)
    assert "not valid any more" in await eve.follow(link)

    await stage.restart(moderator_ids="")
    assert stage.service.first_moderator_link is None
    assert "draft" in await ann.say("/new Site\nA\nB")
    await stage.restart()
    assert "draft" in await ann.say("/new Site\nA\nB")
    assert "Only this bot's moderators" in await eve.say("/new")


async def test_menus_fit_the_role(world, mod):
    (ann,) = await world.study("Site\nA\nB", "Ann")
    assert {command for command, _text in mod.user.commands} < set(COMMANDS)
    assert "close" in dict(mod.user.commands)
    assert {command for command, _text in ann.user.commands} < set(named(COMMANDS, Role.ANYONE))
