"""Households, pupils or workers: the people of each sex and single age, times the proportion given for them."""

from collections.abc import Sequence

import numpy as np

from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import cohorts
from fucaraccio.scenario import proportions
from fucaraccio.scenario.axes import SEXES, Array
from fucaraccio.scenario.proportions import BEYOND_ALL_AGES, BOTH, EVERY_YEAR, Proportion

# Each age within the open group is taken to hold this share of the age before. That is about a life table's past 80,
# and matters only where a span ends inside that group.
THINNING = 0.85


def counted(result: Projection, key: str, years: Sequence[int]) -> Array:
    """By group and year."""
    scenario = result.scenario
    given = proportions.by_place(scenario.proportions, key)
    origins = proportions.origins(scenario.proportions, key, result.groups, scenario.part_of)
    rows: dict[tuple[str, str], int] = {}
    taken = np.array([[rows.setdefault(pair, len(rows)) for pair in zip(each, SEXES, strict=True)] for each in origins])
    series = [_series(given.get(place, []), sex) for place, sex in rows]
    found = []
    for year, people in zip(years, cohorts.single_ages(result, years), strict=True):
        weights = {known: _weights(year, known) for known in {known for known, _ in series}}
        rates = _up_to(np.array([weights[known] @ table for known, table in series]), people.shape[-1] - 1)
        found.append((people * rates[taken]).sum(axis=(1, 2)))
    return np.stack(found, axis=1)


def _weights(year: int, known: Sequence[int]) -> Array:
    """Of the known years, for another: on a straight line between them, and held beyond them."""
    return np.array([np.interp(year, known, one) for one in np.eye(len(known))])


def _series(figures: Sequence[Proportion], sex: str) -> tuple[tuple[int, ...], Array]:
    """The years given, and the rates by those years and single age. A sex's own figure overrules that of both."""
    figures = [each for wanted in (BOTH, sex) for each in figures if each.sex == wanted]
    years = sorted({each.year for each in figures} - {EVERY_YEAR}) or [EVERY_YEAR]
    table = np.full((len(years), BEYOND_ALL_AGES), np.nan)
    for each in figures:
        table[slice(None) if each.year == EVERY_YEAR else years.index(each.year), each.ages] = each.value
    is_given = ~np.isnan(table)
    for age in np.flatnonzero(is_given.any(axis=0) & ~is_given.all(axis=0)):  # it follows its own years
        table[:, age] = np.interp(years, np.compress(is_given[:, age], years), table[is_given[:, age], age])
    return tuple(years), np.nan_to_num(table)


def _up_to(rates: Array, open_age: int) -> Array:
    weights = THINNING ** np.arange(BEYOND_ALL_AGES - open_age)
    return np.column_stack([rates[:, :open_age], rates[:, open_age:] @ (weights / weights.sum())])
