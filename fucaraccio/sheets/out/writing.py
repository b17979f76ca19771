"""Tables out: CSV for programs, CSV for a Spanish Excel, JSON and workbooks."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, BinaryIO, NamedTuple

from fucaraccio import numerals
from fucaraccio.sheets.formats.grid import FORMULA
from fucaraccio.sheets.out.long_table import COLUMNS, Label, Rows

Record = Sequence[float | str]

SHEET_ROWS = 1_048_576

_WIDTHS = {"group": 24, "variable": 26, "year": 12, "sex": 9, "age": 9}


class Dialect(NamedTuple):
    excel: bool = False  # for Excel in Spanish: semicolons, decimal commas, a byte-order mark
    guarded: bool = False  # a spreadsheet may open it, so text must not pass for a formula

    @property
    def delimiter(self) -> str:
        return ";" if self.excel else ","

    def text(self, text: str) -> str:
        if (self.guarded or self.excel) and FORMULA.match(text):
            text = f"'{text}"
        return '"' + text.replace('"', '""') + '"' if re.search('[,;"]', text) else text

    def cell(self, value: float | str) -> str:
        if isinstance(value, str):
            return self.text(value)
        text = numerals.exact(value, count=True)  # 1.2340 cannot be taken for 1234
        return text.replace(".", ",") if self.excel else text

    def label(self, label: Label) -> str:
        age = label[3].replace("-", " a ") if self.excel else label[3]  # Excel takes 5-9 for a date
        return self.delimiter.join((*label[:3], age))

    def lines(self, rows: Iterable[Record]) -> bytes:
        return "".join(self.delimiter.join(map(self.cell, row)) + "\n" for row in rows).encode()

    def heading(self, columns: Sequence[str]) -> bytes:
        return "\ufeff".encode() * self.excel + self.lines([columns])


def write_csv(file: BinaryIO, table: Iterable[Rows], dialect: Dialect) -> None:
    file.write(dialect.heading(COLUMNS))
    labels: Sequence[Label] = ()
    texts: list[str] = []
    for rows in table:
        if rows.labels is not labels:
            labels = rows.labels
            texts = [f"{dialect.delimiter}{dialect.label(label)}{dialect.delimiter}" for label in labels]
        group, cells = dialect.text(rows.group), map(dialect.cell, rows.values)
        file.write("".join([f"{group}{text}{cell}\n" for text, cell in zip(texts, cells, strict=True)]).encode())


def records(table: Iterable[Rows]) -> Iterator[Record]:
    for rows in table:
        for label, value in zip(rows.labels, rows.values, strict=True):
            yield (rows.group, *label, value)


def write_json(file: BinaryIO, columns: Sequence[str], table: Iterable[Record]) -> None:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    file.write(b"[")
    for number, record in enumerate(table):
        file.write(f"{',' if number else ''}\n{encode(dict(zip(columns, record, strict=True)))}".encode())
    file.write(b"\n]\n")


def write_workbook(file: BinaryIO, columns: Sequence[str], table: Iterable[Record], title: str) -> None:
    """One tidy sheet, continued on others if it passes Excel's last row."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)

    def new_sheet() -> Any:
        sheet = book.create_sheet(f"{title} {len(book.sheetnames) + 1}" if book.sheetnames else title)
        sheet.freeze_panes, sheet.auto_filter.ref = "A2", f"A:{get_column_letter(len(columns))}"
        for number, name in enumerate(columns, 1):
            sheet.column_dimensions[get_column_letter(number)].width = _WIDTHS.get(name, max(20, len(name) + 4))
        heading = [WriteOnlyCell(sheet, name) for name in columns]
        for each in heading:
            each.data_type, each.font = "s", Font(bold=True)
        sheet.append(heading)
        return sheet

    def cell(value: float | str) -> Any:
        if isinstance(value, str):
            if not value.startswith(("=", "#")):
                return value or None
            exact = WriteOnlyCell(sheet, value)
            exact.data_type, exact.quotePrefix = "s", True
        elif float(f"{value:.16g}") == value:
            return value
        else:  # openpyxl would keep only sixteen digits
            exact = WriteOnlyCell(sheet, repr(value))
            exact.data_type = "n"
        return exact

    try:
        for number, record in enumerate(table):
            if number % (SHEET_ROWS - 1) == 0:
                sheet = new_sheet()
            sheet.append([cell(value) for value in record])
    except BaseException:
        for each in book:  # a sheet left open prints a traceback when it is collected
            with suppress(Exception):
                each.close()
        raise
    book.save(file)
