"""The reader's rules: its functions whose docstrings hold an example grid."""

import importlib
import inspect
import pkgutil
import re

import files.reading
from files.reading import FileError, ReplyNeeded
from tests.files.reading.helpers import read, xlsx

MODULES = [
    importlib.import_module(each.name)
    for each in pkgutil.walk_packages(files.reading.__path__, "files.reading.")
    if not each.name.endswith("_process")
]
RULES = {
    name: function
    for module in MODULES
    for name, function in inspect.getmembers(module, inspect.isfunction)
    if function.__module__ == module.__name__ and "::\n" in (function.__doc__ or "")
}


def example_of(rule):
    """The grid as a file. A line that begins with "# " starts a sheet."""
    grid = inspect.getdoc(rule).split("::\n\n")[1].split("\n\n")[0]
    _none, *parts = re.split(r"^# (.*)\n", grid, flags=re.MULTILINE)
    return xlsx(dict(zip(parts[::2], parts[1::2], strict=True))) if parts else grid


def outcome(content, **choices):
    """A reading, a question or a refusal in one line."""
    try:
        imported = read(content, **choices)
    except ReplyNeeded as error:
        return f"asks {error.asks[0].key}"
    except FileError as error:
        return f"refuses {error}"
    questions = (
        f"{q.title}({' '.join(q.items)}) "
        + ", ".join(f"{e.key} {' '.join(map(ratio, e.judgements))}" for e in q.experts)
        for q in imported.questions
    )
    return " | ".join([*questions, *(f"doubts {d.key}" for d in imported.doubts), *imported.notes])


def ratio(judgement):
    return f"{judgement.ratio ** (1 if judgement.a < judgement.b else -1):.2g}"
