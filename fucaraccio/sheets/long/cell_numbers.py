"""The numbers of one sheet. Whether `1.234` people are a thousand or one is settled by the rest of it."""

import math
import re

from fucaraccio import numerals
from fucaraccio.errors import AmbiguousError
from fucaraccio.language import quoted, tr
from fucaraccio.numerals import OTHER_MARK
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.entries import Block, Entries, Entry
from fucaraccio.sheets.formats.grid import text_of
from fucaraccio.sheets.reading import Span

_BRACKETED = re.compile(r"\[([0-9.,]+)\]")  # in DHS reports, a rate that rests on part of its age group


def scaled(value: float, scale: float) -> float:
    """65.4 thousands are 65400, not 65400.00000000001."""
    return value if scale == 1 else float(f"{value * scale:.15g}")


class CellNumbers:
    def __init__(self, delimiter: str, decimal: str) -> None:
        self.delimiter, self.decimal = delimiter, decimal
        self.marks: set[str] = set()  # the decimal marks that numbers have given away
        self.marks_of_counts: set[str] = set()
        self.whole_counts = False
        self.bracketed = ""  # one such rate, to show
        self.doubts: list[tuple[Block, Span | None, str, float]] = []

    def saw_plain(self, text: str, *, count: bool) -> None:
        self.whole_counts |= count
        if not self.marks >= {"."} and "." in text and numerals.decimal_mark(text):
            self.marks.add(".")

    def read(self, cell: object, *, count: bool) -> float | None:
        """The cell's number, or None while it has two readings."""
        if type(cell) is int or (type(cell) is float and math.isfinite(cell)):
            return float(cell)
        text = text_of(cell)
        if not count and (found := _BRACKETED.fullmatch(text)):
            self.bracketed, text = text, found[1]
        if text.isascii() and text.isdigit() and len(text) < 16:
            self.whole_counts |= count
            return float(text)
        try:
            value = numerals.parse(text, count=count, decimal=self.decimal)
        except AmbiguousError:
            return None
        if mark := numerals.decimal_mark(text):
            self.marks.add(mark)
            if count:
                self.marks_of_counts.add(mark)
        return value

    def settle(self, entries: Entries) -> None:
        if self.bracketed:
            entries.note(
                tr(
                    f"AVISO: lo que está entre corchetes, como {self.bracketed}, se leyó como cifra.",
                    f"WARNING: what stands in brackets, like {self.bracketed}, was read as a figure.",
                )
            )
        for block, span, text, scale in self.doubts:
            entry, mark = block[span], "." if "." in text else ","
            if self.marks == {OTHER_MARK[mark]}:
                decimal = OTHER_MARK[mark]
            elif self.marks == self.marks_of_counts == {mark}:
                decimal = mark
            elif not self.marks and self._looks_grouped(mark):
                decimal, example = OTHER_MARK[mark], self.doubts[0][2]
                whole = example.replace(mark, "")
                entries.note(
                    tr(
                        f"{entry.source}: {quoted(example)} se leyó como {whole}; si no, use --decimal.",
                        f"{entry.source}: {quoted(example)} was read as {whole}; if not, use --decimal.",
                    )
                )
            else:
                raise _doubt(text, entry)
            block[span] = entry._replace(value=scaled(numerals.parse(text, count=True, decimal=decimal), scale))

    def _looks_grouped(self, mark: str) -> bool:
        """Semicolons go with decimal commas; and people are not counted now whole, now to three decimals."""
        return self.delimiter + mark in (";.", ",,") or (self.whole_counts and len(self.doubts) >= 5)


def _doubt(text: str, entry: Entry) -> Doubt:
    mark, other = ("point", "comma") if "." in text else ("comma", "point")
    whole, small = text.replace(".", "").replace(",", ""), f"{float(text.replace(',', '.')):.4f}"
    return Doubt(
        tr(f"{quoted(text)} puede ser {whole} o {small}.", f"{quoted(text)} may be {whole} or {small}."),
        *entry.where,
        choices=[Choice(whole, [("decimal", other)]), Choice(small, [("decimal", mark)])],
    )
