"""Layouts that were folded to fit a page, made plain before anything is guessed. Cells keep their rows."""

from collections.abc import Sequence
from itertools import pairwise

from fucaraccio.sheets.formats.grid import Grid, Row, is_number
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import span_of

TOP = 60  # rows within which a sheet's first headings are looked for
MOST_PANELS = 40
_BOTH = "both sexes"
MOST_INDICATORS = 5000  # rows: a longer table was not laid out for the eye


def unfolded(grid: Grid) -> list[Grid]:
    return [_with_whole_indicators(_with_layers_as_labels(panel)) for panel in _panels(grid)]


def are_alike(one: Sequence[object], other: Sequence[object]) -> bool:
    """Whether two columns hold the same labels, but for a few slips."""
    return sum(a == b for a, b in zip(one, other, strict=False)) > 0.8 * max(len(one), len(other))


def _panels(grid: Grid) -> list[Grid]:
    """Tables side by side, each with its own ages or places, as grids in which the others are blank."""
    for number, row in enumerate(grid.rows[:TOP]):
        stubs = _repeated(row, "age") or _own_places(grid, number)
        if 1 < len(stubs) < MOST_PANELS and all(after - before > 1 for before, after in pairwise(stubs)):
            lead = stubs[0] - next(column for column, cell in enumerate(row) if cell != "")
            if row[stubs[1] - lead : stubs[1]] != row[stubs[0] - lead : stubs[0]]:
                lead = 0
            edges = [0, *(column - lead for column in stubs[1:]), len(row)]
            return [_panel(grid, number, start, end) for start, end in pairwise(edges)]
    return [grid]


def _repeated(row: Row, role: str) -> list[int]:
    found = [column for column, cell in enumerate(row) if isinstance(cell, str) and cell[:1].isalpha()]
    found = [column for column in found if words.role_of(row[column]) == role and not span_of(row[column])]
    found = [column for column in found if not words.is_a("unknown", row[column])]
    return [column for column in found if row.count(row[column]) > 1] if len(found) < 4 * MOST_PANELS else []


def _own_places(grid: Grid, number: int) -> list[int]:
    """The columns of a list of places that goes on to the right, under the same headings."""
    row = grid.rows[number]
    if any(is_number(cell) and not (phrases.when_of(cell) or span_of(cell)) for cell in row):
        return []  # a row of data, where a place like País may stand in several columns
    stubs = _repeated(row, "group")
    stubs = [column for column in stubs if row[column] == row[stubs[0]]]
    if len(stubs) < 2 or list(row[stubs[0] : stubs[0] + 2]) != list(row[stubs[1] : stubs[1] + 2]):
        return []
    first, second = ([each[c] for each in grid.rows[number + 1 : number + TOP] if each[c] != ""] for c in stubs[:2])
    is_of_names = bool(second) and not any(map(is_number, second))
    return stubs if is_of_names and not are_alike(first, second) else []


def _panel(grid: Grid, headings: int, start: int, end: int) -> Grid:
    def cut(number: int, row: Row) -> Row:
        is_title = number < headings and all(cell == "" for cell in row[1:])
        return row if is_title else [""] * start + list(row[start:end]) + [""] * (len(row) - end)

    return grid._replace(rows=[cut(number, row) for number, row in enumerate(grid.rows)])


def _with_layers_as_labels(grid: Grid) -> Grid:
    """Redatam names each layer of a three-way table beside that layer's headings. The name goes to its first row.

    Sexo        Edad   Año               Sexo        Edad   Año
    Masculino          2019  2020   →    Sexo        Edad   2019  2020
                0-14     38    33        Masculino   0-14     38    33
    """
    top = next((number for number in range(1, min(TOP, len(grid.rows))) if _opens_layers(grid.rows, number)), None)
    if top is None:
        return grid
    rows, at = list(grid.rows), _first_filled(grid.rows[top])
    stubs = grid.rows[top - 1][at : at + 2]
    for number in range(top, len(rows) - 1):
        row, below = grid.rows[number], grid.rows[number + 1]
        if _is_layer(row, below, at):
            rows[number] = [*row[:at], *stubs, *row[at + 2 :]]
            rows[number + 1] = [*below[:at], row[at], *below[at + 1 :]]
    return grid._replace(rows=rows)


def _first_filled(row: Row) -> int:
    return next((column for column, cell in enumerate(row) if cell != ""), len(row))


def _opens_layers(rows: Sequence[Row], number: int) -> bool:
    at = _first_filled(rows[number])
    if number + 1 == len(rows) or not _is_layer(rows[number], rows[number + 1], at):
        return False
    named = [column for column, cell in enumerate(rows[number - 1]) if cell != ""]
    return named == [at, at + 1, at + 2]


def _is_layer(row: Row, below: Row, at: int) -> bool:
    if at + 3 >= len(row) or "" in (row[at], row[at + 2], below[at + 1]) or (row[at + 1], below[at]) != ("", ""):
        return False
    across = [cell for cell in row[at + 2 :] if cell != ""]
    return len(across) > 1 and all(phrases.when_of(cell) or not is_number(cell) for cell in across)


def _with_whole_indicators(grid: Grid) -> Grid:
    """In a printed table of indicators, a label runs over several rows. Each row of figures gets all of its own.

    Mortalidad
    Esperanza de vida:
       Hombres             71.3   →   Esperanza de vida: Hombres         71.3
    Mortalidad infantil:   14.3       Mortalidad infantil: (por mil)     14.3
       (por mil)
    """
    if len(grid.rows) > MOST_INDICATORS or not any(_heads_indicators(row) for row in grid.rows[:TOP]):
        return grid
    rows = [list(row) for row in grid.rows]
    parent: list[object] = []
    for above, row in pairwise(rows):
        if row[0] == "":
            continue
        is_bare = all(cell == "" for cell in row[1:])
        if is_bare and words.is_a("topic", row[0]):
            row[0], parent = "", []
        elif is_bare and _ends_in_a_unit(str(row[0])) and any(map(is_number, above[1:])):
            above[0], row[0] = f"{above[0]} {row[0][row[0].find('(') :]}", ""
        elif _ends_the_label_above(row, above):
            above[0], row[0] = "", f"{above[0]} {row[0][row[0].find('(') :]}"
        elif parent and not is_bare and (words.sex_of(row[0]) or words.is_a("total", row[0])):
            row[0] = f"{parent[0]} {row[0] if words.sex_of(row[0]) else _BOTH}"
            if all(cell == "" for cell in above[1:]):
                above[0] = ""
        else:
            parent = row[:1] if not is_bare or phrases.facets_of(row[0]).variable else []
    return grid._replace(rows=rows)


def _ends_the_label_above(row: Row, above: Row) -> bool:
    """The figures stand on a label's second line."""
    opens = str(above[0]).endswith(":") and all(cell == "" for cell in above[1:])
    return opens and _ends_in_a_unit(str(row[0])) and not row[0][:1].isupper() and any(map(is_number, row[1:]))


def _ends_in_a_unit(label: str) -> bool:
    """The last line of a label, and not an indicator of its own."""
    is_new = label[:1].isupper() and phrases.facets_of(label).variable
    return label.endswith(")") and bool(words.unit_in(label)) and not is_new


def _heads_indicators(row: Row) -> bool:
    """A column of indicators comes first, and the table is not a long one."""
    return words.role_of(row[0]) == "variable" and not any(words.role_of(cell) in ("value", "sex") for cell in row[1:])
