"""Mortality as towns and offices really have it."""

import numpy as np
import pytest

from fucaraccio import InputError, project
from fucaraccio.model.areas.sums import sums
from fucaraccio.model.calibration import calibrate
from tests.helpers import UN, by_age, life, padded, records, revised, scenario, un_life_tables

AGES = np.array([0, 1, *range(5, 105, 5)])
WIDTHS = np.diff(AGES)
needs_the_un = pytest.mark.skipif(not UN.exists(), reason="the UN's tables are not part of the project")


def makeham(level):
    """Invented rates to 100+, and their life expectancy under a constant hazard in each group."""
    m = np.array([[0.85], [1.25]]) * level * (0.0004 + 0.00003 * np.exp(0.095 * (AGES + 2.5)))
    m = m / (1 + m)
    m[:, 0] = 0.012 * level
    alive = np.exp(-np.c_[[0, 0], np.cumsum(m[:, :-1] * WIDTHS, axis=1)])
    lived = -np.diff(alive, append=0) / m
    return m, alive, lived


def town(level, size):
    m, _, lived = makeham(level)
    people = lived * np.exp(-0.012 * AGES)
    return m, people * size / people.sum(), lived.sum(axis=1)


def to_80(values):
    return np.concatenate([values[..., :17], values[..., 17:].sum(axis=-1, keepdims=True)], axis=-1)


def five_year(people):
    return np.concatenate([people[..., :2].sum(axis=-1, keepdims=True), people[..., 2:]], axis=-1)


@pytest.mark.slow
@pytest.mark.parametrize("level", [0.6, 1, 1.5])
@pytest.mark.parametrize("form", ["deaths", "mx", "qx"])
def test_towns_of_a_thousand_with_random_deaths_are_sound(form, level):
    m, people, truth = town(level, 1000)
    draw, found = np.random.default_rng(3), []
    for _ in range(120):
        exposed, deaths = to_80(people), draw.poisson(to_80(m * people))
        rates = deaths / exposed
        q = np.c_[1 - np.exp(-rates[:, :-1] * WIDTHS[:17]), [1, 1]]
        given = np.array([padded(each) for each in {"deaths": deaths, "mx": rates, "qx": q}[form]])
        found.append(life(**by_age(five_year(exposed)), **{form: given}).e0[0, 0])
    assert np.max(found) < 97
    assert np.median(np.array(found) - truth) == pytest.approx(0, abs=1.5)


def test_many_deaths_give_their_own_rates():
    m, people, truth = town(1, 5e6)
    assert life(**by_age(five_year(people)), deaths=m * people).e0[0, 0] == pytest.approx(truth, abs=0.25)


def test_a_village_with_no_deaths_follows_its_larger_area_and_not_another():
    tables = [town(3, 1e6), town(3, 60), town(0.6, 1e6), town(0.6, 60)]
    deaths = [m * people * (people.sum() > 100) for m, people, _ in tables]
    run = revised(4, infant_mortality=None, deaths=deaths, **by_age([five_year(people) for _, people, _ in tables]))
    e0 = project(type(run)(**vars(run) | {"part_of": {"1": "A", "2": "A", "3": "B", "4": "B"}})).e0[:, 0]
    assert e0[[1, 3]] == pytest.approx(e0[[0, 2]], abs=1) and (e0[1] > e0[0]).all()


@pytest.mark.parametrize("factor", [0, 0.3, 3])
def test_one_wild_last_rate_hardly_moves_the_closure(factor):
    m = makeham(1)[0]
    q = 1 - np.exp(-m[0, :17] * WIDTHS[:17])
    tables = [life(qx=padded([*q[:-1], last, 1])) for last in (q[-1], factor * q[-1])]
    smooth, wild = (table.person_years[0, 0, 0, 17:].sum() / table.survivors[0, 0, 0, 17] for table in tables)
    assert wild == pytest.approx(smooth, rel=0.2)


def test_a_rate_above_one_in_the_open_group_is_used():
    table = life(mx=[*makeham(1)[0][0, :-1], 2.5])
    assert table.survivors[0, 0, 0, -1] / table.person_years[0, 0, 0, -1] == pytest.approx(2.5)


@needs_the_un
@pytest.mark.parametrize(("rows", "bound"), [(13, 1.0), (15, 0.5)])
def test_the_uns_tables_cut_at_60_or_70_keep_their_life_expectancy(rows, bound):
    errors = []
    for (_, e0), table in un_life_tables().items():
        q = 1 - table[:, 1 : rows + 1, 1] / table[:, :rows, 1]
        errors += [*np.abs(life(qx=[padded([*each, 1]) for each in q]).e0[0, 0] - e0)]
    assert np.median(errors) < bound


@pytest.mark.parametrize("radix", [1, 1000, 100_000, 250])
def test_survivors_and_years_lived_on_any_radix(radix):
    _, alive, lived = makeham(1)
    trapezoids = ((alive[:, 1:] + alive[:, :-1]) / 2) @ WIDTHS + lived[:, -1]
    assert life(survivors=alive * radix).e0[0, 0] == pytest.approx(trapezoids, abs=0.05)
    table = life(person_years=[padded(each) for each in to_80(lived) * radix])
    assert table.survival[0, 0, :, 2:16] == pytest.approx(lived[:, 3:17] / lived[:, 2:16], rel=1e-12)
    assert table.e0[0, 0] == pytest.approx(lived.sum(axis=1), rel=1e-9 if radix != 250 else 0.01)


def test_survivors_that_rise_are_refused():
    with pytest.raises(InputError, match="no subir con la edad"):
        project(revised(infant_mortality=None, survivors=[1, 0.9, 0.95, *np.linspace(0.8, 0.1, 19)]))


@pytest.mark.parametrize("model", ["latin-america", "log-quadratic"])
def test_boys_die_more_than_girls_whatever_the_gap_in_life_expectancy(model):
    pairs = np.array([(women, women - gap) for women in range(40, 92, 5) for gap in (-1, 2, 5, 12)], float)
    table = life(groups=len(pairs), e0=pairs[:, None], options={"mortality_model": model})
    girls, boys = 1 - table.survival[:, 0, :, 0].T
    assert table.e0[:, 0] == pytest.approx(pairs, abs=1e-9)
    assert (boys > girls).all() and (boys < 1.6 * girls).all()


@needs_the_un
@pytest.mark.parametrize("model", ["latin-america", "log-quadratic"])
def test_the_sexes_are_linked_at_the_uns_life_expectancies(model):
    rows = [row for row in records(UN / "world-indicators-1980-2020.csv") if row["variable"] == "e0"]
    e0 = np.array([[float(row["value"]) for row in rows if row["sex"] == sex] for sex in ("female", "male")]).T
    e0 = e0[e0.min(axis=1) >= 20]
    girls, boys = 1 - life(groups=len(e0), e0=e0[:, None], options={"mortality_model": model}).survival[:, 0, :, 0].T
    assert np.mean((boys >= girls) & (boys <= 1.6 * girls)) >= 0.98


@pytest.mark.parametrize("model", ["latin-america", "log-quadratic", "west", "east", "un-latin-american"])
def test_no_model_has_under_one_infant_death_in_a_thousand(model):
    assert (
        life(groups=3, e0=[[[85]], [[90]], [[95]]], options={"mortality_model": model}).dying[..., 0].min()
        >= 0.001 - 1e-12
    )


def test_both_e0_and_infant_mortality_are_met_by_moving_along_wilmoths_v():
    options = {"mortality_model": "log-quadratic"}
    plain = life(infant_mortality=0.03, options=options)
    table = life(infant_mortality=0.03, e0=plain.e0[0, 0] - 2, options=options)
    assert table.e0[0, 0] == pytest.approx(plain.e0[0, 0] - 2) and table.infant_mortality == pytest.approx(0.03)
    k = np.log(table.dying / plain.dying)[0, 0, 0, [2, 5, 9]] / [0.2788, 0.4133, 0.2246]  # women at 5, 20 and 40
    assert k == pytest.approx([k[0]] * 3, rel=0.02) and k[0] > 0
    with pytest.raises(InputError, match="a la vez"):
        life(infant_mortality=0.3, e0=85)


def test_a_sum_of_like_groups_has_their_life_expectancy():
    total = sums(project(revised(3, infant_mortality=None, e0=[71, 66], population=[10, 200, 3000])))
    assert total.e0[-1, 0] == pytest.approx([71, 66])


@pytest.mark.parametrize(("method", "rows"), [("1988", 18), ("revised", 18), ("revised", 14)])
def test_a_groups_own_table_gives_the_same_beside_others_as_alone(method, rows):
    tables = [
        np.array([padded(each[:rows]) for each in makeham(level)[0] * np.exp(tilt * AGES)])
        for level, tilt in [(1, 0), (3, -0.02), (1.2, 0.008)]
    ]

    def survival(*mx):
        run = scenario(len(mx), 5, {"method": method}, infant_mortality=None, mx=np.array(mx)[:, None])
        return project(calibrate(run).scenario).survival_ratio

    np.testing.assert_allclose(survival(*tables), np.concatenate([survival(each) for each in tables]), rtol=1e-9)


def test_survivors_that_stop_at_80_are_closed_and_not_taken_to_die_there():
    _, alive, lived = makeham(1)
    assert life(survivors=[padded(each[:18]) for each in alive]).e0[0, 0] == pytest.approx(lived.sum(axis=1), abs=0.5)


def test_years_lived_give_back_the_survivors_up_to_the_open_age():
    _, alive, lived = makeham(1)
    found = life(person_years=[padded(each) for each in to_80(lived)]).survivors[0, 0, :, :18]
    assert found / found[:, :1] == pytest.approx(alive[:, :18], rel=0.02)


def test_rates_with_no_deaths_at_several_old_ages_are_smoothed_though_the_open_group_has_some():
    m, people, _ = town(1, 400)
    rates = m.copy()
    rates[:, 10:15] = 0
    rates[:, 16] *= 2
    dying = life(**by_age(five_year(people)), mx=rates).dying[0, 0]
    assert dying[:, 10:15] == pytest.approx(1 - np.exp(-5 * m[:, 10:15]), rel=0.5)


def test_counts_of_deaths_go_with_a_standard_table_too():
    m, people, truth = town(1, 5e6)
    given = by_age(five_year(people)) | {"deaths": m * people, "standard_mx": makeham(2)[0]}
    assert life(**given, options={"mortality_model": "standard"}).e0[0, 0] == pytest.approx(truth, abs=0.25)
