"""Years are smooth across periods and still add up. The seven towns are stationary under their rates."""

from dataclasses import replace

import numpy as np
import pytest

from fucaraccio import load, project
from fucaraccio.model.areas.steering import booked
from fucaraccio.model.step import Step
from fucaraccio.model.yearly import breakdown, cohorts, events, graduation
from fucaraccio.scenario.targets import Target
from tests.helpers import ROOT, by_age, exported, long_table, revised, run
from tests.model.areas.test_small_areas import areas, censuses

TOWNS = ROOT / "tests" / "cases" / "towns"
SINGLE = breakdown.spans_of(["single"], 100)
NO_MODEL = dict.fromkeys(("control", "marriage_age", "ever_married", "years_to_half_married", "infant_mortality"))


def towns(*names, years=15, census="towns-2020.csv"):
    tables = [TOWNS / name for name in (census, *names)]
    outcome = run("import", *tables, "--as", "X", "--method", "revised", "--years", years).succeeded()
    return project(load("X.toml")), outcome


def yearly(variable, group="Upland"):
    table = long_table(run("export", "X", "--yearly", "--variables", variable, "--groups", group).succeeded().out)
    return [value for (_, _, _, sex, age), value in table.items() if not sex and not age]


def test_a_stationary_population_is_constant_in_every_year_and_age():
    people = breakdown.counts(towns("stationary-rates.csv")[0], SINGLE, yearly=True).by_age[0]
    assert people == pytest.approx(np.broadcast_to(people[0], people.shape), rel=0.02)
    assert (np.diff(people[..., :-1], axis=-1) < 1).all()


def test_falling_births_have_no_step_at_a_periods_edge():
    result, _ = towns("tfr-falling.csv", years=20)
    births = np.array(yearly("births", "total"))
    change = np.diff(np.log(births))
    for edge in (4, 9, 14):  # the change across it is like those of the years on either side
        assert change[edge] == pytest.approx((change[edge - 1] + change[edge + 1]) / 2, abs=0.005)
    assert births.reshape(-1, 5).sum(axis=1) == pytest.approx(result.births.sum(axis=0))


def test_births_that_fall_along_a_line_do_so_within_each_period():
    assert events.by_year(np.array([[500.0, 450, 400]]))[0, 0] == pytest.approx([104, 102, 100, 98, 96])
    assert events.by_year(np.array([[1000.0, 1, 1000]])).min() >= 0


def test_a_spike_digs_no_hollow_beside_it():
    people = np.full((1, 1, 21), 1000.0)
    people[..., 4] = 6000
    single = graduation.divided(people, graduation.sprague_shares(people))[0, 0]
    assert single.min() > 0.98 * 200 and single[:15] == pytest.approx(200, rel=0.02)


def test_ages_0_to_4_are_the_years_births_in_reverse_less_their_deaths():
    """With a loss of 10% by ages 0-4, age 0 has lost 7.2% and age 4 11.4%."""
    alive = graduation.stationary(np.array([[[0.9, *[0.99] * 21]]]))
    assert alive[0, 0, 0, [0, 4]] == pytest.approx([0.928, 0.886])
    single, people = np.ones((1, 1, 101)), np.full((1, 1, 21), 5.0)
    young = cohorts._five_years_on(single, people, np.array([[100.0, 100, 100, 100, 200]]), alive)[0, 0]
    assert young[0] / young[4] == pytest.approx(2 * 0.928 / 0.886)


def test_the_deaths_of_the_periods_newborn_all_fall_at_ages_0_to_4():
    """Only the newborn die: 4% of them."""
    women = np.zeros((2, 21))
    women[0, 4] = 1000
    lived = [96_000, 384_000, *[480_000] * 19, 480_000]
    rates = {"asfr": [0, 0, 0.2, 0, 0, 0, 0, 0], "person_years": lived}
    result = project(revised(**NO_MODEL, **rates, **by_age(women)))
    assert (result.births[0, 0], result.deaths[0, 0]) == pytest.approx((500, 20))
    assert events.deaths_by_age(result)[0, 0, :, 0] == pytest.approx([1 / 2.05, 1.05 / 2.05])


def test_an_adjustment_by_age_is_booked_as_births_deaths_and_migrants():
    """Of each sex: 45 more children are 50 births and 5 deaths; 30 fewer aged 80-84 died; 20 more at 30-34 came."""
    before, change = np.full((1, 2, 21), 1000.0), np.zeros(21)
    change[[0, 6, 16]] = 45, 20, -30
    step = Step(before, np.array([2000.0]), np.array([500.0]))
    found = booked(step, before + change, np.ones(1), np.full((1, 2, 22), 0.9))
    assert np.concatenate(found) == pytest.approx([100, 70, 40])


def test_a_late_targets_adjustment_goes_to_the_cohort_that_will_be_of_that_age():
    """Twice as many aged 30-34 in 2030: those aged 25-29 in 2025 get half of that, in logs."""
    free = towns("stationary-rates.csv", years=10)[0]
    goal = free.population[:, -1].sum(axis=0) * np.where(np.arange(21) == 6, 2, 1)
    led = project(replace(free.answers, targets=(Target("total", 2030, tuple(range(0, 101, 5)), goal),)))
    ratios = (led.population[:, 1].sum(axis=0) / free.population[:, 1].sum(axis=0))[1]
    assert ratios[4:7] == pytest.approx([1, 2**0.5, 1])


def test_a_target_one_year_in_holds_its_level():
    towns("stationary-rates.csv", "target-2021.csv", years=10)
    assert yearly("population")[1:] == pytest.approx([312_800] * 10, rel=1e-3)


def test_targets_between_dates_bring_an_even_flow():
    towns("stationary-rates.csv", "targets-2023-2028.csv")
    assert yearly("net_migration") == pytest.approx([3100] * 3 + [0] * 12, abs=60)


def test_an_uninhabited_place_stays_empty_in_every_result():
    result, _ = towns("stationary-rates.csv", census="empty-place-2020.csv")
    assert sorted(result.total_population[:, -1])[:2] == pytest.approx([0, 10_000], rel=0.01)
    assert np.isfinite(list(exported("X").values())).all()
    run("report", "X", "--yearly", "--ages", "6-11", "-o", "x.xlsx").succeeded()


@pytest.mark.parametrize("seed", [1, 2])
def test_the_short_way_to_yearly_totals_gives_those_of_the_single_ages(seed):
    result = project(areas(*censuses(seed)))
    years = breakdown.years_of(result, yearly=True)
    assert breakdown.totals_in(result, years) == pytest.approx(breakdown.counts(result, [], yearly=True).totals)
