"""Other futures of a run: its own assumptions, moved by chance, through the same kernel.

Several are stacked along the groups axis, and all share the run's schedules, which are worked out once.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from fucaraccio.model.areas import intervals, migration
from fucaraccio.model.areas.origins import Origins, origins_of
from fucaraccio.model.areas.steering import Steering, Steers
from fucaraccio.model.arrays import ratio, summed
from fucaraccio.model.bands import doubt
from fucaraccio.model.bands.draws import Drawn, Draws, owners_of
from fucaraccio.model.bands.taken_targets import Recording, Repeating, TakenTargets
from fucaraccio.model.mortality.shifting import Shifting
from fucaraccio.model.paths import with_rates
from fucaraccio.model.projection import Batch, Rates
from fucaraccio.model.results import Projection
from fucaraccio.scenario import patterns
from fucaraccio.scenario.axes import STEP, Array
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.scenario import Scenario

DEFAULT_NUMBER, DEFAULT_SEED = 300, 1
STACKED = 6000  # groups times dates in one stack: small enough to stay in the processor's cache
MOST_STACKED = 100  # trajectories: each copy of the run takes time to prepare
Watch = Callable[[Iterable[Projection], int], Iterable[Projection]]  # shows progress through so many stacks


def unwatched(stacks: Iterable[Projection], _count: int) -> Iterable[Projection]:
    return stacks


def has_bands(scenario: Scenario) -> bool:
    """Whether a run shows them unasked."""
    is_asked = scenario.has_outlook or bool(scenario.option("trajectories"))
    return scenario.method != "1988" and (is_asked or any(target.band for target in scenario.targets))


def number_of(scenario: Scenario) -> int:
    return int(scenario.option("trajectories") or DEFAULT_NUMBER)


def seed_of(scenario: Scenario) -> int:
    return int(scenario.option("seed") or DEFAULT_SEED)


def _repeated(values: Array, copies: int) -> Array:
    return values if copies == 1 else np.tile(values.T, copies).T


def _copies_of(scenario: Scenario, copies: int) -> Scenario:
    values = {key: _repeated(each, copies) for key, each in scenario.values.items()}
    return replace(scenario, groups=scenario.groups * copies, values=values)


def _copies_of_origins(origins: Origins, copies: int) -> Origins:
    exchanges = [
        each._replace(
            area=(each.area + (each.area.max() + 1) * np.arange(copies)[:, None]).ravel(),
            counted=np.tile(each.counted, copies),
            shares=np.tile(each.shares, copies),
        )
        for each in origins.exchanges
    ]
    return Origins(np.tile(origins.fertility, copies), np.tile(origins.migration, copies), exchanges)


class Trajectories:
    """Iterating gives stacks of `copies` trajectories each. The last stack is filled up with copies of the line."""

    def __init__(self, result: Projection, watch: Watch = unwatched) -> None:
        scenario, resolved, size = result.scenario, resolve(result.answers), len(result.groups)
        self.result, self.number, self._watch = result, number_of(scenario), watch
        most = min(max(1, STACKED // (size * len(scenario.dates))), MOST_STACKED)
        self.stacks = -(-self.number // most)
        self.copies = -(-self.number // self.stacks)
        origins = _copies_of_origins(origins_of(resolved), self.copies)
        self._batch = Batch(_copies_of(with_rates(resolved, size), self.copies), origins, size)
        # Without their years between dates, which move the line alone and would take every trajectory by single age.
        typed = tuple(target._replace(yearly=None) for target in scenario.targets if not target.band)
        self._scenario = replace(_copies_of(scenario, self.copies), targets=typed)
        life = self._batch.schedules.life
        self._mortality = Shifting(life.survival, life.e0, life.infant_mortality)
        self._owners, self._taken = owners_of(result.answers), TakenTargets(scenario)
        self._spreads, self._local_spreads = self._spreads_of_assumptions(), self._spreads_of_areas()
        ages = len(result.ages)
        self._mobility = migration.distribution(self._scenario, ages) / patterns.THINNING[:ages]
        self._recording = None
        if len(typed) < len(scenario.targets):
            self._recording = Recording(self._batch.steering())
            self._batch.through_time(self._batch.rates, self._recording)

    def _spreads_of_assumptions(self) -> tuple[Array, Array, Array]:
        """Standard deviations by group and period: of log fertility, of each sex's e0, and of the migration rate."""
        result, owner = self.result, self._owners.migration
        people, migrants = (
            summed(each, owner, owner.max() + 1) for each in (result.total_population, result.net_migration)
        )
        rates = 1000 * ratio(migrants, STEP / 2 * (people[:, :-1] + people[:, 1:]))
        return (
            doubt.FERTILITY.half_widths(result.tfr[:, -rates.shape[1] :]) / doubt.NORMAL_END,
            doubt.LIFE.half_widths(result.e0.mean(axis=-1))[..., None] / doubt.NORMAL_END,
            doubt.MIGRATION.half_widths(rates, people[:, 0])[owner] / doubt.NORMAL_END,
        )

    def _spreads_of_areas(self) -> list[Array]:
        """For each depth, by group: the standard deviation of its area against the larger one, after ten years."""
        scale, found = self._scenario.interval_scale, []
        tiers = self._batch.tiers
        for depth, tier in enumerate(tiers, 1):
            size = len(self.result.groups)
            one = tier._replace(area=tier.area[:size], past=tier.past[: len(tier.past) // self.copies])
            widths = np.sqrt(intervals.squared_widths(one, self.result.total_population[:, 0]))
            found.append(np.where(depth > self._taken.depth, scale * widths / doubt.NORMAL_END, 0))
        return found

    def _draws(self) -> Draws:
        areas = [len(tier.past) // self.copies for tier in self._batch.tiers]
        return Draws(seed_of(self._scenario), self.number, self._owners, len(self.result.dates) - 1, areas)

    @cached_property
    def line(self) -> Projection:
        """A stack in which nothing is left to chance."""
        return self._projected(self._draws().of(range(0)))

    def __iter__(self) -> Iterator[Projection]:
        if not self._taken.series:
            return iter(self._unstretched())
        stretches = self._stretches
        return (self._taken.stretched(each, self._totals, stretches) for each in self._unstretched())

    @cached_property
    def _totals(self) -> Array:
        return self.line.total_population[: len(self.result.groups)]

    @cached_property
    def _stretches(self) -> Array:
        """It takes a pass of its own."""
        departures = [self._taken.departures(each, self._totals) for each in self._unstretched()]
        return self._taken.stretches(np.concatenate(departures, axis=1)[:, : self.number])

    def _unstretched(self) -> Iterable[Projection]:
        draws, numbers = self._draws(), range(self.number)
        stacks = (self._projected(draws.of(numbers[start : start + self.copies])) for start in numbers[:: self.copies])
        return self._watch(stacks, self.stacks)

    def _stacked(self, values: Array) -> Array:
        """From trajectory and group to the stack's rows."""
        rows = np.zeros((self.copies * values.shape[1], *values.shape[2:]), order="F")
        rows[: len(values) * values.shape[1]] = values.reshape(-1, *values.shape[2:])
        return rows

    def _projected(self, drawn: Drawn) -> Projection:
        batch, size = self._batch, len(self.result.groups)
        fertility, life, moving = (
            self._stacked(scores * spread) for scores, spread in zip(drawn[:3], self._spreads, strict=True)
        )
        factors = np.ones_like(batch.tfr, order="F")  # by date, the first is known
        factors[:, -fertility.shape[1] :] = np.exp(fertility)
        survival, e0, infant_mortality = self._mortality.by(life)
        local = [
            self._stacked(scores[:, tier.area[:size]] * spread)
            for scores, tier, spread in zip(drawn.areas, batch.tiers, self._local_spreads, strict=True)
        ]
        rates = Rates(
            batch.tfr * factors, batch.asfr * factors[..., None], survival, partial(self._unforeseen, moving, local)
        )
        return Projection(
            self._scenario,
            self._scenario.groups,
            self.result.ages,
            **batch.through_time(rates, self._steering(rates)),
            tfr=rates.tfr,
            asfr=rates.asfr,
            infant_mortality=infant_mortality,
            e0=e0,
            survival_ratio=survival,
            stated=None,
            standing=batch.standing,
            migration_depth=batch.origins.migration,
        )

    def _steering(self, rates: Rates) -> Steers | None:
        """Typed targets are taken as right, so every trajectory meets them."""
        batch, typed = self._batch, None
        repeating = Repeating(self._recording, None) if self._recording else None
        if self._scenario.targets:
            typed = Steering(
                self._scenario,
                batch.run_size,
                batch.origins.migration,
                lambda: batch.through_time(rates, repeating)["population"],
            )
        return Repeating(self._recording, typed) if self._recording else typed

    def _unforeseen(self, rates: Array, local: list[Array], people: Array, period: int) -> Array:
        """The people after the migration that the line does not have: with the world, and between small areas."""
        totals, mobile = migration.totals(people), people * self._mobility
        migrants = totals * np.expm1(STEP * rates[:, period] / 1000)
        mobile *= ratio(migrants, migration.totals(mobile))[:, None, None]
        moved = np.add(mobile, people, out=mobile)
        if moved.min() < 0:
            np.maximum(moved, 0, out=moved)
        if local:
            moved *= self._between_areas(local, migration.totals(moved), period)[:, None, None]
        return moved

    def _between_areas(self, local: list[Array], totals: Array, period: int) -> Array:
        """Factors by group. What some areas gain, the others in their larger area lose."""
        before, after = intervals.widening(STEP * np.array([period, period + 1]))
        factors = np.ones_like(totals)
        for tier, logs in zip(self._batch.tiers, local, strict=True):
            people, gains = totals * factors, np.exp(logs * (after - before))
            kept = ratio(*(summed(each, tier.larger, tier.larger.max() + 1) for each in (people, people * gains)))
            factors *= gains * kept[tier.larger]
        return factors
