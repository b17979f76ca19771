"""A cohort's assumptions. Each is declared once, with its key in the file and its value if left out."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from fucaraccio import limits, numerals
from fucaraccio.cohort import schedules
from fucaraccio.cohort.schedules import Beta, Counts, Curve, Risk, Steps, number, whole, word
from fucaraccio.errors import at
from fucaraccio.language import tr
from fucaraccio.scenario.axes import Array

FIRST_AGE, LAST_AGE = 15, 50
NEEDED = object()


class Group(NamedTuple):
    share: float
    fecundability: Curve


def _groups(written: Any) -> tuple[Group, ...]:
    if not isinstance(written, list):
        return (Group(1, Curve.read(written)),)
    curves = []
    for position, table in enumerate(written, 1):
        with at(tr(f"grupo {position}", f"group {position}")):
            _, ages, values = schedules.fields(table, "share", "ages", "values")
            curves.append(Curve.read({"ages": ages, "values": values}))
    with at("share"):
        return tuple(map(Group, schedules.shares([table["share"] for table in written]), curves))


def _women(written: Any) -> int:
    if isinstance(written, numerals.Doubtful):
        numerals.parse(written.text, count=True)  # refuses it, naming its two readings
    limits.WOMEN.check(number(written, 1, np.inf))
    return whole(written, 1, limits.WOMEN.most)


def _first_marriage(written: Any) -> Curve:
    if isinstance(written, dict):
        return Curve.read_cumulative(written)
    return Curve(np.array([number(written, FIRST_AGE, LAST_AGE - 1)]), np.ones(1))


def _stated(key: str, read: Callable[[Any], Any], default: Any = NEEDED) -> Any:
    return field(metadata={"key": key, "read": read, "default": default})


def _or_none(read: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda written: None if written == "none" else read(written)


_age = partial(number, low=0, high=LAST_AGE)
_AT_THE_DESIRED_SIZE = {"by": "gap", "at": [0, 1]}


@dataclass(frozen=True, eq=False)
class Preset:
    women: int = _stated("women", _women, 100_000)
    seed: int = _stated("seed", partial(whole, low=0, high=2**32), 1973)
    months_per_year: int = _stated("months_per_year", partial(whole, low=12, high=13), 12)
    cohort: str = _stated("cohort", partial(word, options=("birth", "marriage")), "birth")

    women_death: Risk = _stated("mortality.women", Risk.read, 0)
    men_death: Risk = _stated("mortality.men", Risk.read, 0)
    infant_death: float = _stated("mortality.infant", number, 0)
    infant_death_month: Counts = _stated("mortality.infant_month", Counts.read, 1)
    child_death: Risk = _stated("mortality.children", Risk.read, 0)

    first_marriage: Curve = _stated("marriage.first", _first_marriage)
    husband_older_by: float = _stated("marriage.husband_older_by", partial(number, low=-15, high=40), 3)
    divorce: Risk = _stated("marriage.divorce", Risk.read, 0)
    later_divorce: Risk = _stated("marriage.later_divorce", Risk.read, 0)
    widows_remarry: Risk = _stated("marriage.widows_remarry", Risk.read, 0)
    divorced_remarry: Risk = _stated("marriage.divorced_remarry", Risk.read, 0)
    twice_divorced_remarry: Risk = _stated("marriage.twice_divorced_remarry", Risk.read, 0)

    sterility: Curve = _stated("sterility.share", Curve.read_cumulative, 0)
    menopause: Beta | None = _stated("sterility.menopause", _or_none(partial(Beta.read, highest=70)), "none")

    # A woman's fecundability is the product of these four.
    groups: tuple[Group, ...] = _stated("fecundability.groups", _groups, 1)
    personal: Beta | None = _stated("fecundability.personal", _or_none(Beta.read), "none")
    factor: Steps = _stated("fecundability.factor", Steps.read, 1)
    decline_years: float = _stated("fecundability.decline_years", _age, 0)

    foetal_loss: Curve = _stated("pregnancy.foetal_loss", Curve.read, 0)
    stillbirth: Curve = _stated("pregnancy.stillbirth", Curve.read, 0)
    live_birth_months: Counts = _stated("pregnancy.live_birth_months", Counts.read, 9)
    foetal_loss_months: Counts = _stated("pregnancy.foetal_loss_months", Counts.read, 3)
    stillbirth_months: Counts = _stated("pregnancy.stillbirth_months", Counts.read, 9)

    after_live_birth: Counts = _stated("postpartum.live_birth", Counts.read)
    after_loss: Counts = _stated("postpartum.foetal_loss", Counts.read, 1)
    after_stillbirth: Counts = _stated("postpartum.stillbirth", Counts.read, 3)

    abortion: Steps = _stated("abortion.probability", Steps.read, 0)
    abortion_months: Counts = _stated("abortion.months", Counts.read, 2)
    abortion_from: float = _stated("abortion.from_age", _age, 0)

    sterilisation: Steps = _stated("sterilisation.probability", Steps.read, 0)
    sterilisation_from: float = _stated("sterilisation.from_age", _age, 0)

    pattern: str = _stated("planning.pattern", partial(word, options=("none", "developed", "developing")), "none")
    planning_from: float = _stated("planning.from_age", _age, 0)
    desired_children: Counts = _stated("planning.desired_children", Counts.read_from_zero, 3)
    spacing: Counts = _stated("planning.spacing", Counts.read_from_zero, 0)
    spacing_rule: str = _stated(
        "planning.spacing_rule", partial(word, options=("last_birth", "marriage", "duration")), "last_birth"
    )
    start: Steps = _stated("planning.start", Steps.read, _AT_THE_DESIRED_SIZE | {"values": [0.18, 0]})
    reentry: Steps = _stated("planning.reentry", Steps.read, _AT_THE_DESIRED_SIZE | {"values": [0.18, 0]})
    effectiveness: Steps = _stated("planning.effectiveness", Steps.read, 0.95)
    stop_at_once: Steps = _stated("planning.stop_first_month", Steps.read, 0)
    stop_monthly: Steps = _stated("planning.stop_monthly", Steps.read, 0)
    longest_use: int = _stated("planning.longest_use", partial(whole, low=1, high=600), 600)
    discontinue: Steps = _stated("planning.discontinue", Steps.read, _AT_THE_DESIRED_SIZE | {"values": [0, 1]})

    def declined(self, age: Any, menopause: Any) -> Array:
        """What is left of fecundability, which falls in a straight line over the years before the menopause."""
        return np.clip(menopause - age, 0, self.decline_years) / self.decline_years

    @property
    def ages(self) -> Array:
        return self.ages_to(LAST_AGE)

    def ages_to(self, last: float) -> Array:
        """The age at the start of each month. The clock starts at 15, or at a marriage age common to all."""
        fixed = self.cohort == "marriage" and self.first_marriage.ages.size == 1
        first = self.first_marriage.ages[0] if fixed else FIRST_AGE
        return first + np.arange(np.ceil((last - first) * self.months_per_year - 1e-9)) / self.months_per_year
