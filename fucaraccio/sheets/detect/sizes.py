"""What the size of a column's figures tells of them."""

from fucaraccio import numerals
from fucaraccio.sheets.detect.bands import is_whole_number
from fucaraccio.sheets.detect.columns import Draft
from fucaraccio.sheets.formats.grid import is_number


def values_in(draft: Draft) -> list[float]:
    """A sample of its numbers, roughly: `1.234` counts as a thousand."""
    marks = {cell for cell in set(draft.cells) if not (is_whole_number(cell) or is_number(cell))}
    texts = [cell for cell in draft.cells if isinstance(cell, str) and cell not in marks]
    stored = [float(cell) for cell in draft.cells if isinstance(cell, int | float) and cell not in marks]
    if all(map(is_whole_number, texts)):
        return stored + list(map(float, texts))
    decimal = max(map(numerals.decimal_mark, texts), default="") or "'"
    return stored + [numerals.parse(text, count=not text.endswith(("%", "‰")), decimal=decimal) for text in texts]


def are_head_counts(drafts: list[Draft], *, by_age: bool = False) -> bool:
    """Not negative, and either whole or too large to be rates or shares."""
    columns = list(map(values_in, drafts))
    values, sums = [value for column in columns for value in column], list(map(sum, columns))
    whole = all(value.is_integer() for value in values)
    shares = any(abs(total - each) < 0.6 for total in (*sums, sum(sums)) for each in (100, 200))
    if not values or min(values) < 0 or max(values) <= 1:
        return False
    middle = sorted(values)[len(values) // 2]
    rises_with_age = values[-1] > 8 * middle and len(drafts[-1].cells) > 10  # as death rates per 1000 do
    return whole or (max(values) > (10 if by_age else 150) and not shares and not (by_age and rises_with_age))
