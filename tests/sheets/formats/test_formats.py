"""Workbooks, aligned text, PC-Axis and web pages; and damage to any of them."""

import zipfile
from pathlib import Path

import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.helpers import ROOT, run, write
from tests.sheets.invented import as_csv, as_workbook, by_age, census, read

ROWS = [["Edad", "Total", "Hombres", "Mujeres"], *by_age()]


def as_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Hoja1")
    for row, cells in enumerate(ROWS):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.row(3).hidden = sheet.col(2).hidden = True
    book.save("t.xls")
    return "t.xls"


def as_ods():
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    hidden = ' table:visibility="collapse"'
    rows = "".join(
        f"<table:table-row{hidden * (i == 3)}>{''.join(map(cell, row))}</table:table-row>" for i, row in enumerate(ROWS)
    )
    columns = f'<table:table-column table:number-columns-repeated="2"/><table:table-column{hidden}/>'
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    with zipfile.ZipFile("t.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Hoja1">'
            f"{columns}{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return "t.ods"


def as_xlsx():
    def hide(sheet):
        sheet.row_dimensions[4].hidden = sheet.column_dimensions["C"].hidden = True

    return as_workbook({"Hoja1": ROWS}, change=hide)


def as_page():
    rows = "".join("<tr>" + "".join(f"<td>{cell}&nbsp;</td>" for cell in row) + "</tr>" for row in ROWS[1:])
    head = '<tr><th rowspan="2">Edad</th><th colspan="3">Sexo</th></tr><tr><th>Total<th>Hombres<th>Mujeres</tr>'
    return write(
        "page.xls", f"<html><style>td {{width: 1}}</style><h1>Habitantes</h1><table>{head}{rows}</table></html>"
    )


def as_aligned():
    lines = ["".join(f"{str(cell).replace('-', ' a '):>12}" for cell in row) for row in ROWS]
    return write("t.txt", "\n".join(["Habitantes, por sexo, y edad", "", *lines]))


@pytest.mark.parametrize("make", [as_xls, as_ods, as_xlsx])
def test_a_workbook_is_read_whole_and_what_is_hidden_is_reported(make):
    assert read(make()) == census([""])
    assert "oculto: fila 4, columna C" in " ".join(run("read", make()).out.split())


@pytest.mark.parametrize("make", [as_page, as_aligned, lambda: as_csv(ROWS, "t.txt", " ")])
def test_other_formats(make):
    assert read(make()) == census([""])


def test_eurostats_bulk_files():
    lines = [f"NR,{sex},Y{age},QU\t{n} p" for age, _, *ns in by_age() for sex, n in zip("MF", ns, strict=True)]
    assert read(write("t.tsv", "\n".join(["unit,sex,age,geo\\time\t2020 ", *lines]))) == census(["QU"], "2020")


def test_a_formula_with_no_stored_value_is_named():
    rows = [["Tasa global de fecundidad"], ["Año", "Valor"], [2020, 2.5], [2025, "=B3*0.9"]]
    run("read", as_workbook({"Hoja1": rows})).refused("fila 4, columna B", '"=B3*0.9" no tiene valor guardado')
    rows = [["Indicador", 2020, "=B1+5"], ["TGF", 2.5, 2.25]]
    run("read", as_workbook({"Hoja1": rows})).refused("fila 1, columna C", "no tiene valor guardado")
    run("read", as_workbook({"Hoja1": [*ROWS[:-1], ["80+", 1, "#REF!", 1]]})).refused("fila 18, columna C", "#REF!")


def test_totals_that_are_formulas_with_no_value_are_not_needed():
    rows = [ROWS[0], *([age, "=C2+D2", m, w] for age, _, m, w in ROWS[1:]), ["Total", *["=SUM(C2:C18)"] * 3]]
    assert read(as_workbook({"Hoja1": rows})) == census([""])


def test_formatting_out_to_the_last_column_adds_no_cells():
    def paint(sheet):
        for cell in ("XFD1", "XFD900000"):
            sheet[cell].number_format = "0.0"

    assert read(as_workbook({"Hoja1": ROWS}, change=paint)) == census([""])


def test_a_second_table_in_a_far_corner_is_past_the_limit():
    def scatter(sheet):
        for row in range(900_000, 900_020):
            sheet[f"XFD{row}"] = 1

    run("read", as_workbook({"Hoja1": ROWS}, change=scatter)).refused("celdas")


SMALL = sorted((ROOT / "tests" / "cases" / "small").iterdir())
JUNK = [
    b"",
    b",",
    b";",
    b"\n",
    b'"',
    b"Total",
    b"0",
    b"-",
    b"2020",
    b"  ",
    b"\xff",
    b"Hombres",
    b"Edad",
    b"1e999",
    b"\n\n",
    b"%",
    b"...",
]


@pytest.mark.slow
@settings(max_examples=400)
@given(st.data())
def test_no_damage_to_a_file_gives_a_traceback(data):
    source = data.draw(st.sampled_from([*SMALL, as_xls, as_ods, as_page, as_aligned]))
    path = source if isinstance(source, Path) else Path(source())
    content = path.read_bytes()
    for _ in range(data.draw(st.integers(1, 4))):
        start = data.draw(st.integers(0, len(content)))
        content = (
            content[:start]
            + data.draw(st.sampled_from(JUNK))
            + content[start + data.draw(st.sampled_from([0, 1, 4, 30, 900])) :]
        )
    Path(f"damaged{path.suffix}").write_bytes(content)
    assert run("read", f"damaged{path.suffix}").status in (0, 2)
