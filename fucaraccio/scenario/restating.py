"""Statements for figures that were worked out, or asked again, group by group."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fucaraccio.scenario import catalogue
from fucaraccio.scenario.axes import Mask
from fucaraccio.scenario.copies import gathered, without_copies
from fucaraccio.scenario.resolution import Resolved, resolved
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import Variable


def differing(one: Scenario, other: Scenario, variables: Sequence[Variable]) -> Mask:
    """The rows in which two runs give any of these differently."""
    found = np.zeros(len(one.groups), bool)
    for variable in variables:
        if one.shape(variable) != other.shape(variable):
            found |= one.states(variable) | other.states(variable)
        elif variable.key in one.values or variable.key in other.values:
            same = np.isclose(one[variable], other[variable], rtol=1e-12, atol=0, equal_nan=True)
            found |= ~same.reshape(len(found), -1).all(axis=1)
    return found


def restated(stated: Scenario, after: Scenario) -> Scenario:
    """`after` gives the figures of the same groups. Those that have not changed stay where they were stated."""
    if stated.has_copies and not stated.areas:
        return after
    old = Statements.of(without_copies(stated).lasting(after.years))
    before, new = resolved(old), Statements.of(after)
    for variables in catalogue.SUBJECTS:
        changed = np.zeros(len(old.tree.names), bool)
        changed[old.tree.is_group] = differing(before.run, after, variables)
        kept = _with_the_rest_kept(old, new, variables, changed)
        if kept and not (changed.any() and differing(resolved(kept).run, after, variables).any()):
            new = kept
        else:
            new = gathered(new, variables)
    return _without_the_outdated(new, before).scenario()


def _without_the_outdated(new: Statements, before: Resolved) -> Statements:
    """What an area said and its groups followed goes, once they all have new figures of their own."""
    were_unused = {variable.key: names for variable, names in before.unused()}
    for variable, names in list(resolved(new).unused()):
        outdated = [name for name in names if name not in were_unused.get(variable.key, ())]
        new = new.without([variable], np.isin(new.tree.names, outdated))
    return new


def _with_the_rest_kept(
    old: Statements, new: Statements, variables: Sequence[Variable], changed: Mask
) -> Statements | None:
    """A group that changed has its own figures, unless all that follow an area changed alike."""
    tree, figures = old.tree, new.table
    if any(old.table.shape(variable) != figures.shape(variable) for variable in variables):
        return None
    origin, copied_from = tree.nearest(old.says(variables)), np.where(changed, np.arange(len(changed)), -1)
    dropped = np.zeros_like(changed)
    for area in set(origin[changed].tolist()) - {-1}:
        followers = np.flatnonzero(tree.is_group & (origin == area))
        if tree.is_group[area] or not changed[followers].all():
            continue
        first = figures.select([followers[0]] * len(followers))
        has_counts = any(each.people and first.states(each).any() for each in variables)
        if has_counts or differing(first, figures.select(followers.tolist()), variables).any():
            dropped[area] = True
        else:
            copied_from[area], copied_from[followers], dropped[followers] = followers[0], -1, True
    values = dict(figures.values)
    for variable in variables:
        if variable.key in values or variable.key in old.table.values:
            values[variable.key] = np.array(old.table[variable])
            values[variable.key][dropped] = np.nan
            values[variable.key][copied_from >= 0] = figures[variable][copied_from[copied_from >= 0]]
    return new._replace(table=replace(figures, values=values))
