"""The packages that the library is built on, which stand beside it under their released names."""

from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("engine", "files", "locales", "reports")


def require_own() -> None:
    """Name a user's module that hides one of them, where an import would fail obscurely later."""
    home = Path(__file__).resolve().parent.parent
    for name in PACKAGES:
        spec = find_spec(name)
        if spec and spec.origin and Path(spec.origin).resolve().parent != home / name:
            raise ImportError(f"{spec.origin} hides pairpanel's package {name!r}. Rename it.")
