"""The labour market of regions (Fucaraccio 1988, VI)."""

import numpy as np

from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario.axes import STEP, TO_80, Array
from fucaraccio.scenario.scenario import Scenario


def activity_rates(scenario: Scenario, tfr: Array) -> Array:
    """Rates by region, date, sex and age to 80+.

    Men's are linear in time. Women's start as given and then follow total fertility: the initial rates at
    TAI or above, the reference rates at TAR or below, and linear between. Where fertility is by period, a
    date takes that of the period that it ends.
    """
    dates = len(scenario.dates)
    first, last = scenario[r.MEN_ACTIVITY][:, :1], scenario[r.MEN_ACTIVITY][:, 1:]
    men = first + (last - first) * np.linspace(0, 1, dates)[:, None]
    tai, tar = scenario[r.ACTIVITY_TFR][:, None], scenario[r.REFERENCE_TFR][:, None]
    weight = np.zeros((len(tfr), dates, 1))
    weight[:, 1:, 0] = (tai - np.clip(tfr[:, 1 - dates :], tar, tai)) / (tai - tar)
    initial, reference = scenario[r.WOMEN_ACTIVITY][:, None], scenario[r.REFERENCE_ACTIVITY][:, None]
    return np.stack([(1 - weight) * initial + weight * reference, men], axis=2)


def to_80(people: Array) -> Array:
    """People with all of 80+ in one group."""
    last = TO_80.size - 1
    return np.concatenate([people[..., :last], people[..., last:].sum(axis=-1, keepdims=True)], axis=-1)


def supply(people: Array, activity: Array) -> Array:
    return (to_80(people) * activity).sum(axis=(-2, -1))


def demand(scenario: Scenario, initial_supply: Array) -> Array:
    """Jobs by region and date: as given, or growing from the first date's supply."""
    growth = np.cumprod((1 + scenario[r.DEMAND_GROWTH]) ** STEP, axis=1)
    grown = initial_supply[:, None] * np.insert(growth, 0, 1, axis=1)
    return np.where(scenario.given(r.LABOUR_DEMAND)[:, None], scenario[r.LABOUR_DEMAND], grown)
