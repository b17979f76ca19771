"""What a group, a larger area or the total must come to at some date."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from fucaraccio import numerals
from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import printable, tr
from fucaraccio.scenario.axes import SEXES, STEP, TO_100, TOTAL, Array
from fucaraccio.scenario.variables import TARGET_POPULATION

_KEYS = ("group", "year", "ages", "population", *SEXES, "band", "run", "yearly")
SAME = 1e-9  # two sums of the same people differ by no more


class Target(NamedTuple):
    area: str
    year: int
    ages: tuple[int, ...]  # the first age of each group; the last is open
    people: Array  # by sex, or one row for both; then by age. nan for a sex that is left free
    band: tuple[float, ...] = ()  # the ends of the 80% band of them all, if they come from a run that has bands
    run: str = ""  # the name of the run that it was taken from
    yearly: Array | None = None  # that run's people by sex, in each year since the target before and up to this one's

    @property
    def label(self) -> str:
        return f"{self.area}, {self.year}"

    @property
    def is_taken(self) -> bool:
        """From a run. Older files do not name it, but only a run gives a band."""
        return bool(self.run or self.band)

    @property
    def is_as_taken(self) -> bool:
        """With that run's years, and not edited since."""
        if self.yearly is None:
            return False
        return bool((np.abs(self.yearly[:, -1] - self.people.sum(axis=-1)) <= SAME * self.yearly[:, -1]).all())

    def years_before(self) -> list["Target"]:
        """That run's totals by sex, in the years since the target before."""
        if self.yearly is None:
            return []
        totals = [self.yearly[:, -1 - back, None] for back in range(1, self.yearly.shape[1])]
        return [
            Target(self.area, self.year - back, (0,), people, (), self.run, people)
            for back, people in enumerate(totals, 1)
        ]


def in_all(area: str, year: int, people: float) -> Target:
    return Target(area, year, (0,), np.array([[people]]))


def replacing(old: Iterable[Target], new: Iterable[Target]) -> tuple[Target, ...]:
    new = tuple(new)
    taken = {(target.area, target.year) for target in new}
    return (*(target for target in old if (target.area, target.year) not in taken), *new)


def runs_of(targets: Iterable[Target]) -> list[str]:
    """The names of the runs that they were taken from."""
    return list(dict.fromkeys(target.run for target in targets if target.run))


def with_years_between(targets: Sequence[Target]) -> list[Target]:
    """With the years of the runs that they came from, but for those next to an area's own typed or edited target."""
    own = {(target.area, target.year) for target in targets if not target.is_as_taken}
    found = list(targets)
    for target in targets:
        before = target.years_before()
        if own.isdisjoint((target.area, target.year - back) for back in range(len(before) + 2)):
            found += before
    return found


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
    with at("yearly"):
        yearly = _yearly(table["yearly"]) if "yearly" in table else None
    area, run = str(table.get("group", TOTAL)), printable(str(table.get("run", "")))
    return Target(area, year, tuple(map(int, ages)), np.array(people), band, run, yearly)


def _yearly(written: Any) -> Array:
    rows = [written.get(sex) for sex in SEXES] if isinstance(written, dict) else []
    lists = [row for row in rows if isinstance(row, list) and 0 < len(row) <= STEP]
    if len(lists) != len(SEXES) or len(lists[0]) != len(lists[1]):
        raise InputError(
            tr(
                "yearly.female y yearly.male son listas igual de largas, de hasta cinco años. Corríjalas, o bórrelas.",
                "yearly.female and yearly.male are lists of one length, of up to five years. Correct or delete them.",
            )
        )
    return np.array([[_count(each) for each in row] for row in lists])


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
