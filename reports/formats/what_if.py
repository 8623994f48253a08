"""The report's one script, with which a reader moves weights, and the data that it reads."""

import base64
import hashlib
import json
from dataclasses import asdict
from functools import cache
from importlib.resources import files

from engine.results import Synthesis
from reports.hierarchy import branches


@cache
def script() -> str:
    return (files("reports") / "templates" / "what_if.js").read_text(encoding="utf-8")


def script_source() -> str:
    """Return what lets a Content-Security-Policy run this script, and no other."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(script().encode()).digest()).decode()}'"


def model(synthesis: Synthesis) -> str:
    tree = [asdict(branch) for branch in branches(synthesis)]
    return json.dumps({"points": bool(synthesis.scores), "tree": tree}, ensure_ascii=False)
