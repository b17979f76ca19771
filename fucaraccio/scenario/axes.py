"""What a value can vary by: time, sex and age."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fucaraccio.language import Text

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

STEP = 5
FEMALE, MALE = 0, 1
SEXES = ("female", "male")
SEX_NAMES = (Text("mujeres", "women"), Text("hombres", "men"))
TOTAL = "total"


class Time(Enum):
    NONE = auto()
    DATE = auto()
    PERIOD = auto()
    FERTILITY = auto()  # dates, or periods if the run's `fertility_by` says so
    ENDS = auto()  # the first date and the last


class Ages(NamedTuple):
    """Age groups by their first age. Without an `end`, the last one is open."""

    starts: tuple[int, ...]
    end: int | None = None

    @property
    def size(self) -> int:
        return len(self.starts)

    @property
    def spans(self) -> list[tuple[int, int | None]]:
        return list(zip(self.starts, (*self.starts[1:], self.end), strict=True))

    @property
    def labels(self) -> list[str]:
        return [age_label(start, end) for start, end in self.spans]

    def first(self, size: int) -> "Ages":
        """The first `size` groups; in an open scheme the last of them stays open."""
        return self if size == self.size else Ages(self.starts[:size], self.end and self.starts[size])


def age_label(start: int, end: int | None) -> str:
    return f"{start}+" if end is None else str(start) if end == start + 1 else f"{start}-{end - 1}"


TO_80 = Ages(tuple(range(0, 85, STEP)))
TO_100 = Ages(tuple(range(0, 105, STEP)))
FERTILE_AGES = Ages(tuple(range(10, 50, STEP)), 50)
FERTILE = slice(2, 2 + FERTILE_AGES.size)  # their place among five-year groups
SINGLE_AGES = Ages(tuple(range(101)))
LIFE_TO_80 = Ages((0, 1, *TO_80.starts[1:]))
LIFE_TO_100 = Ages((0, 1, *TO_100.starts[1:]))
# A survival ratio goes by the life table row on which the 1988 program prints it:
# "0" is birth to 0-4, "1-4" is 0-4 to 5-9, "5-9" is 5-9 to 10-14, and "75-79" leads into 80+.
RATIO_AGES = Ages(LIFE_TO_80.starts[:-1], 80)
