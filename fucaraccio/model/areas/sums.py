"""Groups added up into larger ones (Fucaraccio 1988, IV.b)."""

from collections.abc import Callable, Mapping

import numpy as np

from fucaraccio.model.areas import intervals, labour
from fucaraccio.model.arrays import ratio
from fucaraccio.model.fertility.schedules import AGES_IN_GROUP
from fucaraccio.model.mortality.life_table import person_years
from fucaraccio.model.results import Projection
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import FEMALE, FERTILE, STEP, Array

_COUNTS = (
    *("population", "births", "deaths", "net_migration", "capped_emigration"),
    *("closed_population", "labour_supply", "labour_demand", "target_adjustment"),
)


def sums(result: Projection, members: Mapping[str, list[int]] | None = None) -> Projection:
    """The larger groups that the run names, then the total of all; or else the areas that `members` gives."""
    members = members or hierarchy.members(result.groups, result.scenario.part_of)
    alone = {place: rows[0] for place, (name, rows) in enumerate(members.items()) if result.groups[rows[0]] == name}
    arrays = {
        key: getattr(result, key)[[alone.get(place, 0) for place in range(len(members))]] for key in _added(result, [0])
    }
    for place, rows in enumerate(members.values()):
        if place not in alone:
            for key, values in _added(result, slice(None) if len(rows) == len(result.groups) else rows).items():
                arrays[key][place] = values
    arrays = {key: np.ascontiguousarray(values) for key, values in arrays.items()}
    whole = Projection(result.scenario, tuple(members), result.ages, **arrays, stated=result.stated)
    return whole if result.population_low is None else intervals.bounded(whole, result)


def quick_sums(result: Projection, members: Mapping[str, list[int]]) -> Projection:
    """As `sums` but for the last digit, with all the areas at once and no intervals: for trajectories.

    Neighbouring groups that are in the same areas are added first, which leaves little to gather.
    """
    is_first = np.arange(len(result.groups) + 1) == 0
    for rows in map(np.array, members.values()):
        is_first[np.setxor1d(rows, rows + 1, assume_unique=True)] = True
    firsts, stretch = np.flatnonzero(is_first[:-1]), is_first.cumsum() - 1
    stretches = [stretch[rows][is_first[rows]] for rows in members.values()]
    gathered, starts = np.concatenate(stretches), np.cumsum([0, *map(len, stretches)])[:-1]

    def by_area(values: Array) -> Array:
        return np.add.reduceat(np.add.reduceat(values, firsts)[gathered], starts)

    arrays = _added(result, slice(None), by_area)
    return Projection(
        result.scenario, tuple(members), result.ages, **arrays, stated=result.stated, migration_depth=None
    )


def _in_all(values: Array) -> Array:
    return values.sum(axis=0)


def _added(result: Projection, rows: list[int] | slice, add: Callable[[Array], Array] = _in_all) -> dict[str, Array]:
    """Counts add up. Rates are means weighted by those exposed. e0 follows from them, or in 1988 from births."""

    def mean(values: Array, weights: Array) -> Array:
        total, own = add(weights), values[rows]
        weighted = ratio(add(own * weights), total)
        if (total > 0).all():
            return weighted
        return np.where(total > 0, weighted, add(own) / add(np.ones((len(own), *[1] * (own.ndim - 1)))))

    added = {key: add(getattr(result, key)[rows]) for key in _COUNTS if getattr(result, key) is not None}
    people, births = result.population[rows], result.births[rows]
    women = people[:, :, FEMALE, FERTILE]
    if result.scenario.option("fertility_by") == "period":
        women = women[:, :-1] + women[:, 1:]
    added["asfr"] = mean(result.asfr, women)
    added["tfr"] = (added["asfr"] * (AGES_IN_GROUP if result.scenario.method == "1988" else STEP)).sum(axis=-1)
    added["infant_mortality"] = mean(result.infant_mortality, births)
    added["e0"] = mean(result.e0, births[..., None])
    born = np.repeat(births[..., None, None], 2, axis=2)
    added["survival_ratio"] = mean(result.survival_ratio, np.concatenate([born, people[:, :-1]], axis=-1))
    if result.scenario.method != "1988":
        added["e0"] = person_years(added["survival_ratio"]).sum(axis=-1)
    if result.activity_rate is not None and result.closed_population is not None:
        added["activity_rate"] = mean(result.activity_rate, labour.to_80(result.closed_population[rows]))
    return added
