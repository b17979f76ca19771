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
    return list(range(result.dates[0], result.dates[-1] + 1, 1 if yearly else STEP))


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


def counts(result: Projection, spans: Sequence[Span], *, yearly: bool = False, whole: bool = False) -> Counts:
    """With `whole`, in whole people, who add up in every direction and balance each area's accounts."""
    is_fine = any(age % STEP for span in spans for age in span if age)
    tiers = list(hierarchy.tiers(result.groups, result.scenario.part_of))
    tables = cohorts.single_ages(result, yearly=yearly) if yearly or is_fine else result.population.swapaxes(0, 1)
    width = 1 if is_fine else STEP
    shape = (len(result.groups), len(years_of(result, yearly=yearly)), 2)
    by_age, by_sex = np.empty((*shape, len(spans))), np.empty(shape)
    for year, table in enumerate(tables):
        people = in_fives(table) if yearly and not is_fine else table
        if whole:
            people = _whole(people, tiers, STEP // width)
        by_sex[:, year] = people.sum(axis=-1)
        for column, (start, end) in enumerate(spans):
            by_age[:, year, :, column] = people[..., start // width : end and end // width].sum(axis=-1)
    births, deaths, migrants = result.births, result.deaths, result.net_migration
    if yearly:
        births, deaths = (events.by_year(each).reshape(len(each), -1) for each in (births, deaths))
        exact = by_sex.sum(axis=-1) if not whole else _yearly_totals(result)
        moved = exact - cohorts.planned_totals(result)  # by targets between dates
        migrants = np.repeat(migrants / STEP, STEP, axis=1) + np.diff(np.where(np.abs(moved) > 1e-9 * exact, moved, 0))
    if whole:
        births, migrants = (
            np.stack([rounding.whole(each, tiers) for each in flow.T], axis=1) for flow in (births, migrants)
        )
        deaths = births + migrants - np.diff(by_sex.sum(axis=-1))
        births, deaths = births - np.minimum(deaths, 0), np.maximum(deaths, 0)
    return Counts(by_age, by_sex, births, deaths, migrants)


def _yearly_totals(result: Projection) -> Array:
    if all(target.year in result.dates for target in result.scenario.targets):
        return cohorts.planned_totals(result).clip(0)
    return np.stack([each.sum(axis=(1, 2)) for each in cohorts.single_ages(result, yearly=True)], axis=1)


def _whole(people: Array, tiers: Sequence[hierarchy.Index], ages_in_group: int) -> Array:
    if ages_in_group == 1:
        return rounding.whole(people, tiers)
    padded = np.pad(people, ((0, 0), (0, 0), (0, STEP - 1))).reshape(len(people), 2, -1, STEP)
    return rounding.whole(padded, tiers).reshape(len(people), 2, -1)[..., : people.shape[-1]]
