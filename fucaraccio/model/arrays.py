"""Array helpers.

The kernel's arrays are in Fortran order, so that the long axis, groups, is the contiguous one and each
operation on one age or one date is a single fast loop.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable

Parts = TypeVar("Parts", bound=tuple[Any, ...])


def zeros(*shape: int) -> Array:
    return np.zeros(shape, order="F")


def along_age(operation: np.ufunc, values: Array, by_age: Array) -> Array:
    """`operation` of each value with each age's figure, on a new last axis."""
    return operation(np.asfortranarray(values)[..., None], by_age, order="F")


def running(operation: np.ufunc, values: Array) -> Array:
    """`operation.accumulate` along the last axis, which numpy does several times slower in this order."""
    result = values.copy(order="F")
    for i in range(1, values.shape[-1]):
        operation(result[..., i - 1], values[..., i], out=result[..., i])
    return result


def ratio(numerator: Array, denominator: Array) -> Array:
    """The quotient, or 0 where there is nobody to divide by."""
    return numerator / np.where(denominator > 0, denominator, np.inf)


def bisect(excess: Callable[[Array], Array], low: Array, high: Array, steps: int = 45) -> Array:
    """Where a rising function crosses zero, or the nearer bound if it does not."""
    for _ in range(steps):
        middle = (low + high) / 2
        above = excess(middle) > 0
        low, high = np.where(above, low, middle), np.where(above, middle, high)
    return (low + high) / 2


def summed(values: Array, index: NDArray[np.intp], size: int) -> Array:
    """The sums of the rows that have each index."""
    flat = values.reshape(len(values), -1)
    cells = index[:, None] * flat.shape[1] + np.arange(flat.shape[1])
    return np.bincount(cells.ravel(), flat.ravel(), size * flat.shape[1]).astype(float).reshape(size, *values.shape[1:])


def by_way(scenario: Scenario, ways: Sequence[tuple[Variable, Callable[[Scenario], Parts]]]) -> Parts:
    """Compute each group with the function of the first variable that it gives."""
    merged: Any = None
    left = np.ones(len(scenario.groups), bool)
    for variable, compute in ways:
        rows = scenario.given(variable) & left
        left &= ~rows
        if rows.all():
            return compute(scenario)
        if rows.any():
            part = compute(scenario.select(rows))
            merged = merged or type(part)(*(zeros(len(rows), *each.shape[1:]) for each in part))
            for whole, each in zip(merged, part, strict=True):
                whole[rows] = each
    return merged


def line_weights(wanted: ArrayLike, given: ArrayLike) -> Array:
    """By point given and point wanted: the weights that join values by straight lines, level beyond the ends."""
    points = np.asarray(given, float)
    return np.array([np.interp(np.asarray(wanted, float), points, row) for row in np.eye(points.size)])
