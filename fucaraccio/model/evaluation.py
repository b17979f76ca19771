"""A projection set against a later census."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fucaraccio.model.areas import intervals
from fucaraccio.model.areas.sums import sums
from fucaraccio.model.arrays import ratio
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import breakdown
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import STEP, Array
from fucaraccio.scenario.catalogue import INTERVAL_SCALES
from fucaraccio.scenario.targets import Target

HELD = 0.8  # the part of the outcomes that an interval should hold
FEWEST = 10  # with fewer areas than these, the scale that holds them is mostly chance


class Score(NamedTuple):
    area: str
    projected: float
    counted: float
    error: float  # in per cent of the count
    by_sex_and_age: float  # the sum of each cell's absolute error, in per cent of the count; nan without ages
    inside: float  # 1 or 0 for the interval; nan without one
    in_half_widths: float = np.nan  # how far the count lay, in logs, against the interval's half-width


def scores(result: Projection, census: Sequence[Target], year: int) -> list[Score]:
    """For each of the result's groups that the census counts, in its finest detail."""
    return _scores(result, people_in(result, year), census, year)


def scores_of_areas(result: Projection, census: Sequence[Target], year: int) -> list[Score]:
    people, members = people_in(result, year), hierarchy.members(result.groups, result.scenario.part_of)
    return _scores(sums(result), np.stack([people[rows].sum(axis=0) for rows in members.values()]), census, year)


def scale_that_holds(result: Projection, scored: Sequence[Score]) -> float | None:
    """The `interval_scale` with which the intervals would have held 80% of these counts."""
    distances = [each.in_half_widths for each in scored if np.isfinite(each.in_half_widths)]
    if len(distances) < FEWEST:
        return None
    needed = np.quantile(distances, HELD, method="inverted_cdf") * result.scenario.interval_scale
    return float(np.clip(np.ceil(100 * needed) / 100, *INTERVAL_SCALES))


def people_in(result: Projection, year: int) -> Array:
    """By group, sex and five-year age, as `export --yearly` gives them."""
    if year in result.dates:
        return result.population[:, result.dates.index(year)]
    spans = breakdown.spans_of((), breakdown.open_age(result))
    return breakdown.counts_at(result, spans, [result.dates[0], year])[0].by_age[:, 1]


def _half_widths(result: Projection, year: int) -> Array:
    if result.population_high is None:
        return np.zeros(len(result.groups))
    factors = np.maximum(ratio(result.population_high, result.total_population), 1)
    return np.log1p(intervals.at_years(result, factors - 1, [year]))[:, 0].round(12)


def _scores(result: Projection, people: Array, census: Sequence[Target], year: int) -> list[Score]:
    finest = {each.area: each for each in sorted(census, key=lambda each: each.people.size) if each.people.sum() > 0}
    return [
        _score(finest[name], projected, half_width)
        for name, projected, half_width in zip(result.groups, people, _half_widths(result, year), strict=True)
        if name in finest
    ]


def _score(count: Target, people: Array, half_width: float) -> Score:
    starts = [age // STEP for age in count.ages if age // STEP < people.shape[-1]]
    theirs = np.add.reduceat(count.people, range(len(starts)), axis=-1)
    ours = np.add.reduceat(people if len(theirs) == 2 else people.sum(0, keepdims=True), starts, axis=-1)
    projected, counted = ours.sum(), theirs.sum()
    cells = 100 * np.abs(ours - theirs).sum() / counted if len(starts) > 1 else np.nan
    distance = inside = np.nan
    if half_width > 0 and projected > 0:
        distance = abs(np.log(counted / projected)) / half_width
        inside = float(distance <= 1)
    return Score(count.area, projected, counted, 100 * (projected / counted - 1), cells, inside, distance)
