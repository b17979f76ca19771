"""The chance in each trajectory: standard normal scores, which places share as they share their assumptions."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from fucaraccio.model.bands import doubt
from fucaraccio.scenario import catalogue
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.hierarchy import Index
from fucaraccio.scenario.resolution import NOBODY, resolved
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements


class Owners(NamedTuple):
    """By group: a number, from 0, for the place whose assumption it follows."""

    fertility: Index
    mortality: Index
    migration: Index


def owners_of(answers: Scenario) -> Owners:
    found = resolved(Statements.of(without_copies(answers)))
    places = []
    for subject, counts in ((catalogue.FERTILITY, v.BIRTHS), (catalogue.MORTALITY, v.DEATHS)):
        path = found.path_over(counts)  # counts tell how a place differs; its future is its area's path
        places.append(np.where(path != NOBODY, path, found.origin(subject)[found.tree.is_group]))
    places.append(found.origin(catalogue.MIGRATION)[found.tree.is_group])
    return Owners(*(np.unique(each, return_inverse=True)[1] for each in places))


def covariances(periods: int, persistence: float, *, adding_up: bool) -> Array:
    """Between periods: of surprises that partly carry over, or of their running sums."""
    steps = np.arange(periods)
    found = persistence ** np.abs(steps[:, None] - steps)
    return found.cumsum(axis=0).cumsum(axis=1) if adding_up else found


def _even_scores(count: int) -> Array:
    """The normal's quantiles, placed so that the bands' ends fall on its own."""
    return np.array([NormalDist().inv_cdf((rank + 0.5) / count) for rank in range(count)])


class Scores:
    """One assumption's scores: each is standard normal, and goes with those of the periods beside it."""

    def __init__(self, seed: tuple[int, int], count: int, owner: Index, between_periods: Array) -> None:
        spread = np.sqrt(np.diag(between_periods))
        self._mixing = np.linalg.cholesky(between_periods / np.outer(spread, spread)).T
        self._owner, self._own = owner, np.random.default_rng([*seed, 1])
        chance = np.random.default_rng([*seed, 0]).standard_normal((len(spread), count)).T @ self._mixing
        # Each period's scores are spread evenly, in the order that chance gave: a few hundred then do for thousands.
        self._common = _even_scores(count)[chance.argsort(axis=0).argsort(axis=0)]

    def of(self, trajectories: range) -> Array:
        """By trajectory, group and period. They must be asked for in order."""
        scores, owners = self._common[trajectories, None], self._owner.max() + 1
        if owners > 1:
            own = self._own.standard_normal((len(trajectories), owners, len(self._mixing))) @ self._mixing
            scores = doubt.BETWEEN_NEIGHBOURS**0.5 * scores + (1 - doubt.BETWEEN_NEIGHBOURS) ** 0.5 * own
        return scores[:, self._owner]


class Drawn(NamedTuple):
    """By trajectory, group and period."""

    fertility: Array
    life: Array  # and then by sex
    migration: Array
    areas: list[Array]  # for each depth of a run with two censuses; by trajectory and area


class Draws:
    def __init__(self, seed: int, count: int, owners: Owners, periods: int, areas: list[int]) -> None:
        """`areas` says how many there are at each depth."""
        fertility = covariances(periods, doubt.FERTILITY.persistence, adding_up=True)
        life = covariances(periods, doubt.LIFE.persistence, adding_up=True)
        migration = covariances(periods, doubt.MIGRATION.persistence, adding_up=False)
        self._fertility = Scores((seed, 0), count, owners.fertility, fertility)
        self._both_sexes = Scores((seed, 1), count, owners.mortality, life)
        self._sex_gap = Scores((seed, 2), count, owners.mortality, life)
        self._migration = Scores((seed, 3), count, owners.migration, migration)
        self._areas = [(np.random.default_rng([seed, 4, depth]), size) for depth, size in enumerate(areas)]

    def of(self, trajectories: range) -> Drawn:
        both = ((1 + doubt.BETWEEN_SEXES) / 2) ** 0.5 * self._both_sexes.of(trajectories)
        gap = ((1 - doubt.BETWEEN_SEXES) / 2) ** 0.5 * self._sex_gap.of(trajectories)
        return Drawn(
            self._fertility.of(trajectories),
            np.stack([both + gap, both - gap], axis=-1),
            self._migration.of(trajectories),
            [chance.standard_normal((len(trajectories), size)) for chance, size in self._areas],
        )
