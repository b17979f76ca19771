"""A run's high or low variant, as a run of its own."""

from dataclasses import replace

import numpy as np

from fucaraccio.model.areas.steering import at_year
from fucaraccio.model.arrays import ratio
from fucaraccio.model.evaluation import people_in
from fucaraccio.model.projection import project
from fucaraccio.model.results import Projection
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import STEP, Array
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.targets import Target


def variant_of(medium: Projection, variant: str) -> Scenario:
    """Targets would cancel it, so they move too: each group, sex and age as the variant moves it without them."""
    scenario = medium.answers
    varied = scenario.with_options(variant=variant)
    years = {each.year for each in scenario.targets if scenario.first_year < each.year <= scenario.dates[-1]}
    if not years:
        return varied
    free, free_varied = (project(replace(each, targets=())).population for each in (scenario, varied))
    gains = {}
    for year in years:
        before, after = (at_year(each, year - scenario.first_year) for each in (free, free_varied))
        gains[year] = people_in(medium, year) * ratio(after - before, before)
    rows = hierarchy.rows_by_name(scenario.groups, scenario.part_of)
    targets = [
        _moved(each, gains[each.year][rows[each.area]].sum(axis=0)) if each.year in years else each
        for each in scenario.targets
    ]
    return replace(varied, targets=tuple(targets))


def _moved(target: Target, gain: Array) -> Target:
    """`gain` is by sex and five-year age."""
    by_sex = gain if len(target.people) == len(gain) else gain.sum(axis=0, keepdims=True)
    people = target.people + np.add.reduceat(by_sex, np.array(target.ages) // STEP, axis=-1)
    people, before = people.clip(0), np.nansum(target.people)
    growth = float(np.nansum(people) / before) if before else 1
    return target._replace(people=people, band=tuple(growth * end for end in target.band))
