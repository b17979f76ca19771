"""Migrants by sex and age."""

from collections.abc import Sequence

import numpy as np

from fucaraccio.model.arrays import ratio, summed, zeros
from fucaraccio.scenario import patterns
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario.axes import STEP, Array
from fucaraccio.scenario.catalogue import MIGRANTS, MIGRATION_RATES
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.sharing import Exchange


def totals(people: Array) -> Array:
    return people.sum(axis=(-2, -1))


def distribution(scenario: Scenario, ages: int) -> Array:
    """Each group's migrants as shares that sum to 1. Those aged 80+ go into 80-84 if the ages go on."""
    weights = scenario.filled(r.MIGRANT_SHARE, patterns.MIXED.values)
    shares = zeros(len(weights), 2, ages)
    shares[..., : weights.shape[-1]] = weights / totals(weights)[:, None, None]
    return shares


def capped(migrants: Array, people: Array) -> Array:
    """No more can leave a cell than it holds."""
    return np.maximum(migrants, -people)


class Stated:
    """The net migration that a run's answers state."""

    def __init__(self, scenario: Scenario, ages: int, exchanges: Sequence[Exchange] = ()) -> None:
        self.scenario, self.shares, self.exchanges = scenario, distribution(scenario, ages), exchanges
        own = scenario[r.MIGRANT_SHARE]
        ready_made = [(own == pattern.values).all(axis=(1, 2)) for pattern in patterns.MIGRANTS]
        self.is_own = scenario.given(r.MIGRANT_SHARE) & ~np.any(ready_made, axis=0)

    def counts(self, period: int, before: Array, after: Array) -> list[Array]:
        """People in all, by sex, and by sex and age. `after` is the population that there would be without them.

        A rate is per year lived in the period, migrants' years included, just as the results measure it.
        """
        found, years = [], STEP / 2 * (before + after)
        for count, rate, lived in zip(
            MIGRANTS, MIGRATION_RATES, (totals(years), years.sum(axis=-1), years), strict=True
        ):
            found.append(
                np.nan_to_num(self.scenario[count][:, period]) if count.key in self.scenario.values else 0 * lived
            )
            if rate.key in self.scenario.values:
                yearly = np.nan_to_num(self.scenario[rate][:, period]) / 1000
                found[-1] = found[-1] + yearly * lived / (1 - STEP / 2 * yearly)
        return found

    def spread(self, counts: list[Array], part: float, people: Array) -> Array:
        """That part of the migrants, by sex and age, among these people."""
        in_all, by_sex, by_age = (part * each for each in counts)
        if in_all.any():
            by_age = by_age + self._among(in_all, self.shares, people, (1, 2))
        if by_sex.any():
            lacking = self.shares.sum(axis=-1, keepdims=True) == 0
            shares = np.where(lacking, self.shares.sum(axis=1, keepdims=True), self.shares)
            by_age = by_age + self._among(by_sex, shares / shares.sum(axis=-1, keepdims=True), people, (2,))
        for area, counted, shares in self.exchanges:  # an area's total holds, whatever a member's rate comes to
            theirs = summed(by_age * counted[:, None, None], area, area.max() + 1)
            by_age = by_age - shares[:, None, None] * theirs[area]
        return by_age

    def _among(self, migrants: Array, shares: Array, people: Array, axes: tuple[int, ...]) -> Array:
        """Arrivals follow the shares. So do departures by the user's own, while they take under half of every age.

        Otherwise the shares are turned into rates of leaving, which act on the people who are there.
        """
        migrants = np.expand_dims(migrants, axes)
        plain = migrants * shares
        drawn = (migrants < 0) & (~self.is_own[:, None, None] | (-plain > people / 2).any(axis=axes, keepdims=True))
        if not (rows := drawn.any(axis=(1, 2))).any():
            return plain
        leaving, there = np.maximum(-migrants[rows], 0), people[rows]
        rates = (shares[rows] + 1e-4 * shares[rows].max(axis=axes, keepdims=True)) / patterns.THINNING[
            : people.shape[-1]
        ]
        wanted, force = np.minimum(leaving, 0.999 * there.sum(axis=axes, keepdims=True)), np.zeros_like(leaving)
        for _ in range(40):  # Newton, from below
            staying = there * np.exp(-force * rates)
            lacking = wanted - (there - staying).sum(axis=axes, keepdims=True)
            lacking *= lacking > 1e-3 * wanted  # each group stops by itself, whatever the others do
            if not lacking.any():
                break
            force += ratio(lacking, (staying * rates).sum(axis=axes, keepdims=True))
        gone = there - staying
        nobody = gone.sum(axis=axes, keepdims=True) == 0
        gone = np.where(nobody, shares[rows], ratio(gone, gone.sum(axis=axes, keepdims=True)))
        plain[rows] = np.where(drawn[rows], -leaving * gone, plain[rows])
        return plain


def balanced(migrants: Array, regions: int) -> Array:
    """Close each system of `regions` regions, so that arrivals equal departures by sex and age.

    As many move as the smaller of all departures and all arrivals. Sending regions share them in
    proportion to their departures, and fix their sex and age; receiving regions share each sex and age in
    proportion to the arrivals that they call for.
    """
    systems = np.ascontiguousarray(migrants).reshape(-1, regions, *migrants.shape[1:])
    leaving, wanted = np.maximum(-systems, 0), totals(np.maximum(systems, 0))
    all_leaving, all_wanted = totals(leaving).sum(axis=1), wanted.sum(axis=1)
    leaving *= ratio(np.minimum(all_leaving, all_wanted), all_leaving)[:, None, None, None]
    arriving = ratio(wanted, all_wanted[:, None])[..., None, None] * leaving.sum(axis=1, keepdims=True)
    return (arriving - leaving).reshape(migrants.shape)
