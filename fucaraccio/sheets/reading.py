"""How a file is read, as plain data. Detection proposes it, users amend it, and applying it involves no guessing."""

from typing import Any, NamedTuple

from fucaraccio import numerals
from fucaraccio.errors import InputError
from fucaraccio.sheets.formats.grid import Grid, is_number, text_of

When = tuple[int, int | None]  # a date, or a period's start and end
Span = tuple[int, int | None]  # the first age, and the age after the last; None if open
Place = tuple[str, ...]  # names, from the largest area down
UNKNOWN_AGE: Span = (-1, 0)
OPEN_END: Span = (999, None)  # an open group that does not say where it starts
CODED = "\x1f"  # between a place's name and its code
AGAIN = "\x1e"  # between a name and a number, for the second and later rows that bear it
PLACES = ("part_of", "group")
MULTIPLES = {"thousands": 1000, "millions": 1_000_000}  # the units of head counts
BASES = {  # the units of rates
    "per-cent": 100,
    "per-hundred": 100,
    "per-thousand": 1000,
    "per-ten-thousand": 10_000,
    "per-hundred-thousand": 100_000,
}
PER_YEAR, PER_PERIOD = TIMINGS = ("per-year", "per-period")  # what time a flow's figures are of
LABELS = (*PLACES, "code", "level", "variable", "year", "sex", "age", "unit")


def bare(name: str) -> str:
    """A name without its code or its number."""
    return name.partition(CODED)[0].partition(AGAIN)[0]


def roughly(cell: object) -> float:
    """A cell as a number of people, good enough to compare it with another."""
    if isinstance(cell, int | float):
        return float(cell)
    try:
        return numerals.parse(text_of(cell), count=True) if is_number(cell) else 0.0
    except InputError:  # 1.234, which among people is a thousand
        return float("".join(filter(str.isdecimal, text_of(cell))) or 0)


class Facets(NamedTuple):
    """What a title, a heading or a label says of some figures. Empty where it does not say."""

    variable: str = ""
    place: Place = ()
    when: When | None = None
    sex: str = ""  # female, male, both or unknown
    age: Span | None = None
    unit: str = ""
    left_out: str = ""  # the name under which these figures are reported instead of used

    def over(self, other: "Facets") -> "Facets":
        return Facets._make([mine or theirs for mine, theirs in zip(self, other, strict=True)])


class Column(NamedTuple):
    number: int
    heading: str
    role: str  # one of LABELS, "value" or "skip"
    facets: Facets = Facets()  # of a column of figures
    meanings: dict[Any, Facets] = {}  # of each of a label column's cells  # noqa: RUF012
    of: int | None = None  # for a larger area's code, the number of the column that names the area
    stated: bool = False  # whether its role is the user's word


class Block(NamedTuple):
    """Rows under one set of headings."""

    grid: Grid
    title: str
    columns: list[Column]
    rows: list[int]
    facets: Facets = Facets()  # what holds where nothing else says: from the title, the sheet's name or a flag
    sections: dict[int, Facets] = {}  # what holds from a row on  # noqa: RUF012
    stubs: dict[int, Facets] = {}  # rows whose age or group cell says something else, like a sex  # noqa: RUF012
    is_long: bool = False  # with a column of variables and one of values: an empty label is not the one above
    presumed: frozenset[str] = frozenset()  # which of `facets` no heading or flag states: variable, place, when

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    @property
    def stub(self) -> Column | None:
        """The column whose labels run fastest down the page."""
        return next(reversed(self.having("age") or self.having("group")), None)


class Reading(NamedTuple):
    blocks: list[Block]
    only: dict[str, list[str]]  # by role, the values kept
    decimal: str = ""
    levels: tuple[str, ...] = ()  # names for the depths of places, from the largest
    timings: dict[str, str] = {}  # one of TIMINGS, by the variable, heading or letter that a flag names  # noqa: RUF012
