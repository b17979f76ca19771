"""The declaration of a result."""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from fucaraccio.language import Text
from fucaraccio.model.results import Projection
from fucaraccio.outputs.part import Part
from fucaraccio.scenario.axes import Array


class Timing(Enum):
    """When a result is, which also says how it is spread over years and cut at a run's last year."""

    YEARS = auto()  # at each year asked for
    STEPS = auto()  # between one of those and the next
    DATES = auto()  # at the five-year dates, and on a straight line to a last year between them
    SINCE = auto()  # at the five-year dates and the last year: what came since the one before
    PERIODS = auto()  # in each five-year period; the last may be cut short
    FERTILITY = auto()  # by date or by period, as the run gives fertility


class Need(NamedTuple):
    """What a run must have for a result to exist."""

    what: Text
    is_met: Callable[[Projection], bool]


class Output(NamedTuple):
    key: str
    label: Text
    unit: Text
    timing: Timing
    compute: Callable[[Part], Array]  # by place, time, and sex and age if it has them
    decimals: int = 0  # as a reader sees it
    by_sex: bool = False
    ages: Callable[[Part], Sequence[str]] | None = None
    is_summed: bool = False  # it is computed for the groups alone, and areas add theirs up
    is_events: bool = False  # a count for the whole step, which readers see per year
    shown_per: int = 1  # readers see it multiplied by this
    need: Need | None = None
    in_plain_export: bool = False
    is_published: bool = True  # on the page and in the workbook
    has_fan: bool = False  # a run with bands shows this one's unasked

    @property
    def heading(self) -> str:
        """Head counts need no unit."""
        return f"{self.label} ({self.unit})" if self.decimals else str(self.label)

    def exists_in(self, result: Projection) -> bool:
        return self.need is None or self.need.is_met(result)
