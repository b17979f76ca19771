"""`fucaraccio compare`: runs side by side, or against a later census."""

import os
from argparse import Namespace
from pathlib import Path

from fucaraccio.commands.shared import cohorts, runs
from fucaraccio.errors import InputError, at
from fucaraccio.language import printable, tr
from fucaraccio.model.evaluation import scale_that_holds, scores, scores_of_areas
from fucaraccio.model.results import Projection
from fucaraccio.report import overruling
from fucaraccio.report.screen import cohort_tables, comparison, display, evaluation_tables


def _is_table(word: str) -> bool:
    is_run = Path(word).suffix.lower() in ("", ".toml", ".lst") or os.path.isfile(f"{word}.toml")
    return os.path.isfile(word) and not is_run


def run(arguments: Namespace) -> None:
    tables = [word for word in arguments.runs[1:] if _is_table(word)]
    if len(arguments.runs) < 2:
        raise InputError(
            tr(
                "para comparar hacen falta dos corridas o más: fucaraccio compare BASE PLAN",
                "a comparison needs two runs or more: fucaraccio compare BASE PLAN",
            )
        )
    if simulated := cohorts.simulated(arguments.runs):
        display.show(cohort_tables.side_by_side(simulated))
        return
    with display.working():
        results = runs.side_by_side([run for run in arguments.runs if run not in tables])
    if tables:
        _against_a_census(results, tables)
    else:
        _against_one_another(results)
    runs.tell_notices(results)


def _against_one_another(results: list[Projection]) -> None:
    answers = [result.answers for result in results]
    with display.working():
        tables = [comparison.differences(answers), *comparison.effects(results)]
        warnings = list(overruling.cancelled(answers))
    for table in tables:
        display.show(table)
    for warning in warnings:
        display.tell(warning)


def _against_a_census(results: list[Projection], paths: list[str]) -> None:
    from fucaraccio.commands.shared.tables import tell_reading
    from fucaraccio.sheets.assemble.later_census import later_census
    from fucaraccio.sheets.assemble.merging import merged
    from fucaraccio.sheets.corrections import Corrections, Doubt
    from fucaraccio.sheets.tables import TableFile

    try:
        with display.working():
            tables = [TableFile(Path(path), Corrections(), "population").read() for path in paths]
    except Doubt as doubt:
        command = f"fucaraccio read {printable(str(doubt.table or paths[0]))} --save"
        doubt.problem += tr(f" Esa opción va en: {command}", f" That flag goes in: {command}")
        raise
    for table in tables:
        tell_reading(table)
    with at(printable(paths[0])):
        entries = merged(tables, method="revised")
    for result in results:
        with at(printable(paths[0])), display.working():
            year, census = later_census(entries, result.scenario, display.tell)
        groups, larger = scores(result, census, year), scores_of_areas(result, census, year)
        display.show(evaluation_tables.overall(result.scenario.name, year, groups or larger))
        for each in filter(None, (groups, larger)):
            display.show(evaluation_tables.by_area(each, larger=each is larger))
        if scale := scale_that_holds(result, groups):
            display.tell(evaluation_tables.scale_advice(result.scenario.name, scale))
