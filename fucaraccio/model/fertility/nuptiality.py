"""First marriages: the model of Coale and McNeil (1972), as in Fucaraccio (1988), I."""

from functools import cache

import numpy as np

from fucaraccio.model.arrays import along_age, zeros
from fucaraccio.scenario.axes import Array

INDEX = np.arange(1.0, 39)  # the 1988 program's index: 1 is age 12, 38 is age 49
_GRID_STEP, _GRID_END = 0.005, 120.0


def standard_frequency(years: Array) -> Array:
    """g: first marriages a year, `years` after entry, in the Swedish standard."""
    minus_h = 6.06 - years
    exponent = 0.174 * minus_h
    exponent -= np.exp(0.2881 * minus_h)
    return 0.19465 * np.exp(exponent)


def married_1988(entry_age: Array, years_to_half: Array) -> Array:
    """G at each index, by the 1988 program's two-step sum.

    Odd and even ages are summed apart, so G could fall; the program then adds .0005 instead. That rule,
    the cap and the value at index 1 are inferred from its printed tables.
    """
    a0, pace = np.asfortranarray(entry_age) - 11, 10 / np.asfortranarray(years_to_half)  # pace is 1 / k
    married = zeros(*a0.shape, INDEX.size + 1)
    g = [np.zeros_like(a0)]
    for i in range(1, INDEX.size + 1):
        elapsed = i - a0
        g = [*g[-2:], standard_frequency(np.maximum(elapsed, 0) * pace) * pace * (elapsed > 0)]
        if i == 1:
            married[..., 1] = g[-1] * (a0 == 0)
            continue
        before, summed = married[..., i - 1], married[..., i - 2] + ((g[0] + g[2]) * 0.5 + g[1]) * (elapsed > 1)
        np.minimum(np.where(summed < before, before + 0.0005, summed), 1, out=married[..., i])
    return married[..., 1:]


@cache
def _time_single() -> tuple[Array, Array]:
    """The integral of 1 - G in the standard on a fine grid, and its steps."""

    def integral(values: Array) -> Array:
        return np.concatenate([[0], np.cumsum(values[1:] + values[:-1]) * _GRID_STEP / 2])

    married = integral(standard_frequency(np.arange(0, _GRID_END + 2 * _GRID_STEP, _GRID_STEP)))
    single = integral(1 - married / married[-1])
    return single, np.diff(single)


def married_between(entry_age: Array, years_to_half: Array, ages: Array) -> Array:
    """The mean of G between each exact age and the next, from the integral of g itself."""
    k = np.asfortranarray(years_to_half)[..., None] / 10
    elapsed = np.maximum(-along_age(np.subtract, entry_age, ages), 0)
    position = np.minimum(elapsed / (k * _GRID_STEP), _GRID_END / _GRID_STEP)
    below = position.astype(np.intp)
    single, steps = _time_single()
    time_married = elapsed - k * (single.take(below.T).T + (position - below) * steps.take(below.T).T)
    return np.clip((time_married[..., 1:] - time_married[..., :-1]) / np.diff(ages), 0, 1)
