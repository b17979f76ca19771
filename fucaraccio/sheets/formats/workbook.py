"""Workbooks: .xlsx, .xls and .ods."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from fucaraccio import limits
from fucaraccio.errors import InputError
from fucaraccio.language import listed, quoted, tr
from fucaraccio.sheets.formats.grid import Grid, is_number, letters, stripped, text_of
from fucaraccio.sheets.formats.sheet import Sheet
from fucaraccio.storage import Tell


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


def grids(data: bytes, source: str, note: Tell) -> list[Grid]:
    with _damage():
        sheets = _sheets(data)
    return [_grid(sheet, f"{source}, {tr('hoja', 'sheet')} {quoted(sheet.name)}", note) for sheet in sheets]


def _sheets(data: bytes) -> list[Sheet]:
    if not data.startswith(b"PK"):
        from fucaraccio.sheets.formats import xls

        return xls.sheets(data)
    from fucaraccio.sheets.formats import ods, xlsx

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.MEGABYTES.check(sum(member.file_size for member in archive.infolist()) / 1e6)
        return ods.sheets(archive) if "content.xml" in archive.namelist() else xlsx.sheets(archive, data)


def _grid(sheet: Sheet, source: str, note: Tell) -> Grid:
    rows, indents = stripped(sheet.rows)
    for (row, column), indent in sheet.indents.items():
        cell = rows[row][column] if row < len(rows) and column < len(rows[row]) else ""
        if cell != "" and not is_number(cell):
            indents[row, column] = indents.get((row, column), 0) + indent
    strays = [
        f"{letters(column)}{row + 1} ({text_of(cell)})"
        for (row, column), cell in sorted(sheet.strays.items())
        if is_number(cell)
    ]
    if strays:
        note(
            tr(
                f"{source}: quedó fuera, por estar lejos de la tabla: {listed(strays, 6)}.",
                f"{source}: left out, for lying far from the table: {listed(strays, 6)}.",
            )
        )
    hidden = frozenset(sheet.hidden_rows), frozenset(sheet.hidden_columns)
    return Grid(source, sheet.name, rows, "", sheet.hidden, *hidden, indents)
