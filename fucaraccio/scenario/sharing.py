"""A larger area's migrants, shared among those of its members that have no migration of their own."""

from typing import NamedTuple

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array, Mask
from fucaraccio.scenario.catalogue import MIGRANTS, MIGRATION
from fucaraccio.scenario.hierarchy import Index
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements

A_TRACE = 1e-300  # of people, so that places with none can still share
NO_COUNT = -1  # in place of a form of MIGRANTS: a rate, or nothing


class Exchange(NamedTuple):
    """Migrants that are known only as the projection goes, like those of a rate, and count towards an area's total."""

    area: Index  # by group
    counted: Mask  # the groups whose migrants those are
    shares: Array  # how the others make up for them

    def select(self, rows: slice | Mask) -> "Exchange":
        return Exchange(self.area[rows], self.counted[rows], self.shares[rows])


def sizes(scenario: Scenario) -> Array:
    return np.nansum(scenario[v.POPULATION_BY_AGE], axis=(1, 2)) + np.nan_to_num(scenario[v.POPULATION])


def shared_out(people: Array, count: Array) -> Array:
    """A head count among places, by their population."""
    people = people + A_TRACE
    return (people / people.sum()).reshape(-1, *[1] * count.ndim) * count


def _by_area(values: Array, area: Index, rows: Mask) -> Array:
    sums = np.zeros_like(values)
    np.add.at(sums, area[rows], values[rows])
    return sums


def shared_migrants(statements: Statements) -> tuple[dict[str, Array], list[Exchange]]:
    """Each place's head counts of migrants. The smallest areas go first, so that theirs count within the larger."""
    tree, table = statements
    counts = {each.key: np.array(table[each]) for each in MIGRANTS if each.key in table.values}
    stated = np.full(len(tree.names), NO_COUNT)
    for form, variable in enumerate(MIGRANTS):
        stated[table.states(variable)] = form
    totals = (stated != NO_COUNT) & ~tree.is_group
    if not totals.any():
        return counts, []
    origin, people = tree.nearest(statements.says(MIGRATION)), sizes(table) + A_TRACE
    known_as, is_counted_later, exchanges = stated.copy(), np.zeros_like(totals), []
    for depth in sorted(set(tree.depth[totals].tolist()), reverse=True):
        for form, variable in enumerate(MIGRANTS):
            areas = totals & (tree.depth == depth) & (stated == form)
            if not areas.any():
                continue
            area = tree.nearest(areas)
            members = tree.is_group & (area >= 0)
            takers = members & (origin == area)
            later = members & ~takers & (known_as < form)
            left = np.nan_to_num(table[variable])
            for finer in MIGRANTS[form:]:
                if finer.key in counts:
                    theirs = np.nansum(counts[finer.key], axis=tuple(range(left.ndim, counts[finer.key].ndim)))
                    left = left - _by_area(theirs, area, members & ~takers & ~is_counted_later & ~later)
            taking = _by_area(people, area, takers)
            _check_nothing_left(tree.names, left, areas & (taking == 0), area[members], area[later])
            members &= taking[area] > 0  # an area whose total nobody takes is left out of the larger ones' reckoning
            later &= members
            is_counted_later |= later
            shares = np.zeros(len(people))
            shares[takers] = people[takers] / taking[area[takers]]
            counts[variable.key][takers] = shares[takers].reshape(-1, *[1] * (left.ndim - 1)) * left[area[takers]]
            if later.any():
                exchanges.append(Exchange(area.clip(0), later, shares).select(tree.is_group))
            known_as[members] = form
    return counts, exchanges


def _check_nothing_left(names: tuple[str, ...], left: Array, full: Mask, members: Index, unknown: Index) -> None:
    """Where every member has its own, the area's count must be their sum, to within one person for each."""
    gap = np.abs(left).reshape(len(left), -1).max(axis=1)
    wrong = full & (gap > np.bincount(members, minlength=len(left)))
    wrong[unknown] = False
    if wrong.any():
        area = quoted(names[int(wrong.argmax())])
        raise InputError(
            tr(
                f"la migración de {area} no concuerda con la de sus partes, que tienen todas la suya. Deje una de "
                f"las dos.",
                f"the migration of {area} does not agree with that of its parts, which all have their own. Keep one "
                f"of the two.",
            )
        )
