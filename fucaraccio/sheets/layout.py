"""Finding the table in a sheet: its titles, its headings, and what each column holds."""

from itertools import islice
from typing import NamedTuple

from fucaraccio.sheets import headings
from fucaraccio.sheets.formats.files import HEAD, Row, Sheet, is_empty, is_number
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import span_of
from fucaraccio.sheets.words.vocabulary import Facets

DESCRIPTORS = ("group", "variable", "year", "sex", "age")


class Layout(NamedTuple):
    header_row: int  # counted from 1: the last row of headings
    width: int
    descriptors: dict[str, int]  # the columns that say what each row is about
    values: dict[int, Facets]  # the columns of numbers, with what their headings say
    title: str
    is_long: bool


def _filled(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row) if not is_empty(cell)]


def find_layout(sheet: Sheet) -> Layout | None:
    head = [list(row) for row in islice(sheet.rows(), HEAD)]
    width = max((max(_filled(row), default=0) + 1 for row in head), default=0)
    head = [(row + [None] * width)[:width] for row in head]
    for number, row in enumerate(head, 1):
        roles = [words.role_of(cell) for cell in row]
        if "variable" in roles and "value" in roles:
            descriptors = {role: roles.index(role) for role in DESCRIPTORS if role in roles}
            return Layout(number, _filled(row)[-1] + 1, descriptors, {roles.index("value"): Facets()}, "", True)
    if found := _by_ages(head, width):
        return _wide(head, *found)
    if found := _with_ages_across(head):
        return _wide(head, *found, across=True)
    found = _by_headings(head)
    return _wide(head, *found) if found else None


def _by_ages(head: list[list[object]], width: int) -> tuple[int, int] | None:
    """The last row of headings and the column of ages, where some column holds age groups."""
    for column in range(min(width, 8)):
        figures = slice(column + 1, None) if column < width - 1 else slice(column)
        ages = [i for i, row in enumerate(head) if span_of(row[column]) and any(map(is_number, row[figures]))]
        if sum(not is_number(head[i][column]) for i in ages) < 3:
            continue
        for above in reversed(range(ages[0])):
            if _filled(head[above][figures]) and not _is_sum(head[above], head[:above], column, figures):
                return above, column
    return None


def _is_sum(row: Row, above: list[list[object]], column: int, figures: slice) -> bool:
    """A total, a sex, or a name with its figures, between the headings and the first age."""
    label = words.word(row[column])
    if label in words.TOTAL_WORDS or label in words.SEX_WORDS:
        return True
    has_headings = any(words.role_of(cell) == "age" for each in above if _filled(each[figures]) for cell in each)
    return bool(label) and not words.role_of(label) and has_headings and any(map(_is_figure, row[figures]))


def _is_figure(cell: object) -> bool:
    return is_number(cell) and not words.when_of(cell)


def _by_headings(head: list[list[object]]) -> tuple[int, int] | None:
    """The last row of headings and the last descriptive column, where a heading names one."""
    for number, row in enumerate(head):
        named = [column for column, cell in enumerate(row) if words.role_of(cell) in DESCRIPTORS]
        for below in range(number + 1, min(number + 5, len(head))) if named else ():
            if any(not is_empty(head[below][column]) for column in named):
                if any(map(is_number, head[below][named[-1] + 1 :])):
                    return max(i for i in range(below) if _filled(head[i])), named[-1]
                break
    return None


def _with_ages_across(head: list[list[object]]) -> tuple[int, int] | None:
    """The row of headings that names ages, and the last descriptive column (-1 if there is none)."""
    for number, row in enumerate(head[:-1]):
        labels = [headings.age_label(cell) for cell in row]
        if headings.are_ages(labels):
            first = next(column for column, label in enumerate(labels) if label is not None)
            named = [
                column
                for column in range(first)
                if words.role_of(row[column]) in DESCRIPTORS or _texts(head[number + 1 :], column, first)
            ]
            return number, max(named, default=-1)
        if sum(map(_is_figure, row)) > 2:
            break  # the figures have begun
    return None


def _texts(body: list[list[object]], column: int, figures_from: int) -> list[object]:
    """A column's cells in the rows with figures, if none of them is a number."""
    cells = [row[column] for row in body if not is_empty(row[column]) and _filled(row[figures_from:])]
    return [] if any(map(is_number, cells)) else cells


def _descriptors(levels: list[list[object]], body: list[list[object]], stub: int, *, across: bool) -> dict[str, int]:
    descriptors: dict[str, int] = {}
    for row in reversed(levels):
        for column, cell in enumerate(row):
            role = words.role_of(cell)
            if role in DESCRIPTORS and (column <= stub or (len(levels) == 1 and role != "age")):
                descriptors.setdefault(role, column)
    if across:
        descriptors.pop("age", None)  # the corner may name the columns
    elif stub not in descriptors.values() or (
        "age" not in descriptors and headings.are_ages([row[stub] for row in body])  # under a heading like Grupo
    ):
        descriptors = {role: column for role, column in descriptors.items() if column != stub} | {"age": stub}
    for column in range(stub + 1):  # under a heading that we do not know, like Cantón
        if column not in descriptors.values() and (cells := _texts(body, column, stub + 1)):
            of_sexes = any(words.word(cell) in words.SEX_WORDS for cell in cells)
            descriptors.setdefault("sex" if of_sexes else "group", column)
    if "group" in descriptors:  # of provinces and their municipalities, the finer
        named = [
            c for c in range(stub + 1) if c not in descriptors.values() and words.role_of(levels[-1][c]) == "group"
        ]
        descriptors["group"] = max([descriptors["group"], *named], key=lambda c: len({row[c] for row in body}))
    return descriptors


def _wide(head: list[list[object]], last: int, stub: int, *, across: bool = False) -> Layout:
    def is_heading(row: Row) -> bool:
        corner = zip(row[: stub + 1], head[last], strict=False)
        return bool(_filled(row[stub + 1 :])) and all(
            is_empty(cell) or words.role_of(cell) or (across and is_empty(below)) for cell, below in corner
        )

    first = last
    while first > max(0, last - 2) and is_heading(head[first - 1]):
        first -= 1
    levels, body = head[first : last + 1], head[last + 1 :]
    descriptors = _descriptors(levels, body, stub, across=across)
    columns = [
        column
        for column, cell in enumerate(levels[-1])
        if column not in descriptors.values()
        and any(not is_empty(row[column]) for row in levels)
        and (column > stub or words.facets_of(cell).sex)  # a pyramid's table has the men before the ages
    ]
    values = dict.fromkeys(columns, Facets())
    for row in levels:
        said = headings.level(row, columns, merged=row is not levels[-1], of_ages=across and row is levels[-1])
        for column, facets in zip(columns, said, strict=True):
            values[column] = facets.over(values[column])
    values = {
        column: facets
        for column, facets in values.items()
        if facets.sex or facets.when or facets.variable or span_of(facets.age) or not _texts(body, column, stub + 1)
    }  # the rest are remarks
    title = " ".join(str(cell) for row in head[:first] for cell in row if not is_empty(cell))
    return Layout(last + 1, max(columns + list(descriptors.values())) + 1, descriptors, values, title, False)
