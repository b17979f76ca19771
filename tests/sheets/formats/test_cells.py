"""What a cell holds besides its value: errors, number formats and indentation; and cells that stray. All invented."""

import tracemalloc
import zipfile
from pathlib import Path
from typing import NamedTuple

import pytest
import xlsxwriter
import xlwt

from fucaraccio.sheets.formats.grid import PerCent, Thousands
from fucaraccio.sheets.formats.opening import read_grids
from fucaraccio.sheets.formats.sheet import shown_as, strays_among
from tests.helpers import run, write
from tests.sheets.invented import as_csv, by_age, census, read

ROWS = [["Edad", "Total", "Hombres", "Mujeres"], *by_age()]
PER_CENT, THOUSANDS = "0%", "#,##0,"


class Styled(NamedTuple):
    value: object
    number_format: str = "General"
    indent: int = 0


def cells_of(rows, more):
    cells = {(row, column): cell for row, line in enumerate(rows) for column, cell in enumerate(line)} | dict(more)
    return {position: cell if isinstance(cell, Styled) else Styled(cell) for position, cell in sorted(cells.items())}


def xlsx(rows, more=()):
    with xlsxwriter.Workbook("t.xlsx") as book:
        sheet = book.add_worksheet("Hoja1")
        for position, (value, number_format, indent) in cells_of(rows, more).items():
            if value == "#REF!":
                sheet.write_formula(*position, "=#REF!", None, value)
            else:
                sheet.write(*position, value, book.add_format({"num_format": number_format, "indent": indent}))
    return "t.xlsx"


def xls(rows, more=()):
    book = xlwt.Workbook(style_compression=2)
    sheet = book.add_sheet("Hoja1")
    for (row, column), (value, number_format, indent) in cells_of(rows, more).items():
        if value == "#REF!":
            sheet.row(row).set_cell_error(column, value)
        else:
            sheet.write(row, column, value, xlwt.easyxf(f"align: indent {indent}", number_format))
    book.save("t.xls")
    return "t.xls"


def ods_cell(value, number_format, indent):
    style = f'table:style-name="{"thousands" if number_format == THOUSANDS else f"indent{indent}"}"'
    if value == "#REF!":
        kind = 'table:formula="of:=#REF!" office:value-type="float" office:value="0"'
    elif isinstance(value, str):
        kind, value = 'office:value-type="string"', value.replace("  ", '<text:s text:c="2"/>')
    else:
        kind = f'office:value-type="{"percentage" if number_format == PER_CENT else "float"}" office:value="{value}"'
    return f"<table:table-cell {style} {kind}><text:p>{value}</text:p></table:table-cell>"


def ods(rows, more=()):
    lines, body, last = {}, "", -1
    for (row, column), cell in cells_of(rows, more).items():
        lines.setdefault(row, {})[column] = cell
    for row, cells in lines.items():
        if row > last + 1:
            body += f'<table:table-row table:number-rows-repeated="{row - last - 1}"/>'
        body, last, before = body + "<table:table-row>", row, -1
        for column, cell in cells.items():
            if column > before + 1:
                body += f'<table:table-cell table:number-columns-repeated="{column - before - 1}"/>'
            body, before = body + ods_cell(*cell), column
        body += "</table:table-row>"
    names = {"number": "datastyle", "fo": "xsl-fo-compatible"} | {n: n for n in ("office", "table", "text", "style")}
    spaces = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in names.items())
    styles = (
        '<number:number-style style:name="N"><number:number number:display-factor="1000"/></number:number-style>'
        '<style:style style:name="thousands" style:data-style-name="N"/>'
        '<style:style style:name="indent1"><style:paragraph-properties fo:margin-left="0.353cm"/></style:style>'
    )
    with zipfile.ZipFile("t.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{styles}</office:automatic-styles>"
            f'<office:body><office:spreadsheet><table:table table:name="Hoja1">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return "t.ods"


def page(rows):
    lines = ("".join(f"<td>{cell}</td>" for cell in row).replace("  ", "&nbsp;&nbsp;") for row in rows)
    return write("t.xls", "Habitantes<br /><table><tr>" + "</tr><tr>".join(lines) + "</tr></table>")


def aligned(rows):
    return write("t.txt", "\n".join("".join(f"{cell:<16}" for cell in row) for row in rows))


def grid_of(name):
    return read_grids(Path(name), print)[0]


@pytest.mark.parametrize("make", [xlsx, xls, ods, as_csv, page])
@pytest.mark.parametrize("last", [["#REF!", 3], ["#REF!", "#REF!"]])
def test_an_error_among_the_old_ages_is_no_zero(make, last):
    rows = [["Edad", "Hombres", "Mujeres"], *([age, men, women] for age, _, men, women in ROWS[1:-1]), ["80-84", 9, 8]]
    run("read", make([*rows, ["85+", *last]])).refused("columna B", "#REF!")


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_a_number_format_that_changes_the_unit_is_known(make):
    cells = grid_of(make([[Styled(0.35, PER_CENT), Styled(2_000_000, THOUSANDS), 7]])).rows[0]
    assert cells == [0.35, 2_000_000, 7]
    assert [*map(type, cells[:2])] == [PerCent, Thousands]
    assert not isinstance(cells[2], PerCent | Thousands)


@pytest.mark.parametrize(
    ("code", "kind"),
    [
        ("0.0%", PerCent),
        ("#,##0,", Thousands),
        ('#,##0.0,,"M";[Red]-0', Thousands),
        ("#,##0", float),
        ('0"%"', float),
        ("0\\%", float),
        ("_-* #,##0_-;-* #,##0_-", float),
        ("d, mmm", float),
    ],
)
def test_number_formats(code, kind):
    assert shown_as(code) is kind


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "corner"), [(xlsx, (1_048_575, 16_383)), (ods, (1_048_575, 1023)), (xls, (65_535, 255))]
)
def test_a_stray_number_is_reported_and_takes_no_room(make, corner):
    name = make(ROWS, {corner: 77, (3, corner[1]): "x", (corner[0], 2): 5})
    assert read(name) == census([""])
    assert f"lejos de la tabla: C{corner[0] + 1} (5)" in " ".join(run("read", name).out.split())
    tracemalloc.start()
    rows = grid_of(name).rows
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (len(rows), len(rows[0])) == (len(ROWS), 4)
    assert peak < 30e6


@pytest.mark.slow
def test_a_stray_under_a_long_sheet_is_found():
    assert len(grid_of(xlsx([[1, 2]] * 900, {(500_000, 1): 5})).rows) == 900


def test_a_table_far_from_its_title_or_from_another_is_no_stray():
    table = {(5000 + row, column) for row in range(4) for column in range(3)}
    assert not strays_among({(0, 0), *table})
    assert not strays_among({*((row, 0) for row in range(50)), *table})


@pytest.mark.parametrize("make", [xlsx, xls, ods, as_csv, page, aligned])
def test_leading_spaces_indent_a_label(make):
    grid = grid_of(make([["Lugar", "Total"], ["Norte", 300], ["  Tolvea", 100], ["    Brezalia", 200]]))
    assert {(grid.rows[row][column], indent) for (row, column), indent in grid.indents.items()} == {
        ("Tolvea", 2),
        ("Brezalia", 4),
    }


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_a_cells_style_indents_a_label_and_not_a_number(make):
    assert grid_of(make([["Norte", 300], [Styled("Tolvea", indent=1), Styled(9, indent=1)]])).indents == {(1, 0): 3}


def test_text_may_come_before_a_pages_first_tag():
    assert read(page(ROWS)) == census([""])
