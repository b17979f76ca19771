"""Carrying out a reading: each cell goes where the reading says, and nothing is guessed."""

import math
import re
from collections.abc import Callable, Iterable, Set
from operator import itemgetter

from fucaraccio.errors import InputError
from fucaraccio.language import folded, quoted, tr
from fucaraccio.scenario.axes import TOTAL, Time
from fucaraccio.sheets import reading
from fucaraccio.sheets.entries import Entries, Entry
from fucaraccio.sheets.formats.grid import Row, is_number, place
from fucaraccio.sheets.long import units
from fucaraccio.sheets.long.cell_numbers import CellNumbers
from fucaraccio.sheets.long.figures import Figures
from fucaraccio.sheets.long.row_labels import RowLabels
from fucaraccio.sheets.long.storing import Destination, Store
from fucaraccio.sheets.reading import (
    AGAIN,
    CODED,
    Facets,
    Place,
    Reading,
    Span,
)
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import span_of
from fucaraccio.sheets.words.footnotes import unmarked

Watch = Callable[[list[int], str], Iterable[int]]  # gives back a sheet's rows, and may show progress
_WHOLE, _DECIMAL = re.compile(r"[0-9]{1,15}"), re.compile(r"[0-9]{1,15}(\.[0-9]+)?")
_OF_WOMEN = {name for name, variable in words.VARIABLES.items() if variable.time is Time.FERTILITY}
_Target = tuple[int, Span | None, Destination]  # a column, its age if it says one, and where its figures go


def applied(read: Reading, entries: Entries, watch: Watch | None = None) -> Figures:
    figures, numbers = Figures(entries), dict[str, CellNumbers]()
    for block in read.blocks:
        cells = numbers.setdefault(block.grid.source, CellNumbers(block.grid.delimiter, read.decimal))
        _Applier(block, read.only, figures, cells).apply(watch(block.rows, block.grid.source) if watch else block.rows)
    for cells in numbers.values():
        cells.settle(entries)
    return figures


class _Applier:
    def __init__(
        self, block: reading.Block, only: dict[str, list[str]], figures: Figures, numbers: CellNumbers
    ) -> None:
        self.block, self.figures, self.numbers, self.entries = block, figures, numbers, figures.entries
        self.source, self.values = block.grid.source, block.having("value")
        self.only = {
            role: {_key(role, name) for text in texts for name in (text, unmarked(text))}
            for role, texts in only.items()
        }
        self.labels, self.store = RowLabels(block, figures), Store(block, figures, numbers, self.only.get("age"))
        self.place_of: dict[Place, Place] = {}
        self.kinds: dict[Facets, int] = {}  # what the columns of figures say, but for their ages
        self.by_kind = [
            (each.number, each.facets.age, self.kinds.setdefault(each.facets._replace(age=None), len(self.kinds)))
            for each in self.values
        ]
        self.has_ages_across = any(each.facets.age for each in self.values)
        said = [facets for each in block.columns for facets in (each.facets, *each.meanings.values())]
        self.units = {(each.variable, each.unit) for each in said}
        self.is_mixed = len({each.variable for each in said} - {""}) > 1

    def apply(self, rows: Iterable[int]) -> None:
        grid, block, labels = self.block.grid.rows, self.block, self.labels
        pick = itemgetter(*(each.number for each in labels.columns), 0, 0)
        section, above, last, targets = Facets(), [""] * len(labels.columns), None, list[_Target]()
        whose, turn = Facets(), 1  # `turn`: which of the places that bear this name
        for number in rows:
            row = grid[number]
            cells = list(pick(row)[:-2])
            if number in block.sections:
                section, last = block.sections[number], None
            if "" in cells and not block.is_long:
                labels.fill_down(cells, above)
            above, age, stub = cells.copy(), None, block.stubs.get(number)
            if labels.ages is not None and stub is None:
                age = said.age if (said := labels.columns[labels.ages].meanings.get(cells[labels.ages])) else None
                cells[labels.ages] = ""
            if (cells, stub) != last:
                before, whose = whose, labels.facets(cells, stub, section)
                if whose.place != before.place:
                    turn = 1
                last, targets = (cells, stub), self._targets(_in_turn(whose, turn), section)
            while self._is_namesake(whose, targets, age, row):
                turn += 1
                targets = self._targets(_in_turn(whose, turn), section)
            self._store_row(targets, age, row, number)

    def _store_row(self, targets: list[_Target], of_row: Span | None, row: Row, number: int) -> None:
        for column, of_column, target in targets:
            cell, into, age = row[column], target.block, of_column or of_row
            if into is not None and target.is_plain and type(cell) is str and target.is_plain(cell) and age not in into:
                into[age] = Entry(float(cell), self.source, number, column)
                self.numbers.saw_plain(cell, count=target.is_count)
                self.entries.used += 1
                continue
            try:
                self.store.put(target, age, cell, number, column)
            except InputError as error:
                error.where = error.where or place(self.source, number, column)
                raise

    def _is_namesake(self, whose: Facets, targets: list[_Target], age: Span | None, row: Row) -> bool:
        """Whether a row's cells are taken by an earlier row of its name. The check will want to see them differ."""
        if self.block.is_long or not whose.place or whose.place[-1] == TOTAL or CODED in whose.place[-1]:
            return False
        for column, of_column, target in targets:
            if target.block is None:
                continue
            earlier = target.block.get(of_column or age)
            if earlier is None or (earlier.source, earlier.column) != (self.source, column):
                return False
            if earlier.row < self.block.rows[0]:
                return False
            is_total = not (of_column or age) or not target.facets.sex
            is_same = self.block.grid.rows[earlier.row][earlier.column] == row[column]
            if is_number(row[column]) and not math.isnan(earlier.value) and not (is_total and is_same):
                return True
        return False

    def _targets(self, row: Facets, section: Facets) -> list[_Target]:
        """Columns that differ only in age share a destination, which is worked out once."""
        shared = [self._target(own, row, section) for own in self.kinds]
        return [(column, age or row.age, shared[kind]) for column, age, kind in self.by_kind]

    def _target(self, own: Facets, row: Facets, section: Facets) -> Destination:
        facets = row
        if any(own):
            facets = own.over(row)._replace(place=row.place + own.place, when=section.when or own.when or row.when)
        elif section.when and self.has_ages_across:
            facets = row._replace(when=section.when)
        name, sex = facets.variable, facets.sex
        if left_out := facets.left_out or self._left_out(facets):
            return Destination(facets._replace(left_out=left_out))
        if facets.place not in self.place_of:
            self.place_of[facets.place] = self.figures.place(self._without_version(facets.place))
        path = self.place_of[facets.place]
        if name in words.SETTINGS:
            return Destination(facets, path)
        if sex == "both" or (sex == "female" and name in _OF_WOMEN):
            sex = ""
        block = self.figures.variables[name].setdefault(path, {}).setdefault((facets.when, sex), {})
        scale, is_count = self._scale(name, facets.unit) if facets.unit else 1, words.VARIABLES[name].people
        is_simple = scale == 1 and name != "masculinity" and not self.only
        is_plain = (_WHOLE if is_count else _DECIMAL).fullmatch if is_simple else None
        return Destination(facets, path, block, scale, is_count, is_plain)

    def _without_version(self, path: Place) -> Place:
        """The one variant, or age of a life expectancy, that --only keeps is no place."""
        if len(self.only.get("group", ())) != 1:
            return path
        title = self.block.title
        return tuple(name for name in path if not (words.is_variant(name, title) or words.is_a("at_birth", name)))

    def _left_out(self, facets: Facets) -> str:
        if facets.variable == words.DERIVED or (facets.variable == "population" and facets.unit == "per-cent"):
            return tr("porcentajes y otros resultados", "percentages and other results")
        for role, kept in self.only.items():
            names = {folded(part) for name in facets.place for part in name.partition(AGAIN)[0].split(CODED)}
            found: dict[str, Set[object]] = {
                "variable": {facets.variable},
                "year": {facets.when},
                "sex": {facets.sex or "both"},
                "age": kept,
            }
            if not found.get(role, names) & kept and facets.variable not in words.SETTINGS:
                return (
                    facets.variable if role == "variable" else tr(f"otros valores de {role}", f"other values of {role}")
                )
        return ""

    def _scale(self, name: str, unit: str) -> float:
        is_own = not (self.is_mixed and self.units.isdisjoint([(name, unit), ("", unit)]))
        if (scale := units.factor(words.VARIABLES[name], unit, is_own=is_own)) == 1:
            return 1
        self.figures.scales[name] = scale
        return scale


def _in_turn(facets: Facets, turn: int) -> Facets:
    if turn == 1:
        return facets
    return facets._replace(place=(*facets.place[:-1], f"{facets.place[-1]}{AGAIN}{turn}"))


def _key(role: str, text: str) -> object:
    readers: dict[str, Callable[[str], object]] = {
        "variable": words.variable_of,
        "year": phrases.when_of,
        "sex": words.sex_of,
        "age": span_of,
    }
    if key := readers.get(role, folded)(text):
        return key
    raise InputError(
        tr(f"{quoted(text)} no es un valor de {role}.", f"{quoted(text)} is not a value of {role}."), "--only"
    )
