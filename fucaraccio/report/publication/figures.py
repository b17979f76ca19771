"""A run as it is published: its areas, and their figures in whole people and today's words."""

import datetime
import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.bands.trajectories import Watch, unwatched
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import breakdown
from fucaraccio.model.yearly.breakdown import Span
from fucaraccio.outputs.declared import ENDS, OUTPUTS
from fucaraccio.outputs.output import Output
from fucaraccio.outputs.view import Selection, View
from fucaraccio.report.screen.comparison import last_common_year
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import SEX_NAMES, SEXES, TOTAL, Array, age_label
from fucaraccio.scenario.catalogue import TEXT_OPTIONS

GROUPS = 999  # the level of the groups themselves; the total's is 0
FLOWS = ("births", "deaths", "net_migration")


class Area(NamedTuple):
    name: str  # TOTAL for the sum of all that are shown
    level: int
    parent: int  # its place among the areas; -1 for the first
    level_name: str = ""  # as the user calls it: Región, Comuna


class Series(NamedTuple):
    label: str
    decimals: int
    times: list[str]
    values: Array  # by area and time
    is_count: bool = False  # of people, households or events, and so larger in a larger area
    output: str = ""  # the key of the output that it comes from


class Figures(NamedTuple):
    result: Projection
    years: list[int]
    series: dict[str, Series]
    ages: list[str]
    by_age: Array  # by area, year, sex and age
    pyramid_ages: list[str]
    pyramid: Array
    in_periods: dict[str, Array]  # births, deaths and migrants in whole people, which balance each period's accounts
    members: list[list[int]]  # by area: the rows of its groups in `result`
    natural_change: Array  # by area and step: births less deaths, unrounded

    @property
    def name(self) -> str:
        return self.result.scenario.name


class Edition(NamedTuple):
    """One run or several, over the same areas. The first area holds all the others."""

    areas: list[Area]
    runs: list[Figures]
    whole: str  # what the total is called
    title: str
    source: str
    author: str
    common_end: tuple[int, list[Array]] | None  # the last year that all runs reach, and each one's people by area
    date: datetime.date  # the day of writing

    @property
    def names(self) -> list[str]:
        return [self.whole if area.name == TOTAL else area.name for area in self.areas]

    @property
    def codes(self) -> list[str]:
        return [self.runs[0].result.scenario.codes.get(area.name, "") for area in self.areas]


def spans_for(results: Sequence[Projection], words: Sequence[str]) -> list[Span]:
    return breakdown.spans_of(words, min(map(breakdown.open_age, results)))


def areas_for(results: Sequence[Projection], words: Sequence[str]) -> list[Area]:
    """Those that every run has. A larger area that is named brings its parts."""
    first = results[0].scenario
    known = [{*each.groups, *hierarchy.members(each.groups, each.scenario.part_of)} for each in results]
    names = [*reversed(hierarchy.members(first.groups, first.part_of)), *first.groups]
    chosen = set(first.places.chosen(words)) or {TOTAL}
    chains = {name: [*hierarchy.above(name, first.part_of), TOTAL] for name in names if name != TOTAL}
    wanted = [name for name, chain in chains.items() if not chosen.isdisjoint((name, *chain))]
    shown = {name for name in wanted if all(name in each for each in known)}
    if words and (missing := [name for name in chosen if not all(name in each for each in known)]):
        raise InputError(
            tr(f"{missing[0]} no está en todas las corridas.", f"{missing[0]} is not in every run."), "--groups"
        )
    parents = {name: next((area for area in chains[name] if area in shown), TOTAL) for name in shown}
    is_alone = list(parents.values()).count(TOTAL) == 1 and (
        len(shown) == len(wanted) and (bool(words) or len({len(each.groups) for each in results}) == 1)
    )
    groups = set(first.groups)
    levels = {name: GROUPS if name in groups else len(chains[name]) for name in shown} | {TOTAL: 0}
    order = {name: place for place, name in enumerate([*hierarchy.members(first.groups, first.part_of), *first.groups])}
    listed = sorted([*shown, *[TOTAL] * (not is_alone)], key=lambda name: (levels[name], order[name]))
    places = {name: place for place, name in enumerate(listed)}
    return [
        Area(name, levels[name], places.get(parents.get(name, ""), -1), first.levels.get(name, "")) for name in listed
    ]


def edition(
    results: Sequence[Projection], choice: Selection, about: Mapping[str, str] | None = None, watch: Watch = unwatched
) -> Edition:
    areas = areas_for(results, choice.groups)
    is_partial = bool(choice.groups) and TOTAL not in map(str.lower, choice.groups)
    spans, fives = spans_for(results, choice.ages), spans_for(results, ())
    runs = [
        _figures(result, areas, spans, fives, watch, yearly=choice.yearly, is_partial=is_partial) for result in results
    ]
    told = {key: results[0].scenario.option(key) for key in TEXT_OPTIONS} | dict(about or {})
    years = f"{min(run.years[0] for run in runs)}-{max(run.years[-1] for run in runs)}"
    title = told["title"] or f"{tr('Proyección de población', 'Population projection')}, {years}"
    whole = tr("Total de la selección", "Total of the selection") if is_partial else "Total"
    year = last_common_year(results)
    common_end = None if year is None else (year, [_people_in(run, year, fives) for run in runs])
    return Edition(areas, runs, whole, title, told["source"], told["author"], common_end, _today())


def _people_in(run: Figures, year: int, fives: list[Span]) -> Array:
    """By area. Between the run's own years, they are those that a yearly report shows."""
    if year in run.years:
        return run.series["population"].values[:, run.years.index(year)]
    _, whole = breakdown.counts_at(run.result, fives, [run.years[0], year], whole=True)
    assert whole
    return whole.of_areas(run.members).totals[:, -1]


def _today() -> datetime.date:
    """SOURCE_DATE_EPOCH fixes it, so that a report can be written again byte for byte."""
    try:
        return datetime.datetime.fromtimestamp(int(os.environ["SOURCE_DATE_EPOCH"]), datetime.UTC).date()
    except (KeyError, ValueError, OverflowError, OSError):
        return datetime.date.today()


def _figures(
    result: Projection,
    areas: list[Area],
    spans: list[Span],
    fives: list[Span],
    watch: Watch,
    *,
    yearly: bool,
    is_partial: bool,
) -> Figures:
    members = hierarchy.rows_by_name(result.groups, result.scenario.part_of)
    if is_partial:
        members[TOTAL] = sorted({row for area in areas if area.name != TOTAL for row in members[area.name]})
    rows = {area.name: members[area.name] for area in areas}
    view = View(result, rows, yearly=yearly, spans=spans, is_rounded=True)
    view.find_fans(watch)
    whole, series = view.whole, dict[str, Series]()
    in_periods = dict(zip(FLOWS, (whole.births, whole.deaths, whole.net_migration), strict=True))
    rounded = {"population": whole.totals} | (in_periods if yearly else {})
    for key, output in OUTPUTS.items():
        if output.is_published and view.has(key):
            series |= _series(view, output, rounded.get(key))
    pyramid = whole.by_age[..., len(spans) :][..., : len(fives)]
    labels = [[age_label(*span) for span in each] for each in (spans, fives)]
    return Figures(
        result,
        view.years,
        series,
        labels[0],
        whole.by_age[..., : len(spans)],
        labels[1],
        pyramid,
        in_periods,
        [list(each) for each in rows.values()],
        view["births"] - view["deaths"],
    )


def _series(view: View, output: Output, rounded: Array | None) -> dict[str, Series]:
    """A result as readers see it, with the ends of its band."""
    times, found = view.axes(output.key)[0], {}
    scale = output.shown_per / np.diff(view.years) if output.is_events else output.shown_per
    unit = tr("por año", "per year") if output.is_events else output.unit

    def series(label: str, values: Array) -> Series:
        return Series(label, output.decimals, times, scale * values, not output.decimals, output.key)

    parts = _parts(view, output, view[output.key] if rounded is None else rounded)
    for key, (label, values) in parts.items():
        found[key] = series(f"{label} ({unit})", values)
    if view.has(output.key + ENDS[0]):
        lows, highs = (_parts(view, output, view[output.key + end], is_band=True) for end in ENDS)
        for key in (key for key in lows if key in parts):
            low, high = lows[key][1], highs[key][1]
            is_given = (low == high).all(axis=1, keepdims=True)
            labels = (
                tr("Intervalo del 80%: desde", "80% interval: from"),
                tr("Intervalo del 80%: hasta", "80% interval: to"),
            )
            for end, label, each in zip(ENDS, labels, (low, high), strict=True):
                found[key + end] = series(label, np.where(is_given, np.nan, each))
    return found


def _parts(view: View, output: Output, values: Array, *, is_band: bool = False) -> dict[str, tuple[str, Array]]:
    """By key: a label, and values by area and time. A count is given in all and by sex; a rate by sex and age."""
    whole = {output.key: (str(output.label), values)}
    if values.ndim == 2:
        return whole
    _, sexes, ages = view.axes(output.key)
    found, is_count = whole, not output.decimals
    if sexes:
        found = {
            f"{output.key}_{sex}": (f"{output.label}, {name}", values[:, :, at])
            for at, (sex, name) in enumerate(zip(SEXES, SEX_NAMES, strict=True))
        }
    if is_count and not is_band:  # the ends of a band do not add up
        return {
            key: (label, each.reshape(*each.shape[:2], -1).sum(axis=2))
            for key, (label, each) in (whole | found).items()
        }
    if not ages:
        return found
    return {
        f"{key}_{age}": (f"{label}, {age}", each[..., at])
        for key, (label, each) in found.items()
        for at, age in enumerate(ages)
    }
