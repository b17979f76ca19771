"""Cutting a sheet into bands: titles, rows of headings, and the rows under them."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fucaraccio.sheets.formats.grid import Grid, Row, Uncomputed, is_number, text_of
from fucaraccio.sheets.reading import LABELS
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import span_of

SAMPLE = 400  # rows by which a column is judged
_NO_HEADING = re.compile(r"\d{1,3}\.\d*[1-9]\d*|[2-9]\d\d|[3-9]\d{3}|\d{5,15}", re.ASCII)  # neither a year nor an age
_STUBS = (*LABELS, "skip", "choice")


class Band(NamedTuple):
    grid: Grid
    titles: list[int]
    levels: list[int]  # the rows of headings
    body: range
    figures: list[int]  # the rows of the body that hold figures

    def sample(self) -> list[Row]:
        """Rows from the start and from all along."""
        spread = self.figures[SAMPLE :: max(1, len(self.figures) // SAMPLE)]
        return [self.grid.rows[row] for row in self.figures[:SAMPLE] + spread]


def filled(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row) if cell != ""]


def is_figure(cell: object) -> bool:
    return is_number(cell) or isinstance(cell, Uncomputed)


def _is_age(cell: object) -> bool:
    return not is_number(cell) and bool(span_of(cell))


def _may_be_headings(numbers: Sequence[object]) -> bool:
    """Years, or ages or numbered groups that count up."""
    if all(map(phrases.when_of, numbers)):
        return True
    ages = [span[0] for span in map(span_of, numbers) if span]
    steps = [after - before for before, after in pairwise(ages)]
    counts_up = all(0 < step <= 5 or step < -30 for step in steps)
    return len(ages) == len(numbers) > 1 and counts_up and (len(ages) > 5 or ages == [*range(1, len(ages) + 1)])


class _Scanner:
    def __init__(self, grid: Grid) -> None:
        self.grid, self.rows = grid, grid.rows
        self.seen: set[object] = set()  # the words of the headings so far
        self.labelled: set[int] = set()  # the columns that they call labels
        self.variables: int | None = None  # the column of variables, in a long table
        self.covered = False  # whether there are headings yet

    def note_headings(self, row: Row) -> None:
        self.seen.update(row)
        self.labelled.update(c for c in filled(row) if words.role_of(row[c]) in _STUBS and not is_number(row[c]))
        self.covered = True
        self.variables = next((c for c in filled(row) if words.role_of(row[c]) == "variable"), None)

    def holds_figures(self, row: Row) -> bool:
        if type(row[-1]) is str and _NO_HEADING.fullmatch(row[-1]):
            return True
        if type(row[0]) is str and row[0][:1].isalpha():  # a long table's row, settled at little cost
            for column in self.labelled:
                if is_number(row[column]):
                    return True
        if self.variables is not None and words.text_variable_of(row[self.variables]):
            return True
        for cell in reversed(row):
            if cell != "" and is_figure(cell):
                if len(text_of(cell)) > 4 or not (phrases.when_of(cell) or span_of(cell)):
                    return True
                break
        else:
            return False
        numbers = [column for column, cell in enumerate(row) if cell != "" and is_figure(cell)]
        if not _may_be_headings([row[column] for column in numbers]):
            return True
        texts = [cell for cell in row if cell != "" and not is_number(cell)]
        if not texts and len(numbers) == 1:
            return False
        left = [cell for cell in row[: numbers[0]] if cell != ""]
        if any(map(_is_age, left)) or self.labelled.intersection(numbers):
            return True
        stubs = [
            (column, words.role_of(row[column])) for column in filled(row[: numbers[0]]) if row[column] not in self.seen
        ]
        return self.covered and not all(
            role and (role != "group" or column not in self.labelled) for column, role in stubs
        )

    def is_heading(self, number: int) -> bool:
        """Whether a row without figures heads columns."""
        row = self.rows[number]
        cells = [row[column] for column in filled(row)]
        if len(cells) < 2 or any(map(words.is_no_figure, (cell for cell in cells if cell not in ("x", "X", "%")))):
            return False
        roles = [role for role in map(words.role_of, cells) if role not in ("", "code", "skip")]
        if (
            len(cells) == 2
            and cells[0] not in self.seen
            and words.role_of(cells[0]) in ("group", "sex", "year", "unit")
        ):
            return not self.covered and bool(words.role_of(cells[1]) or words.variable_of(cells[1]))  # Sex: Females
        opens_notes = not filled(self.rows[number - 1]) and words.role_of(cells[-1]) == "skip"
        if opens_notes or all(cell in self.seen for cell in cells):
            return True
        if self.covered and any(_is_age(row[c]) or words.variable_of(row[c]) for c in self.labelled):
            return False
        said = [phrases.facets_of(cell, ages=True) for cell in cells]
        known = sum(bool(each.sex or each.when or each.age or each.variable) for each in said)
        stubs = [role for role in roles if role != "group" or not self.covered or cells[0] in self.seen]
        return bool(stubs) or (known > 1 and not _is_age(cells[0])) or (known > 1 and sum(map(_is_age, cells)) > 2)

    def bands(self) -> Iterator[Band]:
        starts: list[tuple[list[int], list[int]]] = []  # the rows above the figures, and those with figures
        gap: list[int] = []
        headed = False
        for number, row in enumerate(self.rows):
            if not self.holds_figures(row):
                if filled(row):
                    gap.append(number)
                    if self.is_heading(number):
                        self.labelled = self.labelled if headed else set()
                        self.note_headings(row)
                        headed = True
                continue
            if headed or not starts or (gap and not self.covered and len(filled(self.rows[gap[-1]])) > 1):
                starts.append((gap, []))
            starts[-1][1].append(number)
            if gap:
                gap, headed = [], False
        found = [self._band(above, figures) for above, figures in starts]
        for band, after in pairwise([*found, None]):
            assert band
            end = min([*after.levels, after.body.start]) if after else len(self.rows)
            yield band._replace(body=range(band.body.start, end))

    def _band(self, above: list[int], figures: list[int]) -> Band:
        band = Band(self.grid, above, [], range(figures[0], figures[-1] + 1), figures)
        numeric = numeric_columns(band.sample())
        numeric = numeric or [len(self.rows[0]) - 1]  # a long table whose values are all text
        levels = self._levels(above, numeric, self.rows[figures[0]])
        if not levels:
            return band
        titles = [row for row in above if row < levels[0] and not any(map(words.is_no_figure, self.rows[row]))]
        return band._replace(titles=titles, levels=levels, body=range(levels[-1] + 1, figures[-1] + 1))

    def _levels(self, above: list[int], numeric: list[int], first: Row) -> list[int]:
        def heads_figures(row: Row) -> bool:
            over = [row[column] for column in numeric if row[column] != "" and (column or len(filled(row)) > 1)]
            marks = all(words.is_no_figure(cell) for cell in over)
            return not marks and (len(filled(row)) > 1 or len(numeric) == 1) and not is_data(row)

        def is_data(row: Row) -> bool:
            stub = row[: numeric[0]]
            return any(_is_age(cell) or words.variable_of(cell) in words.SETTINGS for cell in stub)

        candidates = [number for number in above if heads_figures(self.rows[number])]
        known = [number for number in candidates if self.is_heading(number)] or candidates
        if not known:
            return []
        lowest = known[-1]
        while lowest + 1 in above and self._continues(self.rows[lowest + 1], numeric, lowest + 1 in candidates):
            lowest += 1
        levels = [lowest]
        while levels[0] - 1 in above and self._tops(self.rows[levels[0] - 1], self.rows[levels[0]], numeric):
            levels.insert(0, levels[0] - 1)
        return levels

    @staticmethod
    def _continues(row: Row, numeric: list[int], over_figures: bool) -> bool:
        stub = [cell for cell in row[: numeric[0]] if cell != ""]
        named = all(words.role_of(cell) in _STUBS for cell in stub)
        return named and (
            over_figures
            or (bool(stub) and len(filled(row)) == len(stub) and words.role_of(stub[0]) != "group")
            or any(words.word(cell).startswith("geo") for cell in stub)
        )

    @staticmethod
    def _tops(row: Row, below: Row, numeric: list[int]) -> bool:
        """Whether a row just above headings is another of them, and not a title."""
        stub = [column for column in filled(row) if column < numeric[0] or column == 0]
        over = [row[column] for column in filled(row) if column not in stub]
        if not over or words.is_a("about_the_file", row[0]) or words.word(row[filled(row)[0]]).startswith("area #"):
            return False
        if len(stub) == len(over) == 1 and below[stub[0]] != "" and words.role_of(row[stub[0]]) in ("unit", "group"):
            return False
        return all(words.role_of(row[column]) in _STUBS or below[column] == "" for column in stub)


def numeric_columns(sample: list[Row]) -> list[int]:
    """The columns that hold more numbers than words."""
    found = []
    for column, cells in enumerate(zip(*sample, strict=True)):
        numbers = sum(map(is_figure, cells))
        texts = sum(cell != "" and not words.is_no_figure(cell) for cell in cells) - numbers
        if numbers > texts or (not texts and any(cell != "" for cell in cells)):
            found.append(column)
    return found


def _panels(grid: Grid) -> list[Grid]:
    """Tables side by side, each with its own column of ages, as grids in which the others are blank."""
    for row in grid.rows[:60]:
        ages = [
            c for c in filled(row) if words.role_of(row[c]) == "age" and not span_of(row[c]) and row.count(row[c]) > 1
        ]
        if len(ages) > 1 and len(ages) < 40 and all(after - before > 1 for before, after in pairwise(ages)):
            lead = ages[0] - filled(row)[0]
            lead = lead if row[ages[1] - lead : ages[1]] == row[ages[0] - lead : ages[0]] else 0
            edges = [0, *(column - lead for column in ages[1:]), len(row)]
            titles = grid.rows.index(row)
            return [
                grid._replace(
                    rows=[
                        each
                        if number < titles and filled(each) == [0]
                        else [""] * start + list(each[start:end]) + [""] * (len(row) - end)
                        for number, each in enumerate(grid.rows)
                    ]
                )
                for start, end in pairwise(edges)
            ]
    return [grid]


def bands_of(grid: Grid) -> list[Band]:
    if not grid.rows or not grid.rows[0]:
        return []
    return [band for panel in _panels(grid) for band in _Scanner(panel).bands()]
