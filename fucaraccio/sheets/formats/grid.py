"""A sheet as rows of cells, and how a message names a place in it."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from fucaraccio import numerals
from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr

FORMULA = re.compile(r"'*[=+\-@]")  # how text starts that a spreadsheet would compute
HEADING_ROWS = 20  # within which our own table has its headings, under any title that users add
Row = Sequence[Any]  # text without spaces around it, numbers and dates; "" is empty
Position = tuple[int, int]  # row and column


class PerCent(float):
    """The proportion in a cell that shows it per cent: 0.35 for 35%."""


class Thousands(float):
    """The whole number in a cell that shows it in thousands or millions: 2000000 for 2,000."""


class Uncomputed(str):
    """The text of a formula whose value the workbook does not hold."""

    def error(self, *where: str) -> InputError:
        formula = quoted(self)
        return InputError(
            tr(
                f"la fórmula {formula} no tiene valor guardado. Abra el libro en Excel o LibreOffice y guárdelo.",
                f"the formula {formula} has no stored value. Open the workbook in Excel or LibreOffice and save it.",
            ),
            *where,
        )


class Grid(NamedTuple):
    source: str  # the file, and the sheet of a workbook, as messages name it
    name: str
    rows: Sequence[Row]  # all of one width
    delimiter: str = ""
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    indents: Mapping[Position, int] = MappingProxyType({})  # of text, in spaces, where it is not zero


def is_our_long_table(grid: Grid) -> bool:
    """Whether it has the headings of the table that we write, where a name is kept as it was typed."""
    return any({"group", "variable"} <= {text_of(cell).lower() for cell in row} for row in grid.rows[:HEADING_ROWS])


def squared(rows: list[list[Any]]) -> list[list[Any]]:
    """The rows, brought to the width of the last column that holds something."""
    width = 0
    for row in rows:
        while len(row) > width and row[-1] == "":
            row.pop()
        width = max(width, len(row))
    for row in rows:
        row.extend([""] * (width - len(row)))
    return rows


def indent_of(text: str) -> int:
    """The spaces before a label. Those before a number only align it."""
    if not text[:1].isspace() or text.isspace() or is_number(text.strip()):
        return 0
    return len(text) - len(text.lstrip())


def stripped(rows: list[list[Any]]) -> tuple[list[list[Any]], dict[Position, int]]:
    """The rows, squared and without spaces around their text, and the indentation that those gave."""
    indents = {}
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            if type(cell) is str and (bare := cell.strip()) != cell:
                row[column] = bare
                if indent := indent_of(cell):
                    indents[number, column] = indent
    return squared(rows), indents


def is_number(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(cell) and not cell[0].isalpha() and numerals.is_number(cell)
    return type(cell) in (int, float, PerCent, Thousands)


def text_of(cell: object) -> str:
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def letters(column: int) -> str:
    name = ""
    while column >= 0:
        column, name = column // 26 - 1, chr(ord("A") + column % 26) + name
    return name


def place(source: str, row: int, column: int | None = None) -> list[str]:
    """Rows and columns count from 0, and are told as a spreadsheet shows them."""
    where = [source, tr(f"fila {row + 1}", f"row {row + 1}")]
    return where if column is None else [*where, tr(f"columna {letters(column)}", f"column {letters(column)}")]


def as_typed(cell: object) -> str:
    """A name as typed, less the apostrophe that keeps a spreadsheet from computing it."""
    text = unicodedata.normalize("NFC", re.sub(r"[^\S ]", " ", text_of(cell).strip()))
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text
