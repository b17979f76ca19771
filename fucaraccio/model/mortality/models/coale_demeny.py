"""Coale and Demeny's four families of model life tables, to age 100+."""

import numpy as np

from fucaraccio.model.arrays import along_age
from fucaraccio.model.mortality import death_rates
from fucaraccio.model.mortality.models.coale_demeny_coefficients import E10_AT_END_LEVELS, FAMILIES
from fucaraccio.scenario.axes import Array


def regressions(coefficients: Array, e10: Array) -> tuple[Array, Array]:
    """q(x) by the linear and by the logarithmic regression, from each sex's e10."""
    a1, b1, a2, b2 = coefficients.swapaxes(0, 1)
    line = along_age(np.multiply, e10, b1) + a1
    log = np.exp(along_age(np.multiply, e10, b2 * np.log(10)) + (a2 - 4) * np.log(10))
    return line, log


def columns(family: str, women_e10: Array) -> tuple[Array, Array]:
    """l(x) and L(x) of both sexes at each level.

    The two regressions cross twice: the line holds before the first crossing, their mean between the two,
    and the logarithm after. From 80 mortality is Gompertz, through the rate at 77.5 and that at 105.
    """
    (low, high), (men_low, men_high) = E10_AT_END_LEVELS[family]
    men_e10 = men_low + (women_e10 - low) * (men_high - men_low) / (high - low)
    coefficients = np.array(FAMILIES[family])
    line, log = regressions(coefficients, np.stack([women_e10, men_e10], axis=-1))
    log_is_steeper = coefficients[:, 3] * np.log(10) * log < coefficients[:, 1]
    q = np.where(line > log, (line + log) / 2, np.where(log_is_steeper, line, log))
    at_77 = q[..., -1] / (5 - 2.5 * q[..., -1])
    at_105 = np.array([0.613, 0.551]) + 1.75 * q[..., -1]
    old = at_77[..., None] * (at_105 / at_77)[..., None] ** (np.array([5, 10, 15, 20, 25]) / 27.5)
    return death_rates.columns(
        np.concatenate([q, death_rates.dying_in_five_years(old[..., :-1])], axis=-1), old[..., -1]
    )


def levels(family: str) -> tuple[Array, Array]:
    """The family from beyond the highest mortality that can be asked for to beyond the lowest."""
    start = E10_AT_END_LEVELS[family][0][0] - 3
    return columns(family, np.concatenate([np.arange(start, 90, 0.2), np.arange(90.0, 260)]))
