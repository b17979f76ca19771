"""The population at the first date, by sex and age."""

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.arrays import bisect, ratio
from fucaraccio.model.methods import Schedules
from fucaraccio.model.stable import in_five_year_groups
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, Array, Mask
from fucaraccio.scenario.checks import refuse
from fucaraccio.scenario.scenario import Scenario


def needs_births(scenario: Scenario) -> Mask:
    """The groups that are spread by their stable population."""
    return scenario.given(v.POPULATION) & (scenario.option("start") == "stable")


def refuse_childless(scenario: Scenario, childless: Mask) -> None:
    refuse(
        scenario,
        v.POPULATION,
        childless & needs_births(scenario),
        lambda: tr(
            "sin nacimientos en el año inicial no existe población estable con la que repartir las edades. "
            "Deje algo de fecundidad ese año, o dé la población por edad.",
            "with no births in the first year there is no stable population by which to spread the ages. "
            "Leave some fertility in that year, or give the population by age.",
        ),
    )


def open_group_sizes(scenario: Scenario) -> Array:
    """How many age groups each group's population has; 0 where only its total is given."""
    return (~np.isnan(scenario[v.POPULATION_BY_AGE][:, 0])).sum(axis=-1)


def initial_population(scenario: Scenario, schedules: Schedules) -> Array:
    refuse_childless(scenario, ~schedules.stable.exists)
    lived = in_five_year_groups(schedules.life.person_years[:, 0])
    if scenario.option("start") == "stable":
        shares = in_five_year_groups(schedules.stable.shares)
    else:
        shares = ratio(lived, lived.sum(axis=-1, keepdims=True))
    masculinity = scenario[v.MASCULINITY]
    women = scenario[v.POPULATION] / (1 + masculinity)
    people = shares * np.stack([women, women * masculinity], axis=-1)[..., None]
    sizes = open_group_sizes(scenario)
    for size in set(sizes.tolist()) - {0}:
        rows = sizes == size
        people[rows] = extended(scenario[v.POPULATION_BY_AGE][rows][..., :size], lived[rows])
    return people


def extended(people: Array, lived: Array) -> Array:
    """Spread an open group over the higher ages.

    It follows the stable population whose growth rate gives the open group its size beside the ten years
    of age before it.
    """
    size = people.shape[-1]
    if size == lived.shape[-1]:
        return people
    old = np.maximum(lived[..., size - 3 :], 1e-200)

    def weights(growth: Array) -> Array:
        return old * np.exp(-growth[..., None] * STEP * np.arange(old.shape[-1]))

    def excess(growth: Array) -> Array:
        trial = weights(growth)
        return people[..., -1] * trial[..., :2].sum(-1) - people[..., -3:-1].sum(-1) * trial[..., 2:].sum(-1)

    none = np.zeros(people.shape[:-1])
    shares = weights(bisect(excess, none - 0.03, none + 0.08, 30))[..., 2:]
    spread = people[..., -1:] * shares / shares.sum(axis=-1, keepdims=True)
    return np.concatenate([people[..., :-1], spread], axis=-1)
