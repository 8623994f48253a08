"""The flags of `analyse` that say what to read, and how."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from engine.plan import Mode

Files = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="FILE",
        help="A table, a workbook or a project. Write ITEM=FILE for a file that refines an item.",
    ),
]
NegativeFlag = Annotated[
    Literal["first", "second"] | None,
    typer.Option(help="Which item of a survey's heading a negative number favours."),
]
EncodingFlag = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="A text file's encoding, such as cp1251.", show_default="detected"
    ),
]
BlocksFlag = Annotated[
    Literal["experts", "questions", "first", "last"] | None,
    typer.Option(help="What several matrices of the same items are."),
]
CellsFlag = Annotated[
    list[str] | None,
    typer.Option(
        metavar="SHEET!B2:F6",
        help="Read just this block; repeat it for more. Add '; PERSON; QUESTION' to say whose it "
        "is and what it answers.",
    ),
]
SkipCellsFlag = Annotated[
    list[str] | None, typer.Option(metavar="SHEET!B2:F6", help="Leave this block out.")
]
MappingFlag = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="What a survey's answers mean. A missing file is written, to fill in."
    ),
]
RatingsFlag = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="A score sheet: the columns expert, item, and each rated criterion."
    ),
]
ScaleFlag = Annotated[
    str | None,
    typer.Option(
        metavar="LOW-TOP",
        help="The score sheet's scale. A mark is worth its share of the top.",
        show_default="0-10",
    ),
]
ItemsFlag = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="The item sheet: descriptions, measured criteria, costs and rules."
    ),
]
BudgetFlag = Annotated[
    str | None,
    typer.Option(metavar="N", help="Choose the items to fund. The item sheet has their costs."),
]
WeightFlag = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME=PERCENT", help="Fix a criterion's share of its parent. It can be repeated."
    ),
]
SynthesisFlag = Annotated[
    Mode | None,
    typer.Option(help="How a hierarchy's criteria are added up.", show_default="distributive"),
]
