"""Population by single age at every date and between dates, following each year's cohort."""

from collections.abc import Collection, Iterator

import numpy as np

from fucaraccio.model import heaping
from fucaraccio.model.areas.raking import Areas, raked
from fucaraccio.model.arrays import ratio
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import events
from fucaraccio.model.yearly.graduation import divided, fifths, in_fives, shares_of, sprague_shares, stationary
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


def _through_targets(result: Projection, date: int, tables: dict[int, Array]) -> dict[int, Array]:
    """The years after a date, led through the targets among them.

    What a target asks of a group grows evenly from the date or target before it, and fades by the next.
    """
    areas = Areas(result.scenario, len(set(result.groups)))  # a sweep stacks runs
    wanted = {year: areas.layers(each for each in result.scenario.targets if each.year == year) for year in tables}
    knots = {year: np.any([layer.covered for layer in layers], axis=0) for year, layers in wanted.items() if layers}
    factors = {}
    for year in knots:
        people = in_fives(tables[year])
        factors[year] = np.where(people > 0, ratio(raked(people, wanted[year], result.migration_depth), people), 1)
    led = {}
    for year, table in tables.items():
        earlier, first = _nearest_knot([each for each in knots if each <= year], date, knots, factors)
        later, last = _nearest_knot([each for each in reversed(knots) if each > year], date + STEP, knots, factors)
        people = in_fives(table) * (first + (last - first) * (year - earlier) / (later - earlier))
        if wanted[year]:
            people = raked(people, wanted[year], result.migration_depth)
        led[year] = divided(people, shares_of(fifths(table) + 1e-300))
    return led


def _nearest_knot(
    years: list[int], date: int, covered: dict[int, Mask], factors: dict[int, Array]
) -> tuple[Array, Array]:
    """For each group, the last of these years in which it has a target, and its factors there; else the date, and 1."""
    found, factor = np.full((1, 1, 1), float(date)), np.ones((1, 1, 1))
    for year in years:
        rows = covered[year][:, None, None]
        found, factor = np.where(rows, year, found), np.where(rows, factors[year], factor)
    return found, factor


def single_ages(result: Projection, wanted: Collection[int]) -> Iterator[Array]:
    """For each of the years wanted, in order: people by group, sex and single age up to the method's open group."""
    census, start = _at_the_start(result)
    births, totals = events.by_year(result.births), planned_totals(result).clip(0)
    target_years = {target.year for target in result.scenario.targets}
    if result.dates[0] in wanted:
        yield census
    for period, date in enumerate(result.dates[:-1]):
        if date >= max(wanted):
            break
        alive, inside = stationary(result.survival_ratio[:, period]), range(date + 1, date + STEP)
        end = _five_years_on(start, result.population[:, period + 1], births[:, period], alive)
        tables = {}
        for year in inside if any(year in wanted for year in inside) else ():
            single = _between(start, end, alive, year - date)
            tables[year] = single * ratio(totals[:, year - result.dates[0]], single.sum(axis=(1, 2)))[:, None, None]
        if not target_years.isdisjoint(tables):
            tables = _through_targets(result, date, tables)
        yield from (table for year, table in (tables | {date + STEP: end}).items() if year in wanted)
        start = end
