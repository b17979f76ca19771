"""Targets that came from a run with bands: they set the line, and their doubt sets the width around it."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from fucaraccio.model.areas.steering import Steers
from fucaraccio.model.arrays import line_weights, ratio, summed
from fucaraccio.model.bands.doubt import TAIL
from fucaraccio.model.results import Projection
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import TOTAL, Array
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.targets import Target


class Recording:
    """Steers, and keeps by what factors."""

    def __init__(self, steering: Steers) -> None:
        self._steering, self.factors = steering, dict[int, tuple[Array, Array]]()

    def steered(self, people: Array, date: int) -> tuple[Array, Array]:
        steered, by_age = self._steering.steered(people, date)
        self.factors[date] = np.where(people > 0, ratio(steered, people), 1), by_age
        return steered, by_age


class Repeating:
    """Scales a trajectory as the line was scaled, so that it keeps its distance. `then` has the typed targets."""

    def __init__(self, recording: Recording, then: Steers | None) -> None:
        self._factors, self._then = recording.factors, then

    def steered(self, people: Array, date: int) -> tuple[Array, Array]:
        factors, by_age = self._factors[date]
        if self._then is None:
            return people * factors, by_age
        return self._then.steered(people * factors, date)[0], by_age


class TakenTargets:
    """The areas that have them. One that also has typed targets, above it or within it, is left to those."""

    def __init__(self, scenario: Scenario) -> None:
        rows = hierarchy.rows_by_name(scenario.groups, scenario.part_of)
        is_typed, by_area = np.zeros(len(scenario.groups), bool), defaultdict[str, list[Target]](list)
        for target in sorted(scenario.targets, key=lambda target: target.year):
            if scenario.dates[0] < target.year <= scenario.dates[-1]:
                if target.band:
                    by_area[target.area].append(target)
                else:
                    is_typed[rows[target.area]] = True
        names = sorted((name for name in by_area if not is_typed[rows[name]].any()), key=lambda name: -len(rows[name]))
        self.dates, self.series = scenario.dates, [by_area[name] for name in names]
        self.area = np.full(len(scenario.groups), len(names))  # by group: its smallest, or one more for none
        self.depth = np.zeros(len(scenario.groups), int)
        for number, name in enumerate(names):
            self.area[rows[name]] = number
            self.depth[rows[name]] = 0 if name == TOTAL else 1 + len(hierarchy.above(name, scenario.part_of))

    def departures(self, trajectories: Projection, line: Array) -> Array:
        """By area, trajectory and date: the log of its people over the line's, which are by group and date."""
        totals = trajectories.total_population.reshape(-1, *line.shape).swapaxes(0, 1)
        theirs, ours = (summed(each, self.area, len(self.series) + 1) + 1e-9 for each in (totals, line))
        return np.log(theirs / ours[:, None])

    def stretches(self, departures: Array) -> Array:
        """By end, area and date: the factors on all the `departures` that give the targets' own bands."""
        found = np.ones((2, len(departures), len(self.dates)))
        ends = np.quantile(departures, [TAIL, 1 - TAIL], axis=1, method="hazen")
        for area, targets in enumerate(self.series):
            years = [target.year for target in targets]
            wanted = np.log([(np.array(each.band) + 1e-9) / (np.nansum(each.people) + 1e-9) for each in targets]).T
            own = ends[:, area] @ line_weights(years, self.dates)
            found[:, area] = ratio(np.abs(wanted), np.abs(own)) @ line_weights(self.dates, years)
        return found

    def stretched(self, trajectories: Projection, line: Array, stretches: Array) -> Projection:
        """Births and deaths follow the people, and migration closes the account."""
        departures = self.departures(trajectories, line)
        logs = departures * (np.where(departures < 0, stretches[0][:, None], stretches[1][:, None]) - 1)
        factors = np.asfortranarray(np.exp(logs)[self.area].swapaxes(0, 1).reshape(-1, len(self.dates)))
        within = (factors[:, :-1] + factors[:, 1:]) / 2
        births, deaths = trajectories.births * within, trajectories.deaths * within
        return replace(
            trajectories,
            population=trajectories.population * factors[..., None, None],
            births=births,
            deaths=deaths,
            net_migration=np.diff(trajectories.total_population * factors) - births + deaths,
        )
