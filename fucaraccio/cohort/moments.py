"""Figures that are functions of means: spread, skewness, and Wolfers's mean birth interval."""

import numpy as np

from fucaraccio.scenario.axes import Array


def deviation(mean: Array, square: Array) -> Array:
    return np.sqrt(np.maximum(square - mean**2, 0))


def skewness(mean: Array, square: Array, cube: Array) -> Array:
    """The third central moment over the deviation cubed; nan where all are alike."""
    spread = deviation(mean, square)
    return (cube - 3 * mean * square + 2 * mean**3) / np.where(spread > 1e-4, spread, np.nan) ** 3


def wolfers_mean(mean: Array, square: Array, infecund: Array, infecund_square: Array) -> Array:
    """W, the mean interval of all women, from intervals counted as they occur (Wolfers 1968).

    The intervals have mean M, variance V and upper bound A = Σx² / Σx. Their infecund part has mean c and variance
    a, and the rest is a geometric wait from 1. V is V1 between women plus V2 = (A - W) W within each, and
    V2 - V1 = (W - c)² - (W - c) + a - b. Here b is 0, as all women draw their infecund months from one distribution.
    So 3 W² - (2A + 2c + 1) W + c² + c + a + V = 0. A root under M would make V1 negative, and W is then M.
    """
    bound, variance, c = square / mean, square - mean**2, infecund
    linear, constant = 2 * bound + 2 * c + 1, c + infecund_square + variance
    return np.clip((linear + np.sqrt(np.maximum(linear**2 - 12 * constant, 0))) / 6, mean, np.maximum(bound, mean))
