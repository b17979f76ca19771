"""Workbooks of Excel 97-2003, through xlrd."""

import io
from contextlib import suppress
from typing import Any

import xlrd

from fucaraccio.sheets.formats.sheet import SPACES_PER_INDENT, Sheet, shown_as

_RIGHT = 3  # the alignment at which an indent counts from the other side


def sheets(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    kinds = {style.xf_index: shown_as(codes.get(style.format_key, "")) for style in book.xf_list}
    indents = {
        style.xf_index: style.alignment.indent_level for style in book.xf_list if style.alignment.hor_align != _RIGHT
    }
    found = []
    for page in book.sheets():
        sheet, cells = Sheet(page.name, bool(page.visibility)), {}
        sheet.hidden_rows = {row for row, about in page.rowinfo_map.items() if about.hidden}
        sheet.hidden_columns = {column for column, about in page.colinfo_map.items() if about.hidden}
        for row in range(page.nrows):
            for column, cell in enumerate(page.row(row)):
                if cell.value != "":
                    cells[row, column] = _value(cell, kinds.get(cell.xf_index, float), book.datemode)
                    if indent := indents.get(cell.xf_index):
                        sheet.indents[row, column] = indent * SPACES_PER_INDENT
        sheet.fill(cells)
        found.append(sheet)
    return found


def _value(cell: Any, kind: type[float], calendar: int) -> object:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return kind(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        with suppress(OverflowError):  # a number too large for a date stays a number
            moment = xlrd.xldate_as_datetime(cell.value, calendar)
            return moment if cell.value % 1 else moment.date()
    return cell.value
