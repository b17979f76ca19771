import csv
import json
from pathlib import Path

import openpyxl
import pytest

from tests.helpers import exported, long_table, run, saved, text_of, write

AWKWARD = ["=1+1", "<b>", '[red] "ñ", 1;2']


@pytest.fixture
def awkward(examples):
    names = [f"{number}.name={name}" for number, name in enumerate(AWKWARD, 1)]
    run(
        "replay",
        "REGIONES",
        "--as",
        "R",
        "--set",
        *names,
        "2.part_of=@sum",
        "closed_system=yes",
        "3.population=1234.5",
        "1.control=0.1234567890123456:.3",
    ).succeeded()


def test_the_long_table_has_each_output_for_each_group_and_the_total(ejemplo):
    table = exported("EJEMPLO")
    for key in ("births", "deaths", "net_migration", "birth_rate", "death_rate", "growth_rate", "infant_mortality"):
        assert {group for group, variable, year, *_ in table if (variable, year) == (key, "1985-1990")} == {
            "1",
            "2",
            "3",
            "total",
        }
    assert table["1", "survival_ratio", "1980-1985", "female", "0"] == pytest.approx(0.57278, abs=1e-5)
    assert table["total", "population", "1995", "", ""] == pytest.approx(2612.6 + 2610.6 + 2590.0, abs=0.15)
    births = sum(table[group, "births", "1980-1985", "", ""] for group in "123")
    assert table["total", "birth_rate", "1980-1985", "", ""] == pytest.approx(
        1000 * births / (2.5 * (6000 + 6547.1)), abs=0.01
    )


def test_groups_are_summed_into_larger_ones(ejemplo):
    run("replay", "EJEMPLO", "--as", "S", "--set", "1.part_of=Rural", "2.part_of=Rural").succeeded()
    table = exported("S")
    assert table["Rural", "population", "1995", "", ""] == pytest.approx(2612.6 + 2610.6, abs=0.1)
    assert table["Rural", "tfr", "1995", "", ""] == pytest.approx(table["1", "tfr", "1995", "", ""])
    assert table["total", "population", "1980", "", ""] == pytest.approx(6000)


@pytest.mark.slow_but_first
@pytest.mark.parametrize("options", [["-o", "t.csv"], ["-o", "t.csv", "--excel"], ["-o", "t.xlsx"]])
def test_a_regional_run_survives_export_and_import_unchanged(awkward, options):
    run("export", "R", "--inputs", *options).succeeded()
    run("import", options[1], "--as", "BACK").succeeded()
    assert text_of("BACK.toml") == text_of("R.toml")


def test_a_head_count_with_three_decimals_comes_back_as_it_was(ejemplo):
    run("replay", "EJEMPLO", "--as", "A", "--set", "population=1.2340").succeeded()
    run("import", write("t.csv", run("export", "A", "--inputs").out), "--as", "B").succeeded()
    assert saved("B")["group"][0]["population"] == 1.234


@pytest.mark.slow
def test_json_and_the_workbook_hold_the_csvs_rows_and_names_stay_text(awkward):
    table = exported("R")
    assert [*dict.fromkeys(key[0] for key in table)] == [*AWKWARD, "@sum", "total"]
    records = json.loads(run("export", "R", "--format", "json").out)
    assert {tuple(record.values())[:5]: record["value"] for record in records} == table
    run("export", "R", "--format", "xlsx").succeeded()
    rows = list(openpyxl.load_workbook("R.xlsx").active.iter_rows(min_row=2))
    assert {tuple(cell.value or "" for cell in row[:5]): row[5].value for row in rows} == table
    assert {row[0].data_type for row in rows} == {"s"}


def test_csv_for_a_spanish_excel(awkward):
    data = run("export", "R", "--excel").succeeded().data
    rows = list(csv.reader(data.decode("utf-8-sig").splitlines(), delimiter=";"))
    assert data.startswith(b"\xef\xbb\xbf")
    assert rows[2][:5] == ["'=1+1", "population", "2000", "female", "5 a 9"]
    assert float(rows[2][5].replace(",", ".")) == exported("R")["=1+1", "population", "2000", "female", "5-9"]
    assert not any("." in row[5] for row in rows)


def test_a_csv_file_guards_formulas_and_an_edited_one_is_kept(awkward):
    write("r.csv", "mis notas")
    run("export", "R", "-o", "r.csv").succeeded()
    assert next(iter(long_table(text_of("r.csv"))))[0] == "'=1+1"
    assert Path("r.csv.1").read_text() == "mis notas"


def test_csv_on_standard_output_is_utf8_whatever_the_code_page(awkward):
    assert "ñ".encode() in run("export", "R", encoding="cp437").data
