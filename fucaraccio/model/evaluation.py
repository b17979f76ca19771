"""A projection set against a later census."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fucaraccio.model.areas.steering import at_year
from fucaraccio.model.results import Projection
from fucaraccio.scenario.axes import STEP
from fucaraccio.scenario.targets import Target


class Score(NamedTuple):
    area: str
    projected: float
    counted: float
    error: float  # in per cent of the count
    by_sex_and_age: float  # the sum of each cell's absolute error, in per cent of the count; nan without ages
    inside: float  # 1 or 0 for the interval; nan without one


def scores(result: Projection, census: Sequence[Target], year: int) -> list[Score]:
    """For each of the result's groups that the census counts, in its finest detail."""
    years = year - result.dates[0]
    people, rows = at_year(result.population, years), {name: row for row, name in enumerate(result.groups)}
    ends = [at_year(each, years) for each in (result.population_low, result.population_high) if each is not None]
    finest = {each.area: each for each in sorted(census, key=lambda each: each.people.size) if each.people.sum() > 0}
    found = []
    for name, row in rows.items():
        if name not in finest:
            continue
        starts = [age // STEP for age in finest[name].ages if age // STEP < people.shape[-1]]
        theirs = np.add.reduceat(finest[name].people, range(len(starts)), axis=-1)
        ours = np.add.reduceat(people[row] if len(theirs) == 2 else people[row].sum(0, keepdims=True), starts, axis=-1)
        total = theirs.sum()
        cells = 100 * np.abs(ours - theirs).sum() / total if len(starts) > 1 else np.nan
        inside = ends[0][row] <= total <= ends[1][row] if ends and ends[0][row] < ends[1][row] else np.nan
        found.append(Score(name, ours.sum(), total, 100 * (ours.sum() / total - 1), cells, float(inside)))
    return found
