"""Excel marks a code like 07105, or the ages 10-14, as a likely mistake, unless the sheet says that they are meant."""

import re
from functools import lru_cache
from typing import Any

_RULES = {
    "number_stored_as_text": re.compile(r"[-+]?[\d.,]+%?"),
    "two_digit_text_year": re.compile(r"\d{1,2}-\d{1,2}"),
}
_MOST_RANGES = 1000  # of one rule: a list with no end might keep Excel from opening the sheet


@lru_cache(maxsize=1024)
def _rule_for(text: str) -> str | None:
    return next((rule for rule, pattern in _RULES.items() if pattern.fullmatch(text)), None)


class GreenCorners:
    """No cell gets two rules, since Excel keeps only the last."""

    def __init__(self) -> None:
        self._stretches: dict[int, list[tuple[str, int, int]]] = {}  # by column: a rule, its first row and its last

    def note(self, row: int, column: int, text: str) -> None:
        """Rows come in order."""
        if rule := _rule_for(text):
            stretches = self._stretches.setdefault(column, [])
            first = stretches.pop()[1] if stretches and stretches[-1][0] == rule else row
            stretches.append((rule, first, row))

    def hide(self, sheet: Any) -> None:
        from xlsxwriter.utility import xl_range

        ranges: dict[str, list[str]] = {}
        for column, stretches in self._stretches.items():
            for rule, first, last in stretches:
                ranges.setdefault(rule, []).append(xl_range(first, column, last, column))
        if ranges:
            sheet.ignore_errors({rule: " ".join(each[:_MOST_RANGES]) for rule, each in ranges.items()})
