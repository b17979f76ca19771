"""Life tables from the user's own column: m(x), q(x), l(x) or nLx. Each ends at its open age, with nan after it."""

from collections.abc import Callable

import numpy as np

from fucaraccio.model.arrays import ratio
from fucaraccio.model.mortality import closing, death_rates
from fucaraccio.model.mortality.life_table import RADIX, separation_factors
from fucaraccio.model.mortality.models import families
from fucaraccio.scenario.axes import STEP, Array

Columns = tuple[Array, Array]  # l(x) and L(x)
AGE_40 = 9  # its row


def by_size(values: Array, columns: Callable[[Array], Columns]) -> Columns:
    sizes = (~np.isnan(values.reshape(len(values), -1, death_rates.ROWS)[:, 0])).sum(axis=-1)
    alive, lived = np.zeros(values.shape, order="F"), np.zeros(values.shape, order="F")
    for size in set(sizes.tolist()):
        alive[sizes == size], lived[sizes == size] = columns(values[sizes == size][..., :size])
    return alive, lived


def from_rates(m: Array) -> Columns:
    return _closed(death_rates.dying(m[..., :-1]), m[..., -1])


def from_probabilities(q: Array) -> Columns:
    return _closed(q[..., :-1], None)


def _closed(q: Array, open_rate: Array | None) -> Columns:
    return closing.continued(_pooled(q), closing.old_rates(death_rates.rate_in_five_years(q), open_rate))


def observed(values: Array, *, are_rates: bool) -> Columns:
    return by_size(values, from_rates if are_rates else from_probabilities)


def _pooled(q: Array) -> Array:
    """An old age with no deaths shares those of its two neighbours, along a rise of a half from group to group."""
    empty = q[..., AGE_40:] == 0
    if not empty.any():
        return q
    hazard, rise = -np.log1p(-np.minimum(q, 1 - 1e-12)), 1.5 ** np.arange(3)
    for row in AGE_40 + np.flatnonzero(empty.reshape(-1, empty.shape[-1]).any(axis=0)):
        three = hazard[..., min(row - 1, q.shape[-1] - 3) :][..., :3]
        three[:] = np.where(hazard[..., row, None] == 0, three.sum(axis=-1, keepdims=True) * rise / rise.sum(), three)
    return np.where(empty.any(axis=-1, keepdims=True), -np.expm1(-hazard), q)


def as_probabilities(alive: Array) -> Array:
    """q(x) from l(x), with 1 in its last row."""
    following = np.concatenate([np.nan_to_num(alive[..., 1:]), np.zeros_like(alive[..., :1])], axis=-1)
    return np.where(np.isnan(alive), np.nan, 1 - ratio(following, np.nan_to_num(alive)))


def radix_of(young: Array, at_45: Array) -> Array:
    """From the years lived at 0-4 and at 45-49: a power of ten if one fits, and otherwise what the model suggests."""
    power = 10 ** np.ceil(np.log10(young / STEP) - 1e-9)
    lived = families.published_levels("log-quadratic")[1].mean(axis=1)
    under_five = lived[:, :2].sum(axis=-1)
    modelled = young * RADIX / np.interp(at_45 / young, lived[:, 10] / under_five, under_five)
    return np.where(modelled > 0.82 * power, power, modelled)


def from_person_years(given: Array) -> Columns:
    """L(x) stays as given, so that its ratios are used exactly; l(x) is only estimated from it."""
    given = given * (RADIX / radix_of(given[..., :2].sum(axis=-1), given[..., 10]))[..., None]
    alive, q0 = np.full(given.shape, float(RADIX)), 1 - given[..., 0] / RADIX
    for _ in range(8):
        q0 = np.clip(1 - given[..., 0] / RADIX, 0, 1) / (1 - separation_factors(q0)[0])
    alive[..., 1] = RADIX * (1 - q0)
    alive[..., 2] = (5 * given[..., 1] / 4 + 4 * given[..., 2] / STEP) / 9
    alive[..., 3:-1] = (given[..., 2:-2] + given[..., 3:-1]) / (2 * STEP)
    last, before = given[..., -2] / STEP, given[..., -3] / STEP
    alive[..., -1] = last * ratio(last, before) ** 0.7  # half a group on, at a rate that still rises
    alive = np.maximum(np.minimum.accumulate(alive, axis=-1), 1e-9)
    whole, lived = closing.closed(1 - alive[..., 1:] / alive[..., :-1], ratio(alive[..., -1], given[..., -1]))
    size = given.shape[-1] - 1
    lived[..., size:] *= ratio(given[..., -1], lived[..., size:].sum(axis=-1))[..., None]
    lived[..., :size] = given[..., :-1]
    return whole, lived
