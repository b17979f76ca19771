"""Rows, columns and cells as a user names them: `5-7`, `D:G`, `A5:K120`, `Hoja 2!A5:K120`."""

import re
import sys
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from fucaraccio.errors import InputError, unknown
from fucaraccio.language import folded, quoted, tr
from fucaraccio.sheets.formats.grid import letters

ENDLESS = sys.maxsize  # where a range that names no end stops
_CELLS = re.compile(r"([A-Z]{0,3})([0-9]{0,7}):([A-Z]{0,3})([0-9]{0,7})")
_ROWS = re.compile(r"([0-9]{1,7})(?:[-:]([0-9]{1,7}))?")
_COLUMNS = re.compile(r"([A-Z]{1,3})(?::([A-Z]{1,3}))?")


class Cells(NamedTuple):
    """Counted from 0."""

    rows: range = range(ENDLESS)
    columns: range = range(ENDLESS)


def sheet_named(name: str, sheets: Sequence[str]) -> int:
    """A sheet's position, from its name or else its number."""
    handles = [*map(folded, sheets), *(str(number + 1) for number in range(len(sheets)))]
    if folded(name) not in handles:
        raise unknown(name, [sheet or "1" for sheet in sheets])
    return handles.index(folded(name)) % len(sheets)


def on_sheet(text: str, sheets: Sequence[str]) -> tuple[int | None, str]:
    """The sheet that `Hoja!A5:K120` names, or None for every sheet; and the rest."""
    name, mark, rest = text.rpartition("!")
    return (sheet_named(name.strip("' "), sheets) if mark else None), rest.strip()


def _column(name: str) -> int:
    number = 0
    for letter in name:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def columns_in(text: str) -> range:
    """Empty if the text is neither a column's letter nor a run of them."""
    found = _COLUMNS.fullmatch(text.upper())
    return range(_column(found[1]), _column(found[2] or found[1]) + 1) if found else range(0)


def rows_in(text: str) -> range:
    found = _ROWS.fullmatch(text)
    if found and 0 < int(found[1]) <= int(found[2] or found[1]):
        return range(int(found[1]) - 1, int(found[2] or found[1]))
    raise InputError(
        tr(
            f"{quoted(text)} no es una fila ni un tramo de filas, como 9 o 30-32.",
            f"{quoted(text)} is not a row or a run of rows, like 9 or 30-32.",
        )
    )


def cells_in(text: str) -> Cells:
    """`A5:K` goes down to the last row, and `5:120` takes every column."""
    if found := _CELLS.fullmatch(text.upper().replace("$", "")):
        left, top, right, bottom = found.groups()
        rows = range(int(top or 1) - 1, int(bottom or ENDLESS))
        columns = range(_column(left or "A"), _column(right) + 1 if right else ENDLESS)
        if rows and columns and rows.start >= 0 and any(found.groups()):
            return Cells(rows, columns)
    raise InputError(
        tr(
            f"{quoted(text)} no es un rango de celdas. Dé la de arriba a la izquierda y la de abajo a la derecha: "
            "A5:K120.",
            f"{quoted(text)} is not a range of cells. Give the top left one and the bottom right one: A5:K120.",
        )
    )


def runs_of(numbers: Iterable[int]) -> list[range]:
    """Numbers that follow one another."""
    groups = groupby(enumerate(sorted(set(numbers))), key=lambda pair: pair[1] - pair[0])
    runs = [[number for _, number in group] for _, group in groups]
    return [range(run[0], run[-1] + 1) for run in runs]


def written_rows(run: range) -> str:
    return f"{run[0] + 1}-{run[-1] + 1}" if len(run) > 1 else str(run[0] + 1)


def written_columns(run: range) -> str:
    return f"{letters(run[0])}:{letters(run[-1])}" if len(run) > 1 else letters(run[0])
