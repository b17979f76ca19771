"""Leading a projection to its targets, and booking what that takes."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import Protocol

import numpy as np

from fucaraccio.model.areas.raking import OLD, Areas, Layer, raked
from fucaraccio.model.arrays import line_weights, ratio
from fucaraccio.model.step import Step
from fucaraccio.scenario.axes import STEP, Array, Mask
from fucaraccio.scenario.hierarchy import Index
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.targets import Target

MOST_DEPARTURE = 5  # in logs: a target so far above the unsteered people is not theirs scaled, but a new settlement


def at_year(population: Array, years: float) -> Array:
    """By group, sex and age, on a straight line between the dates."""
    period = min(int(years // STEP), population.shape[1] - 2)
    along = years / STEP - period
    return (1 - along) * population[:, period] + along * population[:, period + 1]


def _in_all(people: Array) -> Array:
    return np.asarray(np.nansum(people, axis=(1, 2), keepdims=True))


class Steers(Protocol):
    def steered(self, people: Array, date: int) -> tuple[Array, Array]: ...


class Steering:
    """A date with no target of its own, before one that has, gets its part of the adjustment."""

    def __init__(self, scenario: Scenario, run_size: int, stated_at: Index, unsteered: Callable[[], Array]) -> None:
        """`stated_at` is the depth of the place whose migration each group has."""
        self.stated_at = stated_at
        self.dates, self.areas, self.free = scenario.dates, Areas(scenario, run_size), cache(unsteered)
        self.series: dict[str, dict[int, list[Target]]] = defaultdict(lambda: defaultdict(list))
        for target in sorted(scenario.targets, key=lambda target: (target.year, target.people.size)):
            if self.dates[0] <= target.year <= self.dates[-1]:
                self.series[target.area][target.year].append(target)

    def steered(self, people: Array, date: int) -> tuple[Array, Array]:
        """The people at their targets, and where those go by age."""
        year = self.dates[date]
        layers = self.areas.layers(target for series in self.series.values() for target in series.get(year, ()))
        ways = self._implied(year) if date else []
        implied = [layer for layer, _ in ways]
        if implied:
            people = raked(people, implied, self.stated_at, strict=False)
        if layers:
            # The neighbours give way: an area stays on its way, and so does a place whose target is about this date.
            if kept := [layer for layer, is_near in ways if is_near or layer.depth < layers[-1].depth]:
                together = sorted(kept + layers, key=lambda layer: layer.depth)
                people = raked(people, together, self.stated_at, strict=False)
            people = raked(people, layers, self.stated_at if date else None)
        return people, np.any(
            [np.zeros(len(people))] + [each.covered * (len(each.edges) > 1) for each in layers + implied], axis=0
        )

    def _implied(self, year: int) -> list[tuple[Layer, bool]]:
        """Where the places with no target at a date should be, and whether they have one in a period beside it."""
        between = defaultdict(list)
        for series in self.series.values():
            if year not in series:
                earlier, later = (
                    max((y for y in series if y < year), default=0),
                    min((y for y in series if y > year), default=0),
                )
                if later or earlier > year - STEP:
                    last, following = series[earlier][-1] if earlier else None, series[later or earlier][-1]
                    between[
                        earlier, later, last and (last.ages, last.people.shape), following.ages, following.people.shape
                    ].append((last, following))
        found = []
        for (earlier, later, *_), pairs in between.items():
            lasts = self.areas.layers(last for last, _ in pairs if last)
            is_near = min(abs(earlier - year), abs(later - year)) < STEP
            for number, layer in enumerate(self.areas.layers(following for _, following in pairs)):
                if later:
                    way = self._on_the_way(layer, lasts[number] if lasts else None, earlier, year, later)
                else:
                    way = self._beyond(layer, earlier, year)
                found.append((way, is_near))
        return sorted(found, key=lambda pair: pair[0].depth)

    def _departure(self, layer: Layer, year: int, to: int) -> Array:
        """The log of targets over the unsteered projection, on each group's cells, moved along cohorts to another
        year.
        """
        free = at_year(self.free(), year - self.dates[0])
        logs = np.nan_to_num(np.log((layer.people + 1e-6) / (layer.sums(free) + 1e-6))).clip(
            -MOST_DEPARTURE, MOST_DEPARTURE
        )
        ages = np.arange(free.shape[-1])
        weights = line_weights(ages + (year - to) / STEP, ages)
        return layer.spread(logs, 0, len(ages)) @ weights

    def _is_new(self, layer: Layer, year: int) -> Mask:
        """By target: whether its place would have next to nobody without it."""
        free = layer.sums(at_year(self.free(), year - self.dates[0]))
        return _in_all(layer.people) > np.exp(MOST_DEPARTURE) * _in_all(free)

    def _on_the_way(self, layer: Layer, last: Layer | None, earlier: int, year: int, later: int) -> Layer:
        along = (year - (earlier or self.dates[0])) / (later - (earlier or self.dates[0]))
        logs = along * self._departure(layer, later, year) + (
            (1 - along) * self._departure(last, earlier, year) if last else 0
        )
        people = layer.sums(self.free()[:, self.dates.index(year)] * np.exp(logs))
        is_new, start = self._is_new(layer, later), layer.sums(self.free()[:, 0])
        if last:
            is_new |= self._is_new(last, earlier)
            start = _in_all(last.people) * ratio(layer.people + 1e-9, _in_all(layer.people + 1e-9))
        people = np.where(is_new, start + (layer.people - start) * along, people)
        return layer._replace(people=np.where(np.isnan(layer.people), np.nan, people))

    def _beyond(self, layer: Layer, earlier: int, year: int) -> Layer:
        """The last target falls within this period: its adjustment holds to the end of it, and grows no further."""
        people = layer.sums(self.free()[:, self.dates.index(year)] * np.exp(self._departure(layer, earlier, year)))
        people = np.where(self._is_new(layer, earlier), layer.people, people)
        return layer._replace(people=np.where(np.isnan(layer.people), np.nan, people))


def booked(step: Step, steered: Array, by_age: Array, survival: Array) -> tuple[Array, Array, Array]:
    """The births, deaths and migrants that account for an adjustment.

    A target by age tells of births at 0-4 and of deaths from 75. All else is migration.
    """
    change = steered - step.population
    children = change[..., 0] * by_age[:, None]
    births = np.maximum(ratio(children, survival[..., 0]).sum(axis=1), -step.births)
    infants = births * (1 - survival[..., 0].mean(axis=1))
    deaths = np.maximum(infants - change[..., OLD:].sum(axis=(1, 2)) * by_age, -step.deaths / 2)
    return births, deaths, change.sum(axis=(1, 2)) - births + deaths
