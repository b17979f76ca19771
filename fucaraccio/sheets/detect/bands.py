"""Cutting a sheet into bands: titles, rows of headings, and the rows under them."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from fucaraccio.sheets.detect.unfolding import unfolded
from fucaraccio.sheets.formats.grid import Grid, Row, Uncomputed, is_number, text_of
from fucaraccio.sheets.reading import LABELS
from fucaraccio.sheets.words import footnotes, phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import is_split_age, span_of

SAMPLE = 400  # rows by which a column is judged
_NO_HEADING = re.compile(r"\d{1,3}\.\d*[1-9]\d*|[2-9]\d\d|[3-9]\d{3}|\d{5,15}", re.ASCII)  # neither a year nor an age
_MOST_DIGITS = 15
_TAG = re.compile(r"#[a-z]\w*(?: ?\+ ?\w+)*")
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

    def note_keys(self) -> set[str]:
        """The numbers and letters of the notes under the figures."""
        below = self.grid.rows[self.figures[-1] + 1 :][:SAMPLE] if self.figures else []
        return footnotes.keys_of(" ".join(text_of(cell) for cell in row if cell != "") for row in below)


def filled(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row) if cell != ""]


def is_whole_number(cell: object) -> bool:
    """Plain digits, as nearly all the cells of a large table are. This is far quicker to tell than any number."""
    return type(cell) is str and cell.isascii() and cell.isdecimal() and len(cell) <= _MOST_DIGITS


@lru_cache(maxsize=1 << 12)
def _is_written_number(text: str) -> bool:
    """Remembered, because a census may hold one mark, like *, in a million cells."""
    return is_number(text)


def is_figure(cell: object) -> bool:
    if type(cell) is str:
        return is_whole_number(cell) or _is_written_number(cell)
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


def _is_tags(row: Row) -> bool:
    """A row under the headings that only tags the columns: `#adm1+name` (HXL), or 1, 2, 3, 4 from the first on."""
    cells = [cell for cell in row if cell != ""]
    if len(cells) > 3 and row[0] != "" and all(text_of(c).strip("()-") == str(n) for n, c in enumerate(cells, 1)):
        return True
    return len(cells) > 1 and all(isinstance(cell, str) and _TAG.fullmatch(cell) for cell in cells)


def _first_verdict(rules: Sequence[Callable[[int], bool | None]], row: int) -> bool:
    for rule in rules:
        if (verdict := rule(row)) is not None:
            return verdict
    return False


class _Scanner:
    """Goes down a sheet. Each rule is given a row's number, and says yes, no, or None to leave it to the next."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.rows = grid, grid.rows
        self.seen: set[object] = set()  # the words of the headings so far
        self.labelled: set[int] = set()  # the columns that they call labels
        self.variables: int | None = None  # the column of variables, in a long table
        self.covered = False  # whether there are headings yet
        self.lowest: Row | None = None  # the last row of them
        self.rules_of_figures = (
            self._codes_across,
            self._tags_the_columns,
            self._ends_in_a_figure,
            self._under_their_caption,
            self._is_of_a_long_table,
            self._by_its_last_number,
            self._has_a_plain_figure,
            self._ends_the_headings_above,
            self._goes_on_from_the_row_above,
            self._is_in_a_run_of_dates,
            self._by_all_its_numbers,
        )
        self.rules_of_headings = (
            self._too_little_for_headings,
            self._name_and_value,
            self._repeats_headings_or_opens_notes,
            self._labelled_like_data,
            self._names_what_we_know,
        )

    def note_headings(self, row: Row) -> None:
        self.seen.update(row)
        self.labelled.update(c for c in filled(row) if words.role_of(row[c]) in _STUBS and not is_number(row[c]))
        self.labelled -= {c for c in self.labelled if is_number(row[c])}  # what was over these is a caption
        self.covered, self.lowest = True, row
        self.variables = next((c for c in filled(row) if words.role_of(row[c]) == "variable"), None)

    def holds_figures(self, number: int) -> bool:
        return _first_verdict(self.rules_of_figures, number)

    def is_heading(self, number: int) -> bool:
        """Whether a row without figures heads columns."""
        return _first_verdict(self.rules_of_headings, number)

    def _cells(self, number: int) -> list[object]:
        return [cell for cell in self.rows[number] if cell != ""]

    def _codes_across(self, number: int) -> bool | None:
        """`Edad, 101, 102, 201`: the first headings, with places known by their codes."""
        if self.covered or len(cells := self._cells(number)) < 3:
            return None
        heads_ages = words.role_of(cells[0]) == "age" and not (_is_age(cells[0]) or words.is_a("derived", cells[0]))
        codes = {text_of(cell) for cell in cells[1:] if text_of(cell).isdecimal() or words.is_a("total", cell)}
        return False if heads_ages and len(codes) == len(cells) - 1 else None

    def _tags_the_columns(self, number: int) -> bool | None:
        return False if self.rows[number - 1] is self.lowest and _is_tags(self.rows[number]) else None

    def _ends_in_a_figure(self, number: int) -> bool | None:
        last = self.rows[number][-1]
        return True if type(last) is str and _NO_HEADING.fullmatch(last) else None

    def _under_their_caption(self, number: int) -> bool | None:
        """`2018, 2019, 2020`, with `Año` over the first and nothing over the others."""
        row, above = self.rows[number], self.rows[number - 1]
        if above is not self.lowest or len(numbers := [c for c in filled(row) if is_figure(row[c])]) < 2:
            return None
        has_caption = words.role_of(above[numbers[0]]) in ("year", "age") and all(above[c] == "" for c in numbers[1:])
        return False if has_caption and _may_be_headings([row[column] for column in numbers]) else None

    def _is_of_a_long_table(self, number: int) -> bool | None:
        row = self.rows[number]
        if type(row[0]) is str and row[0][:1].isalpha() and any(is_number(row[column]) for column in self.labelled):
            return True
        return True if self.variables is not None and words.text_variable_of(row[self.variables]) else None

    def _by_its_last_number(self, number: int) -> bool | None:
        last = next((cell for cell in reversed(self.rows[number]) if cell != "" and is_figure(cell)), None)
        if last is None:
            return False
        return True if len(text_of(last)) > 4 or not (phrases.when_of(last) or span_of(last)) else None

    def _has_a_plain_figure(self, number: int) -> bool | None:
        """Settles a wide row at little cost."""
        return any(type(cell) is str and _NO_HEADING.fullmatch(cell) for cell in self.rows[number]) or None

    def _ends_the_headings_above(self, number: int) -> bool | None:
        """`20`, under `Under`."""
        pairs = zip(self.rows[number - 1], self.rows[number], strict=True)
        return False if number and all(is_split_age(*pair) for pair in pairs if is_figure(pair[1])) else None

    def _goes_on_from_the_row_above(self, number: int) -> bool | None:
        """`Alba, 1987` only looks like a year, under `Region, Twins` or, with no known heading, `Brea, 512`."""
        row, above = self.rows[number], self.rows[number - 1]
        label, *figures = filled(row)
        if (
            not (number and figures)
            or filled(above) != filled(row)
            or words.role_of(row[label])
            or is_figure(row[label])
        ):
            return None
        if all(is_figure(above[column]) for column in figures):
            return None if self.covered else True
        is_headed = words.role_of(above[label]) == "group" or phrases.facets_of(above[figures[0]]).variable
        return True if is_headed and len(figures) == 1 else None

    def _is_in_a_run_of_dates(self, number: int) -> bool | None:
        """`2010-2015, 1987`, next to another row that starts with a date."""
        label = filled(self.rows[number])[0]

        def is_dated(row: Row) -> bool:
            has_figures = any(map(is_figure, row[label + 1 :]))
            return has_figures and not is_figure(row[label]) and bool(phrases.years_in(text_of(row[label])))

        near = [*self.rows[max(number - 1, 0) : number], *self.rows[number + 1 : number + 2]]
        return True if is_dated(self.rows[number]) and any(map(is_dated, near)) else None

    def _by_all_its_numbers(self, number: int) -> bool:
        """Years or ages are headings, unless what stands to their left is a label."""
        row = self.rows[number]
        numbers = [column for column in filled(row) if is_figure(row[column])]
        if not _may_be_headings([row[column] for column in numbers]):
            return True
        if len(numbers) == 1 and all(map(is_number, self._cells(number))):
            return False
        left = filled(row[: numbers[0]])
        is_labelled = any(_is_age(row[column]) for column in {*left, *self.labelled})
        if is_labelled or self.labelled.intersection(numbers):
            return True
        return self.covered and not all(self._may_head_labels(column, row[column]) for column in left)

    def _may_head_labels(self, column: int, cell: object) -> bool:
        role = words.role_of(cell)
        return cell in self.seen or bool(role and (role != "group" or column not in self.labelled))

    def _too_little_for_headings(self, number: int) -> bool | None:
        cells = self._cells(number)
        has_marks = any(words.is_no_figure(cell) for cell in cells if cell not in ("x", "X", "%"))
        return False if len(cells) < 2 or has_marks or _is_tags(self.rows[number]) else None

    def _name_and_value(self, number: int) -> bool | None:
        """`Sex, Females` says something of the table; `Year, Births` heads it."""
        name, *values = self._cells(number)
        if len(values) > 1 or name in self.seen or words.role_of(name) not in ("group", "sex", "year", "unit"):
            return None
        return not self.covered and bool(words.role_of(values[0]) or phrases.facets_of(values[0]).variable)

    def _repeats_headings_or_opens_notes(self, number: int) -> bool | None:
        cells = self._cells(number)
        opens_notes = not filled(self.rows[number - 1]) and words.role_of(cells[-1]) == "skip"
        return True if opens_notes or self.seen.issuperset(cells) else None

    def _labelled_like_data(self, number: int) -> bool | None:
        labels = [self.rows[number][column] for column in self.labelled]
        return False if any(_is_age(cell) or words.variable_of(cell) for cell in labels) else None

    def _names_what_we_know(self, number: int) -> bool:
        cells = self._cells(number)
        roles = set(map(words.role_of, cells)) - {"", "code", "skip"}
        if self.covered and cells[0] not in self.seen:
            roles.discard("group")  # a place may be called `Distrito` or `Región`
        said = [phrases.facets_of(cell, ages=True) for cell in cells]
        known = sum(bool(each.sex or each.when or each.age or each.variable) for each in said)
        return bool(roles) or (known > 1 and (not _is_age(cells[0]) or sum(map(_is_age, cells)) > 2))

    def bands(self) -> Iterator[Band]:
        starts: list[tuple[list[int], list[int]]] = []  # the rows above the figures, and those with figures
        gap: list[int] = []
        headed = False
        for number, row in enumerate(self.rows):
            if not self.holds_figures(number):
                if filled(row):
                    gap.append(number)
                    if self.is_heading(number):
                        self.labelled = self.labelled if headed else set()
                        self.note_headings(row)
                        headed = True
                continue
            if headed or not starts or (gap and not self.covered and len(filled(self.rows[gap[-1]])) > 1):
                starts.append((gap.copy(), []))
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
        levels = self._levels(above, numeric)
        if not levels:
            return band
        titles = [row for row in above if row < levels[0] and not any(map(words.is_no_figure, self.rows[row]))]
        last = max([levels[-1], *(row for row in above if _is_tags(self.rows[row]))])
        return band._replace(titles=titles, levels=levels, body=range(last + 1, figures[-1] + 1))

    def _levels(self, above: list[int], numeric: list[int]) -> list[int]:
        candidates = [number for number in above if _heads_figures(self.rows[number], numeric)]
        known = [number for number in candidates if self.is_heading(number)] or candidates
        if not known:
            return []
        lowest = known[-1]
        while lowest + 1 in above and self._continues(self.rows[lowest + 1], numeric, lowest + 1 in candidates):
            lowest += 1
        levels = [lowest]
        for number in reversed(above[: above.index(lowest)]):
            row, below = self.rows[number], self.rows[levels[0]]
            is_near = number == levels[0] - 1 or (number == levels[0] - 2 and _lends_its_stub(row, below))
            if not (is_near and self._tops(row, below, numeric)):
                break
            levels.insert(0, number)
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
        stub = filled(row[: max(numeric[0], 1)])
        over = filled(row)[len(stub) :]
        if not over or words.is_a("about_the_file", row[0]) or words.word(row[filled(row)[0]]).startswith("area #"):
            return False
        if len(stub) == len(over) == 1 and below[stub[0]] != "" and words.role_of(row[stub[0]]) in ("unit", "group"):
            return False
        return all(words.role_of(row[column]) in _STUBS or below[column] == "" for column in stub)


def _heads_figures(row: Row, numeric: list[int]) -> bool:
    is_alone = len(filled(row)) == 1
    over = [row[column] for column in numeric if row[column] != "" and (column or not is_alone)]
    is_data = any(_is_age(cell) or _is_setting(cell) for cell in row[: numeric[0]])
    if is_data or _is_tags(row) or all(map(words.is_no_figure, over)):
        return False
    return not is_alone or len(numeric) == 1


def _is_setting(cell: object) -> bool:
    return words.variable_of(cell) in words.SETTINGS and not words.role_of(cell)


def _lends_its_stub(row: Row, below: Row) -> bool:
    """Whether a row names the first column, which the headings under it leave blank."""
    return words.role_of(row[0]) in LABELS and below[0] == "" and not words.is_a("total", row[filled(row)[-1]])


def numeric_columns(sample: list[Row]) -> list[int]:
    """The columns that hold more numbers than words."""
    found = []
    for column, cells in enumerate(zip(*sample, strict=True)):
        written = Counter(cell for cell in cells if cell != "")
        others = {cell: times for cell, times in written.items() if not is_figure(cell)}
        texts = sum(times for cell, times in others.items() if not words.is_no_figure(cell))
        if written.total() - sum(others.values()) > texts or (written and not texts):
            found.append(column)
    return found


def bands_of(grid: Grid) -> list[Band]:
    if not grid.rows or not grid.rows[0]:
        return []
    return [band for panel in unfolded(grid) for band in _Scanner(panel).bands()]
