"""A table of text cells, and its fixed-width layout."""

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

WIDTH = 79
GAP = 2


class Table(NamedTuple):
    """The first `stubs` columns name the rows, and are repeated when a wide table folds into blocks."""

    title: Sequence[str]
    header: Sequence[Sequence[str]]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()
    key: str = ""  # names it in a run's skipped_tables
    stubs: int = 1


def fixed(values: Iterable[float], decimals: int) -> list[str]:
    return [f"{value:z.{decimals}f}" for value in values]


def grouped(value: float, decimals: int = 0) -> str:
    """A number with spaces between thousands, which reads the same in both languages."""
    return f"{value:z,.{decimals}f}".replace(",", " ")


def side_by_side(*columns: Sequence[str]) -> list[Sequence[str]]:
    return list(zip(*columns, strict=True))


@lru_cache(maxsize=1 << 16)
def _wide(text: str) -> int:
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def width_of(text: str) -> int:
    return len(text) if text.isascii() else _wide(text)


def wrapped(text: str, width: int = WIDTH) -> list[str]:
    """Lines that fit; those that already do are left as they are."""
    return [
        part
        for line in text.split("\n")
        for part in ([line] if len(line) <= width else textwrap.wrap(line, width, break_on_hyphens=False))
    ]


def folded(table: Table, width: int) -> Iterator[tuple[list[int], list[int]]]:
    """The columns of each block, and their widths."""
    widths = [max(map(width_of, column)) for column in zip(*table.header, *table.rows, strict=True)]
    stubs, taken = list(range(table.stubs)), sum(widths[: table.stubs]) + GAP * (table.stubs - 1)
    block, used = list(stubs), taken
    for column in range(table.stubs, len(widths)):
        if block != stubs and used + GAP + widths[column] > width:
            yield block, [widths[each] for each in block]
            block, used = list(stubs), taken
        block.append(column)
        used += GAP + widths[column]
    yield block, [widths[each] for each in block]


def lines(table: Table, width: int = WIDTH) -> Iterator[str]:
    for title in table.title:
        yield from wrapped(title, width)
    for columns, widths in folded(table, width) if table.rows else ():
        yield ""
        for row in (*table.header, *table.rows):
            stub = row[0] + " " * (widths[0] - width_of(row[0]))
            cells = zip(columns[1:], widths[1:], strict=True)
            yield (stub + "".join(" " * (GAP + size - width_of(row[i])) + row[i] for i, size in cells)).rstrip()
    if table.notes:
        yield ""
    for note in table.notes:
        yield from wrapped(note, width)
