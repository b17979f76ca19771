"""The tables of a run's results, in the order in which the 1988 program gives them."""

from collections.abc import Iterator, Sequence

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.methods import METHODS
from fucaraccio.model.results import Projection
from fucaraccio.outputs.declared import FROM_RATES, output_named
from fucaraccio.outputs.view import View
from fucaraccio.report.listing.schedule_tables import fertility_table, life_table, unit, year_line
from fucaraccio.report.table import Table, fixed, side_by_side
from fucaraccio.scenario.axes import FEMALE, MALE, SEXES, TO_80, Array, Time
from fucaraccio.scenario.scenario import Scenario

DETAILED_GROUPS = 8  # as many as the 1988 program held


def is_detailed(scenario: Scenario) -> bool:
    return len(scenario.groups) <= DETAILED_GROUPS or scenario.option("detail") == "yes"


def stub(scenario: Scenario) -> str:
    return "REGION" if scenario.regional else tr("GRUPO", "GROUP")


class ResultTables:
    def __init__(self, result: Projection) -> None:
        self.result, self.scenario, self.view = result, result.scenario, View(result)
        self.names = [*list(self.view.places)[:-1], "TOTAL"]

    def __iter__(self) -> Iterator[Table]:
        scenario = self.scenario
        schedules = METHODS[scenario.method].schedules(scenario) if is_detailed(scenario) else None
        if schedules:  # with what two censuses add to each group's fertility
            schedules = schedules._replace(fertility=schedules.fertility._replace(rates=self.result.asfr))
        for time, year in enumerate(self.view.years):
            for group in range(len(scenario.groups)) if year == scenario.dates[time] else ():
                if schedules and time < len(scenario.times(Time.FERTILITY)):
                    yield fertility_table(scenario, schedules, group, time)
                if schedules and year < scenario.last_year:
                    yield from (life_table(scenario, schedules, group, time, sex) for sex in (FEMALE, MALE))
            yield from self._by_age(time)
        yield from self.summaries()

    def _ages(self, key: str, title: list[str], ages: Sequence[str], values: Array, *, counts: bool) -> Table:
        first = 0 if is_detailed(self.scenario) else len(self.result.groups)
        names, values = self.names[first:], values[first:]
        labels = [age.replace("+", tr(" Y +", " AND +")) for age in ages]
        if counts:
            labels, values = [*labels, "TOTAL"], np.column_stack([values, values.sum(axis=1)])
        rows = side_by_side(labels, *(fixed(column, 1 if counts else 4) for column in values.tolist()))
        return Table(title, [[f"{tr('EDAD', 'AGE')} \\ {stub(self.scenario)}", *names]], rows, key=key)

    def _by_age(self, date: int) -> Iterator[Table]:
        year, ages = self.view.years[date], self.result.ages
        by = f"{tr('POR EDAD, POR', 'BY AGE AND')} {unit(self.scenario)}. {year_line(year)}"
        people = (tr("POBLACION FEMENINA", "FEMALE POPULATION"), tr("POBLACION MASCULINA", "MALE POPULATION"))
        activity = (
            tr("TASAS DE ACTIVIDAD FEMENINA", "WOMEN'S ACTIVITY RATES"),
            tr("TASAS DE ACTIVIDAD MASCULINA", "MEN'S ACTIVITY RATES"),
        )

        def table(key: str, sex: int, title: list[str], labels: Sequence[str], values: Array) -> Table:
            return self._ages(
                f"{key}/{year}/{SEXES[sex]}", title, labels, values[:, date, sex], counts=key != "activity_rate"
            )

        if self.scenario.regional:
            closed = self.view.of_places(lambda part: np.asarray(part.projection.closed_population))
            for sex in (FEMALE, MALE) if date and year in self.scenario.dates else ():
                title = [tr("POBLACION CERRADA", "CLOSED POPULATION"), f"{people[sex]} {by}"]
                yield table("closed_population", sex, title, ages, closed)
            for sex in (FEMALE, MALE):
                yield table("activity_rate", sex, [f"{activity[sex]} {by}"], TO_80.labels, self.view["activity_rate"])
        banner = " ".join(tr(f"POBLACION,  ANO  {year}", f"POPULATION,  YEAR  {year}"))
        opened = [tr("POBLACION ABIERTA", "OPEN POPULATION")] * (self.scenario.regional and date > 0)
        yield table(
            "population", FEMALE, [banner, "", *opened, f"{people[FEMALE]} {by}"], ages, self.view["population"]
        )
        yield table("population", MALE, [*opened, f"{people[MALE]} {by}"], ages, self.view["population"])

    def _years(self, key: str, title: str, years: Sequence[object], values: Array | None = None, *notes: str) -> Table:
        """Without `values`, those of the output that has this key."""
        if values is None:
            values = output_named(key)[0].shown_per * self.view[key]
        rows = [[name, *fixed(row, 1)] for name, row in zip(self.names, values.tolist(), strict=True)]
        return Table([title], [[stub(self.scenario), *map(str, years)]], rows, notes, f"summary/{key}")

    def summaries(self) -> Iterator[Table]:
        dates, table, view = self.view.years, self._years, self.view
        ending = tr("DEL QUINQUENIO QUE TERMINA EN:", "OF THE FIVE YEARS ENDING IN:")
        if self.scenario.last_step < 1:
            last = f"{dates[-2]}-{dates[-1]}"
            ending = tr(
                f"DEL PERIODO (EL ULTIMO, {last}) QUE TERMINA EN:", f"OF THE PERIOD (THE LAST, {last}) ENDING IN:"
            )
        starting = tr("DEL QUINQUENIO QUE COMIENZA EN:", "OF THE FIVE YEARS STARTING IN:")
        births, deaths = tr("TASA NATALIDAD", "BIRTH RATE"), tr("TASA MORTALIDAD", "DEATH RATE")
        growth, infant = tr("TASA CRECIMIENTO", "GROWTH RATE"), tr("MORTALIDAD INFANTIL", "INFANT MORTALITY")
        yield table("birth_rate", f"{births} {ending}", dates[1:])
        yield table("death_rate", f"{deaths} {ending}", dates[1:])
        yield table("growth_rate", f"{growth} {ending}", dates[1:])
        yield table("infant_mortality", f"{infant} {starting}", dates[:-1])
        title = tr("HIJOS VIVOS AL FIN DE LA VIDA FERTIL (49 AÑOS)", "CHILDREN BORN BY THE END OF AGE 49")
        yield table("tfr", title, view.axes("tfr")[0])
        title = tr("ESPERANZA DE VIDA AL NACER -HOMBRES", "LIFE EXPECTANCY AT BIRTH -MEN")
        yield table("e0/male", title, dates[:-1], view["e0"][..., MALE])
        title = tr("ESPERANZA DE VIDA AL NACER -MUJERES", "LIFE EXPECTANCY AT BIRTH -WOMEN")
        yield table("e0/female", title, dates[:-1], view["e0"][..., FEMALE])
        title = tr("POBLACION FEMENINA", "FEMALE POPULATION")
        yield table("population/female", title, dates, view.by_sex[..., FEMALE])
        title = tr("POBLACION MASCULINA", "MALE POPULATION")
        yield table("population/male", title, dates, view.by_sex[..., MALE])
        yield table("population", tr("POBLACION TOTAL", "TOTAL POPULATION"), dates, view.totals)
        if view.has("population_low"):
            title = tr("INTERVALO DEL 80% DE LA POBLACION TOTAL", "80% INTERVAL OF THE TOTAL POPULATION")
            yield table("population_low", f"{title}: {tr('LIMITE INFERIOR', 'LOWER END')}", dates)
            yield table("population_high", f"{title}: {tr('LIMITE SUPERIOR', 'UPPER END')}", dates)
        if self.result.target_adjustment is not None:
            title = tr("PERSONAS QUE AGREGAN LAS METAS EN CADA FECHA", "PEOPLE ADDED BY THE TARGETS AT EACH DATE")
            yield table("target_adjustment", title, dates)
        for output in FROM_RATES:
            if output.exists_in(self.result):
                yield table(output.key, str(output.label).upper(), dates)
        if self.scenario.regional:
            yield from self._labour()
        if self.scenario.regional or self.result.net_migration.any() or self.result.capped_emigration.any():
            yield from self._migration(ending)
        if self.scenario.regional:
            title = tr("POBLACION ABIERTA", "OPEN POPULATION")
            yield table("open_population", title, dates, view.totals)

    def _labour(self) -> Iterator[Table]:
        titles = {
            "closed_population": tr("POBLACION CERRADA", "CLOSED POPULATION"),
            "labour_supply": tr("OFERTA DE FUERZA DE TRABAJO", "LABOUR SUPPLY"),
            "labour_demand": tr("DEMANDA DE FUERZA DE TRABAJO", "LABOUR DEMAND"),
            "theoretical_unemployment": tr("DESOCUPACION TEORICA", "THEORETICAL UNEMPLOYMENT"),
        }
        for key, title in titles.items():
            yield self._years(key, title, self.view.years)

    def _migration(self, ending: str) -> Iterator[Table]:
        ends = self.view.years[1:]
        title = f"{tr('SALDO MIGRATORIO', 'NET MIGRATION')} {ending}"
        note = tr("EL TOTAL ES EL INTERCAMBIO CON EL EXTERIOR.", "THE TOTAL IS THE EXCHANGE WITH THE OUTSIDE.")
        if self.scenario.option("closed_system") == "yes":
            note = tr(
                "SISTEMA CERRADO: POR TRABAJO LLEGAN TANTOS COMO SALEN, EN CADA SEXO Y EDAD.",
                "CLOSED SYSTEM: AS MANY ARRIVE FOR WORK AS LEAVE, IN EACH SEX AND AGE.",
            )
        yield self._years("net_migration", title, ends, None, note)
        title = f"{tr('TASA MIGRACION NETA', 'NET MIGRATION RATE')} {ending}"
        yield self._years("migration_rate", title, ends)
        if self.result.capped_emigration.any():
            title = f"{tr('EMIGRACION RECORTADA', 'CAPPED EMIGRATION')} {ending}"
            yield self._years("capped_emigration", title, ends)
