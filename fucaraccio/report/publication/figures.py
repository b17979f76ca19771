"""A run as it is published: its areas, and their figures in whole people and today's words."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.areas.sums import sums
from fucaraccio.model.indicators import indicators
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import breakdown
from fucaraccio.model.yearly.breakdown import Span
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import FEMALE, MALE, TOTAL, Array, Time, age_label
from fucaraccio.sheets.out.result_rows import interval

GROUPS = 999  # the level of the groups themselves; the total's is 0
FLOWS = ("births", "deaths", "net_migration")


class Area(NamedTuple):
    name: str  # TOTAL for the sum of all that are shown
    level: int
    parent: int  # its place among the areas; -1 for the first


class Series(NamedTuple):
    label: str
    decimals: int
    times: list[str]
    values: Array  # by area and time


class Figures(NamedTuple):
    result: Projection
    years: list[int]
    series: dict[str, Series]
    ages: list[str]
    by_age: Array  # by area, year, sex and age
    pyramid_ages: list[str]
    pyramid: Array

    @property
    def name(self) -> str:
        return self.result.scenario.name


class Edition(NamedTuple):
    """One run or several, over the same areas. The first area holds all the others."""

    areas: list[Area]
    runs: list[Figures]
    whole: str  # what the total is called

    @property
    def title(self) -> str:
        return " · ".join(run.name for run in self.runs)

    @property
    def names(self) -> list[str]:
        return [self.whole if area.name == TOTAL else area.name for area in self.areas]

    @property
    def codes(self) -> list[str]:
        return [self.runs[0].result.scenario.codes.get(area.name, "") for area in self.areas]


class Choice(NamedTuple):
    yearly: bool = False
    ages: Sequence[str] = ()
    groups: Sequence[str] = ()


def spans_for(results: Sequence[Projection], words: Sequence[str]) -> list[Span]:
    return breakdown.spans_of(words, min(map(breakdown.open_age, results)))


def areas_for(results: Sequence[Projection], words: Sequence[str]) -> list[Area]:
    """Those that every run has. A larger area that is named brings its parts."""
    first = results[0].scenario
    known = [{*each.groups, *hierarchy.members(each.groups, each.scenario.part_of)} for each in results]
    names = [*reversed(hierarchy.members(first.groups, first.part_of)), *first.groups]
    chosen = set(first.places.chosen(words)) or {TOTAL}
    chains = {name: [*hierarchy.above(name, first.part_of), TOTAL] for name in names if name != TOTAL}
    wanted = [name for name, chain in chains.items() if not chosen.isdisjoint((name, *chain))]
    shown = {name for name in wanted if all(name in each for each in known)}
    if words and (missing := [name for name in chosen if not all(name in each for each in known)]):
        raise InputError(
            tr(f"{missing[0]} no está en todas las corridas.", f"{missing[0]} is not in every run."), "--groups"
        )
    parents = {name: next((area for area in chains[name] if area in shown), TOTAL) for name in shown}
    is_alone = list(parents.values()).count(TOTAL) == 1 and (
        len(shown) == len(wanted) and (bool(words) or len({len(each.groups) for each in results}) == 1)
    )
    groups = set(first.groups)
    levels = {name: GROUPS if name in groups else len(chains[name]) for name in shown} | {TOTAL: 0}
    order = {name: place for place, name in enumerate([*hierarchy.members(first.groups, first.part_of), *first.groups])}
    listed = sorted([*shown, *[TOTAL] * (not is_alone)], key=lambda name: (levels[name], order[name]))
    places = {name: place for place, name in enumerate(listed)}
    return [Area(name, levels[name], places.get(parents.get(name, ""), -1)) for name in listed]


def edition(results: Sequence[Projection], choice: Choice) -> Edition:
    areas = areas_for(results, choice.groups)
    is_partial = bool(choice.groups) and TOTAL not in map(str.lower, choice.groups)
    spans, fives = spans_for(results, choice.ages), spans_for(results, ())
    runs = [_figures(result, areas, spans, fives, yearly=choice.yearly, is_partial=is_partial) for result in results]
    return Edition(areas, runs, tr("Total de la selección", "Total of the selection") if is_partial else "Total")


def _figures(
    result: Projection, areas: list[Area], spans: list[Span], fives: list[Span], *, yearly: bool, is_partial: bool
) -> Figures:
    members = hierarchy.rows_by_name(result.groups, result.scenario.part_of)
    if is_partial:
        members[TOTAL] = sorted({row for area in areas if area.name != TOTAL for row in members[area.name]})
    rows = {area.name: members[area.name] for area in areas}
    all_spans = list(dict.fromkeys([*fives, *spans]))
    counts = breakdown.counts(result, all_spans, yearly=yearly, whole=True).of_areas(rows.values())
    years, exact = breakdown.years_of(result, yearly=yearly), sums(result, rows)
    dates, steps, pyramid = [str(year) for year in years], breakdown.periods_of(years), counts.by_age[..., : len(fives)]
    series = {"population": Series(tr("Población", "Population"), 0, dates, counts.totals)}
    if exact.population_low is not None:
        ends = {
            "population_low": tr("Intervalo del 80%: desde", "80% interval: from"),
            "population_high": tr("Intervalo del 80%: hasta", "80% interval: to"),
        }
        for key, label in ends.items():
            values = interval(exact, key, counts.totals).round()
            values[(exact.population_low == exact.population_high).all(axis=1)] = np.nan  # it is taken as given
            series[key] = Series(label, 0, dates, values)
    shares = indicators(pyramid)
    structure = {
        "percent_under_15": tr("Menores de 15 años (%)", "Under 15 (%)"),
        "percent_15_to_64": tr("De 15 a 64 años (%)", "Aged 15 to 64 (%)"),
        "percent_65_and_over": tr("De 65 años y más (%)", "Aged 65 and over (%)"),
        "dependency_ratio": tr("Dependientes por 100 personas de 15 a 64", "Dependants per 100 aged 15 to 64"),
    }
    series |= {key: Series(label, 1, dates, shares[key]) for key, label in structure.items()}
    flows = tr("Nacimientos|Defunciones|Migración neta", "Births|Deaths|Net migration").split("|")
    series |= {key: Series(label, 0, steps, getattr(counts, key)) for key, label in zip(FLOWS, flows, strict=True)}
    by_age = counts.by_age[..., [all_spans.index(span) for span in spans]]
    labels = [[age_label(*span) for span in each] for each in (spans, fives)]
    return Figures(result, years, series | _rates(exact), labels[0], by_age, labels[1], pyramid)


def _rates(areas: Projection) -> dict[str, Series]:
    dates, periods, fertile = (areas.scenario.times(time) for time in (Time.DATE, Time.PERIOD, Time.FERTILITY))
    by_period = {
        "e0_female": (tr("Esperanza de vida, mujeres (años)", "Life expectancy, women (years)"), areas.e0[..., FEMALE]),
        "e0_male": (tr("Esperanza de vida, hombres (años)", "Life expectancy, men (years)"), areas.e0[..., MALE]),
        "infant_mortality": (
            tr("Mortalidad infantil (por mil nacidos)", "Infant mortality (per 1000 births)"),
            1000 * areas.infant_mortality,
        ),
        "birth_rate": (tr("Natalidad (anual por mil)", "Birth rate (per 1000 a year)"), areas.birth_rate),
        "death_rate": (tr("Mortalidad (anual por mil)", "Death rate (per 1000 a year)"), areas.death_rate),
        "migration_rate": (
            tr("Migración neta (anual por mil)", "Net migration (per 1000 a year)"),
            areas.migration_rate,
        ),
        "growth_rate": (tr("Crecimiento (anual por mil)", "Growth (per 1000 a year)"), areas.growth_rate),
    }
    labour = {
        "labour_supply": tr("Oferta de trabajo (personas)", "Labour supply (people)"),
        "labour_demand": tr("Demanda de trabajo (personas)", "Labour demand (people)"),
        "theoretical_unemployment": tr("Oferta menos demanda (personas)", "Supply less demand (people)"),
    }
    found = {"tfr": Series(tr("Hijos por mujer", "Children per woman"), 2, fertile, areas.tfr)}
    found |= {key: Series(label, 1, periods, values) for key, (label, values) in by_period.items()}
    if areas.scenario.regional:
        found |= {key: Series(label, 0, dates, getattr(areas, key)) for key, label in labour.items()}
    return found
