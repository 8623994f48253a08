"""What reading a file gives."""

from dataclasses import dataclass
from typing import Literal

from engine.panel import Options, Question
from files.reading.errors import Ask

Layout = Literal[
    "answers", "matrix", "pairs", "signed", "survey", "ahp-os", "ahp-yaml", "scores", "mixed"
]
"""Only several files together can be "mixed"."""


@dataclass(frozen=True)
class Block:
    """Cells that were read."""

    cells: str
    """Such as ``Sheet1!B2:F6``."""
    expert: str
    """Empty if the file does not say, or if it holds the answers of several."""
    question: str
    """Likewise."""
    file: int = 0
    """Its file's position among those that were combined."""

    @property
    def pointer(self) -> str:
        """As `read_file` takes it among its `cells`."""
        return "; ".join((self.cells, self.expert, self.question)).rstrip("; ")


@dataclass(frozen=True)
class Imported:
    title: str
    questions: tuple[Question, ...]
    """Parents before their children. An expert's key is their name."""
    layout: Layout
    options: Options | None = None
    """The settings that the file asks for, if it names any."""
    notes: tuple[str, ...] = ()
    """What was assumed or left out, for the user to check."""
    titled: bool = True
    """False when the file names no question, so that `title` is only the file's name."""
    doubts: tuple[Ask, ...] = ()
    """What was assumed and can be read another way, each with only its other choices."""
    blocks: tuple[Block, ...] = ()
