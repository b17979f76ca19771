"""Reading long and wide tables into entries, row by row."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, islice, pairwise
from pathlib import Path
from typing import Any

from fucaraccio.errors import InputError, unknown
from fucaraccio.language import folded, printable, tr
from fucaraccio.scenario import patterns
from fucaraccio.scenario.axes import SEXES, TO_80, TOTAL
from fucaraccio.scenario.catalogue import BY_KEY, OPTIONS
from fucaraccio.sheets.formats.files import Row, Sheet, is_empty, is_number, read_sheets
from fucaraccio.sheets.labels import Labels, as_typed
from fucaraccio.sheets.layout import Layout, find_layout
from fucaraccio.sheets.long.cell_numbers import CellNumbers, scaled
from fucaraccio.sheets.long.entries import Entries, Entry, put
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import Span
from fucaraccio.sheets.words.vocabulary import Facets

Watch = Callable[[Sheet], Iterable[Row]]  # gives a sheet's rows, and may show progress
_PATTERNED = {
    BY_KEY[key].name: [BY_KEY[other] for other in patterns.FOR if BY_KEY[other].name == BY_KEY[key].name]
    for key in patterns.FOR
}


def read_tables(
    paths: Sequence[Path], *, assumed: str = "population", decimal: str = "", watch: Watch | None = None
) -> Entries:
    """A wide table that does not say what it holds is taken to hold the `assumed` variable."""
    entries = Entries()
    for path in paths:
        sheets = [(sheet, find_layout(sheet)) for sheet in read_sheets(path, entries.note)]
        tables = [(sheet, layout) for sheet, layout in sheets if layout and layout.values]
        if not tables:
            raise InputError(
                tr(
                    "no se encuentra una tabla. Debe tener las columnas group,variable,year,sex,age,value, "
                    "o una fila de encabezados y las edades en una columna o en esa fila.",
                    "no table was found. It needs the columns group,variable,year,sex,age,value, or a row of "
                    "headings with the ages in a column or in that row.",
                ),
                printable(str(path)),
            )
        for sheet, layout in sheets:
            if not layout and any(any(row) for row in islice(sheet.rows(), 50)):
                entries.note(tr(f"{sheet.source}: no hay tabla; se omite.", f"{sheet.source}: no table; skipped."))
        named = sum(bool(_sheet_facets(sheet).group) and not layout.is_long for sheet, layout in tables)
        for sheet, layout in tables:
            reader = _Reader(entries, sheet, layout, CellNumbers(sheet.delimiter, decimal))
            reader.presume(assumed, sheets_are_groups=named > 1)
            reader.read(watch(sheet) if watch else sheet.rows())
    return entries


def _sheet_facets(sheet: Sheet) -> Facets:
    unnamed = re.fullmatch(r"(hoja|sheet|cuadro|tabla|table|datos|data)? ?[\d.]{0,3}", folded(sheet.name))
    return Facets() if unnamed else words.facets_of(sheet.name)


class _Reader:
    def __init__(self, entries: Entries, sheet: Sheet, layout: Layout, numbers: CellNumbers) -> None:
        self.entries, self.sheet, self.layout, self.numbers = entries, sheet, layout, numbers
        self.columns = dict(layout.values)
        self.ages_across = any(facets.age for facets in self.columns.values())
        self.presumed = self.section = self.above = Facets()
        self.unit = words.unit_in(layout.title)
        self.row, self.column = 0, 0
        self.labels = Labels(entries, sheet, layout)

    def presume(self, assumed: str, *, sheets_are_groups: bool) -> None:
        """What the title and the sheet's name say holds where the headings do not."""
        if self.layout.is_long:
            return
        named, title = _sheet_facets(self.sheet), self.layout.title
        sexes = {words.SEX_WORDS.get(token, "") for token in re.findall(r"[a-z]{3,}", folded(title))} & {
            "female",
            "male",
        }
        by_age = self.ages_across or "age" in self.layout.descriptors
        variable = words.variable_in_title(title, by_age=by_age) or named.variable
        variable = variable or words.variable_in_title(self.sheet.name, by_age=by_age) or assumed
        group = named.group if sheets_are_groups else ""
        self.presumed = Facets(variable, group, named.when, named.sex or (sexes.pop() if len(sexes) == 1 else ""))
        if {words.word(facets.group) for facets in self.columns.values()} <= {TOTAL, ""}:
            self.columns = {column: facets._replace(group="") for column, facets in self.columns.items()}
        if "variable" not in self.layout.descriptors and not all(f.variable for f in self.columns.values()):
            source = self.sheet.source
            self.entries.note(tr(f"{source}: se leyó como {variable}.", f"{source}: read as {variable}."))
        if variable == "population" and len(years := words.years_in(title)) == 1:
            self.entries.census_years[self.sheet.source] = years.pop()

    def read(self, rows: Iterable[Row]) -> None:
        width = self.layout.width
        body = (
            (number, row if len(row) >= width else [*row, *[None] * (width - len(row))])
            for number, row in islice(enumerate(rows, 1), self.layout.header_row, None)
            if not all(map(is_empty, row))
        )
        for (number, cells), (_, following) in pairwise(chain(body, [(0, [None] * width)])):
            self.row = number
            try:
                if not self.layout.is_long and self._opens_section(cells, following):
                    self._read_row([cell if column in self.columns else None for column, cell in enumerate(cells)])
                elif self._is_data(cells):
                    self._read_row(cells)
                else:
                    self._warn_of_thousands(cells)
            except InputError as error:
                error.where = error.where or self.sheet.place(self.row, self.column)
                raise
        self.numbers.settle(self.entries)

    def _cell(self, row: Row, role: str) -> Any:
        if role not in self.layout.descriptors:
            return None
        self.column = self.layout.descriptors[role]
        return row[self.column]

    def _opens_section(self, row: Row, following: Row) -> bool:
        """A name with its totals, in the column of ages and just above the first age."""
        label = self._cell(row, "age")
        if is_empty(label) or self.labels.span(label) or len(self.layout.descriptors) > 1:
            return False
        first = self.labels.span(self._cell(following, "age"))
        if not first or first[0] or not any(is_number(row[column]) for column in self.columns):
            return False
        facets = words.facets_of(label)
        is_sum = words.word(label) in words.TOTAL_WORDS
        if is_sum or words.role_of(label) or not (facets.group or facets.when):
            return False
        self.section = facets.over(self.section._replace(sex=""))
        return True

    def _is_data(self, row: Row) -> bool:
        """False for notes, repeated headings and the labels of sections."""
        name, age = self._cell(row, "variable"), self._cell(row, "age")
        if self.labels.variable(name) or (name is None and self.labels.span(age)):
            return True
        filled = [cell for cell in row if not is_empty(cell)]
        if self.labels.variable(age) == "tfr":  # the sum of the rates above it
            self._skip()
            return False
        if words.NOTE.match(folded(str(filled[0]))) or words.role_of(name or age) in ("variable", "age"):
            return False
        if self.layout.is_long and is_empty(name) and words.word(filled[0]) in words.TOTAL_WORDS:
            return False  # a sum across variables means nothing
        if not self.layout.is_long and words.word(age) in words.SEX_WORDS:
            self.section = self.section._replace(sex=words.SEX_WORDS[words.word(age)])
        elif len(filled) == 1 and not self.layout.is_long:
            self.section = words.facets_of(filled[0]).over(self.section._replace(sex=""))
        named = any(re.search(r"\w", str(row[column] or "")) for column in self.layout.descriptors.values())
        return any(
            is_number(row[c]) or (named and words.NO_FIGURE.fullmatch(str(row[c]).strip())) for c in self.columns
        )

    def _read_row(self, row: Row) -> None:
        for column in range(self.layout.width, len(row)):
            if is_number(row[column]):
                self.column = column
                raise InputError(
                    tr(
                        "hay un número fuera de las columnas con encabezado. Si la coma es decimal, separe las "
                        "columnas con punto y coma.",
                        "there is a number outside the columns with headings. If the comma is a decimal mark, "
                        "separate the columns with semicolons.",
                    )
                )
        name = self._cell(row, "variable")
        variable, besides = self.labels.variable(name), None
        if not variable and not self.layout.is_long and not is_empty(name):
            besides = words.facets_of(name)  # like "e0 mujeres"
            variable = besides.variable
        if not variable and (self.layout.is_long or not is_empty(name)):
            raise unknown(as_typed(name), [*words.VARIABLES, *words.SETTINGS])
        if variable in words.RESULTS:
            self._skip()
            return
        group, when = self.labels.group(self._cell(row, "group")), self.labels.when(self._cell(row, "year"))
        facets = Facets(variable, group, when, self.labels.sex(self._cell(row, "sex")))
        span = self.labels.ages(self._cell(row, "age"))
        if self.layout.is_long:
            (self.column,) = self.columns
            self._store(facets, span, row[self.column])
            return
        if not is_empty(self._cell(row, "sex")):
            facets = facets._replace(sex=facets.sex or "both")
        self.above = facets.over(self.above)  # cells merged downwards
        of_row = besides.over(self.above) if besides else self.above
        by_age = self.ages_across or not is_empty(self._cell(row, "age"))
        for column, heading in self.columns.items():
            self.column = column
            ages = self.labels.ages(heading.age) if heading.age else span
            if heading.variable == "masculinity" and by_age:
                self._skip()
            elif ages or not is_empty(row[column]):
                said = heading.over(of_row).over(self.section).over(self.presumed)
                self._store(
                    said._replace(group=self.labels.group(said.group), sex=self.labels.sex(said.sex)), ages, row[column]
                )

    def _warn_of_thousands(self, note: Row) -> None:
        units = {self.unit, *(facets.unit for facets in self.columns.values())}
        if "thousands" not in units and words.NOTE_OF_THOUSANDS.search(folded(" ".join(map(str, note)))):
            self.entries.note(
                tr(
                    f"AVISO: {self.sheet.source}, fila {self.row}, habla de miles, y nada se multiplicó por ello. "
                    'Si las cifras están en miles, ponga "en miles" en el título.',
                    f"WARNING: {self.sheet.source}, row {self.row}, speaks of thousands, and nothing was multiplied "
                    'for it. If the figures are thousands, put "in thousands" in the title.',
                )
            )

    def _skip(self) -> None:
        self.entries.note(
            tr(
                f"{self.sheet.source}: se omiten resultados y columnas derivadas, que no son datos de entrada.",
                f"{self.sheet.source}: results and derived columns are skipped, as they are not inputs.",
            )
        )

    def _store(self, facets: Facets, span: Span | None, cell: object) -> None:
        name = facets.variable
        if (
            name in words.RESULTS
            or (name == "masculinity" and span)
            or (name == "population" and facets.unit == "per cent")
        ):
            self._skip()
            return
        if is_empty(cell):
            raise InputError(
                tr("falta el valor. Si es cero, escriba 0.", "the value is missing. If it is zero, write 0.")
            )
        if name in words.SETTINGS:
            if name == "part_of":
                self.entries.part_of[facets.group] = as_typed(cell)
            else:
                self.entries.options[name] = OPTIONS[name].parse(as_typed(cell))
            return
        if name in _PATTERNED and self._store_pattern(facets, str(cell).strip().lower()):
            return
        value = self.numbers.read(cell, count=words.VARIABLES[name].people)
        scale = self._scale(name, facets.unit or self.unit)
        block = self.entries.block(name, facets.group, facets.when, facets.sex)
        put(block, span, Entry(scaled(value or 0, scale), self.sheet, self.row, self.column))
        if value is None:
            self.numbers.doubts.append((block, span, str(cell).strip(), scale))

    def _store_pattern(self, facets: Facets, key: str) -> bool:
        """The name of a ready-made pattern stands for its values by age."""
        for variable in _PATTERNED[facets.variable]:
            if (values := patterns.named(variable.key, key)) is not None and facets.sex in ("", variable.sex):
                for sex, row in zip(
                    SEXES if variable.by_sex else [variable.sex], values.reshape(-1, TO_80.size), strict=True
                ):
                    block = self.entries.block(facets.variable, facets.group, facets.when, sex)
                    for span, value in zip(TO_80.spans, row.tolist(), strict=True):
                        put(block, span, Entry(value, self.sheet, self.row, self.column))
                return True
        return False

    def _scale(self, name: str, unit: str) -> float:
        if not unit:
            return 1
        variable = words.VARIABLES[name]
        units = {
            "thousands": variable.people,
            "per thousand": variable.per == 1000,
            "per cent": variable.per == 100,
        }
        if not units[unit]:
            return 1
        scale = 1000 if variable.people else 1 / variable.per
        self.entries.note(
            tr(
                f"{self.sheet.source}: según su título, {name} se multiplicó por {scale:g}.",
                f"{self.sheet.source}: as its heading says, {name} was multiplied by {scale:g}.",
            )
        )
        return scale
