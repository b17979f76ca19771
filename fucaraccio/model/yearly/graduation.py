"""Five-year age groups as single ages, by Sprague's multipliers (Shryock and Siegel 1976, appendix C).

They are applied to the ratio of the people to their life table's, and held back where they would ring beside a spike.
"""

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
OVERSHOOT = 0.015  # how far an age may pass the means of its group and the two beside it, as a smooth peak does
# How much of a birth cohort's loss by ages 0-4, taken together, has happened by each of them: most, in the first year.
_EARLY_LOSS = np.array([0.72, 0.97, 1.06, 1.11, 1.14])
_NO_DEATHS = np.ones(STEP)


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


def _sprague(means: Array) -> Array:
    return STEP * (means @ _multipliers(means.shape[-1])).reshape(*means.shape, STEP)


def _without_ringing(means: Array) -> Array:
    """Each group's curve, drawn towards its mean as far as it takes to stay within the range of its neighbours."""
    beyond = 2 * means[..., [0, -1]] - means[..., [1, -2]]  # the trend, past each end
    around = np.concatenate([beyond[..., :1], means, beyond[..., 1:]], axis=-1)
    low = np.maximum(np.minimum(np.minimum(around[..., :-2], around[..., 2:]), means) * (1 - OVERSHOOT), FLOOR * means)
    high = np.maximum(np.maximum(around[..., :-2], around[..., 2:]), means) * (1 + OVERSHOOT)
    departures = _sprague(means) - means[..., None]
    excess = np.maximum(
        departures.max(axis=-1) / (high - means + 1e-300), departures.min(axis=-1) / (low - means - 1e-300)
    )
    return means[..., None] + departures / np.maximum(excess, 1)[..., None]


def stationary(survival: Array) -> Array:
    """The share of a year's births that is alive at each closed single age, by five-year group and age within it."""
    means = np.cumprod(survival[..., :-2].clip(1e-3), axis=-1)
    logs = np.log(means)
    for _ in range(3):  # a curve that is smooth in logs, and has these means
        single = np.exp(_sprague(logs))
        missed = means / single.mean(axis=-1)
        logs += np.log(missed)
    single *= missed[..., None]
    single[..., 0, :] = np.maximum(1 - (1 - survival[..., :1]) * _EARLY_LOSS, 1e-6)
    return single


def sprague_shares(people: Array, alive: Array = _NO_DEATHS) -> Array:
    """How each closed group divides into its five ages. The last group of `people` is open; `alive` is `stationary`."""
    return shares_of(alive * (_without_ringing(people[..., :-1] / alive.sum(axis=-1)) + 1e-300))


def divided(people: Array, shares: Array) -> Array:
    """By single age, and then the open group."""
    single = (people[..., :-1, None] * shares).reshape(*people.shape[:-1], -1)
    return np.concatenate([single, people[..., -1:]], axis=-1)
