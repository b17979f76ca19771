"""The earlier census on the boundaries of the latest."""

from dataclasses import replace

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import listed, printable, quoted, tr
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, Array
from fucaraccio.scenario.boundaries import Boundaries
from fucaraccio.scenario.places import MERGED_INTO, SPLIT_FROM
from fucaraccio.scenario.scenario import Scenario


def redrawn(scenario: Scenario, run_size: int = 0) -> Scenario:
    """Places that split or merged share their earlier people as they share the same cohorts in the latest census.

    So all of them get the trend of the whole. `run_size` is the number of groups in each of several stacked runs.
    """
    families = scenario.boundaries.families()
    if not families or not scenario.given(v.PREVIOUS_POPULATION).any():
        return scenario
    size, gap = run_size or len(scenario.groups), scenario.first_year - int(scenario[v.PREVIOUS_YEAR][0])
    row_of = {name: row for row, name in enumerate(scenario.groups[:size])}
    gone = {each.label: each.people for each in scenario.boundaries.gone}
    earlier, later = np.array(scenario[v.PREVIOUS_POPULATION]), scenario[v.POPULATION_BY_AGE]
    for start in range(0, len(scenario.groups), size):
        for family in families:
            rows = [start + row_of[name] for name in family if name in row_of]
            counted = [*earlier[rows], *(gone[name] for name in family if name in gone)]
            whole = _to_one_open_age(np.array([each for each in counted if not np.isnan(each).all()])).sum(axis=0)
            earlier[rows] = np.nan
            earlier[rows, :, : whole.shape[-1]] = whole * _shares(_to_one_open_age(later[rows]), whole.shape[-1], gap)
    return replace(scenario.with_values(v.PREVIOUS_POPULATION, earlier), boundaries=Boundaries())


def _to_one_open_age(people: Array) -> Array:
    """By place, sex and age, up to the open group that all have."""
    size = int((~np.isnan(people[:, 0])).sum(axis=-1).min())
    return np.add.reduceat(np.nan_to_num(people), np.arange(size), axis=-1)


def _shares(later: Array, size: int, gap: int) -> Array:
    """By place, sex and each of `size` earlier ages: its share of that cohort, `gap` years on."""
    steps, rest = divmod(gap, STEP)
    reached, top = np.arange(size) + steps, later.shape[-1] - 1
    cohorts = (STEP - rest) * later[..., reached.clip(max=top)] + rest * later[..., (reached + 1).clip(max=top)]
    cohorts[..., -1] = later[..., min(reached[-1], top) :].sum(axis=-1)
    everyone = later.sum(axis=(1, 2), keepdims=True) if later.any() else 1
    cohorts = np.where(cohorts.sum(axis=0) > 0, cohorts, everyone)  # a cohort that has died out goes by all ages
    return np.asarray(cohorts / cohorts.sum(axis=0))


def check(scenario: Scenario) -> None:
    """Refuse statements that cannot be true of the two censuses."""
    boundaries = scenario.boundaries
    if not any(boundaries):
        return
    boundaries.check_no_circle()
    gone, rows = {each.label for each in boundaries.gone}, {name: row for row, name in enumerate(scenario.groups)}
    later = np.nansum(scenario[v.POPULATION_BY_AGE], axis=(1, 2))
    earlier, has_ages = np.nansum(scenario[v.PREVIOUS_POPULATION], axis=(1, 2)), scenario.given(v.POPULATION_BY_AGE)
    for place, key, partners in boundaries.links():
        if not scenario.given(v.PREVIOUS_POPULATION).any():
            problem = tr(
                "sirve solo con un censo anterior que tenga lugares en común con el último. Agréguelo, con "
                "--previous-year, o quite este dato.",
                "it serves only with an earlier census that has places in common with the latest. Add one, with "
                "--previous-year, or take this away.",
            )
        elif key == SPLIT_FROM and place in gone:
            problem = tr(
                "no está en el último censo. Para un lugar que desapareció, use merged_into.",
                "it is not in the latest census. For a place that is gone, use merged_into.",
            )
        elif key == MERGED_INTO and place in rows and later[rows[place]] > 0:
            problem = tr(
                f"sigue en el último censo. Si cedió solo una parte, dé split_from a {quoted(partners[0])}.",
                f"it is still in the latest census. If it gave up only a part, give {quoted(partners[0])} split_from.",
            )
        else:
            continue
        raise InputError(problem, printable(place), key)
    for family in boundaries.families():
        members = [rows[name] for name in family if name in rows]
        if not members or not has_ages[members].all():
            problem = tr(
                "el último censo no los trae por sexo y edad. Nombre con merged_into un lugar que sí traiga.",
                "the latest census does not give them by sex and age. With merged_into, name a place that it gives.",
            )
        elif gone.isdisjoint(family) and not earlier[members].any():
            problem = tr(
                "ninguno está en el censo anterior. Nombre con split_from un lugar que sí esté.",
                "none of them is in the earlier census. With split_from, name a place that is.",
            )
        else:
            continue
        raise InputError(problem, printable(listed(family, 6)))
