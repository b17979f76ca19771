"""Charts in text. A character holds two points, one above the other."""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.areas.labour import to_80
from fucaraccio.report.table import grouped
from fucaraccio.scenario.axes import FEMALE, MALE, Array, Mask

PANEL = 38
FLAT = 0.02  # a series that moves less than this share of its level is not stretched to fill the chart
FAN = "░"
_HALVES = np.array([" ", "▄", "▀", "█"])


def _text(points: Mask) -> list[str]:
    """Rows of points, the lowest first, as lines from the top."""
    return ["".join(row) for row in _HALVES[points[::2] + 2 * points[1::2]][::-1]]


def beside(*panels: Sequence[str]) -> list[str]:
    return ["   ".join(f"{part:<{PANEL}}" for part in parts) for parts in zip_longest(*panels, fillvalue="")]


def pyramids(populations: Array, titles: Sequence[object]) -> list[str]:
    """Shares by sex and age, each half of a line a five-year group; all on one scale."""
    people = to_80(populations)
    shares = people / np.maximum(people.sum(axis=(1, 2), keepdims=True), 1e-300)
    side = (PANEL - 7) // 2
    lengths = np.pad(shares / max(shares.max(), 1e-300) * side, ((0, 0), (0, 0), (0, 1)))
    points = np.ceil(lengths[..., None] - 0.25) > np.arange(side)
    labels = ["80+", *(f"{age}-{age + 9}" for age in range(70, -1, -10))]
    panels = []
    for title, sexes in zip(titles, points, strict=True):
        men, women = _text(sexes[MALE, :, ::-1]), _text(sexes[FEMALE])
        heading = f"{tr('hombres', 'men'):>{side}}{title!s:^7}{tr('mujeres', 'women')}"
        panels.append([heading, *(f"{m}{age:^7}{w}" for m, age, w in zip(men, labels, women, strict=True))])
    return beside(*panels)


def _shaded(rows: list[str], below: Array, above: Array) -> list[str]:
    """The characters that the line leaves blank between two levels, in half rows from the bottom."""
    heights = np.arange(len(rows))[::-1, None]
    inside, characters = (below // 2 <= heights) & (heights <= above // 2), np.array([list(row) for row in rows])
    return ["".join(row) for row in np.where(inside & (characters == " "), FAN, characters)]


def curve(
    title: str, labels: Sequence[object], values: Array, decimals: int, height: int = 4, band: Sequence[Array] = ()
) -> list[str]:
    """`band` has the two ends of a fan around the line."""
    low, high = float(np.min([values, *band])), float(np.max([values, *band]))
    if high - low < abs(high) * FLAT or high == low:
        half = max(abs(high) * FLAT, 10**-decimals)
        low, high = (low + high) / 2 - half if low else 0, (low + high) / 2 + half
    top, bottom = grouped(high, decimals), grouped(low, decimals)
    if len(top) > 15:
        top, bottom = f"{high:.3g}", f"{low:.3g}"
    margin = max(len(top), len(bottom))
    columns = PANEL - margin - 2

    def levels(series: Array) -> Array:
        line = np.interp(np.linspace(0, len(series) - 1, columns), np.arange(len(series)), series)
        return np.round(((line - low) / (high - low)).round(9) * (2 * height - 1))

    rows = _text(np.arange(2 * height)[:, None] == levels(values))
    if band:
        rows = _shaded(rows, *map(levels, band))
    marks = [top, *[""] * (height - 2), bottom]
    first, last = str(labels[0]), str(labels[-1])
    return [
        title,
        *(f"{mark:>{margin}} │{row}" for mark, row in zip(marks, rows, strict=True)),
        f"{'':>{margin}}  {first}{last:>{columns - len(first)}}",
    ]


def bars(labels: Sequence[str], series: dict[str, Array], decimals: int, length: int = 40) -> list[str]:
    """One bar for each label and series."""
    longest = max(float(np.nanmax(values)) for values in series.values()) or 1
    stub, name_width = max(map(len, labels)), max(map(len, series))
    lines = []
    for i, label in enumerate(labels):
        for n, (name, values) in enumerate(series.items()):
            bar = "█▀"[n % 2] * round(values[i] / longest * length)
            lines.append(f"{'' if n else label:>{stub}} {name:<{name_width}} │{bar} {values[i]:.{decimals}f}")
    return lines
