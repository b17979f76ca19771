"""Carrying out a reading: each cell goes where the reading says, and nothing is guessed."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Set
from operator import itemgetter
from typing import Any, NamedTuple

from fucaraccio import limits
from fucaraccio.errors import InputError
from fucaraccio.language import folded, quoted, tr
from fucaraccio.scenario import levels, patterns
from fucaraccio.scenario.axes import SEXES, TO_80, TOTAL, Time
from fucaraccio.scenario.boundaries import both
from fucaraccio.scenario.catalogue import BY_KEY, OPTIONS
from fucaraccio.scenario.places import BOUNDARY_TEXTS, TEXTS
from fucaraccio.scenario.variable import Variable
from fucaraccio.scenario.variables import MIGRATION_RATE, TFR
from fucaraccio.sheets import reading
from fucaraccio.sheets.entries import Block, Blocks, Entries, Entry, doubled
from fucaraccio.sheets.formats.grid import PerCent, Row, Thousands, Uncomputed, as_typed, is_number, place, text_of
from fucaraccio.sheets.long.cell_numbers import CellNumbers, scaled
from fucaraccio.sheets.reading import (
    AGAIN,
    CODED,
    MULTIPLES,
    OPEN_END,
    PLACES,
    UNKNOWN_AGE,
    Facets,
    Place,
    Reading,
    Span,
    bare,
)
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import span_of
from fucaraccio.sheets.words.footnotes import unmarked

Watch = Callable[[list[int], str], Iterable[int]]  # gives back a sheet's rows, and may show progress
_PATTERNED = {
    BY_KEY[key].name: [BY_KEY[other] for other in patterns.FOR if BY_KEY[other].name == BY_KEY[key].name]
    for key in patterns.FOR
}
_WHOLE, _DECIMAL = re.compile(r"[0-9]{1,15}"), re.compile(r"[0-9]{1,15}(\.[0-9]+)?")
_OF_WOMEN = {name for name, variable in words.VARIABLES.items() if variable.time is Time.FERTILITY}
# Cells whose number format shows a unit, and which hold the figure itself: the unit is not applied to them.
_SHOWN_IN = {"per-cent": PerCent, "thousands": Thousands}
_BASES = {
    "per-cent": 100,
    "per-hundred": 100,
    "per-thousand": 1000,
    "per-ten-thousand": 10_000,
    "per-hundred-thousand": 100_000,
}


class Clash(InputError):
    """Two sheets give different figures for the same thing."""


class Figures:
    """The long table while its places are still paths of names."""

    def __init__(self, entries: Entries) -> None:
        self.entries = entries
        self.variables: dict[str, dict[Place, Blocks]] = defaultdict(dict)
        self.places: dict[Place, None] = {}
        self.texts: dict[Place, dict[str, str]] = defaultdict(dict)  # what rows of the long table say of places
        self.told: dict[Place, dict[str, str]] = defaultdict(dict)  # what columns say of them, by `plain` path
        self.gaps: dict[tuple[str, int, int], str] = {}  # what stands in each cell that has no figure
        self.scales: dict[str, float] = {}
        self.opened: dict[str, int] = {}  # by variable, a last single age read as open only because it is the last
        self._spellings: dict[str, str] = {}

    def place(self, names: Place) -> Place:
        """Names as they were first spelt, whatever the letter case. A total of a place is that place."""
        path = [self._spellings.setdefault(name.casefold(), name) for name in names if name]
        while len(path) > 1 and (
            path[-1] == TOTAL or (path[-2] == TOTAL and words.is_a("whole", path[-1].split(CODED)[0]))
        ):
            path.pop()
        self.places[tuple(path)] = None
        limits.GROUPS.check(len(self.places) / 2)  # larger areas count too; the exact limit is checked on the names
        return tuple(path)


def plain(path: Iterable[str]) -> Place:
    return tuple(bare(name).casefold() for name in path if name != TOTAL)


class _Destination(NamedTuple):
    facets: Facets
    block: Block | None  # None for a setting, or for what is left out
    scale: float
    is_count: bool
    # Whether a cell is stored just as Python reads it, as nearly all of a large table are.
    is_plain: Callable[[str], object] | None = None


_Target = tuple[int, Span | None, _Destination]  # a column, its age if it says one, and where its figures go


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
        self.labels = sorted((each for each in block.columns if each.meanings), key=lambda each: each.number)
        at = {each.number: position for position, each in enumerate(self.labels)}
        self.places = [at[each.number] for each in block.having(*PLACES) if each.number in at]
        codes = {each.of: at[each.number] for each in block.having("code") if each.number in at}
        self.code, self.area_codes = codes.pop(None, None), codes
        self.level = next((at[each.number] for each in block.having("level") if each.number in at), None)
        self.larger_namesakes = self._larger_namesakes()
        self.described: set[Place] = set()
        self.stub = at.get(block.stub.number) if block.stub else None
        self.ages = self.stub if block.having("age") else None
        if self.ages is not None and any(
            any(said._replace(age=None)) for said in self.labels[self.ages].meanings.values()
        ):
            self.ages = None  # its labels say more than the age, so they go the slow way
        self.only = {
            role: {_key(role, name) for text in texts for name in (text, unmarked(text))}
            for role, texts in only.items()
        }
        self.place_of: dict[Place, Place] = {}
        # For speed, each label's meaning as the few fields of Facets that it sets, its place apart.
        fields = (
            {
                cell: [(i, value) for i, value in enumerate(said._replace(place=())) if value]
                for cell, said in each.meanings.items()
            }
            for each in self.labels
        )
        self.fields = [(i, each) for i, each in enumerate(fields) if i == self.stub or any(each.values())]
        self.kinds: dict[Facets, int] = {}  # what the columns of figures say, but for their ages
        self.by_kind = [
            (each.number, each.facets.age, self.kinds.setdefault(each.facets._replace(age=None), len(self.kinds)))
            for each in self.values
        ]
        self.has_ages_across = any(each.facets.age for each in self.values)
        self.scaled: set[str] = set()
        said = [facets for each in block.columns for facets in (each.facets, *each.meanings.values())]
        self.units = {(each.variable, each.unit) for each in said}
        self.is_mixed = len({each.variable for each in said} - {""}) > 1

    def _larger_namesakes(self) -> set[tuple[object, object]]:
        """In the long table, each name and level of a place whose name a finer one bears too."""
        if self.level is None or self.code is not None or len(self.places) != 1 or not self.block.is_long:
            return set()
        pick = itemgetter(self.labels[self.places[0]].number, self.labels[self.level].number)
        depths = {level.key: depth for depth, level in enumerate(levels.LEVELS)}
        found: dict[object, dict[object, int]] = defaultdict(dict)
        for name, level in (pick(self.block.grid.rows[row]) for row in self.block.rows):
            if name != "" and (key := levels.key_of(text_of(level))) in depths:
                found[name][level] = depths[key]
        return {(name, level) for name, its in found.items() for level in its if its[level] < max(its.values())}

    def apply(self, rows: Iterable[int]) -> None:
        grid, block = self.block.grid.rows, self.block
        pick = itemgetter(*(each.number for each in self.labels), 0, 0)
        section, above, last, targets = Facets(), [""] * len(self.labels), None, list[_Target]()
        whose, turn = Facets(), 1  # `turn`: which of the places that bear this name
        for number in rows:
            row = grid[number]
            cells = list(pick(row)[:-2])
            if number in block.sections:
                section, last = block.sections[number], None
            if "" in cells and not block.is_long:
                self._fill_down(cells, above)
            above, age, stub = cells.copy(), None, block.stubs.get(number)
            if self.ages is not None and stub is None:
                age = said.age if (said := self.labels[self.ages].meanings.get(cells[self.ages])) else None
                cells[self.ages] = ""
            if (cells, stub) != last:
                before, whose = whose, self._facets(cells, stub, section)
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
                self._store(target, age, row, number, column)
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

    def _fill_down(self, cells: list[Any], above: list[Any]) -> None:
        """An empty label is a cell merged with the one above, unless what stands to its left has changed."""
        is_unnamed = self.stub in self.places and not any(cell != "" for cell in cells)
        changed = {
            "variable"
            for each, *pair in zip(self.labels, cells, above, strict=True)
            if each.role == "variable" and pair[0] not in ("", pair[1])
        }
        for i, (column, cell) in enumerate(zip(self.labels, cells, strict=True)):
            if cell != "":
                changed.update([column.role] * (cell != above[i]))
                continue
            if "" in column.meanings:
                continue
            inner = [each.role for each, other in zip(self.labels[i + 1 :], cells[i + 1 :], strict=True) if other != ""]
            inherits = {
                "age": not changed - {"variable"} and bool({"sex", "year", *PLACES} & set(inner)),
                "sex": not changed & {"variable", *PLACES},
                "group": "part_of" not in changed and (i != self.stub or bool(inner)),
                "part_of": "part_of" not in changed and words.role_of(column.heading) != "part_of",
                "level": False,
                "code": not changed & set(PLACES) and all(cells[p] in ("", above[p]) for p in self.places),
            }
            if inherits.get(column.role, True) and not (column.role == "code" and is_unnamed):
                cells[i] = above[i]

    def _facets(self, cells: list[Any], stub: Facets | None, section: Facets) -> Facets:
        merged = list(section.over(self.block.facets) if any(section) else self.block.facets)
        for position, fields in self.fields:
            is_stub = stub is not None and position == self.stub
            for i, value in enumerate(stub or ()) if is_stub else fields.get(cells[position], ()):
                merged[i] = value or merged[i]
        names: list[str] = []
        for i in self.places:
            said = stub if stub is not None and i == self.stub else self.labels[i].meanings.get(cells[i])
            names += said.place if said else ()
        if self.code is not None and (code := self.labels[self.code].meanings.get(cells[self.code])) and code.place:
            if not names or code.place == (TOTAL,):  # a name in the column of codes
                names = [*names[:-1], *code.place]
            elif names[-1] != TOTAL:
                names[-1] += CODED + code.place[0]
        if self.level is not None and names and (cells[self.places[0]], cells[self.level]) in self.larger_namesakes:
            names[-1] += f" ({cells[self.level]})"
        if len(self.places) > 1:
            wholes = [words.is_a("whole", name.split(CODED)[0]) for name in names]
            names = [
                TOTAL if whole and (i < len(names) - 1 or any(wholes[:i]) or "total" in words.word(name)) else name
                for i, (name, whole) in enumerate(zip(names, wholes, strict=True))
            ]
        outer = section.place or (() if names else self.block.facets.place)
        merged[1] = path = (*outer, *names)
        if path not in self.described:
            self.described.add(path)
            self._describe(outer, names, cells)
        return Facets._make(merged)

    def _describe(self, outer: Place, names: list[str], cells: list[Any]) -> None:
        """The level and code of each of a row's places."""

        def said(position: int | None) -> str:
            meaning = None if position is None else self.labels[position].meanings.get(cells[position])
            return "".join(meaning.place) if meaning and meaning.place != (TOTAL,) else ""

        columns = [
            self.labels[i] for i in self.places if (meaning := self.labels[i].meanings.get(cells[i])) and meaning.place
        ]
        for depth, (column, name) in enumerate(zip(columns, names, strict=False), 1):
            if name == TOTAL:
                continue
            code = name.partition(CODED)[2] or said(self.area_codes.get(column.number))
            if words.role_of(column.heading) == "code":
                code = code or name
            level = said(self.level) if depth == len(names) else ""
            told = self.figures.told[plain((*outer, *names[:depth]))]
            for key, text in (("code", code), ("level", level or levels.in_heading(column.heading))):
                if text and (key not in told or (key == "level" and level)):
                    told[key] = text

    def _targets(self, row: Facets, section: Facets) -> list[_Target]:
        """Columns that differ only in age share a destination, which is worked out once."""
        shared = [self._target(own, row, section) for own in self.kinds]
        return [(column, age or row.age, shared[kind]) for column, age, kind in self.by_kind]

    def _target(self, own: Facets, row: Facets, section: Facets) -> _Destination:
        facets = row
        if any(own):
            facets = own.over(row)._replace(place=row.place + own.place, when=section.when or own.when or row.when)
        elif section.when and self.has_ages_across:
            facets = row._replace(when=section.when)
        name, sex = facets.variable, facets.sex
        if left_out := facets.left_out or self._left_out(facets):
            return _Destination(facets._replace(left_out=left_out), None, 1, False)
        if facets.place not in self.place_of:
            self.place_of[facets.place] = self.figures.place(self._without_version(facets.place))
        path = self.place_of[facets.place]
        if name in words.SETTINGS:
            return _Destination(facets._replace(place=path), None, 1, False)
        if sex == "both" or (sex == "female" and name in _OF_WOMEN):
            sex = ""
        block = self.figures.variables[name].setdefault(path, {}).setdefault((facets.when, sex), {})
        scale, is_count = self._scale(name, facets.unit) if facets.unit else 1, words.VARIABLES[name].people
        is_simple = scale == 1 and name != "masculinity" and not self.only
        is_plain = (_WHOLE if is_count else _DECIMAL).fullmatch if is_simple else None
        return _Destination(facets, block, scale, is_count, is_plain)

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
        if (scale := _factor(words.VARIABLES[name], unit, is_own=is_own)) == 1:
            return 1
        self.figures.scales[name] = scale
        return scale

    def _note_scale(self, name: str, scale: float) -> None:
        self.scaled.add(name)
        self.entries.note(
            tr(
                f"{self.source}: por su unidad, {name} se multiplicó por {scale:.10g}.",
                f"{self.source}: for its unit, {name} was multiplied by {scale:.10g}.",
            )
        )

    def _store(self, target: _Destination, age: Span | None, row: Row, number: int, column: int) -> None:
        facets, block, scale, is_count, _ = target
        cell, left_out = row[column], facets.left_out
        if age and facets.variable == "masculinity":
            left_out = tr("masculinidad por edad", "masculinity by age")
        elif "age" in self.only and age not in self.only["age"]:
            left_out = tr("otras edades", "other ages")
        if left_out:
            self.entries.left_out[left_out] += is_number(cell)
            return None
        if (
            cell == ""
            and facets.variable not in BOUNDARY_TEXTS
            and self.block.is_long
            and words.word(self.values[0].heading) in ("value", "valor")
            and len(self.block.columns) < 8
        ):
            raise InputError(
                tr("falta el valor. Si es cero, escriba 0.", "the value is missing. If it is zero, write 0.")
            )
        if block is None:
            return self._setting(facets, as_typed(cell))
        value: float | None
        if isinstance(cell, str) and not cell[:1].isdigit() and not is_number(cell):
            if facets.variable in _PATTERNED and self._pattern(facets, cell.lower(), number, column):
                return None
            if words.is_dash(cell) and (is_count or age):
                value = 0.0
            elif not cell or isinstance(cell, Uncomputed) or _says_no_figure(cell, age):
                self.figures.gaps[self.source, number, column] = cell
                block.setdefault(age, Entry(math.nan, self.source, number, column))
                return None
            else:
                value = self.numbers.read(cell, count=is_count)
        else:
            value = self.numbers.read(cell, count=is_count)
        if _is_in_full(cell, value, facets):
            scale = 1
        elif scale != 1 and facets.variable not in self.scaled:
            self._note_scale(facets.variable, scale)
        self.entries.used += 1
        entry = Entry(scaled(value or 0, scale), self.source, number, column)
        earlier = block.setdefault(age, entry)
        if earlier is not entry and is_count and value is not None and self._are_given_one_age(age, entry, earlier):
            block[age] = entry._replace(value=earlier.value + entry.value)
        elif earlier is not entry:
            self._again(block, age, entry, earlier, is_total=age is None or not facets.sex or TOTAL in facets.place)
        if value is None:
            self.numbers.doubts.append((block, age, text_of(cell), scale))
        return None

    def _are_given_one_age(self, age: Span | None, entry: Entry, earlier: Entry) -> bool:
        """Neighbouring rows like `1 to 6 days` and `7 to 27 days`, whose age only --label says. They add up."""
        stub = self.block.stub
        if not stub or stub.role != "age" or age in (None, UNKNOWN_AGE, OPEN_END) or self.numbers.doubts:
            return False
        if earlier[1:] != (entry.source, entry.row - 1, entry.column) or math.isnan(earlier.value):
            return False
        labels = {self.block.grid.rows[each.row][stub.number] for each in (entry, earlier)}
        return len(labels) == 2 and not any(cell == "" or phrases.facets_of(cell, ages=True).age for cell in labels)

    def _again(self, block: Block, age: Span | None, entry: Entry, earlier: Entry, *, is_total: bool) -> None:
        """A total may be printed twice, and a figure on two sheets."""
        if math.isnan(earlier.value):
            block[age] = entry
        elif entry.value == earlier.value and (entry.source != earlier.source or (is_total and not self.block.is_long)):
            self.entries.check_off()
        else:
            error = doubled(entry, earlier)
            raise Clash(error.problem, *error.where) if entry.source != earlier.source else error

    def _setting(self, facets: Facets, text: str) -> None:
        if facets.variable in BOUNDARY_TEXTS:
            text = "" if words.is_no_figure(text) else text
            if text or self.block.is_long:  # a list of changes may be left blank
                said = self.figures.texts[facets.place]
                said[facets.variable] = both(said.get(facets.variable, ""), text)
        elif facets.variable in TEXTS:
            self.figures.texts[facets.place][facets.variable] = text
        else:
            self.entries.options[facets.variable] = OPTIONS[facets.variable].parse(text)

    def _pattern(self, facets: Facets, key: str, row: int, column: int) -> bool:
        """The name of a ready-made pattern stands for its values by age."""
        for variable in _PATTERNED[facets.variable]:
            if (values := patterns.named(variable.key, key)) is not None and facets.sex in ("", "both", variable.sex):
                blocks = self.figures.variables[facets.variable][self.place_of[facets.place]]
                for sex, by_age in zip(
                    SEXES if variable.by_sex else [variable.sex], values.reshape(-1, TO_80.size), strict=True
                ):
                    block = blocks.setdefault((facets.when, sex), {})
                    if block:
                        raise doubled(Entry(0, self.source, row, column), next(iter(block.values())))
                    block.update(
                        zip(
                            TO_80.spans,
                            (Entry(each, self.source, row, column) for each in by_age.tolist()),
                            strict=True,
                        )
                    )
                return True
        return False


def _in_turn(facets: Facets, turn: int) -> Facets:
    if turn == 1:
        return facets
    return facets._replace(place=(*facets.place[:-1], f"{facets.place[-1]}{AGAIN}{turn}"))


def _is_in_full(cell: object, value: float | None, facets: Facets) -> bool:
    """Whether a figure needs no unit. Beside rates by age per thousand, their sum is mostly given per woman."""
    if facets.variable == TFR.name:
        return value is not None and value <= TFR.bounds[1]
    return isinstance(cell, _SHOWN_IN.get(facets.unit, ()))


def _says_no_figure(cell: str, age: Span | None) -> bool:
    """A mark like `n.a.`, or, for a whole place, a remark like `created in 2021`."""
    is_remark = age is None and len(re.findall(r"[^\W\d]{2,}", cell)) > 1
    return (words.is_no_figure(cell) or is_remark) and not cell.startswith("#")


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


def _factor(variable: Variable, unit: str, *, is_own: bool) -> float:
    """A unit over several variables, like a life table's radix, counts only for those that usually come in it."""
    if unit in MULTIPLES:
        return MULTIPLES[unit] if variable.people else 1
    base = _BASES[unit]
    if variable.name == TFR.name:  # `_is_in_full` spares the figures that are per woman
        return 1 / base
    if is_own and variable.name == MIGRATION_RATE.name:  # which is kept per thousand
        return 1000 / base
    if unit == "per-hundred" and variable.per:  # which, unlike per cent, is never a distribution
        return 1 / base
    # Not per cent: fertility given so is as often a distribution as a rate.
    return 1 / base if base == variable.per or (is_own and base > variable.per == 1000) else 1
