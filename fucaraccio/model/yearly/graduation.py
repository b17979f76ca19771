"""Five-year age groups as single ages, by Sprague's multipliers (Shryock and Siegel 1976, appendix C)."""

from functools import cache

import numpy as np

from fucaraccio.model.arrays import ratio
from fucaraccio.scenario.axes import STEP, Array

# By fifth of the group, and by the groups around it. The last two groups mirror the first two.
_FIRST = [
    [0.3616, -0.2768, 0.1488, -0.0336],
    [0.2640, -0.0960, 0.0400, -0.0080],
    [0.1840, 0.0400, -0.0320, 0.0080],
    [0.1200, 0.1360, -0.0720, 0.0160],
    [0.0704, 0.1968, -0.0848, 0.0176],
    [0.0336, 0.2272, -0.0752, 0.0144],
    [0.0080, 0.2320, -0.0480, 0.0080],
    [-0.0080, 0.2160, -0.0080, 0.0000],
    [-0.0160, 0.1840, 0.0400, -0.0080],
    [-0.0176, 0.1408, 0.0912, -0.0144],
]
_MIDDLE = [
    [-0.0128, 0.0848, 0.1504, -0.0240, 0.0016],
    [-0.0016, 0.0144, 0.2224, -0.0416, 0.0064],
    [0.0064, -0.0336, 0.2544, -0.0336, 0.0064],
    [0.0064, -0.0416, 0.2224, 0.0144, -0.0016],
    [0.0016, -0.0240, 0.1504, 0.0848, -0.0128],
]
FLOOR = 0.1  # of its group's mean: the least that an age holds where the curve would dive


@cache
def _multipliers(groups: int) -> Array:
    weights = np.zeros((groups * STEP, groups))
    weights[: 2 * STEP, :4], weights[-2 * STEP :, -4:] = _FIRST, np.flip(_FIRST)
    for group in range(2, groups - 2):
        weights[group * STEP : (group + 1) * STEP, group - 2 : group + 3] = _MIDDLE
    return weights.T


def fifths(single: Array) -> Array:
    """The closed single ages, by five-year group and age within it."""
    return single[..., :-1].reshape(*single.shape[:-1], -1, STEP)


def in_fives(single: Array) -> Array:
    return np.add.reduceat(single, range(0, single.shape[-1], STEP), axis=-1)


def shares_of(weights: Array) -> Array:
    return ratio(weights, weights.sum(axis=-1, keepdims=True))


def sprague_shares(people: Array) -> Array:
    """How each closed group divides into its five ages. The last group of `people` is open."""
    closed = people[..., :-1]
    single = (closed @ _multipliers(closed.shape[-1])).reshape(*closed.shape, STEP)
    return shares_of(np.maximum(single, FLOOR * closed[..., None] / STEP))


def divided(people: Array, shares: Array) -> Array:
    """By single age, and then the open group."""
    single = (people[..., :-1, None] * shares).reshape(*people.shape[:-1], -1)
    return np.concatenate([single, people[..., -1:]], axis=-1)
