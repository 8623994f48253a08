"""An instance of Debian's Postfix on loopback. It has no SMTP client, so nothing can leave it."""

import asyncio
import email
import email.policy
import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

import pytest
import trustme

from tests.bot.process import free_port
from tests.bot.world import until

DOMAIN = "panel.test"
MASTER = Path("/usr/lib/postfix/sbin/master")
NOBODY = 65534

_MAIN = """
compatibility_level = 3.6
queue_directory = {folder}/queue
data_directory = {folder}/data
maillog_file = {folder}/log
maillog_file_prefixes = {folder}
myhostname = mail.{domain}
inet_interfaces = loopback-only
inet_protocols = ipv4
mydestination =
alias_maps =
default_transport = error
relay_transport = error
smtpd_peername_lookup = no
virtual_mailbox_domains = {domain}
virtual_mailbox_base = {folder}/mail
virtual_mailbox_maps = inline:{{ ann@{domain}=ann/, bob@{domain}=bob/ }}
virtual_uid_maps = static:{nobody}
virtual_gid_maps = static:{nobody}
smtpd_tls_chain_files = {folder}/self-signed.pem
smtpd_tls_security_level = may
mynetworks =
smtpd_relay_restrictions = permit_mynetworks defer_unauth_destination
smtpd_sender_restrictions = check_sender_access inline:{{ banned@{domain}=REJECT }}
"""
_SERVICES = """
127.0.0.1:{port} inet n - n - - smtpd
cleanup unix n - n - 0 cleanup
qmgr unix n - n 300 1 qmgr
tlsmgr unix - - n 1000 1 tlsmgr
rewrite unix - - n - - trivial-rewrite
bounce unix - - n - 0 bounce
defer unix - - n - 0 bounce
trace unix - - n - 0 bounce
proxymap unix - - n - - proxymap
error unix - - n - - error
retry unix - - n - - error
virtual unix - n n - - virtual
anvil unix - - n - 1 anvil
postlog unix-dgram n - n - 1 postlogd
"""


class Postfix:
    def __init__(self):
        if not MASTER.exists():
            (pytest.fail if os.environ.get("CI") else pytest.skip)("Postfix is not installed")
        if os.geteuid():
            pytest.skip("only root can start Postfix")
        self.port = free_port()

    @property
    def settings(self):
        return {
            "smtp_url": f"smtp://127.0.0.1:{self.port}",
            "mail_from": f"Panel <panel@{DOMAIN}>",
            "mail_rate": "0",
        }

    async def __aenter__(self):
        self.folder = Path(tempfile.mkdtemp())  # pytest's own is closed to Postfix's user
        await asyncio.to_thread(self._prepare)
        # In a session of its own, since it ends its whole process group when it stops.
        self._master = await asyncio.create_subprocess_exec(
            MASTER, "-c", self.folder, "-d", stdin=subprocess.DEVNULL, start_new_session=True
        )
        await until(lambda: self._is_listening() or self._master.returncode is not None, 0.05)
        assert self._master.returncode is None, (self.folder / "log").read_text()
        return self

    async def __aexit__(self, *_error):
        self._master.terminate()
        await self._master.wait()
        shutil.rmtree(self.folder, ignore_errors=True)

    def delivered_to(self, name):
        return [
            email.message_from_bytes(path.read_bytes(), policy=email.policy.default)
            for path in self.folder.glob(f"mail/{name}/new/*")
        ]

    def _prepare(self):
        folder = self.folder
        folder.chmod(0o755)
        for name in ("queue", "mail"):
            (folder / name).mkdir()
        os.chown(folder / "mail", NOBODY, NOBODY)
        certificate = trustme.CA().issue_cert(f"mail.{DOMAIN}")
        certificate.private_key_and_cert_chain_pem.write_to_path(folder / "self-signed.pem")
        (folder / "main.cf").write_text(_MAIN.format(folder=folder, domain=DOMAIN, nobody=NOBODY))
        (folder / "master.cf").write_text(_SERVICES.format(port=self.port))
        subprocess.run(["/usr/sbin/postfix", "-c", folder, "check"], check=True)

    def _is_listening(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
            return True
        return False
