"""The report as a PDF. WeasyPrint needs system libraries, so it is an optional extra."""

from functools import cache
from importlib import import_module

from reports.dossier import Dossier


@cache
def can_make_pdf() -> bool:
    try:
        import_module("weasyprint")
    except (ImportError, OSError):  # OSError: it is installed, but Pango is not
        return False
    return True


def pdf_report(dossier: Dossier) -> bytes:
    from weasyprint import HTML

    from reports.formats.report import html_report

    return bytes(HTML(string=html_report(dossier, for_browser=False)).write_pdf())
