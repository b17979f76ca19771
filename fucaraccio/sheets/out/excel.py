"""Workbooks, written row by row. Text stays text, and the same content gives the same bytes."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from io import BytesIO
from typing import Any, BinaryIO

from fucaraccio.language import tr
from fucaraccio.sheets.formats.grid import FORMULA

SHEET_ROWS = 1_048_576
CREATED = datetime(2000, 1, 1)  # in place of the moment of writing
Record = Sequence[float | str]
_WIDTHS = {"group": 24, "variable": 26, "year": 12, "sex": 9, "age": 9}


def too_large(rows: int, flags: str) -> str:
    count = f"{rows:,}".replace(",", " ")
    return tr(
        f"la tabla tiene {count} filas, y una hoja de Excel admite 1 048 576. Acórtela con {flags}.",
        f"the table has {count} rows, and an Excel sheet takes 1 048 576. Narrow it with {flags}.",
    )


@contextmanager
def workbook(file: BinaryIO) -> Iterator[Any]:
    """An XlsxWriter workbook. It is packed in memory, so that a full disk fails in one plain write."""
    import xlsxwriter

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        book = xlsxwriter.Workbook(packed := BytesIO(), {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        book.set_properties({"created": CREATED})
        try:
            yield book
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None
        finally:
            for sheet in book.worksheets():
                with suppress(OSError):
                    sheet.row_data_fh.close()
    file.write(packed.getbuffer())


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own markup
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *[style] * bool(style))
    elif text:
        sheet.write_string(row, column, text, style)


class _Exact(float):
    """XlsxWriter would keep only sixteen digits."""

    def __format__(self, _: str) -> str:
        return float.__repr__(self)


def write_workbook(file: BinaryIO, columns: Sequence[str], table: Iterable[Record], title: str) -> None:
    """One tidy sheet, continued on others if it passes Excel's last row."""
    with workbook(file) as book:
        bold, literal = book.add_format({"bold": True}), book.add_format({"quote_prefix": True})
        for number, record in enumerate(table):
            page, row = divmod(number, SHEET_ROWS - 1)
            if not row:
                sheet = book.add_worksheet(f"{title} {page + 1}" if page else title)
                sheet.freeze_panes(1, 0)
                sheet.autofilter(0, 0, SHEET_ROWS - 1, len(columns) - 1)
                for column, name in enumerate(columns):
                    sheet.set_column(column, column, _WIDTHS.get(name, max(20, len(name) + 4)))
                    write_text(sheet, 0, column, name, bold)
            for column, value in enumerate(record):
                if isinstance(value, str):
                    write_text(sheet, row + 1, column, value, literal if FORMULA.match(value) else None)
                elif value == value:
                    sheet.write_number(row + 1, column, _Exact(value))
