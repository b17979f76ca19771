"""Tables out: CSV for programs, CSV for a Spanish Excel, and JSON."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, BinaryIO, NamedTuple

from fucaraccio import numerals
from fucaraccio.language import printable
from fucaraccio.sheets.formats.grid import FORMULA
from fucaraccio.sheets.out.excel import Record
from fucaraccio.sheets.out.long_table import COLUMNS, Label, Rows


class Dialect(NamedTuple):
    excel: bool = False  # for Excel in Spanish: semicolons, decimal commas, a byte-order mark
    guarded: bool = False  # a spreadsheet may open it, so text must not pass for a formula
    on_screen: bool = False  # so control characters must not act

    @property
    def delimiter(self) -> str:
        return ";" if self.excel else ","

    def text(self, text: str) -> str:
        if self.on_screen:
            text = printable(text)
        if (self.guarded or self.excel) and FORMULA.match(text):
            text = f"'{text}"
        return '"' + text.replace('"', '""') + '"' if re.search('[,;"]', text) else text

    def cell(self, value: float | str) -> str:
        if isinstance(value, str):
            return self.text(value)
        text = numerals.exact(value, count=True)  # 1.2340 cannot be taken for 1234
        return text.replace(".", ",") if self.excel else text

    def cells(self, values: Sequence[Any]) -> list[str]:
        """As `cell`, but several times as fast for floats."""
        try:
            text = "\n".join(map(float.__repr__, values)) + "\n"
        except TypeError:
            return [self.cell(value) for value in values]
        cells = text.replace(".0\n", "\n").replace(".", "," if self.excel else ".").splitlines()
        for found in re.finditer(r"\.\d\d\d\n", text):
            at = text.count("\n", 0, found.start())
            cells[at] = self.cell(values[at])
        return cells if values else []

    def label(self, label: Label) -> str:
        age = label[3].replace("-", " a ") if self.excel else label[3]  # Excel takes 5-9 for a date
        return self.delimiter.join((*label[:3], age))

    def lines(self, rows: Iterable[Record]) -> bytes:
        return "".join(self.delimiter.join(map(self.cell, row)) + "\n" for row in rows).encode()

    def heading(self, columns: Sequence[str]) -> bytes:
        return "\ufeff".encode() * self.excel + self.lines([columns])


def write_csv(file: BinaryIO, table: Iterable[Rows], dialect: Dialect, columns: Sequence[str] = COLUMNS) -> None:
    file.write(dialect.heading(columns))
    labels: Sequence[Label] = ()
    texts: list[str] = []
    for rows in table:
        if rows.labels is not labels:
            labels = rows.labels
            texts = [f"{dialect.delimiter}{dialect.label(label)}{dialect.delimiter}" for label in labels]
        group, cells = dialect.text(rows.group), dialect.cells(rows.values)
        end = "".join(dialect.delimiter + dialect.text(text) for text in rows.texts)
        file.write("".join([f"{group}{text}{cell}{end}\n" for text, cell in zip(texts, cells, strict=True)]).encode())


def records(table: Iterable[Rows]) -> Iterator[Record]:
    for rows in table:
        for label, value in zip(rows.labels, rows.values, strict=True):
            yield (rows.group, *label, value, *rows.texts)


def write_json(file: BinaryIO, columns: Sequence[str], table: Iterable[Record]) -> None:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    file.write(b"[")
    for number, record in enumerate(table):
        file.write(f"{',' if number else ''}\n{encode(dict(zip(columns, record, strict=True)))}".encode())
    file.write(b"\n]\n")
