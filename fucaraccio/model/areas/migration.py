"""Migrants by sex and age. They are counted at the end of the period, at the age that they have then."""

import numpy as np

from fucaraccio.model.arrays import ratio, zeros
from fucaraccio.scenario import patterns
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.scenario import Scenario


def totals(people: Array) -> Array:
    return people.sum(axis=(-2, -1))


def distribution(scenario: Scenario, ages: int) -> Array:
    """Each group's migrants as shares that sum to 1. Those aged 80+ go into 80-84 if the ages go on."""
    weights = scenario.filled(r.MIGRANT_SHARE, patterns.MIXED.values)
    shares = zeros(len(weights), 2, ages)
    shares[..., : weights.shape[-1]] = weights / totals(weights)[:, None, None]
    return shares


def capped(migrants: Array, people: Array) -> Array:
    """No more can leave a cell than it holds."""
    return np.maximum(migrants, -people)


def given_migrants(scenario: Scenario, period: int, shares: Array) -> Array:
    """The net migration that the answers state, by sex and age."""
    total = np.nan_to_num(scenario[v.NET_MIGRATION][:, period])
    return total[:, None, None] * shares + np.nan_to_num(scenario[v.NET_MIGRATION_BY_AGE][:, period])


def balanced(migrants: Array, regions: int) -> Array:
    """Close each system of `regions` regions, so that arrivals equal departures by sex and age.

    As many move as the smaller of all departures and all arrivals. Sending regions share them in
    proportion to their departures, and fix their sex and age; receiving regions share each sex and age in
    proportion to the arrivals that they call for.
    """
    systems = np.ascontiguousarray(migrants).reshape(-1, regions, *migrants.shape[1:])
    leaving, wanted = np.maximum(-systems, 0), totals(np.maximum(systems, 0))
    all_leaving, all_wanted = totals(leaving).sum(axis=1), wanted.sum(axis=1)
    leaving *= ratio(np.minimum(all_leaving, all_wanted), all_leaving)[:, None, None, None]
    arriving = ratio(wanted, all_wanted[:, None])[..., None, None] * leaving.sum(axis=1, keepdims=True)
    return (arriving - leaving).reshape(migrants.shape)
