"""Where a command's table goes: standard output, or the file of -o."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import BinaryIO

from fucaraccio import names, replacing, streams
from fucaraccio.commands.shared.retrying import until_done
from fucaraccio.language import printable, tr
from fucaraccio.report.listing import lst_file
from fucaraccio.report.screen import display
from fucaraccio.report.table import Table
from fucaraccio.sheets.out import excel, writing
from fucaraccio.sheets.out.excel import Record
from fucaraccio.sheets.out.long_table import COLUMNS, Rows
from fucaraccio.sheets.out.writing import Dialect

_FORMS = {".csv": "csv", ".json": "json"} | dict.fromkeys(names.WORKBOOKS, "xlsx")


def check(arguments: Namespace) -> None:
    """Refuse a file that cannot be written, before anything is computed for it."""
    if (path := getattr(arguments, "histories", None)) is not None:
        _check(names.output_path(path))
    if (path := arguments.output) is not None:
        is_workbook = form(arguments, "") == "xlsx" if "format" in arguments else names.is_workbook(path)
        _check(names.output_path(path, workbook=is_workbook))


def _check(path: Path) -> None:
    if os.path.isfile(path):
        until_done(partial(replacing.check, path))
    else:
        replacing.check(path)


@contextmanager
def opened(path: str | None, *, workbook: bool = False) -> Iterator[BinaryIO]:
    if path is None:
        with streams.for_data() as stream:
            yield stream
        return
    with replacing.Drafts(display.tell) as drafts:
        with drafts.of(names.output_path(path, workbook=workbook)) as file, display.working():
            yield file
        until_done(drafts.commit)
    display.tell(tr(f"Se escribió {printable(path)}.", f"Wrote {printable(path)}."))


def dialect(arguments: Namespace) -> Dialect:
    """Standard output is for programs and keeps names exact; a file may be opened in a spreadsheet."""
    is_a_file = arguments.output is not None
    return Dialect(excel=arguments.excel, guarded=is_a_file, on_screen=not is_a_file and sys.stdout.isatty())


def form(arguments: Namespace, usual: str) -> str:
    """table, csv, json or xlsx: from --format, or else from the name of the file."""
    named = _FORMS.get(Path(arguments.output or "").suffix.lower())
    return str(arguments.format or named or ("csv" if arguments.excel else usual))


def write_records(arguments: Namespace, columns: Sequence[str], table: Iterable[Record], title: str) -> None:
    """As a workbook or JSON."""
    workbook = form(arguments, "json") == "xlsx"
    with opened(arguments.output, workbook=workbook) as file:
        if workbook:
            excel.write_workbook(file, columns, table, title)
        else:
            writing.write_json(file, columns, table)


def write_long_table(arguments: Namespace, table: Iterable[Rows], title: str, columns: Sequence[str] = COLUMNS) -> None:
    if form(arguments, "csv") == "csv":
        with opened(arguments.output) as file:
            writing.write_csv(file, table, dialect(arguments), columns)
    else:
        write_records(arguments, columns, writing.records(table), title)


def show_or_write(tables: Iterable[Table], path: str | None) -> None:
    if path is None:
        for table in tables:
            display.show(table)
    else:
        with opened(path) as file:
            file.writelines(lst_file.encoded(tables))
