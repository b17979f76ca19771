"""`fucaraccio report`: a page or a workbook, for a run or a comparison."""

from argparse import Namespace

from fucaraccio.commands.shared import reports
from fucaraccio.report.publication.figures import Choice


def run(arguments: Namespace) -> None:
    reports.of_runs(arguments.runs, Choice(arguments.yearly, arguments.ages, arguments.groups), arguments.output)
