"""Rates for groups that count their births or deaths: the counts give the differences, and an area's path the level."""

import numpy as np

from fucaraccio.model.arrays import ratio, summed
from fucaraccio.model.fertility.coale_trussell import fertility_revised, with_counted_births
from fucaraccio.model.mortality import smoothing
from fucaraccio.model.mortality.revised_tables import life_tables_revised
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FEMALE, FERTILE, Array, Mask
from fucaraccio.scenario.hierarchy import Index
from fucaraccio.scenario.resolution import NOBODY, Resolved, at_its_level
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.sharing import sizes
from fucaraccio.scenario.variable import Variable

# The counts of members with this share of an area's people stand for the area's own. Those of fewer tell how these
# members differ from it, and are set against the start of its path.
NEARLY_ALL = 0.9


def with_rates(resolved: Resolved, run_size: int) -> Scenario:
    """The groups, with rates in place of counts."""
    run = with_counted_births(smoothing.with_smooth_rates(resolved.run, run_size), run_size)
    if (resolved.path_over(v.DEATHS) != NOBODY).any():
        run = _deaths_on_their_path(resolved, run)
    if (resolved.path_over(v.BIRTHS) != NOBODY).any():
        run = _births_on_their_path(resolved, run)
    return run


def stand_for_their_area(resolved: Resolved, counts: Variable) -> Mask:
    """By group: whether it is among members whose counts cover nearly all that follow the same path."""
    path, people = resolved.origin(catalogue.rivals(counts))[resolved.tree.is_group], sizes(resolved.run)
    counted = resolved.path_over(counts) != NOBODY
    share = ratio(np.bincount(path + 1, people * counted).astype(float), np.bincount(path + 1, people).astype(float))
    return counted & (share[path + 1] >= NEARLY_ALL)


def _paths(resolved: Resolved, counts: Variable) -> tuple[Mask, Scenario, Index]:
    """The groups that follow a path, the areas that give one, and each of those groups' row among the areas."""
    path = resolved.path_over(counts)
    areas, area = np.unique(path[path != NOBODY], return_inverse=True)
    paths = resolved.places.select(areas.tolist())
    for variable in paths.stated():
        if variable in catalogue.rivals(counts):
            checks.check_values(paths, variable)
    for variable in resolved.run.stored():
        if variable.shared:
            paths = paths.with_values(variable, resolved.run[variable][0])
    return path != NOBODY, paths, area


def _pooled(rates: Array, people: Array, area: Index) -> Array:
    weights = people + 1e-9
    return ratio(summed(rates * weights, area, area.max() + 1), summed(weights, area, area.max() + 1))[area]


def _deaths_on_their_path(resolved: Resolved, run: Scenario) -> Scenario:
    rows, paths, area = _paths(resolved, v.DEATHS)
    life = life_tables_revised(paths)
    path = ratio(-np.diff(life.survivors, append=0), life.person_years)[area]
    own = run[v.MX][rows, 0]
    pooled = _pooled(own, smoothing.exposure(run)[rows], area)
    start = np.where(stand_for_their_area(resolved, v.DEATHS)[rows, None, None], pooled, path[:, 0])
    return run.with_values(v.MX, np.minimum(path * ratio(own, start)[:, None], v.MX.bounds[1]), rows)


def _births_on_their_path(resolved: Resolved, run: Scenario) -> Scenario:
    """A path of total fertility alone says nothing of ages, and leaves each group its own pattern."""
    rows, paths, area = _paths(resolved, v.BIRTHS)
    paths = at_its_level(paths, paths.given(v.ASFR) & paths.given(v.TFR))
    path = fertility_revised(paths.with_values(v.FERTILITY_FACTOR, np.nan)).rates[area]
    own = run[v.ASFR][rows, 0]
    pooled = _pooled(own, run[v.POPULATION_BY_AGE][rows, FEMALE, FERTILE], area)
    start = np.where(stand_for_their_area(resolved, v.BIRTHS)[rows, None], pooled, path[:, 0])
    by_level = own[:, None] * ratio(path.sum(axis=-1), start.sum(axis=-1)[:, None])[..., None]
    by_age = path * np.where(start > 0, ratio(own, start), 1)[:, None]
    only_level = (paths.given(v.TFR) & ~paths.given(v.MEAN_AGE))[area]
    return run.with_values(v.ASFR, np.minimum(np.where(only_level[:, None, None], by_level, by_age), 1), rows)
