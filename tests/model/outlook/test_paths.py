import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fucaraccio.model.outlook import paths
from fucaraccio.model.outlook.coefficients import Coefficients
from fucaraccio.model.outlook.starting import implied_tfr

ROUND = Coefficients((-0.1,) * 7, (0.5, 0.5), 0.5, (2.0,) * 5, 0.1, (0.4,) * 3, 0.1, (0.6, 0.2), 0.5)
UNKNOWN = np.array(np.nan)


def test_fertility_by_hand():
    """It fell by .2 in logs where .1 is usual: half of the difference is kept, and then a quarter."""
    path = paths.fertility(np.array(3.0), np.array(3 * np.exp(0.2)), 2, ROUND)
    assert path == pytest.approx(3 * np.exp([-0.15, -0.275]))


def test_life_expectancy_by_hand():
    """Men are 8 years behind, 3 more than usual, and so gain .3 more; then .27 more."""
    path = paths.life_expectancy(np.array([70.0, 62]), np.full(2, np.nan), 2, ROUND)
    assert path == pytest.approx(np.array([[72, 64.3], [74, 66.57]]))


def test_mean_age_and_migration_by_hand():
    assert paths.mean_age(np.array(27.0), np.array([2.0, 2]), ROUND) == pytest.approx([27.6, 28.14])
    assert paths.migration(np.array(10.0), np.array(-5.0), 3, ROUND) == pytest.approx([5, 2.5, 1.25])
    assert paths.migration(np.array(10.0), UNKNOWN, 1, ROUND) == pytest.approx([8])


@given(st.floats(0.5, 9), st.floats(0.5, 9))
def test_fertility_settles_below_replacement(last, before):
    path = paths.fertility(np.array(last), np.array(before), 60)
    assert path.min() > 0.4 and path.max() < 11
    assert 1.2 < path[-1] < 1.9


@given(st.floats(25, 90), st.floats(-2, 12), st.floats(-10, 10))
def test_life_expectancy_stays_within_the_tables(women, gap, gain):
    last = np.array([women, women - gap])
    path = paths.life_expectancy(last, last - gain, 60)
    assert (np.diff(path[:, 0]) >= 0).all() and path.max() <= 92
    assert path[-1, 1] <= max(89, last[1])


def test_implied_fertility_by_hand():
    """700 women, 200 of them aged 25-34, and 200 children: (10.65 - 12.55 * 2/7) * 2/7."""
    assert implied_tfr(np.full((2, 17), 100.0)) == pytest.approx(2.01837, abs=1e-5)
