"""An 80% interval for each area's total, given what its larger area comes to."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fucaraccio.model.areas.two_censuses import Tier, tiers_of
from fucaraccio.model.arrays import line_weights, ratio, summed
from fucaraccio.model.results import Projection
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import TOTAL, Array
from fucaraccio.scenario.scenario import Scenario

# After ten years, in logs, the half-width is the root of the sum of three squares:
OF_SPREAD = 2.0  # times how far the run's areas typically were from their larger ones, in five years
OF_ITS_OWN = 0.8  # times how far this one was
OF_CHANCE = 3.0  # over the root of its population
GROWTH = 0.8  # the power of the horizon
USUAL_SPREAD, USUAL_WEIGHT = 0.025, 2  # a run of few areas leans on this spread, as on so many areas more
UNKNOWN = 2  # an area with no earlier census is taken to be this many times the spread from its larger one


def bounded(shown: Projection, groups: Projection, tiers: list[Tier] | None = None) -> Projection:
    """`shown` holds a run's `groups`, or its larger areas."""
    tiers = tiers or tiers_of(groups.scenario, len(groups.groups))
    widths = _half_widths(groups.scenario, tiers, groups.total_population)
    factors = np.exp(groups.scenario.interval_scale * np.array([widths[name] for name in shown.groups]))
    return replace(
        shown, population_low=shown.total_population / factors, population_high=shown.total_population * factors
    )


def at_years(result: Projection, widths: Array, years: Sequence[int]) -> Array:
    """Widths by group and date, along straight lines. A place has none up to its last target, whatever its year."""
    dates, fixed = result.dates, _fixed_until(result.scenario)
    found = widths @ line_weights(years, dates)
    for row, name in enumerate(result.groups):
        if name in fixed:
            later = [date for date in dates if date > fixed[name]]
            found[row] = np.interp(years, [fixed[name], *later], [0, *widths[row, len(dates) - len(later) :]])
    return found


def _fixed_until(scenario: Scenario) -> dict[str, int]:
    """By place, the last year within the run for which a target gives its total."""
    first, *_, last = scenario.dates
    return {
        target.area: target.year
        for target in sorted(scenario.targets, key=lambda target: target.year)
        if first <= target.year <= last and not np.isnan(target.people).any()
    }


def widening(years: Array) -> Array:
    """The width after so many years, over that after ten."""
    return (years / 10) ** GROWTH


def squared_widths(tier: Tier, people: Array) -> Array:
    """By group: its area's, after ten years, if it were a small part of its larger one."""
    known = np.abs(tier.past[~np.isnan(tier.past)])
    spread = (known.size * np.median(known if known.size else 0) + USUAL_WEIGHT * USUAL_SPREAD) / (
        known.size + USUAL_WEIGHT
    )
    own = np.minimum(np.nan_to_num(np.abs(tier.past), nan=UNKNOWN * spread), 0.2)[tier.area]
    size = summed(people, tier.area, len(tier.past))[tier.area]
    return (OF_SPREAD * spread) ** 2 + (OF_ITS_OWN * own) ** 2 + OF_CHANCE**2 / (size + 100)


def _half_widths(scenario: Scenario, tiers: list[Tier], totals: Array) -> dict[str, Array]:
    """By name, of groups, larger areas and the total; then by date."""
    dates, years = np.array(scenario.dates), _fixed_until(scenario)
    paths = [(TOTAL, *reversed(hierarchy.above(group, scenario.part_of)), group) for group in scenario.groups]
    widths, variance = {TOTAL: np.zeros(len(dates))}, np.zeros_like(totals)
    horizon, since = (dates - dates[0]) / 10, dict[str, Array]()
    for depth, tier in enumerate(tiers, 1):
        people = summed(totals[:, 0], tier.area, len(tier.past))[tier.area]
        share = ratio(people, summed(totals[:, 0], tier.larger, tier.larger.max() + 1)[tier.larger])
        square = squared_widths(tier, totals[:, 0]) * (1 - share).clip(0)
        variance = variance + square[:, None] * horizon ** (2 * GROWTH)
        for row, path in enumerate(paths) if years else ():
            if (
                depth < len(path) and path[depth] in years
            ):  # fixed up to its last target, and uncertain again from there
                if path[depth] not in since:
                    since[path[depth]] = ((dates - years[path[depth]]).clip(0) / 10) ** (2 * GROWTH)
                variance[row] = square[row] * since[path[depth]]
        widths |= {
            path[depth]: width for path, width in zip(paths, np.sqrt(variance), strict=True) if depth < len(path)
        }
    return widths
