"""The tables of a run's results, in the order in which the 1988 program gives them."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.areas.sums import sums
from fucaraccio.model.methods import METHODS
from fucaraccio.model.results import Projection
from fucaraccio.report.listing.schedule_tables import fertility_table, life_table, unit, year_line
from fucaraccio.report.table import Table, fixed, side_by_side
from fucaraccio.scenario.axes import FEMALE, MALE, SEXES, TO_80, Array, Time
from fucaraccio.scenario.scenario import Scenario

DETAILED_GROUPS = 8  # as many as the 1988 program held
Pick = Callable[[Projection], Any]


def is_detailed(scenario: Scenario) -> bool:
    return len(scenario.groups) <= DETAILED_GROUPS or scenario.option("detail") == "yes"


def stub(scenario: Scenario) -> str:
    return "REGION" if scenario.regional else tr("GRUPO", "GROUP")


class ResultTables:
    def __init__(self, result: Projection) -> None:
        self.result, self.totals, self.scenario = result, sums(result), result.scenario

    def __iter__(self) -> Iterator[Table]:
        scenario = self.scenario
        schedules = METHODS[scenario.method].schedules(scenario) if is_detailed(scenario) else None
        if schedules:  # with what two censuses add to each group's fertility
            schedules = schedules._replace(fertility=schedules.fertility._replace(rates=self.result.asfr))
        for time in range(len(scenario.dates)):
            for group in range(len(scenario.groups)):
                if schedules and time < len(scenario.times(Time.FERTILITY)):
                    yield fertility_table(scenario, schedules, group, time)
                if schedules and time < len(scenario.dates) - 1:
                    yield from (life_table(scenario, schedules, group, time, sex) for sex in (FEMALE, MALE))
            yield from self._by_age(time)
        yield from self.summaries()

    def _rows(self, pick: Pick, *, groups: bool = True) -> tuple[list[str], Array]:
        """The names and values of the groups, then of their sums."""
        names = [*self.totals.groups[:-1], "TOTAL"]
        if not groups:
            return names, pick(self.totals)
        return [*self.result.groups, *names], np.concatenate([pick(self.result), pick(self.totals)])

    def _ages(self, key: str, title: list[str], ages: Sequence[str], pick: Pick, *, counts: bool) -> Table:
        names, values = self._rows(pick, groups=is_detailed(self.scenario))
        labels = [age.replace("+", tr(" Y +", " AND +")) for age in ages]
        if counts:
            labels, values = [*labels, "TOTAL"], np.column_stack([values, values.sum(axis=1)])
        rows = side_by_side(labels, *(fixed(column, 1 if counts else 4) for column in values.tolist()))
        return Table(title, [[f"{tr('EDAD', 'AGE')} \\ {stub(self.scenario)}", *names]], rows, key=key)

    def _by_age(self, date: int) -> Iterator[Table]:
        year, ages = self.scenario.dates[date], self.result.ages
        by = f"{tr('POR EDAD, POR', 'BY AGE AND')} {unit(self.scenario)}. {year_line(year)}"
        people = (tr("POBLACION FEMENINA", "FEMALE POPULATION"), tr("POBLACION MASCULINA", "MALE POPULATION"))
        activity = (
            tr("TASAS DE ACTIVIDAD FEMENINA", "WOMEN'S ACTIVITY RATES"),
            tr("TASAS DE ACTIVIDAD MASCULINA", "MEN'S ACTIVITY RATES"),
        )

        def table(field: str, sex: int, title: list[str], labels: Sequence[str]) -> Table:
            key = f"{field}/{year}/{SEXES[sex]}"
            return self._ages(
                key, title, labels, lambda p: getattr(p, field)[:, date, sex], counts=field != "activity_rate"
            )

        if self.scenario.regional:
            for sex in (FEMALE, MALE) if date else ():
                title = [tr("POBLACION CERRADA", "CLOSED POPULATION"), f"{people[sex]} {by}"]
                yield table("closed_population", sex, title, ages)
            for sex in (FEMALE, MALE):
                yield table("activity_rate", sex, [f"{activity[sex]} {by}"], TO_80.labels)
        banner = " ".join(tr(f"POBLACION,  ANO  {year}", f"POPULATION,  YEAR  {year}"))
        opened = [tr("POBLACION ABIERTA", "OPEN POPULATION")] * (self.scenario.regional and date > 0)
        yield table("population", FEMALE, [banner, "", *opened, f"{people[FEMALE]} {by}"], ages)
        yield table("population", MALE, [*opened, f"{people[MALE]} {by}"], ages)

    def _years(self, key: str, title: str, years: Sequence[object], pick: Pick, *notes: str) -> Table:
        names, values = self._rows(pick)
        rows = [[name, *fixed(row, 1)] for name, row in zip(names, values.tolist(), strict=True)]
        return Table([title], [[stub(self.scenario), *map(str, years)]], rows, notes, f"summary/{key}")

    def summaries(self) -> Iterator[Table]:
        dates, table = self.scenario.dates, self._years
        ending = tr("DEL QUINQUENIO QUE TERMINA EN:", "OF THE FIVE YEARS ENDING IN:")
        starting = tr("DEL QUINQUENIO QUE COMIENZA EN:", "OF THE FIVE YEARS STARTING IN:")
        births, deaths = tr("TASA NATALIDAD", "BIRTH RATE"), tr("TASA MORTALIDAD", "DEATH RATE")
        growth, infant = tr("TASA CRECIMIENTO", "GROWTH RATE"), tr("MORTALIDAD INFANTIL", "INFANT MORTALITY")
        yield table("birth_rate", f"{births} {ending}", dates[1:], lambda p: p.birth_rate)
        yield table("death_rate", f"{deaths} {ending}", dates[1:], lambda p: p.death_rate)
        yield table("growth_rate", f"{growth} {ending}", dates[1:], lambda p: p.growth_rate)
        yield table("infant_mortality", f"{infant} {starting}", dates[:-1], lambda p: 1000 * p.infant_mortality)
        title = tr("HIJOS VIVOS AL FIN DE LA VIDA FERTIL (49 AÑOS)", "CHILDREN BORN BY THE END OF AGE 49")
        yield table("tfr", title, self.scenario.times(Time.FERTILITY), lambda p: p.tfr)
        title = tr("ESPERANZA DE VIDA AL NACER -HOMBRES", "LIFE EXPECTANCY AT BIRTH -MEN")
        yield table("e0/male", title, dates[:-1], lambda p: p.e0[..., MALE])
        title = tr("ESPERANZA DE VIDA AL NACER -MUJERES", "LIFE EXPECTANCY AT BIRTH -WOMEN")
        yield table("e0/female", title, dates[:-1], lambda p: p.e0[..., FEMALE])
        title = tr("POBLACION FEMENINA", "FEMALE POPULATION")
        yield table("population/female", title, dates, lambda p: p.population[:, :, FEMALE].sum(axis=-1))
        title = tr("POBLACION MASCULINA", "MALE POPULATION")
        yield table("population/male", title, dates, lambda p: p.population[:, :, MALE].sum(axis=-1))
        yield table("population", tr("POBLACION TOTAL", "TOTAL POPULATION"), dates, lambda p: p.total_population)
        if self.result.population_low is not None:
            title = tr("INTERVALO DEL 80% DE LA POBLACION TOTAL", "80% INTERVAL OF THE TOTAL POPULATION")
            yield table(
                "population_low", f"{title}: {tr('LIMITE INFERIOR', 'LOWER END')}", dates, lambda p: p.population_low
            )
            yield table(
                "population_high", f"{title}: {tr('LIMITE SUPERIOR', 'UPPER END')}", dates, lambda p: p.population_high
            )
        if self.result.target_adjustment is not None:
            title = tr("PERSONAS QUE AGREGAN LAS METAS EN CADA FECHA", "PEOPLE ADDED BY THE TARGETS AT EACH DATE")
            yield table("target_adjustment", title, dates, lambda p: p.target_adjustment)
        if self.scenario.regional:
            yield from self._labour()
        if self.scenario.regional or self.result.net_migration.any() or self.result.capped_emigration.any():
            yield from self._migration(ending)
        if self.scenario.regional:
            title = tr("POBLACION ABIERTA", "OPEN POPULATION")
            yield table("open_population", title, dates, lambda p: p.total_population)

    def _labour(self) -> Iterator[Table]:
        picks: dict[str, tuple[str, Pick]] = {
            "closed_population": (
                tr("POBLACION CERRADA", "CLOSED POPULATION"),
                lambda p: np.asarray(p.closed_population).sum(axis=(2, 3)),
            ),
            "labour_supply": (tr("OFERTA DE FUERZA DE TRABAJO", "LABOUR SUPPLY"), lambda p: p.labour_supply),
            "labour_demand": (tr("DEMANDA DE FUERZA DE TRABAJO", "LABOUR DEMAND"), lambda p: p.labour_demand),
            "theoretical_unemployment": (
                tr("DESOCUPACION TEORICA", "THEORETICAL UNEMPLOYMENT"),
                lambda p: p.theoretical_unemployment,
            ),
        }
        for key, (title, pick) in picks.items():
            yield self._years(key, title, self.scenario.dates, pick)

    def _migration(self, ending: str) -> Iterator[Table]:
        ends = self.scenario.dates[1:]
        title = f"{tr('SALDO MIGRATORIO', 'NET MIGRATION')} {ending}"
        note = tr("EL TOTAL ES EL INTERCAMBIO CON EL EXTERIOR.", "THE TOTAL IS THE EXCHANGE WITH THE OUTSIDE.")
        if self.scenario.option("closed_system") == "yes":
            note = tr(
                "SISTEMA CERRADO: POR TRABAJO LLEGAN TANTOS COMO SALEN, EN CADA SEXO Y EDAD.",
                "CLOSED SYSTEM: AS MANY ARRIVE FOR WORK AS LEAVE, IN EACH SEX AND AGE.",
            )
        yield self._years("net_migration", title, ends, lambda p: p.net_migration, note)
        title = f"{tr('TASA MIGRACION NETA', 'NET MIGRATION RATE')} {ending}"
        yield self._years("migration_rate", title, ends, lambda p: p.migration_rate)
        if self.result.capped_emigration.any():
            title = f"{tr('EMIGRACION RECORTADA', 'CAPPED EMIGRATION')} {ending}"
            yield self._years("capped_emigration", title, ends, lambda p: p.capped_emigration)
