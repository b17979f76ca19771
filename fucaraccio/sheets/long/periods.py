"""Which years a table's dates and periods cover."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from fucaraccio.scenario.axes import STEP
from fucaraccio.sheets.reading import When


def is_yearly(whens: Sequence[When]) -> bool:
    years = sorted(start for start, end in whens if end is None)
    return any(after - before < STEP - 1 for before, after in pairwise(years)) and len(years) > 2


def calendar_years(whens: Collection[When]) -> dict[When, tuple[int, int]]:
    """The first year whose events each counts, and the year after its last. 2019-2021 are three years.

    A span leaves out its last year where another starts in it, and so do 2015-2020 and 2019-2020, as periods do.
    """
    starts, ends = {start for start, _ in whens}, {end for _, end in whens}
    found = {}
    for start, end in whens:
        is_period = end and (end in starts or start in ends or (end - start) % STEP == 0 or end == start + 1)
        found[start, end] = (start, end if end and is_period else (end or start) + 1)
    return found
