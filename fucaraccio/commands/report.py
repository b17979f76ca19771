"""`fucaraccio report`: a page or a workbook, for a run or a comparison."""

from argparse import Namespace

from fucaraccio.commands.shared import cohorts, output, reports, runs
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.report.publication import simulations
from fucaraccio.report.publication.figures import Choice


def run(arguments: Namespace) -> None:
    choice = Choice(arguments.yearly, arguments.ages, arguments.groups)
    if simulated := cohorts.simulated(arguments.runs):
        if any(choice):
            raise InputError(
                tr(
                    "--yearly, --ages y --groups son para proyecciones. Quítelos.",
                    "--yearly, --ages and --groups are for projections. Remove them.",
                )
            )
        path = arguments.output or f"{reports.default_name(simulated)}.html"
        with output.opened(path, workbook=reports.is_workbook(path)) as file:
            if reports.is_workbook(path):
                simulations.write(file, simulated)
            else:
                file.write(simulations.page(simulated).encode())
        return
    results = [runs.projected(run) for run in arguments.runs]
    name = reports.default_name(result.scenario.name for result in results)
    reports.write(results, choice, arguments.output or f"{name}.html")
    runs.tell_notices(results)
