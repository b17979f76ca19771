"""Fertility schedules, and the 1988 program's: marriage times natural fertility, less control."""

from typing import NamedTuple

import numpy as np

from fucaraccio.model.arrays import running, zeros
from fucaraccio.model.fertility.nuptiality import INDEX, married_1988
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.scenario import Scenario

# The 38 single ages from 12 to 49 fall into eight groups, of which the first has only three.
AGES_IN_GROUP = np.array([3, 5, 5, 5, 5, 5, 5, 5])
LAST_IN_GROUP = AGES_IN_GROUP.cumsum() - 1
NATURAL_1988 = 0.02592 * INDEX**0.75133 * (39 - INDEX) ** 0.54287 * np.exp(-0.06497 * INDEX)


class Fertility(NamedTuple):
    """Schedules by group, date (or period) and five-year age group from 10-14 to 45-49."""

    rates: Array
    tfr: Array
    uncorrected: Array
    cumulated: Array  # before correction, at each group's last age
    married: Array  # at each group's last age; 0 where the rates do not come from marriage


def in_age_groups(by_single_age: Array) -> Array:
    sums = zeros(*by_single_age.shape[:-1], AGES_IN_GROUP.size)
    for group, (last, size) in enumerate(zip(LAST_IN_GROUP, AGES_IN_GROUP, strict=True)):
        by_single_age[..., last + 1 - size : last + 1].sum(axis=-1, out=sums[..., group])
    return sums


def factors(scenario: Scenario) -> Array:
    return np.asfortranarray(scenario.filled(v.FERTILITY_FACTOR, 1))[:, None]


def corrected(scenario: Scenario, children: Array, widths: Array | int, married: Array) -> Fertility:
    """The schedules, from the `children` that a woman has in each age group before correction."""
    adjusted = children * factors(scenario)
    return Fertility(adjusted / widths, adjusted.sum(axis=-1), children / widths, running(np.add, children), married)


def fertility_1988(scenario: Scenario) -> Fertility:
    """f(i) = n(i) · C · G(i) · (1 - control) (Fucaraccio 1988, I.ii)."""
    married = married_1988(scenario[v.MARRIAGE_AGE], scenario[v.YEARS_TO_HALF])
    final, control = (np.asfortranarray(scenario[each])[..., None] for each in (v.EVER_MARRIED, v.CONTROL))
    children = in_age_groups(married * NATURAL_1988) * (final * (1 - control))
    return corrected(scenario, children, AGES_IN_GROUP, married[..., LAST_IN_GROUP] * final)
