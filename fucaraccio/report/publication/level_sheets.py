"""The workbook's sheets for the areas of one level. No column of them holds a total and its parts."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product

import numpy as np

from fucaraccio.language import tr
from fucaraccio.outputs.declared import ENDS, OUTPUTS
from fucaraccio.outputs.output import Timing
from fucaraccio.report.publication import sentences
from fucaraccio.report.publication.figures import FLOWS, GROUPS, Edition, Figures, Series
from fucaraccio.report.publication.worksheets import PROSE, STORED_DECIMALS, TEXT, YEAR, Column, Row, Sheet
from fucaraccio.scenario.axes import FEMALE, MALE, Array

Watch = Callable[[Iterable[int], int, str], Iterable[int]]  # shows progress through a sheet's areas


def _owner(key: str) -> str:
    """The series that this one is a band of, or else itself."""
    return key.rpartition("_")[0] if key.endswith(ENDS) else key


def _with_heading(key: str, series: dict[str, Series]) -> Series:
    """The end of a band says whose it is."""
    if not key.endswith(ENDS):
        return series[key]
    whose, _, _unit = series[_owner(key)].label.rpartition(" (")
    return series[key]._replace(label=f"{whose}. {series[key].label}")


def change(people: Array, start: Array) -> tuple[Array, Array]:
    """In people, and per cent of a start that is not empty."""
    return people - start, (100 * (people / np.where(start > 0, start, np.nan) - 1)).round(STORED_DECIMALS)


def _level_name(edition: Edition, level: int) -> str:
    """The user's own word, where the level's areas have one."""
    own = dict.fromkeys(area.level_name for area in edition.areas if area.level == level)
    if all(own):
        return ", ".join(own)
    if level == 0:
        return "Total"
    larger = sorted({area.level for area in edition.areas} - {0, GROUPS})
    if level == GROUPS:
        return tr("Áreas menores", "Small areas") if larger else tr("Áreas", "Areas")
    if len(larger) == 1:
        return tr("Áreas mayores", "Large areas")
    return f"{tr('Nivel', 'Level')} {larger.index(level) + 1}"


class Level:
    def __init__(self, edition: Edition, level: int, watch: Watch) -> None:
        self.edition, self.runs, self.watch = edition, edition.runs, watch
        self.name = _level_name(edition, level)
        self.rows = [row for row, area in enumerate(edition.areas) if area.level == level]
        self.is_comparison = len(self.runs) > 1
        stub = self._stub()
        self.stub = [(heading, TEXT) for heading, _ in stub]
        self.labels = {row: [labels[row] for _, labels in stub] for row in self.rows}
        self.stub_with_run = [*self.stub, (tr("Escenario", "Scenario"), TEXT)] if self.is_comparison else self.stub

    def _stub(self) -> list[tuple[str, list[str]]]:
        """The columns that say which area a row is about: each one's heading, and its text for every area."""
        areas, names, codes = self.edition.areas, self.edition.names, self.edition.codes
        own = {areas[row].level_name for row in self.rows}
        stub = [(self.name if len(own) == 1 and all(own) else tr("Área", "Area"), names)]
        if any(codes[row] for row in self.rows):
            stub.insert(0, (tr("Código", "Code"), codes))
        if any(areas[row].parent >= 0 and areas[areas[row].parent].level for row in self.rows):
            stub.append((tr("Parte de", "Part of"), [names[area.parent] if area.parent >= 0 else "" for area in areas]))
        return stub

    def sheets(self) -> Iterator[Sheet]:
        yield self._compared() if self.is_comparison else self._totals()
        yield self._by_age()
        yield self._by_sex_and_age()
        yield self._components()
        yield from self._indicators()
        yield self._in_words()

    def _each(self, title: str) -> Iterator[tuple[int, Figures, list[str]]]:
        for row in self.watch(self.rows, len(self.rows), title):
            for run in self.runs:
                yield row, run, [*self.labels[row], run.name] if self.is_comparison else self.labels[row]

    def _sheet(self, name: str, subject: str, columns: Sequence[Column], rows: Iterable[Row]) -> Sheet:
        return Sheet(f"{name} - {self.name}", self.edition.title, f"{self.name}: {subject}", columns, rows)

    def _totals(self) -> Sheet:
        years, people = self.runs[0].years, self.runs[0].series["population"].values
        cells = np.column_stack([people, *change(people[:, -1], people[:, 0])]).tolist()
        changed = f"{tr('Cambio', 'Change')} {years[0]}-{years[-1]}"
        columns = [*self.stub, *((str(year), 0) for year in years)]
        columns += [(f"{changed} ({tr('personas', 'people')})", 0), (f"{changed} (%)", 1)]
        subject = tr("población total y su cambio", "total population and its change")
        return self._sheet(
            tr("Población", "Population"), subject, columns, ((self.labels[row], cells[row]) for row in self.rows)
        )

    def _compared(self) -> Sheet:
        years, first = sorted({year for run in self.runs for year in run.years}), self.runs[0]
        people = np.full((len(self.runs), len(self.edition.areas), len(years)), np.nan)
        changes = []
        for each, run in zip(people, self.runs, strict=True):
            each[:, [years.index(year) for year in run.years]] = run.series["population"].values
            changes.append(change(each, run.series["population"].values[:, :1])[1])
        cells = np.stack([*people, *(change(each, people[0])[1] for each in people[1:]), *changes], axis=-1)
        columns = [*self.stub, (tr("Año", "Year"), YEAR), *((run.name, 0) for run in self.runs)]
        columns += [(f"{run.name} {tr('frente a', 'against')} {first.name} (%)", 1) for run in self.runs[1:]]
        columns += [(f"{run.name}: {tr('cambio desde', 'change since')} {run.years[0]} (%)", 1) for run in self.runs]
        rows: Iterable[Row] = (
            ([*self.labels[row], year], cells[row, at].tolist())
            for row, (at, year) in product(self.rows, enumerate(years))
        )
        subject = tr("población total de cada escenario y su cambio", "each scenario's total population and its change")
        return self._sheet(tr("Población", "Population"), subject, columns, rows)

    def _age_columns(self) -> list[Column]:
        return [(age, 0) for age in (tr("Todas las edades", "All ages"), *self.runs[0].ages)]

    @staticmethod
    def _people(run: Figures, row: int) -> Array:
        """By year and sex: everyone, and then each span of ages."""
        return np.concatenate([run.pyramid[row].sum(axis=-1, keepdims=True), run.by_age[row]], axis=-1)

    def _by_age(self) -> Sheet:
        name = tr("Edad", "Age")
        rows: Iterable[Row] = (
            ([*labels, year], people)
            for row, run, labels in self._each(name)
            for year, people in zip(run.years, self._people(run, row).sum(axis=1).tolist(), strict=True)
        )
        columns = [*self.stub_with_run, (tr("Año", "Year"), YEAR), *self._age_columns()]
        return self._sheet(name, tr("población por edad, ambos sexos", "population by age, both sexes"), columns, rows)

    def _by_sex_and_age(self) -> Sheet:
        name, sexes = tr("Sexo y edad", "Sex and age"), {MALE: tr("Hombres", "Men"), FEMALE: tr("Mujeres", "Women")}
        rows: Iterable[Row] = (
            ([*labels, year, word], people[sex])
            for row, run, labels in self._each(name)
            for year, people in zip(run.years, self._people(run, row).tolist(), strict=True)
            for sex, word in sexes.items()
        )
        columns = [*self.stub_with_run, (tr("Año", "Year"), YEAR), (tr("Sexo", "Sex"), TEXT), *self._age_columns()]
        return self._sheet(name, tr("población por sexo y edad", "population by sex and age"), columns, rows)

    def _series(self, *, by_period: bool) -> dict[str, Series]:
        """Those that any run has for this level, in their declared order: a band follows its output."""
        found = {
            key: _with_heading(key, run.series)
            for run in self.runs
            for key, each in run.series.items()
            if ("-" in each.times[0]) == by_period and not np.isnan(each.values[self.rows]).all()
        }
        owners = list(dict.fromkeys(_owner(key) for key in found))

        def place(key: str) -> tuple[int, int]:
            return list(OUTPUTS).index(found[key].output), owners.index(_owner(key))

        return {key: found[key] for key in sorted(found, key=place)}

    def _components(self) -> Sheet:
        """Events per year, and beside them the period's account in whole people."""
        name = tr("Componentes", "Components")
        per_year = {key: each for key, each in self._series(by_period=True).items() if OUTPUTS[each.output].is_events}
        is_yearly = all(np.diff(run.years).max() == 1 for run in self.runs)
        if is_yearly and list(per_year) == list(FLOWS):  # the account says it all
            flows = [per_year.pop(key).label for key in FLOWS]
        else:
            flows = [f"{OUTPUTS[key].label} ({tr('en todo el período', 'in the whole period')})" for key in FLOWS]
        account = (tr("Población inicial", "Opening population"), *flows, tr("Población final", "Closing population"))

        def table(run: Figures) -> tuple[Sequence[str | int], Array]:
            people, periods = run.series["population"].values, run.series[FLOWS[0]].times
            accounts = np.stack([people[:, :-1], *(run.in_periods[key] for key in FLOWS), people[:, 1:]], axis=-1)
            return periods, np.concatenate([self._side_by_side(run, per_year, periods), accounts], axis=-1)

        columns = [*self.stub_with_run, (tr("Período", "Period"), TEXT), *self._columns(per_year)]
        subject = tr("nacimientos, defunciones y migración", "births, deaths and migration")
        return self._sheet(name, subject, [*columns, *((label, 0) for label in account)], self._rows(name, table))

    def _indicators(self) -> Iterator[Sheet]:
        """What is of a year, and what is of a period. Five-year periods stand apart from yearly ones."""
        dated = self._series(by_period=False)
        rates = {key: each for key, each in self._series(by_period=True).items() if not OUTPUTS[each.output].is_events}
        slower = {key: each for key, each in rates.items() if OUTPUTS[each.output].timing is not Timing.STEPS}
        if all(each.times in [run.series[FLOWS[0]].times for run in self.runs] for each in slower.values()):
            slower = {}
        rates = {key: each for key, each in rates.items() if key not in slower}
        year, period = (tr("Año", "Year"), YEAR), (tr("Período", "Period"), TEXT)
        subject = tr("estructura por edad y otros indicadores", "age structure and other indicators")
        yield self._of_series(tr("Indicadores", "Indicators"), subject, year, dated)
        yield self._of_series(tr("Tasas", "Rates"), tr("tasas de cada período", "each period's rates"), period, rates)
        if slower:
            subject = tr("medidas de cada quinquenio", "measures of each five-year period")
            yield self._of_series(tr("Quinquenios", "Five years"), subject, period, slower)

    def _of_series(self, name: str, subject: str, time: Column, series: dict[str, Series]) -> Sheet:
        is_by_period = time[1] == TEXT

        def table(run: Figures) -> tuple[Sequence[str | int], Array]:
            own = {each for key in series.keys() & run.series.keys() for each in run.series[key].times}
            times = sorted(each for each in own if ("-" in each) == is_by_period)
            return times if is_by_period else [int(each) for each in times], self._side_by_side(run, series, times)

        return self._sheet(name, subject, [*self.stub_with_run, time, *self._columns(series)], self._rows(name, table))

    @staticmethod
    def _columns(series: dict[str, Series]) -> list[Column]:
        return [(each.label, each.decimals) for each in series.values()]

    def _side_by_side(self, run: Figures, keys: Iterable[str], times: list[str]) -> Array:
        """By area, time and key; blank where the run has no figure."""
        keys = list(keys)
        table = np.full((len(self.edition.areas), len(times), len(keys)), np.nan)
        for column, key in enumerate(keys):
            if (series := run.series.get(key)) and set(series.times) <= set(times):
                is_whole = not series.decimals and not OUTPUTS[series.output].is_events
                values = series.values.round(0 if is_whole else STORED_DECIMALS)
                table[:, [times.index(time) for time in series.times], column] = values
        return table

    def _rows(self, name: str, table: Callable[[Figures], tuple[Sequence[str | int], Array]]) -> Iterator[Row]:
        tables = {id(run): table(run) for run in self.runs}
        for row, run, labels in self._each(name):
            times, cells = tables[id(run)]
            yield from (([*labels, time], each) for time, each in zip(times, cells[row].tolist(), strict=True))

    def _in_words(self) -> Sheet:
        name = tr("En palabras", "In words")
        rows: Iterable[Row] = (
            ([*labels, " ".join(sentences.of_area(self.edition, run, row))], ())
            for row, run, labels in self._each(name)
        )
        columns = [*self.stub_with_run, (tr("Qué ocurre", "What happens"), PROSE)]
        return self._sheet(name, tr("qué ocurre, en pocas frases", "what happens, in a few sentences"), columns, rows)
