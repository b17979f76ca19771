import zipfile
from collections import Counter
from pathlib import Path

import openpyxl
import pytest

from tests.helpers import exported, long_table, run


def sheets(*arguments):
    run("report", *arguments, "-o", "r.xlsx").succeeded()
    return {sheet.title: list(sheet.values)[3:] for sheet in openpyxl.load_workbook("r.xlsx")}


@pytest.mark.parametrize("flags", [[], ["--yearly", "--ages", "single"]])
def test_whole_people_add_up_across_rows_columns_and_levels(examples, flags):
    book, exact = sheets("MUNICIPIOS", *flags), long_table(run("export", "MUNICIPIOS", *flags).out)
    heading, *towns = book["Sexo y edad"]
    larger, totals = Counter(), Counter()
    for town, province, year, sex, everyone, *ages in towns:
        assert everyone == sum(ages)
        totals[town, year] += everyone
        for age, people in zip(heading[5:], ages, strict=True):
            assert people == int(people)
            assert abs(people - exact[town, "population", str(year), "male" if sex == "Hombres" else "female", age]) < 1
            larger[province, year, sex, age] += people
    assert larger == {
        (*row[:3], age): people
        for row in book["Sexo y edad (áreas)"][1:]
        for age, people in zip(heading[5:], row[4:], strict=True)
    }
    years, *rows = book["Totales"]
    assert totals == {
        (row[0], int(year)): people for row in rows for year, people in zip(years[2:], row[2:], strict=True)
    }
    assert [row[-1] for row in book["Totales (áreas)"][1:]] == [315_100, 181_100]  # the targets
    for *_, opening, births, deaths, migrants, closing in book["Componentes"][1:] + book["Componentes (total)"][1:]:
        assert opening + births - deaths + migrants == closing


def test_a_closed_population_has_no_migrants_after_rounding(ejemplo):
    assert {row[-2] for row in sheets("EJEMPLO", "--yearly")["Componentes"][1:]} == {0}


def test_it_is_ready_to_hand_over_and_the_same_each_time(examples):
    assert list(sheets("REGIONES", "--lang", "en"))[:3] == ["Summary", "Totals", "Sex and age"]
    sheet, first = openpyxl.load_workbook("r.xlsx")["Sex and age"], Path("r.xlsx").read_bytes()
    assert sheet.freeze_panes.endswith("5") and sheet.auto_filter.ref and sheet.print_title_rows
    assert sheet["H5"].number_format == "#,##0"
    assert sum("charts/chart" in name for name in zipfile.ZipFile("r.xlsx").namelist()) == 4
    sheets("REGIONES", "--lang", "en")
    assert Path("r.xlsx").read_bytes() == first


def test_names_stay_text(ejemplo):
    names = ["=1+1", "<r>x</r>", "http://example.org"]
    run("replay", "EJEMPLO", "--as", "A", "--set", *(f"{n}.name={name}" for n, name in enumerate(names, 1))).succeeded()
    assert [row[0] for row in sheets("A")["Totales"][1:]] == names
    assert {cell.data_type for cell in openpyxl.load_workbook("r.xlsx")["Totales"]["A"][4:]} == {"s"}


def test_a_larger_area_brings_its_parts_and_a_selection_has_its_own_total(examples):
    book = sheets("MUNICIPIOS", "--groups", "Sur")
    assert {row[1] for row in book["Totales"][1:]} == {"Sur"} and book["Resumen"][4][1] == 181_100
    book = sheets("MUNICIPIOS", "--groups", "El Salar", "Lago Manso")
    assert book["Resumen"][1][1] == sum(row[1] for row in book["Totales"][1:])


def test_a_comparison_sets_scenarios_side_by_side(examples):
    run("replay", "SALUD", "--as", "REV", "--method", "revised").succeeded()
    book = sheets("TENDENCIA", "REV")
    old, new = (exported(name)["total", "population", "2020", "", ""] for name in ("TENDENCIA", "REV"))
    assert book["Totales (total)"][-1][2:] == pytest.approx((round(old), round(new), 100 * (new / old - 1)), abs=1e-4)
    assert ("Método", "1988", "revisado") in book["Diferencias"]


def test_a_workbook_too_large_for_excel_is_refused_before_it_is_written(ejemplo, monkeypatch):
    monkeypatch.setattr("fucaraccio.sheets.out.excel.SHEET_ROWS", 90)
    run("report", "EJEMPLO", "--yearly", "-o", "r.xlsx").refused("96 filas", "--groups", "--yearly")
    assert not Path("r.xlsx").exists()


def test_simulations_are_reported_and_compared(ejemplo):
    for name, start in (("A", 6), ("B", 18)):
        run(
            "simulate", "latin-america", "--women", 500, "--as", name, "--set", f"postpartum.live_birth.mean={start}"
        ).succeeded()
    _, short, long = sheets("A", "B")["Resumen"][1]
    assert short > long and f"{long:.3f}" in run("compare", "A", "B").succeeded().out
    run("report", "A", "B").succeeded()
    assert f"{long:.3f}" in Path("A+B.html").read_text(encoding="utf-8")
    run("compare", "A", "EJEMPLO").refused("simulación")
