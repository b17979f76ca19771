"""A run's results for the places, years and ages that were chosen."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property, partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.areas.sums import quick_sums, sums
from fucaraccio.model.arrays import line_weights
from fucaraccio.model.bands.trajectories import Trajectories, Watch, has_bands, unwatched
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import breakdown
from fucaraccio.model.yearly.breakdown import Counts, Span
from fucaraccio.outputs.bands import Band, bands_around
from fucaraccio.outputs.declared import ENDS, OUTPUTS, interval, output_named
from fucaraccio.outputs.output import Output, Timing
from fucaraccio.outputs.part import Part
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import SEXES, Array
from fucaraccio.scenario.hierarchy import Index

# The population's sums, whose bands are not the sums of its own.
BY_SEX, IN_ALL = "population by sex", "population in all"
FANS = (IN_ALL, *(key for key, output in OUTPUTS.items() if output.has_fan and key != "population"))
# Bands take long, and the .LST and the screen ask for the same: by run, and then by what a view has chosen.
_BANDS = WeakKeyDictionary[Projection, dict[object, dict[str, Band]]]()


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


class Layout(NamedTuple):
    """Where a view's places are."""

    areas: dict[str, list[int]]  # the groups in each larger one
    rows: Index  # by place: its row among the groups, followed by those areas

    def repeated(self, copies: int, groups: int) -> "Layout":
        """For so many copies of a run, stacked. No place's name has a line break, so the areas' stay apart."""
        areas = {
            f"{name}\n{copy}": [row + copy * groups for row in rows]
            for copy in range(copies)
            for name, rows in self.areas.items()
        }
        copy = np.arange(copies)[:, None]
        of_areas = self.rows + (copies - 1) * groups + copy * len(self.areas)
        return Layout(areas, np.where(self.rows < groups, self.rows + copy * groups, of_areas).ravel())


def _layout_of(groups: Sequence[str], places: Mapping[str, Sequence[int]]) -> Layout:
    areas = {name: list(rows) for name, rows in places.items() if groups[rows[0]] != name}
    position = {name: row for row, name in enumerate(areas, len(groups))}
    return Layout(areas, np.array([position.get(name, rows[0]) for name, rows in places.items()], np.intp))


class View:
    def __init__(
        self,
        result: Projection,
        places: Mapping[str, Sequence[int]] | None = None,
        *,
        yearly: bool = False,
        spans: Sequence[Span] = (),
        is_rounded: bool = False,
        layout: Layout | None = None,
    ) -> None:
        """`places` has the groups in each; without it, they are all the run's. `is_rounded` makes `whole` too.

        A stack of trajectories has a `layout` instead, since its places' names repeat.
        """
        self.result, self.spans, self._is_rounded = result, spans, is_rounded
        self.places = {} if layout else places or hierarchy.rows_by_name(result.groups, result.scenario.part_of)
        self.years, self.dates = breakdown.years_of(result, yearly=yearly), breakdown.years_of(result, yearly=False)
        self._is_stack = layout is not None
        self._layout = layout or _layout_of(result.groups, self.places)
        self._areas, self._rows = self._layout
        self._is_yearly, self._figures = yearly, dict[str, Figures]()
        self.has_bands = has_bands(result.scenario)

    @cached_property
    def _counts(self) -> Callable[[], tuple[Counts, Counts | None]]:
        spans = [*self.spans, *breakdown.spans_of((), breakdown.open_age(self.result))]
        return cache(partial(breakdown.counts_at, self.result, spans, self.years, whole=self._is_rounded))

    @cached_property
    def _parts(self) -> list[Part]:
        """They must not refer back to the view, or each stack of trajectories would linger in memory."""
        counts, members = self._counts, self._areas
        parts = [Part(self.result, self.years, self.spans, lambda: counts()[0])]
        if members:
            areas = (quick_sums if self._is_stack else sums)(self.result, members)
            parts.append(Part(areas, self.years, self.spans, lambda: counts()[0].of_areas(members.values())))
        return parts

    def of_places(self, compute: Callable[[Part], Array], *, is_summed: bool = False) -> Array:
        found = [compute(part) for part in (self._parts[:1] if is_summed else self._parts)]
        if is_summed and self._areas:
            found.append(np.stack([found[0][rows].sum(axis=0) for rows in self._areas.values()]))
        return np.concatenate(found)[self._rows]

    @cached_property
    def whole(self) -> Counts:
        """In whole people, who add up in every direction: by the spans asked for, and then by five-year groups."""
        counts = self._counts()[1]
        assert counts
        return counts.of_areas(self.places.values())

    @property
    def totals(self) -> Array:
        return self.of_places(lambda part: part.totals)

    @property
    def by_sex(self) -> Array:
        return self.of_places(lambda part: part.by_sex)

    def has(self, key: str) -> bool:
        """Of a band: whether the run shows it unasked. Any other can be asked for, in the revised method."""
        output, end = output_named(key)
        if end is None:
            return output.exists_in(self.result)
        return (self.has_bands and output.has_fan) or self.is_interval(key)

    def is_interval(self, key: str) -> bool:
        """In a run with two censuses and no bands, the population has its totals' interval, given the larger areas."""
        output, end = output_named(key)
        has_interval = self.result.population_low is not None and not self.has_bands
        return has_interval and output.key == "population" and end is not None

    def __getitem__(self, key: str) -> Array:
        """The ends of the population's band are those of its total. `band` has the others."""
        return self.figures(key).values

    def axes(self, key: str) -> tuple[list[str], Sequence[str], Sequence[str]]:
        """A result's times, sexes and ages, without computing it."""
        output, end = output_named(key)
        if output.need and not output.exists_in(self.result):
            needs = output.need.what
            raise InputError(
                tr(f"{key} solo existe en corridas con {needs}.", f"{key} exists only in runs with {needs}.")
            )
        if end is not None and self.result.scenario.method == "1988":
            raise InputError(
                tr(
                    f"{key} es del método revisado, con --outlook, --trajectories o previous_population. Convierta la "
                    "corrida con: fucaraccio replay CORRIDA --as NUEVA --method revised",
                    f"{key} belongs to the revised method, with --outlook, --trajectories or previous_population. "
                    "Convert the run with: fucaraccio replay RUN --as NEW --method revised",
                )
            )
        timing = self._timing(output)
        years = self.years if timing in (Timing.YEARS, Timing.STEPS) else self.dates
        times = breakdown.periods_of(years) if timing in (Timing.STEPS, Timing.PERIODS) else list(map(str, years))
        if end is not None and output.key == "population":
            return times, (), ()
        return times, SEXES if output.by_sex else (), output.ages(self._parts[0]) if output.ages else ()

    def _timing(self, output: Output) -> Timing:
        if output.timing is not Timing.FERTILITY:
            return output.timing
        return Timing.PERIODS if self.result.scenario.option("fertility_by") == "period" else Timing.DATES

    def figures(self, key: str) -> Figures:
        if key not in self._figures:
            axes = self.axes(key)
            self._figures[key] = Figures(*axes, self._values(key)[:, : len(axes[0])])
        return self._figures[key]

    def _values(self, key: str) -> Array:
        output, end = output_named(key)
        if end is not None and self.is_interval(key):
            return self.of_places(partial(interval, end=end))
        if end is not None:
            return self.band(IN_ALL if output.key == "population" else output.key)[end]
        values = self.of_places(output.compute, is_summed=output.is_summed)
        if self._timing(output) is Timing.DATES and self.dates != self.result.dates:
            values = np.moveaxis(np.moveaxis(values, 1, -1) @ line_weights(self.dates, self.result.dates), -1, 1)
        return values

    def measured(self, measure: str) -> Array:
        """A measure is an output's key, BY_SEX or IN_ALL."""
        if measure == BY_SEX:
            return self.by_sex
        if measure == IN_ALL and not self.places and breakdown.follows_its_components(self.result):  # a stack's
            return self.of_places(lambda part: breakdown.totals_in(part.projection, part.years), is_summed=True)
        return self.totals if measure == IN_ALL else self[measure]

    def band(self, measure: str) -> Band:
        """On the measure's own axes."""
        if measure not in self._bands:
            self.find_bands(FANS if self.has_bands and measure in FANS else [measure])
        return self._bands[measure]

    @cached_property
    def _bands(self) -> dict[str, Band]:
        chosen = (*((name, *rows) for name, rows in self.places.items()), *self.years, *self.spans)
        return _BANDS.setdefault(self.result, {}).setdefault(chosen, {})

    def find_fans(self, watch: Watch = unwatched) -> None:
        """The bands that the run shows unasked, if any."""
        if self.has_bands:
            self.find_bands(FANS, watch)

    def find_bands(self, measures: Iterable[str], watch: Watch = unwatched) -> None:
        """Several at once take one pass through the trajectories."""
        lines = {measure: self.measured(measure) for measure in measures if measure not in self._bands}
        if not lines:
            return
        trajectories = Trajectories(self.result, watch)
        layout = self._layout.repeated(trajectories.copies, len(self.result.groups))

        def measure(stack: Projection) -> dict[str, Array]:
            view = View(stack, yearly=self._is_yearly, spans=self.spans, layout=layout)
            return {each: view.measured(each) for each in lines}

        found = bands_around(lines, trajectories, measure)
        if IN_ALL in found and self.result.population_low is not None:
            # More doubt cannot narrow an interval, though the luck of the draws might.
            low, high = (self.of_places(partial(interval, end=end)) for end in range(len(ENDS)))
            found[IN_ALL] = Band(np.minimum(found[IN_ALL].low, low), np.maximum(found[IN_ALL].high, high))
        self._bands.update(found)

    def keys_in_plain_export(self) -> list[str]:
        keys = [key for key, output in OUTPUTS.items() if output.in_plain_export and output.exists_in(self.result)]
        return keys + [key + end for key in keys for end in ENDS if self.has_bands and OUTPUTS[key].has_fan]
