"""Invitations, reminders and results by mail, through a real server."""

import asyncio
import ssl

import pytest
import trustme
from aiosmtpd.smtp import AuthResult

from channels.mail import checking, smtp
from rounds.typed.addresses import read_rows, read_text
from settings import Settings, SettingsError
from tests.bot.guests import Browser, Guest, page_links
from tests.bot.world import MONDAY, OPPOSITE, VIEW, until
from tests.web.mail_server import MailServer
from tests.web.test_links import everything

ANN, BOB = "ann@example.org", "bob@example.org"


@pytest.fixture
async def server():
    async with MailServer() as server:
        yield server


@pytest.fixture
async def world(server, site):
    await site.start(web_url=site.web_url, **server.settings)
    return site


def ignore_waiting_mail(world):
    backlog = (
        "SELECT (SELECT count(*) FROM inbox WHERE state = 'waiting')"
        " + (SELECT count(*) FROM outbox WHERE kind != 'mail') + (SELECT count(*) FROM chores)"
    )
    world.is_idle = lambda: not world.server.unconfirmed and world.query(backlog) == [(0,)]


async def invite(mod, addresses):
    await mod.say("/invite")
    await mod.tap("Invite by mail")
    preview = await mod.say(addresses)
    await mod.tap("Yes")
    return preview


async def guest_with_address(world, server, name, address):
    guest = Guest(world, name)
    await guest.follow(page_links(world.moderator.heard, "join")[-1])
    await guest.say(f"/mail {address}")
    await Browser(world).enter(server.link(address, "confirm"))
    await guest.say("/next")
    return guest


async def test_the_invited_get_links_and_those_who_never_came_are_shown_and_counted(world, server):
    mod = world.moderator
    (tom,) = await world.study("Site\nRain\nSlope\nAccess", "Tom")
    await mod.say("/briefing For the <b>council</b> & its board.")
    preview = await invite(mod, f"Ann Lee <{ANN}>, BOB@example.org\nnot-one@\n{ANN}")
    assert "Invite 2 people" in preview
    assert "no address there: not-one@" in preview
    assert server.subjects(ANN) == ["You are invited to the expert panel for “Site”."]
    about = "Mod is asking. It takes about 1 min.\nFor the <b>council</b> & its board."
    assert about in server.to(ANN)[0].get_content().replace("\r", "")

    link, ann = server.link(ANN, "chat"), Guest(world, "Ann L.")
    assert link.rpartition("=")[2] not in everything(world)
    assert (await ann.user.look(link))["door"]["name"] == "Ann Lee"
    assert (await mod.say("/experts")).count("invited, never came") == 2
    await ann.follow(link)
    for expert in (ann, tom):
        await expert.answer(VIEW)
    assert (await mod.say("/experts")).count("invited, never came") == 1

    await world.advance(hours=24, minutes=1)
    assert "Reminder" in server.subjects(BOB)[-1]
    assert len(server.to(ANN)) == 1
    assert "out of date" in await mod.press("uninvite:1:3")
    assert "2 of the 3 experts asked" in await mod.close_round()
    *before, last = ("You need no account" in mail.get_content() for mail in server.to(BOB))
    assert (all(before), last, "has ended" in server.subjects(BOB)[-1]) == (True, False, True)


async def test_addresses_come_from_a_file_too(world, server):
    mod = world.moderator
    await world.study(opened=False)
    await mod.press("by_mail:1")
    await mod.do(mod.user.send_document, "panel.csv", f"Name;E-mail\nAnn;{ANN}\n".encode())
    assert f"Ann <{ANN}>" in mod.text
    await mod.tap("Yes")
    await mod.press("by_mail:1")
    assert "nobody new" in await mod.say(ANN)
    await mod.say("/open")
    assert server.subjects(ANN)[1:] == ["“Site” is open for your answers."]

    await mod.press("delete_yes:1")
    assert ANN not in everything(world)


async def test_an_address_is_used_only_once_it_is_confirmed(world, server):
    await world.study()
    ann = Guest(world, "Ann")
    await ann.follow(page_links(world.moderator.heard, "join")[-1])
    await ann.say("/mail")
    assert "one mail address" in await ann.say(f"{ANN}\r\nBcc: {BOB}")
    await ann.say(ANN)
    stranger, link = Browser(world), server.link(ANN, "confirm")
    await stranger.look(link)
    assert "open their page: Ann" in await world.moderator.say("/remind")
    assert len(server.mails) == 1

    await stranger.enter(link)
    assert (await stranger.look())["chats"] == []
    await world.advance(hours=24, minutes=1)
    assert server.subjects(ANN)[-1] == "Reminder: 3 questions are waiting for you in “Site”."

    replies = [await ann.say(f"/mail {BOB}") for _ in range(4)]
    assert ["too many" in reply for reply in replies] == [False, False, False, True]
    await ann.say("/mail")
    await ann.tap("Erase my address")
    assert BOB not in everything(world)


async def test_revisions_and_the_result_are_mailed_without_answers(world, server):
    mod = world.moderator
    experts = await world.study("Site =?utf-8?q?=0ABcc:x?= Ґ\nRain\nSlope\nAccess\nCost", "A", "B")
    cid = await guest_with_address(world, server, "Cid", ANN)
    for expert, view in zip([*experts, cid], (VIEW, VIEW, OPPOSITE), strict=True):
        await expert.answer(view)
    await mod.close_round()
    assert "round 2: I have" in server.subjects(ANN)[-1]
    phone = Guest(world, "")
    await phone.follow(server.link(ANN, "chat"))
    assert "Keep mine" in phone.labels

    await mod.say("/finish")
    await mod.tap("Yes")
    assert "See the result" in server.subjects(ANN)[-1]
    for mail in server.mails:
        assert "Bcc" not in mail
        assert not any(item in mail["Subject"] + mail.get_content() for item in VIEW)


async def test_mail_waits_out_the_quiet_hours_and_can_be_stopped(world, server):
    await world.study(opened=False)
    await guest_with_address(world, server, "Ann", ANN)
    ignore_waiting_mail(world)
    await world.advance(MONDAY.replace(hour=23))
    await world.moderator.say("/open")
    await until(lambda: world.query("SELECT 1 FROM outbox WHERE due_at > '2027-03-02'"))
    assert len(server.mails) == 1
    await world.advance(hours=9, minutes=1)
    await until(lambda: len(server.mails) == 2)

    path = server.mails[-1]["List-Unsubscribe"].strip("<>").removeprefix(world.web_url)
    program = Browser(world, Origin=None)
    assert (await program.request("GET", path)).status == 200
    assert "Reminded: Ann" in await world.moderator.say("/remind")
    assert (await program.request("POST", path, data="List-Unsubscribe=One-Click")).status == 200
    await world.advance(hours=2)
    assert "open their page: Ann" in await world.moderator.say("/remind")
    assert world.count("outbox") == 0


async def test_a_refused_address_is_shown_and_one_that_is_put_off_is_tried_again(world, server):
    mod = world.moderator
    server.replies = {ANN: "550 No such user", BOB: "451 Try later"}
    ignore_waiting_mail(world)
    await world.study()
    await invite(mod, f"{ANN} {BOB}")
    await until(lambda: f"has refused {ANN}" in mod.heard)
    await until(lambda: world.query("SELECT 1 FROM outbox WHERE attempts > 0"))
    server.replies.clear()
    await world.advance(minutes=1)
    await until(lambda: server.to(BOB))

    assert f"mail to {ANN} was refused" in await mod.say("/experts")
    await mod.tap(ANN, "Withdraw")
    assert world.query("SELECT name FROM experts") == [(BOB,)]


async def test_a_server_that_hangs_or_is_down_loses_nothing_and_delays_nobody(site):
    server, callers = MailServer(), []
    mute = await asyncio.start_server(lambda _r, w: callers.append(w), "127.0.0.1", server.port)
    ignore_waiting_mail(site)
    await site.start(web_url=site.web_url, **server.settings)
    (tom,) = await site.study("Site\nRain\nSlope", "Tom")
    await invite(site.moderator, ANN)
    await until(lambda: callers)
    assert "Saved" in await tom.tap("Equal")

    mute.close()
    callers[0].close()
    await site.restart(web_url=site.web_url, **server.settings)
    async with server:
        await site.advance(minutes=1)
        await until(lambda: not site.count("outbox"))
        await site.stop()
    assert len(server.to(ANN)) == 1


@pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS")
@pytest.mark.parametrize("scheme", ["smtp", "smtps"])
async def test_check_logs_in_over_verified_tls_only(scheme, tmp_path, monkeypatch):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    options = {
        "direct_tls" if scheme == "smtps" else "tls_context": context,
        "authenticator": lambda *given: AuthResult(
            success=given[-1].password == b"p@s/#?s", handled=False
        ),
        "auth_require_tls": scheme == "smtp",
    }
    async with MailServer(**options) as server:

        def check(password, **more):
            more["smtp_url"] = f"{scheme}://me@a.org:{password}@127.0.0.1:{server.port}"
            return checking.check(Settings(_env_file=None, **server.settings | more))

        with pytest.raises(SettingsError, match="CERTIFICATE_VERIFY_FAILED"):
            await check("p%40s%2F%23%3Fs")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
        assert await check("p%40s%2F%23%3Fs") == "ok, with verified TLS"
        assert await check("", smtp_password="p@s/#?s") == "ok, with verified TLS"
        with pytest.raises(SettingsError, match=r"535.*SMTP_PASSWORD"):
            await check("wrong")


async def test_a_server_elsewhere_must_offer_tls(server, monkeypatch):
    monkeypatch.setattr(smtp, "is_loopback", lambda _host: False)
    with pytest.raises(SettingsError, match="STARTTLS"):
        await checking.check(Settings(_env_file=None, **server.settings))


@pytest.mark.parametrize(
    ("text", "names", "unreadable"),
    [
        (f'"Lee, Ann" <{ANN}>; Bob <{BOB}>', {ANN: "Lee, Ann", BOB: "Bob"}, []),
        (f"1. {ANN} (Ann)\n- mailto:{BOB}.", {ANN: "Ann", BOB: ""}, []),
        (f"Email\n{ANN}\tAnn\nBob at example", {ANN: "Ann"}, ["Bob at example"]),
        (f"'Ann Lee' <'{ANN}'>, Bob [mailto:{BOB}]", {ANN: "Ann Lee", BOB: "Bob"}, []),
        (f"-{ANN}\n•‘{BOB}’", {ANN: "", BOB: ""}, []),
        ("o'neil@пошта.укр", {"o'neil@xn--80a1acn3a.xn--j1amh": ""}, []),
        ("a@b a@@b.org ґ@b.org a@straße.de", {}, ["a@b", "a@@b.org", "ґ@b.org", "a@straße.de"]),
    ],
)
def test_addresses_are_read_as_people_paste_them(text, names, unreadable):
    assert read_text(text) == (names, unreadable)


def test_a_name_may_fill_several_cells():
    assert read_rows([("Ann", "Lee", ANN)]).names == {ANN: "Ann Lee"}


async def test_a_copy_of_the_study_invites_anew_so_that_no_link_opens_both(world, server):
    mod = world.moderator
    await world.study(opened=False)
    await invite(mod, ANN)
    first = Guest(world, "Ann")
    await first.follow(server.link(ANN, "chat"))
    await mod.say("/copy")
    bring = mod.screen, next(b.data for b in mod.screen.buttons if "bring_along" in b.data)
    await mod.press(bring[1], bring[0])
    assert "nobody left" in await mod.press(bring[1], bring[0])

    await until(lambda: len(server.to(ANN)) == 2)
    assert "You are invited" in server.subjects(ANN)[1]
    assert world.query("SELECT count(DISTINCT person_id) FROM experts") == [(2,)]
