"""FERMOD (Potter and Sakoda 1966): expected values, with no sampling error, for a homogeneous cohort."""

from dataclasses import replace

import numpy as np

from fucaraccio.cohort import expectation, moments
from fucaraccio.cohort.estimates import exact
from fucaraccio.cohort.measures import (
    AGES,
    DURATIONS,
    EXACT_AGES,
    HIGHEST_ORDER,
    HIGHEST_PARITY,
    ORDERS,
    WHOLE,
    age_group,
    labels,
)
from fucaraccio.cohort.preset import FIRST_AGE, LAST_AGE, Group, Preset
from fucaraccio.cohort.schedules import Counts, Curve, Risk
from fucaraccio.cohort.simulation import Results
from fucaraccio.scenario.axes import STEP, Array

MENOPAUSES = 32  # ages at which the distribution is taken, where fecundability declines before it


def _median(counts: Counts) -> Counts:
    return Counts.read_from_zero(int(np.searchsorted(counts.chances.cumsum(), 0.5)))


def homogeneous(preset: Preset) -> Preset:
    """The nearest cohort that FERMOD can follow.

    All marry at the mean age, and have the mean fecundability and the median wishes. Nobody dies or separates.
    """
    marriage = preset.first_marriage
    age = marriage.ages_at((np.arange(2000) + 0.5) / 2000 * marriage.values[-1]).mean()
    ages = np.unique(np.concatenate([group.fecundability.ages for group in preset.groups]))
    mean = sum(group.share * group.fecundability.at(ages) for group in preset.groups) * np.ones_like(ages)
    none = Risk.read(0)
    return replace(
        preset,
        cohort="marriage",
        first_marriage=Curve(np.array([np.clip(round(age, 6), FIRST_AGE, LAST_AGE - 1)]), np.ones(1)),
        women_death=none,
        men_death=none,
        child_death=none,
        infant_death=0,
        divorce=none,
        groups=(Group(1, Curve(ages, mean * (preset.personal.mean if preset.personal else 1))),),
        personal=None,
        desired_children=_median(preset.desired_children),
        spacing=_median(preset.spacing),
    )


def _fertile(preset: Preset, ages: Array) -> Array:
    before_menopause = 1 - preset.menopause.below(ages) if preset.menopause else 1
    return (1 - preset.sterility.at(ages) * (ages >= preset.sterility.ages[0])) * before_menopause


def _births(preset: Preset) -> Array:
    ages, menopause = preset.ages, preset.menopause
    fecundability = preset.groups[0].fecundability.at(ages)
    if not (menopause and preset.decline_years):
        return expectation.births(preset, fecundability, _fertile(preset, ages))
    edges, fertile = (
        np.linspace(menopause.low, menopause.high, MENOPAUSES + 1),
        _fertile(replace(preset, menopause=None), ages),
    )
    each = [
        share * expectation.births(preset, fecundability * preset.declined(ages, age), fertile)
        for age, share in zip((edges[1:] + edges[:-1]) / 2, np.diff(menopause.below(edges)), strict=True)
    ]
    return np.sum(each, axis=0)


def _quotient(x: Array, y: Array) -> Array:
    return x / np.where(y > 1e-9, y, np.nan)


def expected(preset: Preset) -> Results:
    """The results that the engine would give for `homogeneous(preset)` with endless women."""
    preset = homogeneous(preset)
    counted = _births(preset)
    counted = np.pad(counted, ((0, 0), (0, max(HIGHEST_PARITY - counted.shape[1], 0)), (0, 0)))
    births = counted[..., 0]
    return {
        "tfr": exact(WHOLE, births.sum()),
        "asfr": exact(AGES.labels, np.bincount(age_group(preset.ages), births.sum(axis=1), AGES.size) / STEP),
        **_parity(preset, births),
        **_intervals(preset, counted),
        "sterile_share": exact(labels(EXACT_AGES), 1 - _fertile(preset, EXACT_AGES)),
        "mean_age_at_marriage": exact(WHOLE, preset.ages[0]),
    }


def _parity(preset: Preset, births: Array) -> Results:
    """At 50, and by duration of marriage."""
    durations = DURATIONS[DURATIONS * preset.months_per_year <= len(births)]
    reached = np.array([np.append(1, births[:end].sum(axis=0)) for end in (None, *durations * preset.months_per_year)])
    powers = [-np.diff(reached, append=0) @ np.arange(reached.shape[1], dtype=float) ** power for power in (1, 2, 3)]
    reached, parities = reached[:, : HIGHEST_PARITY + 1], labels(range(HIGHEST_PARITY + 1))
    final, *earlier = -np.diff(reached, append=0)
    return {
        "children_ever_born": exact(WHOLE, powers[0][0]),
        "parity_share": exact(parities, final),
        "progression_ratio": exact(parities[:-1], _quotient(reached[0, 1:], reached[0, :-1])),
        "children_by_duration": exact(labels(durations), powers[0][1:]),
        "parity_deviation": exact(WHOLE + labels(durations), moments.deviation(*powers[:2])),
        "parity_skewness": exact(WHOLE + labels(durations), moments.skewness(*powers)),
    } | {
        f"parity_share_after_{years}_years": exact(parities, each)
        for years, each in zip(durations, earlier, strict=True)
    }


def _intervals(preset: Preset, counted: Array) -> Results:
    births, last, last_squared = np.moveaxis(counted, -1, 0)
    month = np.arange(len(births))[:, None]
    waited, squares = births * month - last, births * month**2 - 2 * month * last + last_squared
    closed, waits = (
        np.bincount(age_group(preset.ages), each[:, 1:].sum(axis=1), AGES.size) for each in (births, waited)
    )
    mean = _quotient(np.append(waits.sum(), waits), np.append(closed.sum(), closed))
    by_order, to_birth, to_birth_squared = (
        _quotient(each.sum(axis=0), births.sum(axis=0))[:HIGHEST_ORDER]
        for each in (waited, births * month, births * month**2)
    )
    return {
        "mean_birth_interval": exact(WHOLE + AGES.labels, mean),
        "interval_deviation": exact(WHOLE, moments.deviation(mean[0], _quotient(squares[:, 1:].sum(), closed.sum()))),
        "interval_by_order": exact(ORDERS, by_order),
        "months_to_birth": exact(ORDERS, to_birth),
        "months_to_birth_deviation": exact(ORDERS, moments.deviation(to_birth, to_birth_squared)),
    }
