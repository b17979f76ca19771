"""Population by single age at every date and between dates, following each year's cohort."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from fucaraccio.model import heaping
from fucaraccio.model.arrays import ratio
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import events
from fucaraccio.model.yearly.graduation import divided, fifths, in_fives, shares_of, sprague_shares, stationary
from fucaraccio.model.yearly.standing import held_still
from fucaraccio.model.yearly.through_targets import ThroughTargets
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, Array, Mask


def heaped(result: Projection) -> Mask:
    """Groups whose census piles up on some digits. A place too small to tell is judged by all together."""
    adults = heaping.adults(result.scenario[v.SINGLE_AGE_POPULATION])
    run_size = len(set(result.groups))  # runs may be stacked
    return result.scenario.given(v.SINGLE_AGE_POPULATION) & (
        heaping.is_heaped(adults) | heaping.is_heaped(adults[:run_size].sum(axis=0))
    )


def _at_the_start(result: Projection) -> tuple[Array, Array]:
    """The census by single age, and what of it goes on with the cohorts."""
    people = result.population[:, 0]
    smooth = sprague_shares(people, stationary(result.survival_ratio[:, 0]))
    if v.SINGLE_AGE_POPULATION.key not in result.scenario.values:
        return (divided(people, smooth),) * 2
    census = result.scenario[v.SINGLE_AGE_POPULATION]
    closed = np.where(np.isnan(np.roll(census, -1, axis=-1)), np.nan, census)
    counted = fifths(closed[..., : STEP * smooth.shape[-2] + 1])
    kept = np.where(counted.sum(axis=-1, keepdims=True) > 0, shares_of(np.nan_to_num(counted)), smooth)
    return divided(people, kept), divided(people, np.where(heaped(result)[:, None, None, None], smooth, kept))


def _five_years_on(single: Array, people: Array, births: Array, alive: Array) -> Array:
    """Each cohort keeps its place in its group, less its deaths, and tilted as the groups beside it gained or lost.

    Newcomers bring no such detail: the more of them, the nearer the group comes to a smooth curve.
    """
    survivors, after = fifths(single)[..., :-1, :] * alive[..., 1:, :] / alive[..., :-1, :], people[..., 1:-1]
    gain = np.log((after + 1) / (survivors.sum(axis=-1) + 1))
    tilt = np.gradient(gain, axis=-1).clip(-2, 2)[..., None] * (np.arange(STEP) - STEP // 2) / STEP
    stayed = np.minimum(ratio(survivors.sum(axis=-1), after), 1)[..., None]
    shares = sprague_shares(people, alive)
    shares[..., 1:, :] = stayed * shares_of(survivors * np.exp(tilt)) + (1 - stayed) * shares[..., 1:, :]
    shares[..., 0, :] = shares_of(births[:, None, ::-1] * alive[..., 0, :] + 1e-300)  # the last born are the youngest
    return divided(people, shares)


def _detail_kept(start: Array, end: Array, standing: Array, tiers: Sequence[hierarchy.Index]) -> Array:
    """Where the age structure stands, the detail within each five-year group stays at its ages, but for the newborn."""
    shares, kept = shares_of(fifths(end)), shares_of(fifths(start))
    shares[..., 1:, :] = np.where(kept.any(axis=-1, keepdims=True), kept, shares)[..., 1:, :]
    people = in_fives(end)
    single = held_still(end, divided(people, shares), standing, tiers)
    return divided(people, shares_of(fifths(single) + 1e-300))


def _between(start: Array, end: Array, alive: Array, years: int) -> Array:
    """A cohort dies as the life table has it, and gains or loses the rest evenly. The open group goes straight."""
    alive, along = alive.reshape(*alive.shape[:-2], -1), years / STEP
    before, after = start[..., :-1] / alive, end[..., :-1] / alive  # each cohort, as if nobody had died
    arrived = np.concatenate([after[..., STEP:], before[..., -STEP:]], axis=-1)
    cohorts = before + (arrived - before) * along
    closed = alive * np.concatenate([after[..., STEP - years : STEP], cohorts[..., :-years]], axis=-1)
    return np.concatenate([closed, start[..., -1:] + (end[..., -1:] - start[..., -1:]) * along], axis=-1)


def planned_totals(result: Projection) -> Array:
    """By group and calendar year: the totals to which the yearly components lead."""
    change = events.by_year(result.births) - events.by_year(result.deaths) + result.net_migration[..., None] / STEP
    totals = result.total_population
    within = totals[:, :-1, None] + change.cumsum(axis=-1) - change
    return np.column_stack([within.reshape(len(totals), -1), totals[:, -1]])


def single_ages(result: Projection, wanted: Collection[int]) -> Iterator[Array]:
    """For each of the years wanted, in order: people by group, sex and single age up to the method's open group."""
    census, start = _at_the_start(result)
    births, totals = events.by_year(result.births), planned_totals(result).clip(0)
    targets = ThroughTargets(result) if result.scenario.targets else None
    standing = np.zeros(len(totals)) if result.standing is None else result.standing
    run_size = len(set(result.groups))  # runs may be stacked
    tiers = list(hierarchy.tiers(result.groups, result.scenario.part_of, run_size)) if standing.any() else []
    if result.dates[0] in wanted:
        yield census
    for period, date in enumerate(result.dates[:-1]):
        if date >= max(wanted):
            break
        alive, inside = stationary(result.survival_ratio[:, period]), range(date + 1, date + STEP)
        end = _five_years_on(start, result.population[:, period + 1], births[:, period], alive)
        if tiers:
            end = _detail_kept(start, end, standing, tiers)
        tables = {}
        for year in inside if any(year in wanted for year in inside) else ():
            single = _between(start, end, alive, year - date)
            if tiers:
                single = held_still(single, start + (end - start) * (year - date) / STEP, standing, tiers)
            tables[year] = single * ratio(totals[:, year - result.dates[0]], single.sum(axis=(1, 2)))[:, None, None]
        if targets:
            tables = targets.led(tables, date)
        yield from (table for year, table in (tables | {date + STEP: end}).items() if year in wanted)
        start = end
