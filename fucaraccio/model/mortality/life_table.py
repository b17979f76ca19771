"""Abridged life tables (rows 0, 1-4, 5-9 ...) and their survival ratios (Fucaraccio 1988, II)."""

from typing import NamedTuple

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.arrays import ratio, running, zeros
from fucaraccio.numerals import brief
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import RATIO_AGES, STEP, Array
from fucaraccio.scenario.scenario import Scenario

RADIX = 100_000


class LifeTable(NamedTuple):
    """Tables by group, period, sex and row."""

    survivors: Array  # l(x)
    person_years: Array  # L(x)
    survival: Array  # P: birth to 0-4, 0-4 to 5-9 ... into the open group, and within it
    open_group_age: Array  # the age at which the stable population puts the open group
    infant_mortality: Array  # both sexes

    @property
    def e0(self) -> Array:
        return self.person_years.sum(axis=-1) / RADIX

    @property
    def dying(self) -> Array:
        """q(x)."""
        staying = ratio(self.survivors[..., 1:], self.survivors[..., :-1])
        return np.concatenate([1 - staying, np.ones_like(staying[..., :1])], axis=-1)


def separation_factors(q0: Array) -> tuple[Array, Array]:
    """Years lived by those who die at ages 0 and 1-4, in Coale and Demeny's West; sex is the last axis."""
    high = q0 >= 0.1
    k0 = np.where(high, [0.35, 0.33], np.array([0.05, 0.0425]) + np.array([3, 2.875]) * q0)
    k1 = np.where(high, [1.361, 1.352], np.array([1.524, 1.653]) - np.array([1.625, 3.013]) * q0)
    return k0, k1


def linear_columns(q: Array) -> tuple[Array, Array]:
    """l(x) and L(x) from the closed groups' q(x), with deaths even from age 5. The open L is left at 0."""
    staying = zeros(*q.shape[:-1], q.shape[-1] + 1)
    staying[..., 0] = RADIX
    np.subtract(1, q, out=staying[..., 1:])
    alive = running(np.multiply, staying)
    k0, k1 = separation_factors(q[..., 0])
    lived = zeros(*alive.shape)
    lived[..., 0] = k0 * alive[..., 0] + (1 - k0) * alive[..., 1]
    lived[..., 1] = k1 * alive[..., 1] + (4 - k1) * alive[..., 2]
    lived[..., 2:-1] = 2.5 * (alive[..., 2:-1] + alive[..., 3:])
    return alive, lived


def survival_ratios(lived: Array, *, open_group_survives: bool) -> Array:
    young = lived[..., 0] + lived[..., 1]
    survival = zeros(*lived.shape)
    survival[..., 0] = young / (STEP * RADIX)
    survival[..., 1] = ratio(lived[..., 2], young)
    survival[..., 2:-2] = ratio(lived[..., 3:-1], lived[..., 2:-2])
    survival[..., -2] = ratio(lived[..., -1], lived[..., -2] + lived[..., -1])
    if open_group_survives:
        survival[..., -1] = survival[..., -2]
    return np.minimum(survival, 1, out=survival)


def person_years(survival: Array) -> Array:
    """The years that a newborn lives in each five-year group, from the survival ratios."""
    lived = STEP * running(np.multiply, survival[..., :-1])
    lived[..., -1] = ratio(lived[..., -1], 1 - survival[..., -2])
    return lived


def largest_factors(table: LifeTable) -> Array:
    """The factors, by group, sex and row, that lift survival to 1 in the period where it is highest."""
    largest = 1 / np.maximum(table.survival[..., : RATIO_AGES.size].max(axis=1), 1e-300)
    largest[..., -1] *= 1 - 1e-9  # a ratio of 1 into the open group would make its L infinite
    return largest


def check_factor(factor: float, largest: float) -> float:
    if factor > largest * (1 + 1e-12):
        most = brief(np.floor(largest * 1e5) / 1e5)
        raise InputError(
            tr(
                f"el factor {brief(factor)} lleva la supervivencia a {factor / largest:.5f}, y no puede "
                f"pasar de 1. Use a lo más {most}.",
                f"the factor {brief(factor)} lifts survival to {factor / largest:.5f}, and it cannot pass 1. "
                f"Use at most {most}.",
            )
        )
    return factor


def with_factors(scenario: Scenario, table: LifeTable) -> LifeTable:
    """The tables with the survival factors applied, and L rebuilt from the corrected ratios."""
    rows = scenario.given(v.SURVIVAL_FACTOR)
    if not rows.any():
        return table
    factors, largest = scenario.filled(v.SURVIVAL_FACTOR, 1), largest_factors(table)
    for index in np.argwhere((factors > largest) & rows[:, None, None]).tolist():
        try:
            check_factor(factors[tuple(index)], largest[tuple(index)])
        except InputError as error:
            raise InputError(error.problem, *scenario.where(v.SURVIVAL_FACTOR, index)) from None
    survival = table.survival.copy(order="F")
    survival[..., : RATIO_AGES.size] *= factors[:, None]
    np.minimum(survival, 1, out=survival)
    lived = zeros(*survival.shape)
    lived[..., :2] = table.person_years[..., :2] * factors[:, None, :, :1]
    lived[..., 2:-1] = (STEP * RADIX * running(np.multiply, survival))[..., 1:-2]
    lived[..., -1] = ratio(lived[..., -2] * survival[..., -2], 1 - survival[..., -2])
    lived[~rows] = table.person_years[~rows]
    return table._replace(person_years=lived, survival=survival)
