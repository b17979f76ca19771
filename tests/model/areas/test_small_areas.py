"""Two censuses and targets."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fucaraccio import InputError, project
from fucaraccio.model.areas import past_trends, two_censuses
from fucaraccio.model.areas.sums import sums
from fucaraccio.model.yearly import breakdown
from fucaraccio.scenario.targets import Target, in_all
from fucaraccio.scenario.variables import NET_MIGRATION
from tests.helpers import by_age, revised

PYRAMID = np.tile(np.linspace(1000, 100, 17), (2, 1))
RATES = {"control": None, "marriage_age": None, "ever_married": None, "years_to_half_married": None}
RATES |= {"infant_mortality": None, "tfr": 2.1, "e0": 74}
PART_OF = {"1": "A", "2": "A", "3": "A", "4": "B", "5": "B", "6": "B", "A": "North", "B": "North"}
seeds = st.integers(0, 10_000)


def areas(after, before=None, gap=10, years=20, targets=()):
    earlier = (
        {}
        if before is None
        else {"previous_population": by_age(before)["population_by_age"], "previous_year": 2010 - gap}
    )
    run = revised(len(after), years, first_year=2010, **RATES, **by_age(after), **earlier)
    return replace(run, part_of=PART_OF if len(after) == 6 else {}, targets=tuple(targets))


def censuses(seed, spread=0.3):
    random = np.random.default_rng(seed)
    sizes = 10 ** random.uniform(-2, 2, (6, 1, 1))
    return [
        np.round(PYRAMID * sizes * random.lognormal(0, spread, (6, 1, 1)) * random.lognormal(0, spread, (6, 2, 17)))
        for _ in "ab"
    ]


def assert_balanced(result):
    flows = result.births - result.deaths + result.net_migration
    assert np.diff(result.total_population) == pytest.approx(flows, abs=1e-5)
    assert min(result.population.min(), result.births.min(), result.deaths.min()) >= 0


@pytest.mark.slow
@settings(max_examples=25)
@given(seeds, st.integers(5, 15), st.floats(0.8, 1.25), st.booleans())
def test_targets_at_several_levels_are_met_and_the_accounts_balance(seed, gap, factor, two):
    after, before = censuses(seed)
    run = areas(after, before if two else None, gap)
    free = project(run).population[:, -1]
    state, town = free[:3].sum(axis=0) * factor * np.linspace(0.9, 1.1, 21), free[4].sum() * 0.9
    whole = state.sum() + town + free[[3, 5]].sum() * factor
    wanted = [Target("A", 2030, tuple(range(0, 101, 5)), state), in_all("5", 2030, town), in_all("North", 2030, whole)]
    result = project(replace(run, targets=tuple(wanted)))
    assert result.population[:3, -1].sum(axis=0) == pytest.approx(state, rel=1e-6)
    assert result.total_population[4, -1] == pytest.approx(town, rel=1e-6)
    assert result.total_population[:, -1].sum() == pytest.approx(whole, rel=1e-6)
    assert_balanced(result)


@pytest.mark.slow
@settings(max_examples=25)
@given(seeds, st.integers(5, 15))
def test_past_differences_move_people_within_the_country_and_explode_nowhere(seed, gap):
    after, before = censuses(seed, 0.8)
    result, closed = project(areas(after, before, gap, 50)), project(areas(after, years=50))
    assert_balanced(result)
    assert result.net_migration.sum(axis=0) == pytest.approx(0, abs=1e-5)
    assert np.abs(np.log(result.total_population / closed.total_population)).max() < np.log(8)
    assert (result.population_low <= result.total_population).all()
    assert (np.diff(result.population_high / result.total_population) >= 0).all()


@settings(max_examples=15)
@given(seeds, st.integers(5, 15))
def test_identical_areas_stay_identical(seed, gap):
    after, before = censuses(seed)
    after[1], before[1] = after[0], before[0]
    result = project(areas(after, before, gap, targets=[in_all("A", 2030, after[:3].sum())]))
    assert result.population[0] == pytest.approx(result.population[1])


@pytest.mark.parametrize("gap", [5, 9, 12, 15])
def test_areas_that_changed_alike_have_no_migrants(gap):
    after = PYRAMID * np.arange(1.0, 7)[:, None, None]
    assert project(areas(after, after * 0.8, gap)).net_migration == pytest.approx(0, abs=1e-6)


def test_a_gain_goes_on_at_a_part_of_its_strength_and_fades():
    """Two equal towns: one gained 2% in five years and the other lost it. By hand: 0.7 of that, then 0.8 of it."""
    after = np.array([PYRAMID, PYRAMID]) * 1000
    result = project(areas(after, after * np.exp([-0.02, 0.02])[:, None, None], 5))
    gains = result.net_migration[0] / result.total_population[0, 1:]
    assert (two_censuses.STRENGTHS.level, past_trends.FADE) == (0.7, 0.8)
    assert gains[:2] == pytest.approx([0.014, 0.0112], rel=0.04)


def test_more_children_per_woman_mean_higher_fertility_and_the_same_births_in_all():
    after = np.array([PYRAMID, PYRAMID]) * 1000
    after[0, :, 0] *= 1.44
    tfr = project(areas(after, after)).tfr[:, 0]
    assert (tfr[0] / tfr[1], tfr.mean()) == pytest.approx((1.2, 2.1), rel=1e-3)


def test_an_area_with_no_earlier_census_follows_its_larger_one():
    after = np.array([PYRAMID] * 3)
    before = after * np.array([0.8, 1.2, np.nan])[:, None, None]
    assert project(areas(after, before)).population[2] == pytest.approx(project(areas(after)).population[2])


@pytest.mark.parametrize("year", [2017, 2022, 2028])
def test_a_target_between_dates_is_met_in_its_year(year):
    result = project(areas([PYRAMID], targets=[in_all("total", year, 21_000)]))
    assert breakdown.counts(result, [], yearly=True).totals[0, year - 2010] == pytest.approx(21_000)
    assert_balanced(result)


def test_a_target_at_the_last_date_is_reached_by_degrees():
    free = project(areas([PYRAMID])).total_population[0]
    result = project(areas([PYRAMID], targets=[in_all("total", 2030, free[-1] * 1.1**4)]))
    assert result.total_population[0] / free == pytest.approx(1.1 ** np.arange(5))


@pytest.mark.parametrize("others", [[in_all("B", 2020, 60_000)], [in_all("4", 2020, 150_000)]])
def test_targets_that_contradict_each_other_are_refused(others):
    wanted = [in_all("North", 2020, 200_000), in_all("A", 2020, 60_000), *others]
    with pytest.raises(InputError, match="se contradicen"):
        project(areas([PYRAMID] * 6, targets=wanted))


def test_results_come_for_every_level():
    result = project(areas(*censuses(1)))
    larger = sums(result)
    assert larger.groups == ("A", "B", "North", "total")
    assert larger.population[1] == pytest.approx(result.population[3:].sum(axis=0))


def test_a_target_at_the_first_date_reports_the_people_that_it_added():
    result = project(areas([PYRAMID, 3 * PYRAMID], targets=[in_all("total", 2010, 4.4 * PYRAMID.sum())]))
    assert result.target_adjustment[:, 0] == pytest.approx([0.1 * PYRAMID.sum(), 0.3 * PYRAMID.sum()])


def test_a_target_for_an_age_with_nobody_in_it_is_shared_by_size():
    empty = PYRAMID * (np.arange(17) != 4)
    wanted = Target("total", 2010, tuple(range(0, 81, 5)), 4 * empty + 400 * (empty == 0))
    result = project(areas([empty, 3 * empty], targets=[wanted]))
    assert result.population[:, 0, :, 4] == pytest.approx(np.array([[100, 100], [300, 300]]), rel=1e-3)


def test_migrants_in_proportion_to_size_leave_the_censuses_differences_in_force():
    run = areas([1.2 * PYRAMID, 10 * PYRAMID], [PYRAMID, 10 * PYRAMID])
    without = project(run).net_migration[:, 0]
    stated = project(run.with_values(NET_MIGRATION, np.array([[12.0], [100.0]]))).net_migration[:, 0]
    assert without[0] > 100 and stated - without == pytest.approx([12, 100])
