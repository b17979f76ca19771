"""What a place has in the projection, where that is not simply the figure of the larger area that it follows."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.arrays import ratio
from fucaraccio.model.projection import project_stacked
from fucaraccio.model.results import Projection
from fucaraccio.scenario import catalogue
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FEMALE, FERTILE, STEP, Mask
from fucaraccio.scenario.resolution import Resolved, resolve
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable


class Follower:
    """A place under review, which may have no fertility or migration of its own."""

    def __init__(self, found: Resolved, row: int, variable: Variable) -> None:
        self.found, self.row, self.name = found, row, found.tree.names[row]
        self.members: Mask = found.tree.within(row)[found.tree.is_group]
        self.is_migration = variable in catalogue.MIGRATION
        self.topic = catalogue.MIGRATION if self.is_migration else catalogue.FERTILITY
        # The projection keeps its migrants in all, and not by sex or age.
        self.variable = v.NET_MIGRATION if self.is_migration and variable != v.MIGRATION_RATE else variable
        self.has_trend = bool(found.run.given(v.PREVIOUS_POPULATION)[self.members].any())

    @cached_property
    def result(self) -> Projection:
        """A high or low variant is added to whatever fertility is stated, so that is offered without it."""
        found = self.found
        if not self.is_migration:
            found = resolve(found.statements.scenario().with_options(variant="medium"))
        return project_stacked(found, len(found.run.groups))

    def differs(self) -> bool:
        """Whether it follows an area, and yet has other figures than those that it takes from it."""
        run, says = self.found.run, self.found.statements.says(self.topic)
        if run.method == "1988" or self.variable not in self.topic or self.members.all() or says[self.row]:
            return False
        if self.is_migration:  # an area between the groups and the one that states it has its members' shares
            return self.has_trend or bool(run.targets) or bool(says.any() and not self.found.tree.is_group[self.row])
        return self.has_trend

    def goes_by_the_outlook(self) -> bool:
        """Whether its figures move as its area's do."""
        return not (self.is_migration and (self.has_trend or self.found.run.targets))

    def with_its_figures(self, view: Scenario) -> Scenario:
        """`view` is the place as a run."""
        return self._with_its_migration(view) if self.is_migration else self._with_its_fertility(view)

    def _followers(self, topic: Sequence[Variable]) -> Mask:
        """The groups that a figure of this place would reach."""
        origin = self.found.origin(topic)
        return self.members & (origin[self.found.tree.is_group] == origin[self.row])

    def _with_its_fertility(self, view: Scenario) -> Scenario:
        """An area has the mean of the factors of those that follow it."""
        rows = self._followers(catalogue.FERTILITY)
        if not rows.any():
            return view
        women = self.result.population[rows, 0, FEMALE, FERTILE].sum(axis=-1)
        tfr = np.average(self.result.tfr[rows], axis=0, weights=women if women.any() else None)
        if view.given(v.TFR)[0]:
            return view.with_values(v.TFR, tfr)
        if view.given(v.ASFR)[0]:
            rates = view[v.ASFR][0]
            return view.with_values(v.ASFR, rates * ratio(tfr, STEP * rates.sum(axis=-1))[:, None])
        return view

    def _with_its_migration(self, view: Scenario) -> Scenario:
        """A head count is that of all the area, and a rate that of the members that have no migration of their own."""
        is_rate = self.variable == v.MIGRATION_RATE
        rows = self._followers(catalogue.MIGRATION) if is_rate else self.members
        migrants = self.result.net_migration[rows].sum(axis=0)
        if is_rate:
            people = self.result.total_population[rows].sum(axis=0)
            migrants = 1000 * ratio(migrants, STEP / 2 * (people[:-1] + people[1:]))
        for each in catalogue.MIGRATION:
            view = view.with_values(each, migrants.clip(*each.bounds) if each == self.variable else np.nan)
        return view

    def remark(self) -> str:
        name = self.name
        if not self.is_migration:
            has = tr(
                f"{name} tiene la fecundidad de su área, corregida por los dos censos.",
                f"{name} has its area's fertility, as corrected by the two censuses.",
            )
        else:
            has = tr(
                f"{name} no tiene migración propia: se ofrece la que resulta de la proyección.",
                f"{name} has no migration of its own: you are offered what it gets in the projection.",
            )
        if self.has_trend:
            return has + tr(
                " Si cambia una cifra, toda la serie pasa a ser suya y reemplaza la tendencia de los censos. Solo con "
                "Enter, nada cambia.",
                " If you change a figure, the whole series becomes its own and replaces the trend of the censuses. "
                "With Enter alone, nothing changes.",
            )
        return has + tr(
            " Si cambia una cifra, toda la serie pasa a ser suya. Solo con Enter, nada cambia.",
            " If you change a figure, the whole series becomes its own. With Enter alone, nothing changes.",
        )
