"""The projection: the loop over time, for a batch of groups at once."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from fucaraccio.model.areas import intervals, migration, past_trends, two_censuses
from fucaraccio.model.areas.moves import Moves
from fucaraccio.model.areas.origins import Origins, origins_of
from fucaraccio.model.areas.steering import Steering, Steers, booked
from fucaraccio.model.arrays import zeros
from fucaraccio.model.initial_population import initial_population
from fucaraccio.model.methods import METHODS
from fucaraccio.model.paths import with_rates
from fucaraccio.model.results import Projection
from fucaraccio.model.step import advance, children_of
from fucaraccio.scenario import checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.resolution import Resolved, resolve
from fucaraccio.scenario.scenario import Scenario

BATCH = 8000  # groups times dates: small enough to stay in the processor's cache


def project(scenario: Scenario) -> Projection:
    """Project every group of a run. Raises InputError, saying where and what, if its answers cannot be used."""
    result = replace(project_stacked(resolve(scenario), len(scenario.groups)), stated=scenario)
    return intervals.bounded(result, result) if scenario.given(v.PREVIOUS_POPULATION).any() else result


def project_stacked(resolved: Resolved, run_size: int) -> Projection:
    """Project several runs of `run_size` groups each, stacked along the groups axis."""
    scenario = resolved.run
    checks.check_answers(scenario)
    groups, rates, origins = len(scenario.groups), scenario, origins_of(resolved)
    if scenario.method != "1988":  # before the batches, since small places borrow from one another
        rates = with_rates(resolved, run_size)
    is_system = (
        scenario.option("closed_system") == "yes"
        or scenario.targets
        or v.PREVIOUS_POPULATION.key in scenario.values
        or origins.exchanges
    )
    together = run_size if is_system else 1
    batch = max(1, BATCH // len(scenario.dates) // together) * together
    results: dict[str, Array] = {}
    for start in range(0, groups, batch):
        rows = slice(start, start + batch)
        for key, values in Batch(rates.select(rows), origins.select(rows), run_size).results().items():
            if key not in results:
                results[key] = zeros(groups, *values.shape[1:])
            results[key][rows] = values
    ages = tuple(METHODS[scenario.method].ages.labels)
    return Projection(scenario, scenario.groups, ages, **results, stated=scenario, migration_depth=origins.migration)


class Rates(NamedTuple):
    """What the loop runs on, and a trajectory varies."""

    tfr: Array
    asfr: Array
    survival: Array
    unforeseen: Callable[[Array, int], Array] | None = None  # a period's people, after some more migration


class Batch:
    def __init__(self, scenario: Scenario, origins: Origins, run_size: int) -> None:
        self.scenario, self.origins, self.run_size = scenario, origins, run_size
        self.schedules = METHODS[scenario.method].schedules(scenario)
        self.people = initial_population(scenario, self.schedules)
        self.asfr, self.tfr = self.schedules.fertility.rates, self.schedules.fertility.tfr
        self.tiers = two_censuses.tiers_of(scenario, run_size)
        if self.tiers:
            factors = past_trends.fertility_factors(self.tiers, self.people, self.asfr, origins.fertility)
            self.asfr, self.tfr = self.asfr * factors[..., None], self.tfr * factors
        self.standing = past_trends.kept_standing(self.tiers, origins.migration)
        self.rates = Rates(self.tfr, self.asfr, self.schedules.life.survival)

    def results(self) -> dict[str, Array]:
        life, steering = self.schedules.life, self.steering() if self.scenario.targets else None
        rates = {"tfr": self.tfr, "asfr": self.asfr, "infant_mortality": life.infant_mortality, "e0": life.e0}
        return (
            self.through_time(self.rates, steering)
            | rates
            | {"survival_ratio": life.survival, "standing": self.standing}
        )

    def steering(self) -> Steering:
        return Steering(
            self.scenario, self.run_size, self.origins.migration, lambda: self.through_time(self.rates)["population"]
        )

    def through_time(self, rates: Rates, steering: Steers | None = None) -> dict[str, Array]:
        survival, shares = rates.survival, self.schedules.birth_shares
        groups, periods = survival.shape[:2]
        population, added = zeros(groups, periods + 1, *self.people.shape[1:]), zeros(groups, periods + 1)
        population[:, 0] = steering.steered(self.people, 0)[0] if steering else self.people
        added[:, 0] = migration.totals(population[:, 0] - self.people)
        births, deaths = zeros(groups, periods), zeros(groups, periods)
        moves = Moves(self.scenario, population[:, 0], rates.tfr, self.run_size, self.tiers, self.origins)
        before, after = rates.asfr[:, :periods], rates.asfr[:, -periods:]
        for t in range(periods):
            step = moves.through(
                population[:, t],
                t,
                partial(
                    advance,
                    survival=survival[:, t],
                    rates_before=before[:, t],
                    rates_after=after[:, t],
                    birth_shares=shares[:, t],
                ),
                partial(children_of, survival=survival[:, t], rates=after[:, t], birth_shares=shares[:, t]),
            )
            if rates.unforeseen:
                moved = rates.unforeseen(step.population, t)
                moves.results["net_migration"][:, t] += migration.totals(moved) - migration.totals(step.population)
                step = step._replace(population=moved)
            population[:, t + 1], births[:, t], deaths[:, t] = step
            if steering:
                population[:, t + 1], by_age = steering.steered(step.population, t + 1)
                born, dead, migrants = booked(step, population[:, t + 1], by_age, survival[:, t])
                births[:, t] += born
                deaths[:, t] += dead
                moves.results["net_migration"][:, t] += migrants
                added[:, t + 1] = born - dead + migrants
        counts = {"population": population, "births": births, "deaths": deaths}
        return moves.results | counts | ({"target_adjustment": added} if steering else {})
