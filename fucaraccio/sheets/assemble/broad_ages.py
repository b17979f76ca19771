"""Head counts in broad or uneven age groups, split into five-year ones."""

from functools import cache

import numpy as np

from fucaraccio.model.mortality.models import families
from fucaraccio.scenario.axes import STEP, TO_80, Array
from fucaraccio.scenario.checks import LOWEST_OPEN_AGE
from fucaraccio.sheets.reading import Span

TOP = 105


def are_broad(spans: list[Span]) -> bool:
    """Whether some group runs across the edge of a five-year one, or the open group starts too soon."""
    across = any(end and start < 100 and start // STEP != (end - 1) // STEP for start, end in spans)
    return across or (spans[-1][1] is None and spans[-1][0] < LOWEST_OPEN_AGE)


@cache
def _stationary() -> Array:
    """Years lived at each single age in the default model life table of a life expectancy near 72."""
    alive, lived = families.published_levels("latin-america")
    level = np.abs(lived.sum(axis=-1).mean(axis=-1) / alive[0, 0, 0] - 72).argmin()
    ages = [0, 1, *range(STEP, TOP + 1, STEP)]
    survivors = np.append(alive[level].mean(axis=0), alive[level, :, -1].mean() / 10)
    return np.exp(np.interp(np.arange(TOP) + 0.5, ages, np.log(survivors)))


def split(spans: list[Span], people: list[float]) -> dict[Span, float]:
    """Each group keeps its count, and follows the model times a factor that changes smoothly from group to group."""
    starts = np.minimum([start for start, _ in spans], TOP - 1)
    counts = np.bincount(np.unique(starts, return_inverse=True)[1], people)
    starts = np.unique(starts)
    group, model = np.searchsorted(starts, np.arange(TOP), "right") - 1, _stationary()
    middles = np.add.reduceat(model * np.arange(TOP), starts) / np.add.reduceat(model, starts)
    single = model
    for _ in range(4):
        factors = np.log(np.maximum(counts, counts.max() * 1e-6 + 1e-9) / np.add.reduceat(single, starts))
        single = single * np.exp(np.interp(np.arange(TOP), middles, factors))
    single *= (counts / np.add.reduceat(single, starts))[group]
    top = min(max(-(-starts[-1] // STEP) * STEP, TO_80.starts[-1]), TOP - STEP)
    edges = range(0, top + 1, STEP)
    return {
        (age, age + STEP if age < top else None): count
        for age, count in zip(edges, np.add.reduceat(single, edges).tolist(), strict=True)
    }
