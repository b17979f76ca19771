import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fucaraccio import InputError, project
from fucaraccio.model.areas.sums import sums
from fucaraccio.model.methods import METHODS
from tests import reference_1988
from tests.helpers import PUBLISHED, by_age, records, scenario
from tests.model.strategies import arrays, scenarios


@given(st.data())
def test_the_kernel_agrees_with_plain_python(data):
    def draw(low, high, *shape):
        return data.draw(arrays(low, high, (2, *shape)))

    values = {"marriage_age": draw(11, 30, 3), "ever_married": draw(0.3, 1, 3), "control": draw(0, 0.9, 3)}
    values |= {"years_to_half_married": draw(0.5, 25, 3), "infant_mortality": draw(0.01119, 0.39278, 2)}
    if data.draw(st.booleans()):
        values |= {"fertility_factor": draw(0.2, 3, 8), "survival_factor": draw(0.7, 1, 2, 17)}
    run = scenario(2, 10, masculinity=draw(0.5, 2), **values)
    result = project(run)
    for row, group in enumerate(reference_1988.groups_of(run)):
        for key, expected in reference_1988.project(group).items():
            np.testing.assert_allclose(getattr(result, key)[row], expected, rtol=1e-8, err_msg=key)


def test_the_24_levels_give_womens_life_expectancies_of_20_to_77_and_a_half():
    levels = [1 - float(row["survival_to_1"]) for row in records(PUBLISHED / "west-levels.csv")]
    e0 = project(scenario(years=120, infant_mortality=np.round(levels, 5))).e0[0, :, 0]
    np.testing.assert_allclose(e0, np.arange(20, 80, 2.5), atol=0.005)


def test_level_24_has_the_drafts_open_groups():
    life = METHODS["1988"].life_tables(scenario(infant_mortality=0.01119))
    assert life.person_years[0, 0, :, -1] == pytest.approx([347086.4, 239759.5], abs=0.5)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["1988", "revised"])
@given(data=st.data())
def test_no_number_is_negative_or_infinite_and_the_accounts_balance(method, data):
    result = project(data.draw(scenarios(method)))
    for part in (result, sums(result)):
        for key in (
            "population",
            "births",
            "deaths",
            "tfr",
            "asfr",
            "e0",
            "survival_ratio",
            "birth_rate",
            "death_rate",
        ):
            values = getattr(part, key)
            assert np.isfinite(values).all() and (values >= 0).all(), key
        assert (part.survival_ratio <= 1 + 1e-12).all()
        people = part.total_population
        scale = 1e-9 * (people.max() + part.births.max())
        np.testing.assert_allclose(np.diff(people), part.births - part.deaths + part.net_migration, atol=scale)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["1988", "revised"])
@given(data=st.data())
def test_groups_do_not_affect_one_another(method, data):
    run = data.draw(scenarios(method))
    together = project(run).population
    for row in range(len(run.groups)):
        alone = project(run.select([row])).population[0]
        np.testing.assert_allclose(together[row], alone, rtol=1e-9, atol=1e-12 * alone.max())


def test_groups_beyond_one_batch_keep_their_places():
    control = np.linspace(0, 0.9, 5000)[:, None]
    run = scenario(5000, 10, control=control)
    np.testing.assert_allclose(project(run).population[4321], project(run.select([4321])).population[0], rtol=1e-12)


def test_a_total_cannot_be_spread_without_births():
    with pytest.raises(InputError, match=r"grupo 2: .*no existe población estable"):
        project(scenario(2, control=[[0], [1]]))


def test_a_population_by_age_needs_no_births_and_may_die_out():
    result = project(scenario(years=100, control=1, **by_age(np.ones((2, 17)))))
    assert result.total_population[0, [0, -1]].tolist() == [34, 0]
    assert result.death_rate[0, -1] == 0


def test_a_factor_that_lifts_survival_above_1_in_any_period_is_refused():
    factors = np.ones((2, 17))
    factors[1, 3] = 1.01
    project(scenario(years=10, infant_mortality=0.3, survival_factor=factors))
    with pytest.raises(InputError, match=r"grupo 1, hombres, 10-14: el factor 1\.01"):
        project(scenario(years=10, infant_mortality=[0.3, 0.02], survival_factor=factors))
