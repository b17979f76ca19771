"""The figures by which runs are compared."""

from collections.abc import Sequence

import numpy as np

from fucaraccio.model.arrays import ratio
from fucaraccio.scenario.axes import STEP, Array

INDICATORS = (
    "population",
    "mean_growth_rate",
    "percent_under_15",
    "percent_15_to_64",
    "percent_65_and_over",
    "dependency_ratio",
)


def indicators(population: Array, dates: Sequence[int] = ()) -> dict[str, Array]:
    """Each indicator by date, from people by date, sex and age. Growth is the mean since the first date."""
    by_age = population.sum(axis=-2)
    young, adult, old = (by_age[..., ages].sum(axis=-1) for ages in (slice(3), slice(3, 13), slice(13, None)))
    total = young + adult + old
    years = np.array(dates, float) - dates[0] if dates else STEP * np.arange(total.shape[-1], dtype=float)
    growth = ratio(np.log(np.maximum(ratio(total, total[..., :1]), 1e-300)), years)
    shares = [100 * ratio(part, total) for part in (young, adult, old)]
    return dict(zip(INDICATORS, [total, 1000 * growth, *shares, 100 * ratio(young + old, adult)], strict=True))
