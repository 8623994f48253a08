"""The check in `make lint` that keeps names in the module of readers' views."""

import subprocess
import sys

import pytest

from tests.bot.world import ROOT

PRYING = """
from sqlalchemy import select
from models import Expert, Reason

def pry(who: Expert) -> object:
    return who.name, who.person and who.person.name, select(Expert.alias, Reason.text)
"""


@pytest.mark.slow
def test_lint_refuses_any_other_way_to_a_name(tmp_path):
    (source := tmp_path / "prying.py").write_text(PRYING)
    command = [sys.executable, "-m", "mypy", source]
    found = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False).stdout
    for private in ("Expert.name", "Person.name", "Expert.alias", "Reason.text"):
        assert f"{private} is private" in found
