"""High and low variants of fertility, as in the United Nations' World Population Prospects."""

import numpy as np

from fucaraccio.model.arrays import ratio
from fucaraccio.model.fertility.schedules import Fertility
from fucaraccio.scenario.scenario import Scenario

STEPS = (0.25, 0.4, 0.5)  # children per woman: in the first period, the second, and from then on
SIGNS = {"high": 1, "low": -1}
LEAST_KEPT = 0.25  # of a total fertility so low that the whole step would leave next to none


def varied(scenario: Scenario, fertility: Fertility) -> Fertility:
    """Every age changes in proportion. By dates, the first is today's and stays, and each step is at a period's end."""
    sign = SIGNS.get(scenario.option("variant"))
    if sign is None:
        return fertility
    steps = np.array(STEPS if scenario.option("fertility_by") == "period" else (0, *STEPS))
    by_time = steps[np.minimum(np.arange(fertility.tfr.shape[1]), len(steps) - 1)]
    factors = np.maximum(1 + ratio(np.broadcast_to(sign * by_time, fertility.tfr.shape), fertility.tfr), LEAST_KEPT)
    return fertility._replace(rates=fertility.rates * factors[..., None], tfr=fertility.tfr * factors)
