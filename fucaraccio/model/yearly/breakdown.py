"""A run's counts for the years, ages and areas that were asked for."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import cohorts, events, rounding
from fucaraccio.model.yearly.graduation import in_fives
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import STEP, Ages, Array
from fucaraccio.scenario.targets import with_years_between

Span = tuple[int, int | None]  # the first age, and the first beyond it


def spans_of(words: Sequence[str], top: int) -> list[Span]:
    """From `single`, `five`, or spans like `6-11` and `60+`. `top` is the first age of the open group."""
    found: list[Span] = []
    for word in " ".join(words).replace(",", " ").split() or ["five"]:
        if step := {"single": 1, "five": STEP}.get(word):
            found += Ages(tuple(range(0, top + 1, step))).spans
            continue
        span = re.fullmatch(r"(\d{1,3})(?:-(\d{1,3})|(\+))?", word, re.ASCII)
        if not span or int(span[2] or span[1]) < int(span[1]):
            raise InputError(
                tr(
                    f"{quoted(word)} no es un tramo de edad. Escriba single, five, o tramos como 6-11 o 60+.",
                    f"{quoted(word)} is not an age span. Write single, five, or spans like 6-11 or 60+.",
                ),
                "--ages",
            )
        start, end = int(span[1]), None if span[3] else int(span[2] or span[1]) + 1
        if (end or start) > top:
            raise InputError(
                tr(
                    f"{quoted(word)} corta el grupo abierto, que en esta corrida es {top}+.",
                    f"{quoted(word)} cuts into the open group, which in this run is {top}+.",
                ),
                "--ages",
            )
        found.append((start, end))
    return list(dict.fromkeys(found))


def open_age(result: Projection) -> int:
    return STEP * (len(result.ages) - 1)


def years_of(result: Projection, *, yearly: bool) -> list[int]:
    last = result.scenario.last_year
    return [*range(result.dates[0], last, 1 if yearly else STEP), last]


def periods_of(years: Iterable[int]) -> list[str]:
    return [f"{start}-{end}" for start, end in pairwise(years)]


class Counts(NamedTuple):
    """By group, then by year or by the period that follows it."""

    by_age: Array  # sex, span
    by_sex: Array
    births: Array
    deaths: Array
    net_migration: Array

    @property
    def totals(self) -> Array:
        return self.by_sex.sum(axis=-1)

    def of_areas(self, members: Iterable[Sequence[int]]) -> "Counts":
        members = list(members)
        return Counts(*(np.stack([each[rows].sum(axis=0) for rows in members]) for each in self))


def follows_its_components(result: Projection) -> bool:
    """Whether no target between two dates moves the yearly totals."""
    return all(each.year in result.dates for each in with_years_between(result.scenario.targets))


def totals_in(result: Projection, years: Sequence[int]) -> Array:
    """Those of `counts_at`, for a run that follows its components, without the work of its single ages."""
    return cohorts.planned_totals(result).clip(0)[:, np.array(years) - result.dates[0]]


def counts(result: Projection, spans: Sequence[Span], *, yearly: bool = False) -> Counts:
    return counts_at(result, spans, years_of(result, yearly=yearly))[0]


def counts_at(
    result: Projection, spans: Sequence[Span], years: Sequence[int], *, whole: bool = False
) -> tuple[Counts, Counts | None]:
    """Exactly; and with `whole` also in whole people, who add up in every direction and balance the accounts."""
    is_fine = any(age % STEP for span in spans for age in span if age)
    is_graduated = is_fine or list(years) != result.dates
    tiers = list(hierarchy.tiers(result.groups, result.scenario.part_of)) if whole else []
    tables = cohorts.single_ages(result, years) if is_graduated else result.population.swapaxes(0, 1)
    width, shape = 1 if is_fine else STEP, (len(result.groups), len(years), 2)
    found = [(np.empty((*shape, len(spans))), np.empty(shape)) for _ in range(2 if whole else 1)]
    for year, table in enumerate(tables):
        exact = in_fives(table) if is_graduated and not is_fine else table
        versions = (exact, _whole(exact, tiers, STEP // width)) if whole else (exact,)
        for people, (by_age, by_sex) in zip(versions, found, strict=True):
            by_sex[:, year] = people.sum(axis=-1)
            for column, (start, end) in enumerate(spans):
                by_age[:, year, :, column] = people[..., start // width : end and end // width].sum(axis=-1)
    exactly = Counts(*found[0], *_events(result, years, found[0][1].sum(axis=-1)))
    return exactly, _with_whole_events(*found[1], exactly, tiers) if whole else None


def _events(result: Projection, years: Sequence[int], totals: Array) -> tuple[Array, Array, Array]:
    """Births, deaths and migrants from each of these years to the next."""
    if list(years) == result.dates:
        return result.births, result.deaths, result.net_migration
    starts = np.array(years) - years[0]

    def in_steps(by_year: Array) -> Array:
        return np.add.reduceat(by_year.reshape(len(by_year), -1)[:, : starts[-1]], starts[:-1], axis=1)

    moved = totals - cohorts.planned_totals(result)[:, starts]  # by targets between dates
    migrants = in_steps(np.repeat(result.net_migration / STEP, STEP, axis=1))
    migrants += np.diff(np.where(np.abs(moved) > 1e-9 * totals, moved, 0))
    return in_steps(events.by_year(result.births)), in_steps(events.by_year(result.deaths)), migrants


def _with_whole_events(by_age: Array, by_sex: Array, exact: Counts, tiers: Sequence[hierarchy.Index]) -> Counts:
    """Deaths take what rounding leaves over."""
    births, migrants = (
        np.stack([rounding.whole(each, tiers) for each in flow.T], axis=1)
        for flow in (exact.births, exact.net_migration)
    )
    deaths = births + migrants - np.diff(by_sex.sum(axis=-1))
    return Counts(by_age, by_sex, births - np.minimum(deaths, 0), np.maximum(deaths, 0), migrants)


def _whole(people: Array, tiers: Sequence[hierarchy.Index], ages_in_group: int) -> Array:
    if ages_in_group == 1:
        return rounding.whole(people, tiers)
    padded = np.pad(people, ((0, 0), (0, 0), (0, STEP - 1))).reshape(len(people), 2, -1, STEP)
    return rounding.whole(padded, tiers).reshape(len(people), 2, -1)[..., : people.shape[-1]]
