"""One five-year step of a closed population (Fucaraccio 1988, III)."""

from typing import NamedTuple

import numpy as np

from fucaraccio.scenario.axes import FEMALE, FERTILE, STEP, Array


class Step(NamedTuple):
    population: Array
    births: Array
    deaths: Array


def children_of(women: Array, survival: Array, rates: Array, birth_shares: Array) -> Step:
    """What women counted only at the end of the period, like migrants, add to its births and to ages 0-4."""
    births = STEP / 2 * (women[:, FERTILE] * rates).sum(axis=-1)
    children = np.zeros((len(women), 2, women.shape[-1]), order="F")
    children[..., 0] = births[:, None] * birth_shares * survival[..., 0]
    return Step(children, births, births - children[..., 0].sum(axis=1))


def advance(people: Array, survival: Array, rates_before: Array, rates_after: Array, birth_shares: Array) -> Step:
    """Age everyone five years, and add the survivors of the births: the trapezoid between the two dates."""
    aged = people * survival[..., 1:]
    after = np.empty_like(aged, order="F")
    after[..., 1:] = aged[..., :-1]
    after[..., -1] += aged[..., -1]
    yearly = people[:, FEMALE, FERTILE] * rates_before + after[:, FEMALE, FERTILE] * rates_after
    births = STEP / 2 * yearly.sum(axis=-1)
    born = births[:, None] * birth_shares
    after[..., 0] = born * survival[..., 0]
    deaths = (people - aged).sum(axis=(1, 2)) + (born - after[..., 0]).sum(axis=1)
    return Step(after, births, deaths)
