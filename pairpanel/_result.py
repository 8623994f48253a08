"""The result that the library returns, as figures, a table, a file or a notebook's output."""

from __future__ import annotations

import json
import warnings
from base64 import b64encode
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from locales import _, speaking
from pairpanel._input import InputError, Tell

if TYPE_CHECKING:
    import pandas

    from reports.dossier import Dossier
    from reports.outcome import Ranked

_NOTEBOOK = """
{% for sentence in sentences %}<p>{{ sentence }}</p>{% endfor %}
{% if rows %}<table>
<tr>{% for column in rows[0] %}<th>{{ column }}</th>{% endfor %}</tr>
{% for row in rows %}<tr>{% for cell in row.values() %}<td>
{{- "" if cell is none else "%.3f" % cell if cell is float else cell -}}
</td>{% endfor %}</tr>{% endfor %}
</table>
<img alt="{{ sentences[0] }}" style="max-width: 100%" src="data:image/svg+xml;base64,{{ chart }}">
{% endif %}
{% for note in notes %}<div><small>{{ note }}</small></div>{% endfor %}
"""


class Result:
    """What `pairpanel.analyse` returns. In Jupyter it shows as a table and a chart."""

    def __init__(
        self,
        dossier: Dossier,
        language: str,
        notes: Sequence[str],
        inputs: Sequence[Path],
        tell: Tell | None,
    ) -> None:
        self.dossier = dossier
        """What reports are made from. It is not part of the stable interface."""
        self.notes = tuple(notes)
        """How the input was read, and what was assumed about it."""
        self._language, self._inputs, self._tell = language, inputs, tell

    @property
    def weights(self) -> dict[str, float]:
        """Each item's overall weight, the heaviest first. They sum to 1.

        Raises `InputError`, naming the cause, if the answers give none.
        """
        return {row.item: row.weight for row in self._ranking()}

    @property
    def scores(self) -> dict[str, float]:
        """Each alternative's points out of 100, the best first; empty unless anything is rated."""
        return {row.item: row.points.value for row in self._ranking() if row.points}

    @property
    def agreed(self) -> bool:
        """Whether the panel agrees on every item of every question."""
        return self.dossier.agreed

    def to_dict(self) -> dict[str, Any]:
        """Return all that ``pairpanel analyse --json`` prints."""
        from reports.formats.result_json import result_json

        with speaking(self._language):
            fields: dict[str, Any] = json.loads(result_json(self.dossier))
        return fields

    def to_frame(self) -> pandas.DataFrame:
        """Return a row for each item, the best first. It needs pandas."""
        try:
            import pandas
        except ImportError as error:
            raise ImportError("to_frame needs pandas: pip install pandas") from error
        frame = pandas.DataFrame(self._rows()).set_index("item")
        return frame.astype({name: float for name in frame.columns if name != "place"})

    def save(self, path: str | PathLike[str]) -> None:
        """Write the file that the name's ending calls for.

        That is a report (.html, .pdf), a workbook (.xlsx), the JSON (.json), the ranking's chart
        (.svg) or all the charts (.zip).
        """
        from reports.formats.files import content_of
        from reports.formats.glyphs import font_warning, missing_glyphs

        path = Path(path).expanduser()
        with speaking(self._language):
            check_format(path, self._inputs)
            with missing_glyphs() as missing:
                content = content_of(self.dossier, path.suffix)
            if missing:
                (self._tell or warnings.warn)(font_warning(missing))
        try:
            path.write_bytes(content)
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}.") from error

    def __repr__(self) -> str:
        return f"<pairpanel.Result: {self._sentences()[0]}>"

    def _repr_html_(self) -> str:
        from jinja2 import Template

        from reports.charts.results import ranking_svg
        from reports.outcome import ranking

        rows = self._rows() if ranking(self.dossier) else []
        with speaking(self._language):
            chart = b64encode(ranking_svg(self.dossier).encode()).decode() if rows else ""
        page = Template(_NOTEBOOK, autoescape=True)
        return str(
            page.render(sentences=self._sentences(), rows=rows, chart=chart, notes=self.notes)
        )

    def _sentences(self) -> list[str]:
        from reports.findings import findings, leading
        from reports.names import distinct_names

        with speaking(self._language):
            found = findings(self.dossier, distinct_names(self.dossier))
            return [finding.text for finding in leading(found)]

    def _ranking(self) -> Sequence[Ranked]:
        from reports.outcome import ranking

        if rows := ranking(self.dossier):
            return rows
        raise InputError(" ".join(self._sentences()))

    def _rows(self) -> list[dict[str, Any]]:
        """`low` and `high` are the weight's 90% range. Only a single question has `agreement`."""
        from reports.outcome import Standing

        rows = []
        for ranked in self._ranking():
            low, high = ranked.interval or (None, None)
            row = {"item": ranked.item, "weight": ranked.weight, "place": ranked.place}
            row |= {"low": low, "high": high, "chance_first": ranked.chance_first}
            if ranked.points:
                row["points"] = ranked.points.value
            if isinstance(ranked, Standing):
                row["agreement"] = ranked.agreement
            rows.append(row)
        return rows


def check_format(path: Path, inputs: Sequence[Path]) -> None:
    """Refuse a name that no result can be saved under."""
    from reports.formats.files import SUFFIXES

    if path.suffix.lower() not in SUFFIXES:
        endings = ", ".join(SUFFIXES)
        raise InputError(_("The report's name must end in one of: {endings}", endings=endings))
    if path.suffix.lower() == ".pdf":
        from reports.formats import pdf

        if not pdf.can_make_pdf():
            raise InputError(
                _("A PDF needs the extra pairpanel[pdf] and the system's Pango library.")
            )
    if path.resolve() in [each.resolve() for each in inputs]:
        raise InputError(_("The report would overwrite {name}. Give it another name.", name=path))
