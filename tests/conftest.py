import gc
import os
import sqlite3

import pytest
from sqlalchemy import create_engine
from sqlalchemy.util import LRUCache

from reports.formats import pdf


def pytest_xdist_auto_num_workers():
    """The bot's tests spend some of their time waiting."""
    return min(os.cpu_count() + 1, 16)


def pytest_collection_finish():
    gc.freeze()  # or each full collection would look through all the libraries


@pytest.fixture(autouse=True)
def _no_pdf_unless_slow(request, monkeypatch):
    """A PDF would add two seconds to every export."""
    if not request.node.get_closest_marker("slow"):
        monkeypatch.setattr(pdf, "can_make_pdf", lambda: False)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if not {"live", "page", "machine"}.isdisjoint(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True, scope="session")
def _compile_once():
    """Each test and each job has an engine of its own, which would compile every statement anew."""
    dialects, compiled = {}, LRUCache(3000)

    def create(url, **options):
        engine = create_engine(url, execution_options={"compiled_cache": compiled}, **options)
        if engine.name == "sqlite":
            engine.dialect.server_version_info = sqlite3.sqlite_version_info  # as on connecting
            engine.dialect = dialects.setdefault(engine.name, engine.dialect)
        return engine

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("models.database.create_engine", create)
        yield
