"""A run's own life tables, moved to another life expectancy by one factor on all their death rates."""

import numpy as np

from fucaraccio.model.arrays import ratio
from fucaraccio.scenario.axes import STEP, Array

TRIAL = 0.3  # in logs: life expectancy is nearly a straight line in the factor's log, and this measures its slope
MOST = 1.5  # in logs: no rate is multiplied or divided by more


class Shifting:
    """It needs only survival ratios, so it serves however mortality was given."""

    def __init__(self, survival: Array, e0: Array, infant_mortality: Array) -> None:
        self._e0, self._infant_mortality = e0, infant_mortality
        self._logs, self._lived = np.log(np.maximum(survival, 1e-300), order="F"), _years_lived(survival)
        longer, shorter = (_years_lived(np.exp(self._logs * np.exp(step))) for step in (-TRIAL, TRIAL))
        self._slope = np.maximum((longer - shorter) / (2 * TRIAL), 1e-9)

    def by(self, years: Array) -> tuple[Array, Array, Array]:
        """Survival ratios, e0 and infant mortality, with about so many more years of life by group, period and sex."""
        factors = np.asfortranarray(np.exp(np.clip(-years / self._slope, -MOST, MOST)))
        survival = self._logs * factors[..., None]
        np.exp(survival, out=survival)
        infants = 1 - (1 - self._infant_mortality) ** factors.mean(axis=-1)
        return survival, self._e0 + (_years_lived(survival) - self._lived), infants


def _years_lived(survival: Array) -> Array:
    """The sum of `life_table.person_years`, from the open group down, which takes one pass."""
    lived = ratio(survival[..., -2], 1 - survival[..., -2])
    for age in reversed(range(survival.shape[-1] - 2)):
        lived += 1
        lived *= survival[..., age]
    return STEP * lived
