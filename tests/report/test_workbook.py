import re
import zipfile
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from openpyxl.worksheet.cell_range import CellRange

from fucaraccio.language import Text
from fucaraccio.outputs.declared import OUTPUTS
from fucaraccio.outputs.output import Output, Timing
from tests.helpers import exported, figure, long_table, run


def sheets(*arguments):
    run("report", *arguments, "-o", "r.xlsx").succeeded()
    return {sheet.title: list(sheet.values)[3:] for sheet in openpyxl.load_workbook("r.xlsx")}


@pytest.mark.slow_but_first
@pytest.mark.parametrize("flags", [[], ["--yearly", "--ages", "single"]])
def test_whole_people_add_up_across_rows_columns_and_levels(examples, flags):
    book, exact = sheets("MUNICIPIOS", *flags), long_table(run("export", "MUNICIPIOS", *flags).out)
    heading, *towns = book["Sexo y edad - Municipio"]
    larger, totals, both = Counter(), Counter(), Counter()
    for town, province, year, sex, everyone, *ages in towns:
        assert everyone == sum(ages)
        totals[town, year] += everyone
        for age, people in zip(heading[5:], ages, strict=True):
            assert people == int(people)
            assert abs(people - exact[town, "population", str(year), "male" if sex == "Hombres" else "female", age]) < 1
            larger[province, year, sex, age] += people
            both[town, province, year, age] += people
    for sums, name in ((larger, "Sexo y edad - Provincia"), (both, "Edad - Municipio")):
        assert sums == {
            (*row[:3], age): people for row in book[name][1:] for age, people in zip(heading[5:], row[4:], strict=True)
        }
    years, *rows = book["Población - Municipio"]
    assert totals == {
        (row[0], int(year)): people for row in rows for year, people in zip(years[2:-2], row[2:-2], strict=True)
    }
    for targets, (_, first, *_, last, gained, percent) in zip(
        (315_100, 181_100), book["Población - Provincia"][1:], strict=True
    ):
        assert (last, gained, percent) == (targets, targets - first, round(100 * gained / first, 4))
    accounts = book["Componentes - Municipio"][1:] + book["Componentes - Total"][1:]
    for *_, opening, births, deaths, migrants, closing in accounts:
        assert opening + births - deaths + migrants == closing


@pytest.mark.slow
def test_events_are_per_year_and_a_short_last_step_has_its_own_years(examples):
    run("replay", "MUNICIPIOS", "--as", "U", "--until", 2035).succeeded()
    headings, *rows = sheets("U")["Componentes - Total"]
    for years, row in zip((5, 5, 3), rows, strict=True):
        cells = dict(zip(headings, row, strict=True))
        assert abs(years * cells["Nacimientos (por año)"] - cells["Nacimientos (en todo el período)"]) < 1
    chart = zipfile.ZipFile("r.xlsx").read("xl/charts/chart1.xml").decode()
    assert "<c:scatterChart>" in chart and re.search('<c:max val="2036"/><c:min val="2022"/>', chart)


def test_a_closed_population_has_no_migrants_after_rounding(ejemplo):
    assert {row[-2] for row in sheets("EJEMPLO", "--yearly")["Componentes - Áreas"][1:]} == {0}


def test_it_is_ready_to_hand_over_and_the_same_each_time(examples, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    flags = ("REGIONES", "--lang", "en", "--title", "=Three regions", "--source", "Invented", "--author", "<r>A</r>")
    names = list(sheets(*flags))
    book, first = openpyxl.load_workbook("r.xlsx"), Path("r.xlsx").read_bytes()
    index, sheet = list(book.active["A"]), book["Sex and age - Areas"]
    assert [cell.value for cell in index[:4]] == [
        "=Three regions",
        "Source: Invented",
        "Author: <r>A</r>",
        "Date: 1970-01-02",
    ]
    assert index[0].data_type == "s" and "2000" in index[6].value
    assert [cell.hyperlink.location for cell in index if cell.hyperlink] == [f"'{name}'!A1" for name in names[1:]]
    assert sheet.freeze_panes.endswith("5") and sheet.auto_filter.ref and sheet.print_title_rows
    assert sheet["H5"].number_format == "#,##0"
    assert sum("charts/chart" in name for name in zipfile.ZipFile("r.xlsx").namelist()) == 4
    sheets(*flags)
    assert Path("r.xlsx").read_bytes() == first


def test_sheets_take_their_levels_own_names_as_far_as_excel_allows(ejemplo):
    long = "Municipio/distrito [o l'equivalente]: "
    places = [f"{n}.{setting}" for n in (1, 2, 3) for setting in (f"level={long}a", f"code=0{n}", "part_of=Sur")]
    run("replay", "EJEMPLO", "--as", "A", "--set", *places).succeeded()
    run("replay", "A", "--as", "B", "--set", f"Sur.level={long}b").succeeded()
    book = sheets("B")
    assert [name for name in book if name.startswith("Población")] == [
        "Población - Municipio distrito",
        "Población - Municipio distrit 2",
    ]
    assert [row[:2] for row in book["Población - Municipio distrit 2"][:2]] == [("Código", f"{long}a"), ("01", "1")]


def test_no_cell_has_two_rules_against_green_corners(ejemplo):
    run("replay", "EJEMPLO", "--as", "A", "--set", "1.code=01", "2.code=10-12", "3.code=03").succeeded()
    sheets("A", "--ages", "5", "6-11")
    packed, marked = zipfile.ZipFile("r.xlsx"), Counter()
    for number, sheet in enumerate(openpyxl.load_workbook("r.xlsx"), 1):
        rules, text = {}, packed.read(f"xl/worksheets/sheet{number}.xml").decode()
        for ranges, rule in re.findall(r'<ignoredError sqref="(.*?)" (\w+)="1"/>', text):
            for cell in (cell for each in ranges.split() for cell in CellRange(each).cells):
                assert cell not in rules
                rules[cell] = rule
        for cell in (cell for row in sheet for cell in row):
            if rule := {
                "01": "numberStoredAsText",
                "5": "numberStoredAsText",
                "10-12": "twoDigitTextYear",
                "6-11": "twoDigitTextYear",
            }.get(cell.value):
                assert rules[cell.row, cell.column] == rule
                marked[cell.value] += 1
    assert len(marked) == 4


@pytest.mark.slow_but_first
@pytest.mark.parametrize("runs", [["MUNICIPIOS"], ["REGIONES"], ["TENDENCIA", "SALUD"], ["MUNICIPIOS", "EJEMPLO"]])
def test_no_key_and_no_endless_decimal_reaches_a_reader(examples, runs):
    for value in (value for rows in sheets(*runs).values() for row in rows for value in row if value is not None):
        assert not re.search(r"\btfr\b|[a-z]_[a-z]|\.\d{7}|\bnan\b", str(value))


def test_names_stay_text(ejemplo):
    names = ["=1+1", "<r>x</r>", "http://example.org"]
    run("replay", "EJEMPLO", "--as", "A", "--set", *(f"{n}.name={name}" for n, name in enumerate(names, 1))).succeeded()
    assert [row[0] for row in sheets("A")["Población - Áreas"][1:]] == names
    assert {cell.data_type for cell in openpyxl.load_workbook("r.xlsx")["Población - Áreas"]["A"][4:]} == {"s"}


@pytest.mark.slow
def test_a_larger_area_brings_its_parts_and_a_selection_has_its_own_total(examples):
    book = sheets("MUNICIPIOS", "--groups", "Sur")
    assert {row[1] for row in book["Población - Municipio"][1:]} == {"Sur"} and book["Resumen"][4][1] == 181_100
    book = sheets("MUNICIPIOS", "--groups", "El Salar", "Lago Manso")
    assert book["Resumen"][1][1] == sum(row[1] for row in book["Población - Municipio"][1:])


@pytest.mark.slow
def test_a_comparison_sets_scenarios_side_by_side(examples):
    run("replay", "SALUD", "--as", "REV", "--method", "revised").succeeded()
    book = sheets("TENDENCIA", "REV")
    old, new = (exported(name)["total", "population", "2020", "", ""] for name in ("TENDENCIA", "REV"))
    assert book["Población - Total"][-1][2:5] == pytest.approx(
        (round(old), round(new), 100 * (new / old - 1)), abs=1e-4
    )
    assert ("Método", "1988", "revisado") in book["Diferencias"]
    book = sheets("TENDENCIA", "SALUD")  # they differ in the infant mortality of four groups
    shared = set(book["Supuestos comunes"][1:])
    own = {row[1:] for row in book["Supuestos"][1:] if row[0] == "SALUD"}
    assert shared < own and {row[0] for row in own - shared} == {"Mortalidad infantil (probabilidad)"}
    assert {row[1] for row in own - shared} == {"Informal", "Campesino", "Jornalero", "Indígena"}
    notes = [row[0] for row in book["Método"]]
    assert len(notes) == len(set(notes)) and sum("método de 1988" in note for note in notes) == 1


def test_a_workbook_too_large_for_excel_is_refused_before_it_is_written(ejemplo, monkeypatch):
    monkeypatch.setattr("fucaraccio.sheets.out.excel.SHEET_ROWS", 90)
    run("report", "EJEMPLO", "--yearly", "-o", "r.xlsx").refused("96 filas", "--groups", "--yearly")
    assert not Path("r.xlsx").exists()


@pytest.mark.slow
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


@pytest.mark.slow_but_first
@pytest.mark.parametrize("flags", [[], ["--yearly"]])
def test_a_further_output_and_any_band_need_only_their_declaration(ejemplo, monkeypatch, flags):
    run("replay", "EJEMPLO", "--as", "R", "--method", "revised", "--trajectories", "20").succeeded()
    beds = Output("beds", Text("Camas", "Beds"), Text("camas", "beds"), Timing.YEARS, lambda part: part.totals / 100)
    for output in (beds, OUTPUTS["births"], OUTPUTS["e0"]):
        monkeypatch.setitem(OUTPUTS, output.key, output._replace(has_fan=True))
    tables = [rows for name, rows in sheets("R", *flags).items() if name.endswith("- Total")]
    for label, unit in (("Camas", "camas"), ("Nacimientos", "por año"), ("Esperanza de vida, hombres", "años")):
        ((headings, *figures),) = (rows for rows in tables if f"{label} ({unit})" in rows[0])
        at = headings.index(f"{label} ({unit})")
        beside = [f"{label}. Intervalo del 80%: {end}" for end in ("desde", "hasta")]
        assert list(headings[at + 1 : at + 3]) == beside
        line, low, high = figures[2][at : at + 3]
        assert low <= line <= high
        if label == "Camas":
            people = run("export", "R", "--variables", "population_low", "population_high").out
            ends = [figure(people, "total", f"population_{end}", "1995") / 100 for end in ("low", "high")]
            assert figures[-1][at + 1 : at + 3] == pytest.approx(ends, abs=0.51)
