"""Each model against values from outside the code."""

import hashlib
import math
import tomllib

import numpy as np
import pytest

from fucaraccio.model.fertility import coale_trussell
from fucaraccio.model.mortality import closing, death_rates
from fucaraccio.model.mortality.models import coale_demeny, families, log_quadratic, un_latin_american
from tests.helpers import ROOT, UN, life, padded, text_of, un_life_tables

COPIES = tomllib.loads(text_of(ROOT / "tests" / "model" / "copies.toml"))
WILMOTH = np.array([COPIES["log_quadratic"][sex] for sex in ("women", "men")])


def test_natural_fertility_and_its_control_are_nuptfers():
    assert coale_trussell.NATURAL.tolist() == COPIES["natural_fertility"]["n"]
    assert (-coale_trussell.DEPARTURE).tolist() == [0] * 8 + COPIES["natural_fertility"]["v_from_20"]


def test_the_un_pattern_is_mortpaks():
    assert un_latin_american.PATTERN.tolist() == COPIES["un_latin_american"]["pattern"]
    assert un_latin_american.FIRST_COMPONENT.tolist() == COPIES["un_latin_american"]["component"]


def test_the_log_quadratic_coefficients_are_mortcasts_to_four_decimals():
    ours = log_quadratic.COEFFICIENTS.swapaxes(1, 2)
    np.testing.assert_allclose(ours, WILMOTH[..., : ours.shape[-1]], atol=0.00005 + 1e-9, rtol=0)


def test_coale_and_demenys_coefficients_are_still_those_that_were_compared_with_mortpaks():
    """The digest is of the 544 values that equal MORTPAK's as DemoTools holds them."""
    text = ",".join(f"{x:.6f}" for name in sorted(coale_demeny.FAMILIES) for x in np.ravel(coale_demeny.FAMILIES[name]))
    assert hashlib.sha256(text.encode()).hexdigest().startswith("385b1a9fdaca120b")


@pytest.mark.parametrize("under_five", [0.2, 0.01])
def test_the_log_quadratic_table_by_hand_at_every_age(under_five):
    h = math.log(under_five)
    expected = np.exp(WILMOTH[..., 0] + WILMOTH[..., 1] * h + WILMOTH[..., 2] * h * h)
    m = death_rates.central(*log_quadratic.columns(np.full((1, 2), under_five)))[0]
    np.testing.assert_allclose(m[:, [0, *range(2, 21)]], expected[:, :20], rtol=0.002)
    assert (expected[:, 20] < m[:, 21]).all() and (m[:, 21] < 1.05 * expected[:, 20]).all()


@pytest.mark.skipif(not UN.exists(), reason="the UN's tables are not part of the project")
@pytest.mark.parametrize(("e0", "bound"), [(30, 0.022), (40, 0.022), (50, 0.022), (60, 0.022), (70, 0.049)])
@pytest.mark.parametrize("model", ["west", "north", "south", "east", "un-latin-american"])
def test_a_family_gives_the_uns_table(model, e0, bound):
    alive = un_life_tables()[model, e0][..., 1]
    ours = life(e0=e0, options={"mortality_model": model}).dying[0, 0, :, :17]
    assert round(np.abs(ours / (1 - alive[:, 1:18] / alive[:, :17]) - 1).max(), 3) <= bound


@pytest.mark.parametrize("slope", [0.09, 0.12])
def test_a_table_that_follows_kannistos_curve_is_closed_along_it(slope):
    m = 1 / (1 + np.exp(-(math.log(0.05) + slope * (np.arange(22) * 5 - 80))))
    m[:2] = 0.01, 0.001
    q = 1 - np.exp(-5 * m - m * m)  # Reed and Merrell
    table = life(qx=padded([*q[:17], 1]))
    np.testing.assert_allclose(table.dying[0, 0, 0, 17:21], q[17:21], rtol=0.06)


def test_the_last_two_survival_ratios_are_those_of_the_open_group():
    """With a rate of .2 from age 95, T(100) / T(95) is exp(-1), to the accuracy of Reed and Merrell's formula."""
    table = life(mx=[0.02] * 20 + [0.2, 0.2])
    assert table.survival[0, 0, 0, -2:] == pytest.approx([math.exp(-1.04)] * 2)
    assert table.open_group_age[0, 0] == pytest.approx([105, 105])


def test_separation_factors_by_hand():
    """Coale and Demeny's West, in Preston, Heuveline and Guillot (2001), table 3.3, stated there in terms of m(0)."""
    for m0, women, men in ((0.2, 0.35, 0.33), (0.02, 0.053 + 2.8 * 0.02, 0.045 + 2.684 * 0.02)):
        table = life(mx=[m0, *[0.01] * 21])
        alive, lived = table.survivors[0, 0], table.person_years[0, 0]
        assert (lived[:, 0] - alive[:, 1]) / (alive[:, 0] - alive[:, 1]) == pytest.approx([women, men], abs=0.001)


def test_a_models_table_goes_on_along_its_own_last_fifteen_years():
    m = np.tile(1 / (1 + np.exp(-(math.log(0.05) + 0.1 * (np.arange(22) * 5 - 80)))), (2, 1))
    found = death_rates.central(*closing.on_its_own_slope(1 - np.exp(-5 * m - m * m)[:, :18]))
    np.testing.assert_allclose(found[:, 18:], m[:, 18:], rtol=0.06)


def test_the_log_quadratic_scale_multiplies_every_rate_from_age_5_and_none_before():
    usual, higher = (death_rates.central(*log_quadratic.columns(np.full(2, 0.03), scale=s)) for s in (1, 1.2))
    np.testing.assert_allclose((higher / usual)[:, :21], [[1, 1, *[1.2] * 19]] * 2, rtol=0.002)


@pytest.mark.parametrize("sex", [0, 1])
def test_a_table_under_five_has_the_figure_that_it_was_entered_by(sex):
    assert families.under_five("risk", 0.08, sex)[0][2] == pytest.approx(0.92)
    assert families.under_five("years", 4.7, sex)[1].sum() == pytest.approx(4.7)
    alive, lived = families.under_five("rate", 0.02, sex)
    assert (1 - alive[2]) / lived.sum() == pytest.approx(0.02, rel=1e-3)
