"""A map's classes. They have round limits and serve every year and run, so that one colour is always one range."""

import math
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from fucaraccio.language import tr
from fucaraccio.report.publication.markup import number
from fucaraccio.scenario.axes import Array

# C. Brewer's schemes for colour-blind readers (colorbrewer2.org): YlGnBu, and the two arms of RdBu.
RISING = ("#ffffcc", "#c7e9b4", "#7fcdbb", "#41b6c4", "#1d91c0", "#225ea8", "#0c2c84")
BELOW_ZERO = ("#fddbc7", "#f4a582", "#d6604d", "#b2182b")
ABOVE_ZERO = ("#d1e5f0", "#92c5de", "#4393c3", "#2166ac")
ZERO, NO_DATA = "#f3f1e7", "#c8c8c8"
TAIL = 0.02  # the share at each end that is left to the open classes, lest one odd place flatten the rest
SKEWED = 8  # where the top is so many times the median, the limits multiply instead of adding


class Class(NamedTuple):
    start: float | None  # it holds this value, and those below the next start; the first has none
    colour: str
    label: str


def classes_of(values: Array, decimals: int, *, is_change: bool = False) -> list[Class]:
    known = values[np.isfinite(values)].round(decimals)
    if not known.size:
        return []
    if is_change or known.min() < 0:
        return _diverging(known, decimals)
    limits = _limits(known, decimals, len(RISING) - 1)
    if not limits:
        return [Class(None, RISING[2], " – ".join(dict.fromkeys(number(end, decimals) for end in _ends(known))))]
    shades = np.linspace(0, len(RISING) - 1, len(limits) + 1).round().astype(int)
    return [
        Class(start, RISING[shade], _label(start, end))
        for (start, end), shade in zip(pairwise([None, *limits, None]), shades, strict=True)
    ]


def colour_of(value: float, classes: list[Class]) -> str:
    if not math.isfinite(value):
        return NO_DATA
    return next(each.colour for each in reversed(classes) if each.start is None or value >= each.start)


def _ends(values: Array) -> tuple[float, float]:
    return float(values.min()), float(values.max())


def _diverging(values: Array, decimals: int) -> list[Class]:
    """The same limits on both sides of zero, which has a class of its own."""
    low, high = _ends(values)
    sizes = np.abs(values[values != 0])
    limits = _limits(sizes, decimals, len(ABOVE_ZERO) - 1, from_zero=True) if sizes.size else []
    found: list[Class] = []
    if low < 0:
        edges = [0, *(-limit for limit in limits if -limit > low), None]
        below = zip(pairwise(edges), BELOW_ZERO, strict=False)
        found += reversed([Class(start, colour, _label(start, end)) for (end, start), colour in below])
    found.append(Class(0 if found else None, ZERO, "0"))
    if high > 0:
        above = zip(pairwise([0, *(limit for limit in limits if limit <= high), None]), ABOVE_ZERO, strict=False)
        least = 10.0**-decimals / 2
        found += [Class(start or least, colour, _label(start, end)) for (start, end), colour in above]
    return found


def _limits(values: Array, decimals: int, most: int, *, from_zero: bool = False) -> list[float]:
    low, middle, high = map(float, np.quantile(values, [TAIL, 0.5, 1 - TAIL], method="nearest"))
    unit = 10.0**-decimals
    if high > SKEWED * max(middle, unit):
        return _multiplying(max(float(np.quantile(values, 0.25)) if from_zero else low, unit), high, most)
    return _adding(0 if from_zero else low, high, decimals, most)


def _adding(low: float, high: float, decimals: int, most: int) -> list[float]:
    steps = (factor * 10.0**power for power in count(-decimals) for factor in (1, 2, 5))
    step = next(step for step in steps if high // step - low // step <= most)
    limits = (round(step * times, decimals) for times in range(int(low // step), int(high // step) + 2))
    return [limit for limit in limits if low < limit <= high][:most]


def _multiplying(low: float, high: float, most: int) -> list[float]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for factors in ((1, 2, 5), (1, 3), (1,)):
        limits = [float(f"{factor}e{power}") for power in powers for factor in factors]
        limits = [limit for limit in limits if low < limit <= high]
        if len(limits) <= most:
            break
    return limits[-most:]


def _label(start: float | None, end: float | None) -> str:
    low, high = (_shown(limit or 0) for limit in (start, end))
    if start is None:
        return tr(f"menos de {high}", f"under {high}")
    if end is None:
        return tr(f"{low} o más", f"{low} or more") if start else tr("más de 0", "over 0")
    if not start:
        return tr(f"más de 0 y menos de {high}", f"over 0, under {high}")
    return tr(f"{low} a menos de {high}", f"{low} to under {high}")


def _shown(limit: float) -> str:
    return number(limit, next(decimals for decimals in count() if round(limit, decimals) == limit))
