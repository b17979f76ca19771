import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fucaraccio import project
from fucaraccio.model.yearly import breakdown, events, graduation, rounding
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.targets import in_all
from tests.helpers import by_age, revised, scenario

SINGLE = breakdown.spans_of(["single"], 100)


def test_sprague_gives_back_a_cubic():
    single = 5000 - 30 * np.arange(81) - 0.002 * np.arange(81) ** 3
    five = graduation.in_fives(single)
    assert graduation.divided(five, graduation.sprague_shares(five)) == pytest.approx(single)


@settings(max_examples=20)
@given(st.integers(0, 9999), st.sampled_from(["1988", "revised"]))
def test_years_and_ages_add_up_to_the_five_year_results_and_balance(seed, method):
    random = np.random.default_rng(seed)
    people = random.integers(0, 3, (3, 2, 17)) * random.integers(1, 500, (3, 2, 17))
    moves = {"net_migration": random.uniform(-3000, 3000, (3, 3))} if method == "revised" else {}
    result = project(scenario(3, 15, {"method": method}, **by_age(people), **moves))
    counts = breakdown.counts(result, breakdown.spans_of(["single"], breakdown.open_age(result)), yearly=True)
    assert counts.by_age.min() >= 0
    assert graduation.in_fives(counts.by_age[:, ::5]) == pytest.approx(result.population)
    for key in ("births", "deaths", "net_migration"):
        assert getattr(counts, key).reshape(3, 3, 5).sum(axis=-1) == pytest.approx(getattr(result, key), abs=1e-6)
    assert np.diff(counts.totals) == pytest.approx(counts.births - counts.deaths + counts.net_migration, abs=1e-5)
    assert moves or not counts.net_migration.any()


def from_a_census(single):
    single = np.tile(single, (1, 2, 1))
    run = revised(
        years=10, infant_mortality=0.005, population_by_single_age=single, **by_age(graduation.in_fives(single))
    )
    return breakdown.counts(project(run), SINGLE, yearly=True).by_age[0, :, 0]


def test_a_small_cohort_stays_small_as_it_ages():
    census = np.full(101, 10_000.0)
    census[22] = 6000
    women = from_a_census(census)
    assert women[0] == pytest.approx(census)
    for year in range(11):
        assert women[year, 22 + year] / women[year, 23 + year] == pytest.approx(0.6, abs=0.005)


def test_heaping_does_not_travel():
    census = np.where(np.arange(101) % 5, 8000, 18_000.0)
    women = from_a_census(census)
    assert women[0] == pytest.approx(census)
    assert women[2, 32] / women[2, 33] == pytest.approx(1, abs=0.005)


def test_targets_between_dates_are_met_in_their_own_years():
    from dataclasses import replace

    wanted = {1982: 2100, 1983: 2300, 1988: 2500}
    run = replace(revised(years=10), targets=tuple(in_all("total", *each) for each in wanted.items()))
    counts = breakdown.counts(project(run), SINGLE, yearly=True)
    assert counts.totals[0, [2, 3, 8]] == pytest.approx(list(wanted.values()))
    assert np.diff(counts.totals) == pytest.approx(counts.births - counts.deaths + counts.net_migration)


def test_deaths_in_a_stationary_population_fall_at_the_life_tables_ages():
    from fucaraccio.model.methods import METHODS

    run = revised(options={"start": "stationary"}, infant_mortality=None, e0=70)
    result, table = project(run), METHODS["revised"].life_tables(run).survivors[0, 0, 0]
    ours, expected = events.deaths_by_age(result)[0, 0, 0, 2:], -np.diff(table, append=0)[3:]
    assert np.abs(ours / ours.sum() - expected / expected.sum()).max() < 0.006


def test_births_go_by_the_mothers_age():
    rates = np.array([0, 0.1, 0.3, 0, 0, 0, 0, 0])
    unused = dict.fromkeys(("marriage_age", "ever_married", "years_to_half_married", "control"))
    result = project(revised(asfr=rates, infant_mortality=0.005, **unused, **by_age(np.ones((2, 17)))))
    assert events.births_by_age(result)[0, 0] == pytest.approx(rates / 0.4, abs=0.001)


@given(st.integers(0, 9999), st.sampled_from([0.3, 3, 3000]), st.integers(1, 40))
def test_every_rounded_figure_at_every_level_is_next_to_the_exact_one(seed, size, groups):
    random = np.random.default_rng(seed)
    values = random.exponential(size, (groups, 2, 17)) * (random.random((groups, 2, 17)) > 0.1)
    names = [str(number) for number in range(groups)]
    part_of = {name: "ABC"[random.integers(3)] for name in names[1:]} | {"A": "N", "B": "N"}
    rounded = rounding.whole(values, list(hierarchy.tiers(names, part_of)))
    assert (rounded % 1 == 0).all() and not rounded[values == 0].any()
    for rows in (*hierarchy.members(names, part_of).values(), *([row] for row in range(groups))):
        error = (rounded - values)[rows].sum(axis=0)
        assert max(np.abs(error).max(), np.abs(error.sum(axis=1)).max(), abs(error.sum())) < 1
