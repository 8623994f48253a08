"""Mail against a server that refuses, throttles and hangs as real ones do."""

import base64
import quopri
import random
import re
import ssl
from itertools import pairwise

import certifi
import pytest
import trustme
from aiosmtpd.smtp import AuthResult
from pydantic import ValidationError

from channels import tls
from channels.mail import checking, smtp
from channels.mail.replies import Step, Verdict, judge
from handlers.mailing import Mail
from rounds.people import allowances
from settings import Settings, SettingsError
from tests.bot.guests import Browser, Guest, page_links
from tests.bot.test_operating import command  # noqa: F401
from tests.bot.world import MONDAY, until
from tests.web.mail_server import (
    FAULTS_OF_THE_SENDER,
    HANG,
    HANG_UP,
    TAKE_AND_HANG,
    TAKE_AND_HANG_UP,
    MailServer,
)
from tests.web.test_mail import (  # noqa: F401
    ANN,
    BOB,
    guest_with_address,
    ignore_waiting_mail,
    invite,
    server,
)

# ruff: noqa: F811

CID = "cid@example.org"
SETTINGS = Settings(_env_file=None, mail_from="panel@example.org")


@pytest.fixture
async def world(server, site, monkeypatch):
    """With a draft, in which nothing but invitations is mailed."""
    monkeypatch.setattr("channels.mail.delivery.SLOW", 0.2)
    ignore_waiting_mail(site)
    await site.start(web_url=site.web_url, **server.settings)
    await site.study(opened=False)
    return site


def at(step, reply, *addresses):
    return lambda now, address: (
        reply if now == step and address in (addresses or [address]) else None
    )


def pauses(world):
    return world.query("SELECT pauses FROM mail_sender")[0][0]


async def at_rest(world):
    """Wait until the courier has done all that it may do before the clock moves."""
    states = "SELECT count(*) FROM outbox WHERE leased OR due_at <= :now AND NOT :paused"

    def is_at_rest():
        now = world.clock().replace(tzinfo=None).isoformat(" ")
        paused = bool(world.query("SELECT 1 FROM mail_sender WHERE next_at > :now", now=now))
        return world.query(states, now=now, paused=paused) == [(0,)]

    await until(is_at_rest)
    await world.settle()


async def wait(world, **length):
    await world.advance(**length)
    await at_rest(world)


@pytest.mark.parametrize(
    ("step", "reply", "verdict"),
    [
        (Step.RECIPIENT, "550 5.1.1 User unknown in relay recipient table", Verdict.BAD_ADDRESS),
        (Step.RECIPIENT, "556 5.1.10 Domain accepts no mail", Verdict.BAD_ADDRESS),
        (Step.RECIPIENT, "550 <sender@limit.example> is unknown", Verdict.BAD_ADDRESS),
        (Step.RECIPIENT, "552 5.2.2 Over quota", Verdict.MAILBOX_BUSY),
        (Step.RECIPIENT, "450 4.2.0 Greylisted", Verdict.MAILBOX_BUSY),
        (Step.RECIPIENT, "451 Try later", Verdict.PUT_OFF),
        (Step.RECIPIENT, "451 4.7.0 Rate limit", Verdict.TROUBLE),
        (Step.RECIPIENT, "454 4.7.1 Relay access denied", Verdict.TROUBLE),
        (Step.RECIPIENT, "550 5.1.0 Sender address rejected", Verdict.TROUBLE),
        (Step.RECIPIENT, "550 5.4.5 Daily", Verdict.TROUBLE),
        (Step.CONTENT, "550 5.1.1 No such user", Verdict.TROUBLE),
        (Step.CONTENT, "454 Throttling failure", Verdict.TROUBLE),
    ],
)
def test_only_clear_evidence_blames_an_address(step, reply, verdict):
    assert judge(step, int(reply[:3]), reply[4:]).verdict == verdict


async def test_a_fault_of_the_sender_keeps_the_mail_and_is_told_once(world, server):
    mod = world.moderator
    for number, (step, reply, told) in enumerate(FAULTS_OF_THE_SENDER.values()):
        server.script, before = at(step, reply), len(mod.heard)
        addresses = [f"{name}{number}@example.org" for name in "ab"]
        await invite(mod, " ".join(addresses))
        await at_rest(world)
        await wait(world, minutes=15)
        heard = mod.heard[before:]
        assert (heard.count("is waiting"), told in heard, pauses(world)) == (1, True, 2), reply

        with pytest.raises(SettingsError, match=reply[:3]):
            await checking.check(Settings(_env_file=None, **server.settings), CID)
        server.script = at(None, None)
        await wait(world, minutes=15)
        assert [len(server.to(address)) for address in addresses] == [1, 1]
        assert mod.text == "The mail for “Site” is going out again."
    assert world.query("SELECT 1 FROM people WHERE mail = 'refused'") == []


@pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS")
async def test_a_wrong_password_is_tried_ever_more_rarely_and_at_once_after_a_restart(site):
    def authenticator(*given):
        return AuthResult(success=given[-1].password == b"right", handled=False)

    async with MailServer(authenticator=authenticator, auth_require_tls=False) as server:
        url = f"smtp://me@127.0.0.1:{server.port}"
        settings = server.settings | {"web_url": site.web_url, "smtp_url": url}
        ignore_waiting_mail(site)
        await site.start(**settings, smtp_password="wrong")
        await site.study(opened=False)
        await invite(site.moderator, ANN)
        await at_rest(site)
        for _minute in range(30):
            await wait(site, minutes=1)
        assert 5 <= server.connections <= 7
        await site.restart(**settings, smtp_password="still wrong")
        await until(lambda: pauses(site) == 1)
        await site.restart(**settings, smtp_password="right")
        await until(lambda: server.to(ANN))
        assert site.moderator.heard.count("does not accept my login") == 1
        await site.stop()


async def test_mail_keeps_its_pace_on_one_connection_and_a_throttle_pauses_all(world, server):
    await world.restart(web_url=world.web_url, **server.settings | {"mail_rate": "1"})
    await invite(world.moderator, " ".join(f"p{n}@example.org" for n in range(8)))
    await at_rest(world)
    for _half_minute in range(6):
        await wait(world, seconds=31)
    dates = [mail["Date"].datetime for mail in server.mails]
    assert len(dates) >= 4
    assert all((later - earlier).total_seconds() >= 59 for earlier, later in pairwise(dates))
    assert server.connections == 1

    await world.restart(web_url=world.web_url, **server.settings)
    server.script, before = at("DATA", "454 4.7.0 Throttling failure"), len(server.tries)
    await wait(world, minutes=1)
    assert len(server.tries) - before <= 2
    assert Settings(_env_file=None).mail_rate == 30


@pytest.mark.parametrize(("step", "cue"), [("RCPT", HANG), ("DATA", TAKE_AND_HANG)])
async def test_a_slow_try_holds_up_no_other_and_is_waited_for(world, server, step, cue):
    server.script = at(step, cue, ANN)
    await invite(world.moderator, f"{ANN} {BOB} {CID}")
    await until(lambda: server.to(BOB) and server.to(CID))
    await world.advance(minutes=5)
    server.wakes.set()
    await until(lambda: not world.count("outbox"))
    assert len(server.to(ANN)) == 1


async def test_a_confirmation_goes_ahead_of_a_list_of_invitations(world, server):
    await world.restart(web_url=world.web_url, **server.settings | {"mail_rate": "0.1"})
    await invite(world.moderator, f"{BOB} {CID}")
    ann = Guest(world, "Ann")
    await ann.follow(page_links(world.moderator.heard, "join")[-1])
    await ann.say(f"/mail {ANN}")
    await at_rest(world)
    await wait(world, minutes=11)
    assert [mail["To"] for mail in server.mails] == [BOB, ANN]


async def test_a_doubtful_mail_goes_three_times_at_most_and_blames_nobody(world, server):
    mod, server.script = world.moderator, at("DATA", TAKE_AND_HANG_UP, ANN)
    await invite(mod, ANN)
    await at_rest(world)
    for _hour in range(4):
        await wait(world, hours=1)
    assert len(server.to(ANN)) == 3
    assert len({mail["Message-ID"] for mail in server.mails}) == 1
    assert "may not have arrived" in mod.text
    assert world.query("SELECT mail FROM people WHERE never_came") == [("on",)]

    server.script = at(None, None)
    await mod.tap("Mail again")
    await until(lambda: len(server.to(ANN)) == 4)


async def test_silence_about_every_mail_is_the_server_s_fault(world, server):
    server.script = at("DATA", HANG_UP)
    await invite(world.moderator, " ".join(f"p{n}@example.org" for n in range(20)))
    await until(lambda: pauses(world))
    assert len(server.tries) < 10


async def test_a_ban_on_one_recipient_stops_pausing_the_others(world, server):
    server.script = at("RCPT", "554 5.7.1 Access denied", ANN)
    await invite(world.moderator, f"{ANN} {BOB}")
    await at_rest(world)
    await wait(world, minutes=1)
    await wait(world, hours=1)
    assert (len(server.to(BOB)), pauses(world)) == (1, 0)
    await wait(world, days=5)
    assert "may not have arrived" in world.moderator.text
    assert world.query("SELECT 1 FROM people WHERE mail = 'refused'") == []


async def test_those_marked_as_refused_can_be_mailed_again_and_no_own_address_shows(world, server):
    mod = world.moderator
    await invite(mod, BOB)
    ann, cid = Guest(world, "Ann"), Guest(world, "Cid")
    server.replies = {CID: "550 No such user"}
    for guest, address in ((ann, ANN), (cid, CID)):
        await guest.follow(page_links(mod.heard, "join")[-1])
        await guest.say(f"/mail {address}")
        await at_rest(world)
    await Browser(world).enter(server.link(ANN, "confirm"))
    server.replies = dict.fromkeys((ANN, BOB), "550 No such user")
    await mod.say("/open")
    await at_rest(world)
    assert "refused the address of Ann" in mod.heard
    await mod.say("/experts")
    assert ANN not in mod.heard.replace(f"Ann Lee <{ANN}>", "")  # the prompt's example
    assert CID not in mod.heard

    server.replies, server.mails = {}, []
    await mod.press("by_mail:1")
    await mod.tap("Try the refused addresses again (3)")
    await at_rest(world)
    firsts = [server.subjects(address)[0].split()[0] for address in (ANN, BOB, CID)]
    assert firsts == ["There", "You", "Confirm"]

    with world.database.transaction() as session:  # as an earlier version left it
        session.connection().exec_driver_sql(
            "UPDATE people SET mail = 'refused' WHERE name = 'Ann'"
        )
    await invite(mod, ANN)
    await at_rest(world)
    assert world.count("experts") == 3
    assert world.query("SELECT mail FROM people WHERE name = 'Ann'") == [("on",)]


async def test_an_address_that_stopped_the_mail_is_not_invited_again(world, server):
    mod = world.moderator
    await invite(mod, ANN)
    await at_rest(world)
    await Browser(world).enter(server.link(ANN, "stop"))
    await mod.press("by_mail:1")
    assert "nobody new" in await mod.say(ANN)
    assert "out of date" in await mod.press("remail:1:1")
    await at_rest(world)
    assert len(server.to(ANN)) == 1


async def test_mail_beyond_the_daily_cap_waits_for_the_next_day(world, server, monkeypatch):
    monkeypatch.setattr(
        allowances, "MAILS_TO_ADDRESS", allowances.MAILS_TO_ADDRESS._replace(most=2)
    )
    await invite(world.moderator, ANN)
    for _again in range(2):
        await at_rest(world)
        await world.moderator.press("remail:1:1")
    await wait(world, hours=23)
    assert len(server.to(ANN)) == 2
    await wait(world, hours=2)
    assert len(server.to(ANN)) == 3


async def test_an_address_in_another_script_is_left_out_with_the_reason(world):
    preview = await invite(world.moderator, f"{ANN}\nоля@example.org")
    assert "plain Latin letters before the @: оля@example.org" in preview


async def test_check_reports_held_mail_and_a_real_mail_ends_the_pause(world, server, command):
    settings = server.settings | {"web_url": world.web_url}
    server.script = at("RCPT", "554 5.7.1 Relay access denied")
    assert "554 5.7.1 Relay" in (await command("check", **settings)).stderr

    server.script = at("DATA", "550 5.4.5 Daily user sending limit exceeded")
    await invite(world.moderator, ANN)
    await at_rest(world)
    result = await command("check", **settings)
    assert (result.exit_code, "Mail: ok" in result.output) == (2, False)
    assert "mails that wait for the server: 1 (550 5.4.5)" in result.stderr

    server.script = at(None, None)
    assert (await command("check", "--mail-to", "nobody", **settings)).exit_code == 2
    assert (await command("check", "--mail-to", CID, **settings)).exit_code == 0
    assert server.subjects(CID) == ["A test from pairpanel"]
    await until(lambda: server.to(ANN))


async def test_a_local_server_may_sign_its_own_certificate():
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    trustme.CA().issue_cert("elsewhere").configure_cert(context)
    async with MailServer(tls_context=context) as server:
        state = await checking.check(Settings(_env_file=None, **server.settings), ANN)
    assert (state, len(server.mails)) == ("ok, on this machine", 1)


def test_a_system_without_roots_still_trusts_the_usual_authorities(tmp_path, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "none.pem"))
    monkeypatch.setenv("SSL_CERT_DIR", str(tmp_path))
    assert smtp.verifying_context is tls.verifying_context
    roots = tls.verifying_context().cert_store_stats()["x509"]
    assert roots == certifi.contents().count("BEGIN CERTIFICATE")


@pytest.mark.parametrize("password", ["a/b", "12/b", "a#b", "12?b"])
def test_a_password_that_cuts_the_address_short_gets_a_hint(password):
    with pytest.raises(ValidationError, match="SMTP_PASSWORD"):
        Settings(_env_file=None, smtp_url=f"smtp://me:{password}@127.0.0.1:25")


def test_a_subject_in_mixed_scripts_keeps_every_space():
    rng, words = random.Random(0), ["Ґанок", "site", "“año”", "選択", "😀", "Надзвичайнодовге" * 2]
    for _subject in range(400):
        subject = " ".join(["é", *rng.choices(words, k=rng.randint(1, 14))])
        raw = smtp.encode(Mail(ANN, subject, "", "en", None), "key", SETTINGS, MONDAY).decode()
        header = re.search(r"Subject: (.*?)\r\n(?! )", raw, re.DOTALL)[1]
        # As RFC 2047 says, and not as Python does: space between encoded words is nothing.
        parts = [word[2:-2].split("?", 2) for word in header.split()]
        decoded = b"".join(
            base64.b64decode(text) if kind == "b" else quopri.decodestring(text, header=True)
            for _charset, kind, text in parts
        )
        assert decoded.decode() == subject


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_one_click_is_offered_only_over_https(scheme):
    mail = Mail(ANN, "Hello", "", "en", f"{scheme}://a.invalid/stop/1")
    assert (b"One-Click" in smtp.encode(mail, "key", SETTINGS, MONDAY)) == (scheme == "https")
