"""The marks on the figures that the outlook wrote. The figures themselves are stored like any others.

A mark keeps a copy of what was written, so a figure that has been changed since, in any way, is the user's.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from fucaraccio.errors import InputError, unknown
from fucaraccio.language import tr
from fucaraccio.numerals import exact
from fucaraccio.scenario import catalogue
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEXES, Array, Mask

LIFE_TABLES = (v.MX, v.QX, v.SURVIVORS, v.PERSON_YEARS)
CARRIED = (v.TFR, v.ASFR, v.MEAN_AGE, v.E0, v.INFANT_MORTALITY, *LIFE_TABLES, *catalogue.MIGRATION)
TABLE = "from_outlook"  # in the answers file
_USERS = ""  # there, in place of a figure that is not the outlook's
_DIGITS = 9


class Carried(NamedTuple):
    """One place's series of one variable and sex, and the figure from which the outlook carries it on.

    A series by age goes by its level: total fertility, e0, or the sum of its migration without signs.
    """

    place: str
    key: str
    sex: int  # 0 where it does not go by sex
    year: float  # the middle of the time that the last figure is for
    last: float = math.nan  # nan until it is worked out: the series stands at it
    before: float = math.nan  # five years earlier, if known
    figures: tuple[float, ...] = ()  # by time, as `signatures` gives them, with nan for the user's. Empty until written
    is_implied: bool = False  # the last figure comes from the census's children and women

    def marks(self, cells: Array) -> Mask:
        """The times at which these cells, by time and age, still hold the outlook's figure."""
        written = np.full(len(cells), np.nan)
        written[: len(self.figures)] = self.figures[: len(cells)]
        return np.abs(signatures(cells) - written) <= np.abs(written) * 10.0 ** (1 - _DIGITS)


def signatures(cells: Array) -> Array:
    """By time: the figure; or, of figures by age, a sum that changes if any does."""
    if cells.shape[-1] == 1:
        return cells[:, 0]
    return np.asarray(np.nansum(cells * np.sqrt(1 + np.arange(cells.shape[-1])), axis=-1))


def toml_lines(series: Carried, place: str, marks: Mask) -> Iterator[str]:
    """`place` is written as a TOML string."""
    yield f'\n[[{TABLE}]]\ngroup = {place}\nvariable = "{series.key}"'
    if catalogue.BY_KEY[series.key].by_sex:
        yield f'sex = "{SEXES[series.sex]}"'
    for key, number in (("year", series.year), ("last", series.last), ("before", series.before)):
        if not math.isnan(number):
            yield f"{key} = {exact(number)}"
    if series.is_implied:
        yield "implied_by_the_census = true"
    figures = (
        f"{each:.{_DIGITS + 1}g}" if is_marked else f'"{_USERS}"'
        for each, is_marked in zip(series.figures, marks, strict=False)
    )
    yield f"figures = [{', '.join(figures)}]"


def from_table(table: dict[str, Any]) -> Carried:
    keys = [variable.key for variable in CARRIED]
    if table.get("variable") not in keys:
        raise unknown(table.get("variable", ""), keys)
    try:
        sex = SEXES.index(table["sex"]) if catalogue.BY_KEY[table["variable"]].by_sex else 0
        year, last = _number(table["year"]), _number(table["last"])
        before = _number(table["before"]) if "before" in table else math.nan
        figures = tuple(math.nan if each == _USERS else _number(each) for each in table["figures"])
        if not 1000 <= year <= 3300:
            raise ValueError(year)
        is_implied = table.get("implied_by_the_census") is True
        return Carried(str(table["group"]), table["variable"], sex, year, last, before, figures, is_implied)
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError(
            tr(
                "esta marca de la perspectiva está dañada. Bórrela: sus cifras quedan como suyas.",
                "this mark of the outlook is damaged. Delete it: its figures then count as yours.",
            )
        ) from None


def _number(written: Any) -> float:
    if not math.isfinite(number := float(written)):
        raise ValueError(written)
    return number
