"""CSV, TSV and xlsx files as rows of cells, however they were saved."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from fucaraccio import limits, numerals, storage
from fucaraccio.errors import InputError, at
from fucaraccio.language import printable, quoted, tr

Row = Sequence[Any]  # text, numbers, dates and None
HEAD = 200  # the rows in which a table must begin


def is_empty(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_number(cell: object) -> bool:
    return isinstance(cell, int | float) or (isinstance(cell, str) and numerals.is_number(cell))


class Sheet(NamedTuple):
    source: str  # the file, and the sheet of a workbook, as messages name it
    name: str
    delimiter: str
    size: int  # rows, roughly
    rows: Callable[[], Iterator[Row]]

    def place(self, row: int, column: int | None = None) -> list[str]:
        """Rows count from 1 and columns from 0; both are told as a spreadsheet shows them."""
        where = [self.source, tr(f"fila {row}", f"row {row}")]
        if column is not None:
            letters = ""
            while column >= 0:
                column, letters = column // 26 - 1, chr(ord("A") + column % 26) + letters
            where.append(tr(f"columna {letters}", f"column {letters}"))
        return where


def read_sheets(path: Path, note: storage.Tell) -> list[Sheet]:
    data, source = storage.read_bytes(path), printable(str(path))
    with at(source):
        if data.startswith(b"PK\x03\x04"):
            return _workbook(data, source)
        if data.startswith(b"\xd0\xcf\x11\xe0") or path.suffix.lower() in (".xlsx", ".xlsm"):
            raise _not_a_workbook()
        if storage.encoding_of(data) == "cp1252":  # nothing in a file marks its code page
            note(tr(f"{source}: se leyó como Windows-1252.", f"{source}: read as Windows-1252."))
        return [_text(storage.decode(data), source)]


def _text(text: str, source: str) -> Sheet:
    if stated := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        delimiter, text = stated[1], text[stated.end() - 1 :]
    else:
        sample = text[:100_000].split("\n")[:HEAD]
        delimiter = max("\t;|,", key=lambda mark: _regularity(sample, mark))

    def rows() -> Iterator[Row]:
        lines = (found[0] for found in re.finditer(r"[^\n]*\n|[^\n]+", text))
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        try:
            yield from reader
        except csv.Error as error:
            raise InputError(
                tr(
                    "hay comillas sin cerrar o una celda enorme en esta fila o antes. Corríjalo.",
                    "there is an unclosed quote or a huge cell in this row or before it. Correct it.",
                ),
                source,
                tr(f"fila {reader.line_num}", f"row {reader.line_num}"),
            ) from error

    return Sheet(source, "", delimiter, text.count("\n"), rows)


def _regularity(lines: list[str], delimiter: str) -> float:
    """How many lines split into the commonest number of cells. Commas also stand in numbers and titles."""
    widths = Counter(len(row) for row in csv.reader(lines, delimiter=delimiter) if len(row) > 1)
    return max(widths.values(), default=0) * (0.5 if delimiter == "," else 1)


def _not_a_workbook() -> InputError:
    return InputError(
        tr(
            "no es un libro .xlsx legible (está dañado, protegido, o es .xls u .ods). Guárdelo como .xlsx o CSV.",
            "it is not a readable .xlsx workbook (damaged, protected, .xls or .ods). Save it as .xlsx or CSV.",
        )
    )


@contextmanager
def _damage(*where: str) -> Iterator[None]:
    """openpyxl lets through whatever its zip and XML parsers raise."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(_not_a_workbook().problem, *where) from error


def _workbook(data: bytes, source: str) -> list[Sheet]:
    with _damage(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
    limits.MEGABYTES.check(unpacked / 1e6)
    from openpyxl import load_workbook

    warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which are not read
    with _damage():
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)

    def sheet(page: Any) -> Sheet:
        def rows() -> Iterator[Row]:
            with _damage(source):
                yield from islice(page.iter_rows(values_only=True), 2**20)

        size = page.max_row or unpacked // 300
        page.reset_dimensions()  # some programs state them wrongly
        return Sheet(f"{source}, {tr('hoja', 'sheet')} {quoted(page.title)}", page.title, "", size, rows)

    return [sheet(page) for page in book.worksheets if page.sheet_state == "visible"]
