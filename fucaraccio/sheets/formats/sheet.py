"""What the readers of workbooks share: a sheet as they find it, and how it becomes a grid."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from fucaraccio import limits
from fucaraccio.sheets.formats.grid import PerCent, Position, Thousands

LAST_COLUMN = 16_384
SPACES_PER_INDENT = 3  # the width of one step of Excel's indentation
_GAPS = (1000, 100)  # more empty rows, or columns, than any table has inside it
_FEW = 10  # cells: more than these may be a table of their own
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')  # what a number format prints as it stands


@dataclass
class Sheet:
    name: str
    hidden: bool = False
    rows: list[list[Any]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    indents: dict[Position, int] = field(default_factory=dict)  # from the cells' styles, in spaces
    strays: dict[Position, Any] = field(default_factory=dict)  # kept out of `rows`

    def put(self, row: int, column: int, cell: object) -> None:
        self.rows += [[] for _ in range(row + 1 - len(self.rows))]
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = cell

    def fill(self, cells: dict[Position, Any]) -> None:
        self.strays = {position: cells.pop(position) for position in strays_among(cells)}
        check_size(cells)
        for (row, column), cell in cells.items():
            self.put(row, column, cell)


def strays_among(filled: Collection[Position]) -> set[Position]:
    """The few cells that lie far below or far to the right of all the others."""
    strays: set[Position] = set()
    for axis, gap in enumerate(_GAPS):
        lines = sorted(position[axis] for position in filled)
        last = lines[len(lines) // 2 :][-_FEW - 1 :]
        if edge := next((after for before, after in pairwise(last) if after - before > gap), None):
            strays.update(position for position in filled if position[axis] >= edge)
    return strays


def check_size(filled: Collection[Position]) -> None:
    """A grid holds the whole rectangle."""
    if filled:
        limits.CELLS.check((max(row for row, _ in filled) + 1) * (max(column for _, column in filled) + 1))


def shown_as(number_format: str) -> type[float]:
    """The kind of number that one of Excel's formats makes: `0.0%` shows per cent, and `#,##0,` thousands."""
    positive = _LITERAL.sub("", number_format).split(";")[0]
    if "%" in positive:
        return PerCent
    return Thousands if re.search(r"[0#?],+(?![,0#?])", positive) else float
