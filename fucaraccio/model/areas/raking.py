"""Bringing a population to its targets at one date, by iterative proportional fitting."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.arrays import ratio, summed
from fucaraccio.numerals import brief
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import STEP, TOTAL, Array, Mask
from fucaraccio.scenario.hierarchy import Index
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.targets import Target

ROUNDS = 400
EXACT = 1e-12
# By what targets are rounded to: the share that they may be missed by.
MOST_ROUNDING = {1: 0.001, 100: 0.01, 1000: 0.01}
OLD = 15  # from 75, a cohort that is not of its target's size is taken to have died at another rate
BEARABLE = 1.5  # the most by which places are scaled in one period, up or down, to spare those with their own migration


class Layer(NamedTuple):
    """Targets of one form, for areas that do not overlap."""

    depth: int
    names: Sequence[str]
    area: Index  # by group: its target's row, or the number of targets if it has none here
    edges: Index  # where each of the targets' age groups starts among the five-year ones
    people: Array  # by target, sex (or both) and age group
    runs: int = 1  # that are stacked

    def cells(self, people: Array) -> Array:
        """Each group's people in the form of the targets."""
        by_sex = people if self.people.shape[1] == people.shape[1] else people.sum(axis=1, keepdims=True)
        ends = [*self.edges[1:], people.shape[-1]]
        return np.stack([by_sex[..., start:end].sum(axis=-1).T for start, end in zip(self.edges, ends, strict=True)]).T

    def sums(self, people: Array) -> Array:
        return self.cells(summed(people, self.area, len(self.people) + 1)[:-1])

    def spread(self, values: Array, elsewhere: float, ages: int) -> Array:
        """A figure for each cell of the targets, on each group's sexes and ages."""
        padded = np.concatenate([values, np.full((1, *values.shape[1:]), elsewhere)])
        return padded.repeat(np.diff(self.edges, append=ages), axis=-1).T.take(self.area, axis=-1).T

    @property
    def covered(self) -> Mask:
        return self.area < len(self.people)


class Areas:
    """Lays targets on the groups of a run, or of several stacked."""

    def __init__(self, scenario: Scenario, run_size: int) -> None:
        self.size, self.runs, self.part_of = run_size, len(scenario.groups) // run_size, scenario.part_of
        groups = scenario.groups[:run_size]
        self.members = hierarchy.rows_by_name(groups, self.part_of)

    def depth(self, area: str) -> int:
        return 0 if area == TOTAL else 1 + len(hierarchy.above(area, self.part_of))

    def covered(self, areas: Iterable[str]) -> Mask:
        """The groups within any of these."""
        found = np.zeros(self.size, bool)
        for area in areas:
            found[self.members[area]] = True
        return np.tile(found, self.runs)

    def layers(self, targets: Iterable[Target]) -> list[Layer]:
        """From the total down; at one depth, the coarser form first."""
        alike = defaultdict(list)
        for target in targets:
            alike[self.depth(target.area), target.people.size, target.ages].append(target)
        found = []
        for (depth, _, ages), each in sorted(alike.items()):
            area = np.full(self.size, -1)
            for row, target in enumerate(each):
                area[self.members[target.area]] = row
            stacked = np.where(area < 0, len(each) * self.runs, area + len(each) * np.arange(self.runs)[:, None])
            people = np.tile([target.people for target in each], (self.runs, 1, 1))
            found.append(
                Layer(
                    depth,
                    [target.label for target in each] * self.runs,
                    stacked.ravel(),
                    np.array(ages) // STEP,
                    people,
                    self.runs,
                )
            )
        return found


def _usual(people: Array, runs: int) -> Array:
    """By group: the share of each sex and age in its whole run, and never quite none."""
    whole = people.reshape(runs, -1, *people.shape[1:]).sum(axis=1) + 1e-3
    return np.repeat(whole / whole.sum(axis=(1, 2), keepdims=True), len(people) // runs, axis=0)


def _scaled(people: Array, layer: Layer, sums: Array) -> Array:
    wanted = np.where(np.isnan(layer.people), sums, layer.people)
    if (empty := (sums <= 0) & (wanted > 0)).any():  # nobody to scale: the groups share by their size
        sizes = people.sum(axis=(1, 2), keepdims=True) + 1
        people = people + layer.spread(np.where(empty, 1e-9, 0), 0, people.shape[-1]) * sizes * _usual(
            people, layer.runs
        )
        sums = layer.sums(people)
    return people * layer.spread(ratio(wanted, sums), 1, people.shape[-1])


def _sparing(people: Array, layer: Layer, spared: Mask, firm: Mask) -> Array:
    """The members whose migration is not their own take the adjustment, as far as they can bear it.

    What a target by age tells of births and of deaths is no migration, so all share that but the `firm`.
    """
    is_migration = np.ones(people.shape[-1], bool)
    if len(layer.edges) > 1:
        is_migration[0] = is_migration[OLD:] = False
    kept = firm[:, None, None] | (spared[:, None, None] & is_migration)
    own, others = layer.sums(people * kept), layer.sums(people * ~kept)
    factors = np.clip(ratio(layer.people - own, others), 1 / BEARABLE, BEARABLE)
    factors = np.where(np.isnan(factors) | (own == 0), 1, factors)
    return people * np.where(kept, 1, layer.spread(factors, 1, people.shape[-1]))


def _free_ones_first(people: Array, layer: Layer, fixed: Mask) -> Array:
    """Where some members have totals of their own, the others make up the area's."""
    size, totals = len(layer.people) + 1, people.sum(axis=(1, 2))
    bound, free = (np.bincount(layer.area, totals * rows, size)[:-1] for rows in (fixed, ~fixed))
    factors = ratio(layer.people.sum(axis=(1, 2)) - bound, free.astype(float))
    factors = np.append(np.where(factors > 0, factors, 1), 1)
    return people * np.where(fixed, 1, factors[layer.area])[:, None, None]


def giving_way(people: Array, layers: Sequence[Layer], firm: Sequence[Mask], stated_at: Index | None) -> Array:
    """Each area is made up by its members that are not `firm` in a finer layer. If they cannot, it is missed."""
    fixed = np.zeros(len(people), bool)
    for layer, its_firm in zip(reversed(layers), reversed(firm), strict=True):
        free = ~fixed[:, None, None]
        if stated_at is not None:
            people = _sparing(people, layer, stated_at > layer.depth, fixed)
        factors = ratio(layer.people - layer.sums(people * ~free), layer.sums(people * free))
        people = np.where(free, people * layer.spread(np.where(factors > 0, factors, 1), 1, people.shape[-1]), people)
        fixed = fixed | its_firm
    return people


def raked(people: Array, layers: Sequence[Layer], stated_at: Index | None = None, *, strict: bool = True) -> Array:
    """If `strict`, targets that cannot all be met are refused, unless they differ only by their rounding.

    `stated_at` is the depth of the place whose migration each group has.
    """
    fixed = [np.any([other.covered & (other.depth > layer.depth) for other in layers], axis=0) for layer in layers]
    before = np.inf
    for turn in range(ROUNDS if strict else 3):
        gap = 0.0
        for layer, finer in zip(layers, fixed, strict=True):
            sums, before_it = layer.sums(people), people
            gap = max(gap, np.nanmax(np.abs(sums - layer.people) / (layer.people + 1), initial=0))
            if stated_at is not None and (spared := stated_at > layer.depth).any():
                people = _sparing(people, layer, spared, finer if turn else np.zeros_like(finer))
            if turn and finer.any():
                people = _free_ones_first(people, layer, finer)
            people = _scaled(people, layer, sums if people is before_it else layer.sums(people))
        if len(layers) == 1 or gap < EXACT or (turn > 20 and gap > before * 0.9999):
            break
        before = gap
    if strict and len(layers) > 1:
        _check(people, layers)
    return people


def _grain(layer: Layer) -> int:
    """What these targets were all rounded to."""
    figures = np.nan_to_num(layer.people)
    return max(grain for grain in MOST_ROUNDING if grain == 1 or not (figures % grain).any())


def _rounding_by_group(layer: Layer) -> Array:
    """Each group's part of the most by which its target's cells may together have been rounded."""
    return np.where(layer.covered, _grain(layer) / 2 * layer.people[0].size / np.bincount(layer.area)[layer.area], 0)


def _check(people: Array, layers: Sequence[Layer]) -> None:
    by_group = np.sum([_rounding_by_group(layer) for layer in layers], axis=0)
    most = MOST_ROUNDING[max(map(_grain, layers))]
    for layer in layers:
        sums = layer.sums(people)
        rounding = np.bincount(layer.area, by_group, len(layer.people) + 1)[:-1, None, None] / layer.people[0].size
        excess = np.nan_to_num(np.abs(sums - layer.people) - np.minimum(rounding, 1 + layer.people * most))
        if (excess > 0).any():
            worst = np.unravel_index(excess.argmax(), excess.shape)
            stated, found = brief(float(layer.people[worst])), brief(round(float(sums[worst]), 1))
            raise InputError(
                tr(
                    f"las metas se contradicen: esta pide {stated} personas donde las demás llevan a {found}. "
                    f"Corrija o quite alguna.",
                    f"the targets contradict one another: this one asks for {stated} people where the others lead to "
                    f"{found}. Correct or remove one.",
                ),
                f"target_population {layer.names[worst[0]]}",
            )
