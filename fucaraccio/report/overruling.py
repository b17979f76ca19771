"""Statements that the projection does not follow, or not wholly, each with what overrules it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from fucaraccio.language import listed, tr
from fucaraccio.model import paths
from fucaraccio.model.results import Projection
from fucaraccio.report import migration_notes
from fucaraccio.report.terms import Naming
from fucaraccio.scenario import catalogue, hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Mask
from fucaraccio.scenario.redrawing import redrawn
from fucaraccio.scenario.resolution import Resolved, resolve
from fucaraccio.scenario.restating import differing
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.sharing import sizes

_COUNTS = (v.PREVIOUS_POPULATION, *catalogue.EVENTS)


def _may_overrule(answers: Scenario) -> bool:
    return bool(answers.areas or answers.targets or any(each.key in answers.values for each in _COUNTS))


def overruled(result: Projection, name: Naming) -> Iterator[str]:
    """Warnings of what was said and is not followed."""
    if not _may_overrule(result.answers):
        return
    found = resolve(result.answers)
    for variable, areas in found.unused():
        names = listed(areas, 6)
        reason = tr("todas sus partes dan lo mismo por su cuenta", "all its parts give the same thing themselves")
        if variable.people and variable not in catalogue.MIGRANTS:
            reason = tr("hace falta por grupo", "it is needed by group")
        yield tr(
            f"AVISO: {name(variable)} de {names} no se usa: {reason}.",
            f"WARNING: {name(variable)} of {names} is not used: {reason}.",
        )
    yield from migration_notes.changed_by_targets(result, found)


def combined(result: Projection, name: Naming) -> Iterator[str]:
    """Routine notes on how statements of several kinds go together."""
    if _may_overrule(result.answers):
        found = resolve(result.answers)
        yield from _paths(found, name)
        yield from _earlier_census(found)


def of_migrants(result: Projection) -> Iterator[str]:
    """A routine note on the parts of an area whose migrants were given in all."""
    if result.answers.areas:
        yield from migration_notes.within_totals(resolve(result.answers))


def _paths(found: Resolved, name: Naming) -> Iterator[str]:
    for counts in catalogue.EVENTS:
        is_idle = found.statements.table.states(counts) & found.tree.is_group & ~found.places.states(counts)
        if idle := listed(compress(found.tree.names, is_idle), 6):
            yield tr(
                f"En {idle} vale su propia tasa, y no {name(counts)}.",
                f"In {idle} the place's own rate holds, and not its {name(counts)}.",
            )
        shares = [
            f"{area} {share:.0%}"
            for each in paths.paths_over(found, counts)
            for area, share in zip(each.areas.groups, each.covered, strict=True)
        ]
        if names := listed(shares, 4):
            yield tr(
                f"Las diferencias entre lugares salen de {name(counts)}. El nivel es el de su área, tanto más cuanta "
                f"más de su gente cubre ({names}).",
                f"{name(counts)} give the differences between places. The level is their area's, the more so the more "
                f"of its people they cover ({names}).",
            )


def _earlier_census(found: Resolved) -> Iterator[str]:
    compared = redrawn(found.run).given(v.PREVIOUS_POPULATION)
    subjects = {tr("fecundidad", "fertility"): catalogue.FERTILITY, tr("migración", "migration"): catalogue.MIGRATION}
    for subject, variables in subjects.items():
        own = found.statements.says(variables)[found.tree.is_group]
        if compared.sum() > 1 and own[compared].all():
            yield tr(
                f"Cada lugar tiene su propia {subject}: el censo anterior no la cambia.",
                f"Every place has its own {subject}: the earlier census does not change it.",
            )


def cancelled(scenarios: Sequence[Scenario]) -> Iterator[str]:
    """Where runs differ in their assumptions and are held to the same targets. Each is said once."""
    return iter(dict.fromkeys(_cancelled(scenarios)))


def _cancelled(scenarios: Sequence[Scenario]) -> Iterator[str]:
    first = scenarios[0]
    for other in scenarios[1:]:
        if set(other.groups) != set(first.groups) and np.array_equal(sizes(other), sizes(first)):  # only renamed
            other = other.renamed(dict(zip(other.places.by_label, first.places.by_label, strict=False)))
        if set(other.groups) != set(first.groups) or other.first_year != first.first_year or not first.targets:
            continue
        rows = {name: row for row, name in enumerate(other.groups)}
        other = other.select([rows[name] for name in first.groups])
        theirs = {(each.label, each.people.tobytes()) for each in other.targets}
        years = min(first.years, other.years)
        changed = differing(resolve(first.lasting(years)).run, resolve(other.lasting(years)).run, catalogue.STORED)
        changed |= any(first.option(key) != other.option(key) for key in catalogue.REVISED_OPTIONS)
        common = tuple(each for each in first.targets if (each.label, each.people.tobytes()) in theirs)
        yield from fixed_by_targets(replace(other, years=years, targets=common), changed)


def fixed_by_targets(scenario: Scenario, changed: Mask) -> Iterator[str]:
    rows, years = hierarchy.rows_by_name(scenario.groups, scenario.part_of), defaultdict(set)
    for target in scenario.targets:
        if scenario.first_year < target.year <= scenario.dates[-1] and changed[rows[target.area]].any():
            years[target.area].add(target.year)
    if years:
        areas, last = listed(years, 4), max(map(max, years.values()))
        yield tr(
            f"AVISO: las metas anulan el cambio en la población total de {areas} hasta {last}: solo mueve gente entre "
            "lugares o edades. Para ver su efecto, cambie la corrida de la que salen, o quítelas: fucaraccio "
            "replay CORRIDA --as NUEVA --set target_population=none",
            f"WARNING: the targets cancel the change in the total population of {areas} up to {last}: it only moves "
            "people between places or ages. To see its effect, change the run that they come from, or remove "
            "them: fucaraccio replay RUN --as NEW --set target_population=none",
        )
