"""A run's results as rows of the long table, all of them or those chosen."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fucaraccio.errors import InputError, unknown
from fucaraccio.language import tr
from fucaraccio.model.areas.sums import sums
from fucaraccio.model.arrays import line_weights, ratio
from fucaraccio.model.methods import METHODS
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import breakdown, events
from fucaraccio.model.yearly.breakdown import Counts
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import FERTILE_AGES, SEXES, STEP, TO_80, Array, Time, age_label
from fucaraccio.sheets.out.long_table import ALL, Label, Rows, labelled

_FLOWS = ("births", "deaths", "net_migration")
_RATES = ("birth_rate", "death_rate", "growth_rate")
_LABOUR = ("labour_supply", "labour_demand", "theoretical_unemployment")
_REGIONAL = ("closed_population", "activity_rate", *_LABOUR)
_PLAIN = ("population", *_FLOWS, *_RATES, "infant_mortality", "e0", "survival_ratio", "tfr", "asfr")
_BY_AGE = {"deaths_by_age": events.deaths_by_age, "births_by_age": events.births_by_age}
_ENDS = ("population_low", "population_high")
VARIABLES = (*_PLAIN, *_REGIONAL, "migration_rate", *_BY_AGE, *_ENDS, "target_adjustment")
Block = tuple[list[Label], Array]


class Wanted(NamedTuple):
    yearly: bool = False
    ages: Sequence[str] = ()
    groups: Sequence[str] = ()
    variables: Sequence[str] = ()
    totals: bool = True


def interval(part: Projection, key: str, totals: Array) -> Array:
    """An end of the interval around totals that may be yearly."""
    factors = np.where(part.total_population > 0, ratio(getattr(part, key), part.total_population), 1)
    dates = np.linspace(0, 1, factors.shape[1])
    return totals * (factors @ line_weights(np.linspace(0, 1, totals.shape[1]), dates))


class ResultRows:
    def __init__(self, result: Projection, wanted: Wanted) -> None:
        self.result, self.wanted = result, wanted
        self.variables = list(dict.fromkeys(wanted.variables)) or [*_PLAIN, *_REGIONAL * result.scenario.regional]
        for key in self.variables:
            if key not in VARIABLES:
                raise InputError(unknown(key, VARIABLES).problem, "--variables")
            if key not in _BY_AGE and getattr(result, key) is None:
                needs = tr("regiones", "regions") if key in _REGIONAL else "target_population"
                needs = "previous_population" if key in _ENDS else needs
                raise InputError(
                    tr(f"{key} solo existe en corridas con {needs}.", f"{key} exists only in runs with {needs}."),
                    "--variables",
                )
        self.spans = breakdown.spans_of(wanted.ages, breakdown.open_age(result))
        self.years = breakdown.years_of(result, yearly=wanted.yearly)
        self.members = hierarchy.members(result.groups, result.scenario.part_of)
        names = [*result.groups, *self.members]
        self.names = (
            result.scenario.places.chosen(wanted.groups) or names[: None if wanted.totals else len(result.groups)]
        )
        self.parts = list(self._parts())
        self.size = sum(len(rows) * sum(len(labels) for labels, _ in blocks) for rows, blocks in self.parts)

    def _parts(self) -> Iterator[tuple[dict[str, int], list[Block]]]:
        result, wanted, chosen = self.result, self.wanted, set(self.names)
        counts = breakdown.counts(result, self.spans, yearly=True) if wanted.yearly else None
        by_age = counts or (breakdown.counts(result, self.spans) if wanted.ages else None)
        shares = {key: work(result) for key, work in _BY_AGE.items() if key in self.variables}
        at_age = {key: self._at_age(each, getattr(counts or result, key[:6])) for key, each in shares.items()}
        for part in (result, sums(result)):
            if part is not result:
                by_age = by_age and by_age.of_areas(self.members.values())
                at_age = {
                    key: np.stack([each[rows].sum(axis=0) for rows in self.members.values()])
                    for key, each in at_age.items()
                }
            blocks = [block for key in self.variables for block in self._blocks(key, part, by_age, at_age)]
            yield {name: row for row, name in enumerate(part.groups) if name in chosen}, blocks

    def _at_age(self, shares: Array, totals: Array) -> Array:
        return np.repeat(shares, STEP if self.wanted.yearly else 1, axis=1) * totals.reshape(
            *totals.shape, *[1] * (shares.ndim - 2)
        )

    def _blocks(self, key: str, part: Projection, counts: Counts | None, at_age: dict[str, Array]) -> Iterator[Block]:
        scenario, yearly = part.scenario, counts if self.wanted.yearly else None
        dates, periods, fertile = (scenario.times(time) for time in (Time.DATE, Time.PERIOD, Time.FERTILITY))
        years, steps = [str(year) for year in self.years], breakdown.periods_of(self.years)
        totals = yearly.totals if yearly else part.total_population
        if key == "population":
            yield (
                labelled(key, years, SEXES, [age_label(*span) for span in self.spans]),
                counts.by_age if counts else part.population,
            )
            if self.wanted.totals:
                yield labelled(key, years, SEXES), yearly.by_sex if yearly else part.population.sum(axis=-1)
                yield labelled(key, years), totals
        elif key in _FLOWS:
            yield labelled(key, steps), getattr(yearly or part, key)
        elif key in (*_RATES, "migration_rate") and yearly:
            flows = (yearly.births, yearly.deaths, np.diff(totals), yearly.net_migration)
            flow = flows[(*_RATES, "migration_rate").index(key)]
            yield labelled(key, steps), 2000 * ratio(flow, totals[:, :-1] + totals[:, 1:])
        elif key in _ENDS:
            yield labelled(key, years), interval(part, key, totals) if yearly else getattr(part, key)
        elif key in at_age:
            axes = (SEXES, part.ages) if key == "deaths_by_age" else (ALL, FERTILE_AGES.labels)
            yield labelled(key, steps, *axes), at_age[key]
        elif key == "closed_population":
            yield labelled(key, dates), np.asarray(part.closed_population).sum(axis=(2, 3))
        else:
            others: dict[str, tuple[Sequence[str], ...]] = {
                "e0": (periods, SEXES),
                "survival_ratio": (periods, SEXES, METHODS[scenario.method].life_ages.labels),
                "tfr": (fertile,),
                "asfr": (fertile, ALL, FERTILE_AGES.labels),
                "activity_rate": (dates, SEXES, TO_80.labels),
            }
            by_date = key in (*_LABOUR, "target_adjustment")
            yield labelled(key, *others.get(key, (dates if by_date else periods,))), getattr(part, key)

    def __iter__(self) -> Iterator[Rows]:
        for rows, blocks in self.parts:
            labels = [label for each, _ in blocks for label in each]
            for name, row in rows.items():
                yield Rows(name, labels, np.concatenate([each[row].ravel() for _, each in blocks]).tolist())
