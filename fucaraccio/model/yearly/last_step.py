"""Counts that are kept by five-year period, for results that end before the last period does."""

from functools import lru_cache
from typing import NamedTuple

from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import cohorts
from fucaraccio.scenario.axes import Array


class Adjustment(NamedTuple):
    """By group, and by date up to the last year."""

    added: Array  # by the targets, since the date before
    people: Array  # with those


@lru_cache(maxsize=1)  # several notes ask for it in turn
def adjustment(result: Projection) -> Adjustment:
    """A short step has its years' share of the period's adjustment, and all that a target within the period asks."""
    assert result.target_adjustment is not None
    scenario, added, people = result.scenario, result.target_adjustment.copy(), result.total_population
    if scenario.last_step < 1:
        planned = cohorts.planned_totals(result)[:, scenario.last_year - scenario.first_year]
        people[:, -1] = planned
        if any(result.dates[-2] < target.year < result.dates[-1] for target in scenario.targets):
            people[:, -1] = next(cohorts.single_ages(result, [scenario.last_year])).sum(axis=(1, 2))
        added[:, -1] = scenario.last_step * added[:, -1] + people[:, -1] - planned
    return Adjustment(added, people)


def capped_emigration(result: Projection) -> Array:
    """By group and step. Like migration, it is even within a period."""
    capped = result.capped_emigration.copy()
    capped[:, -1] *= result.scenario.last_step
    return capped
