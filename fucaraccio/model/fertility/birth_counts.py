"""Fertility rates from a year's births, smoothed toward the larger area's where they are few."""

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.arrays import ratio, summed
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FEMALE, FERTILE, Array
from fucaraccio.scenario.checks import refuse, require
from fucaraccio.scenario.scenario import Scenario

PRIOR_BIRTHS = 25  # a place with this many has a level halfway between its own and its larger area's; so does an age


def with_rates(scenario: Scenario, usual: Array, run_size: int = 0) -> Scenario:
    """`usual` is the age pattern toward which the total of all groups is smoothed."""
    rows = scenario.given(v.BIRTHS)
    if not rows.any():
        return scenario
    require(scenario, [v.POPULATION_BY_AGE], rows)
    refuse(
        scenario,
        v.BIRTHS,
        scenario[v.BIRTHS] > scenario[v.POPULATION_BY_AGE][:, FEMALE, FERTILE] + 3,
        lambda: tr(
            "hay más nacimientos que mujeres. Dé los de un solo año.",
            "there are more births than women. Give those of a single year.",
        ),
    )
    births, women = scenario[v.BIRTHS][rows], scenario[v.POPULATION_BY_AGE][rows, FEMALE, FERTILE]
    rates, sizes = np.broadcast_to(usual, births.shape), np.zeros(len(births))
    for depth, tier in enumerate(each[rows] for each in hierarchy.tiers(scenario.groups, scenario.part_of, run_size)):
        born, mothers, counts = (
            summed(each, tier, tier.max() + 1)[tier] for each in (births, women, np.ones(len(births)))
        )
        expected, prior = (rates * mothers).sum(axis=-1, keepdims=True), PRIOR_BIRTHS * bool(depth)
        level = ratio(born.sum(axis=-1, keepdims=True) + prior, expected + prior)
        fit = rates * level * (born + PRIOR_BIRTHS) / (rates * level * mothers + PRIOR_BIRTHS)
        fit *= np.where(expected > 0, ratio(expected * level, (fit * mothers).sum(axis=-1, keepdims=True)), 1)
        rates, sizes = np.where((counts != sizes)[:, None], fit, rates), counts
    return scenario.with_values(v.ASFR, np.minimum(rates, 1)[:, None], rows).with_values(v.BIRTHS, np.nan)
