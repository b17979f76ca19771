"""Population by single age at every date and between dates, following each year's cohort."""

from collections.abc import Collection, Iterator

import numpy as np

from fucaraccio.model import heaping
from fucaraccio.model.areas.raking import Areas, raked
from fucaraccio.model.arrays import ratio
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import events
from fucaraccio.model.yearly.graduation import divided, fifths, in_fives, shares_of, sprague_shares
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, Array, Mask

# How much of a birth cohort's loss by ages 0-4, taken together, has happened by each of them: most, in the first year.
_EARLY_LOSS = np.array([0.72, 0.97, 1.06, 1.11, 1.14])


def heaped(result: Projection) -> Mask:
    """Groups whose census piles up on some digits. A place too small to tell is judged by all together."""
    adults = heaping.adults(result.scenario[v.SINGLE_AGE_POPULATION])
    return result.scenario.given(v.SINGLE_AGE_POPULATION) & (
        heaping.is_heaped(adults) | heaping.is_heaped(adults.sum(axis=0))
    )


def _at_the_start(result: Projection) -> tuple[Array, Array]:
    """The census by single age, and what of it goes on with the cohorts."""
    people = result.population[:, 0]
    smooth = sprague_shares(people)
    if v.SINGLE_AGE_POPULATION.key not in result.scenario.values:
        return (divided(people, smooth),) * 2
    census = result.scenario[v.SINGLE_AGE_POPULATION]
    closed = np.where(np.isnan(np.roll(census, -1, axis=-1)), np.nan, census)
    counted = fifths(closed[..., : STEP * smooth.shape[-2] + 1])
    kept = np.where(counted.sum(axis=-1, keepdims=True) > 0, shares_of(np.nan_to_num(counted)), smooth)
    return divided(people, kept), divided(people, np.where(heaped(result)[:, None, None, None], smooth, kept))


def _alive(survival: Array) -> Array:
    """The share of a year's births that is alive at each age from 0 to 4."""
    return np.maximum(1 - (1 - survival[..., :1]) * _EARLY_LOSS, 1e-6)


def _five_years_on(single: Array, people: Array, newborn: Array) -> Array:
    """Each cohort keeps its place in its group, tilted as the neighbouring groups gained or lost.

    Newcomers bring no such detail: the more of them, the nearer the group comes to a smooth curve.
    """
    before, after = fifths(single)[..., :-1, :], people[..., 1:-1]
    growth = np.log((after + 1) / (before.sum(axis=-1) + 1))
    tilt = np.gradient(growth, axis=-1).clip(-2, 2)[..., None] * (np.arange(STEP) - STEP // 2) / STEP
    stayed = np.minimum(ratio(before.sum(axis=-1), after), 1)[..., None]
    shares = sprague_shares(people)
    shares[..., 1:, :] = stayed * shares_of(before * np.exp(tilt)) + (1 - stayed) * shares[..., 1:, :]
    shares[..., 0, :] = shares_of(newborn + 1e-300)
    return divided(people, shares)


def _between(start: Array, end: Array, survival: Array, years: int) -> Array:
    last = start[..., -STEP - 1 :] * np.repeat(survival[..., -2:] + 1e-12, (STEP, 1), axis=-1)
    arrived = np.concatenate([end[..., STEP:-1], end[..., -1:] * shares_of(last + 1e-300)], axis=-1)
    cohorts, alive = start + (arrived - start) * years / STEP, _alive(survival)
    born = end[..., STEP - years : STEP] * alive[..., :years] / alive[..., STEP - years :]
    open_group = cohorts[..., -years - 1 :].sum(axis=-1, keepdims=True)
    return np.concatenate([born, cohorts[..., : -years - 1], open_group], axis=-1)


def planned_totals(result: Projection) -> Array:
    """By group and calendar year: the totals to which the yearly components lead."""
    change = events.by_year(result.births) - events.by_year(result.deaths) + result.net_migration[..., None] / STEP
    totals = result.total_population
    within = totals[:, :-1, None] + change.cumsum(axis=-1) - change
    return np.column_stack([within.reshape(len(totals), -1), totals[:, -1]])


def single_ages(result: Projection, wanted: Collection[int]) -> Iterator[Array]:
    """For each of the years wanted, in order: people by group, sex and single age up to the method's open group."""
    census, start = _at_the_start(result)
    births, totals, areas = events.by_year(result.births), planned_totals(result).clip(0), None
    if result.dates[0] in wanted:
        yield census
    for period, date in enumerate(result.dates[:-1]):
        survival = result.survival_ratio[:, period]
        end = _five_years_on(start, result.population[:, period + 1], births[:, period, None, ::-1] * _alive(survival))
        for years in (each for each in range(1, STEP) if date + each in wanted):
            single = _between(start, end, survival, years)
            single *= ratio(totals[:, period * STEP + years], single.sum(axis=(1, 2)))[:, None, None]
            if targets := [each for each in result.scenario.targets if each.year == date + years]:
                areas = areas or Areas(result.scenario, len(set(result.groups)))  # a sweep stacks runs
                people = in_fives(single)
                single = divided(raked(people, areas.layers(targets)), shares_of(fifths(single) + 1e-300))
            yield single
        if date + STEP in wanted:
            yield end
        start = end
