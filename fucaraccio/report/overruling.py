"""Statements that the projection does not follow, or not wholly, each with what overrules it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from fucaraccio.language import listed, tr
from fucaraccio.model import paths
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import cohorts
from fucaraccio.report import migration_notes
from fucaraccio.report.table import grouped
from fucaraccio.report.terms import Naming
from fucaraccio.scenario import catalogue, hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, Mask
from fucaraccio.scenario.redrawing import redrawn
from fucaraccio.scenario.resolution import Resolved, resolve
from fucaraccio.scenario.restating import differing
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.sharing import sizes
from fucaraccio.scenario.targets import Target, runs_of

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
    yield from _off_their_run(result)


def _years_in_doubt(result: Projection) -> list[Target]:
    """The years of the runs that are met, where another target may lead away from them."""
    scenario = result.scenario
    taken = [target for target in scenario.targets if target.yearly is not None]
    own = {target.year for target in scenario.targets if not target.is_as_taken}
    if len(runs_of(taken)) > 1:
        own.update(result.dates)
    near = {year + step for year in own for step in range(1 - STEP, STEP)}
    near &= set(range(scenario.first_year + 1, scenario.last_year + 1))
    return [each for target in taken for each in target.years_before() if each.year in near] if near else []


def _off_their_run(result: Projection) -> Iterator[str]:
    """At dates, targets that cannot all be met are refused. Between them, the years of a run give way."""
    doubted = _years_in_doubt(result)
    if not doubted:
        return
    years, rows = (
        sorted({each.year for each in doubted}),
        hierarchy.rows_by_name(result.groups, result.scenario.part_of),
    )
    totals = {year: each.sum(axis=(1, 2)) for year, each in zip(years, cohorts.single_ages(result, years), strict=True)}
    for run in dict.fromkeys(each.run for each in doubted):
        gaps = {
            (each.area, each.year): abs(totals[each.year][rows[each.area]].sum() - each.people.sum())
            for each in doubted
            if each.run == run
        }
        if missed := [key for key, gap in gaps.items() if gap > migration_notes.NOTICEABLE]:
            areas, when = listed(dict.fromkeys(area for area, _ in missed), 4), listed(sorted({y for _, y in missed}))
            most = grouped(max(gaps.values()))
            yield tr(
                f"AVISO: otras metas apartan a {areas} de los totales de {run} en {when}, hasta en {most} personas. "
                "Para que se cumplan, corrija o quite esas metas.",
                f"WARNING: other targets lead {areas} away from the totals of {run} in {when}, by up to {most} "
                "people. For those to be met, correct or remove these targets.",
            )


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


def cancelled(scenarios: Sequence[Scenario], *, source: Scenario | None = None) -> Iterator[str]:
    """Where runs differ in their assumptions and are held to the same targets. Each is said once.

    `source` is the last of them with the assumptions that the targets came of: a change to those is in the targets.
    """
    return iter(dict.fromkeys(_cancelled(scenarios, source)))


def _changed(run: Scenario, others: Sequence[Scenario]) -> Mask:
    """The groups with some answer that they have in none of the others."""
    years = min(each.years for each in (run, *others))
    ours, *theirs = (resolve(each.lasting(years)).run for each in (run, *others))
    changed = np.zeros(len(run.groups), bool)
    for variable in catalogue.STORED:
        changed |= np.all([differing(each, ours, [variable]) for each in theirs], axis=0)
    return changed | any(
        all(each.option(key) != run.option(key) for each in others) for key in catalogue.REVISED_OPTIONS
    )


def _cancelled(scenarios: Sequence[Scenario], source: Scenario | None) -> Iterator[str]:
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
        changed = _changed(other, [first, source] if source else [first])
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
