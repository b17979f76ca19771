from decimal import Decimal

import numpy as np
import pytest

from fucaraccio import InputError, project
from fucaraccio.model.calibration import calibrate
from fucaraccio.model.fertility import fitting
from tests import reference_1988
from tests.helpers import PUBLISHED, exported, long_table, records, run, saved, scenario, write

DONOSO = PUBLISHED / "donoso-1979.csv"
ASSUMPTIONS = """group,variable,year,sex,age,value
,population,1970,,,1000000
,masculinity,,,,1
,marriage_age,,,,14
,ever_married,,,,0.9
,years_to_half_married,,,,7
,infant_mortality,1970-1975,,,0.08
"""


def test_control_is_solved_for_an_observed_total():
    # The paper's group 1 has 9.3310 children without control.
    run = scenario(marriage_age=11, ever_married=1, years_to_half_married=5, tfr=[4.6655, 9.331 / 4])
    assert calibrate(run).scenario.values["control"][0] == pytest.approx([0.5, 0.75], abs=1e-5)


def test_control_holds_after_a_total_observed_at_the_first_date_alone():
    run = scenario(marriage_age=11, ever_married=1, years_to_half_married=5, control=None, tfr=[4.6655, np.nan])
    assert calibrate(run).scenario.values["control"][0] == pytest.approx([0.5, 0.5], abs=1e-5)


def test_an_unreachable_total_says_why():
    with pytest.raises(InputError, match=r"grupo 1, 1985: no se alcanza.*sin control alguno resulta 9\.33"):
        calibrate(scenario(marriage_age=11, ever_married=1, years_to_half_married=5, tfr=[9, 10]))


@pytest.mark.parametrize("extra", ["", ",control,1970,,,0.1\n,control,1975,,,0.4\n"])
@pytest.mark.parametrize("method", ["1988", "revised"])
def test_each_of_donosos_populations_is_reproduced(method, extra):
    outcome = run("import", DONOSO, write("a.csv", ASSUMPTIONS + extra), "--as", "D", "--method", method).succeeded()
    table, observed = exported("D"), [row for row in records(DONOSO) if row["variable"] == "asfr"]
    assert len(observed) == 63
    for row in observed:
        assert table[row["group"], "asfr", "1970", "", row["age"]] == pytest.approx(float(row["value"]), abs=1e-9)
    if extra:
        assert table["Chile 1970", "tfr", "1975", "", ""] < 0.75 * table["Chile 1970", "tfr", "1970", "", ""]
        assert "CALCULADO" in outcome.out and "factor de fecundidad" in outcome.out
        assert len(saved("D")["group"][0]["fertility_factor"]) == 8


def test_rates_at_an_age_where_the_model_has_no_births_are_refused():
    with pytest.raises(InputError, match=r"15-19: el modelo casi no da nacimientos"):
        calibrate(scenario(marriage_age=22, asfr=[0, 0.1, 0.1, 0.1, 0.1, 0.1, 0, 0]))


def test_an_observed_life_table_gives_its_own_survival_ratios():
    cells = [
        row
        for row in records(PUBLISHED / "example-1988.csv")
        if row["sex"] and int(row["age"][:2].strip("-") or 99) < 80
    ]
    q, ratios = (
        np.array([float(row["value"]) for row in cells if row["quantity"] == key]).reshape(2, 17)
        for key in ("q", "survival_ratio")
    )
    table = np.c_[q, [1, 1], np.full((2, 4), np.nan)]
    result = project(calibrate(scenario(infant_mortality=0.1, qx=table)).scenario)
    np.testing.assert_allclose(result.survival_ratio[0, 0, :, :17], ratios, atol=2e-5)
    alone = calibrate(scenario(infant_mortality=None, qx=table)).scenario
    assert alone.values["infant_mortality"].item() == pytest.approx(0.39278, abs=1e-4)


def test_death_rates_give_survival_ratios_by_hand():
    result = project(calibrate(scenario(mx=[0.05, *[0.02] * 16, 0.2, *[np.nan] * 4])).scenario)
    staying = 1 - 0.1 / 1.05
    assert result.survival_ratio[0, 0, 0, 5] == pytest.approx(staying)
    assert result.survival_ratio[0, 0, 0, 16] == pytest.approx(5 * staying / (2.5 * (1 + staying) + 5 * staying))


def test_fit_matches_donosos_nine_rows():
    table = long_table(run("fit", DONOSO, "--format", "csv").succeeded().out)
    tolerances = {"M": 0.0001, "m": 0.0001, "mean_square_error": 0.00005, "percent_error": 0.03}
    slips = {
        "Guatemala 1973": {"percent_error": 1.65},
        "Chile 1952": {"mean_square_error": 0.00453, "percent_error": 6.16},
    }
    results = records(PUBLISHED / "donoso-1979-results.csv")
    assert len(results) == 9
    for row in results:
        for key, tolerance in tolerances.items():
            expected = Decimal(str((row | slips.get(row["group"], {}))[key]))
            as_she_prints_it = Decimal(table[row["group"], key, "", "", ""]).quantize(expected)
            assert abs(as_she_prints_it - expected) <= Decimal(str(tolerance)), (row["group"], key)


def test_fit_matches_her_tables_3_4_and_5():
    table = long_table(run("fit", DONOSO, "--format", "csv").out)
    assert table["Chile 1970", "level_by_ratio", "", "", ""] == pytest.approx(0.7866, abs=1e-4)
    # Her mean by the ratio divides the four values of m by five.
    assert table["Chile 1970", "control_by_ratio", "", "", ""] * 4 / 5 == pytest.approx(0.7109, abs=1e-4)
    by_age = [table["Chile 1970", "m_by_age", "", "", age] for age in ("25-29", "30-34", "35-39", "40-44")]
    assert by_age == pytest.approx([0.7596, 0.8159, 0.7923, 0.5947], abs=2e-4)  # 25-29 as in her worksheet


def test_fit_gives_her_verdicts_and_a_chart():
    out = run("fit", DONOSO).succeeded().out
    verdicts = [line.split()[-1] for line in out[out.index("RESUMEN") :].splitlines()[3:]]
    assert verdicts == ["bueno", "mediocre", "bueno", "malo", "mediocre", "bueno", "mediocre", "bueno", "malo"]
    assert "20-24 observada │████" in out


def test_the_marriage_answers_are_recovered_from_proportions_married():
    k, step = 0.65, 0.001
    ages = np.arange(14.2, 100, step)
    h = (ages - 14.2 - 6.06 * k) / k
    married = 0.91 * np.cumsum(0.19465 / k * np.exp(-0.174 * h - np.exp(-0.2881 * h))) * step
    rows = "".join(f"{a}-{a + 4},{married[(ages >= a) & (ages < a + 5)].mean():.5f}\n" for a in range(15, 50, 5))
    table = long_table(run("fit", write("m.csv", "age,ever_married\n" + rows), "--format", "csv").succeeded().out)
    found = [table["1", key, "", "", ""] for key in ("marriage_age", "ever_married", "years_to_half_married")]
    assert found == pytest.approx([14.2, 0.91, 6.5], abs=0.02)


def test_too_little_to_fit_is_refused():
    with pytest.raises(InputError, match="de 20-24 a 40-44"):
        fitting.fit_marital(np.array([np.nan, np.nan, 0.4, 0.3, 0, 0.1, 0.05, 0.01]))
    run("fit", write("p.csv", "age,population\n0-4,1\n5-9,1\n10-14,1\n")).refused("no hay qué ajustar")


def test_the_reference_itself_reproduces_the_paper():
    rates, tfr = reference_1988.fertility(11, 1, 5, 0, [1] * 8)
    assert (rates[2], tfr) == pytest.approx((0.4316, 9.3310), abs=1e-4)
