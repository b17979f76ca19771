"""Any table can be told: invented tables whose words are nonsense, read by flags alone."""

import shutil
import tomllib
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fucaraccio.sheets.corrections import Corrections
from fucaraccio.sheets.tables import TableFile
from tests.helpers import ROOT, long_table, run, text_of, write
from tests.sheets.invented import as_csv, as_workbook

PLACES, SEXES, YEARS = ["Vrell", "Oskun"], ["male", "female"], ["2010", "2020"]
AGES = ["0-19", "20-39", "40-59", "60+"]
AXES = {"place": PLACES, "sex": SEXES, "year": YEARS, "age": AGES}
RUNS = {"sex": "male/female", "year": "2010/2020", "age": "0-19..60+"}
WORDS = ["zib", "klof", "wug", "snerp", "dax", "blik", "torp", "fep"]
NONSENSE = dict(zip([*SEXES, *YEARS, *AGES], WORDS, strict=True)) | {name: name for name in PLACES}


def people(place, sex, year, age):
    """No figure is the sum of others."""
    position = list(product(*AXES.values())).index((place, sex, year, age))
    return 3001 + 37 * position**2 % 1009 + position


EVERYONE = {
    (place, "population", year, sex, age): people(place, sex, year, age)
    for place, sex, year, age in product(*AXES.values())
}


def read(table, *flags):
    return long_table(run("read", table, *flags, "--format", "csv").succeeded().out)


def of(**kept):
    at = {"place": 0, "year": 2, "sex": 3}
    return {key: n for key, n in EVERYONE.items() if all(key[at[axis]] == value for axis, value in kept.items())}


def letter(number):
    return ("", "A")[number // 26] + chr(ord("A") + number % 26)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.permutations(list(AXES)), st.integers(0, 3), st.integers(0, 2), st.integers(0, 2), st.booleans())
def test_any_layout_in_any_words_can_be_told(axes, down, margin, heading_rows, has_stray_row):
    stubs, across = axes[:down], sorted(axes[down:], key=lambda axis: axis != "place")
    columns = list(product(*(AXES[axis] for axis in across)))
    width = down + len(columns)
    rows = [["grue 77", 4512, 9], []]
    rows += [
        [""] * margin + [f"qu{letter(n).lower()}x{'o' * depth}" for n in range(width)] for depth in range(heading_rows)
    ]
    for labels in product(*(AXES[axis] for axis in stubs)):
        figures = [people(**dict(zip([*stubs, *across], [*labels, *column], strict=True))) for column in columns]
        rows.append([""] * margin + [NONSENSE[label] for label in labels] + figures + [613])
    flags = ["--headings", f"3-{2 + heading_rows}" if heading_rows else "none"]
    if has_stray_row:
        rows.insert(3 + heading_rows, [""] * margin + ["mimsy"] * down + [5] * len(columns))
        flags += ["--skip-rows", 4 + heading_rows]
    flags += ["--cells", f"{letter(margin)}3:{letter(margin + width - 1)}{len(rows)}"]
    for number, axis in enumerate(stubs):
        flags += ["--column", f"{letter(margin + number)}={axis.replace('place', 'group')}"]
        flags += [part for each in AXES[axis] if axis != "place" for part in ("--label", f"{NONSENSE[each]}={each}")]
    meaning = ["population", *(RUNS[axis] for axis in across if axis != "place")]
    meaning += ["place:Vrell/Oskun"] if "place" in across else []
    flags += ["--column", f"{letter(margin + down)}:{letter(margin + width - 1)}={'.'.join(meaning)}"]
    assert read(as_csv([*rows, [], ["borogove", 31, 4]]), *flags) == EVERYONE


def stacked(place, year):
    return [[NONSENSE[age], *(people(place, sex, year, age) for sex in SEXES)] for age in AGES]


def test_blocks_share_the_headings_above_and_are_each_told_what_they_hold():
    table = as_csv([["frob", "nitz", "glorp"], *stacked("Vrell", "2010"), ["slithy"], *stacked("Oskun", "2020")])
    cells = ["--cells", "A1:C5=2010.0-19..60+.place:Vrell", "--cells", "A7:C10=2020.0-19..60+.place:Oskun"]
    found = read(table, *cells, "--headings", 1, "--column", "A=skip", "--column", "B:C=population.male/female")
    assert found == of(place="Vrell", year="2010") | of(place="Oskun", year="2020")


def test_each_sheet_is_told_apart():
    book = as_workbook(
        {
            "Uno": [["frob", "nitz", "glorp"], *stacked("Vrell", "2010")],
            "Otra hoja": [[7, 8], ["frob", "nitz", "glorp"], *([a, f, m] for a, m, f in stacked("Vrell", "2020"))],
            "Tres": [["Edad", "Hombres"], ["0-4", 5]],
        }
    )
    flags = ["--cells", "Uno!A1:C=2010.place:Vrell", "--cells", "Otra hoja!A2:C=2020.place:Vrell", "--column", "A=age"]
    flags += ["--headings", "Uno!1", "2!2", "--column", "Uno!B:C=male/female", "--column", "2!B:C=female/male"]
    flags += [part for age in AGES for part in ("--label", f"{NONSENSE[age]}={age}")]
    assert read(book, *flags) == of(place="Vrell")


def test_a_pattern_takes_the_finest_ages_and_leaves_the_other_figures_out():
    ages = {"0A19": AGES[:1], "20A39": AGES[1:2], "40A59": AGES[2:3], "60YMAS": AGES[3:], "20YMAS": AGES[1:]}
    rows = [["Municipio", *(f"Q_{age}_{sex}" for age in ages for sex in "MF"), "Q_15A49_F", "VIVTOT"]]
    for place in PLACES:
        sums = [sum(people(place, sex, "2020", age) for age in each) for each in ages.values() for sex in SEXES]
        rows.append([place, *sums, 4100, 3900])
    flags = ["--column", "Q_{age}_{sex}=population", "--year", 2020]
    assert read(as_csv(rows), *flags) == of(year="2020")
    assert '"VIVTOT" (2)' in run("read", "t.csv", *flags).out


def test_a_pattern_reads_places_and_years_in_merged_headings():
    rows = [["", "Vrell", "", "Oskun", ""], ["Edad", "z2010", "z2020", "z2010", "z2020"]]
    rows += [[age, *(people(place, "male", year, age) for place in PLACES for year in YEARS)] for age in AGES]
    assert read(as_csv(rows), "--headings", "1-2", "--column", "{place} z{year}=population.male") == of(sex="male")


def test_levels_order_the_columns_of_places_and_the_table_may_follow_them():
    write("t.csv", "wug,dax,Hombres,Mujeres\nVrell,Norte,311,327\nOskun,Norte,152,149\nTarm,Sur,98,77\nIlb,Sur,61,45\n")
    out = run("read", "--format", "csv", "--levels", "dax", "wug", "t.csv").succeeded().out
    assert "Vrell,part_of,,,,Norte" in out and "Tarm,population,,female,,77" in out


def test_a_skipped_row_leaves_its_merged_label_to_the_next():
    write("t.csv", "Región,Edad,Hombres\nVrell,zib,9\n,0-14,31\n,15+,52\nOskun,zib,8\n,0-14,17\n,15+,23\n")
    assert read("t.csv", "--skip-rows", 2, 5)["Oskun", "population", "", "male", "15+"] == 23
    assert "--skip-rows 2, 5 (2)" in run("read", "--skip-rows", 2, 5, "t.csv").out


@pytest.mark.parametrize(("unit", "people"), [([], 31_000), (["--unit", "none"], 31)])
def test_the_title_above_the_cells_still_gives_the_year_and_the_unit(unit, people):
    write("t.csv", "Población en 2020 (en miles)\nEdad,Hombres,\n0-14,31,7\n15+,52,9\n")
    assert read("t.csv", "--cells", "A2:B4", *unit)["", "population", "2020", "male", "0-14"] == people


@pytest.mark.parametrize(("unit", "rate"), [("per-ten-thousand", 0.025), ("per-hundred-thousand", 0.0025)])
def test_units_of_rates(unit, rate):
    write("t.csv", "Edad,Hombres\n0,250\n1-4,31\n5+,90\n")
    assert read("t.csv", "--variable", "mx", "--unit", unit)["", "mx", "", "male", "0"] == rate


@pytest.mark.parametrize(
    ("flags", "says"),
    [
        (["--cells", "K9:A1"], "no es un rango"),
        (["--cells", "Otra!A1:B2"], '"Otra"'),
        (["--headings", "40"], "termina en la fila 3"),
        (["--skip-rows", "3-2"], "no es una fila"),
        (["--column", "B:C=0-4..85+"], "2 columnas y 18 significados"),
        (["--column", "B:C=0-4..12"], "no es una serie"),
        (["--column", "P{edad}=population"], '"edad"'),
        (["--column", "P{age}=population"], 'no tiene "P{age}"'),
        (["--column", "X:Z=skip"], 'no tiene "X:Z"'),
    ],
)
def test_a_flag_that_will_not_do_is_named(flags, says):
    outcome = run("read", write("t.csv", "Edad,Hombres,Mujeres\n0-14,31,33\n15+,52,57\n"), *flags)
    assert outcome.status == 2 and says in outcome.err and flags[0] in outcome.err


def test_a_reading_is_saved_in_the_oldest_format_that_holds_it():
    write("t.csv", "Edad,Hombres,Mujeres\n0-14,31,33\n15+,52,57\n")
    for flags, oldest in ((["--column", "C=skip"], 1), (["--column", "C:C=skip"], 2), (["--headings", 1], 2)):
        run("read", "t.csv", *flags, "--save").succeeded()
        assert tomllib.loads(text_of("t.csv.reading.toml"))["format"] == oldest


def test_a_saved_reading_of_format_2_opens():
    as_csv([[4, 4], ["frob", "nitz", "glorp"], ["mimsy", 1, 2], *stacked("Vrell", "2010")])
    shutil.copy(ROOT / "tests" / "samples" / "format-2.reading.toml", "t.csv.reading.toml")
    assert read("t.csv") == of(place="Vrell", year="2010")


CODED = "sexo,edad,casos\n1,0-14,240\n1,15+,400\n2,0-14,230\n2,15+,370\n"


def test_a_flag_is_offered_only_if_its_reading_passes():
    error = run("read", write("t.csv", CODED), "--label", "sexo.1=male").refused("Lo resuelve").err
    assert "--label sexo.2=female" in error and "sexo.2=male" not in error


def test_a_flag_that_leads_to_another_doubt_is_only_a_step():
    assert "Lo resuelve" not in run("read", write("t.csv", CODED)).refused("Empiece", "--label sexo.1=male").err


def test_a_table_too_large_for_trials_is_promised_nothing(monkeypatch):
    monkeypatch.setattr("fucaraccio.sheets.tables.TRIAL_CELLS", 14)
    run("read", write("t.csv", CODED), "--label", "sexo.1=male").refused("Empiece", "sexo.2=male")


def test_a_stop_shows_what_was_understood_but_not_in_a_csv():
    lines = [line.split() for line in run("read", write("t.csv", CODED)).refused().out.splitlines()]
    assert ["A", "B", "C"] in lines and ["2", "1", "0-14", "240"] in lines
    assert any(line[:2] == ["sexo", "edad"] for line in lines)
    assert run("read", "t.csv", "--format", "csv").refused().out == ""


def test_a_wide_sheet_is_shown_in_80_columns_with_the_cell_at_fault():
    rows = [["Edad", *(f"Hombres {year}" for year in range(1990, 2020))]]
    rows += [[age, *range(100 + 50 * n, 130 + 50 * n)] for n, age in enumerate(AGES)]
    rows[3][28] = "1o7"
    out = run("read", as_csv(rows)).refused("columna AC").out
    assert "1o7" in out and max(map(len, out.splitlines())) < 80


def test_a_dead_end_names_the_flags_and_the_template():
    run("read", write("t.csv", "grue,wug\nzib,klof\n")).refused("--headings", "--cells", "fucaraccio template")


def test_a_column_without_a_heading_is_offered_as_years_if_it_then_reads():
    write("t.csv", "Edad,,Hombres,Mujeres\n0-14,2010,38,29\n0-14,2020,33,27\n15+,2010,425,263\n15+,2020,447,270\n")
    assert "B=age" not in run("read", "t.csv").refused("--column B=year").err


def test_one_flag_explains_a_run_of_codes():
    rows = [["Edad", "Hombres"], *([f"{n:02}", people("Vrell", "male", "2010", age)] for n, age in enumerate(AGES, 1))]
    found = read(as_csv(rows), "--label", "Edad.01..04=0-19..60+", "--year", 2010)
    assert list(found.values()) == list(of(place="Vrell", sex="male", year="2010").values())
    assert [key[4] for key in found] == AGES


def test_no_other_unit_is_offered_than_the_one_that_the_user_gave():
    write("t.csv", "Edad,Tasa\n15-19,51\n20-24,112\n25-29,104\n30-34,73\n")
    run("read", "t.csv", "--variable", "asfr").refused("--unit per-thousand")
    assert "--unit per-thousand" not in run("read", "t.csv", "--variable", "asfr", "--unit", "none").refused().err


def test_levels_name_the_depths_of_one_column():
    table = TableFile(
        ROOT / "tests" / "cases" / "small" / "same-name-rows.csv", Corrections((("levels", "Wug"), ("levels", "Dax")))
    )
    levels = table.read().entries.levels
    assert (levels["Tolvea"], levels["Farne"]) == ("Wug", "Dax")
