"""Taking a life table that stops early on to 100+, with Kannisto's logistic."""

from itertools import combinations

import numpy as np

from fucaraccio.model.arrays import bisect
from fucaraccio.model.mortality import death_rates
from fucaraccio.model.mortality.death_rates import ROWS
from fucaraccio.scenario.axes import STEP, Array

SLOPES = (0.07, 0.14)  # of the logit, per year of age: noisy data must not give a flat or an absurd old age
FITTED = 6  # age groups
OUTLIER = 0.15  # in logits: a rate farther than this from the line counts as this far
# Tables of every level come near a rate of one half at 102.5; the fitted slope leans this much toward that.
LEAN = 0.75


def _logit(m: Array) -> Array:
    m = np.clip(m, 1e-4, 0.9)
    return np.log(m / (1 - m))


def _own_line(m: Array) -> tuple[Array, Array]:
    """The last group's logit, and the slope of the last fifteen years."""
    logit = _logit(m[..., -3:])
    return logit[..., -1], np.clip((logit[..., -1] - logit[..., 0]) / (2 * STEP), *SLOPES)


def _fitted_line(m: Array) -> tuple[Array, Array]:
    """The same over thirty years of age, by medians, so that one or two wild rates hardly move it."""
    logit, ages = _logit(m[..., -FITTED:]), STEP * np.arange(1.0 - FITTED, 1)
    pairs = [(logit[..., j] - logit[..., i]) / (ages[j] - ages[i]) for i, j in combinations(range(FITTED), 2)]
    slope = np.clip(np.median(pairs, axis=0), 0.04, SLOPES[1])
    levels = logit - slope[..., None] * ages
    middle = np.median(levels, axis=-1, keepdims=True)
    level = np.average(
        np.clip(levels, middle - OUTLIER, middle + OUTLIER), axis=-1, weights=np.arange(1, FITTED + 1) ** 2
    )
    toward = -level / max(STEP * (ROWS - m.shape[-1]), STEP)
    return level, np.clip((1 - LEAN) * slope + LEAN * toward, *SLOPES)


def old_rates(m: Array, open_rate: Array | None) -> Array:
    """Rates from the open age to 100+, given the closed groups' m(x).

    A table that reaches 80 and ends on the fitted line goes on from its own last rates. Where the open group's rate is
    known, the curve is raised or lowered to keep the life expectancy that it implies, unless it is below those of the
    groups before it.
    """
    level, slope = _fitted_line(m)
    own_level, own_slope = _own_line(m)
    is_smooth = (np.abs(own_level - level) < 0.25) & (np.abs(own_slope - slope) < 0.04) & (m.shape[-1] > 16)
    level, slope = np.where(is_smooth, own_level, level), np.where(is_smooth, own_slope, slope)
    line = level[..., None] + slope[..., None] * STEP * np.arange(1, ROWS - m.shape[-1] + 1)

    def old(shift: Array) -> Array:
        return 1 / (1 + np.exp(-line - shift[..., None]))

    none = np.zeros_like(slope)
    if open_rate is None:
        return old(none)
    believed = open_rate >= np.maximum(np.median(m[..., -3:], axis=-1), 0.01)
    if line.shape[-1] == 1:
        return np.where(believed | (open_rate >= np.maximum(m[..., -1] / 2, 0.01)), open_rate, old(none)[..., 0])[
            ..., None
        ]
    shift = bisect(lambda trial: 1 / death_rates.expectancy(old(trial)) - open_rate, none - 4, none + 4, 36)
    return old(shift * believed)


def closed(q: Array, open_rate: Array | None) -> tuple[Array, Array]:
    """l(x) and L(x) to 100+, from the closed groups' q(x) and perhaps the open group's rate."""
    return continued(q, old_rates(death_rates.rate_in_five_years(q), open_rate))


def continued(q: Array, old: Array) -> tuple[Array, Array]:
    return death_rates.columns(
        np.concatenate([q, death_rates.dying_in_five_years(old[..., :-1])], axis=-1), old[..., -1]
    )


def on_its_own_slope(q: Array) -> tuple[Array, Array]:
    """For a model's table, which has no noise."""
    level, slope = _own_line(death_rates.rate_in_five_years(q))
    return continued(
        q, 1 / (1 + np.exp(-level[..., None] - slope[..., None] * STEP * np.arange(1, ROWS - q.shape[-1] + 1)))
    )
