"""Opens each period's population to migration, and keeps the record of it."""

from collections.abc import Callable

import numpy as np

from fucaraccio.model.areas import labour, migration, past_trends
from fucaraccio.model.areas.origins import Origins
from fucaraccio.model.areas.two_censuses import Tier
from fucaraccio.model.arrays import zeros
from fucaraccio.model.step import Step
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario.axes import FEMALE, Array
from fucaraccio.scenario.scenario import Scenario


class Moves:
    def __init__(
        self, scenario: Scenario, people: Array, tfr: Array, run_size: int, tiers: list[Tier], origins: Origins
    ) -> None:
        self.scenario, self.run_size, self.tiers, self.origins = scenario, run_size, tiers, origins
        groups, dates = len(people), len(scenario.dates)
        self.results = {key: zeros(groups, dates - 1) for key in ("net_migration", "capped_emigration")}
        stated = checks.any_given(scenario, [way[0] for way in catalogue.MIGRATION_WAYS]).any()
        self.stated = migration.Stated(scenario, people.shape[-1], origins.exchanges) if stated else None
        self.early = 0.5 if scenario.option("migration_timing") == "even" else 0  # the part that moves at the start
        if scenario.regional:
            self.shares = migration.distribution(scenario, people.shape[-1])
            activity = labour.activity_rates(scenario, tfr)
            supply = labour.supply(people, activity[:, 0])
            self.results |= {
                "activity_rate": activity,
                "closed_population": np.repeat(people[:, None], dates, axis=1),
                "labour_supply": np.repeat(supply[:, None], dates, axis=1),
                "labour_demand": labour.demand(scenario, supply),
            }

    def through(
        self, people: Array, period: int, advance: Callable[[Array], Step], children_of: Callable[[Array], Step]
    ) -> Step:
        """The period's step, with those who come and go."""
        step, counts = advance(people), []
        if self.stated:
            counts = self.stated.counts(period, people, step.population)
            if self.early:
                migrants = self._capped(self.stated.spread(counts, self.early, people), people, period)
                step = advance(self._added(migrants, people, period))
        people = step.population
        if self.scenario.regional:
            migrants = self._capped(self._seeking_work(people, period + 1), people, period)
            if self.scenario.option("closed_system") == "yes":
                migrants = migration.balanced(migrants, self.run_size)
            people = self._added(migrants, people, period)
        if self.tiers:
            by_rows = np.ascontiguousarray(people)  # as the tiers' arrays are: mixing the two orders is slow
            migrants = past_trends.migrants(self.tiers, by_rows, period, self.origins.migration)
            people = self._added(np.asfortranarray(migrants), people, period)
        if self.stated:
            migrants = self._capped(self.stated.spread(counts, 1 - self.early, people), people, period)
            people = self._added(migrants, people, period)
            if self.early:  # those who move at the end were there for part of the period
                late = children_of(migrants[:, FEMALE])
                kept = np.maximum(people + late.population, 0)
                self._added(kept - people - late.population, people, period)
                return Step(kept, step.births + late.births, step.deaths + late.deaths)
        return step._replace(population=people)

    def _seeking_work(self, closed: Array, date: int) -> Array:
        supply = labour.supply(closed, self.results["activity_rate"][:, date])
        self.results["closed_population"][:, date], self.results["labour_supply"][:, date] = closed, supply
        unemployment = supply - self.results["labour_demand"][:, date]
        return -(self.scenario[r.PROPENSITY] * unemployment)[:, None, None] * self.shares

    def _capped(self, wanted: Array, people: Array, period: int) -> Array:
        migrants = migration.capped(wanted, people)
        self.results["capped_emigration"][:, period] += migration.totals(migrants - wanted)
        return migrants

    def _added(self, migrants: Array, people: Array, period: int) -> Array:
        self.results["net_migration"][:, period] += migration.totals(migrants)
        return people + migrants
