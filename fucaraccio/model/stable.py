"""The stable population of a life table and a fertility schedule (Fucaraccio 1988, II)."""

from typing import NamedTuple

import numpy as np

from fucaraccio.model.mortality.life_table import RADIX
from fucaraccio.scenario.axes import FERTILE_AGES, LIFE_TO_100, Array, Mask

MID_AGES = np.array([(start + end) / 2 for start, end in LIFE_TO_100.spans if end])
_MOTHERS = slice(3, 3 + FERTILE_AGES.size)  # life table rows 10-14 to 45-49


class Stable(NamedTuple):
    """By group and sex, and for `shares` by life table row. Zeros where none `exists`."""

    exists: Mask  # by group: false where there are no births at all
    growth: Array
    birth_rate: Array
    shares: Array


def _log(values: Array) -> Array:
    return np.log(values, out=np.full_like(values, -np.inf), where=values > 0)


def _normalised(logs: Array) -> tuple[Array, Array]:
    """The shares of some weights and the logarithm of their sum, safe from overflow."""
    top = logs.max(axis=-1, keepdims=True)
    weights = np.exp(logs - top)
    total = weights.sum(axis=-1, keepdims=True)
    return weights / total, (top + np.log(total))[..., 0]


def intrinsic_growth(lived: Array, rates: Array, birth_shares: Array) -> tuple[Array, Mask]:
    """Each sex's root of Lotka's equation, share · Σ exp(-r a) L(a) rate(a) = 1, and where it has one."""
    maternity = birth_shares[..., None] * lived[..., _MOTHERS] / RADIX * rates[:, None]
    exists = maternity.max(axis=-1).min(axis=-1) > 0
    logs = _log(np.where(exists[:, None, None], maternity, 1))
    growth = np.zeros(maternity.shape[:-1])
    for _ in range(6):  # Newton on a convex function that is nearly a line
        shares, log_sum = _normalised(logs - growth[..., None] * MID_AGES[_MOTHERS])
        growth += log_sum / (shares * MID_AGES[_MOTHERS]).sum(axis=-1)
    return growth * exists[:, None], exists


def stable(lived: Array, open_group_age: Array, growth: Array, exists: Mask) -> Stable:
    ages = np.empty_like(lived)
    ages[..., :-1], ages[..., -1] = MID_AGES[: lived.shape[-1] - 1], open_group_age
    logs = _log(np.where(exists[:, None, None], lived / RADIX, 1))
    shares, log_size = _normalised(logs - growth[..., None] * ages)
    birth_rate = np.exp(-np.clip(log_size, -600, 600))
    return Stable(exists, growth, birth_rate * exists[:, None], shares * exists[:, None, None])


def in_five_year_groups(by_row: Array) -> Array:
    """Life table rows with 0 and 1-4 added up."""
    return np.concatenate([by_row[..., :1] + by_row[..., 1:2], by_row[..., 2:]], axis=-1)
