"""Death rates from few deaths, smoothed toward the larger area's or the model's.

This is TOPALS (de Beer 2012; Gonzaga and Schmertmann 2016): the log rates are a standard's plus a broken line, fitted
by penalised Poisson likelihood. Each age then moves from the fit toward its own rate, as far as its deaths warrant.
"""

import numpy as np

from fucaraccio.model.arrays import line_weights, ratio, summed
from fucaraccio.model.mortality import death_rates, observed
from fucaraccio.model.mortality.models import families
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import LIFE_TO_100, STEP, Array, Mask
from fucaraccio.scenario.scenario import Scenario

KNOTS = np.array([0, 10, 20, 40, 70, 100])
LEVEL_SPREAD, BEND_SPREAD = (
    0.3,
    0.35,
)  # how far, in logs, a place is expected to be from its standard, and knot from knot
PRIOR_DEATHS = 25  # an age with this many deaths is half its own rate and half the fit
FEW_DEATHS = 50  # in a year, of one sex
E0_RANGE = (30, 87)  # women's, where few deaths alone choose the model's level
_BASIS = line_weights(np.array(LIFE_TO_100.starts) + 2, KNOTS).T
_BENDS = np.diff(np.eye(KNOTS.size), axis=0)
_PENALTY = _BENDS.T @ _BENDS / BEND_SPREAD**2 + 1 / (KNOTS.size * LEVEL_SPREAD) ** 2
_INFANTS = 0.2  # their share of those under 5


def _model(scenario: Scenario) -> str:
    return scenario.option("mortality_model").replace("standard", "log-quadratic")


def _from_the_open_age(values: Array) -> Mask:
    return np.isnan(np.concatenate([values[..., 1:], np.full_like(values[..., :1], np.nan)], axis=-1))


def exposure(scenario: Scenario) -> Array:
    """People by group, sex and life table row. The open group, or a total, is spread as in a stationary population."""
    alive, lived = families.published_levels(_model(scenario))
    usual = lived[np.searchsorted(lived[:, 0].sum(axis=-1), 75 * alive[0, 0, 0])]
    given = scenario[v.POPULATION_BY_AGE]
    rows = np.concatenate([given[..., :1] * _INFANTS, given[..., :1] * (1 - _INFANTS), given[..., 1:]], axis=-1)
    total = np.nan_to_num(scenario[v.POPULATION])[:, None, None] / 2
    is_open = _from_the_open_age(rows)
    spread = usual * is_open * np.exp(-0.015 * STEP * np.arange(death_rates.ROWS))
    oldest = np.nansum(rows * is_open, axis=-1, keepdims=True) + total
    return np.where(is_open, oldest * spread / spread.sum(axis=-1, keepdims=True), rows)


def _spread(deaths: Array, expected: Array) -> Array:
    """Deaths of an open group over its ages, as expected."""
    is_open = _from_the_open_age(deaths)
    weights = (expected + 1e-12) * is_open
    oldest = np.nansum(deaths * is_open, axis=-1, keepdims=True)
    return np.where(is_open, oldest * weights / weights.sum(axis=-1, keepdims=True), deaths)


def _level(model: str, deaths: Array, people: Array) -> Array:
    """The model's rates at the level that gives as many deaths. The sixth makes it as often too high as too low."""
    alive, lived = families.published_levels(model)
    e0 = lived[:, 0].sum(axis=-1) / alive[0, 0, 0]
    rates = families.rates(model)
    if model == "latin-america":  # with no ages to go by, a milder form of its pattern is the safer guess
        rates = rates**0.6 * families.rates("log-quadratic") ** 0.4
    rates = rates[(e0 >= E0_RANGE[0]) & (e0 <= E0_RANGE[1])]
    expected = people.reshape(len(people), -1) @ rates.reshape(len(rates), -1).T
    return rates[np.abs(expected - deaths.sum(axis=(1, 2))[:, None] - 1 / 6).argmin(axis=1)]


def _topals(standard: Array, deaths: Array, people: Array) -> Array:
    offsets = np.zeros((*deaths.shape[:-1], KNOTS.size))
    for _ in range(15):
        expected = people * standard * np.exp(offsets @ _BASIS.T)
        curvature = (_BASIS.T * expected[..., None, :]) @ _BASIS + _PENALTY
        gradient = (deaths - expected) @ _BASIS - offsets @ _PENALTY
        offsets += np.clip(np.linalg.solve(curvature, gradient[..., None])[..., 0], -1, 1)
    fit = standard * np.exp(offsets @ _BASIS.T)
    return fit * (deaths + PRIOR_DEATHS) / (people * fit + PRIOR_DEATHS)


def _smoothed(scenario: Scenario, deaths: Array, people: Array, tiers: list[hierarchy.Index]) -> Array:
    """From the total down, each area is the standard of those within it."""
    everyone = tiers[0]
    rates = _level(
        _model(scenario), *(summed(each, everyone, everyone.max() + 1) for each in (np.nan_to_num(deaths), people))
    )[everyone]
    deaths, sizes = _spread(deaths, people * rates), np.zeros(len(people))
    for tier in tiers:
        size = tier.max() + 1
        counts = summed(np.ones(len(tier)), tier, size)
        standard = ratio(summed(rates, tier, size), counts[:, None, None]) + 1e-9
        fit = _topals(standard, summed(deaths, tier, size), summed(people, tier, size))[tier]
        rates, sizes = (
            np.where((counts[tier] != sizes)[:, None, None], fit, rates),
            counts[tier],
        )  # the same deaths count once
    return np.minimum(rates, v.MX.bounds[1])


def _as_rates(scenario: Scenario) -> Array:
    """m(x), roughly, of the groups that give m(x), q(x) or l(x). An open group that gives no rate has nan."""
    q = (
        np.fmax(scenario[v.QX], observed.as_probabilities(scenario[v.SURVIVORS]))
        if v.SURVIVORS.key in scenario.values
        else scenario[v.QX]
    )
    widths = np.array([1, 4, *[STEP] * (death_rates.ROWS - 2)])
    is_open = _from_the_open_age(q)
    return np.fmax(scenario[v.MX], np.where(is_open, np.nan, q / (widths * (1 - q / 2))))


def thin(scenario: Scenario) -> Mask:
    """The groups whose rates come from so few deaths that several ages from 40 have none."""
    found = np.zeros(len(scenario.groups), bool)
    if not any(each.key in scenario.values for each in (v.MX, v.QX, v.SURVIVORS)):
        return found
    rates = _as_rates(scenario)
    rows = (rates[..., observed.AGE_40 :] == 0).any(axis=(1, 2, 3))
    if rows.any():
        rates, people = rates[rows], exposure(scenario.select(rows))[:, None]
        empty = (rates[..., observed.AGE_40 :] == 0).sum(axis=-1)
        is_thin = (empty > 3) | ((empty > 0) & (np.nansum(rates * people, axis=-1) < FEW_DEATHS))
        on_purpose = (rates[..., :-1] == 0).all(axis=-1) & (rates[..., -1] > 0)  # nobody dies before 100
        found[rows] = (is_thin & ~on_purpose).any(axis=(1, 2))
    return found


def with_smooth_rates(scenario: Scenario, run_size: int = 0) -> Scenario:
    """The run with m(x) in place of counts of deaths, and of rates from very few."""
    counted, rough = scenario.given(v.DEATHS), thin(scenario)
    if not (counted | rough).any():
        return scenario
    tiers = list(hierarchy.tiers(scenario.groups, scenario.part_of, run_size))
    people, rates, given = exposure(scenario), np.array(scenario[v.MX]), _as_rates(scenario)
    if counted.any():
        found = _smoothed(scenario, scenario[v.DEATHS][counted], people[counted], [tier[counted] for tier in tiers])
        rates[counted] = found[:, None]
    has_open_rate = scenario.given(v.MX)[rough, None, None]
    for period in range(rates.shape[1]) if rough.any() else ():
        m, exposed = given[rough, period], people[rough]
        if period and np.array_equal(m, given[rough, period - 1], equal_nan=True):
            rates[rough, period] = rates[rough, period - 1]
            continue
        size = (~np.isnan(m)).sum(axis=-1, keepdims=True)
        is_open = np.arange(death_rates.ROWS) >= size - has_open_rate
        last = np.take_along_axis(m, size - 1, axis=-1)
        exposed = exposed * (~is_open | has_open_rate)
        rates[rough, period] = _smoothed(
            scenario, np.where(is_open, last, m) * exposed, exposed, [tier[rough] for tier in tiers]
        )
    for variable in (v.DEATHS, v.QX, v.SURVIVORS):
        scenario = scenario.with_values(variable, np.nan, counted | rough)
    return scenario.with_values(v.MX, rates)
