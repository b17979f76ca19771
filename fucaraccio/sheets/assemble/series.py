"""Figures given for some years or periods, fitted to the dates or periods of a run."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fucaraccio.model.arrays import line_weights
from fucaraccio.scenario.axes import STEP, Array
from fucaraccio.sheets.long.periods import calendar_years, is_yearly
from fucaraccio.sheets.reading import When


class Fit(NamedTuple):
    weights: Array  # by the run's time, and by the figure given
    inside: Array  # 1 where that time lies within the years given, and 0 where the nearest figure is held
    is_yearly: bool


def are_single_years(whens: Sequence[When], first: int, *, by_period: bool, is_flow: bool) -> bool:
    """Whether bare years stand for themselves, since they cannot be the starts of five-year periods."""
    years = [start for start, end in whens if end is None]
    if not by_period or len(years) < len(whens) or len(years) > 2:
        return is_yearly(whens)
    if len(years) == 2:
        return (years[1] - years[0]) % STEP != 0
    return is_flow and (years[0] - first) % STEP != 0


class Latest(NamedTuple):
    year: float  # the middle of the last figure's time
    last: Array  # the weights of the figures given
    before: Array  # and for five years earlier; nan if they do not reach back so far


def latest(
    whens: Sequence[When], middles: Sequence[float], *, by_period: bool, is_migration: bool, is_flow: bool
) -> Latest:
    """Where a series ends, for a run whose times have these `middles`. Yearly migration goes by its last five years."""
    starts = [int(middle - STEP / 2) for middle in middles]
    yearly = are_single_years(whens, starts[0], by_period=by_period, is_flow=is_flow)
    counted = calendar_years(whens) if is_flow else {}

    def span(when: When) -> tuple[int, int]:
        start, end = when
        if end:
            return counted.get(when, (start, end))
        is_period = not yearly and (is_flow or (start - starts[0]) % STEP == 0)
        return start, start + (0 if not by_period else STEP if is_period else 1)

    spans = np.array([span(when) for when in whens], float)
    centres, scale = spans.mean(axis=1), STEP / np.diff(spans)[:, 0] if is_flow else np.ones(len(whens))
    year = float(centres[-1])
    last, before = line_weights([year, year - STEP], centres).T
    if yearly and is_migration:
        last, before = ((centres > end - STEP) & (centres <= end) for end in (year, year - STEP))
        year = float(centres[last].mean())
        # A period that holds some of the years given is not left to the outlook.
        year = max([year, *(middle for middle, start in zip(middles, starts, strict=True) if start < centres[-1])])
        last, before = last / last.sum(), before / max(before.sum(), 1)
    if centres[0] > centres[-1] - STEP + 0.5 or not before.any():
        before = np.full(len(whens), np.nan)
    if by_period and yearly and not is_migration:
        year += 0.5  # its close, so that the last year's figure is never confused with its period's mean
    if by_period and not yearly and not whens[-1][1]:  # a lone year within a period is that period's figure
        year = next(
            (middle for middle, start in zip(middles, starts, strict=True) if start <= whens[-1][0] < start + STEP),
            year,
        )
    return Latest(year, last * scale, before * scale)


def strays(whens: Sequence[When], starts: Sequence[int], fit: Fit, *, by_period: bool) -> dict[int, list[int]]:
    """The figures within the run that reach none of its times, by the nearest date or the period that they fall in."""
    found: dict[int, list[int]] = {}
    for figure, (start, end) in enumerate(whens):
        is_within = (end or start + 1) > starts[0] and start < starts[-1] + (STEP if by_period else 1)
        middle = (start + end) / 2 if end else start
        time = int(np.clip((middle - starts[0]) / STEP + (0 if by_period else 0.5), 0, len(starts) - 1))
        if is_within and not fit.inside[time] and not fit.weights[np.flatnonzero(fit.inside), figure].any():
            found.setdefault(time, []).append(figure)
    return found


def with_strays(fit: Fit, whens: Sequence[When], moved: dict[int, list[int]], *, is_flow: bool) -> Fit:
    """Each of those times takes its figures' mean; of a flow, their sum."""
    weights, inside = fit.weights.copy(), fit.inside.copy()
    lengths = np.array([end - start for start, end in calendar_years(whens).values()])
    for time, figures in moved.items():
        weights[time], inside[time] = 0, True
        weights[time, figures] = np.minimum(STEP / lengths[figures], 1) if is_flow else 1 / len(figures)
    return fit._replace(weights=weights, inside=inside)


def fitted(whens: Sequence[When], starts: Sequence[int], *, by_period: bool, is_flow: bool) -> Fit:
    """`whens` are in order. A lone year stands for the period that it starts, and one of a yearly series for itself.

    A flow, like migrants, is so much for its whole span; a rate holds throughout it.
    """
    yearly = are_single_years(whens, starts[0], by_period=by_period, is_flow=is_flow)
    if is_flow:
        counted = calendar_years(whens)
        whens = [counted[when] if when[1] else when for when in whens]
    spans = np.array([(start, end or start + (1 if yearly else STEP) * by_period) for start, end in whens], float)
    middles = spans.mean(axis=1)

    def line(years: Array) -> Array:
        return line_weights(years, middles).T

    if not by_period:
        dates = np.array(starts, float)
        return Fit(line(dates), (dates >= spans[0, 0]) & (dates <= spans[-1, 1]), yearly)
    years = np.add.outer(starts, np.arange(STEP) + 0.5)
    covering = (years[..., None] > spans[:, 0]) & (years[..., None] < spans[:, 1])
    covered = covering.any(axis=-1, keepdims=True)
    # A period that no figure touches lies on the line between its neighbours; so does a year in a gap.
    between = np.where(
        covered.any(axis=1, keepdims=True),
        line(years.ravel()).reshape(covering.shape),
        line(years.mean(axis=1))[:, None],
    )
    weights = np.where(covered, covering / np.maximum(covering.sum(axis=-1, keepdims=True), 1), between).mean(axis=1)
    inside = (years[:, 0] > spans[0, 0]) & (years[:, -1] < spans[-1, 1])
    return Fit(weights * (STEP / np.diff(spans)[:, 0] if is_flow else 1), inside, yearly)
