"""The revised method's fertility: f(a) = C · G(a) · M · n(a) · exp(m · v(a)) (Coale and Trussell 1974)."""

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.arrays import along_age, by_way, ratio
from fucaraccio.model.fertility import birth_counts
from fucaraccio.model.fertility.nuptiality import married_between
from fucaraccio.model.fertility.schedules import LAST_IN_GROUP, Fertility, corrected, factors, in_age_groups
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, Array
from fucaraccio.scenario.scenario import Scenario

# Ages 12 to 49, model-transcribed from tables 3 and 2 of Fucaraccio's draft.
# fmt: off
NATURAL = np.array([
    .175, .225, .275, .325, .375, .421, .460, .475, .477, .475, .470, .465, .460, .455, .449, .442, .435,
    .428, .420, .410, .400, .389, .375, .360, .343, .325, .305, .280, .247, .207, .167, .126, .087, .055,
    .035, .021, .011, .003,
])
DEPARTURE = -np.array([
    0, 0, 0, 0, 0, 0, 0, 0, .004, .03, .06, .10, .15, .20, .25, .31, .37, .44, .52, .60, .68, .76, .83, .90,
    .97, 1.04, 1.11, 1.18, 1.25, 1.32, 1.39, 1.46, 1.53, 1.59, 1.64, 1.67, 1.69, 1.70,
])
# fmt: on
MIDDLE_AGES = np.arange(12.5, 50, STEP)
EXACT_AGES = np.arange(12.0, 51)

# Where only a total fertility rate is given: a round marriage pattern between those that best fit
# Donoso's (1979) nine schedules and the UN's for ten Latin American countries in 2020-2025.
USUAL_MARRIAGE = {v.MARRIAGE_AGE: 11.0, v.EVER_MARRIED: 0.97, v.YEARS_TO_HALF: 9.0}
LARGEST_M = 2.0  # about the most that Coale and Trussell's model schedules hold


def fertility_revised(scenario: Scenario) -> Fertility:
    ways = ((v.CONTROL, _from_control), (v.MARITAL_LEVEL, _from_parameters), (v.TFR, _from_total))
    return by_way(with_counted_births(scenario), (*ways, (v.ASFR, _from_rates)))


def with_counted_births(scenario: Scenario, run_size: int = 0) -> Scenario:
    if v.BIRTHS.key not in scenario.values:
        return scenario
    usual = Scenario("", 2000, STEP, ("",)).with_values(v.TFR, 2)
    return birth_counts.with_rates(scenario, _from_total(usual).rates[0, 0], run_size)


def mean_age(rates: Array) -> Array:
    return ratio(rates @ MIDDLE_AGES, rates.sum(axis=-1))


def _married(scenario: Scenario) -> Array:
    entry, final, half = (scenario.filled(variable, usual) for variable, usual in USUAL_MARRIAGE.items())
    return married_between(entry, half, EXACT_AGES) * np.asfortranarray(final)[..., None]


def _children(married: Array, m: Array) -> Array:
    """Children in each age group where M is 1."""
    return in_age_groups(married * NATURAL * np.exp(along_age(np.multiply, m, DEPARTURE)))


def _degree_of_control(kept: Array) -> Array:
    """m where fertility is the share `kept` of natural fertility: -ln(kept), near Donoso's (1979) fits."""
    return -np.log(np.clip(kept, np.exp(-LARGEST_M), 1))


def _from_parameters(scenario: Scenario) -> Fertility:
    married = _married(scenario)
    children = _children(married, scenario[v.MARITAL_CONTROL]) * scenario[v.MARITAL_LEVEL][..., None]
    return corrected(scenario, children, STEP, married[..., LAST_IN_GROUP])


def _from_control(scenario: Scenario) -> Fertility:
    """Control takes its share off total fertility, as in 1988, but takes more from the older ages."""
    married, kept = _married(scenario), 1 - scenario[v.CONTROL]
    children = _children(married, _degree_of_control(kept))
    level = ratio(kept * (married * NATURAL).sum(axis=-1), children.sum(axis=-1))
    return corrected(scenario, children * level[..., None], STEP, married[..., LAST_IN_GROUP])


def _from_total(scenario: Scenario) -> Fertility:
    married, tfr = _married(scenario), scenario[v.TFR]
    children = _children(married, _degree_of_control(ratio(tfr, (married * NATURAL).sum(axis=-1))))
    if (dated := scenario.given(v.MEAN_AGE)).any():
        children[dated] *= _tilt((children * factors(scenario))[dated], scenario[v.MEAN_AGE][dated])
    shape = (children * factors(scenario)).sum(axis=-1)
    if (impossible := (shape < 1e-9) & (tfr > 0)).any():
        raise InputError(
            tr(
                "con esa nupcialidad y esos factores no hay nacimientos, y no se alcanza la tasa global. "
                "Suba ever_married o los factores.",
                "with that marriage pattern and those factors there are no births, so total fertility "
                "cannot be reached. Raise ever_married or the factors.",
            ),
            *scenario.where(v.TFR, np.argwhere(impossible)[0].tolist()),
        )
    return corrected(scenario, children * ratio(tfr, shape)[..., None], STEP, married[..., LAST_IN_GROUP])


def _tilt(children: Array, wanted: Array) -> Array:
    """The factors, a power of the years since age 10, that bring each schedule to its mean age."""
    power, logs = np.zeros_like(wanted), np.log((MIDDLE_AGES - 10) / 20)
    for _ in range(25):  # Newton
        weights = children * np.exp(power[..., None] * logs)
        weights = ratio(weights, weights.sum(axis=-1, keepdims=True))
        mean = weights @ MIDDLE_AGES
        step = ratio(wanted - mean, weights @ (MIDDLE_AGES * logs) - mean * (weights @ logs))
        power += np.clip(step, -2, 2)
        if np.abs(step).max() < 1e-10:
            break
    return np.exp(power[..., None] * logs)


def _from_rates(scenario: Scenario) -> Fertility:
    children = np.asfortranarray(scenario[v.ASFR]) * STEP
    return corrected(scenario, children, STEP, np.zeros_like(children))
