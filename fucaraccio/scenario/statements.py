"""What the user said, each thing at the place for which it was said."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fucaraccio.scenario import catalogue
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array, Mask
from fucaraccio.scenario.carried import Carried
from fucaraccio.scenario.hierarchy import Tree, tree_of
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable


class Statements(NamedTuple):
    """A run with a row for every place: groups, larger areas and the total. nan is where nothing is said."""

    tree: Tree
    table: Scenario

    @classmethod
    def of(cls, scenario: Scenario) -> "Statements":
        tree = tree_of(scenario.groups, scenario.part_of)
        rows, values = {name: row for row, name in enumerate(tree.names)}, {}
        for key, own in scenario.values.items():
            values[key] = np.full((len(rows), *own.shape[1:]), np.nan)
            values[key][: len(own)] = own
        for area, given in scenario.areas.items():
            for key, figures in given.items():
                if key not in values:
                    values[key] = np.full((len(rows), *figures.shape), np.nan)
                values[key][rows[area]] = figures
        return cls(tree, replace(scenario, groups=tree.names, values=values, areas={}, has_copies=False))

    def scenario(self) -> Scenario:
        count = int(self.tree.is_group.sum())
        own: dict[str, Array] = {}
        areas: dict[str, dict[str, Array]] = {}
        for key, values in self.table.values.items():
            said = np.asarray(~np.isnan(values).reshape(len(values), -1).all(axis=1))
            if said[:count].any():
                own[key] = values[:count]
            for row in np.flatnonzero(said & ~self.tree.is_group).tolist():
                areas.setdefault(self.tree.names[row], {})[key] = values[row]
        return replace(self.table, groups=self.tree.names[:count], values=own, areas=areas)

    def says(self, variables: Iterable[Variable]) -> Mask:
        """The places that say something of any of these."""
        found = np.zeros(len(self.tree.names), bool)
        for variable in variables:
            found |= self.table.states(variable)
        return found

    def stating(self, variable: Variable, values: Array | float, rows: Mask) -> "Statements":
        return self._replace(table=self.table.with_values(variable, values, rows))

    def without(self, variables: Iterable[Variable], rows: Mask) -> "Statements":
        statements = self
        for variable in variables:
            if variable.key in statements.table.values:
                statements = statements.stating(variable, np.nan, rows)
        return statements

    def repeated(self, runs: int) -> "Statements":
        """So many runs, stacked, that share no place."""
        return Statements(self.tree.repeated(runs), self.table.select(list(range(len(self.tree.names))) * runs))

    def for_every_group(self, variable: Variable, values: Array) -> "Statements":
        """With a figure that names no place. A rate is the whole run's; a head count is that of each group."""
        tree, silent = self.tree, np.isnan(self.table[variable])
        if variable.shared:
            return self.stating(variable, values, tree.is_group)
        filled = np.where(silent.all(axis=-1, keepdims=True) if variable.ages else silent, values, self.table[variable])
        if not variable.people:
            is_alone = len(tree.names) == 2 and not self.says((variable, *catalogue.rivals(variable)))[-1]
            rows = tree.is_group if is_alone else tree.is_total  # a lone group is the whole run
            return self.stating(variable, filled[rows], rows)
        rows = tree.is_group & ~self.says(catalogue.rivals(variable))
        if variable in catalogue.MIGRANTS:
            nearest = tree.nearest(self.says(catalogue.MIGRATION))
            if not values.any() and tree.is_group.sum() > 1:
                nobody = tree.is_total & (nearest < 0)
                rows &= self.table.states(variable)
                return self.stating(variable, filled[rows], rows).without_migration(nobody)
            rows &= (nearest < 0) | self.table.states(variable)
        return self.stating(variable, filled[rows], rows)

    def without_migration(self, rows: Mask) -> "Statements":
        """A rate of zero: unlike a total of zero, it asks nobody to make up for a member's own migrants."""
        return self.without(catalogue.MIGRATION, rows).stating(v.MIGRATION_RATE, 0, rows)


def cells_of(table: Scenario, variable: Variable) -> Array:
    """By place, sex, time and age."""
    ages = variable.ages.size if variable.ages else 1
    return table[variable].reshape(len(table.groups), -1, 1 + variable.by_sex, ages).swapaxes(1, 2)


def marked(scenario: Scenario) -> Iterator[tuple[Carried, Array, Mask]]:
    """Each series that has figures of the outlook, with its cells by time and age, and the times of those figures."""
    if not scenario.carried:
        return
    tree, table = Statements.of(scenario)
    rows = {name: row for row, name in enumerate(tree.names)}
    for series in scenario.carried:
        if series.place in rows:
            cells = cells_of(table, catalogue.BY_KEY[series.key])[rows[series.place], series.sex]
            if (marks := series.marks(cells)).any():
                yield series, cells, marks
