"""Whole people that add up: over ages, sexes and areas. Each figure is the whole number just above or below it.

It goes from the top down: the total is rounded first, and each area's figures are then shared among its parts.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fucaraccio.model.arrays import summed
from fucaraccio.scenario.axes import Array, Mask
from fucaraccio.scenario.hierarchy import Index

_REPAIRS = 30


def _highest(priority: Array, parent: Index, quota: Array) -> Mask:
    """In each column, the `quota` rows of each parent that come first by a priority from -99 to 99."""
    order, parents = np.argsort(200.0 * parent[:, None] - priority, axis=0, kind="stable"), np.sort(parent)
    rank, chosen = np.arange(len(parent)) - np.searchsorted(parents, parents), np.zeros(priority.shape, bool)
    np.put_along_axis(chosen, order, rank[:, None] < quota[parents], axis=0)
    return chosen


def _parts(values: Array) -> tuple[Array, Array]:
    floor = np.floor(values + 1e-7)
    return floor, np.where(values - floor < 1e-7, 0, values - floor)


def _apportioned(values: Array, parent: Index, above: Array) -> Array:
    """By largest remainders."""
    floor, rest = _parts(values)
    return floor + _highest(rest, parent, above - summed(floor, parent, len(above)))


def _fitted(values: Array, parent: Index, above: Array, totals: Array) -> Array:
    """By area, table and cell. Areas come to their parent's cells, and cells to their area's total."""
    floor, rest = _parts(values)
    quota, need = above - summed(floor, parent, len(above)), totals - floor.sum(axis=-1)
    up, to_come = np.zeros(values.shape, bool), rest.sum(axis=-1)
    for cell in range(values.shape[-1]):
        to_come -= rest[..., cell]
        up[..., cell] = _highest(np.where(rest[..., cell] > 0, need - to_come, -99), parent, quota[..., cell])
        need -= up[..., cell]
    shuffle = np.random.RandomState(0)  # its stream is frozen, so that a workbook is the same on every machine
    for turn in range(_REPAIRS):  # an area with one too many passes it to a neighbour
        if not need.any():
            break
        sides = [np.argwhere(need < 0), np.argwhere(need > 0)]
        sides = [side[shuffle.permutation(len(side))] for side in sides]
        over, under = (_queued(side, parent, need.shape) for side in sides)
        _, *matched = np.intersect1d(over, under, return_indices=True)
        giver, taker = (side[each].T for side, each in zip(sides, matched, strict=True))
        if turn % 2:  # through a third, where the two have no cell to trade
            taker = np.array([_neighbours(parent, shuffle)[giver[0]], giver[1]])
        gain = np.where(up[*giver] & ~up[*taker] & (rest[*taker] > 0), 2 + rest[*taker] - rest[*giver], 0)
        cell, able = gain.argmax(axis=-1), gain.any(axis=-1)
        for side, change in ((giver, -1), (taker, 1)):
            up[*side[:, able], cell[able]] = change > 0
            np.subtract.at(need, tuple(side[:, able]), change)
    return floor + up


def _queued(places: Index, parent: Index, shape: tuple[int, ...]) -> Index:
    """A number for each place that tells its parent, its table and its turn among those that share them."""
    keys = np.sort(key := parent[places[:, 0]] * shape[1] + places[:, 1])
    numbers = np.empty_like(key)
    numbers[np.argsort(key, kind="stable")] = keys * shape[0] + np.arange(len(keys)) - np.searchsorted(keys, keys)
    return numbers


def _neighbours(parent: Index, shuffle: np.random.RandomState) -> Index:
    """Each area's partner under the same parent; no two have the same."""
    partners = np.empty_like(parent)
    partners[np.argsort(parent, kind="stable")] = np.lexsort((shuffle.random(len(parent)), parent))
    return partners


def whole(values: Array, tiers: Sequence[Index]) -> Array:
    """`values` go by group, and then by any axes, each a division of the one before: sex, age group, age."""
    values, above = np.ascontiguousarray(values), list[Array]()
    for larger, area in pairwise([tiers[0], *tiers]):
        exact, parent = summed(values, area, area.max() + 1), np.zeros(area.max() + 1, np.intp)
        parent[area] = larger
        totals = exact.reshape(len(exact), -1).sum(axis=1, keepdims=True)
        found = [_apportioned(totals, parent, above[0]) if above else np.round(totals)]
        for depth, size in enumerate(values.shape[1:], 1):
            cells = exact.reshape(len(exact), found[-1].shape[1], size, -1).sum(axis=-1)
            if above:
                cells = _fitted(cells, parent, above[depth].reshape(-1, *cells.shape[1:]), found[-1])
            else:
                cells = _apportioned(cells[0].T, np.zeros(size, np.intp), found[-1]).T
            found.append(cells.reshape(len(exact), -1))
        above = found
    return above[-1].reshape(values.shape) + 0.0
