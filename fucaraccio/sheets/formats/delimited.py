"""Text whose cells are set apart by commas, semicolons, tabs or bars."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from sys import intern

from fucaraccio import limits
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.sheets.formats import aligned
from fucaraccio.sheets.formats.grid import Grid, squared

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
            return _squared(source, aligned.rows(text.split("\n")), " ")
    lines = (found[0] for found in re.finditer(r"[^\n]*\n|[^\n]+", text))
    return _squared(source, _rows(lines, delimiter), delimiter)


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
