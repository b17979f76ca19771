"""FERMOD against the engine, which shares none of its arithmetic, and against hand calculations."""

import numpy as np
import pytest

from fucaraccio.cohort import fermod
from fucaraccio.cohort.simulation import simulate
from tests.cohort.test_simulation import SIMPLE, preset, value

SPACERS = {"planning__pattern": "developed", "planning__start": 0.4, "planning__effectiveness": 0.9}
CASES = {
    "barrett": ("barrett", {}),
    "decline": ("barrett", {"fecundability__decline_years": 12}),
    "programme": ("latin-america", {"planning__pattern": "developing", "planning__from_age": 30}),
    "short spells": ("latin-america", {"planning__pattern": "developing", "planning__longest_use": 4}),
    "from the last birth": ("latin-america", SPACERS | {"planning__spacing": 36}),
    "from marriage": ("barrett", SPACERS | {"planning__spacing": 48, "planning__spacing_rule": "marriage"}),
    "drawn": ("latin-america", SPACERS | {"planning__spacing_rule": "duration", "planning__from_age": 26}),
    "by state": (
        "latin-america",
        {
            "sterilisation__probability": {"by": "gap", "at": [0, 1], "values": [0.02, 0]},
            "sterilisation__from_age": 33,
            "abortion__probability": {"by": "months_available", "at": [0, 24], "values": [0.1, 0.5]},
            "abortion__from_age": 28,
            "fecundability__factor": {"by": "age", "at": [15, 25], "values": [0.5, 1]},
        },
    ),
}
COMPARED = {"tfr": 1, "asfr": 7, "parity_share": 5, "mean_birth_interval": 6, "interval_by_order": 4}
COMPARED |= {"children_by_duration": 5, "parity_deviation": 1, "parity_skewness": 1, "interval_deviation": 1}
COMPARED |= {"months_to_birth": 4, "months_to_birth_deviation": 4}


@pytest.mark.slow
@pytest.mark.parametrize(("base", "changes"), CASES.values(), ids=CASES)
def test_monte_carlo_and_fermod_agree_within_sampling_error(base, changes):
    cohort = preset(base, women=30_000, **changes)
    drawn, exact = simulate(fermod.homogeneous(cohort)), fermod.expected(cohort)
    for key, count in COMPARED.items():
        gap = np.abs(drawn[key].value[:count] - exact[key].value[:count])
        assert not (gap > 4 * drawn[key].error[:count] + 1e-9).any(), key
        assert np.isfinite(gap).sum() >= max(count - 2, 1)


@pytest.mark.slow_but_first
@pytest.mark.parametrize("pattern", ["developed", "developing"])
@pytest.mark.parametrize("off", [{"planning__start": 0}, {"planning__from_age": 50}])
def test_where_nobody_plans_fertility_does_not_fall(pattern, off):
    planned = fermod.expected(preset("latin-america", planning__pattern=pattern, **off))
    assert planned["asfr"].value == pytest.approx(fermod.expected(preset("latin-america"))["asfr"].value)


def test_the_spread_of_waits_is_that_of_geometric_ones():
    """With p = .25 a wait has mean 3 and variance 12; pregnancy adds 9 months, and post-partum 2."""
    results = fermod.expected(preset("barrett", **SIMPLE))
    assert results["months_to_birth"].value[:3] == pytest.approx([12, 26, 40])
    assert results["months_to_birth_deviation"].value[:3] == pytest.approx(np.sqrt([12, 24, 36]))
    assert value(results, "interval_deviation") == pytest.approx(12**0.5, rel=0.02)  # the last is cut short at 50


def test_parity_of_two_kinds_has_the_moments_of_a_coin():
    """A fifth are sterile, and the rest stop at two children."""
    stopping = {"planning__pattern": "developed", "planning__start": 1, "planning__effectiveness": 1}
    cohort = preset("barrett", **SIMPLE | stopping | {"sterility__share": 0.2, "planning__desired_children": 2})
    results = fermod.expected(cohort)
    assert value(results, "parity_deviation") == pytest.approx(2 * (0.2 * 0.8) ** 0.5)
    assert value(results, "parity_skewness") == pytest.approx((0.2 - 0.8) / (0.2 * 0.8) ** 0.5)


@pytest.mark.slow
def test_spacing_by_duration_of_marriage():
    """Birth n is sought from month 48 n - 12, and comes 3 + 9 months later."""
    spacing = SPACERS | {"planning__start": 1, "planning__effectiveness": 1, "planning__spacing": 48}
    results = fermod.expected(preset("barrett", **SIMPLE, **spacing, planning__spacing_rule="marriage"))
    assert results["months_to_birth"].value[:3] == pytest.approx([48, 96, 144], abs=1e-3)
