"""The years between two dates, led through the targets among them.

Larger areas go first. What a place's target then asks, its neighbours give, so that their area stays on its way.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from fucaraccio.model.areas.raking import Areas, Layer, giving_way, raked
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly.graduation import divided, fifths, in_fives, shares_of
from fucaraccio.scenario.axes import SEXES, STEP, Array, Mask
from fucaraccio.scenario.targets import Target, with_years_between

Years = dict[int, Array]  # people by group, sex and five-year age


class ThroughTargets:
    def __init__(self, result: Projection) -> None:
        self.stated_at, self.stated = result.migration_depth, result.scenario.targets
        self.areas = Areas(result.scenario, len(set(result.groups)))  # a sweep stacks runs
        self.targets = with_years_between(self.stated)

    def led(self, tables: dict[int, Array], date: int) -> dict[int, Array]:
        """The years after a date, by single age. Those of a run come first, so that the user's own targets prevail."""
        within = [target for target in self.targets if target.year in tables]
        if not within:
            return tables
        people = {year: in_fives(table) for year, table in tables.items()}
        firm = {target.area for target in within}
        taken = [target for target in within if target.is_as_taken]
        own = [target for target in within if not target.is_as_taken]
        for targets in filter(None, (taken, own)):
            people = self._downwards(people, targets, date, firm)
        for year in people:
            if layers := self.areas.layers(target for target in self.stated if target.year == year):
                people[year] = raked(people[year], layers, self.stated_at)
        return {year: divided(people[year], shares_of(fifths(table) + 1e-300)) for year, table in tables.items()}

    def _downwards(self, people: Years, targets: Sequence[Target], date: int, firm: set[str]) -> Years:
        """Every area that has a target still to meet keeps the totals that it has before its parts are led."""
        steered = dict.fromkeys(target.area for target in self.targets if target.year > date)
        outlines = self.areas.layers(Target(area, date, (0,), np.zeros((len(SEXES), 1))) for area in steered)
        ways: dict[int, list[Layer]] = {year: [] for year in people}
        for outline in outlines:
            if here := [target for target in targets if self.areas.depth(target.area) == outline.depth]:
                people = self._through(people, here, date)
            for year, each in people.items():
                ways[year].append(outline._replace(people=outline.sums(each)))
        if len(outlines) == 1:
            return people
        fixed = [self.areas.covered(area for area in firm if self.areas.depth(area) == each.depth) for each in outlines]
        return {year: giving_way(each, ways[year], fixed, self.stated_at) for year, each in people.items()}

    def _through(self, people: Years, targets: Sequence[Target], date: int) -> Years:
        """What a target asks of a group grows evenly from the date or target before it, and fades by the next."""
        wanted = {year: self.areas.layers(each for each in targets if each.year == year) for year in people}
        knots = {year: np.any([each.covered for each in layers], axis=0) for year, layers in wanted.items() if layers}
        asked = {year: raked(people[year], wanted[year], self.stated_at) - people[year] for year in knots}
        led = {}
        for year in people:
            earlier, first = _nearest_knot((each for each in knots if each <= year), date, knots, asked)
            later, last = _nearest_knot((each for each in reversed(knots) if each > year), date + STEP, knots, asked)
            led[year] = (people[year] + first + (last - first) * (year - earlier) / (later - earlier)).clip(0)
        return led


def _nearest_knot(years: Iterable[int], date: int, covered: dict[int, Mask], asked: Years) -> tuple[Array, Array]:
    """For each group, the last of these years in which it has a target, and what it adds; else the date, and 0."""
    found, added = np.full((1, 1, 1), float(date)), np.zeros((1, 1, 1))
    for year in years:
        rows = covered[year][:, None, None]
        found, added = np.where(rows, year, found), np.where(rows, asked[year], added)
    return found, added
