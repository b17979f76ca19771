"""`fucaraccio sweep`: one row for each combination of the varied answers."""

import re
import sys
from argparse import Namespace
from itertools import chain

from fucaraccio import names
from fucaraccio.commands.shared import output, runs
from fucaraccio.errors import at
from fucaraccio.language import printable, tr
from fucaraccio.model.indicators import INDICATORS
from fucaraccio.model.results import Projection
from fucaraccio.model.sweeping import Sweep, axis_of
from fucaraccio.numerals import is_number, parse
from fucaraccio.outputs.declared import OUTPUTS
from fucaraccio.report import overruling, second_look
from fucaraccio.report.notices import capped
from fucaraccio.report.screen import display
from fucaraccio.report.table import Table, grouped
from fucaraccio.scenario.loading import load

SCREENFULS = 500  # more rows than this are no use as a table on the screen


def run(arguments: Namespace) -> None:
    scenario, axes = load(names.find_run(arguments.run)), []
    for text in runs.joined(arguments.vary):
        with at(f"--vary {printable(text)[:60]}"):
            axes.append(axis_of(text))
    warnings: dict[str, str] = {}  # the first of each kind

    def look(result: Projection) -> None:
        for text in (*capped(result), *second_look.warnings(result)):
            warnings.setdefault(re.sub(r"\(.*|[\d .]", "", text), text)

    sweep = Sweep(scenario, axes, look)
    _write(sweep, arguments)
    for text in (*sweep.remarks, *warnings.values(), *overruling.fixed_by_targets(scenario, sweep.varied)):
        display.tell(text)


def _write(sweep: Sweep, arguments: Namespace) -> None:
    scenario, axes = sweep.scenario, sweep.axes
    keys, year = [axis.setting.target for axis in axes], scenario.last_year
    total = -(-sweep.size // sweep.batch)
    for_reading = sys.stdout.isatty() and not arguments.output and sweep.size <= SCREENFULS
    form = output.form(arguments, "table" if for_reading else "csv")
    as_table = form == "table"
    watched = (total > 1 or sys.stderr.isatty()) and (as_table or arguments.output or not sys.stdout.isatty())
    batches = display.tracked(
        sweep.batches(), total, tr(f"{sweep.size} corridas", f"{sweep.size} runs"), long=bool(watched)
    )
    computed = ((sweep.choices(batch), sweep.outcomes(batch)) for batch in batches)
    if as_table:
        rows = [
            row
            for choices, outcomes in computed
            for row in zip(
                *choices,
                *([grouped(x, OUTPUTS[k].decimals) for x in outcomes[k]] for k in INDICATORS),
                strict=True,
            )
        ]
        header = tr(
            "Población|Crec. ‰|% <15|% 15-64|% 65+|Dependencia",
            "Population|Growth ‰|% <15|% 15-64|% 65+|Dependency",
        )
        title = tr(f"{scenario.name}: RESULTADO EN {year}", f"{scenario.name}: OUTCOME IN {year}")
        return output.show_or_write(
            [Table([title], [keys + header.split("|")], rows, stubs=len(keys))], arguments.output
        )
    cells = {
        text: parse(text) if is_number(text) and " " not in text else text
        for axis in axes
        for text in axis.alternatives
    }
    pieces = (
        zip(
            *([cells[text] for text in column] for column in choices),
            [year] * len(choices[0]),
            *(values.tolist() for values in outcomes.values()),
            strict=True,
        )
        for choices, outcomes in computed
    )
    columns, dialect = [*keys, "year", *INDICATORS], output.dialect(arguments)
    if form != "csv":
        return output.write_records(arguments, columns, chain.from_iterable(pieces), tr("barrido", "sweep"))
    with output.opened(arguments.output) as file:
        heading = dialect.heading(columns)
        for piece in pieces:
            file.write(heading + dialect.lines(piece))
            heading = b""
    return None
