"""`fucaraccio export`: a run's results, or its answers, as the long table."""

from argparse import Namespace
from collections.abc import Iterable

from fucaraccio import names
from fucaraccio.commands.shared import output, runs
from fucaraccio.errors import InputError
from fucaraccio.language import listed, tr
from fucaraccio.outputs.declared import FROM_RATES
from fucaraccio.outputs.view import Selection
from fucaraccio.report.notices import of_single_ages
from fucaraccio.report.screen import display
from fucaraccio.scenario.axes import age_label
from fucaraccio.sheets.out import excel, long_table
from fucaraccio.sheets.out.result_rows import ResultRows


def _narrowing(arguments: Namespace) -> str:
    """The flags that would make this table shorter."""
    flags = "--groups, --variables, --ages"
    if not arguments.no_totals:
        flags += ", --no-totals"
    if arguments.yearly:
        flags += tr(", o sin --yearly", ", or without --yearly")
    return flags


def _check_size(rows: int, arguments: Namespace, form: str) -> None:
    """What Excel cannot hold is refused if it is meant for Excel, and announced if it is not."""
    if rows < excel.SHEET_ROWS:  # the headings take one
        return
    problem = excel.too_large(rows, _narrowing(arguments))
    if form == "xlsx" or (form == "csv" and arguments.excel):
        other = tr(
            "Para otro programa, escríbala entera con -o ARCHIVO.csv, sin --excel.",
            "For another program, write it whole with -o FILE.csv, without --excel.",
        )
        raise InputError(f"{problem} {other}")
    going_on = tr("Se escribe entera; Ctrl+C lo interrumpe.", "It is written whole; Ctrl+C stops that.")
    display.tell(f"{tr('AVISO', 'WARNING')}: {problem} {going_on}")


def _tell_of_other_ages(rows: ResultRows, *, are_named: bool) -> None:
    """Of the results that --ages leaves as they are: those asked for by name, and those that count people of an age."""
    asked, from_rates = [age_label(*span) for span in rows.view.spans], [each.key for each in FROM_RATES]
    keys = [key for key in rows.keys if (are_named or key in from_rates) and list(rows.view.axes(key)[2]) != asked]
    if not keys:
        return
    warning = tr(
        f"AVISO: --ages no se aplica a {listed(keys)}: se dan todas las edades.",
        f"WARNING: --ages does not apply to {listed(keys)}: all ages are given.",
    )
    if any(map(rows.view.is_interval, keys)):
        warning += tr(
            " Con --trajectories 300 hay bandas por edad.", " With --trajectories 300 there are bands by age."
        )
    display.tell(warning)


def run(arguments: Namespace) -> None:
    wanted = Selection(arguments.yearly, arguments.ages, arguments.groups)
    if arguments.inputs and (any(wanted) or arguments.variables or arguments.no_totals):
        raise InputError(
            tr(
                "--inputs escribe todas las respuestas. Quite las opciones que eligen resultados.",
                "--inputs writes all the answers. Remove the flags that choose results.",
            )
        )
    form, title = (
        output.form(arguments, "csv"),
        tr("datos", "inputs") if arguments.inputs else tr("resultados", "results"),
    )
    if form == "xlsx" and arguments.output is None:
        name = names.find_run(arguments.run).stem
        arguments.output = f"{name}-{title}.xlsx" if arguments.inputs else f"{name}.xlsx"
    result = runs.projected(arguments.run, runs.band_options(arguments))
    scenario, count = result.scenario, len(result.groups) + 1
    rows: Iterable[long_table.Rows] = long_table.input_rows(result.answers)
    long = runs.is_long(scenario)
    if not arguments.inputs:
        rows = ResultRows(result, wanted, arguments.variables, totals=not arguments.no_totals)
        count, long = len(rows.names), long or rows.size > excel.SHEET_ROWS // 2
        _check_size(rows.size, arguments, form)
        if wanted.ages:
            _tell_of_other_ages(rows, are_named=bool(arguments.variables))
        with display.working():
            rows.find_bands(runs.watch_bands)
    columns: tuple[str, ...] = long_table.COLUMNS
    if arguments.codes:
        rows, columns = long_table.with_codes(rows, scenario), columns + long_table.CODE_COLUMNS
    output.write_long_table(
        arguments, display.tracked(rows, count, tr("Exportando", "Exporting"), long=long), title, columns
    )
    runs.tell_notices([] if arguments.inputs else [result])
    for notice in of_single_ages(result) if wanted.yearly or wanted.ages else ():
        display.tell(notice)
