"""`fucaraccio read`: how a table is understood, and its long table."""

from argparse import Namespace

from fucaraccio.commands.shared import output, tables
from fucaraccio.errors import InputError
from fucaraccio.language import printable, tr
from fucaraccio.report.screen import display, reading_tables, sheet_view
from fucaraccio.report.table import Table
from fucaraccio.sheets import corrections
from fucaraccio.sheets.tables import Table as ReadTable
from fucaraccio.sheets.tables import TableFile


def _understood(file: TableFile, arguments: Namespace) -> ReadTable:
    """Where the reading stops, a terminal asks. Anywhere else, what was understood so far is shown."""
    if tables.can_ask() and output.form(arguments, "table") == "table":
        return tables.asked(file, will_save=arguments.save)
    try:
        with display.working():
            return file.read()
    except InputError as error:
        if output.form(arguments, "table") == "table" and (view := sheet_view.of_stop(file, error)):
            display.show(view)
        raise


def run(arguments: Namespace) -> None:
    with display.working():
        file = tables.opened(arguments)[0]
    table = _understood(file, arguments)
    if arguments.save:
        path = printable(str(corrections.save(table.path, table.corrections, display.tell)))
        display.tell(tr(f"La lectura quedó en {path}.", f"The reading was saved in {path}."))
    if output.form(arguments, "table") == "table":
        summary = Table([], [], [], reading_tables.summary(table)[1:])
        return output.show_or_write([*reading_tables.roles(table), summary], arguments.output)
    tables.tell_reading(table)
    for note in table.entries.notes:
        display.tell(note)
    return output.write_long_table(arguments, reading_tables.long_rows(table.entries), tr("tabla", "table"))
