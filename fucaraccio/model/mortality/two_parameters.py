"""The log-quadratic models entered twice: a level gives childhood, and Wilmoth's k then meets the life expectancy."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from fucaraccio.model.arrays import ratio
from fucaraccio.model.mortality.life_table import RADIX
from fucaraccio.model.mortality.models import families, log_quadratic
from fucaraccio.scenario.axes import Array, Mask

# Past these, all rates from age 5 rise or fall alike. k moves young adults' mortality and hardly that of the old, so a
# wider range leaves too few people over 80 in the back-test.
K_RANGE = (-0.5, 2.0)
DEPARTURES = np.linspace(16, -16, 129)  # from high mortality to low; their number is a power of two and one
EVERY = 4  # levels between two rows of the grid
ROWS = 100


@cache
def _grid(model: str) -> tuple[Array, Array, Array]:
    """l(x) and L(x) from age 5 for each one alive then, and their e(5); flat over level, departure and sex."""
    k = np.clip(DEPARTURES, *K_RANGE)
    log_odds = np.repeat(log_quadratic.GIRLS_LOG_ODDS[: EVERY * ROWS : EVERY, None], k.size, axis=1)
    scale = np.exp((DEPARTURES - k) / 8)
    alive, lived = log_quadratic.levels(log_odds, k[:, None], scale[:, None], regional=model == "latin-america")
    alive, lived = (
        np.ascontiguousarray(ratio(each[..., 2:], alive[..., 2:3]).reshape(-1, 20).T) for each in (alive, lived)
    )
    return alive, lived, lived.sum(axis=0)


def completed(model: str, position: Array, young: tuple[Array, Array], e0: Array) -> tuple[Array, Array, Mask]:
    """Tables with these childhoods, l(x) to age 5 and L(x) under it, and this e0; and where it could be reached."""
    grid_alive, grid_lived, e5 = _grid(model)
    row = np.minimum(position.T / EVERY, ROWS - 1.001)
    across, stride = row % 1, 2 * DEPARTURES.size
    node = np.ascontiguousarray(row.astype(np.intp) * stride + np.arange(2).reshape(2, *[1] * (row.ndim - 1)))
    wanted = ratio(RADIX * e0 - young[1].sum(axis=-1), young[0][..., 2]).T

    def at(values: Array, nodes: NDArray[np.intp]) -> Array:
        below = values.take(nodes, axis=-1)
        return below + across * (values.take(nodes + stride, axis=-1) - below)

    for step in 2 ** np.arange(7, 0, -1):
        node += step * (at(e5, node + step) <= wanted)
    low, high = at(e5, node), at(e5, node + 2)
    along = (wanted - low) / (high - low)
    reached, along = (along >= 0) & (along <= 1 + 1e-9), np.clip(along, 0, 1)
    tables = []
    for childhood, grid in zip(young, (grid_alive, grid_lived), strict=True):
        table = np.empty((22, *node.shape))
        table[:2] = childhood.T[:2]
        for age, values in enumerate(grid, 2):
            below = at(values, node)
            table[age] = (below + along * (at(values, node + 2) - below)) * young[0][..., 2].T
        tables.append(table.T)
    return tables[0], tables[1], reached.T


def linked(model: str, own: Array) -> Array:
    """Both sexes' levels of childhood from those of their own e0: about their mean, and at most a tenth apart."""
    alive = families.published_levels(model)[0]
    lowest = np.interp(RADIX * (1 - families.LEAST_INFANT_MORTALITY), alive[:, 0, 1], np.arange(len(alive)))
    half = 0.05 / (log_quadratic.GIRLS_LOG_ODDS[0] - log_quadratic.GIRLS_LOG_ODDS[1])
    middle = np.minimum(own.mean(axis=-1, keepdims=True), lowest - half)
    return middle + np.clip(own - own.mean(axis=-1, keepdims=True), -half, half)
