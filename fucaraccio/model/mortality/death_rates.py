"""Between death rates, probabilities of dying, and the columns l(x) and L(x)."""

import numpy as np

from fucaraccio.model.arrays import ratio
from fucaraccio.model.mortality.life_table import linear_columns, separation_factors
from fucaraccio.scenario.axes import LIFE_TO_100, STEP, Array

ROWS = LIFE_TO_100.size
_NEARLY_ALL = 1 - 1e-12


def dying_in_five_years(m: Array) -> Array:
    """q from m, by Reed and Merrell's formula."""
    return -np.expm1(-STEP * m - m**2)


def rate_in_five_years(q: Array) -> Array:
    """m from q: the inverse of Reed and Merrell's formula."""
    hazard = -np.log1p(-np.minimum(q, _NEARLY_ALL))
    return 2 * hazard / (STEP + np.sqrt(STEP**2 + 4 * hazard))


def dying_as_children(m: Array) -> Array:
    """q at ages 0 and 1-4 from their rates. The separation factors depend on q(0), hence the rounds."""
    q0 = m[..., 0]
    for _ in range(12):
        k0, k1 = separation_factors(q0)
        q0 = m[..., 0] / (1 + (1 - k0) * m[..., 0])
    return np.minimum(np.stack([q0, 4 * m[..., 1] / (1 + (4 - k1) * m[..., 1])], axis=-1), _NEARLY_ALL)


def dying(m: Array) -> Array:
    """q(x) from the closed groups' m(x)."""
    return np.concatenate([dying_as_children(m), dying_in_five_years(m[..., 2:])], axis=-1)


def _years_per_entrant(q: Array) -> Array:
    return np.where(q > 0, ratio(q, rate_in_five_years(q)), STEP)


def columns(q: Array, open_rate: Array) -> tuple[Array, Array]:
    """l(x) and L(x) from the closed groups' q(x) and the open group's death rate."""
    alive, lived = linear_columns(q)
    lived[..., 2:-1] = alive[..., 2:-1] * _years_per_entrant(q[..., 2:])
    lived[..., -1] = alive[..., -1] / open_rate
    return alive, lived


def central(alive: Array, lived: Array) -> Array:
    """m(x) from l(x) and L(x)."""
    return ratio(-np.diff(alive, append=0), lived)


def expectancy(m: Array) -> Array:
    """Life expectancy on entering five-year groups with these rates, the last of them open."""
    left = 1 / m[..., -1]
    for group in reversed(range(m.shape[-1] - 1)):
        q = dying_in_five_years(m[..., group])
        left = _years_per_entrant(q) + (1 - q) * left
    return left
