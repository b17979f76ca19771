"""Charts as inline SVG, for the HTML report."""

import math
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from fucaraccio.language import tr
from fucaraccio.report.table import grouped
from fucaraccio.scenario.axes import FEMALE, MALE, Array

WIDTH, HEIGHT = 440, 270
# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#a39a00")
BAND = "#cfe3f0"


class Line(NamedTuple):
    name: str
    years: Sequence[float]
    values: Array
    band: Sequence[Array] = ()  # its low and high ends


def middle(time: str) -> float:
    """Where a year, a period or an age group is drawn."""
    return float(np.mean([float(end) for end in time.rstrip("+").split("-")]))


def _figure(title: str, marks: list[str], legend: str = "") -> str:
    return (
        f'<figure><figcaption>{escape(title)}</figcaption><svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" '
        f'aria-label="{escape(title)}">{"".join(marks)}</svg>{legend}</figure>'
    )


def _label(x: float, y: float, text: object, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(str(text))}</text>'


def _rule(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<line x1="{x1:.1f}" y1="{y1:.1f}" x2="{x2:.1f}" y2="{y2:.1f}"/>'


def _ticks(low: float, high: float) -> tuple[list[float], int]:
    """Round values that cover a range, and the decimals that they need."""
    if high - low < (least := abs(high) * 0.04 or 1):  # a flat line lies in the middle
        low, high = (low + high - least) / 2 if low else 0, (low + high + least) / 2
    span = high - low
    power = 10.0 ** math.floor(math.log10(span / 4))
    step = next(power * factor for factor in (1, 2, 5, 10) if span / (power * factor) <= 5)
    first = math.floor(low / step)
    last = max(math.ceil(high / step), first + 1)
    return [step * n for n in range(first, last + 1)], max(0, -math.floor(math.log10(step) + 1e-9))


def lines(title: str, series: Sequence[Line], band_name: str = "") -> str:
    values = np.concatenate([values for each in series for values in (each.values, *each.band)])
    ticks, decimals = _ticks(values.min(), values.max())
    labels = [grouped(tick, decimals) if abs(tick) < 1e13 else f"{tick:.2e}" for tick in ticks]
    left, first = (
        12 + 7 * max(map(len, labels)),
        min(math.floor(each.years[0] - 2.5 * _is_quinquennial(each)) for each in series),
    )
    last = max(first + 1, *(math.ceil(each.years[-1] + 2.5 * _is_quinquennial(each)) for each in series))

    def x(year: float) -> float:
        return left + (WIDTH - 20 - left) * (year - first) / (last - first)

    def y(value: float) -> float:
        return HEIGHT - 26 - (HEIGHT - 38) * (value - ticks[0]) / (ticks[-1] - ticks[0])

    def path(times: Sequence[float], points: Array) -> str:
        return " ".join(f"{x(year):.1f},{y(value):.1f}" for year, value in zip(times, points, strict=True))

    marks, legend = [], []
    for tick, label in zip(ticks, labels, strict=True):
        marks += [_rule(left, y(tick), WIDTH - 20, y(tick)), _label(left - 6, y(tick) + 4, label, "end")]
    step = 5 * math.ceil((last - first) / 31)
    marks += [_label(x(year), HEIGHT - 6, year) for year in range(first, last + 1, step)]
    for number, each in enumerate(series):
        colour = COLOURS[number % len(COLOURS)]
        if each.band:
            outline = f"{path(each.years, each.band[0])} {path(each.years[::-1], each.band[1][::-1])}"
            marks.append(f'<polygon points="{outline}" fill="{colour}" opacity=".2"/>')
        marks.append(f'<polyline points="{path(each.years, each.values)}" stroke="{colour}"/>')
        marks += [
            f'<circle cx="{x(year):.1f}" cy="{y(value):.1f}" r="2.5" fill="{colour}"/>'
            for year, value in zip(each.years, each.values, strict=True)
        ]
        legend.append((colour, each.name))
    if len(series) == 1:
        legend = []
    if any(each.band for each in series):
        legend.append((BAND, band_name))
    items = "".join(f'<li><i style="background:{colour}"></i>{escape(name)}</li>' for colour, name in legend)
    return _figure(title, marks, f'<ul class="legend">{items}</ul>')


def _is_quinquennial(line: Line) -> bool:
    """Whether its points are the middles of five-year periods, whose ends the axis should reach."""
    return line.years[0] % 1 > 0 and (len(line.years) == 1 or line.years[1] - line.years[0] == 5)


def percents(people: Array) -> Array:
    """The last two axes are sex and age."""
    return 100 * people / np.maximum(people.sum(axis=(-2, -1), keepdims=True), 1e-300)


def pyramid(title: str, people: Array, earlier: Array, ages: Sequence[str], widest: float) -> str:
    """Per cent of the population by sex and age, on a scale that holds `widest`, with `earlier` as an outline."""
    ticks, decimals = _ticks(0, widest)
    centre, gap, floor = WIDTH / 2, 22, HEIGHT - 24
    scale, band = (centre - gap - 18) / ticks[-1], (floor - 18) / len(ages)
    marks = [_label(18, 12, tr("Hombres", "Men"), "start"), _label(WIDTH - 18, 12, tr("Mujeres", "Women"), "end")]
    for sex, side in ((MALE, -1), (FEMALE, 1)):
        for tick in ticks:
            at = centre + side * (gap + tick * scale)
            marks += [_rule(at, 18, at, floor), _label(at, HEIGHT - 8, f"{tick:.{decimals}f}%")]
        for row, (age, share) in enumerate(zip(ages, percents(people)[sex], strict=True)):
            start = centre + gap if side > 0 else centre - gap - share * scale
            marks.append(
                f'<rect x="{start:.1f}" y="{floor - (row + 1) * band:.1f}" width="{share * scale:.1f}" '
                f'height="{band - 1:.1f}" fill="{COLOURS[side > 0]}" opacity=".75">'
                f"<title>{age}: {grouped(people[sex, row])}</title></rect>"
            )
        steps = (
            f"{centre + side * (gap + share * scale):.1f},{floor - (row + end) * band:.1f}"
            for row, share in enumerate(percents(earlier)[sex])
            for end in (0, 1)
        )
        marks.append(f'<polyline class="outline" points="{" ".join(steps)}"/>')
    marks += [_label(centre, floor - row * band - 2, ages[row]) for row in range(0, len(ages), 2)]
    return _figure(title, marks)
