"""Rates for groups that count their births or deaths: counts give the differences, and an area's path the level.

All the counts within an area are set against its path, even those of members that have a rate of their own, so that
giving one such a rate moves no other.
"""

from collections.abc import Iterator
from typing import NamedTuple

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


class Paths(NamedTuple):
    """The areas of one depth whose path some groups follow."""

    areas: Scenario
    counted: Mask  # by group: those within them that have counts
    area: Index  # for each of those, its row among the areas
    follows: Mask  # and whether this is the path that it follows
    covered: Array  # by area: the share of its people who live in those groups

    def of_the_area(self, rates: Array, people: Array, start: Array) -> Array:
        """Each area's rates by its members' counts. Those that have none are taken to be at the `start` of the path."""
        weights, size = people + 1e-9, len(self.covered)
        pooled = ratio(summed(rates * weights, self.area, size), summed(weights, self.area, size))
        covered = self.covered.reshape(-1, *[1] * (rates.ndim - 1))
        return (covered * pooled + (1 - covered) * start)[self.area]

    def setting(self, run: Scenario, variable: Variable, rates: Array) -> Scenario:
        rows = np.zeros_like(self.counted)
        rows[self.counted] = self.follows
        return run.with_values(variable, np.minimum(rates[self.follows], variable.bounds[1]), rows)


def paths_over(resolved: Resolved, counts: Variable) -> Iterator[Paths]:
    tree, path, people = resolved.tree, resolved.path_over(counts), sizes(resolved.run)
    has_counts, used = resolved.statements.table.states(counts)[tree.is_group], np.unique(path[path != NOBODY])
    for depth in np.unique(tree.depth[used]):
        rows = used[tree.depth[used] == depth]
        within = tree.nearest(np.isin(np.arange(len(tree.names)), rows))[tree.is_group]
        inside, area = within != NOBODY, np.searchsorted(rows, within)
        counted = inside & has_counts
        covered = ratio(*(summed(people[each], area[each], len(rows)) for each in (counted, inside)))
        yield Paths(resolved.places.select(rows.tolist()), counted, area[counted], (path == within)[counted], covered)


def with_rates(resolved: Resolved, run_size: int) -> Scenario:
    """The groups, with rates in place of counts."""
    run = everyone = resolved.run
    for counts in catalogue.EVENTS:
        stated = resolved.statements.table[counts][resolved.tree.is_group]
        overruled = resolved.statements.table.states(counts)[resolved.tree.is_group] & ~run.states(counts)
        if overruled.any():
            everyone = everyone.with_values(counts, stated)
            for rival in catalogue.rivals(counts):
                everyone = everyone.with_values(rival, np.nan, overruled)
    smooth = with_counted_births(smoothing.with_smooth_rates(everyone, run_size), run_size)
    if everyone is run:
        run = smooth
    else:
        run = smoothing.with_smooth_rates(run, run_size)
        for counts, rates in ((v.BIRTHS, v.ASFR), (v.DEATHS, v.MX)):
            rows = resolved.run.given(counts)
            run = run.with_values(rates, smooth[rates][rows], rows).with_values(counts, np.nan)
    for paths in paths_over(resolved, v.DEATHS):
        run = paths.setting(run, v.MX, _death_rates(paths, smooth))
    for paths in paths_over(resolved, v.BIRTHS):
        run = paths.setting(run, v.ASFR, _fertility_rates(paths, smooth))
    return run


def _checked(areas: Scenario, counts: Variable) -> Scenario:
    for variable in catalogue.rivals(counts):
        checks.check_values(areas, variable)
    return areas


def _death_rates(paths: Paths, smooth: Scenario) -> Array:
    areas = _checked(paths.areas, v.DEATHS)
    for variable in (v.STANDARD_MX, v.STANDARD_QX):
        areas = areas.with_values(variable, smooth[variable][0])
    life = life_tables_revised(areas)
    path, own = ratio(-np.diff(life.survivors, append=0), life.person_years), smooth[v.MX][paths.counted, 0]
    start = paths.of_the_area(own, smoothing.exposure(smooth)[paths.counted], path[:, 0])
    return path[paths.area] * ratio(own, start)[:, None]


def _fertility_rates(paths: Paths, smooth: Scenario) -> Array:
    """A path of total fertility alone says nothing of ages, and leaves each group its own pattern."""
    areas = _checked(paths.areas, v.BIRTHS)
    areas = at_its_level(areas, areas.given(v.ASFR) & areas.given(v.TFR))
    path, own = fertility_revised(areas.with_values(v.FERTILITY_FACTOR, np.nan)).rates, smooth[v.ASFR][paths.counted, 0]
    start = paths.of_the_area(own, smooth[v.POPULATION_BY_AGE][paths.counted, FEMALE, FERTILE], path[:, 0])
    path = path[paths.area]
    by_level = own[:, None] * ratio(path.sum(axis=-1), start.sum(axis=-1)[:, None])[..., None]
    by_age = path * np.where(start > 0, ratio(own, start), 1)[:, None]
    only_level = (areas.given(v.TFR) & ~areas.given(v.MEAN_AGE))[paths.area]
    return np.where(only_level[:, None, None], by_level, by_age)
