"""How a series goes on from its last figure: as countries at that level have moved, and for a while as it was moving.

Each path takes the `last` figure, the one five years `before` it (nan where unknown) and a number of five-year
`steps`. It gives the figures that follow, along a new first axis. After Alkema and others (2011), Raftery and others
(2013) and Azose and Raftery (2015), with broken lines in place of their curves and no return to replacement.
"""

import numpy as np

from fucaraccio.model.outlook.coefficients import E0_LEVELS, FITTED, MEAN_AGE_LEVELS, TFR_LEVELS, Coefficients
from fucaraccio.scenario.axes import FEMALE, MALE, Array

LEAST_TFR = 0.01  # so that a figure of zero has a logarithm
TRANSITION = (2, 5)  # total fertility late and early in its fall, where a country's own pace tells little and much
MOST_OWN_FERTILITY = 0.2  # in logs. A larger departure from the usual change is a shock, or a change of source
MOST_OWN_GAIN = 1.5  # the same, in years of life
# Of a country's own gain in e0, the share that the next step keeps, and that each later one keeps of that. These two
# are set, not fitted: a fit takes twice as much, since history's revised series are smoother than the latest figures.
OWN_GAIN_KEPT, OWN_GAIN_FADING = 0.4, 0.7
USUAL_GAP, WIDEST_GAP = 5, 10  # between the sexes' e0
USUAL_MEAN_AGE = 29
OLDEST_MEAN_AGE = 34  # a year above any in the history
HIGHEST_E0 = (92, 89)  # of women and men: well above any in the history, and still within the model tables


def fertility_change(tfr: Array, fit: Coefficients = FITTED) -> Array:
    """The usual change in the logarithm of total fertility, in five years."""
    return np.asarray(np.interp(_log(tfr), np.log(TFR_LEVELS), fit.fertility_change))


def fertility(last: Array, before: Array, steps: int, fit: Coefficients = FITTED) -> Array:
    own = _within(_log(last) - _log(before) - fertility_change(before, fit), MOST_OWN_FERTILITY)
    own = own * np.interp(_log(last), np.log(TRANSITION), fit.own_fertility_kept)
    path = [last]
    for step in range(steps):
        path.append(path[-1] * np.exp(fertility_change(path[-1], fit) + own * fit.own_fertility_fading**step))
    return np.stack(path)[1:]


def e0_gain(e0: Array, fit: Coefficients = FITTED) -> Array:
    """The usual gain in five years; the sexes are on the last axis. Men gain more where they are far behind."""
    women = np.interp(e0[..., FEMALE], E0_LEVELS, fit.e0_gain)
    gap = np.clip(e0[..., FEMALE] - e0[..., MALE], 0, WIDEST_GAP)
    return np.stack([women, women + fit.gap_closing * (gap - USUAL_GAP)], axis=-1)


def life_expectancy(last: Array, before: Array, steps: int, fit: Coefficients = FITTED) -> Array:
    """The sexes are on the last axis."""
    own = OWN_GAIN_KEPT * _within(last - before - e0_gain(before, fit), MOST_OWN_GAIN)
    path = [last]
    for step in range(steps):
        gained = path[-1] + e0_gain(path[-1], fit) + own * OWN_GAIN_FADING**step
        path.append(np.minimum(gained, np.maximum(last, HIGHEST_E0)))
    return np.stack(path)[1:]


def mean_age(last: Array, tfr: Array, fit: Coefficients = FITTED) -> Array:
    """Mothers get older once families are small. `tfr` has total fertility at the start of each step."""
    path = [last]
    for level in tfr:
        usual = np.interp(level, MEAN_AGE_LEVELS, fit.mean_age_change)
        moved = path[-1] + usual - fit.mean_age_pull * (path[-1] - USUAL_MEAN_AGE)
        path.append(np.minimum(moved, np.maximum(last, OLDEST_MEAN_AGE)))
    return np.stack(path)[1:]


def migration(last: Array, before: Array, steps: int, fit: Coefficients = FITTED) -> Array:
    """Rates or head counts. It is linear, so that places whose migrants cancel out go on doing so."""
    of_last, of_before = fit.migration_kept
    first = of_last * last + of_before * np.where(np.isnan(before), last, before)
    return np.multiply.outer(fit.migration_fading ** np.arange(steps), first)


def _log(tfr: Array) -> Array:
    return np.log(np.maximum(tfr, LEAST_TFR))


def _within(departure: Array, most: float) -> Array:
    """An unknown departure is none."""
    return np.clip(np.nan_to_num(departure), -most, most)
