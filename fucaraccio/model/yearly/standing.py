"""The years between two dates, where some places' age structure stands still.

A campus has as many students every year, so it goes straight at each age instead of along its cohorts. The places that
send them have the opposite wave, and make up the difference.
"""

from collections.abc import Sequence

import numpy as np

from fucaraccio.model.areas.past_trends import BEARABLE
from fucaraccio.model.arrays import ratio, summed
from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.hierarchy import Index


def held_still(by_cohort: Array, straight: Array, standing: Array, tiers: Sequence[Index]) -> Array:
    """By group, sex and age. `tiers` go from the total down, and the total stays as its cohorts have it."""
    weight = standing[:, None, None]
    people = by_cohort + weight * (straight - by_cohort)
    for area in reversed(tiers[:-1]):
        free, owed = (1 - weight) * people, _added(by_cohort - people, area)
        if area is not tiers[0]:
            owed *= _sent_from_within(owed, (1 - weight) * (straight - people), free, area, tiers[0])
        change = np.clip(ratio(owed, _added(free, area)), 1 / BEARABLE - 1, BEARABLE - 1)
        people = people + free * change[area]
    return people


def _added(values: Array, area: Index) -> Array:
    return summed(values, area, area.max() + 1)


def _sent_from_within(owed: Array, waves: Array, free: Array, area: Index, run: Index) -> Array:
    """By area, from 0 to 1: how much of the opposite wave its other places show, beyond the rest of the run."""
    run_of = np.zeros(len(owed), np.intp)
    run_of[area] = run
    sizes = free.sum(axis=(1, 2), keepdims=True)
    share = ratio(_added(sizes, area), _added(sizes, run)[run_of])
    own = _added(waves, area) - share * _added(waves, run)[run_of]
    shown, whole = ((owed * each).sum(axis=(1, 2), keepdims=True) for each in (own, owed))
    return np.clip(ratio(shown, (1 - share) * whole), 0, 1)
