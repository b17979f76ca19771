"""`fucaraccio report`: one HTML page for a run or a comparison."""

from argparse import Namespace

from fucaraccio.commands.shared import output, runs
from fucaraccio.report.publication.page import page


def run(arguments: Namespace) -> None:
    results = [runs.projected(run) for run in arguments.runs]
    name = "+".join(result.scenario.name for result in results)[:100]
    with output.opened(arguments.output or f"{name}.html") as file:
        file.write(page(results).encode())
    runs.tell_notices(results)
