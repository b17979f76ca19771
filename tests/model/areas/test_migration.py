import numpy as np
import pytest

from fucaraccio import project
from tests.helpers import by_age, revised

NO_MARRIAGE = dict.fromkeys(("marriage_age", "ever_married", "years_to_half_married", "control"))
STILL = NO_MARRIAGE | {"asfr": 0, "infant_mortality": None, "mx": [0] * 21 + [0.5]}


@pytest.mark.parametrize("rate", [8, -30])
def test_a_rate_comes_back_as_the_results_measure_it(rate):
    assert project(revised(years=15, migration_rate=rate)).migration_rate[0] == pytest.approx([rate] * 3)
    even = project(revised(years=15, options={"migration_timing": "even"}, migration_rate=rate))
    assert even.migration_rate[0] == pytest.approx([rate] * 3, rel=0.02)


def test_a_rate_by_age_acts_on_the_years_lived_at_that_age():
    rates = np.zeros((2, 21))
    rates[1, 4] = 40
    result = project(revised(**by_age(np.full((2, 21), 900)), **STILL, migration_rate_by_age=rates))
    assert result.population[0, 1, :, 4] == pytest.approx([900, 1100])  # 200 = .04 × 2.5 × (900 + 1100)


def test_even_timing_by_hand():
    """Of 100 women of 20-24, half come at the start and are 25-29 at the end; all count toward the births."""
    migrants = np.zeros((2, 21))
    migrants[0, 4] = 100
    values = (
        by_age(np.eye(2, 21, 15)) | STILL | {"asfr": [0, 0, 0.1, 0.2, 0, 0, 0, 0], "net_migration_by_age": migrants}
    )
    result = project(revised(options={"migration_timing": "even"}, **values))
    assert result.population[0, 1, 0, 4:6] == pytest.approx([50, 50])
    assert result.births[0, 0] == pytest.approx(2.5 * (50 * 0.1 + 50 * 0.2 + 50 * 0.1))


@pytest.mark.parametrize("shares", [None, np.ones((2, 17))])
def test_emigrants_are_drawn_from_those_who_are_there(shares):
    people = np.array([[50.0] * 21, [1000.0] * 21])
    values = by_age(people) | STILL | {"migrant_share": shares}
    closed, result = (project(revised(**values, net_migration=each)) for each in (0, -3000))
    staying = result.population[0, 1, :, 1:] / closed.population[0, 1, :, 1:]
    assert result.net_migration[0, 0] == pytest.approx(-3000) and not result.capped_emigration.any()
    assert staying[0] == pytest.approx(staying[1]) and staying.min() > 0.25


def test_a_few_emigrants_follow_the_users_own_shares_exactly():
    shares = np.zeros((2, 17))
    shares[:, 6] = 1, 3
    result = project(revised(**by_age(np.full((2, 21), 900)), **STILL, migrant_share=shares, net_migration=-100))
    assert result.population[0, 1, :, 6] == pytest.approx([875, 825])


def test_more_emigrants_than_people_hit_the_cap():
    result = project(revised(net_migration=-5000))
    assert result.total_population[0, 1] == pytest.approx(0, abs=1) and result.capped_emigration[0, 0] > 2000


def test_emigrants_who_could_not_leave_are_booked_in_their_own_period():
    result = project(revised(1, 10, {"migration_timing": "even"}, net_migration=[0, -9000]))
    assert result.capped_emigration[0, 0] == 0
    assert result.capped_emigration[0, 1] - result.net_migration[0, 1] == pytest.approx(9000, rel=0.02)
