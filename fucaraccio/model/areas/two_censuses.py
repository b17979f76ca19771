"""How each area changed between two censuses against its larger area. `past_trends` carries it forward.

The cohort ratios are Hamilton and Perry's (1962), taken relative to the larger area's so that mortality and the
censuses' coverage cancel out. They are split into parts that last to different degrees.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fucaraccio.model.areas.standing import CHANCE, standing
from fucaraccio.model.arrays import line_weights, ratio, summed
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FEMALE, STEP, TO_100, Array, Mask
from fucaraccio.scenario.hierarchy import Index
from fucaraccio.scenario.redrawing import redrawn
from fucaraccio.scenario.scenario import Scenario


class Strengths(NamedTuple):
    """How much of each past difference holds in the first period. tests/benchmarks/small_areas.py fits them."""

    size: float = 0.9  # what areas of its size have in common
    level: float = 0.7  # the rest of its overall gain or loss
    ages: float = 1.0  # how that differed by age
    fertility: float = 0.5
    standing: float = 0.5  # the growth of an area whose age structure stands still


STRENGTHS = Strengths()
SEXES = 0.25  # how it differed by sex, which is mostly noise
BOOM = 0.1  # a gain or loss in five years, in logs, beyond which more is taken for a passing boom or a change of border
SLOPE_SHRINKAGE = 30  # a run of few areas, or of areas alike in size, shows little of what goes with size
MOTHERS = slice(3, 9)  # ages 15 to 44
MOST_FERTILITY = 0.7  # in logs: children per woman beyond twice the larger area's, or half, tell of a faulty count
OLD = np.interp(TO_100.starts, (60, 80), (1, 0.3))  # late in life, ratios tell more of misstated ages than of migrants


class Tier(NamedTuple):
    """The areas at one depth of the hierarchy, each against its larger area."""

    area: Index  # by group
    larger: Index
    compared: Mask  # by group: whether its area has both censuses
    migration: Array  # by group, sex and age at the end of a period: the log of what a cohort gains
    fertility: Array  # by group, in logs
    past: Array  # by area: its overall gain in five years, in logs; nan if it was not compared
    standing: Array  # by group: how far its area's age structure is taken to stand still, from 0 to 1
    renewal: Array  # as `migration`: the part that keeps a standing structure, and does not fade


def _on_single_years(people: Array, top: int) -> Array:
    """The people at each exact age or above it, up to the open group that all have."""
    groups = np.nan_to_num(people)
    above = np.cumsum(groups[..., ::-1], axis=-1)[..., ::-1][..., : top + 1]
    weights = line_weights(np.arange(STEP * top + 1), STEP * np.arange(top + 1))
    return above @ weights


def _censuses(scenario: Scenario, rows: Mask) -> tuple[Array, Array]:
    return scenario[v.PREVIOUS_POPULATION][rows], scenario[v.POPULATION_BY_AGE][rows]


def _open_group(people: Array) -> int:
    return int((~np.isnan(people[:, 0])).sum(axis=-1).min()) - 1


def _cohorts(before: Array, after: Array, gap: int) -> tuple[Array, Array, Array]:
    """The same cohorts at each census, and their middle age at the later one."""
    tops = _open_group(before), _open_group(after)
    starts = np.arange(-(-gap // STEP), min(tops[1], tops[0] + gap // STEP) + 1) * STEP
    earlier, later = _on_single_years(before, tops[0])[..., starts - gap], _on_single_years(after, tops[1])[..., starts]
    return -np.diff(earlier, append=0), -np.diff(later, append=0), starts.astype(float) + STEP / 2


def _in_the_same_groups(before: Array, after: Array) -> list[Array]:
    starts = np.arange(min(_open_group(before), _open_group(after)) + 1)
    return [np.add.reduceat(np.nan_to_num(each), starts, axis=-1) for each in (before, after)]


def against_larger(numerator: Array, denominator: Array, larger: Index) -> tuple[Array, Array]:
    """What each area has, and what it would have at its larger area's ratio."""
    size = larger.max() + 1
    return numerator, denominator * ratio(summed(numerator, larger, size), summed(denominator, larger, size))[larger]


def log_ratio(found: Array, expected: Array) -> Array:
    return np.log((found + CHANCE) / (expected + CHANCE))


def _by_size(level: Array, people: Array, larger: Index) -> Array:
    """The part of the gains that goes with being larger or smaller than the neighbours, as far as the run shows it."""
    sizes, count = np.log(people + 1), larger.max() + 1
    typical = ratio(summed(sizes * people, larger, count), summed(people, larger, count))[larger]
    from_the_mean = sizes - ratio(summed(sizes, larger, count), summed(np.ones_like(sizes), larger, count))[larger]
    slope = (from_the_mean @ level) / (from_the_mean @ from_the_mean + SLOPE_SHRINKAGE)
    return slope * (sizes - typical)


def _migration(earlier: Array, later: Array, larger: Index, gap: int, ages: Array) -> tuple[Array, Array]:
    found, expected = against_larger(later, earlier, larger)
    level = log_ratio(found.sum(axis=(1, 2)), expected.sum(axis=(1, 2)))
    expected = expected * np.exp(level)[:, None, None]
    by_age = log_ratio(found.sum(axis=1, keepdims=True), expected.sum(axis=1, keepdims=True))
    by_sex = log_ratio(found, expected * np.exp(by_age))
    level = level * STEP / gap
    kept = BOOM * np.tanh(level / BOOM)
    common = _by_size(kept, (earlier.sum(axis=(1, 2)) * later.sum(axis=(1, 2))) ** 0.5, larger)
    shape = 3 * BOOM * np.tanh((STRENGTHS.ages * by_age + SEXES * by_sex) * STEP / gap / (3 * BOOM))
    # A cohort took several steps to reach its age, and they ended on average this much younger.
    weights = line_weights(np.array(TO_100.starts) + gap / 2, ages)
    return (STRENGTHS.size * common + STRENGTHS.level * (kept - common))[:, None, None] + shape @ weights * OLD, level


def _families(scenario: Scenario, run_size: int) -> list[Index]:
    """The rows of groups that share their earlier people, the most populous first."""
    row_of, found = {name: row for row, name in enumerate(scenario.groups[:run_size])}, []
    for family in scenario.boundaries.families():
        rows = np.array([row_of[name] for name in family if name in row_of], np.intp)
        rows = rows[np.argsort(-np.nansum(scenario[v.POPULATION_BY_AGE][rows], axis=(1, 2)))]
        found += [start + rows for start in range(0, len(scenario.groups), run_size)]
    return found


def _heads(families: list[Index], area: Index, compared: Mask) -> Index:
    """By area: itself, or the first of its family if it is a single group."""
    head, can_join = np.arange(len(compared)), compared & (np.bincount(area) == 1)
    for rows in families:
        members = area[rows][can_join[area[rows]]]
        head[members] = members[:1]
    return head


def tiers_of(scenario: Scenario, run_size: int) -> list[Tier]:
    families, scenario = _families(scenario, run_size), redrawn(scenario, run_size)
    rows = scenario.given(v.PREVIOUS_POPULATION)
    if rows.any():
        rows &= np.nansum(scenario[v.PREVIOUS_POPULATION], axis=(1, 2)) > 0
    if not rows.any():
        return []
    gap = scenario.first_year - int(scenario[v.PREVIOUS_YEAR][0])
    censuses = _censuses(scenario, rows)
    earlier, later, ages = _cohorts(*censuses, gap)
    counts = earlier, later, *_in_the_same_groups(*censuses)
    found = []
    for above, area in pairwise(hierarchy.tiers(scenario.groups, scenario.part_of, run_size)):
        size = area.max() + 1
        larger, compared = np.zeros(size, np.intp), np.bincount(area[rows], minlength=size) > 0
        larger[area] = above
        migration, renewal = np.zeros((2, size, 2, TO_100.size))
        fertility, weight, past = np.zeros(size), np.zeros(size), np.full(size, np.nan)
        by_area = [summed(each, area[rows], size) for each in counts]
        head = _heads(families, area, compared)
        for run in np.split(np.arange(size), len(rows) // run_size):  # stacked runs do not learn from one another
            at = run[compared[run]]
            within = larger[at] - larger[at].min()
            cohorts_before, cohorts_after, before, after = (each[at] for each in by_area)
            moving, past[at] = _migration(cohorts_before, cohorts_after, within, gap, ages)
            still = standing(before, after, within, gap, np.searchsorted(at, head[at]))
            growing = STRENGTHS.standing * BOOM * np.tanh(still.growth / BOOM)
            weight[at], part = still.weight, still.weight[:, None, None]
            migration[at] = (1 - part) * moving + part * growing[:, None, None]
            renewal[at] = part * still.gains
            children, women = after[..., 0].sum(axis=1), after[:, FEMALE, MOTHERS].sum(axis=-1)
            per_woman = log_ratio(*against_larger(children, women, within))
            fertility[at] = STRENGTHS.fertility * np.clip(per_woman, -MOST_FERTILITY, MOST_FERTILITY)
        past[np.bincount(larger, compared)[larger] < 2] = np.nan
        found.append(
            Tier(area, above, compared[area], migration[area], fertility[area], past, weight[area], renewal[area])
        )
    return found


def standing_places(scenario: Scenario) -> dict[str, tuple[int, int]]:
    """Those whose age structure stood still: the depth of each, and the row of a group in it."""
    found: dict[str, tuple[int, int]] = {}
    for depth, tier in enumerate(tiers_of(scenario, len(scenario.groups)), 1):
        for row in np.flatnonzero(tier.standing):
            path = [*reversed(hierarchy.above(scenario.groups[row], scenario.part_of)), scenario.groups[row]]
            found.setdefault(path[depth - 1], (depth, int(row)))
    return found
