"""The files that a result can be saved as, by their suffix.

Each format is slow to import, so it waits until it is asked for.
"""

from reports.dossier import Dossier

SUFFIXES = (".html", ".pdf", ".xlsx", ".json", ".svg", ".zip")


def content_of(dossier: Dossier, suffix: str) -> bytes:
    """Raises ValueError for a suffix that is not among `SUFFIXES`."""
    match suffix.lower():
        case ".html":
            from reports.formats.report import html_report

            return html_report(dossier).encode()
        case ".pdf":
            from reports.formats.pdf import pdf_report

            return pdf_report(dossier)
        case ".xlsx":
            from reports.formats.workbook import workbook

            return workbook(dossier)
        case ".json":
            from reports.formats.result_json import result_json

            return result_json(dossier).encode()
        case ".svg":
            from reports.charts.results import ranking_svg

            return ranking_svg(dossier).encode()
        case ".zip":
            from reports.formats.chart_pack import chart_pack

            return chart_pack(dossier)
    raise ValueError(f"a result is saved as {', '.join(SUFFIXES)}, not as {suffix!r}")
