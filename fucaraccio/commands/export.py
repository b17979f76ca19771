"""`fucaraccio export`: a run's results, or its answers, as the long table."""

from argparse import Namespace

from fucaraccio.commands.shared import output, runs
from fucaraccio.language import tr
from fucaraccio.report.screen import display
from fucaraccio.sheets.out import long_table


def run(arguments: Namespace) -> None:
    result = runs.projected(arguments.run)
    scenario = result.scenario
    rows = long_table.input_rows(scenario) if arguments.inputs else long_table.result_rows(result)
    table = display.tracked(rows, len(scenario.groups) + 1, tr("Exportando", "Exporting"), long=runs.is_long(scenario))
    title = tr("datos", "inputs") if arguments.inputs else tr("resultados", "results")
    if arguments.format == "xlsx" and arguments.output is None:
        arguments.output = f"{scenario.name}-{title}.xlsx" if arguments.inputs else f"{scenario.name}.xlsx"
    output.write_long_table(arguments, table, title)
    runs.tell_notices([] if arguments.inputs else [result])
