"""A period's births and deaths by calendar year, and by age at the event."""

from functools import cache

import numpy as np

from fucaraccio.model.arrays import ratio
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly.graduation import shares_of
from fucaraccio.scenario.axes import FEMALE, FERTILE, STEP, Array


@cache
def _spreading(periods: int) -> Array:
    """By period and year: the weights of the curve with the least second differences that keeps each period's sum.

    Boot, Feibes and Lisman (1967). It has no steps between periods, and keeps a straight line straight.
    """
    years, sums = periods * STEP, np.kron(np.eye(periods), np.ones(STEP))
    bends = np.diff(np.eye(years), min(periods, 2), axis=0)
    system = np.block([[bends.T @ bends, sums.T], [sums, np.zeros((periods, periods))]])
    return np.linalg.solve(system, np.vstack([np.zeros((years, periods)), np.eye(periods)]))[:years].T


def by_year(events: Array) -> Array:
    """By group, period and year. A period whose curve would dive below zero is flattened until it does not."""
    means = events[..., None] / STEP
    departures = (events @ _spreading(events.shape[1])).reshape(*events.shape, STEP) - means
    return means + departures / np.maximum(-departures.min(axis=-1, keepdims=True) / (means + 1e-300), 1)


def births_by_age(result: Projection) -> Array:
    """Each period's shares, by group and the mother's age."""
    periods, women = result.births.shape[1], result.population[:, :-1, FEMALE]
    aged = np.roll(women * result.survival_ratio[:, :, FEMALE, 1:], 1, axis=-1)
    births = women[..., FERTILE] * result.asfr[:, :periods] + aged[..., FERTILE] * result.asfr[:, -periods:]
    return shares_of(np.where(births.any(axis=-1, keepdims=True), births, result.asfr[:, -periods:] + 1e-300))


def deaths_by_age(result: Projection) -> Array:
    """Each period's shares, by group, sex and age at death.

    A cohort dies in two age groups. It divides between them as the life table's deaths rise or fall there.
    """
    survival, people = result.survival_ratio, result.population
    stationary = (1 - survival) * np.cumprod(np.insert(survival[..., :-1], 0, 1, axis=-1), axis=-1)
    younger, older = np.sqrt(stationary[..., :-2].clip(0)), np.sqrt(stationary[..., 2:].clip(0))
    deaths = people[:, :-1] * (1 - survival[..., 1:])
    later = deaths[..., :-1] * ratio(older, younger + older)
    deaths[..., :-1] -= later
    deaths[..., 1:] += later
    born = result.births[..., None] * shares_of(ratio(people[:, 1:, :, 0], survival[..., 0]) + 1e-300)
    deaths[..., 0] += born * (1 - survival[..., 0])
    return shares_of(deaths.reshape(*deaths.shape[:2], -1) + 1e-300).reshape(deaths.shape)
