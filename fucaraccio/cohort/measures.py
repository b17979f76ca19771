"""What is measured on simulated histories. Each measure is a ratio of two sums over women."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from fucaraccio.cohort import moments
from fucaraccio.cohort.estimates import interval_sums
from fucaraccio.cohort.preset import FIRST_AGE, LAST_AGE
from fucaraccio.cohort.women import NEVER, Event, Women
from fucaraccio.model.arrays import ratio
from fucaraccio.scenario.axes import STEP, Ages, Array

AGES = Ages(tuple(range(FIRST_AGE, LAST_AGE, STEP)), LAST_AGE)
EXACT_AGES = np.arange(22.5, LAST_AGE, STEP)
DURATIONS = np.arange(STEP, LAST_AGE - FIRST_AGE + 1, STEP)
HIGHEST_PARITY = 20  # and over
HIGHEST_ORDER = 12
WHOLE = [""]
Measure = tuple[str, list[str], Any, Any]  # key, labels, and each woman's numerators and denominators


def labels(values: Any) -> list[str]:
    return [f"{value:g}" for value in values]


ORDERS = labels(range(1, HIGHEST_ORDER + 1))
# These are gathered as the means that their function takes.
OF_MOMENTS: dict[str, tuple[Callable[..., Array], list[str]]] = {
    "parity_deviation": (moments.deviation, WHOLE),
    "parity_skewness": (moments.skewness, WHOLE),
    "interval_deviation": (moments.deviation, WHOLE),
    "wolfers_mean_interval": (moments.wolfers_mean, WHOLE),
    "months_to_birth_deviation": (moments.deviation, ORDERS),
}


def age_group(ages: Any) -> Any:
    return ((ages + 1e-9 - FIRST_AGE) // STEP).astype(int)


class _Births:
    def __init__(self, women: Women) -> None:
        who, month, event = women.events()
        born = event == Event.LIVE_BIRTH
        self.mother, self.month, self.size = who[born], month[born], women.size
        first = np.flatnonzero(np.diff(self.mother, prepend=-1))
        self.order = np.arange(self.mother.size) - np.repeat(first, np.diff(first, append=self.mother.size))
        self.interval = self.month - np.where(self.order, np.roll(self.month, 1), women.first_marriage[self.mother])
        self.age_group = age_group(women.ages[self.month])

    def table(self, column: Any, columns: int, weights: Any) -> Any:
        """Sums by woman and column."""
        inside = column < columns
        cells = (self.mother * columns + column)[inside]
        weights = np.broadcast_to(weights, column.shape)[inside].astype(float)
        return np.bincount(cells, weights, self.size * columns).reshape(self.size, columns)


def measures(women: Women) -> Iterator[Measure]:
    births = _Births(women)
    yield from _fertility(women, births)
    yield from _intervals(women, births)
    yield from _sterility(women)
    marries = women.marriage_age < LAST_AGE
    yield "married_share", WHOLE, marries, 1
    yield "mean_age_at_marriage", WHOLE, np.where(marries, women.marriage_age, 0), marries
    at_25 = np.array([group.fecundability.at(np.array(25.0)) for group in women.preset.groups])
    yield "mean_fecundability", WHOLE, at_25[women.group] * women.personal, 1
    yield "mean_postpartum", WHOLE, women.postpartum, women.parity
    yield "postpartum_squares", WHOLE, women.postpartum_squared, women.parity


def _fertility(women: Women, births: _Births) -> Iterator[Measure]:
    """Rates are per woman alive, married or not; completed families are those of the women alive at 50."""
    lived_to = women.ages[0] + women.death / women.preset.months_per_year
    exposure = np.clip(lived_to[:, None] - np.array(AGES.starts), 0, STEP)
    yield "asfr", AGES.labels, births.table(births.age_group, AGES.size, 1), exposure
    survives = women.death == NEVER
    yield "children_ever_born", WHOLE, women.parity * survives, survives
    parities, parity = np.arange(HIGHEST_PARITY + 1), np.minimum(women.parity, HIGHEST_PARITY)[:, None]
    counted = survives[:, None]
    powers = women.parity[:, None].astype(float) ** [1, 2, 3] * counted
    yield "parity_deviation", WHOLE * 2, powers[:, :2], counted
    yield "parity_skewness", WHOLE * 3, powers, counted
    yield "parity_share", labels(parities), (parity == parities) & counted, counted
    reached = (parity >= parities) & counted
    yield "progression_ratio", labels(parities[:-1]), reached[:, 1:], reached[:, :-1]
    months = DURATIONS * women.preset.months_per_year
    observed = women.first_marriage[:, None] + months <= np.minimum(women.death, women.months)[:, None]
    since = (births.month - women.first_marriage[births.mother]) // months[0]
    children = births.table(since, DURATIONS.size, 1).cumsum(axis=1)
    yield "children_by_duration", labels(DURATIONS), children * observed, observed


def _intervals(women: Women, births: _Births) -> Iterator[Measure]:
    closed = births.order > 0
    count, total, squares = interval_sums(births.mother[closed], births.interval[closed], women.size)
    by_age = [births.table(births.age_group, AGES.size, weights) for weights in (births.interval * closed, closed)]
    yield "mean_birth_interval", WHOLE + AGES.labels, np.c_[total, by_age[0]], np.c_[count, by_age[1]]
    yield "wolfers_interval", WHOLE, squares, total
    yield "woman_weighted_interval", WHOLE, ratio(total, count), count > 0
    lengths, reached = (births.table(births.order, HIGHEST_ORDER, weights) for weights in (births.interval, 1))
    yield "interval_by_order", ORDERS, lengths, reached
    since_marriage = lengths.cumsum(axis=1) * reached
    yield "months_to_birth", ORDERS, since_marriage, reached
    yield "months_to_birth_deviation", ORDERS * 2, np.c_[since_marriage, since_marriage**2], np.tile(reached, 2)
    yield "interval_deviation", WHOLE * 2, np.c_[total, squares], count[:, None]
    yield (
        "wolfers_mean_interval",
        WHOLE * 4,
        np.c_[total, squares, _infecund(women)],
        np.c_[count, count, women.parity, women.parity],
    )
    ends = np.array(AGES.starts[1:]) + STEP
    months = women.month_at(ends).astype(int)
    elapsed = np.zeros((women.size, ends.size))
    for column, month in enumerate(months):
        before = births.month < month
        last = before & ~np.append(before[1:] & closed[1:], False)[: before.size]
        elapsed[births.mother[last], column] = month - births.month[last]
    counted = (elapsed > 0) & (women.death[:, None] > months)
    yield "mean_open_interval", labels(ends), elapsed * counted, counted


def _infecund(women: Women) -> Array:
    """Each woman's sums of Wolfers's infecund months, and of their squares. His wait counts from 1, and ours from 0."""
    chances = women.preset.live_birth_months.chances
    carrying = np.arange(chances.size) - 1
    mean, square = chances @ carrying, chances @ carrying**2
    squares = women.postpartum_squared + 2 * mean * women.postpartum + square * women.parity
    return np.c_[women.postpartum + mean * women.parity, squares]


def _sterility(women: Women) -> Iterator[Measure]:
    """Henry's estimate takes as sterile at an age the wives who stay married to 50 and bear no child after it.

    Barrett's figures count a child from its conception instead, and at any age, even past 50.
    """
    yield "sterile_share", labels(EXACT_AGES), women.sterile_age[:, None] <= EXACT_AGES, 1
    months = women.month_at(EXACT_AGES)
    lasting = women.married & (women.death == NEVER) & ~women.sterilised
    wives = lasting[:, None] & (women.union_start[:, None] <= months) & (women.ages[0] <= EXACT_AGES)
    barren = (women.parity == 0)[:, None] | (women.last_birth[:, None] < months)
    yield "estimated_sterile_share", labels(EXACT_AGES), barren & wives, wives
    barren = women.last_conception[:, None] < months
    yield "estimated_sterile_share_by_conception", labels(EXACT_AGES), barren & wives, wives
    for key, ages in (("mean_age_at_sterility", women.sterile_age), ("mean_age_at_menopause", women.menopause)):
        yield key, WHOLE, np.where(np.isfinite(ages), ages, 0), np.isfinite(ages)
