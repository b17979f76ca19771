"""`fucaraccio import`: a run from users' spreadsheets."""

from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from fucaraccio import names
from fucaraccio.commands import runs
from fucaraccio.errors import InputError, at
from fucaraccio.language import listed, printable
from fucaraccio.model.projection import project
from fucaraccio.report import screen
from fucaraccio.scenario import checks
from fucaraccio.sheets.assemble.importing import imported
from fucaraccio.sheets.formats.files import Row, Sheet
from fucaraccio.sheets.long.entries import Entries
from fucaraccio.sheets.reading import read_tables

LONG_SHEET = 20_000  # rows


def entries_of(arguments: Namespace, assumed: str) -> Entries:
    def watch(sheet: Sheet) -> Iterable[Row]:
        return screen.tracked(sheet.rows(), sheet.size, sheet.source, long=sheet.size > LONG_SHEET)

    decimal = {"comma": ",", "point": "."}.get(arguments.decimal, "")
    return read_tables([Path(table) for table in arguments.tables], assumed=assumed, decimal=decimal, watch=watch)


def run(arguments: Namespace) -> None:
    name = names.claim(arguments.name, force=arguments.force)
    with at("--first-year"):
        first_year = checks.parse_first_year(arguments.first_year) if arguments.first_year else 0
    with at("--years"):
        years = checks.parse_years(arguments.years) if arguments.years else 0
    entries = entries_of(arguments, "population")
    try:
        try:
            scenario = imported(entries, name, arguments.method or "", first_year, years)
        finally:
            for note in entries.notes:
                screen.tell(note)
        result = project(runs.calibrated(scenario.with_options(detail="yes") if arguments.detail else scenario))
    except InputError as error:
        files = [printable(str(Path(table))) for table in arguments.tables]
        if not error.where or not error.where[0].startswith(tuple(files)):
            error.where.insert(0, listed(files))
        raise
    runs.save(result)
    screen.draw(runs.closing_screen(result))
