"""One cell into its place in the long table: a figure, a gap, a pattern's name or a setting."""

import math
import re
from collections.abc import Callable, Set
from typing import Any, NamedTuple

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.scenario import patterns
from fucaraccio.scenario.axes import SEXES, TO_80, TOTAL
from fucaraccio.scenario.boundaries import both
from fucaraccio.scenario.catalogue import BY_KEY, OPTIONS
from fucaraccio.scenario.places import BOUNDARY_TEXTS, TEXTS
from fucaraccio.sheets import reading
from fucaraccio.sheets.entries import Block, Entry, doubled
from fucaraccio.sheets.formats.grid import (
    Position,
    Uncomputed,
    as_typed,
    is_number,
    text_of,
)
from fucaraccio.sheets.long import units
from fucaraccio.sheets.long.cell_numbers import CellNumbers, scaled
from fucaraccio.sheets.long.figures import Figures
from fucaraccio.sheets.reading import (
    OPEN_END,
    UNKNOWN_AGE,
    Facets,
    Place,
    Span,
)
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words

_PATTERNED = {
    BY_KEY[key].name: [BY_KEY[other] for other in patterns.FOR if BY_KEY[other].name == BY_KEY[key].name]
    for key in patterns.FOR
}
_LONG_TABLE_WIDTH = 7  # columns: an office's long table has more, and may leave a value blank


class Clash(InputError):
    """Two sheets give different figures for the same thing."""


class Destination(NamedTuple):
    facets: Facets
    path: Place = ()  # its place, as `Figures` knows it
    block: Block | None = None  # None for a setting, or for what is left out
    scale: float = 1
    is_count: bool = False
    # Whether a cell is stored just as Python reads it, as nearly all of a large table are.
    is_plain: Callable[[str], object] | None = None


class Store:
    def __init__(self, block: reading.Block, figures: Figures, numbers: CellNumbers, ages: Set[object] | None) -> None:
        """`ages`: those that --only keeps, if it speaks of them."""
        self.block, self.figures, self.numbers, self.entries = block, figures, numbers, figures.entries
        self.source, self.ages = block.grid.source, ages
        self.scaled: set[str] = set()
        self.allows_blanks = not (
            block.is_long
            and words.word(block.having("value")[0].heading) in ("value", "valor")
            and len(block.columns) <= _LONG_TABLE_WIDTH
        )

    def put(self, target: Destination, age: Span | None, cell: Any, row: int, column: int) -> None:
        if left_out := self._left_out(target.facets, age):
            self.entries.left_out[left_out] += is_number(cell)
        elif cell == "" and not self.allows_blanks and target.facets.variable not in BOUNDARY_TEXTS:
            raise InputError(
                tr("falta el valor. Si es cero, escriba 0.", "the value is missing. If it is zero, write 0.")
            )
        elif target.block is None:
            self._setting(target, as_typed(cell))
        elif isinstance(cell, str) and not cell[:1].isdigit() and not is_number(cell):
            self._text(target, target.block, age, cell, (row, column))
        else:
            self._figure(target, target.block, age, cell, (row, column))

    def _left_out(self, facets: Facets, age: Span | None) -> str:
        if age and facets.variable == "masculinity":
            return tr("masculinidad por edad", "masculinity by age")
        if self.ages is not None and age not in self.ages:
            return tr("otras edades", "other ages")
        return facets.left_out

    def _text(self, target: Destination, block: Block, age: Span | None, cell: str, at: Position) -> None:
        if target.facets.variable in _PATTERNED and self._pattern(target, cell.lower(), *at):
            return
        is_gap = not cell or isinstance(cell, Uncomputed) or _says_no_figure(cell, age)
        if is_gap and not _is_zero(cell, target, age):
            self.figures.gaps[self.source, *at] = cell
            block.setdefault(age, Entry(math.nan, self.source, *at))
        else:
            self._figure(target, block, age, cell, at)  # a dash, or what is refused there as no number

    def _figure(self, target: Destination, block: Block, age: Span | None, cell: object, at: Position) -> None:
        facets = target.facets
        is_zero = _is_zero(cell, target, age)
        value = 0.0 if is_zero else self.numbers.read(cell, count=target.is_count)  # None while it has two readings
        scale = 1 if units.is_in_full(cell, value, facets) else target.scale
        if scale != 1 and facets.variable not in self.scaled:
            self._note_scale(facets.variable, scale)
        self.entries.used += 1
        entry = Entry(scaled(value or 0, scale), self.source, *at)
        if (earlier := block.setdefault(age, entry)) is not entry:
            if target.is_count and value is not None and self._are_given_one_age(age, entry, earlier):
                block[age] = entry._replace(value=earlier.value + entry.value)
            else:
                self._again(block, age, entry, earlier, is_total=age is None or not facets.sex or TOTAL in facets.place)
        if value is None:
            self.numbers.doubts.append((block, age, text_of(cell), scale))

    def _note_scale(self, name: str, scale: float) -> None:
        self.scaled.add(name)
        self.entries.note(
            tr(
                f"{self.source}: por su unidad, {name} se multiplicó por {scale:.10g}.",
                f"{self.source}: for its unit, {name} was multiplied by {scale:.10g}.",
            )
        )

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

    def _setting(self, target: Destination, text: str) -> None:
        facets = target.facets
        if facets.variable in BOUNDARY_TEXTS:
            text = "" if words.is_no_figure(text) else text
            if text or self.block.is_long:  # a list of changes may be left blank
                said = self.figures.texts[target.path]
                said[facets.variable] = both(said.get(facets.variable, ""), text)
        elif facets.variable in TEXTS:
            self.figures.texts[target.path][facets.variable] = text
        else:
            self.entries.options[facets.variable] = OPTIONS[facets.variable].parse(text)

    def _pattern(self, target: Destination, key: str, row: int, column: int) -> bool:
        """The name of a ready-made pattern stands for its values by age."""
        facets = target.facets
        for variable in _PATTERNED[facets.variable]:
            if (values := patterns.named(variable.key, key)) is not None and facets.sex in ("", "both", variable.sex):
                blocks = self.figures.variables[facets.variable][target.path]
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


def _is_zero(cell: object, target: Destination, age: Span | None) -> bool:
    """A dash is nobody, or no rate at some age. For a whole rate it is a gap."""
    return words.is_dash(cell) and bool(target.is_count or age)


def _says_no_figure(cell: str, age: Span | None) -> bool:
    """A mark like `n.a.`, or, for a whole place, a remark like `created in 2021`."""
    is_remark = age is None and len(re.findall(r"[^\W\d]{2,}", cell)) > 1
    return (words.is_no_figure(cell) or is_remark) and not cell.startswith("#")
