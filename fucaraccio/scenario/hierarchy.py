"""The larger areas that `part_of` names, to any depth."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.scenario.axes import TOTAL, Mask

Index = NDArray[np.intp]


def above(name: str, part_of: Mapping[str, str]) -> list[str]:
    """The areas that hold a group, from the nearest."""
    chain: list[str] = []
    while name in part_of:
        name = part_of[name]
        if name in chain:
            raise InputError(
                tr(
                    f"part_of hace de {quoted(name)} una parte de sí mismo. Corríjalo.",
                    f"part_of makes {quoted(name)} a part of itself. Correct it.",
                )
            )
        chain.append(name)
    return chain


def members(groups: Sequence[str], part_of: Mapping[str, str]) -> dict[str, list[int]]:
    """The rows of the groups in each larger area, those nearest to the groups first, and then in the total."""
    chains = [above(group, part_of) for group in groups]
    found: dict[str, list[int]] = {
        chain[depth]: [] for depth in range(max(map(len, chains), default=0)) for chain in chains if depth < len(chain)
    }
    for row, chain in enumerate(chains):
        for area in chain:
            found[area].append(row)
    return found | {TOTAL: list(range(len(groups)))}


def rows_by_name(groups: Sequence[str], part_of: Mapping[str, str]) -> dict[str, list[int]]:
    """As `members`, after each group with its own row."""
    return {group: [row] for row, group in enumerate(groups)} | members(groups, part_of)


def tiers(groups: Sequence[str], part_of: Mapping[str, str], run_size: int = 0) -> Iterator[Index]:
    """From the total down to the groups themselves: the number of each group's area at that depth.

    A group that has no area so deep is its own. Runs of `run_size` groups, stacked, share no area.
    """
    size = run_size or len(groups)
    paths = [(*reversed(above(group, part_of)), row) for row, group in enumerate(groups[:size])]
    for depth in range(max(map(len, paths)) + 1):
        numbers: dict[object, int] = {}
        first = np.array([numbers.setdefault(path[:depth], len(numbers)) for path in paths])
        yield (first + len(numbers) * np.arange(len(groups) // size)[:, None]).ravel()


class Tree(NamedTuple):
    """Every place as a row: the groups, the larger areas, and last the total."""

    names: tuple[str, ...]
    parent: Index  # the total is its own
    depth: Index
    is_group: Mask

    @property
    def is_total(self) -> Mask:
        return self.depth == 0

    def only(self, name: str) -> Mask:
        return np.arange(len(self.names)) == self.names.index(name)

    def downwards(self) -> list[Index]:
        """The rows at each depth below the total."""
        return [np.flatnonzero(self.depth == depth) for depth in range(1, self.depth.max() + 1)]

    def nearest(self, marked: Mask) -> Index:
        """For every place, the first marked one on the way from itself up to the total; -1 if there is none."""
        found = np.where(marked, np.arange(len(marked)), -1)
        for rows in self.downwards():
            found[rows] = np.where(marked[rows], rows, found[self.parent[rows]])
        return found

    def within(self, row: int) -> Mask:
        """A place and all those in it."""
        return self.nearest(np.arange(len(self.names)) == row) >= 0

    def repeated(self, runs: int) -> "Tree":
        parent = (self.parent + len(self.names) * np.arange(runs)[:, None]).ravel()
        return Tree(self.names * runs, parent, np.tile(self.depth, runs), np.tile(self.is_group, runs))


def tree_of(groups: Sequence[str], part_of: Mapping[str, str]) -> Tree:
    areas = list(members(groups, part_of)) if part_of else [TOTAL]
    names, rows = (*groups, *areas), {area: row for row, area in enumerate(areas, len(groups))}
    depths = {area: len(above(area, part_of)) + 1 for area in areas} | {TOTAL: 0}
    larger = [part_of.get(name, TOTAL) for name in names]
    depth = np.array([*(depths[area] + 1 for area in larger[:-1]), 0])
    return Tree(names, np.array([rows[area] for area in larger]), depth, np.arange(len(names)) < len(groups))
