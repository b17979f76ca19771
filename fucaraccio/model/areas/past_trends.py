"""Carrying forward what two censuses tell of each area, as its migration and its fertility."""

import numpy as np

from fucaraccio.model.areas.two_censuses import Tier, against_larger, log_ratio
from fucaraccio.model.arrays import ratio, summed
from fucaraccio.scenario.axes import FEMALE, FERTILE, Array, Mask
from fucaraccio.scenario.hierarchy import Index

FADE = 0.8  # from each period to the next
BEARABLE = 1.5  # the most by which a cohort is scaled, up or down, for its neighbours to stand still


def kept_standing(tiers: list[Tier], stated_at: Index) -> Array:
    """By group: how far it, or an area that it is in, keeps its age structure. Migration of its own undoes that."""
    kept = [np.where(stated_at < depth, tier.standing, 0) for depth, tier in enumerate(tiers, 1)]
    return np.max([np.zeros(len(stated_at)), *kept], axis=0)


def fertility_factors(tiers: list[Tier], people: Array, rates: Array, stated_at: Index) -> Array:
    """By group and time. Within each larger area, the first date's women would have as many births as without them.

    `stated_at` is the depth of the place whose fertility each group has. Down to there it holds as it was given, and
    the others get the factors that they would have without it.
    """
    women = people[:, None, FEMALE, FERTILE]
    factors, unstated = np.ones(rates.shape[:2]), np.ones(rates.shape[:2])
    for depth, tier in enumerate(tiers, 1):
        follows, size = (stated_at < depth)[:, None], tier.larger.max() + 1
        followers = summed(follows.astype(float), tier.larger, size)[..., None]
        usual = ratio(summed(rates * follows[..., None], tier.larger, size), followers)[tier.larger]
        births = (women * np.where(follows[..., None], rates, usual)).sum(axis=-1) * unstated
        fading = tier.fertility[:, None] * FADE ** np.arange(rates.shape[1])
        lasting = _standing_fertility(tier, people, np.where(follows, rates[:, 0], usual[:, 0]))
        factor = np.exp((1 - tier.standing[:, None]) * fading + (tier.standing * lasting)[:, None])
        factor = _conserving(factor, births, tier.larger, tier.fertility != 0)
        unstated, factors = unstated * factor, factors * np.where(follows, factor, 1)
    return factors


def _standing_fertility(tier: Tier, people: Array, rates: Array) -> Array:
    """In logs, the factor that keeps each area's share of the children, however many students or soldiers it has."""
    women = people[:, FEMALE, FERTILE] + people[:, FEMALE, FERTILE.start - 1 : FERTILE.stop - 1]  # now and in 5 years
    size = tier.area.max() + 1
    larger = np.zeros(size, np.intp)
    larger[tier.area] = tier.larger
    children, births = (summed(each.sum(axis=1), tier.area, size) for each in (people[..., 0], women * rates))
    return log_ratio(*against_larger(children, births, larger))[tier.area]


def migrants(tiers: list[Tier], people: Array, period: int, stated_at: Index) -> Array:
    """By group, sex and age. What some areas gain, the others in their larger area lose.

    A place with migration of its own takes no part, at its depth or above it.
    """
    moved = people
    for depth, tier in enumerate(tiers, 1):
        taking_part = tier.compared & (stated_at < depth)
        factors = np.exp(tier.migration * FADE**period + tier.renewal)
        if tier.standing.any():
            factors = _others_making_up(factors, moved * taking_part[:, None, None], tier)
        moved = moved * _conserving(factors, moved, tier.larger, taking_part)
    return moved - people


def _others_making_up(factors: Array, people: Array, tier: Tier) -> Array:
    """The areas that do not stand still make up the larger area's people, as far as they can bear it."""
    weight, size = tier.standing[:, None, None], tier.larger.max() + 1
    whole, kept, free = (
        summed(people * each, tier.larger, size) for each in (1, weight * factors, (1 - weight) * factors)
    )
    scale = np.clip(ratio(whole - kept, free), 1 / BEARABLE, BEARABLE)[tier.larger]
    return factors * (weight + (1 - weight) * scale)


def _conserving(factors: Array, amounts: Array, larger: Index, taking_part: Mask) -> Array:
    size, rows = larger.max() + 1, taking_part.reshape(-1, *[1] * (amounts.ndim - 1))
    amounts = amounts * rows
    scale = ratio(summed(amounts, larger, size), summed(amounts * factors, larger, size))[larger]
    return np.where(rows & (scale > 0), factors * scale, 1)
