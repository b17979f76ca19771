import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fucaraccio import InputError, load, project
from fucaraccio.model.areas.migration import balanced
from fucaraccio.scenario import patterns
from fucaraccio.scenario import regional_variables as r
from tests.helpers import by_age, run, scenario, text_of
from tests.model.strategies import scenarios


def at(age, women, men=None):
    values = np.zeros((2, 17))
    values[:, age // 5] = women, women if men is None else men
    return values


def two_regions(options=(), **changes):
    """1000 women and 1000 men aged 20-24 in each region, no births, and the mortality of the paper's group 1."""
    values = by_age(at(20, 1000)) | {"control": 1, "infant_mortality": 0.39278}
    values |= {"activity_rate_male": [[0.8] * 17, [0.9] * 17], "activity_rate_female": 0.3, "activity_tfr": 6}
    values |= {"reference_activity_rate": 0.5, "reference_tfr": 2, "migration_propensity": [0.5, 0.25]}
    values |= {"labour_demand": [[1100, 1000], [1100, 1500]], "migrant_share": at(25, 1, 3)}
    return scenario(2, 5, {"kind": "regions", **dict(options)}, **(values | changes))


def test_two_regions_over_one_period_by_hand():
    # The paper prints P(20-24) as .90310 and .90238: 903.10 women and 902.38 men reach 25-29.
    # Fertility is 0, below TAR, so women work at .5; men at the last date's .9.
    # Supply = 451.55 + 812.142 = 1263.692. Region 1: 263.692 unemployed, half leave. Region 2: 236.308 jobs
    # vacant, a quarter filled. A quarter of the migrants are women.
    result = project(two_regions())
    close = {"abs": 0.02}
    assert result.labour_supply[:, 0] == pytest.approx([1100, 1100])
    assert result.labour_supply[:, 1] == pytest.approx([1263.692, 1263.692], **close)
    assert result.theoretical_unemployment[:, 1] == pytest.approx([263.692, -236.308], **close)
    assert result.net_migration[:, 0] == pytest.approx([-131.846, 59.077], **close)
    assert result.population[0, 1, :, 5] == pytest.approx([903.10 - 32.9615, 902.38 - 98.8845], **close)
    assert result.population[1, 1, :, 5] == pytest.approx([903.10 + 14.769, 902.38 + 44.308], **close)
    assert result.deaths[:, 0] == pytest.approx([194.52, 194.52], **close)
    assert result.death_rate[0, 0] == pytest.approx(1000 * 194.52 / (2.5 * (2000 + 1673.634)), abs=0.01)


def test_closing_the_same_system_moves_only_those_who_are_called_for():
    result = project(two_regions({"closed_system": "yes"}))
    assert result.net_migration[:, 0] == pytest.approx([-59.077, 59.077], abs=0.02)


def test_emigration_is_capped_at_what_a_cell_holds():
    result = project(two_regions(migration_propensity=[5, 0]))  # 1318.46 would leave, 988.85 of them men
    assert result.population[0, 1, :, 5] == pytest.approx([903.10 - 329.615, 0], abs=0.05)
    assert result.capped_emigration[:, 0] == pytest.approx([988.845 - 902.38, 0], abs=0.05)


def test_the_report_says_that_emigration_was_capped(examples):
    outcome = run("replay", "REGIONES", "--as", "R", "--set", "Sierra.migration_propensity=10").succeeded()
    assert "la emigración se recortó" in outcome.err
    assert "la emigración se recortó" in text_of("R.LST")
    assert "EMIGRACION RECORTADA" in text_of("R.LST")


@pytest.mark.parametrize(("tfr", "rate"), [(7, 0.3), (6, 0.3), (5, 0.35), (3, 0.45), (2, 0.5), (1, 0.5)])
def test_womens_activity_follows_fertility_through_its_three_branches(tfr, rate):
    result = project(two_regions({"method": "revised"}, control=None, tfr=tfr))
    np.testing.assert_allclose(result.activity_rate[:, 1, 0], rate)
    np.testing.assert_allclose(result.activity_rate[:, 0, 0], 0.3)


def test_mens_activity_is_linear_in_time_and_demand_compounds(examples):
    result = project(load("REGIONES.toml"))
    assert result.activity_rate[1, :, 1, 3] == pytest.approx([0.70, 0.62, 0.54, 0.46, 0.38])
    assert result.labour_demand[0, :3] / result.labour_supply[0, 0] == pytest.approx([1, 1.04**5, (1.04 * 1.035) ** 5])


@pytest.mark.slow
@pytest.mark.parametrize("method", ["1988", "revised"])
@given(data=st.data())
def test_change_is_births_less_deaths_plus_migration(method, data):
    result = project(data.draw(scenarios(method, regional=True)))
    people = result.total_population
    assert np.isfinite(result.population).all() and (result.population >= 0).all()
    scale = 1e-9 * (people.max() + result.births.max())
    np.testing.assert_allclose(np.diff(people), result.births - result.deaths + result.net_migration, atol=scale)


@pytest.mark.slow
@given(scenarios("1988", regional=True))
def test_without_propensity_regions_are_social_groups(regions):
    groups = regions.with_options(kind="groups", closed_system="no")
    for variable in regions.stored():
        groups = groups.with_values(variable, np.nan) if variable.regional else groups
    assert np.array_equal(project(regions.with_values(r.PROPENSITY, 0)).population, project(groups).population)


@pytest.mark.slow
@given(scenarios("1988", regional=True))
def test_a_closed_system_makes_and_loses_no_migrant_of_any_sex_or_age(regions):
    result = project(regions.with_options(closed_system="yes"))
    closed = result.closed_population.sum(axis=0)
    np.testing.assert_allclose(result.population.sum(axis=0), closed, atol=1e-12 * closed.max())


def test_arrivals_take_the_sex_and_age_of_those_who_leave():
    moved = balanced(np.array([at(20, -30, -10), at(40, 60, 0), at(60, 0, 20)]), 3)
    np.testing.assert_allclose(moved, [at(20, -30, -10), at(20, 22.5, 7.5), at(20, 7.5, 2.5)])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"reference_tfr": 6}, r"TAR \(6\) debe ser menor que la TAI \(6\)"),
        ({"activity_rate_female": 1.2}, "fuera de rango"),
        ({"migrant_share": 0}, "toda cero"),
        ({"labour_demand": None}, "falta demanda"),
    ],
)
def test_impossible_regions_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        project(two_regions(**changes))


def test_ready_made_migrants_are_what_their_names_say():
    families, young, women, mixed = (pattern.values for pattern in patterns.MIGRANTS)
    for values in (families, young, women, mixed):
        assert values.sum() == pytest.approx(1, abs=1e-4)
    assert families[:, :3].sum() > mixed[:, :3].sum() > 2 * young[:, :3].sum()
    assert young[:, 3:7].sum() > 0.75
    assert women[0].sum() == pytest.approx(0.75, abs=1e-4)
