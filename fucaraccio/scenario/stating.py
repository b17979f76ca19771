"""A new figure for a place: where it is stored, and what it replaces."""

from collections.abc import Collection, Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np

from fucaraccio.language import listed, tr
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEXES, TOTAL, Array, Mask
from fucaraccio.scenario.catalogue import EVENTS, MIGRANTS, rivals
from fucaraccio.scenario.resolution import resolved
from fucaraccio.scenario.sharing import shared_out, sizes
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import Variable

PAIR = (v.E0, v.INFANT_MORTALITY)  # either replaces the other, unless both are given


class Change(NamedTuple):
    variable: Variable
    place: str  # empty for every group
    sex: str
    rows: Mask  # the places that get the figure
    replaced: Mask  # those that lose their own, and follow it
    kept: Mask  # those within the place whose own still holds
    is_paired: bool = False  # e0 and infant mortality are being given together

    def repeated(self, runs: int) -> "Change":
        rows, replaced, kept = (np.tile(each, runs) for each in (self.rows, self.replaced, self.kept))
        return self._replace(rows=rows, replaced=replaced, kept=kept)

    def spread(self, statements: Statements, values: Array) -> Array:
        """The figure for each of the rows. An area's head count that goes to its members is shared among them."""
        if self.variable.people and self.place and self.rows.sum() > 1:
            return shared_out(sizes(statements.table)[self.rows], values)
        return np.broadcast_to(values, (int(self.rows.sum()), *values.shape))

    def made(self, statements: Statements, values: Array) -> Statements:
        variable, table = self.variable, statements.table
        paired = _paired(statements, variable)
        if self.sex:
            values = np.where(self._other_sex(), self._held(statements), values)
        cleared = np.where(self._other_sex(), table[variable][self.replaced], np.nan) if self.sex else np.nan
        statements = statements.stating(variable, cleared, self.replaced).stating(variable, values, self.rows)
        if variable == v.POPULATION:
            return _keeping_its_ages(statements, self.rows)
        if table.method == "1988" and variable.revised:
            return statements  # observed data, which calibration turns into answers
        for old in self._superseded():
            if old in EVENTS and table.states(old).sum() > 1:
                continue  # the rate overrules them, and they still weigh the others'
            rows = self.rows if old in EVENTS else self.rows | self.replaced
            statements = statements.without([old], rows & ~paired if old in PAIR else rows)
        if variable == v.ASFR:  # an area's correction factors are for its model, not for rates as observed
            corrected = self.rows & (statements.tree.nearest(statements.says([v.FERTILITY_FACTOR])) >= 0)
            statements = statements.stating(v.FERTILITY_FACTOR, 1, corrected)
        return statements

    def _other_sex(self) -> Mask:
        other = np.arange(2) != SEXES.index(self.sex)
        return other[:, None] if self.variable.ages else other

    def _held(self, statements: Statements) -> Array:
        """What the rows have for the sex that is not being given. A head count cannot be left to a larger area."""
        if not self.variable.people:
            return statements.table[self.variable][self.rows]
        tree, counts = statements.tree, resolved(statements).places[self.variable]
        if tree.is_group[self.rows].all():
            return counts[self.rows]
        return np.array(
            [counts[tree.within(row) & tree.is_group].sum(axis=0) for row in np.flatnonzero(self.rows).tolist()]
        )

    def _superseded(self) -> list[Variable]:
        old = [each for each in rivals(self.variable) if not (self.is_paired and {each, self.variable} == set(PAIR))]
        if v.TFR in old:
            old.append(v.MEAN_AGE)
        if self.variable == v.ASFR:
            old.append(v.FERTILITY_FACTOR)
        if self.variable == v.POPULATION_BY_AGE:
            old.append(v.SINGLE_AGE_POPULATION)
        return old

    def remarks(self, statements: Statements) -> Iterator[str]:
        """What the change does to other statements."""
        tree, key = statements.tree, self.variable.key
        subject = statements.says(each for each in (self.variable, *rivals(self.variable)) if each not in EVENTS)
        if kept := listed(compress(tree.names, self.kept), 6):
            yield tr(f"{key}: conservan su propio dato: {kept}.", f"{key}: these keep their own figure: {kept}.")
        overruled = (self.replaced | self.rows) & subject & ~tree.is_total
        if self.place:
            overruled &= ~tree.only(self.place)
        were_exceptions = bool(self.place) or (subject & ~tree.is_group).any()
        if were_exceptions and (names := listed(compress(tree.names, overruled), 6)):
            advice = tr(f" Con total.{key} lo conservan.", f" With total.{key} they keep it.")
            can_keep = not self.place and (subject & tree.is_total).any() and not self.variable.people
            yield tr(
                f"AVISO: {key} reemplaza también el dato propio de {names}.",
                f"WARNING: {key} also replaces the own figure of {names}.",
            ) + (advice if can_keep else "")
        if self.sex and self._drops(statements, v.DEATHS) and not (statements.says([self.variable]) & self.rows).any():
            yield tr(
                f"AVISO: si no lo da, el otro sexo de {self.place} sigue a su área mayor, y no a sus defunciones.",
                f"WARNING: unless given, the other sex of {self.place} follows its larger area, and not its deaths.",
            )
        detailed = [
            each.key
            for each in (v.ASFR, v.MX, v.QX, v.SURVIVORS, v.PERSON_YEARS, *EVENTS)
            if self._drops(statements, each)
        ]
        if detailed and statements.table.method != "1988":
            yield tr(
                f"AVISO: {key} reemplaza a {listed(detailed)}, y con ello a su forma por edad.",
                f"WARNING: {key} replaces {listed(detailed)}, and with it that age pattern.",
            )

    def _drops(self, statements: Statements, old: Variable) -> bool:
        return old in rivals(self.variable) and bool((statements.table.states(old) & self.rows).any())


def planned(
    statements: Statements,
    variable: Variable,
    place: str,
    sex: str = "",
    protected: Collection[str] = (),
    *,
    is_paired: bool = False,
) -> Change:
    """With no place, every group changes. Within an area, members keep their own, unless all have one.

    The `protected` places keep theirs in any case.
    """
    tree, table = statements
    here, nobody = tree.only(place or TOTAL), np.zeros(len(tree.names), bool)
    inside = tree.within(int(here.argmax())) & ~here
    members = (inside | here) & tree.is_group
    change = Change(variable, place, sex, rows=members, replaced=nobody, kept=nobody, is_paired=is_paired)
    if not place and (variable.shared or variable.people or members.sum() == 1):  # each group's
        return change._replace(replaced=~members)
    if variable.people and variable not in MIGRANTS:  # an area cannot hold these
        return change
    own = inside & statements.says(each for each in (variable, *rivals(variable)) if each not in EVENTS)
    if place:
        anyone_follows = (tree.nearest(own)[members] < 0).any()
        change = change._replace(kept=own if anyone_follows else own & np.isin(tree.names, list(protected)))
    reached = tree.nearest(change.kept) < 0
    if table.method == "1988" and variable.revised:  # observed data calibrate each group's own answers
        return change._replace(rows=members & reached)
    paired = inside & reached & _paired(statements, variable)
    return change._replace(rows=here | paired, replaced=inside & reached & ~paired)


def _paired(statements: Statements, variable: Variable) -> Mask:
    """The places that give both e0 and infant mortality, and keep one when the other changes."""
    return statements.table.states(v.E0) & statements.table.states(v.INFANT_MORTALITY) & (variable in PAIR)


def _keeping_its_ages(statements: Statements, rows: Mask) -> Statements:
    """A new total for a population by age keeps its structure."""
    table = statements.table
    by_age = rows & table.given(v.POPULATION_BY_AGE)
    if not by_age.any():
        return statements
    people = table[v.POPULATION_BY_AGE][by_age]
    scale = table[v.POPULATION][by_age] / np.nansum(people, axis=(1, 2))
    statements = statements.stating(v.POPULATION_BY_AGE, people * scale[:, None, None], by_age)
    return statements.without([v.POPULATION], by_age)
