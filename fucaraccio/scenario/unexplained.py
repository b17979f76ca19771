"""Places that appear, vanish or change beyond belief between two censuses, each with its likely partner."""

import math
from collections import defaultdict
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from fucaraccio.scenario import hierarchy, likeness
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array, Mask
from fucaraccio.scenario.hierarchy import Index
from fucaraccio.scenario.places import MERGED_INTO, SPLIT_FROM
from fucaraccio.scenario.redrawing import redrawn
from fucaraccio.scenario.scenario import Scenario

# A place's misfit is the log of its later people over what its neighbours' growth would have given it.
BEYOND_BELIEF = math.log(2)  # in ten years, and more in longer gaps
TRANSFER = math.log(1.25)  # enough, if a neighbour's opposite misfit is as large and together they have next to none
LEFT_OVER = 0.2  # that "next to none", as a share of the smaller of the two misfits
NO_COUNTERPART = math.log(3)  # the misfit that is allowed to a place with no earlier census
STANDS_OUT = 6  # times the median misfit: among many places that differ much, some pair always fits by chance
UNTOUCHED = 0.25  # of what a partner would have lost or gained: this near to the typical growth, it did neither
FEWEST_PEOPLE = 500  # gained or lost; a camp or a new street can do less than this
FEWEST_NEIGHBOURS = 5  # to tell how an area usually grew
OWN_DIGITS = 2  # the end of a code, at the least, numbers the place within its area


class Kind(Enum):
    NEW = auto()
    GONE = auto()
    GREW = auto()
    SHRANK = auto()


class Change(NamedTuple):
    place: str
    kind: Kind
    earlier: float
    later: float
    partner: str = ""

    @property
    def key(self) -> str:
        """The variable that would explain it."""
        return MERGED_INTO if self.kind is Kind.GONE else SPLIT_FROM


def changes(scenario: Scenario) -> list[Change]:
    """What no statement explains, from the largest. Of two places that traded people, the one that gained is listed."""
    if not scenario.given(v.PREVIOUS_POPULATION).any() and not scenario.boundaries.gone:
        return []
    search = _Search(scenario)
    found = [*search.gone(), *search.new(), *search.beyond_belief()]
    return sorted(found, key=lambda each: -abs(each.later - each.earlier))


def _misfit(later: Array, expected: Array) -> Array:
    return np.asarray(np.log((later + 1) / (expected + 1)))


class _Search:
    """A place's people are credited to its partner once it has one, so that no loss explains two gains."""

    def __init__(self, scenario: Scenario) -> None:
        explained = {name for family in scenario.boundaries.families() for name in family}
        gone = [each for each in scenario.boundaries.gone if each.label not in explained]
        run, self.size = redrawn(scenario), len(scenario.groups)
        self.places = scenario.boundaries.among(scenario.places)
        self.former_codes = {each.label: each.code for each in gone}
        self.names = [*scenario.groups, *(each.label for each in gone)]
        earlier, later = (np.nansum(run[each], axis=(1, 2)) for each in (v.PREVIOUS_POPULATION, v.POPULATION_BY_AGE))
        self.earlier = np.append(earlier, [np.nansum(each.people) for each in gone])
        self.later = np.append(later + np.nan_to_num(run[v.POPULATION]), np.zeros(len(gone)))
        self.in_both = (self.earlier > 0) & (self.later > 0)
        gap = scenario.first_year - scenario[v.PREVIOUS_YEAR][0]
        self.limit = BEYOND_BELIEF * (gap / 10 if gap > 10 else 1)
        self.rings, members = self._rings(), defaultdict[str, list[int]](list)
        for row, rings in enumerate(self.rings[: self.size]):
            for ring in rings:
                members[ring].append(row)
        self.members = {ring: np.array(members[ring], np.intp) for rings in self.rings for ring in rings}
        self.found, self.typical = self.later.copy(), self.earlier * self._typical_growth()
        self.expected = self.earlier * self._growth_of_areas()
        self.paired: set[int] = set()

    def _rings(self) -> list[list[str]]:
        """For each place, ever wider areas around it: those of the hierarchy, or else the beginnings of its code."""
        if self.places.part_of:
            return [[*hierarchy.above(name, self.places.part_of), ""] for name in self.names]
        codes = [self.former_codes.get(name) or self.places.by_label[name].number for name in self.names]
        width = max(map(len, codes))
        return [[code.zfill(width)[:end] for end in range(width - OWN_DIGITS, 0, -1) if code] + [""] for code in codes]

    def _typical_growth(self) -> Array:
        """The median of the nearest area that has enough places."""
        growth = {"": 1.0}
        for ring, rows in self.members.items():
            known = rows[self.in_both[rows]]
            if len(known) >= (FEWEST_NEIGHBOURS if ring else 1):
                growth[ring] = float(np.median(self.later[known] / self.earlier[known]))
        return np.array([next(growth[ring] for ring in rings if ring in growth) for rings in self.rings])

    def _growth_of_areas(self) -> Array:
        """That of all the nearest area's people, which a change of boundary within it does not alter."""
        earlier, later = defaultdict[str, float](float), defaultdict[str, float](float)
        for rings, before, after in zip(self.rings, self.earlier, self.later, strict=True):
            for ring in rings:
                earlier[ring] += before
                later[ring] += after
        growth = {"": 1.0} | {ring: later[ring] / earlier[ring] for ring in earlier if earlier[ring] and later[ring]}
        return np.array([next(growth[ring] for ring in rings if ring in growth) for rings in self.rings])

    def _neighbours(self, row: int) -> Index:
        """Those of the nearest area in which another place has an earlier census, or for a gone one any place."""
        for ring in self.rings[row]:
            rows = self.members[ring][self.members[ring] != row]
            if (self.expected[rows] > 0).any() or (len(rows) and not self.later[row]):
                break
        return rows

    def _change(self, row: int, kind: Kind, partner: int | None) -> Change:
        if partner is not None:
            self.paired |= {row, partner}
            self.expected[partner] += self.expected[row]
            self.typical[partner] += self.typical[row]
            self.found[partner] += self.found[row]
        name = "" if partner is None else self.names[partner]
        return Change(self.names[row], kind, float(self.earlier[row]), float(self.later[row]), name)

    def _best_partner(self, row: int, rows: Index) -> int | None:
        """The one whose misfit shrinks most if the two are taken together, counted in people."""
        found, expected = self.found[rows], self.expected[rows]
        alone, together = _misfit(found, expected), _misfit(found + self.found[row], expected + self.expected[row])
        gain = np.where(expected > 0, np.abs(alone), NO_COUNTERPART) - np.abs(together)
        gain[(expected > 0) & (np.abs(_misfit(found, self.typical[rows])) < UNTOUCHED * np.abs(together - alone))] = 0
        gain *= np.maximum(found, expected)
        return int(rows[gain.argmax()]) if (gain > 0).any() else None

    def _largest_first(self, mask: Mask) -> list[int]:
        return sorted(np.flatnonzero(mask).tolist(), key=lambda row: -abs(self.found[row] - self.expected[row]))

    def gone(self) -> list[Change]:
        """A new place of the same name, and of a like size, is the same under another code or spelling."""
        new = defaultdict(list)
        for row in np.flatnonzero(self.earlier == 0).tolist():
            new[likeness.core(self.names[row])].append(row)
        found, rest = [], []
        for row in self._largest_first((self.earlier > 0) & (self.later == 0)):
            heir = self._best_partner(row, np.array(new[likeness.core(self.names[row])], np.intp))
            if heir is None:
                rest.append(row)
            else:
                found.append(self._change(row, Kind.GONE, heir))
        return found + [self._change(row, Kind.GONE, self._best_partner(row, self._neighbours(row))) for row in rest]

    def new(self) -> list[Change]:
        found = []
        for row in self._largest_first((self.expected == 0) & (self.later > 0)):
            rows = self._neighbours(row)
            found.append(self._change(row, Kind.NEW, self._best_partner(row, rows[self.expected[rows] > 0])))
        return found

    def beyond_belief(self) -> list[Change]:
        misfit = _misfit(self.found, self.typical)
        usual = float(np.median(np.abs(misfit[self.in_both]))) if self.in_both.any() else 0
        least = min(max(TRANSFER, STANDS_OUT * usual), self.limit)
        is_odd = self.in_both & (np.abs(self.found - self.typical) >= FEWEST_PEOPLE) & (np.abs(misfit) > least)
        is_odd[list(self.paired)] = False
        found = []
        for row in self._largest_first(is_odd & (misfit > 0)):
            rows = self._neighbours(row)
            rows = rows[is_odd[rows] & (misfit[rows] < 0)]
            together = _misfit(self.found[rows] + self.found[row], self.typical[rows] + self.typical[row])
            left = np.abs(together) / np.minimum(misfit[row], -misfit[rows])
            if (left < LEFT_OVER).any():
                giver = int(rows[left.argmin()])
                found.append(self._change(row, Kind.GREW, giver))
                is_odd[[row, giver]] = False
        for row in self._largest_first(is_odd & (np.abs(misfit) > self.limit)):
            found.append(self._change(row, Kind.GREW if misfit[row] > 0 else Kind.SHRANK, None))
        return found
