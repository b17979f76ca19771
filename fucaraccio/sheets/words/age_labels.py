"""Age labels in Spanish, Portuguese and English, agencies' codes, and labels that Excel has turned into dates."""

import datetime
import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from fucaraccio.language import folded
from fucaraccio.sheets.reading import Span

FOOTNOTE = re.compile(r"(?:[*†¹²³]+|\s\w/|\s?\(\w\))\s*$")  # 80 y más*, Hombres 1/, 0-4 (a)
_FILLER = re.compile(
    r"(?<![a-z])(anos?|years?|yrs?|old|de edad|de idade|of age|edad|idade|ages?d?|cumplidos|completos)(?![a-z])"
    r"|^(de|from|entre) |'|^y_?(?=\d|lt|ge)|^(age|years)(?=lt)"
)
_RANGE = re.compile(r"(\d{1,3}) ?(?:-+|[–—−‐_]|a|al|to|y|t|ate| ) ?(\d{1,3})", re.ASCII)
_OPEN = re.compile(
    r"(\d{1,3})[ _]?(?:(?:y|o|e|ou|and|or|&)?[ _]?(?:\+|mas|mais|mm|over|above|older|more|up|plus)|en adelante|em "
    r"diante)"
    r"|(?:>=|≥|ge|\+) ?(\d{1,3})",
    re.ASCII,
)
_UNDER = re.compile(r"(?:<|lt|menos de|menor(?:es)?(?: de| a| que)?|under|less than) ?(\d{1,3}|un|um|one)", re.ASCII)
_MONTHS = {"jan": 1, "ene": 1, "apr": 4, "abr": 4, "may": 5, "sep": 9, "set": 9, "oct": 10, "mai": 5, "out": 10}
_SPANS: dict[frozenset[int], Span] = {frozenset(pair): (pair[0], pair[1] + 1) for pair in ((1, 4), (5, 9), (10, 14))}
_EXCEL_DAY_0 = datetime.date(1899, 12, 30)


def _from_date(date: datetime.date) -> Span | None:
    """`5-9` became 5 September or 9 May, and `10-14` 14 October or October 2014."""
    if (date.month, date.day, date.year % 100) == (10, 1, 14):
        return (10, 15)
    return _SPANS.get(frozenset((date.day, date.month)))


def _from_written_date(text: str) -> Span | None:
    parts = re.split(r"[-/. ]+", re.sub(r"[ t]00:00(:00)?$", "", text).strip(". "))
    numbers = [
        int(part) if part.isascii() and part.isdecimal() else _MONTHS.get(part[:3], -1)
        for part in parts
        if len(part) < 11
    ]
    if len(numbers) == 3:
        year, *numbers = numbers if numbers[0] > 31 else numbers[::-1]
        if year % 100 == 14 and set(numbers) == {1, 10}:
            return (10, 15)
    return _SPANS.get(frozenset(14 if n == 2014 else n for n in numbers)) if len(numbers) == 2 else None


@lru_cache(maxsize=1 << 14)
def span_of(cell: object) -> Span | None:
    """The ages that a cell names, or None if it names none."""
    if isinstance(cell, datetime.date):
        return _from_date(cell)
    text = " ".join(_FILLER.sub(" ", folded(FOOTNOTE.sub("", str(cell)))).split()).removesuffix(".0")
    if text.isascii() and text.isdecimal() and len(text) < 6:
        number = int(text)
        if number > 30_000:  # a date whose format was lost
            return _from_date(_EXCEL_DAY_0 + datetime.timedelta(number))
        return (number, number + 1) if number <= 130 else None
    if (found := _RANGE.fullmatch(text)) and int(found[1]) <= int(found[2]) <= 130:
        return (int(found[1]), int(found[2]) + 1)
    if found := _OPEN.fullmatch(text):
        return (int(found[1] or found[2]), None)
    if found := _UNDER.fullmatch(text):
        return (0, max(int(found[1]), 1) if found[1].isdecimal() else 1)
    return _from_written_date(text)


def are_ages(labels: Iterable[object]) -> bool:
    """Whether labels name ages, and not groups that are numbered or go by years of schooling."""
    spans = [span for span in map(span_of, labels) if span]
    starts = sorted({start for start, _ in spans})
    if len(starts) < 3 or starts[-1] < 40:
        return False
    if any(end != start + 1 for start, end in spans):
        return True
    unbroken = all(after - before <= 5 for before, after in pairwise(starts) if before < 85)
    return unbroken and starts[0] in (0, 10, 12, 14, 15)  # where a population, or its fertile ages, begin
