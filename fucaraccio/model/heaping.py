"""How much a census's single ages pile up on favoured digits (Shryock and Siegel 1976, chapter 8)."""

import numpy as np

from fucaraccio.model.arrays import ratio
from fucaraccio.scenario.axes import Array, Mask

ROUGH_WHIPPLE = 125  # the United Nations' mark for rough data
ROUGH_MYERS = 10


def whipple(people: Array) -> Array:
    """100 where ages 25, 30 ... 60 hold their fifth of those from 23 to 62; 500 where they hold all."""
    return 500 * ratio(people[..., 25:61:5].sum(axis=-1), people[..., 23:63].sum(axis=-1))


def myers(people: Array) -> Array:
    """From 0 to 90: the per cent who would have to change their last digit. Blended over ages 10 to 59 and 20 to 69."""
    decades = people[..., 10:70].reshape(*people.shape[:-1], 6, 10)
    blended = decades[..., :-1, :].sum(axis=-2) * np.arange(1, 11) + decades[..., 1:, :].sum(axis=-2) * np.arange(
        9, -1, -1
    )
    return np.abs(100 * ratio(blended, blended.sum(axis=-1, keepdims=True)) - 10).sum(axis=-1) / 2


def adults(single: Array) -> Array:
    """Both sexes by single age, with the open group and what follows it as nobody."""
    return np.where(np.isnan(np.roll(single, -1, axis=-1)), 0, np.nan_to_num(single)).sum(axis=-2)


def is_heaped(people: Array, by_whipple: float = ROUGH_WHIPPLE, by_myers: float = ROUGH_MYERS) -> Mask:
    """Past either mark by more than chance would take so few people."""
    noise = 1 / np.sqrt(people[..., 23:63].sum(axis=-1) + 1e-9)
    reaches_70 = people[..., 65:70].sum(axis=-1) > 0
    return (whipple(people) > by_whipple + 400 * noise) | (reaches_70 & (myers(people) > by_myers + 150 * noise))
