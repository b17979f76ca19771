"""`fucaraccio compare`: runs side by side."""

from argparse import Namespace

from fucaraccio.commands.shared import runs
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.report.screen import comparison, display


def run(arguments: Namespace) -> None:
    if len(arguments.runs) < 2:
        raise InputError(
            tr(
                "para comparar hacen falta dos corridas o más: fucaraccio compare BASE PLAN",
                "a comparison needs two runs or more: fucaraccio compare BASE PLAN",
            )
        )
    results = [runs.projected(run) for run in arguments.runs]
    display.show(comparison.differences([result.scenario for result in results]))
    for table in comparison.effects(results):
        display.show(table)
    runs.tell_notices(results)
