"""Workbooks: .xlsx, .xls and .ods, through calamine."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fucaraccio import limits
from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.sheets.formats import concealed
from fucaraccio.sheets.formats.grid import Grid, squared


@contextmanager
def _damage() -> Iterator[None]:
    """The zip, XML and Rust parsers each raise their own errors, and a Rust panic is not even an Exception."""
    try:
        yield
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:
        raise InputError(
            tr(
                "no es un libro legible: está dañado o tiene contraseña. Ábralo y guárdelo como .xlsx o CSV.",
                "it is not a readable workbook: it is damaged or has a password. Open it and save it as .xlsx or CSV.",
            )
        ) from error


def grids(data: bytes, source: str) -> list[Grid]:
    with _damage():
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                limits.MEGABYTES.check(sum(member.file_size for member in archive.infolist()) / 1e6)
                unseen = (
                    concealed.in_ods(archive) if "content.xml" in archive.namelist() else concealed.in_xlsx(archive)
                )
        else:
            unseen = concealed.in_xls(data)
        book, found = CalamineWorkbook.from_filelike(io.BytesIO(data)), []
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                rows, columns, cells = unseen.get(sheet.name) or concealed.Concealed(set(), set(), {})
                values = _rows(book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False), cells)
                label = f"{source}, {tr('hoja', 'sheet')} {quoted(sheet.name)}"
                hidden = sheet.visible != SheetVisibleEnum.Visible
                found.append(Grid(label, sheet.name, values, "", hidden, frozenset(rows), frozenset(columns)))
        return found


def _rows(values: list[list[Any]], more: dict[tuple[int, int], str]) -> list[list[Any]]:
    rows = [[cell.strip() if type(cell) is str else cell for cell in row] for row in values]
    for (row, column), cell in more.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = cell
    return squared(rows)
