"""The larger areas that `part_of` names, to any depth."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from fucaraccio.errors import InputError, unknown
from fucaraccio.language import folded, quoted, tr
from fucaraccio.scenario.axes import TOTAL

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


def named(words: Sequence[str], names: Sequence[str]) -> list[str]:
    """The groups and areas that --groups names, whatever their capitals and accents."""
    alike: dict[str, list[str]] = {}
    for name in names if words else ():
        alike.setdefault(folded(name), []).append(name)
    found = []
    for word in words:
        matches = alike.get(folded(word), [])
        if word not in matches and len(matches) != 1:
            raise InputError(unknown(word, matches or names).problem, "--groups")
        found.append(word if word in matches else matches[0])
    return list(dict.fromkeys(found))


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
