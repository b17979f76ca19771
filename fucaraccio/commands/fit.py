"""`fucaraccio fit`: the Coale-Trussell model fitted to marital rates, and nuptiality to proportions married."""

from argparse import Namespace
from collections.abc import Iterator

from fucaraccio.commands.shared import output, tables
from fucaraccio.errors import InputError
from fucaraccio.language import printable, tr
from fucaraccio.model.fertility import fitting
from fucaraccio.report.screen import display, fit_tables
from fucaraccio.report.screen.fit_tables import Fit
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.sheets.assemble.arranging import Arranger
from fucaraccio.sheets.entries import Block, Entries, first_of, year_label


def _fits(entries: Entries) -> Iterator[tuple[str, str, Fit]]:
    """Each group and year that has data, with its fit. The years need not be those of any run."""
    arranger = Arranger(Scenario("", 2000, 5, ("",)).with_options(method="revised"), entries.note)
    for variable, fit in ((v.MARITAL_ASFR, fitting.fit_marital), (v.MARRIED_BY_AGE, fitting.fit_marriage)):
        for group, blocks in entries.variables.get(variable.name, {}).items():
            for (when, sex), block in blocks.items():
                by_age: Block = {span: entry for span, entry in block.items() if span}
                if not by_age:
                    continue
                observed = arranger.arranged(variable.name, {(None, sex): by_age})[variable][0, 0]
                try:
                    result = fit(observed)
                except InputError as error:
                    raise first_of(block).error(error.problem) from None
                yield group or "1", year_label(when), result


def run(arguments: Namespace) -> None:
    read = tables.opened(arguments, v.MARITAL_ASFR.name)[0].read()
    tables.tell_reading(read)
    entries = read.entries
    fits = list(_fits(entries))
    for note in entries.notes:
        display.tell(note)
    if not fits:
        raise InputError(
            tr(
                "no hay qué ajustar. La tabla debe traer, por edad, marital_asfr (tasas de fecundidad marital) "
                "o ever_married (proporción alguna vez casada).",
                "there is nothing to fit. The table must have, by age, marital_asfr (marital fertility rates) "
                "or ever_married (the proportion ever married).",
            ),
            printable(arguments.tables[0]),
        )
    if output.form(arguments, "table") != "table":
        rows = (row for each in fits for row in fit_tables.rows(*each))
        return output.write_long_table(arguments, rows, tr("ajuste", "fit"))
    titled = [(printable(f"{group} {year}".strip()), fit) for group, year, fit in fits]
    shown = []
    for title, fit in titled:
        table = fit_tables.table(title, fit)
        shown.append(table._replace(notes=[*table.notes, "", *fit_tables.chart(fit)]))
    if len(marital := [(title, fit) for title, fit in titled if isinstance(fit, fitting.MaritalFit)]) > 1:
        shown.append(fit_tables.overview(marital))
    return output.show_or_write(shown, arguments.output)
