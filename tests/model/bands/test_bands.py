import gc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fucaraccio import project
from fucaraccio.model.bands import doubt
from fucaraccio.model.bands.tails import Tails
from fucaraccio.model.bands.trajectories import Trajectories
from fucaraccio.model.mortality.shifting import Shifting
from fucaraccio.model.results import Projection
from fucaraccio.outputs import bands
from fucaraccio.outputs.declared import OUTPUTS
from fucaraccio.outputs.view import IN_ALL, View
from fucaraccio.scenario.targets import in_all
from tests.helpers import by_age, revised

PEOPLE = np.linspace(9000, 900, 17) * np.ones((2, 1))
NO_MARRIAGE = dict.fromkeys(("marriage_age", "ever_married", "years_to_half_married", "control", "infant_mortality"))


def country(groups=1, years=30, options=None, people=PEOPLE, **values):
    values = {"tfr": 3, "e0": [67, 63]} | values
    return revised(groups, years, {"trajectories": "100"} | (options or {}), **by_age(people), **NO_MARRIAGE, **values)


def towns(**options):
    draw = np.random.default_rng(1).uniform
    earlier = by_age(PEOPLE * draw(0.8, 1, (6, 1, 1)))["population_by_age"]
    run = country(6, 15, options, previous_population=earlier, previous_year=1970)
    return replace(run, part_of={name: "AB"[row % 2] for row, name in enumerate(run.groups)})


def widths(run, measure=IN_ALL):
    low, high = View(project(run)).band(measure)
    return high - low


@pytest.fixture
def no_doubt(monkeypatch):
    monkeypatch.setattr(doubt, "FERTILITY", doubt.FERTILITY._replace(widths=(0,) * 4))
    monkeypatch.setattr(doubt, "LIFE", doubt.LIFE._replace(widths=(0,) * 3))
    monkeypatch.setattr(doubt, "MIGRATION", doubt.MIGRATION._replace(least=0, of_the_rate=0))


def test_with_no_doubt_every_trajectory_is_the_line(no_doubt):
    result = project(country(2, migration_rate=[[-4], [3]]))
    stack = next(iter(Trajectories(result)))
    for key in ("population", "births", "deaths", "net_migration", "e0", "tfr", "infant_mortality"):
        assert getattr(stack, key)[-2:] == pytest.approx(getattr(result, key), rel=1e-12)
    assert not widths(result.answers, "population").any()


def test_the_band_of_fertility_is_the_fitted_one_by_hand():
    """At 3 children the half-width is .109 in logs after one period, and 6 ** .468 times that after six."""
    view = View(project(country(options={"trajectories": "300"})))
    assert view["tfr_high"][0, [0, 1, 6]] == pytest.approx([3, 3.345, 3.860], abs=0.002)
    assert view["tfr_low"][0, [0, 1, 6]] == pytest.approx([3, 2.690, 2.331], abs=0.002)


@pytest.mark.parametrize("e0", [35, 60, 85])
def test_a_life_table_is_shifted_by_about_the_years_asked_for(e0):
    result = project(country(years=5, e0=e0))
    shifting = Shifting(result.survival_ratio, result.e0, result.infant_mortality)
    survival, found, infants = shifting.by(np.array([[[3.0, 3.0]]]))
    assert found - e0 == pytest.approx(3, abs=0.2)
    assert (survival >= result.survival_ratio).all() and (survival <= 1).all() and infants < result.infant_mortality


def test_a_sum_has_the_sum_of_the_bands_only_if_its_parts_share_their_draws():
    shared = widths(country(2))[:, -1]
    assert shared[2] == pytest.approx(shared[0] + shared[1], rel=1e-5)
    own = widths(country(8, tfr=3 + np.arange(8)[:, None] / 1000, migration_rate=np.arange(8)[:, None] / 1000))[:, -1]
    assert 0.8 < own[8] / own[:8].sum() < 0.97  # the root of .8 + .2 / 8 is .91


def test_quantiles_come_after_summing_over_ages():
    assert widths(country())[0, -1] < 0.95 * widths(country(), "population")[0, -1].sum()


def test_a_seed_repeats_and_another_differs():
    assert (widths(country()) == widths(country())).all()
    assert widths(country(options={"seed": "2"}))[0, -1] != widths(country())[0, -1]


def test_every_trajectory_balances_its_accounts():
    stack = next(iter(Trajectories(project(towns()))))
    assert np.diff(stack.total_population) == pytest.approx(stack.births - stack.deaths + stack.net_migration)
    assert (stack.population >= 0).all()


def test_every_output_has_a_band_around_its_line_on_its_own_axes():
    view = View(project(towns(trajectories="10")), yearly=True, spans=[(6, 12)])
    keys = [key for key in OUTPUTS if view.has(key)]
    view.find_bands(keys)
    for key in keys:
        low, high = view.band(key)
        assert low.shape == view[key].shape and (low <= view[key]).all() and (view[key] <= high).all()
        assert (low < high).any() or key == "capped_emigration"


@pytest.mark.slow
def test_typed_targets_are_taken_as_right():
    found = widths(replace(towns(), targets=(in_all("A", 1990, 700_000),)))
    assert found[6, 2] == 0 and found[6, 3] > 0 and found[0, 2] > 0 and found[7, 2] > 0


def test_targets_with_a_band_bring_it():
    target = in_all("total", 1995, 1_500_000)._replace(band=(1_450_000, 1_600_000))
    view = View(project(replace(towns(), targets=(target,))))
    assert [view[key][-1, -1] for key in ("population_low", "population_high")] == pytest.approx(target.band, rel=1e-3)


def test_small_areas_gain_the_national_doubt():
    result = project(towns())
    assert (widths(towns())[:6, 1:] > 1.1 * (result.population_high - result.population_low)[:, 1:]).all()


@pytest.mark.slow
def test_alone_the_areas_own_doubt_gives_their_intervals(no_doubt):
    result = project(towns(trajectories="1000", interval_scale="2"))
    totals = np.concatenate([each.total_population[:, -1] for each in Trajectories(result)]).reshape(-1, 6)
    low, high = np.quantile(totals[:1000], [0.1, 0.9], axis=0)
    assert high - low == pytest.approx((result.population_high - result.population_low)[:, -1], rel=0.15)
    assert totals.sum(axis=1) == pytest.approx(result.total_population[:, -1].sum(), rel=1e-3)


def test_places_that_take_turns_get_the_same_bands(monkeypatch):
    at_once = widths(towns(trajectories="20"))
    monkeypatch.setattr(bands, "MOST_HELD", 200)
    assert (widths(towns(trajectories="20")) == at_once).all()


@pytest.mark.slow
def test_no_stack_waits_for_the_garbage_collector():
    result = project(replace(towns(trajectories="10"), targets=(in_all("A", 1990, 700_000),)))
    gc.collect()
    gc.disable()
    try:
        View(result, yearly=True).find_fans()
        assert not [each for each in gc.get_objects() if isinstance(each, Projection) and len(each.groups) == 60]
    finally:
        gc.enable()


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.integers(10, 400), st.integers(1, 150))
def test_the_tails_give_numpys_quantiles(number, at_a_time):
    values, tails = np.random.default_rng(number).normal(size=(number, 3)), Tails(3, number)
    for start in range(0, number, at_a_time):
        tails.add(values[start : start + at_a_time])
    assert np.array(tails.ends()) == pytest.approx(np.quantile(values, [0.1, 0.9], axis=0, method="hazen"), abs=1e-6)
