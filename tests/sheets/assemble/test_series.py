"""Series, ages and larger areas, fitted to a run."""

import numpy as np
import pytest

from tests.helpers import AGES, exported, run, saved, write
from tests.sheets.invented import MEN, WOMEN, as_csv

USUAL = {"tfr": [["", "tfr", "", "", "", 2]], "e0": [["", "e0", "", "female", "", 78], ["", "e0", "", "male", "", 72]]}


def imported(*rows, year=2020, groups=("A",), without=(), years=10):
    people = [
        [g, "population", year, s, a, n * (i + 1)]
        for i, g in enumerate(groups)
        for s, ns in (("female", WOMEN), ("male", MEN))
        for a, n in zip(AGES, ns, strict=True)
    ]
    rest = [row for key, each in USUAL.items() if key not in without for row in each]
    table = as_csv([["group", "variable", "year", "sex", "age", "value"], *people, *rest, *rows])
    return run("import", table, "--as", "X", "--method", "revised", "--force", *["--years", years] * bool(years))


def series(name, values, sex="", group=""):
    return [[group, name, year, sex, "", value] for year, value in values.items()]


@pytest.mark.parametrize(
    ("year", "values", "expected", "words"),
    [
        (2020, {2020 + i: 2 + i / 10 for i in range(10)}, [2.2, 2.7], "se promediaron"),
        (2020, {2020: 2, 2030: 3}, [2, 2.5, 3], "línea recta"),
        (2022, {"2020-2025": 2, "2025-2030": 3, "2030-2035": 2.5}, [2.4, 2.8], "línea recta"),
        (2022, {2020: 2, 2025: 3, 2030: 3, 2035: 2}, [2.4, 3, 2.6], "línea recta"),
        (2020, {"2020-2025": 2}, [2, 2], "AVISO: tasa global de fecundidad no cubre 2025-2030"),
        (2020, {"2020-2030": 2.5}, [2.5, 2.5], ""),
    ],
)
def test_a_series_fits_itself_to_the_run_and_says_how(year, values, expected, words):
    assert words in imported(*series("tfr", values), year=year, without=["tfr"]).succeeded().err
    assert saved("X")["group"][0]["tfr"] == pytest.approx(expected)


def test_yearly_migrants_add_up_and_shifted_periods_share_theirs():
    imported(*series("net_migration", dict.fromkeys(range(2020, 2030), 100))).succeeded()
    assert saved("X")["group"][0]["net_migration"] == pytest.approx([500, 500])
    imported(
        *series("net_migration", {"2020-2025": 500, "2025-2030": 1000, "2030-2035": 0}), year=2022, years=0
    ).succeeded()
    assert saved("X")["group"][0]["net_migration"] == pytest.approx([700, 600])


def test_the_census_that_is_not_used_is_named():
    assert (
        "la de 2010 no se usa"
        in imported(["A", "population", 2010, "", "", 5], *series("tfr", {2020: 2})).succeeded().err
    )


def rates(by_age, year=""):
    return [["", "asfr", year, "", age, value] for age, value in by_age.items()]


MIDDLE = dict.fromkeys(AGES[4:8], 0.1)


@pytest.mark.parametrize(
    ("ends", "tfr"),
    [
        ({"<20": 0.04, "40+": 0.02}, 2.3),
        ({"14-19": 0.05, "40-44": 0.02}, 2.4),
        ({"12-14": 0.01, "15-19": 0.04, "40-49": 0.01, "50-54": 0.002}, 2.34),
    ],
)
def test_each_group_of_mothers_counts_for_its_own_width(ends, tfr):
    imported(*rates(MIDDLE | ends), without=["tfr"]).succeeded()
    assert exported("X")["A", "tfr", "2020", "", ""] == pytest.approx(tfr)


def test_a_missing_age_of_mothers_is_refused():
    imported(*rates(MIDDLE | {"40-44": 0.02}), without=["tfr"]).refused("falta la edad 15-19")


def test_a_pattern_at_two_dates_moves_between_them_under_the_total():
    young, old = (dict.fromkeys(AGES[3:9], 0) | {age: 0.4} for age in ("20-24", "30-34"))
    imported(*rates(young, 2020), *rates(old, 2030)).succeeded()
    assert saved("X")["group"][0]["asfr"][1] == pytest.approx([0, 0, 0.2, 0, 0.2, 0, 0, 0])


@pytest.mark.slow_but_first
@pytest.mark.parametrize("mean", [23, 27.5, 34])
def test_the_mean_age_is_met_beside_the_total(mean):
    imported(*series("mean_age_at_childbearing", {"": mean})).succeeded()
    found = np.array([exported("X")["A", "asfr", "2025", "", age] for age in AGES[2:10]])
    assert (5 * found.sum(), found @ np.arange(12.5, 50, 5) / found.sum()) == pytest.approx((2, mean))


def test_births_of_several_years_and_both_sexes_give_rates():
    births = [
        ["A", "births", year, sex, age, n * 0.025 * (year - 2018)]
        for year in (2019, 2020, 2021)
        for sex in "FM"
        for age, n in zip(AGES[3:9], WOMEN[3:9], strict=True)
    ]
    assert "promedio anual de 2019, 2020, 2021" in imported(*births, without=["tfr"]).succeeded().err
    assert exported("X")["A", "tfr", "2020", "", ""] == pytest.approx(3, rel=0.01)


PARTS = [
    ["A", "part_of", "", "", "", "Norte"],
    ["B", "part_of", "", "", "", "Norte"],
    ["Norte", "part_of", "", "", "", "País"],
]


def test_a_larger_areas_migrants_are_shared_among_those_with_none_of_their_own():
    imported(
        *PARTS,
        *series("net_migration", {"": 700}, group="total"),
        *series("net_migration", {"": 100}, group="C"),
        groups="ABC",
    ).succeeded()
    assert [exported("X")[group, "net_migration", "2020-2025", "", ""] for group in "ABC"] == pytest.approx(
        [200, 400, 100]
    )


def test_the_nearest_area_that_gives_an_assumption_holds():
    given = [
        *series("tfr", {"": 3}, group="País"),
        *series("tfr", {"": 4}, group="B"),
        *series("infant_mortality", {"": 0.05}, group="Norte"),
    ]
    imported(*PARTS, *given, groups="ABC").succeeded()
    results = exported("X")
    assert [results[group, "tfr", "2020", "", ""] for group in "ABC"] == pytest.approx([3, 4, 2])
    assert [results[group, "infant_mortality", "2020-2025", "", ""] for group in "AB"] == [0.05, 0.05]
    assert results["C", "e0", "2020-2025", "female", ""] == pytest.approx(78)


@pytest.mark.parametrize(
    ("rows", "without", "words"),
    [
        (
            series("tfr", {"": 14}),
            ["tfr"],
            "tasa global de fecundidad fuera de lo que se suele observar, de 0.6 a 10 (A, 2020: 14.00)",
        ),
        (series("e0", {"": 94}), ["e0"], "esperanza de vida al nacer fuera de"),
        (series("e0", {"": 70}, "female") + series("e0", {"": 76}, "male"), ["e0"], "ventaja de las mujeres en e0"),
        (series("sex_ratio_at_birth", {"": 0.9}), [], "masculinidad al nacer"),
        (
            [["", "mortality_model", "", "", "", "west"], *series("e0", {"": 85})],
            ["e0"],
            "se publicó para esperanzas de vida de 20 a 80",
        ),
        (series("net_migration", {"": -1e6}), [], "la emigración se recortó"),
    ],
)
def test_the_implausible_is_named_at_every_door(rows, without, words):
    assert words in imported(*rows, without=without).succeeded().err
    for command in (
        ["replay", "X"],
        ["export", "X"],
        ["report", "X"],
        ["compare", "X", "X"],
        ["sweep", "X", "--vary", "population=170000"],
    ):
        assert words in run(*command).succeeded().err
    assert "suele observar" not in imported().succeeded().err


def test_heaping_and_swapped_sexes_are_named():
    rows = [
        ["Edad", "Hombres", "Mujeres"],
        *([age, *(n * (3 if age % 5 == 0 else 1) for n in (9500, 10_000))] for age in range(101)),
    ]
    rest = write("r.csv", "group,variable,year,sex,age,value\n,tfr,,,,2\n,e0,,,,75")
    said = (
        run("import", as_csv(rows), rest, "--as", "X", "--method", "revised", "--first-year", 2020, "--years", 5)
        .succeeded()
        .err
    )
    assert f"Whipple (1: {500 * 3 / 7:.1f})" in said and f"Myers (1: {100 * 2 * (3 / 14 - 0.1):.1f})" in said
    assert "cambiados los sexos" in said
