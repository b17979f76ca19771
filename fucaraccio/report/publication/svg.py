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


class Series(NamedTuple):
    name: str
    years: Sequence[float]
    values: Array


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
    span = max(high - low, abs(high) * 0.02, 1e-6)
    power = 10.0 ** math.floor(math.log10(span / 4))
    step = next(power * factor for factor in (1, 2, 5, 10) if span / (power * factor) <= 5)
    first = math.floor(low / step)
    last = max(math.ceil(high / step), first + 1)
    return [step * n for n in range(first, last + 1)], max(0, -math.floor(math.log10(step) + 1e-9))


def lines(title: str, series: Sequence[Series]) -> str:
    values, years = np.concatenate([s.values for s in series]), np.concatenate([s.years for s in series])
    ticks, decimals = _ticks(values.min(), values.max())
    labels = [grouped(tick, decimals) if abs(tick) < 1e13 else f"{tick:.2e}" for tick in ticks]
    left, first, last = 12 + 7 * max(map(len, labels)), 5 * math.floor(years.min() / 5), 5 * math.ceil(years.max() / 5)

    def x(year: float) -> float:
        return left + (WIDTH - 20 - left) * (year - first) / (last - first)

    def y(value: float) -> float:
        return HEIGHT - 26 - (HEIGHT - 38) * (value - ticks[0]) / (ticks[-1] - ticks[0])

    marks = []
    for tick, label in zip(ticks, labels, strict=True):
        marks += [_rule(left, y(tick), WIDTH - 20, y(tick)), _label(left - 6, y(tick) + 4, label, "end")]
    step = 5 * max(1, math.ceil((last - first) / 31))
    marks += [_label(x(year), HEIGHT - 6, year) for year in range(first, last + 1, step)]
    legend = []
    for number, each in enumerate(series):
        colour = COLOURS[number % len(COLOURS)]
        points = [(x(year), y(value)) for year, value in zip(each.years, each.values, strict=True)]
        path = " ".join(f"{px:.1f},{py:.1f}" for px, py in points)
        marks.append(f'<polyline points="{path}" stroke="{colour}"/>')
        marks += [f'<circle cx="{px:.1f}" cy="{py:.1f}" r="2.5" fill="{colour}"/>' for px, py in points]
        legend.append(f'<li><i style="background:{colour}"></i>{escape(each.name)}</li>')
    return _figure(title, marks, f'<ul class="legend">{"".join(legend)}</ul>' if len(series) > 1 else "")


def percents(people: Array) -> Array:
    return 100 * people / max(people.sum(), 1e-300)


def pyramid(title: str, people: Array, ages: Sequence[str], widest: float) -> str:
    """Per cent of the population by sex and age, on a scale that holds `widest`."""
    ticks, decimals = _ticks(0, widest)
    middle, gap, floor = WIDTH / 2, 22, HEIGHT - 24
    scale, band = (middle - gap - 18) / ticks[-1], (floor - 18) / len(ages)
    marks = [
        _label(18, 12, tr("Hombres", "Men"), "start"),
        _label(WIDTH - 18, 12, tr("Mujeres", "Women"), "end"),
    ]
    for sex, side in ((MALE, -1), (FEMALE, 1)):
        for tick in ticks:
            at = middle + side * (gap + tick * scale)
            marks += [_rule(at, 18, at, floor), _label(at, HEIGHT - 8, f"{tick:.{decimals}f}%")]
        for row, (age, share) in enumerate(zip(ages, percents(people)[sex], strict=True)):
            start = middle + gap if side > 0 else middle - gap - share * scale
            marks.append(
                f'<rect x="{start:.1f}" y="{floor - (row + 1) * band:.1f}" width="{share * scale:.1f}" '
                f'height="{band - 1:.1f}" fill="{COLOURS[side > 0]}">'
                f"<title>{age}: {grouped(people[sex, row])} ({share:.2f}%)</title></rect>"
            )
    marks += [_label(middle, floor - row * band - 3, ages[row]) for row in range(0, len(ages), 2)]
    return _figure(title, marks)
