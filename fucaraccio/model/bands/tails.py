"""The ends of a band, from trajectories that come a few at a time."""

import numpy as np

from fucaraccio.model.bands.doubt import TAIL
from fucaraccio.scenario.axes import Array


def _rank(number: int) -> float:
    """Where an end lies among so many sorted values, from 0: Hazen's rule."""
    return max(TAIL * number - 0.5, 0)


def _kept(number: int) -> int:
    return int(_rank(number)) + 2


def room_for(number: int) -> int:
    """How many values are held for each figure: both tails, and as many again as one of them."""
    return 3 * _kept(number)


class Tails:
    """Exact quantiles in a third of the memory: only the lowest and the highest values of each figure are kept."""

    def __init__(self, figures: int, number: int) -> None:
        self._number, self._filled = number, 0
        self._values = np.empty((figures, room_for(number)), np.float32)

    def add(self, values: Array) -> None:
        """By trajectory and figure."""
        while len(values):
            if self._filled == self._values.shape[1]:
                self._drop_the_middle()
            taken = min(len(values), self._values.shape[1] - self._filled)
            self._values[:, self._filled : self._filled + taken] = values[:taken].T
            self._filled, values = self._filled + taken, values[taken:]

    def _drop_the_middle(self) -> None:
        kept = _kept(self._number)
        self._values.sort(axis=1)
        self._values[:, kept : 2 * kept] = self._values[:, -kept:]
        self._filled = 2 * kept

    def ends(self) -> tuple[Array, Array]:
        values, (rank, along) = self._values[:, : self._filled], divmod(_rank(self._number), 1)
        values.sort(axis=1)
        low, high = (
            (1 - along) * each[:, int(rank)].astype(float) + along * each[:, int(rank) + 1].astype(float)
            for each in (values, values[:, ::-1])
        )
        return low, high
