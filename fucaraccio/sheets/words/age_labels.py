"""Age labels in words, agencies' codes, and labels that Excel has turned into dates."""

import datetime
import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import pairwise

from fucaraccio.language import folded
from fucaraccio.scenario.axes import STEP
from fucaraccio.sheets.formats.grid import text_of
from fucaraccio.sheets.reading import Span
from fucaraccio.sheets.words.footnotes import FOOTNOTE
from fucaraccio.sheets.words.vocabulary import age_words

OLDEST = 130
_FILLER = re.compile(
    rf"(?<![a-z]){age_words('filler')}(?![a-z])|^(de|from|entre|between) |['’]|^y_?(?=\d|lt|ge)|^(age|years)(?=lt)"
    r"|^\d\d?[.)] (de )?(?=\D*\d+\D+\d|\D*\d+ ?[+a-z])"  # the number of an item in a list
)
_AGE, _AND = r"(?P<age>[0-9]{1,3})", rf"[ _]?{age_words('and')}?[ _]?"
_RANGE = re.compile(rf"\[?{_AGE} ?{age_words('to')} ?(?P<last>[0-9]{{1,3}})\]?")
_OVER = re.compile(rf"{age_words('over')} ?{_AGE}")
# Each wording with one age in it, and the span that it makes of that age.
_WORDINGS: list[tuple[re.Pattern[str], Callable[[int], Span]]] = [
    (re.compile(rf"{_AGE}{_AND}{age_words('more')}"), lambda age: (age, None)),
    (re.compile(rf"{age_words('from')} ?{_AGE}"), lambda age: (age, None)),
    (_OVER, lambda age: (age + 1 if age % STEP else age, None)),  # offices write `over 84` or `over 85` for 85+
    (re.compile(rf"{age_words('under')} ?{_AGE}"), lambda age: (0, max(age, 1))),
    (re.compile(rf"{age_words('up_to')} ?{_AGE}"), lambda age: (0, age + 1)),
    (re.compile(rf"{_AGE}{_AND}{age_words('fewer')}"), lambda age: (0, age + 1)),
]
_INFANTS = re.compile(rf"{age_words('under')} ?{age_words('one')}")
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


def _bare(cell: object) -> str:
    return " ".join(_FILLER.sub(" ", folded(FOOTNOTE.sub("", str(cell)))).split()).removesuffix(".0").strip("_ ")


def _from_number(number: int) -> Span | None:
    if number > 30_000:  # a date whose format was lost
        return _from_date(_EXCEL_DAY_0 + datetime.timedelta(number))
    return (number, number + 1) if number <= OLDEST else None


@lru_cache(maxsize=1 << 14)
def span_of(cell: object) -> Span | None:
    """The ages that a cell names, or None if it names none."""
    if isinstance(cell, datetime.date):
        return _from_date(cell)
    text = _bare(cell)
    if text.isascii() and text.isdecimal() and len(text) < 6:
        return _from_number(int(text))
    if (found := _RANGE.fullmatch(text)) and int(found["age"]) <= int(found["last"]) <= OLDEST:
        return (int(found["age"]), int(found["last"]) + 1)
    for pattern, span in _WORDINGS:
        if found := pattern.fullmatch(text):
            return span(int(found["age"]))
    return (0, 1) if _INFANTS.fullmatch(text) else _from_written_date(text)


def span_among(cell: object, others: Iterable[object]) -> Span | None:
    """`Over 100` starts at 101 where another label holds age 100."""
    span = span_of(cell)
    if span and span[1] is None and (over := _OVER.fullmatch(_bare(cell))):
        after = int(over["age"]) + 1
        if any(other and other[1] == after for other in map(span_of, others)):
            return (after, None)
    return span


def is_split_age(upper: object, lower: object) -> bool:
    """Whether two cells, one over the other, are one label: `40 and` and `over`."""
    if not isinstance(upper, str) or upper.isdecimal() or "" in (upper, lower) or (span_of(upper) and span_of(lower)):
        return False
    return span_of(f"{upper} {text_of(lower)}") not in (None, span_of(upper), span_of(lower))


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
