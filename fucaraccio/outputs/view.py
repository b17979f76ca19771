"""A run's results for the places, years and ages that were chosen."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.areas.sums import sums
from fucaraccio.model.arrays import line_weights
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import breakdown
from fucaraccio.model.yearly.breakdown import Counts, Span
from fucaraccio.outputs.declared import OUTPUTS, output_named
from fucaraccio.outputs.output import Output, Timing
from fucaraccio.outputs.part import Part
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import SEXES, Array


class Selection(NamedTuple):
    """What `export` and `report` are asked for."""

    yearly: bool = False
    ages: Sequence[str] = ()
    groups: Sequence[str] = ()


class Figures(NamedTuple):
    times: list[str]
    sexes: Sequence[str]
    ages: Sequence[str]
    values: Array  # by place and time, and then by sex and age if it has them


class View:
    def __init__(
        self,
        result: Projection,
        places: Mapping[str, Sequence[int]] | None = None,
        *,
        yearly: bool = False,
        spans: Sequence[Span] = (),
        is_rounded: bool = False,
    ) -> None:
        """`places` has the groups in each; without it, they are all the run's. `is_rounded` makes `whole` too."""
        self.result, self.spans, self._is_rounded = result, spans, is_rounded
        self.places = places or hierarchy.rows_by_name(result.groups, result.scenario.part_of)
        self.years, self.dates = breakdown.years_of(result, yearly=yearly), breakdown.years_of(result, yearly=False)
        self._areas = {name: list(rows) for name, rows in self.places.items() if result.groups[rows[0]] != name}
        position = {name: row for row, name in enumerate(self._areas, len(result.groups))}
        self._rows = [position.get(name, rows[0]) for name, rows in self.places.items()]
        self.figures = cache(self._figures)

    @cached_property
    def _counts(self) -> tuple[Counts, Counts | None]:
        spans = [*self.spans, *breakdown.spans_of((), breakdown.open_age(self.result))]
        return breakdown.counts_at(self.result, spans, self.years, whole=self._is_rounded)

    @cached_property
    def _parts(self) -> list[Part]:
        parts = [Part(self.result, self.years, self.spans, lambda: self._counts[0])]
        if self._areas:
            areas = sums(self.result, self._areas)
            parts.append(Part(areas, self.years, self.spans, lambda: self._counts[0].of_areas(self._areas.values())))
        return parts

    def of_places(self, compute: Callable[[Part], Array], *, is_summed: bool = False) -> Array:
        found = [compute(part) for part in (self._parts[:1] if is_summed else self._parts)]
        if is_summed and self._areas:
            found.append(np.stack([found[0][rows].sum(axis=0) for rows in self._areas.values()]))
        return np.concatenate(found)[self._rows]

    @cached_property
    def whole(self) -> Counts:
        """In whole people, who add up in every direction: by the spans asked for, and then by five-year groups."""
        counts = self._counts[1]
        assert counts
        return counts.of_areas(self.places.values())

    @property
    def totals(self) -> Array:
        return self.of_places(lambda part: part.totals)

    @property
    def by_sex(self) -> Array:
        return self.of_places(lambda part: part.by_sex)

    def has(self, key: str) -> bool:
        output, end = output_named(key)
        if end is None:
            return output.exists_in(self.result)
        return output.exists_in(self.result) and output.band is not None and output.band(self._parts[0]) is not None

    def __getitem__(self, key: str) -> Array:
        return self.figures(key).values

    def axes(self, key: str) -> tuple[list[str], Sequence[str], Sequence[str]]:
        """A result's times, sexes and ages, without computing it."""
        output, end = output_named(key)
        if not self.has(key):
            needs = output.need.what if output.need and not output.exists_in(self.result) else "previous_population"
            if end is not None and key != "population" + key[key.rindex("_") :]:
                raise InputError(tr(f"{output.key} no tiene intervalo.", f"{output.key} has no interval."))
            raise InputError(
                tr(f"{key} solo existe en corridas con {needs}.", f"{key} exists only in runs with {needs}.")
            )
        timing = self._timing(output)
        years = self.years if timing in (Timing.YEARS, Timing.STEPS) else self.dates
        times = breakdown.periods_of(years) if timing in (Timing.STEPS, Timing.PERIODS) else list(map(str, years))
        if end is not None:
            return times, (), ()
        return times, SEXES if output.by_sex else (), output.ages(self._parts[0]) if output.ages else ()

    def _timing(self, output: Output) -> Timing:
        if output.timing is not Timing.FERTILITY:
            return output.timing
        return Timing.PERIODS if self.result.scenario.option("fertility_by") == "period" else Timing.DATES

    def _figures(self, key: str) -> Figures:
        (output, end), axes = output_named(key), self.axes(key)

        def of_the_band(part: Part) -> Array:
            ends = output.band(part) if output.band else None
            assert ends and end is not None
            return ends[end]

        values = (
            self.of_places(output.compute, is_summed=output.is_summed) if end is None else self.of_places(of_the_band)
        )
        if self._timing(output) is Timing.DATES and self.dates != self.result.dates:
            values = np.moveaxis(np.moveaxis(values, 1, -1) @ line_weights(self.dates, self.result.dates), -1, 1)
        return Figures(*axes, values[:, : len(axes[0])])

    def keys_in_plain_export(self) -> list[str]:
        return [key for key, output in OUTPUTS.items() if output.in_plain_export and output.exists_in(self.result)]
