"""Dots that only lay a label out: the US Census Bureau's `.Under 5 years`, and the leaders of `Alachua......`."""

import re

from fucaraccio.sheets.formats.grid import Grid, Row, is_number, is_our_long_table
from fucaraccio.sheets.formats.sheet import SPACES_PER_INDENT

TOP = 300  # rows within which a column shows its dots
_INDENTED = re.compile(r"\.+ ?(?:[^\W\d]{2}|[^\W\d]['’. ]|\d+ ?(?:\+|[-–] ?\d|[^\W\d]{2}|a \d))")
_LEADERS = re.compile(r"(?<=[\w+)/]) ?(?:(?:\. ?){3,}|…[.… ]*)$")


def without_dots(grid: Grid) -> Grid:
    """The grid with bare labels, each indented by one step for each dot before it."""
    columns = {column for row in grid.rows[:TOP] for column, cell in enumerate(row) if _is_dotted(cell)}
    if not columns or is_our_long_table(grid):
        return grid
    rows, indents = list(grid.rows), dict(grid.indents)
    for number, row in enumerate(grid.rows):
        for column in columns:
            if _is_dotted(cell := row[column]) or _is_single_age(row, column):
                label = cell.lstrip(". ")
                rows[number] = [*rows[number][:column], _LEADERS.sub("", label), *rows[number][column + 1 :]]
                if depth := len(cell) - len(label):
                    indents[number, column] = indents.get((number, column), 0) + depth * SPACES_PER_INDENT
    return grid._replace(rows=rows, indents=indents)


def _is_dotted(cell: object) -> bool:
    if not isinstance(cell, str):
        return False
    if cell.startswith("."):
        return bool(_INDENTED.match(cell))
    return cell.endswith((".", "…")) and bool(_LEADERS.search(cell))


def _is_single_age(row: Row, column: int) -> bool:
    """`.5`, first in its row and with figures after it, in a column that has labels like `.100+`."""
    cell = row[column]
    if not (isinstance(cell, str) and re.fullmatch(r"\.+\d{1,3}", cell)):
        return False
    return all(each == "" for each in row[:column]) and any(map(is_number, row[column + 1 :]))
