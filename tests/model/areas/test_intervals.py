"""The 80% interval, by hand."""

import math

import numpy as np
import pytest

from fucaraccio import project
from fucaraccio.model.areas import intervals
from fucaraccio.model.areas.two_censuses import Tier
from tests.helpers import revised


def test_the_width_comes_from_the_runs_spread_the_areas_own_past_its_size_and_the_horizon():
    sizes, past = [900, 9900, 19_900, 69_300], [0.04, -0.1, 0.5, np.nan]
    result = project(revised(4, 20, population=sizes))
    tier = Tier(np.arange(4), np.zeros(4, int), None, None, None, np.array(past), None, None)
    found = intervals.bounded(result, result, [tier])
    spread = (3 * 0.1 + 2 * 0.025) / 5  # the median of three areas, and two usual ones
    for row, own in enumerate([0.04, 0.1, 0.2, 2 * spread]):  # the third is capped; the fourth has no earlier census
        square = ((2 * spread) ** 2 + (0.8 * own) ** 2 + 9 / (sizes[row] + 100)) * (1 - sizes[row] / 100_000)
        factors = np.exp([math.sqrt(square) * (years / 10) ** 0.8 for years in (0, 5, 10, 15, 20)])
        assert found.population_high[row] == pytest.approx(result.total_population[row] * factors)
        assert found.population_low[row] == pytest.approx(result.total_population[row] / factors)
