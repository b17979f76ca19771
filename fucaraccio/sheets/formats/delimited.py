"""Text whose cells are set apart by commas, semicolons, tabs or bars."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from sys import intern

from fucaraccio import limits
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.sheets.formats import aligned
from fucaraccio.sheets.formats.grid import Grid, Position, indent_of, squared

SAMPLE = 200  # lines


def grid(text: str, source: str) -> Grid:
    if stated := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        delimiter, text = stated[1], text[stated.end() - 1 :]
    elif re.match(r"[\w,]+,\w+\\\w+ *\t", text):
        delimiter, text = "\t", _from_eurostat(text)
    else:
        sample = text[:100_000].split("\n")[:SAMPLE]
        scores = {mark: _regularity(sample, mark) for mark in "\t;|,"}
        delimiter = max(scores, key=scores.__getitem__)
        if aligned.regularity(sample) > scores[delimiter]:
            rows = aligned.rows(text.split("\n"))
            return _squared(source, rows, " ")._replace(indents=aligned.indents(text.split("\n"), rows))
    rows = _rows(_lines(text), delimiter)
    return _squared(source, rows, delimiter)._replace(indents=_indents(text, delimiter, rows))


def _lines(text: str) -> Iterable[str]:
    return (found[0] for found in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _indents(text: str, delimiter: str, rows: list[list[str]]) -> dict[Position, int]:
    """The rows were read past the spaces that start a cell, so a text that has any is read again."""
    starts = (before + space for before in ("\n", delimiter, '"') for space in " \xa0")
    indents = {}
    if any(start in text for start in starts):
        with suppress(csv.Error):  # a quote after a space may be read otherwise this time
            spaced = csv.reader(_lines(text), delimiter=delimiter)
            for number, (row, cells) in enumerate(zip(rows, spaced, strict=False)):
                for column, cell in enumerate(cells[: len(row)]):
                    if (indent := indent_of(cell)) and cell.strip() == row[column]:
                        indents[number, column] = indent
    return indents


def _squared(source: str, rows: list[list[str]], delimiter: str) -> Grid:
    limits.CELLS.check(len(rows) * max(map(len, rows), default=0))
    return Grid(source, "", squared(rows), delimiter)


def _rows(lines: Iterable[str], delimiter: str) -> list[list[str]]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        return [[*map(intern, map(str.strip, row))] for row in reader]
    except csv.Error as error:
        raise InputError(
            tr(
                "hay comillas sin cerrar o una celda enorme en esta fila o antes. Corríjalo.",
                "there is an unclosed quote or a huge cell in this row or before it. Correct it.",
            ),
            tr(f"fila {reader.line_num}", f"row {reader.line_num}"),
        ) from error


def _regularity(lines: list[str], delimiter: str) -> float:
    """How many lines split into the commonest number of cells. Commas also stand in numbers and titles."""
    widths = Counter(len(row) for row in csv.reader(lines, delimiter=delimiter) if len(row) > 1)
    return max(widths.values(), default=0) * (0.5 if delimiter == "," else 1)


def _from_eurostat(text: str) -> str:
    """Eurostat's bulk files join the labels with commas, and put letters after provisional figures."""
    return re.sub(r"(?m)(?<=[\d:]) [a-z]{1,3}(?=\t|$)", "", re.sub(r"\\\w+", "", text, count=1)).replace(",", "\t")
