"""Whose the figures are in a run that has them group by group, as format 1 and the 1988 questions do.

What all members have alike is taken for their area's. Between two censuses, format 1 means what most of them have.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from fucaraccio.scenario import catalogue
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.sharing import sizes
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import Variable

NOTHING, MIXED = -1, -2  # in place of a kind: no figure, or members that differ


def without_copies(scenario: Scenario) -> Scenario:
    if not scenario.has_copies:
        return scenario
    statements = Statements.of(scenario)
    for variables in catalogue.SUBJECTS:
        statements = gathered(statements, variables)
    return statements.scenario()


def gathered(statements: Statements, variables: Sequence[Variable]) -> Statements:
    """With the copies of one subject moved up, unless some area already speaks of it."""
    tree, table = statements
    given = [variable for variable in variables if variable.key in table.values]
    if not given or tree.is_group.sum() < 2 or (statements.says(given) & ~tree.is_group).any():
        return statements
    by_most = v.PREVIOUS_POPULATION.key in table.values
    if rates := [variable for variable in given if not variable.people]:
        statements = _rates_gathered(statements, rates, by_most=by_most)
    for variable in given:
        if variable in catalogue.MIGRANTS:
            statements = _migrants_gathered(statements, variable, by_most=by_most)
    return statements


def _rates_gathered(statements: Statements, variables: Sequence[Variable], *, by_most: bool) -> Statements:
    tree, table = statements
    figures = np.hstack([table[variable].reshape(len(tree.names), -1) for variable in variables])
    first_with: dict[bytes, int] = {}
    figures = np.ascontiguousarray(np.nan_to_num(figures, nan=np.inf))
    kinds = np.array([first_with.setdefault(each.tobytes(), row) for row, each in enumerate(figures)])
    kinds[~statements.says(variables)] = NOTHING
    # A majority's figure would also reach a member that has none, or that gives it in another way.
    is_uniform = np.all([table.states(variable) for variable in variables], axis=0) | ~tree.is_group
    for rows in reversed(tree.downwards()):
        np.logical_and.at(is_uniform, tree.parent[rows], is_uniform[rows])
        members: dict[int, list[int]] = defaultdict(list)
        for area, kind in zip(tree.parent[rows].tolist(), kinds[rows].tolist(), strict=True):
            members[area].append(kind)
        for area, theirs in members.items():
            usual, count = Counter(theirs).most_common(1)[0]
            is_most = by_most and is_uniform[area] and 2 * count > len(theirs)
            kinds[area] = usual if count == len(theirs) or is_most else MIXED
    is_own = kinds >= 0
    nearest = tree.nearest(is_own)[tree.parent]
    is_own &= tree.is_total | (nearest < 0) | (kinds != kinds[nearest])
    for variable in variables:
        kept = statements.without([variable], np.ones_like(is_own))
        statements = kept.stating(variable, table[variable][kinds[is_own]], is_own)
    return statements


def _migrants_gathered(statements: Statements, variable: Variable, *, by_most: bool) -> Statements:
    """Head counts in proportion to the population are the shares of an area's total."""
    tree, table = statements
    counts, people = table[variable], sizes(table)
    left = tree.is_group.copy()
    for area in np.argsort(tree.depth, kind="stable").tolist():
        if tree.is_group[area]:
            continue
        members = tree.within(area) & tree.is_group
        rows = np.flatnonzero(members & left)
        if not (len(rows) > 1 and table.states(variable)[rows].all() and people[rows].all()):
            continue
        per_head: Array = counts[rows].reshape(len(rows), -1) / people[rows, None]
        is_usual = np.isclose(per_head, np.median(per_head, axis=0), rtol=1e-9, atol=0).all(axis=1)
        was_shared = by_most or (counts[rows] % 1).any()  # whole numbers that were typed are each group's own
        if not was_shared or not (is_usual.all() or (by_most and 2 * is_usual.sum() > len(rows))):
            continue
        if len(rows) < members.sum():  # the rest have just become a larger area's
            continue
        takers, here = np.isin(np.arange(len(left)), rows[is_usual]), np.arange(len(left)) == area
        statements, left = statements.without([variable], takers), left & ~takers
        if counts[takers].any():
            statements = statements.stating(variable, counts[members].sum(axis=0), here)
        else:
            statements = statements.without_migration(here)
    return statements
