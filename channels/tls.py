"""Whom the bot trusts when it calls Telegram or a mail server."""

import os
import ssl
from functools import cache

import certifi


def verifying_context() -> ssl.SSLContext:
    return _load(os.environ.get("SSL_CERT_FILE"))


@cache
def _load(_own_roots: str | None) -> ssl.SSLContext:
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())  # many Pythons come without any roots
    return context
