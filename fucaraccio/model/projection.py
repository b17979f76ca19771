"""The projection: the loop over time, for a batch of groups at once."""

import numpy as np

from fucaraccio.model.areas import labour, migration
from fucaraccio.model.arrays import zeros
from fucaraccio.model.initial_population import initial_population
from fucaraccio.model.methods import METHODS
from fucaraccio.model.results import Projection
from fucaraccio.model.step import advance
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.scenario import Scenario

BATCH = 8000  # groups times dates: small enough to stay in the processor's cache


def project(scenario: Scenario) -> Projection:
    """Project every group of a run. Raises InputError, saying where and what, if its answers cannot be used."""
    return project_stacked(scenario, len(scenario.groups))


def project_stacked(scenario: Scenario, run_size: int) -> Projection:
    """Project several runs of `run_size` groups each, stacked along the groups axis."""
    checks.check_answers(scenario)
    groups = len(scenario.groups)
    together = run_size if scenario.option("closed_system") == "yes" else 1
    batch = max(1, BATCH // len(scenario.dates) // together) * together
    results: dict[str, Array] = {}
    for start in range(0, groups, batch):
        rows = slice(start, start + batch)
        for key, values in _project(scenario.select(rows), run_size).items():
            if key not in results:
                results[key] = zeros(groups, *values.shape[1:])
            results[key][rows] = values
    return Projection(scenario, scenario.groups, tuple(METHODS[scenario.method].ages.labels), **results)


def _project(scenario: Scenario, run_size: int) -> dict[str, Array]:
    schedules = METHODS[scenario.method].schedules(scenario)
    fertility, life = schedules.fertility, schedules.life
    people = initial_population(scenario, schedules)
    groups, periods = life.infant_mortality.shape
    population = zeros(groups, periods + 1, *people.shape[1:])
    population[:, 0] = people
    births, deaths = zeros(groups, periods), zeros(groups, periods)
    moves = _Moves(scenario, people, fertility.tfr, run_size)
    before, after = fertility.rates[:, :periods], fertility.rates[:, -periods:]
    for t in range(periods):
        closed, births[:, t], deaths[:, t] = advance(
            population[:, t], life.survival[:, t], before[:, t], after[:, t], schedules.birth_shares[:, t]
        )
        population[:, t + 1] = moves.opened(closed, t)
    return moves.results | {
        "population": population,
        "births": births,
        "deaths": deaths,
        "tfr": fertility.tfr,
        "asfr": fertility.rates,
        "infant_mortality": life.infant_mortality,
        "e0": life.e0,
        "survival_ratio": life.survival,
    }


class _Moves:
    """Opens each period's closed population to migration, and keeps the record of it."""

    def __init__(self, scenario: Scenario, people: Array, tfr: Array, run_size: int) -> None:
        self.scenario, self.run_size = scenario, run_size
        groups, dates = len(people), len(scenario.dates)
        self.results = {key: zeros(groups, dates - 1) for key in ("net_migration", "capped_emigration")}
        self.stated = checks.any_given(scenario, [way[0] for way in catalogue.MIGRATION_WAYS]).any()
        if self.stated or scenario.regional:
            self.shares = migration.distribution(scenario, people.shape[-1])
        if scenario.regional:
            activity = labour.activity_rates(scenario, tfr)
            supply = labour.supply(people, activity[:, 0])
            self.results |= {
                "activity_rate": activity,
                "closed_population": np.repeat(people[:, None], dates, axis=1),
                "labour_supply": np.repeat(supply[:, None], dates, axis=1),
                "labour_demand": labour.demand(scenario, supply),
            }

    def opened(self, closed: Array, period: int) -> Array:
        people = closed
        if self.scenario.regional:
            migrants = self._capped(self._seeking_work(closed, period + 1), people, period)
            if self.scenario.option("closed_system") == "yes":
                migrants = migration.balanced(migrants, self.run_size)
            people = self._added(migrants, people, period)
        if self.stated:
            migrants = migration.given_migrants(self.scenario, period, self.shares)
            people = self._added(self._capped(migrants, people, period), people, period)
        return people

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
