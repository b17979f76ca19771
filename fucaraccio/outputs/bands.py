"""The 80% band of any result: it is computed in every trajectory, and only then are the quantiles taken."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

import numpy as np

from fucaraccio.model.bands.tails import Tails, room_for
from fucaraccio.model.bands.trajectories import Trajectories
from fucaraccio.model.results import Projection
from fucaraccio.scenario.axes import Array

Key = TypeVar("Key")
MOST_HELD = 175_000_000  # values of four bytes. Beyond that, the places take turns and the trajectories are run again
ROUNDING = 1e-9  # of a figure: a departure under this is none


class Band(NamedTuple):
    low: Array
    high: Array


def bands_around(
    lines: Mapping[Key, Array],
    trajectories: Trajectories,
    measure: Callable[[Projection], Mapping[Key, Array]],
) -> dict[Key, Band]:
    """`lines` are the run's own figures, by place. `measure` gives the same of each trajectory in a stack."""
    places, copies, number = len(next(iter(lines.values()))), trajectories.copies, trajectories.number
    turns = -(-sum(line.size for line in lines.values()) * room_for(number) // MOST_HELD)
    centres = {key: values[:places] for key, values in measure(trajectories.line).items()}
    found = {key: Band(line.copy(), line.copy()) for key, line in lines.items()}
    for rows in np.array_split(np.arange(places), min(turns, places)):
        some = slice(rows[0], rows[-1] + 1)
        tails = {key: Tails(line[some].size, number) for key, line in lines.items()}
        for done, stack in enumerate(trajectories):
            for key, values in measure(stack).items():
                real = values.reshape(copies, *lines[key].shape)[: number - done * copies, some]
                tails[key].add((real - centres[key][some]).reshape(len(real), -1))
        for key, line in lines.items():
            found[key].low[some], found[key].high[some] = _around(
                line[some], centres[key][some], *tails.pop(key).ends()
            )
    return found


def _around(line: Array, centre: Array, below: Array, above: Array) -> Band:
    """A band always holds its line, and goes below zero only where the trajectories do."""
    below, above, least = below.reshape(line.shape), above.reshape(line.shape), ROUNDING * np.abs(line)
    low = np.where(below < -least, line + below, line)
    low = np.where((line >= 0) & (centre + below >= -least), np.maximum(low, 0), low)
    return Band(low, np.where(above > least, line + above, line))
