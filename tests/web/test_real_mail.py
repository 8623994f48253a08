"""Mail through a real Postfix, and from the real process while everything goes wrong."""

import asyncio
import random
from collections import Counter
from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import update

from channels.mail import checking
from models import OutboxMessage
from models.health import MailSender
from settings import Settings, SettingsError
from tests.bot.guests import Guest, page_links, web_url
from tests.bot.world import until
from tests.web.mail_server import HANG, HANG_UP, TAKE_AND_HANG, TAKE_AND_HANG_UP, MailServer
from tests.web.postfix import DOMAIN, Postfix
from tests.web.test_mail import ignore_waiting_mail, invite

pytestmark = pytest.mark.slow

ANN, BOB = f"ann@{DOMAIN}", f"bob@{DOMAIN}"


async def test_postfix_refuses_the_sender_then_an_address_and_delivers_the_rest(site):
    mod = site.moderator
    ignore_waiting_mail(site)
    async with Postfix() as postfix:
        good = postfix.settings | {"web_url": site.web_url}
        banned = good | {"mail_from": f"banned@{DOMAIN}"}
        with pytest.raises(SettingsError, match=r"554 5\.7\.1.*MAIL_FROM"):
            await checking.check(Settings(_env_file=None, **banned))
        with pytest.raises(SettingsError, match=r"454 4\.7\.1.*outside addresses"):
            await checking.check(Settings(_env_file=None, **good), "ann@elsewhere.test")

        await site.start(**banned)
        await site.study("Ділянка site “Ґ”\nRain\nSlope", opened=False)
        await invite(mod, f"{ANN} nobody@{DOMAIN} {BOB}")
        await until(lambda: "refuses my mail" in mod.heard)
        assert site.query("SELECT 1 FROM people WHERE mail = 'refused'") == []

        await site.restart(**good)
        await until(lambda: postfix.delivered_to("ann") and postfix.delivered_to("bob"))
        await until(lambda: f"has refused nobody@{DOMAIN}" in mod.heard)
        (mail,) = postfix.delivered_to("ann")
        assert "“Ділянка site “Ґ””" in mail["Subject"]
        assert "with ESMTPS" in " ".join(mail.get_all("Received"))
        ann = Guest(site, "Ann")
        assert "Ділянка" in await ann.follow(page_links(mail.get_content(), "chat")[0])

        await checking.check(Settings(_env_file=None, **good), BOB)
        await until(lambda: len(postfix.delivered_to("bob")) == 2)
        await site.stop()


SPELLS = [
    ("DATA", "454 4.7.0 Throttling failure: Maximum sending rate exceeded"),
    ("RCPT", "554 5.7.1 Sender address rejected"),
    ("DATA", "550 5.4.5 Daily user sending limit exceeded"),
    ("MAIL", "421 4.3.2 Service shutting down"),
    ("RCPT", HANG),
    ("DATA", HANG),
    ("DATA", HANG_UP),
    ("DATA", TAKE_AND_HANG),
    ("DATA", TAKE_AND_HANG_UP),
]


class Weather:
    """Each spell comes once, after a drawn number of mails, and lasts for a few tries."""

    def __init__(self, rng, server, mails):
        self._rng, self._server = rng, server
        starts = sorted(rng.sample(range(mails - 20), len(SPELLS)))
        self.coming = list(zip(starts, rng.sample(SPELLS, len(SPELLS)), strict=True))
        self._spell, self._left = None, 0
        self.hangs = 0

    def __call__(self, step, _address):
        if not self._left and self.coming and len(self._server.mails) >= self.coming[0][0]:
            self._spell, self._left = self.coming.pop(0)[1], self._rng.randint(2, 4)
        if not self._left or step != self._spell[0]:
            return None
        self._left -= 1
        if self._spell[1] in (HANG, TAKE_AND_HANG):
            self._left = 0
            self.hangs += 1
        return self._spell[1]


def skip_the_waits(world):
    """The process has a real clock, and would pause for up to a quarter of an hour."""
    past = datetime.now(UTC) - timedelta(seconds=1)
    with world.database.transaction() as session:
        session.execute(update(MailSender).values(next_at=None))
        waiting = update(OutboxMessage).filter_by(kind="mail", leased=False)
        session.execute(waiting.values(due_at=past))


@pytest.mark.parametrize("seed", [0])
async def test_200_invitees_get_their_invitation_through_faults_and_kills(live, seed):
    rng, mod = random.Random(seed), live.moderator
    good, bad = [f"p{n}@example.org" for n in range(200)], ["x1@example.org", "x2@example.org"]
    ignore_waiting_mail(live)
    async with MailServer() as server, asyncio.timeout(300):
        server.replies = dict.fromkeys(bad, "550 5.1.1 User unknown")
        server.script = weather = Weather(rng, server, len(good))
        await live.start(web_url=web_url(), **server.settings | {"mail_rate": "3000"})
        await live.study(opened=False)
        await invite(mod, "\n".join(rng.sample(good + bad, len(good + bad))))
        kills, hangs = sorted(rng.sample(range(len(good)), 2)), 0
        while live.query("SELECT 1 FROM outbox WHERE kind = 'mail' LIMIT 1"):
            await asyncio.sleep(0.2)
            skip_the_waits(live)
            is_drawn = bool(kills) and len(server.mails) >= kills[0]
            if is_drawn or weather.hangs > hangs:
                kills, hangs = kills[is_drawn:], weather.hangs
                await live.bot.kill()
                await live.bot.start()
        await live.settle()
        await live.stop()

    copies = Counter(mail["To"] for mail in server.mails)
    assert (weather.coming, weather.hangs) == ([], 3)
    assert copies.keys() == set(good)
    assert 1 < max(copies.values()) <= 3
    assert len({mail["Message-ID"] for mail in server.mails}) == len(good)
    assert sorted(live.query("SELECT address FROM people WHERE mail = 'refused'")) == [
        (address,) for address in bad
    ]
    assert mod.heard.count("is waiting") == 1
    assert "example.org" not in live.bot.output
    assert not live.bot.has_raised, live.bot.output
    print(Counter(copies.values()), live.bot.output.count("is running"), server.connections)
