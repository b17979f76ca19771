"""What a group, a larger area or the total must come to at some date."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from fucaraccio import numerals
from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import tr
from fucaraccio.scenario.axes import SEXES, TO_100, TOTAL, Array
from fucaraccio.scenario.variables import TARGET_POPULATION

_KEYS = ("group", "year", "ages", "population", *SEXES, "band")


class Target(NamedTuple):
    area: str
    year: int
    ages: tuple[int, ...]  # the first age of each group; the last is open
    people: Array  # by sex, or one row for both; then by age. nan for a sex that is left free
    band: tuple[float, ...] = ()  # the ends of the 80% band of them all, if they come from a run that has bands

    @property
    def label(self) -> str:
        return f"{self.area}, {self.year}"


def in_all(area: str, year: int, people: float) -> Target:
    return Target(area, year, (0,), np.array([[people]]))


def replacing(old: Iterable[Target], new: Iterable[Target]) -> tuple[Target, ...]:
    new = tuple(new)
    taken = {(target.area, target.year) for target in new}
    return (*(target for target in old if (target.area, target.year) not in taken), *new)


def from_table(table: dict[str, Any]) -> Target:
    """A [[target]] of the answers file."""
    for key in table:
        if key not in _KEYS:
            raise unknown(key, _KEYS)
    with at("year"):
        year = numerals.whole(str(table.get("year", "")), 1000, 3000)
    ages = table.get("ages", [0])
    rows = [table["population"]] if "population" in table else [table.get(sex) for sex in SEXES]
    lists = [row if isinstance(row, list) else [row] for row in rows if row is not None]
    is_aged = (
        isinstance(ages, list)
        and ages[:1] == [0]
        and all(age in TO_100.starts for age in ages)
        and ages == sorted(set(ages))
    )
    is_mixed = "population" in table and not table.keys().isdisjoint(SEXES)
    if not (is_aged and lists and all(len(row) == len(ages) for row in lists)) or is_mixed:
        raise InputError(
            tr(
                "una meta lleva population = N, o female y male. Por edad, son listas con un valor por cada edad de "
                "ages = [0, 5, ...].",
                "a target has population = N, or female and male. By age, they are lists with a value for each age "
                "of ages = [0, 5, ...].",
            )
        )
    people = [
        [np.nan] * len(ages) if row is None else [_count(each) for each in (row if isinstance(row, list) else [row])]
        for row in rows
    ]
    with at("band"):
        band = _band(table["band"], float(np.nansum(people))) if "band" in table else ()
    return Target(str(table.get("group", TOTAL)), year, tuple(map(int, ages)), np.array(people), band)


def _band(written: Any, people: float) -> tuple[float, ...]:
    ends = tuple(map(_count, written)) if isinstance(written, list) else ()
    if len(ends) != 2 or not ends[0] - 1 <= people <= ends[1] + 1:
        raise InputError(
            tr(
                f"debe ser [desde, hasta], a ambos lados del total de la meta ({people:.0f}). Corríjala, o bórrela.",
                f"it must be [from, to], on either side of the target's total ({people:.0f}). Correct or delete it.",
            )
        )
    return ends


def _count(written: Any) -> float:
    return TARGET_POPULATION.parse(
        written.text
        if isinstance(written, numerals.Doubtful)
        else numerals.exact(written, count=True)
        if type(written) is float
        else str(written),
        "revised",
    )
