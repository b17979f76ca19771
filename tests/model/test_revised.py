import math

import numpy as np
import pytest

from fucaraccio import InputError, project
from fucaraccio.model.fertility import coale_trussell
from fucaraccio.model.fertility.nuptiality import married_between
from fucaraccio.model.fertility.schedules import NATURAL_1988
from fucaraccio.model.mortality import death_rates
from fucaraccio.model.mortality.models import coale_demeny, log_quadratic, un_latin_american
from fucaraccio.model.mortality.models.coale_demeny import E10_AT_END_LEVELS, FAMILIES
from fucaraccio.scenario.catalogue import BY_KEY, MORTALITY_MODELS
from tests.helpers import PUBLISHED, by_age, life, padded, records, revised

MODELS = [model for model in MORTALITY_MODELS if model != "standard"]
NO_MARRIAGE = dict.fromkeys(("marriage_age", "ever_married", "years_to_half_married", "control"))
# Women's e10 at levels 5, 9, 13, 17 and 21 (demogR), where the published e0 is 30, 40, 50, 60 and 70.
E10 = {
    "west": [35.01032, 44.69388, 52.08187, 57.16274, 62.99381],
    "north": [36.21856, 45.95114, 52.94942, 57.85128, 63.49014],
    "south": [41.39559, 49.37782, 54.75041, 60.09140, 67.73256],
    "east": [40.73029, 48.40755, 53.56302, 58.36643, 63.98995],
}


def test_the_nuptiality_integral_matches_a_direct_quadrature():
    entry, k, step = 13.3, 0.62, 0.001
    ages = np.arange(entry, 200, step) + step / 2
    h = (ages - entry - 6.06 * k) / k
    married = np.cumsum(np.exp(-0.174 * h - np.exp(-0.2881 * h)))
    expected = [
        np.interp(np.arange(a, a + 1, step) + step / 2, ages + step / 2, married / married[-1], left=0).mean()
        for a in range(12, 50)
    ]
    np.testing.assert_allclose(
        married_between(np.array([entry]), np.array([10 * k]), np.arange(12.0, 51))[0], expected, atol=2e-6
    )


def test_the_standard_is_close_to_coales_table():
    # Fucaraccio (1988), table 1, last column. The analytic curve is a fit to that table, not the table.
    for years, share in {5: 0.12609, 10: 0.49524, 15: 0.76725, 20: 0.89915, 30: 0.98267}.items():
        ages = np.array([years - 0.001, years + 0.001])
        assert married_between(np.zeros(1), np.array([10.0]), ages).item() == pytest.approx(share, abs=0.008)


def test_natural_fertility_has_the_drafts_total_and_the_pivots_of_its_curve():
    assert coale_trussell.NATURAL.sum() == pytest.approx(11.85, abs=0.005)
    pivots = np.array([1, 9, 10, 32]) - 1
    np.testing.assert_allclose(coale_trussell.NATURAL[pivots], NATURAL_1988[pivots], atol=0.0005)


def test_coale_trussell_by_hand_where_all_have_married():
    values = {"marriage_age": 11, "years_to_half_married": 0.5, "ever_married": 0.8, "control": None}
    result = project(revised(marital_level=0.9, marital_control=0.7, **values))
    n, v = (0.360, 0.343, 0.325, 0.305, 0.280), (0.90, 0.97, 1.04, 1.11, 1.18)
    expected = 0.8 * 0.9 * sum(a * math.exp(-0.7 * b) for a, b in zip(n, v, strict=True)) / 5
    assert result.asfr[0, 0, 5] == pytest.approx(expected, rel=1e-9)


def test_control_takes_its_share_of_the_total_and_more_from_older_women():
    result = project(revised(2, control=[[0], [0.6]]))
    assert result.tfr[1, 0] == pytest.approx(0.4 * result.tfr[0, 0])
    assert (np.diff(result.asfr[1, 0, 1:] / result.asfr[0, 0, 1:]) < 0).all()


def test_a_total_fertility_rate_alone_is_met_and_gives_a_plausible_pattern():
    result = project(revised(3, **NO_MARRIAGE, tfr=[[1.1], [4], [11]]))
    assert 5 * result.asfr[:, 0].sum(axis=1) == pytest.approx([1.1, 4, 11])
    mean_age = result.asfr[:, 0] @ np.arange(12.5, 50, 5) / result.asfr[:, 0].sum(axis=1)
    assert 25 < mean_age[0] < mean_age[1] < mean_age[2] < 31


def test_rates_by_period_give_births_by_hand():
    people = np.zeros((2, 21))
    people[0, 4] = 1000
    asfr, none_die = [0, 0, 0.1, 0.2, 0, 0, 0, 0], [0] * 21 + [0.5]
    values = by_age(people) | NO_MARRIAGE | {"asfr": asfr, "infant_mortality": None, "mx": none_die}
    result = project(revised(options={"fertility_by": "period"}, sex_ratio_at_birth=1.5, **values))
    assert result.population[0, 1, :, 0] == pytest.approx([300, 450])  # 2.5 * (100 + 200) births


@pytest.mark.parametrize("model", MODELS)
def test_every_model_meets_any_life_expectancy_and_infant_mortality(model):
    e0, infant = np.array([20, 47.3, 75, 90, 95])[:, None], np.array([0.3, 0.1, 0.011, 0.002, 0.001])
    options = {"years": 25, "options": {"mortality_model": model}}
    by_e0, by_infants = life(e0=e0, **options), life(infant_mortality=infant, **options)
    np.testing.assert_allclose(by_e0.e0[0], np.repeat(e0, 2, axis=1), atol=1e-9)
    np.testing.assert_allclose(by_infants.dying[0, :, :, 0] @ np.array([1, 1.05]) / 2.05, infant, atol=1e-12)
    for table in (by_e0, by_infants):
        assert (np.diff(table.survivors) <= 0).all() and (table.survivors > 0).all()
        assert (table.survival[..., -1] > 0).all()


@pytest.mark.parametrize("family", FAMILIES)
def test_coale_demeny_levels_have_their_published_life_expectancies(family):
    e10 = np.array([E10_AT_END_LEVELS[family][0][0], *E10[family], E10_AT_END_LEVELS[family][0][1]])
    e0 = coale_demeny.columns(family, e10)[1][:, 0].sum(axis=-1) / 100_000
    np.testing.assert_allclose(e0, [20, 30, 40, 50, 60, 70, 80], atol=0.05)


@pytest.mark.parametrize("family", FAMILIES)
def test_each_pair_of_regressions_crosses_twice_and_stays_close(family):
    """Fitted to the same tables, they must; the typos in public copies break this."""
    e10 = np.repeat(np.linspace(15, 90, 301)[:, None], 2, axis=1)
    line, log = coale_demeny.regressions(np.array(FAMILIES[family]), e10)
    excess = (line / log).max(axis=0)
    assert (excess > 1).all() and (excess < 2.3).all()
    assert (np.abs(excess[0] / excess[1] - 1) < 0.3).all()
    assert (line[0] < log[0]).all() and (line[-1] < log[-1]).all()


def test_west_is_the_listings_table_but_for_its_two_transpositions():
    listing = np.array(
        [[float(row[key]) for key in ("a1", "b1", "a2", "b2")] for row in records(PUBLISHED / "west-coefficients.csv")]
    )
    ours = np.array(FAMILIES["west"]).swapaxes(1, 2).reshape(-1, 4)
    assert ours[ours != listing].tolist() == [5.2660, 0.25049]


def test_the_un_component_has_unit_length_as_a_principal_component_must():
    assert (un_latin_american.FIRST_COMPONENT**2).sum(axis=1) == pytest.approx([1, 1], abs=2e-5)


def test_the_log_quadratic_model_by_hand():
    alive, lived = log_quadratic.columns(np.array([[0.05, 0.05]]))
    h = math.log(0.05)
    assert alive[0, :, 2] == pytest.approx([95_000, 95_000])
    assert death_rates.central(alive, lived)[0, 1, 13] == pytest.approx(math.exp(-3.1402 + 0.0921 * h - 0.0216 * h * h))


def test_a_constant_death_rate_gives_its_inverse_as_life_expectancy():
    assert life(mx=[0.02] * 22).e0[0, 0] == pytest.approx([50, 50])


def test_probabilities_and_rates_give_the_same_table():
    table = life(e0=70)
    m = death_rates.central(table.survivors, table.person_years)
    np.testing.assert_allclose(life(mx=m).e0, 70, atol=0.001)
    np.testing.assert_allclose(life(qx=table.dying).e0, 70, atol=0.01)


def test_a_short_table_is_closed_so_that_it_keeps_its_life_expectancy_at_the_open_age():
    m = [0.02, 0.001, *(0.0003 * 1.45**n for n in range(15)), 0.125]
    table = life(mx=padded(m))
    assert table.person_years[0, 0, :, 17:].sum(axis=-1) / table.survivors[0, 0, :, 17] == pytest.approx([8, 8])
    assert (np.diff(table.dying[0, 0, 0, 17:]) > 0).all()


def test_a_standard_table_comes_back_at_its_own_level_and_moves_by_logit():
    own = life(e0=[[66, 61]], options={"mortality_model": "north"})
    standard = {"options": {"mortality_model": "standard"}, "standard_qx": own.dying[0, 0]}
    np.testing.assert_allclose(life(e0=[[66, 61]], **standard).survivors, own.survivors, rtol=2e-3)
    moved = life(e0=80, **standard).survivors[0, 0, 0, 1:]
    shift = np.log(1e5 / moved - 1) - np.log(1e5 / own.survivors[0, 0, 0, 1:] - 1)
    assert np.ptp(shift) < 1e-3 and shift[0] < -0.5


def test_a_low_open_age_is_extended_without_gaining_or_losing_anyone():
    stable = project(revised()).population[0, 0]
    short = np.c_[stable[:, :14], stable[:, 14:].sum(axis=1)]
    np.testing.assert_allclose(project(revised(**by_age(short))).population[0, 0], stable, rtol=0.02)
    assert project(revised(**by_age(short))).total_population[0, 0] == pytest.approx(2000)


def test_a_stable_start_grows_evenly_and_a_stationary_one_follows_the_life_table():
    growth = project(revised(years=30)).growth_rate[0]
    assert np.ptp(growth) < 0.15
    table, start = life(infant_mortality=0.08), project(revised(options={"start": "stationary"})).population[0, 0]
    np.testing.assert_allclose(start[:, 5], 1000 * table.person_years[0, 0, :, 6] / 1e5 / table.e0[0, 0])


def test_net_migration_arrives_as_given():
    people = np.zeros((1, 2, 21))
    people[0, 1, 20] = 7
    closed = project(revised()).population[0, 1]
    assert project(revised(net_migration=-50)).total_population[0, 1] == pytest.approx(closed.sum() - 50)
    np.testing.assert_allclose(
        project(revised(net_migration_by_age=people)).population[0, 1] - closed, people[0], atol=1e-9
    )


def test_groups_may_give_their_data_in_different_ways():
    mixed = revised(
        2,
        control=[[0.3], [np.nan]],
        tfr=[[np.nan], [2.5]],
        infant_mortality=[[np.nan], [0.02]],
        e0=[[[70]], [[np.nan]]],
    )
    result = project(mixed)
    assert (result.tfr[1, 0], result.e0[0, 0, 0], result.infant_mortality[1, 0]) == pytest.approx((2.5, 70, 0.02))
    with pytest.raises(InputError, match="formas distintas"):
        project(mixed.with_values(BY_KEY["tfr"], 2))
