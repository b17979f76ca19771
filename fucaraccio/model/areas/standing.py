"""Age structures that stood still between two censuses: a campus, a prison or a barracks renews its people.

Elsewhere a large cohort ages in place. Here it leaves, and the next one comes. Such an area keeps each sex and age's
share of its larger area.
"""

from typing import NamedTuple

import numpy as np

from fucaraccio.model.arrays import line_weights, ratio, summed
from fucaraccio.scenario.axes import STEP, TO_100, Array
from fucaraccio.scenario.hierarchy import Index

CHANCE = 15  # people, or children: a ratio based on so few counts for half
YOUNG = slice(3, 10)  # ages 15 to 49, where institutions show
BULGE = 0.2  # in logs: a share so far above the area's usual one is more than ordinary variety
# The people beyond the usual share at young ages, as a part of the area's. An area is standing from the first figure,
# and wholly at the second.
EXCESS = (0.02, 0.04)
# How far the shares moved at the same ages, against how far they moved along the cohorts; not at all, to wholly.
STILLNESS = (0.6, 0.4)


class Standing(NamedTuple):
    """By area."""

    weight: Array  # from 0 to 1
    gains: Array  # and by sex and age at the end of a period: the log of what a cohort gains, to keep the shares
    growth: Array  # of its share of the larger area in five years, in logs


def _quotients(people: Array, larger: Index) -> tuple[Array, Array]:
    """In logs: each sex and age's share of the larger area over the area's own share, and that share."""
    whole = summed(people, larger, larger.max() + 1)[larger]
    share = ratio(people.sum(axis=(1, 2)) + 1, whole.sum(axis=(1, 2)) + 1)
    return np.log((people + CHANCE) / (whole * share[:, None, None] + CHANCE)), np.log(share)


def _ramp(values: Array, ends: tuple[float, float]) -> Array:
    return np.clip((values - ends[0]) / (ends[1] - ends[0]), 0, 1)


def _excess(people: Array, quotients: Array) -> Array:
    """The young beyond the area's median share of each age, as a part of its people."""
    beyond = quotients - np.median(quotients, axis=(1, 2), keepdims=True)
    extra = np.where(beyond > BULGE, people * (1 - np.exp(-beyond)), 0)
    return ratio(extra[..., YOUNG].sum(axis=(1, 2)), people.sum(axis=(1, 2)))


def standing(before: Array, after: Array, larger: Index, gap: int, head: Index) -> Standing:
    """`before` and `after` are by area, sex and the same age groups.

    Areas with one `head` were counted together before. They are judged together, and each keeps its own structure.
    """
    own = _quotients(after, larger)[0]
    before, after = (summed(each, head, len(head)) for each in (before, after))
    (earlier, share_before), (later, share_after) = _quotients(before, larger), _quotients(after, larger)
    ages = STEP * np.arange(after.shape[-1])
    along_cohorts = earlier @ line_weights(ages - gap, ages)

    def moved(start: Array) -> Array:
        return (after * (later - start) ** 2)[..., YOUNG].sum(axis=(1, 2)) ** 0.5

    stillness = ratio(moved(earlier) + 1, moved(along_cohorts) + 1)
    excess = np.minimum(_excess(before, earlier), _excess(after, later))
    gains = np.zeros((len(after), 2, TO_100.size))
    gains[..., 1 : len(ages) - 1] = np.diff(own[..., :-1])
    weight = _ramp(stillness, STILLNESS) * _ramp(excess, EXCESS)
    return Standing(weight[head], gains, (share_after - share_before)[head] * STEP / gap)
