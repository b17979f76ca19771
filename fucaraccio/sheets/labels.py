"""The cells that say whose a number is: its group, year, sex and age."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import Any

from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets.formats.files import Sheet, is_empty
from fucaraccio.sheets.layout import Layout
from fucaraccio.sheets.long.entries import Entries
from fucaraccio.sheets.out.writing import FORMULA
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import Span, span_of
from fucaraccio.sheets.words.vocabulary import When


def as_typed(cell: object) -> str:
    """A name as typed, less the apostrophe that keeps a spreadsheet from computing it."""
    text = "" if cell is None else str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()
    text = unicodedata.normalize("NFC", re.sub(r"[^\S ]", " ", text))
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text


class Labels:
    def __init__(self, entries: Entries, sheet: Sheet, layout: Layout) -> None:
        self.entries, self.sheet, self.layout = entries, sheet, layout
        # The same few labels come back on every row.
        self.group, self.when, self.sex = cache(self._read_group), cache(self._read_when), cache(self._read_sex)
        self.span, self.ages = cache(span_of), cache(self._read_span)
        self.variable = cache(words.variable_of)

    def _read_group(self, cell: object) -> str:
        is_total = not self.layout.is_long and words.word(cell) in words.TOTAL_WORDS
        return self.entries.group(TOTAL if is_total else as_typed(cell))

    def _read_when(self, cell: object) -> When | None:
        if is_empty(cell) or words.when_of(cell):
            return words.when_of(cell)
        raise InputError(
            tr(
                f"{quoted(cell)} no es un año ni un período. Escriba 1980 o 1980-1985.",
                f"{quoted(cell)} is not a year or a period. Write 1980 or 1980-1985.",
            )
        )

    def _read_span(self, cell: Any) -> Span | None:
        span = self.span(cell)
        if span or is_empty(cell) or words.word(cell) in words.TOTAL_WORDS | words.SEX_WORDS.keys():
            return span
        raise InputError(
            tr(
                f"{quoted(cell)} no es una edad. Escriba, por ejemplo, 0-4, 5 a 9 u 80 y más; reparta antes "
                "la edad ignorada.",
                f"{quoted(cell)} is not an age. Write, for example, 0-4, 5 to 9 or 80+; share out unknown ages first.",
            )
        )

    def _read_sex(self, cell: object) -> str:
        text = words.word(cell)
        sex = "both" if not text or text in words.TOTAL_WORDS else words.SEX_WORDS.get(text)
        if sex == "m":
            others = set(self._sex_words())
            if ("f" in others) != bool(others & {"h", "v"}):
                return "male" if "f" in others else "female"
        elif sex:
            return "" if sex == "both" else sex
        raise InputError(
            tr(
                f"no se sabe qué sexo es {quoted(cell)}. Escriba mujeres u hombres (female o male).",
                f"it is not clear which sex {quoted(cell)} is. Write female or male.",
            )
        )

    def _sex_words(self) -> Iterator[str]:
        column = self.layout.descriptors.get("sex")
        for number, row in enumerate(self.sheet.rows(), 1):
            if number <= self.layout.header_row:
                yield from map(words.word, row)
            elif column is not None and column < len(row):
                yield words.word(row[column])
