"""Who takes the adjustment to an area's target, when one member has migration of its own. Worked by hand."""

import numpy as np
import pytest

from fucaraccio.model.areas.raking import Layer, raked


def test_its_neighbour_takes_the_migrants_and_both_share_the_births_and_deaths():
    people = np.ones((2, 2, 21)) * np.array([900.0, 100.0])[:, None, None]
    wanted = np.full((1, 2, 21), 1020.0)
    area = Layer(1, ["Area"], np.zeros(2, int), np.arange(21), wanted)
    large, small = raked(people, [area], stated_at=np.array([2, 0]))
    assert (large[0, 1:15], small[0, 1:15]) == (pytest.approx(900), pytest.approx(120))
    for age in (0, 15, 20):
        assert (large[0, age], small[0, age]) == pytest.approx((918, 102))
