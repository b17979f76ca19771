"""Life tables to 100+ from death rates or probabilities, closing short ones with Kannisto's logistic."""

import numpy as np

from fucaraccio.model.arrays import bisect, ratio
from fucaraccio.model.mortality.life_table import linear_columns, separation_factors
from fucaraccio.scenario.axes import LIFE_TO_100, STEP, Array

ROWS = LIFE_TO_100.size
_NEARLY_ALL = 1 - 1e-12
_KANNISTO_SLOPES = (0.07, 0.14)  # per year of age: noisy data must not give a flat or an absurd old age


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


def closed(q: Array, open_rate: Array | None) -> tuple[Array, Array]:
    """l(x) and L(x) to 100+ from a table that may stop sooner.

    The logit of m goes on with the slope of the last fifteen years. Where the open group's rate is known,
    the curve is raised or lowered to keep the life expectancy that the rate implies.
    """
    if open_rate is not None and q.shape[-1] == ROWS - 1:
        return columns(q, open_rate)
    last = np.clip(rate_in_five_years(q[..., -3:]), 1e-4, 0.9)
    logit = np.log(last / (1 - last))
    slope = np.clip((logit[..., -1] - logit[..., 0]) / (2 * STEP), *_KANNISTO_SLOPES)
    line = logit[..., -1:] + slope[..., None] * STEP * np.arange(1, ROWS - q.shape[-1] + 1)

    def old(shift: Array) -> Array:
        return 1 / (1 + np.exp(-line - shift[..., None]))

    shift = np.zeros_like(slope)
    if open_rate is not None:
        shift = bisect(lambda trial: 1 / expectancy(old(trial)) - open_rate, shift - 4, shift + 4, 36)
    m = old(shift)
    return columns(np.concatenate([q, dying_in_five_years(m[..., :-1])], axis=-1), m[..., -1])


def observed(values: Array, *, are_rates: bool) -> tuple[Array, Array]:
    """l(x) and L(x) from each group's m(x) or q(x), which end at its open age and hold nan after it."""
    sizes = (~np.isnan(values.reshape(len(values), -1, ROWS)[:, 0])).sum(axis=-1)
    alive, lived = np.zeros(values.shape, order="F"), np.zeros(values.shape, order="F")
    for size in set(sizes.tolist()):
        rows = sizes == size
        given = values[rows][..., :size]
        q = dying(given[..., :-1]) if are_rates else given[..., :-1]
        alive[rows], lived[rows] = closed(q, given[..., -1] if are_rates else None)
    return alive, lived
