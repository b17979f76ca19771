"""The quick sheet against plain XlsxWriter, byte for byte."""

from datetime import datetime
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest
import xlsxwriter
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from xlsxwriter.worksheet import Worksheet

from fucaraccio.sheets.out import quick_sheet
from fucaraccio.sheets.out.excel import write_text
from tests.helpers import run

TEXTS = st.sampled_from(["Perú", " a ", "<v>1</v>", '"A&B"', "<r>x</r>", "_x0000_", "a\r\nb\0", "=1+1", "1"])
VALUES = TEXTS | st.integers(-2, 2) | st.floats(allow_nan=False, allow_infinity=False)
STEPS = st.tuples(
    st.sampled_from(["cell"] * 4 + ["column", "row"]), st.sampled_from([0, 1, 30]), VALUES, st.integers(0, 2)
)


def parts(content):
    with ZipFile(BytesIO(content)) as book:
        return {name: book.read(name) for name in book.namelist()}


def written(kind, rows):
    with xlsxwriter.Workbook(packed := BytesIO(), {"constant_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})
        sheet = book.add_worksheet("S", kind)
        styles = [None, book.add_format({"bold": True}), book.add_format({"num_format": "0.0"})]
        for row, steps in enumerate(rows):
            for step, column, value, style in steps:
                if step == "column":
                    sheet.set_column(column, column, 9, styles[style])
                elif step == "row":
                    sheet.set_row(row, 20, styles[style])
                elif isinstance(value, str):
                    write_text(sheet, row, column, value, styles[style])
                else:
                    sheet.write_number(row, column, value, styles[style])
    return parts(packed.getvalue())


@settings(phases=[Phase.generate])  # shrinking a failure would take minutes
@given(st.lists(st.lists(STEPS, min_size=2, max_size=6), min_size=5, max_size=20))
def test_any_cells_and_styles_give_the_same_bytes(rows):
    assert written(quick_sheet.QuickSheet, rows) == written(Worksheet, rows)


@pytest.mark.parametrize("command", ["report", "export"])
def test_a_run_gives_the_same_workbook(examples, monkeypatch, command):
    run(command, "MUNICIPIOS", "-o", "quick.xlsx").succeeded()
    monkeypatch.setattr(quick_sheet, "QuickSheet", Worksheet)
    run(command, "MUNICIPIOS", "-o", "plain.xlsx").succeeded()
    assert parts(Path("quick.xlsx").read_bytes()) == parts(Path("plain.xlsx").read_bytes())
