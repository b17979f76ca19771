"""From statements to each group's figures: a place has its own, or else those of the nearest area that has any."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fucaraccio.scenario import catalogue
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, Array, Mask
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.hierarchy import Index, Tree
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.sharing import Exchange, shared_migrants
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import Variable

NOBODY = -1
# In the 1988 method, observed data calibrate the answers that go with them, whichever of the two is the area's.
_CALIBRATING = {
    (v.CONTROL, v.TFR),
    *((v.CONTROL, v.ASFR), (v.ASFR, v.CONTROL)),
    *((v.INFANT_MORTALITY, v.MX), (v.MX, v.INFANT_MORTALITY), (v.INFANT_MORTALITY, v.QX), (v.QX, v.INFANT_MORTALITY)),
}


class Resolved(NamedTuple):
    statements: Statements
    places: Scenario  # what holds at every place
    run: Scenario  # the groups alone, as the kernel takes them
    sources: dict[str, Index]  # for what areas state: by key, place and cell, the place that it came from
    exchanges: list[Exchange]

    @property
    def tree(self) -> Tree:
        return self.statements.tree

    def origin(self, variables: Iterable[Variable]) -> Index:
        """For every place, the nearest that states any of these, itself included; or NOBODY."""
        return self.tree.nearest(self.statements.says(variables))

    def depth(self, variables: Iterable[Variable]) -> Index:
        """For every group, how far down the tree its origin is: 0 for the total, or for nobody."""
        return np.append(self.tree.depth, 0)[self.origin(variables)][self.tree.is_group]

    def path_over(self, counts: Variable) -> Index:
        """For every group with births, or deaths: the nearest area that gives a path for them; or NOBODY."""
        path = self.origin(catalogue.rivals(counts))
        return np.where(self.statements.table.states(counts) & ~self.tree.is_group[path], path, NOBODY)[
            self.tree.is_group
        ]

    def source(self, variable: Variable) -> Index:
        """By place and cell, where its figure came from; NOBODY where it has none."""
        if variable.key in self.sources:
            return self.sources[variable.key]
        origin = self.origin(catalogue.MIGRATION if variable in catalogue.MIGRANTS else [variable])
        return np.where(self.places.states(variable), origin, NOBODY)[:, None]

    def unused(self) -> Iterator[tuple[Variable, list[str]]]:
        """What areas state and no group takes."""
        tree, table = self.statements
        for variable in catalogue.STORED:
            idle = table.states(variable) & ~tree.is_group
            if not idle.any():
                continue
            used = {*self.source(variable)[tree.is_group].ravel().tolist()}
            for counts in catalogue.EVENTS:
                paths = self.path_over(counts)
                used.update(self.source(variable)[paths[paths != NOBODY]].ravel().tolist())
            if names := [tree.names[row] for row in np.flatnonzero(idle).tolist() if row not in used]:
                yield variable, names


def resolve(scenario: Scenario) -> Resolved:
    """Whose a figure is tells on the results only between two censuses, or against targets."""
    origins_matter = bool(scenario.targets) or v.PREVIOUS_POPULATION.key in scenario.values
    return resolved(Statements.of(without_copies(scenario) if origins_matter else scenario))


def resolved(statements: Statements) -> Resolved:
    tree, table = statements
    values, sources = dict(table.values), {}
    for variable in catalogue.STORED:
        if variable.people or not (table.states(variable) & ~tree.is_group).any():
            continue
        values[variable.key], sources[variable.key] = _passed_down(statements, variable)
    migrants, exchanges = shared_migrants(statements)
    found = Resolved(statements, replace(table, values=values | migrants), table, sources, exchanges)
    found = _mean_age_only_with_total(_rates_before_counts(found))
    run = replace(found.places.select(tree.is_group), has_copies=True)
    run = replace(run, values={key: each for key, each in run.values.items() if not np.isnan(each).all()})
    return found._replace(run=_patterns_at_their_level(found, run))


def _passed_down(statements: Statements, variable: Variable) -> tuple[Array, Index]:
    tree, table = statements
    values = np.array(table[variable]).reshape(len(tree.names), -1, variable.ages.size if variable.ages else 1)
    silent = np.isnan(values).all(axis=-1)
    source = np.where(silent, NOBODY, np.arange(len(values))[:, None])
    takes = silent & ~_overruling(statements, variable)[:, None]
    for rows in tree.downwards():
        parents = tree.parent[rows]
        values[rows] = np.where(takes[rows, :, None], values[parents], values[rows])
        source[rows] = np.where(takes[rows], source[parents], source[rows])
    return values.reshape(table[variable].shape), source


def _overruling(statements: Statements, wider: Variable) -> Mask:
    """The places that give the same thing as `wider` in another way."""
    table, rivals = statements.table, catalogue.rivals(wider)
    if wider == v.ASFR:  # an area's age pattern serves a member's total, unless that comes with its mean age
        rivals.remove(v.TFR)
    if table.method == "1988":
        rivals = [own for own in rivals if (wider, own) not in _CALIBRATING]
    found = statements.says(own for own in rivals if own not in catalogue.EVENTS)
    for counts in set(rivals) & set(catalogue.EVENTS):  # unless the place's own rate overrules them
        found |= table.states(counts) & ~statements.says(catalogue.rivals(counts))
    if wider == v.ASFR:
        found |= table.states(v.TFR) & table.states(v.MEAN_AGE)
    return found


def _rates_before_counts(found: Resolved) -> Resolved:
    """A place's own rate overrules its births or deaths. They stay among the statements, to weigh its neighbours'."""
    places = found.places
    for counts in catalogue.EVENTS:
        if counts.key in places.values:
            places = places.with_values(counts, np.nan, found.statements.says(catalogue.rivals(counts)))
    return found._replace(places=places)


def _mean_age_only_with_total(found: Resolved) -> Resolved:
    """An area's mean age at childbearing stops at a member whose own fertility already has its ages."""
    if v.MEAN_AGE.key not in found.sources:
        return found
    depth, source = np.append(found.tree.depth, NOBODY), found.sources[v.MEAN_AGE.key]
    is_inherited = source.max(axis=1) != np.arange(len(source))
    has_ages = found.places.states(v.ASFR) | ~found.places.states(v.TFR)
    stops = has_ages & is_inherited & (depth[found.origin(catalogue.FERTILITY)] > depth[source.max(axis=1)])
    source[stops] = NOBODY
    return found._replace(places=found.places.with_values(v.MEAN_AGE, np.nan, stops))


def _patterns_at_their_level(found: Resolved, run: Scenario) -> Scenario:
    if run.method == "1988" or v.ASFR.key not in found.sources:
        return run
    return at_its_level(run, run.given(v.ASFR) & run.given(v.TFR))


def at_its_level(scenario: Scenario, rows: Mask) -> Scenario:
    """Rates by age give these rows their pattern, and total fertility their level."""
    if not rows.any():
        return scenario
    rates, wanted = scenario[v.ASFR][rows], scenario[v.TFR][rows]
    sums = STEP * rates.sum(axis=-1)
    is_there = np.isclose(wanted, sums, rtol=1e-9) | np.isnan(wanted)
    scale = np.where(is_there, 1, wanted / np.where(sums > 0, sums, np.inf))
    return scenario.with_values(v.ASFR, rates * scale[..., None], rows).with_values(v.TFR, np.nan, rows)
