"""Households, pupils and the labour force, against figures worked by hand. All data are invented.

Norte has 100 women and 100 men at every single age up to 79, and 300 of each at 80+. Sur has twice that.
"""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fucaraccio.scenario import written_proportions
from fucaraccio.scenario.loading import load
from fucaraccio.scenario.proportions import Proportion
from tests.helpers import exported, figure, long_table, run, saved, text_of, write

SCHOOL = "enrolment_rate=6-11:.97 12-17:.85"
PUPILS = 200 * (6 * 0.97 + 6 * 0.85)  # in Norte
BASES = {
    "1988": "marriage_age,,,,16|ever_married,,,,.9|years_to_half_married,,,,6|control,,,,.5|infant_mortality,,,,.05",
    "revised": "tfr,,,,2.1|e0,,female,,80|e0,,male,,75",
}


def census(method="revised"):
    rows = ["group,variable,year,sex,age,value", *(f",{row}" for row in BASES[method].split("|"))]
    for name, size in (("Norte", 100), ("Sur", 200)):
        for sex in ("female", "male"):
            rows += [f"{name},population,2020,{sex},{age},{size}" for age in range(80)]
            rows.append(f"{name},population,2020,{sex},80+,{3 * size}")
    write("census.csv", "\n".join([*rows, "Norte,part_of,,,,Costa", "Sur,part_of,,,,Sierra"]))
    return "census.csv"


def imported(*tables, method="revised"):
    return run("import", census(method), *tables, "--as", "X", "--method", method, "--years", "15")


def changed(*changes, method="revised"):
    imported(method=method).succeeded()
    return run("replay", "X", "--as", "Y", "--set", *changes)


def at_the_start(name, key):
    found = exported(name)
    return [found[place, key, "2020", "", ""] for place in ("Norte", "Sur", "total")]


@pytest.mark.parametrize("method", BASES)
def test_each_output_by_hand(method):
    heads, workers = "headship_rate=women 15+:.2 men 15-24:.1 25+:.8", "participation_rate=15-64:70%"
    changed(SCHOOL, heads, workers, "Sierra.participation_rate.male=18-19:1", method=method).succeeded()
    households = 0.2 * 6800 + 0.1 * 1000 + 0.8 * 5800
    assert at_the_start("Y", "households") == pytest.approx([households, 2 * households, 3 * households])
    assert at_the_start("Y", "pupils") == pytest.approx([PUPILS, 2 * PUPILS, 3 * PUPILS])
    assert at_the_start("Y", "labour_force") == pytest.approx([7000, 7000 + 400, 14400])
    assert saved("Y")["format"] == 2 and saved("Y")["enrolment_rate"] == {"6-11": 0.97, "12-17": 0.85}
    assert "2184.0" in text_of("Y.LST").split("ALUMNOS")[1]
    assert "6-11:0.97 12-17:0.85 [de toda la corrida]" in run("explain", "Y", "Sur").succeeded().out


def test_years_go_in_straight_lines_and_are_held_beyond():
    changed("enrolment_rate=2022 6-11:.5 12-17:.4 2027 6-11:1", "until=2033").succeeded()
    people = run("export", "Y", "--yearly", "--ages", "6-11", "12-17").succeeded().out
    rows = long_table(people)
    for year, rate in ((2020, 0.5), (2023, 0.6), (2025, 0.8), (2033, 1)):
        young, old = (
            sum(rows["Sierra", "population", str(year), sex, age] for sex in ("female", "male"))
            for age in ("6-11", "12-17")
        )
        assert figure(people, "Sierra", "pupils", str(year)) == pytest.approx(rate * young + 0.4 * old)
    assert exported("Y")["total", "pupils", "2033", "", ""] == pytest.approx(figure(people, "total", "pupils", "2033"))


def test_a_group_with_no_rates_does_not_count_as_zero():
    assert "falta tasa de matrícula para Sur" in changed(f"Norte.{SCHOOL}").succeeded().err
    assert "pupils" not in run("export", "Y").succeeded().out
    assert "enrolment_rate para todos" in run("export", "Y", "--variables", "pupils").err


def test_a_sex_with_no_rates_is_named():
    assert "no hay tasa de jefatura de hogar de hombres" in changed("headship_rate.female=80+:.5").succeeded().err
    assert at_the_start("Y", "households")[0] == pytest.approx(150)


def test_a_span_that_ends_inside_the_open_group():
    changed("headship_rate=80-84:1", method="1988").succeeded()
    assert at_the_start("Y", "households")[0] == pytest.approx(600 * (1 - 0.85**5), rel=1e-3)


def test_a_new_figure_for_one_sex_replaces_all_its_ages():
    changed(SCHOOL, f"Sur.{SCHOOL}").succeeded()
    said = run("replay", "Y", "--as", "Z", "--set", "enrolment_rate.male=6:1").succeeded().err
    assert "reemplaza también el dato propio de Sur" in said
    assert at_the_start("Z", "pupils")[:2] == pytest.approx([PUPILS / 2 + 100, PUPILS + 200])
    assert "hombres 6:1" in run("compare", "Y", "Z").succeeded().out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("6-11:97", "Si son 97 por ciento, escriba .97"),
        ("6-12:.9 12-17:.8", "se superponen"),
        ("6-11:.9 2030 6-11:1", "Dé su año a ambas"),
        (".9", "6-11:.97"),
        ("11-6:.9", "no es un tramo"),
        ("6-11:.9 2030", "no se entiende"),
    ],
)
def test_what_cannot_be_read_is_refused(text, message):
    outcome = changed(f"enrolment_rate={text}")
    outcome.refused(message)


@pytest.mark.slow_but_first
@pytest.mark.parametrize("method", BASES)
@pytest.mark.parametrize(
    "flags",
    [["--set", "years=30"], ["--review"], ["--method", "revised"], ["--set", "Sur.part_of=Costa", "Norte.name=N"]],
)
def test_they_survive(method, flags):
    changed(SCHOOL, "Sierra.enrolment_rate=2020 6-11:.5 2031 6-11:1 men 18:1", method=method).succeeded()
    run("replay", "Y", "--as", "Z", *flags).succeeded()
    before, after = exported("Y"), exported("Z")
    assert after["total", "pupils", "2020", "", ""] == pytest.approx(PUPILS + 1200 + 200)
    assert after["Sur", "pupils", "2035", "", ""] == pytest.approx(before["Sur", "pupils", "2035", "", ""], rel=0.1)


@pytest.mark.slow_but_first
@pytest.mark.parametrize("method", BASES)
def test_they_come_back_through_the_inputs(method):
    mixed = "Sierra.headship_rate=15-19:.1 2020 20+:.3 2061 20+:.4 women 2020 18-19:.2 men 2020 17:0"
    changed(SCHOOL, mixed, "Norte.headship_rate=14:0 15:.5", method=method).succeeded()
    run("export", "Y", "--inputs", "-o", "inputs.csv").succeeded()
    run("import", "inputs.csv", "--as", "Z").succeeded()
    assert set(load("Z.toml").proportions) == set(load("Y.toml").proportions)
    assert saved("Z")["years"] == 15


@pytest.mark.slow_but_first
@pytest.mark.parametrize(
    ("table", "key", "expected"),
    [
        ("Tasa neta de matrícula (%)\nEdad;Tasa\n6 a 11;97\n12 a 17;85", "pupils", [PUPILS, 2 * PUPILS]),
        ("Tasa de matrícula por ciento\nGrupo,6-11,12-17\nNorte,97,85\nSur,50,0", "pupils", [PUPILS, 1200]),
        (
            "Tasa de participación (%), 2020\nEdad,Total,Hombres,Mujeres\n"
            "Total,60,70,50\n15-24,40,50,30\n25-64,75,90,60",
            "labour_force",
            [6800, 13600],
        ),
        (
            "variable,sex,age,value\nenrolment_rate,,6-17,1\n"
            "enrolment_rate,female,12-17,0\nenrolment_rate,male,12-17,0",
            "pupils",
            [1200, 2400],
        ),
        ("Net enrolment rate (%)\nYear,6-11,12-17\n2010,94,80\n2030,100,90", "pupils", [PUPILS, 2 * PUPILS]),
        ("Headship rates\nAge,2010,2030\n20-39,0.2,0.4\n65+,0.5,0.5", "households", [3000, 6000]),
        (
            "variable,sex,age,value\nenrolment_rate,,6-11,1\n"
            "enrolment_rate,female,12-17,1\nenrolment_rate,male,12-17,.5",
            "pupils",
            [2100, 4200],
        ),
    ],
)
def test_from_tables(table, key, expected):
    write("rates.csv", table)
    imported("rates.csv").succeeded()
    assert at_the_start("X", key)[:2] == pytest.approx(expected)


def test_a_rate_with_no_ages_is_refused():
    write("rates.csv", "variable,value\nparticipation_rate,0.6")
    assert "se da por edad" in imported("rates.csv").refused().err


def test_the_reports_name_them_in_words():
    changed(SCHOOL).succeeded()
    run("report", "X", "Y", "-o", "both.html").succeeded()
    run("report", "Y", "-o", "Y.xlsx").succeeded()
    assert "Tasa de matrícula" in text_of("both.html") and "enrolment_rate" not in text_of("both.html")


@settings(derandomize=True, max_examples=40)
@given(
    st.dictionaries(
        st.tuples(st.sampled_from(["", "female", "male"]), st.integers(2000, 2003), st.integers(0, 20)),
        st.floats(0, 1),
        min_size=1,
    )
)
def test_what_is_shown_can_be_typed_back(cells):
    figures = {
        Proportion("headship_rate", "A", sex, year, (5 * step, 5 * step + 3), value)
        for (sex, year, step), value in cells.items()
    }
    assert set(written_proportions.parsed("headship_rate", "A", written_proportions.as_text(list(figures)))) == figures


def test_in_regions_participation_still_drives_the_labour_market(examples):
    inputs = run("export", "REGIONES", "--inputs").succeeded().out
    write("inputs.csv", inputs.replace(",activity_rate,", ",Tasa de participación laboral,"))
    run("import", "inputs.csv", "--as", "Z").succeeded()
    assert exported("Z") == pytest.approx(exported("REGIONES"))
