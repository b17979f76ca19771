"""Text whose columns are lined up with spaces, as the Human Mortality Database and old printouts are."""

import re
from collections import Counter

from fucaraccio.sheets.formats.grid import Position, is_number

_CELL = re.compile(r"\S+(?: \S+)*")  # two spaces end it
_WORD = re.compile(r'"[^"]*"|\S+')


def _has_figures(line: str) -> bool:
    words = line.split()
    return len(words) > 1 and is_number(words[-1]) and not re.search(r"[\t;|]|, | ,|[^\d ],|,[^\d ]", line)


def _splitting(lines: list[str]) -> tuple[re.Pattern[str], int, int]:
    """How to split the lines, into how many cells, and how many lines agree. Single spaces are the last resort."""
    figures = [line for line in lines if _has_figures(line)]
    found = []
    for pattern in (_CELL, _WORD):
        cells = [pattern.findall(line) for line in figures]
        widths = Counter(len(row) for row in cells if len(row) > 1 and is_number(row[-1]))
        found.append((pattern, *(widths.most_common(1) or [(0, 0)])[0]))
    return found[0] if 2 * found[0][2] > len(figures) else found[1]


def regularity(lines: list[str]) -> float:
    """How many lines are rows of such a table."""
    pattern, _, agreeing = _splitting(lines)
    return agreeing * (1 if pattern is _CELL else 0.4)


def rows(lines: list[str]) -> list[list[str]]:
    pattern, width, _ = _splitting(lines[:2000])
    split = [[*pattern.finditer(line)] for line in lines]
    full = [row for row in split if len(row) == width and is_number(row[-1][0])]
    spans = [
        (min(cell.start() for cell in column), max(cell.end() for cell in column)) for column in zip(*full, strict=True)
    ]
    table = []
    for line, found in zip(lines, split, strict=True):
        cells = [cell[0].strip('"') for cell in found]
        if pattern is _WORD:
            table.append(cells if len(cells) == width or _has_figures(line) else [line.strip()])
        else:
            table.append(cells if len(cells) >= width else _placed(found, spans))
    return table


def indents(lines: list[str], table: list[list[str]]) -> dict[Position, int]:
    """Of the labels that start the rows of figures, unless they are lined up at their right."""
    spans = {
        number: (line.find(row[0]), line.find(row[0]) + len(row[0]))
        for number, (line, row) in enumerate(zip(lines, table, strict=True))
        if len(row) > 1 and row[0] and not is_number(row[0]) and is_number(row[-1])
    }
    if len({end for _, end in spans.values()}) < 2:
        return {}
    margin = min(start for start, _ in spans.values())
    return {(number, 0): start - margin for number, (start, _) in spans.items() if start > margin}


def _placed(cells: list[re.Match[str]], spans: list[tuple[int, int]]) -> list[str]:
    """A line with fewer cells: each goes under the column that it overlaps most."""
    row = [""] * len(spans)
    for cell in cells:
        overlaps = [min(end, cell.end()) - max(start, cell.start()) for start, end in spans]
        column = 0 if cell.start() < spans[0][1] else overlaps.index(max(overlaps))
        row[column] = f"{row[column]}  {cell[0]}".strip()
    return row
