"""Check the installed library from a folder that has the user's own `models` and `settings`."""

import subprocess
import sys
from importlib.metadata import files
from importlib.util import find_spec
from pathlib import Path

import pairpanel
from engine.analysis import analyse
from engine.brief import Brief
from engine.hierarchy import synthesise
from files.reading import read_file

installed = [file.parts for file in files("pairpanel") if file.parts[0] != ".."]
tops = {parts[0] for parts in installed if not parts[0].endswith(".dist-info")}
assert tops == {"pairpanel", "engine", "files", "locales", "reports"}, tops
assert ("pairpanel", "py.typed") in installed
assert find_spec("pandas") is None

result = pairpanel.analyse("answers.csv", language="es")
assert next(iter(result.weights)) == "O4"
assert "<table>" in result._repr_html_()
for name in ("result.html", "result.xlsx"):
    result.save(name)
assert find_spec("channels") is None

(question,) = read_file(Path("answers.csv").read_bytes(), "answers.csv").questions
assert synthesise([analyse(question)], Brief()).overall == result.weights

Path("reports.py").touch()
hidden = subprocess.run([sys.executable, "-c", "import pairpanel"], capture_output=True, text=True)
Path("reports.py").unlink()
assert "reports.py hides pairpanel's package" in hidden.stderr, hidden.stderr
