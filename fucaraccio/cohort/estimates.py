"""Means and rates gathered batch by batch, with standard errors that take each woman as one draw."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from fucaraccio.model.arrays import ratio
from fucaraccio.scenario.axes import Array


class Estimate(NamedTuple):
    """Values by label (an age, a parity, a duration; empty for the whole). nan where nobody counts."""

    labels: list[str]
    value: Array
    error: Array  # nan where there is no sampling error to tell


def exact(labels: list[str], value: Any) -> Estimate:
    return Estimate(labels, np.atleast_1d(value), np.full(len(labels), np.nan))


class Ratios:
    """Σx / Σy for several columns, from each woman's x and y."""

    def __init__(self, labels: list[str]) -> None:
        self.labels, size = labels, 2 * len(labels)
        self.sums, self.products = np.zeros(size), np.zeros((size, size))

    def add(self, x: Any, y: Any) -> None:
        both = np.column_stack(np.broadcast_arrays(x, y)).astype(float)
        self.sums += both.sum(axis=0)
        self.products += both.T @ both

    def combined(self, weights: Array, labels: list[str]) -> Estimate:
        """Weighted sums of the ratios, one for each row of `weights`; errors by linearisation."""
        x, y = np.split(self.sums, 2)
        undefined = np.where(weights @ y > 0, 0, np.nan)
        return Estimate(labels, weights @ ratio(x, y) + undefined, self._error(weights) + undefined)

    def _error(self, weights: Array) -> Array:
        x, y = np.split(self.sums, 2)
        scaled = ratio(weights, y)
        slopes = np.hstack([scaled, -scaled * ratio(x, y)])
        return np.sqrt(np.maximum((slopes @ self.products * slopes).sum(axis=1), 0))

    def through(self, function: Callable[..., Array], labels: list[str]) -> Estimate:
        """A function of the ratios, which come as one block of columns for each of its arguments."""
        x, y = np.split(self.sums, 2)
        means = np.where(y > 0, ratio(x, y), np.nan).reshape(-1, len(labels))
        steps = 1e-7 * np.maximum(np.abs(means), 1)
        slopes = [
            (function(*means + steps * one[:, None]) - function(*means - steps * one[:, None])) / (2 * step)
            for one, step in zip(np.eye(len(means)), steps, strict=True)
        ]
        weights = np.hstack([np.diag(np.nan_to_num(each)) for each in slopes])
        value = function(*means)
        return Estimate(labels, value, np.where(np.isnan(value), np.nan, self._error(weights)))

    def estimate(self) -> Estimate:
        return self.combined(np.eye(len(self.labels)), self.labels)


def interval_sums(mother: Any, months: Any, women: int) -> tuple[Array, Array, Array]:
    """Each woman's Σf, Σfx and Σfx² over her closed intervals.

    Their ratios are Wolfers's (1968) bounds: M = Σfx / Σf counts each interval once, and so favours the women
    who have many; A = Σfx² / Σfx weights each by its length, as a survey on a given day would.
    """
    count, total, squares = (np.bincount(mother, np.asarray(months, float) ** power, women) for power in range(3))
    return count.astype(float), total.astype(float), squares.astype(float)
