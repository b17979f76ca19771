"""The projection: the loop over time, for a batch of groups at once."""

from collections.abc import Callable
from functools import partial

import numpy as np

from fucaraccio.model.areas import labour, migration
from fucaraccio.model.arrays import zeros
from fucaraccio.model.fertility.coale_trussell import with_counted_births
from fucaraccio.model.initial_population import initial_population
from fucaraccio.model.methods import METHODS
from fucaraccio.model.mortality.smoothing import with_smooth_rates
from fucaraccio.model.results import Projection
from fucaraccio.model.step import Step, advance, children_of
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario.axes import FEMALE, Array
from fucaraccio.scenario.scenario import Scenario

BATCH = 8000  # groups times dates: small enough to stay in the processor's cache


def project(scenario: Scenario) -> Projection:
    """Project every group of a run. Raises InputError, saying where and what, if its answers cannot be used."""
    return project_stacked(scenario, len(scenario.groups))


def project_stacked(scenario: Scenario, run_size: int) -> Projection:
    """Project several runs of `run_size` groups each, stacked along the groups axis."""
    checks.check_answers(scenario)
    groups, rates = len(scenario.groups), scenario
    if scenario.method != "1988":  # before the batches, since small places borrow from one another
        rates = with_counted_births(with_smooth_rates(scenario, run_size), run_size)
    together = run_size if scenario.option("closed_system") == "yes" else 1
    batch = max(1, BATCH // len(scenario.dates) // together) * together
    results: dict[str, Array] = {}
    for start in range(0, groups, batch):
        rows = slice(start, start + batch)
        for key, values in _project(rates.select(rows), run_size).items():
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
        step = partial(
            advance,
            survival=life.survival[:, t],
            rates_before=before[:, t],
            rates_after=after[:, t],
            birth_shares=schedules.birth_shares[:, t],
        )
        closed, births[:, t], deaths[:, t] = moves.through(step, population[:, t], t)
        population[:, t + 1] = moves.opened(closed, t)
        if moves.early and moves.stated:  # those who move at the end were there for part of the period
            late = children_of(moves.late[:, FEMALE], life.survival[:, t], after[:, t], schedules.birth_shares[:, t])
            population[:, t + 1] = np.maximum(population[:, t + 1] + late.population, 0)
            births[:, t] += late.births
            deaths[:, t] += late.deaths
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
        stated = checks.any_given(scenario, [way[0] for way in catalogue.MIGRATION_WAYS]).any()
        self.stated = migration.Stated(scenario, people.shape[-1]) if stated else None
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

    def through(self, step: Callable[[Array], Step], people: Array, period: int) -> Step:
        """The period's step, with the migrants who come or go at its start."""
        if not self.stated:
            return step(people)
        closed = step(people) if self.stated.has_rates() or not self.early else None
        self.counts = self.stated.counts(period, people, closed.population if closed else people)
        if closed and not self.early:
            return closed
        migrants = self.stated.spread(self.counts, self.early, people)
        return step(self._added(self._capped(migrants, people, period), people, period))

    def opened(self, closed: Array, period: int) -> Array:
        people = closed
        if self.scenario.regional:
            migrants = self._capped(self._seeking_work(closed, period + 1), people, period)
            if self.scenario.option("closed_system") == "yes":
                migrants = migration.balanced(migrants, self.run_size)
            people = self._added(migrants, people, period)
        if self.stated:
            self.late = self._capped(self.stated.spread(self.counts, 1 - self.early, people), people, period)
            people = self._added(self.late, people, period)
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
