"""What results are computed from: a run's groups, or its larger areas, at the years and ages asked for."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from fucaraccio.model.arrays import ratio
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly.breakdown import Counts, Span
from fucaraccio.scenario.axes import Array


class Part:
    def __init__(
        self, projection: Projection, years: Sequence[int], spans: Sequence[Span], counted: Callable[[], Counts]
    ) -> None:
        """`counted` gives the people in `spans`, and after them in five-year groups."""
        self.projection, self.years, self.spans, self._counted = projection, list(years), spans, counted
        self.is_on_dates = self.years == projection.dates

    @cached_property
    def counts(self) -> Counts:
        return self._counted()

    @property
    def by_age(self) -> Array:
        return self.counts.by_age[..., : len(self.spans)] if self.spans else self.pyramid

    @property
    def pyramid(self) -> Array:
        return self.projection.population if self.is_on_dates else self.counts.by_age[..., len(self.spans) :]

    @property
    def by_sex(self) -> Array:
        return self.projection.population.sum(axis=-1) if self.is_on_dates else self.counts.by_sex

    @property
    def totals(self) -> Array:
        return self.projection.total_population if self.is_on_dates else self.counts.totals

    @property
    def events(self) -> Projection | Counts:
        """What has the births, deaths and net migration of each step."""
        return self.projection if self.is_on_dates else self.counts

    def per_thousand(self, events: Array) -> Array:
        """Per year lived."""
        people = self.totals
        return 1000 * ratio(events, np.diff(self.years) / 2 * (people[:, :-1] + people[:, 1:]))
