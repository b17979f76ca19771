"""A worksheet that gives XlsxWriter's own bytes, in less time.

XlsxWriter works out the style and the escapes of every cell anew, which is half the time of a large workbook. Here it
writes each kind of cell once, and its XML is used again. This overrides private methods, so a test compares the bytes.
"""

from collections.abc import Callable
from io import StringIO
from typing import Any

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet


class QuickSheet(Worksheet):  # type: ignore[misc]
    fh: Any

    def __init__(self) -> None:
        super().__init__()
        self._written: dict[tuple[int, Any], tuple[str, str]] = {}  # the XML before and after a cell's row number
        self._styled_rows: set[int] = set()

    def set_row(self, row: int, *arguments: Any, **options: Any) -> Any:
        self._styled_rows.add(row)
        return super().set_row(row, *arguments, **options)

    def set_column(self, *arguments: Any, **options: Any) -> Any:
        self._written.clear()
        return super().set_column(*arguments, **options)

    def _write_single_row(self, current_row_num: int = 0) -> None:
        self.fh.write(self._xml(super()._write_single_row, current_row_num))  # one write, not one for each cell

    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        kind = type(cell).__name__
        if kind not in ("Number", "String") or row in self._styled_rows:
            super()._write_cell(row, column, cell)
            return
        key = column, cell.format if kind == "Number" else cell
        if key not in self._written:
            self._written[key] = f'<c r="{xl_col_to_name(column)}', self._after_address(row, column, cell)
        before, after = self._written[key]
        if kind == "Number":
            self.fh.write(f"{before}{row + 1}{after}<v>{cell.number:.16G}</v></c>")
        else:
            self.fh.write(f"{before}{row + 1}{after}")

    def _after_address(self, row: int, column: int, cell: Any) -> str:
        """What XlsxWriter writes after the cell's address: up to the value of a number, or to the end of a text."""
        after = '"' + self._xml(super()._write_cell, row, column, cell).split('"', 2)[2]
        return after.partition("<v>")[0] if type(cell).__name__ == "Number" else after

    def _xml(self, write: Callable[..., None], *arguments: Any) -> str:
        file, self.fh = self.fh, (text := StringIO(newline=""))
        try:
            write(*arguments)
        finally:
            self.fh = file
        return text.getvalue()
