"""What is given for a larger area holds for its members, unless they have their own."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.scenario import catalogue, hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import TOTAL, Array, Mask
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable

Given = Mapping[Variable, Array]
# In tables these go with a rival, as its level or its pattern.
_OBSERVED = {v.ASFR, v.TFR, v.MX, v.QX}


def sizes(scenario: Scenario) -> Array:
    return np.nansum(scenario[v.POPULATION_BY_AGE], axis=(1, 2)) + np.nan_to_num(scenario[v.POPULATION])


def shared_out(scenario: Scenario, migrants: Array, rows: Mask) -> Array:
    """A larger area's migrants among these members, by their population at the first date."""
    people = np.nan_to_num(sizes(scenario)[rows]) + 1e-300
    return (people / people.sum()).reshape(-1, *[1] * migrants.ndim) * migrants


def inherited(scenario: Scenario, areas: Mapping[str, Given], general: Given) -> Scenario:
    """`scenario` holds what groups give themselves. `general` is for every group, after all that areas give."""
    members = hierarchy.members(scenario.groups, scenario.part_of)
    values = {key: np.array(each) for key, each in scenario.values.items()}
    scenario = replace(scenario, values=values)
    for area in sorted(areas, key=lambda area: (area == TOTAL, -len(hierarchy.above(area, scenario.part_of)))):
        rows = np.zeros(len(scenario.groups), bool)
        rows[members[area]] = True
        _pass_down(scenario, values, areas[area], rows, area)
    _pass_down(scenario, values, general, np.ones(len(scenario.groups), bool), "")
    return scenario


def _gives(scenario: Scenario, variables: Iterable[Variable]) -> Mask:
    found = np.zeros(len(scenario.groups), bool)
    for variable in variables:
        if variable.key in scenario.values:
            found |= ~np.isnan(scenario[variable]).reshape(len(found), -1).all(axis=1)
    return found


def _pass_down(scenario: Scenario, values: dict[str, Array], given: Given, rows: Mask, area: str) -> None:
    free = {
        variable: rows
        & ~_gives(scenario, [each for each in catalogue.rivals(variable) if not _go_together(variable, each)])
        for variable in given
    }
    for variable, value in given.items():
        takers = free[variable]
        if area and variable in catalogue.MIGRANTS:
            takers = takers & ~_gives(scenario, [variable])
            value = _remainder(scenario, variable, value, rows, takers, area)
        elif area and variable.people:
            continue  # other counts are totals, not assumptions
        own = values.setdefault(variable.key, np.array(scenario[variable]))
        silent = np.isnan(own[takers]).all(axis=-1, keepdims=True) if variable.ages else np.isnan(own[takers])
        own[takers] = np.where(silent, value, own[takers])


def _go_together(wider: Variable, own: Variable) -> bool:
    """A member's own way overrules a larger area's; but an area's pattern serves a member's level, and so on."""
    if {wider, own} == {v.ASFR, v.TFR}:
        return wider == v.ASFR
    return bool({wider, own} & _OBSERVED) and (
        own in (v.CONTROL, v.MARITAL_LEVEL, v.MARITAL_CONTROL, v.INFANT_MORTALITY, v.DEATHS, v.BIRTHS)
        or wider in (v.CONTROL, v.INFANT_MORTALITY)
    )


def _remainder(scenario: Scenario, variable: Variable, migrants: Array, rows: Mask, takers: Mask, area: str) -> Array:
    """What the members with migration of their own leave for the others."""
    others = _gives(
        scenario.select(rows),
        [
            each
            for each in catalogue.rivals(variable)
            if each in catalogue.MIGRATION_RATES or catalogue.MIGRANTS.index(each) < catalogue.MIGRANTS.index(variable)
        ],
    )
    taken = sum(
        (
            np.nansum(scenario[each][rows], axis=(0, *range(1 + migrants.ndim, scenario[each].ndim)))
            for each in catalogue.MIGRANTS[catalogue.MIGRANTS.index(variable) :]
        ),
        np.zeros_like(migrants),
    )
    if others.any() or (not takers.any() and (np.abs(migrants - taken) > rows.sum()).any()):
        raise InputError(
            tr(
                f"la migración de {quoted(area)} no concuerda con la de sus partes. Deje una de las dos, o délas en "
                f"la misma forma.",
                f"the migration of {quoted(area)} does not agree with that of its parts. Keep one of the two, or "
                f"give them in the same form.",
            )
        )
    return shared_out(scenario, migrants - taken, takers)
