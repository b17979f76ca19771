"""Whose a group's assumptions are, as far as the projection needs to know it."""

from typing import NamedTuple

from fucaraccio.scenario.catalogue import FERTILITY, MIGRATION
from fucaraccio.scenario.hierarchy import Index
from fucaraccio.scenario.resolution import Resolved
from fucaraccio.scenario.sharing import Exchange


class Origins(NamedTuple):
    """By group, the depth of the place that states each: 0 for the total, 1 for its largest parts, and so on."""

    fertility: Index
    migration: Index
    exchanges: list[Exchange]

    def select(self, rows: slice) -> "Origins":
        return Origins(self.fertility[rows], self.migration[rows], [each.select(rows) for each in self.exchanges])


def origins_of(resolved: Resolved) -> Origins:
    return Origins(resolved.depth(FERTILITY), resolved.depth(MIGRATION), resolved.exchanges)
