"""The report as a workbook. Each level of areas has its own sheets, so that no column holds a total and its parts."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from typing import Any, BinaryIO

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import breakdown
from fucaraccio.outputs.declared import OUTPUTS
from fucaraccio.outputs.view import Selection
from fucaraccio.report.publication import assumptions, figures, svg
from fucaraccio.report.publication.figures import FLOWS, GROUPS, Edition
from fucaraccio.report.publication.worksheets import GENERAL, HEADING, TEXT, YEAR, Row, Sheet, Writer
from fucaraccio.scenario.axes import FEMALE, MALE, Array
from fucaraccio.sheets.out import excel

Watch = Callable[[Iterable[int], int, str], Iterable[int]]  # shows progress through a sheet's areas


def check_size(results: Sequence[Projection], choice: Selection) -> None:
    years = sum(len(breakdown.years_of(result, yearly=choice.yearly)) for result in results)
    rows = 2 * years * sum(area.level == GROUPS for area in figures.areas_for(results, choice.groups))
    if rows >= excel.SHEET_ROWS - HEADING:
        raise InputError(
            excel.too_large(rows, "--groups" + tr(", o sin --yearly", ", or without --yearly") * choice.yearly)
        )


class _Level:
    """The sheets of the areas of one level."""

    def __init__(self, edition: Edition, level: int, watch: Watch) -> None:
        self.edition, self.runs, self.watch, names = edition, edition.runs, watch, edition.names
        self.rows = [row for row, area in enumerate(edition.areas) if area.level == level]
        larger = sorted({area.level for area in edition.areas} - {0, GROUPS})
        self.suffix = {0: " (total)", GROUPS: ""}.get(
            level, tr(" (áreas", " (areas") + f" {level}" * (len(larger) > 1) + ")"
        )
        parents = {row: edition.areas[row].parent for row in self.rows}
        is_within = any(edition.areas[parent].level for parent in parents.values() if parent >= 0)
        self.labels = {row: [names[row], *[names[parent]] * is_within] for row, parent in parents.items()}
        self.stub = [(tr("Área", "Area"), TEXT), *[(tr("Parte de", "Part of"), TEXT)] * is_within]
        codes = edition.codes
        if any(codes[row] for row in self.rows):
            self.labels = {row: [codes[row], *labels] for row, labels in self.labels.items()}
            self.stub.insert(0, (tr("Código", "Code"), TEXT))
        self.several = len(self.runs) > 1
        self.stub_with_run = [*self.stub, *[(tr("Escenario", "Scenario"), TEXT)] * self.several]

    def _each(self, title: str) -> Iterator[tuple[int, figures.Figures, list[str]]]:
        for row in self.watch(self.rows, len(self.rows), title):
            for run in self.runs:
                yield row, run, [*self.labels[row], *[run.name] * self.several]

    def _sheet(
        self, name: str, title: str, unit: str, columns: Sequence[tuple[str, int]], rows: Iterable[Row]
    ) -> Sheet:
        return Sheet(name + self.suffix, f"{self.edition.title}: {title}", unit, columns, rows)

    def totals(self) -> Sheet:
        years = sorted({year for run in self.runs for year in run.years})
        name, title = tr("Totales", "Totals"), tr("población por área y año", "population by area and year")
        people = [dict(zip(run.years, run.series["population"].values.T.tolist(), strict=True)) for run in self.runs]
        if not self.several:
            rows: Iterable[Row] = ((self.labels[row], [people[0][year][row] for year in years]) for row in self.rows)
            return self._sheet(
                name, title, tr("Personas", "People"), [*self.stub, *((str(year), 0) for year in years)], rows
            )

        def compared(row: int, year: int) -> Row:
            first, *others = (each[year][row] if year in each else np.nan for each in people)
            return [*self.labels[row], year], [
                first,
                *others,
                *(100 * (each / (first or np.nan) - 1) for each in others),
            ]

        columns = [*self.stub, (tr("Año", "Year"), YEAR), *((run.name, 0) for run in self.runs)]
        columns += [(f"{run.name} {tr('frente a', 'against')} {self.runs[0].name} (%)", 1) for run in self.runs[1:]]
        return self._sheet(
            name, title, tr("Personas", "People"), columns, (compared(*each) for each in product(self.rows, years))
        )

    def by_age(self) -> Sheet:
        name, sexes = tr("Sexo y edad", "Sex and age"), {MALE: tr("Hombres", "Men"), FEMALE: tr("Mujeres", "Women")}

        def rows() -> Iterator[Row]:
            for row, run, labels in self._each(name):
                cells = np.concatenate([run.pyramid[row].sum(axis=-1, keepdims=True), run.by_age[row]], axis=-1)
                for year, people in zip(run.years, cells.tolist(), strict=True):
                    for sex, word in sexes.items():
                        yield [*labels, year, word], people[sex]

        columns = [*self.stub_with_run, (tr("Año", "Year"), YEAR), (tr("Sexo", "Sex"), TEXT)]
        columns += [(age, 0) for age in (tr("Todas las edades", "All ages"), *self.runs[0].ages)]
        return self._sheet(
            name,
            tr("población por sexo y edad", "population by sex and age"),
            tr("Personas", "People"),
            columns,
            rows(),
        )

    def indicators(self, *, by_period: bool) -> Sheet:
        name = tr("Tasas", "Rates") if by_period else tr("Indicadores", "Indicators")
        found = [
            {key: each for key, each in run.series.items() if key not in FLOWS and ("-" in each.times[0]) == by_period}
            for run in self.runs
        ]
        known = {
            key: each for series in found for key, each in series.items() if not np.isnan(each.values[self.rows]).all()
        }
        tables: dict[int, tuple[list[str | int], Array]] = {}
        for run, series in zip(self.runs, found, strict=True):
            times = sorted({time for each in series.values() for time in each.times})
            table = np.full((len(self.edition.areas), len(times), len(known)), np.nan)
            for column, key in enumerate(known):
                if key in series:
                    table[:, [times.index(time) for time in series[key].times], column] = series[key].values.round(
                        series[key].decimals and 4
                    )
            tables[id(run)] = [time if by_period else int(time) for time in times], table

        def rows() -> Iterator[Row]:
            for row, run, labels in self._each(name):
                times, table = tables[id(run)]
                yield from (([*labels, time], cells) for time, cells in zip(times, table[row].tolist(), strict=True))

        time = (tr("Período", "Period"), TEXT) if by_period else (tr("Año", "Year"), YEAR)
        columns = [*self.stub_with_run, time, *((each.label, each.decimals) for each in known.values())]
        return self._sheet(
            name, name.lower(), tr("Unidades en cada encabezado", "Units in each heading"), columns, rows()
        )

    def components(self) -> Sheet:
        name = tr("Componentes", "Components")

        def rows() -> Iterator[Row]:
            for row, run, labels in self._each(name):
                people = run.series["population"].values[row].tolist()
                flows = (run.in_periods[key][row].tolist() for key in FLOWS)
                for period, *cells in zip(run.series["births"].times, people[:-1], *flows, people[1:], strict=True):
                    yield [*labels, period], cells

        counts = (
            tr("Población inicial", "Opening population"),
            *(str(OUTPUTS[key].label) for key in FLOWS),
            tr("Población final", "Closing population"),
        )
        columns = [*self.stub_with_run, (tr("Período", "Period"), TEXT), *((label, 0) for label in counts)]
        return self._sheet(
            name,
            tr("componentes del cambio", "components of change"),
            tr("Personas en el período", "People in the period"),
            columns,
            rows(),
        )


def _summary(writer: Writer, edition: Edition) -> Any:
    runs, keys = edition.runs, ["population", "percent_under_15", "percent_65_and_over"]
    years = sorted({year for run in runs for year in run.years})
    keys = [*keys, "dependency_ratio"] if len(runs) == 1 else keys[::2]
    shown = [(run, run.series[key]) for key in keys for run in runs]
    columns = [(f"{run.name}: " * (len(runs) > 1) + each.label, each.decimals) for run, each in shown]
    cells = [dict(zip(run.years, each.values[0].tolist(), strict=True)) for run, each in shown]
    rows = [([year], [each.get(year, np.nan) for each in cells]) for year in years]
    title = f"{edition.title}: {tr('proyección de población', 'population projection')}"
    content = Sheet(tr("Resumen", "Summary"), title, edition.names[0], [(tr("Año", "Year"), YEAR), *columns], rows)
    sheet = writer.write(content, filtered=False)
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 1)
    ageing = range(2, 4) if len(runs) == 1 else range(len(runs) + 1, 2 * len(runs) + 1)
    charts = [
        writer.lines(sheet, tr("Población (personas)", "Population (people)"), len(years), range(1, len(runs) + 1)),
        writer.lines(sheet, tr("Estructura por edad (%)", "Age structure (%)"), len(years), ageing),
        *_pyramids(writer, sheet, edition, HEADING + len(years) + 2),
    ]
    for number, chart in enumerate(charts):
        sheet.insert_chart(HEADING + 1 + 16 * (number // 2), max(6, len(columns) + 2) + 8 * (number % 2), chart)
    return sheet


def _pyramids(writer: Writer, sheet: Any, edition: Edition, top: int) -> Iterator[Any]:
    """Their figures go under the summary's; men's are negative, and shown without the sign."""
    shown = [(edition.runs[0], 0), *((run, -1) for run in edition.runs)]
    ages, unsigned = edition.runs[0].pyramid_ages, writer.book.add_format({"num_format": "0.0;0.0"})
    titles = [f"{run.name} " * (len(shown) > 2 and bool(at)) + str(run.years[at]) for run, at in shown]
    sexes = tr("Hombres|Mujeres", "Men|Women").split("|")
    shares = np.concatenate([svg.percents(run.pyramid[0, at])[[MALE, FEMALE]] * [[-1], [1]] for run, at in shown])
    sheet.set_row(top, 33)
    for column, heading in enumerate([tr("Edad", "Age"), *(f"{sex} {title} (%)" for title in titles for sex in sexes)]):
        excel.write_text(sheet, top, column, heading, writer.headings[column > 0])
    for row, (age, cells) in enumerate(zip(ages, shares.T.round(3).tolist(), strict=True), top + 1):
        sheet.write_string(row, 0, age)
        sheet.write_row(row, 1, cells, unsigned)
    widest = float(np.ceil(np.abs(shares).max()))
    for number, title in enumerate(titles):
        chart = writer.book.add_chart({"type": "bar"})
        for side, sex in enumerate(sexes):
            labels, values = ([sheet.name, top + 1, each, top + len(ages), each] for each in (0, 1 + 2 * number + side))
            chart.add_series(
                {
                    "name": sex,
                    "categories": labels,
                    "values": values,
                    "overlap": 100,
                    "gap": 10,
                    "fill": {"color": svg.COLOURS[side]},
                }
            )
        chart.set_title({"name": f"{tr('Pirámide', 'Pyramid')}, {title} (%)", "name_font": {"size": 12}})
        chart.set_x_axis({"num_format": "0;0", "min": -widest, "max": widest, "major_gridlines": {"visible": False}})
        chart.set_y_axis({"label_position": "low"})
        chart.set_legend({"position": "bottom"})
        yield chart


def _assumed(edition: Edition) -> Sheet:
    several, names = len(edition.runs) > 1, [area.name for area in edition.areas]
    rows = (
        ([*[run.name] * several, *each[:4], time], [value])
        for run in edition.runs
        for each in assumptions.assumptions(run.result.answers, names)
        for time, value in _held(each)
    )
    headings = tr(
        "Escenario|Supuesto|Área|Sexo|Edad|Año o período", "Scenario|Assumption|Area|Sex|Age|Year or period"
    ).split("|")
    columns = [*((each, TEXT) for each in headings[not several :]), (tr("Valor", "Value"), GENERAL)]
    name = tr("Supuestos", "Assumptions")
    kept = (row for row, _ in zip(rows, range(excel.SHEET_ROWS - HEADING - 1), strict=False))
    return Sheet(
        name,
        f"{edition.title}: {name.lower()}",
        tr("Sin año: vale para toda la proyección", "With no year: it holds throughout"),
        columns,
        kept,
    )


def _held(assumption: assumptions.Assumption) -> Iterable[tuple[str, float]]:
    is_constant = len(assumption.times) > 1 and len(set(assumption.values)) == 1
    return [("", assumption.values[0])] if is_constant else zip(assumption.times, assumption.values, strict=True)


def write(file: BinaryIO, edition: Edition, watch: Watch, *, is_fine: bool) -> None:
    with excel.workbook(file) as book:
        writer, several = Writer(book), len(edition.runs) > 1
        _summary(writer, edition)
        for number in sorted({area.level for area in edition.areas}, reverse=True):
            level = _Level(edition, number, watch)
            sheets = (
                level.totals(),
                level.by_age(),
                level.indicators(by_period=False),
                level.indicators(by_period=True),
                level.components(),
            )
            for sheet in sheets[not (number or several) :]:
                writer.write(sheet)
        if several:
            table = assumptions.differences([run.result.answers for run in edition.runs])
            columns = [(heading or tr("Supuesto", "Assumption"), TEXT) for heading in table.header[0]]
            writer.write(
                Sheet(
                    tr("Diferencias", "Differences"),
                    table.title[0],
                    " ".join(table.notes),
                    columns,
                    [(row, ()) for row in table.rows],
                ),
                filtered=False,
            )
        writer.write(_assumed(edition))
        said = [
            f"{run.name}: " * several + note
            for run in edition.runs
            for note in assumptions.notes(run.result, is_fine=is_fine)
        ]
        writer.notes(
            tr("Notas", "Notes"), f"{edition.title}: {tr('notas', 'notes')}", [*said, assumptions.general_note()]
        )
