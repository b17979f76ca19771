"""What the commands share about users' tables: their flags, and opening them."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from fucaraccio.errors import InputError
from fucaraccio.language import printable, tr
from fucaraccio.report.screen import display, keys, reading_tables
from fucaraccio.sheets.corrections import FLAGS, Corrections, Flag
from fucaraccio.sheets.tables import Table, TableFile

LONG_SHEET = 20_000  # rows


def _watch(rows: list[int], source: str) -> Iterable[int]:
    return display.tracked(rows, len(rows), source, long=True) if len(rows) > LONG_SHEET else rows


def opened(arguments: Namespace, assumed: str = "population") -> list[TableFile]:
    flags: list[Flag] = []
    for name in FLAGS:
        given = getattr(arguments, name.replace("-", "_"), None)
        flags += [(name, value) for value in (given if isinstance(given, list) else [given]) if value is not None]
    if len(arguments.tables) > 1 and (flag := next((name for name, _ in flags if name != "decimal"), "")):
        raise InputError(
            tr(
                f"--{flag} corrige una sola tabla. Guarde la lectura de cada una: fucaraccio read TABLA --{flag} ... "
                f"--save",
                f"--{flag} corrects a single table. Save the reading of each: fucaraccio read TABLE --{flag} ... "
                f"--save",
            )
        )
    return [
        TableFile(Path(table), Corrections(tuple(flags)), assumed, _watch) for table in dict.fromkeys(arguments.tables)
    ]


def can_ask() -> bool:
    return bool(sys.stdin and sys.stdin.isatty() and sys.stdout.isatty())


def asked(file: TableFile, *, will_save: bool) -> Table:
    """The table, once the user has settled whatever stops it."""
    from fucaraccio.dialogue.consoles.opening import open_console
    from fucaraccio.dialogue.engine.conversation import Conversation
    from fucaraccio.dialogue.scripts.parts.ask_table import Consultation

    consultation = Consultation([file], interactive=True)
    script = partial(consultation.settled, list, summarise=False, keep=not will_save)
    tables: list[Table] = Conversation(script, open_console(None)).run()
    return tables[0]


def tell_reading(table: Table) -> None:
    """What a script's author must know of a table: what it was presumed to hold, and what was left out."""
    source = printable(str(table.path))
    unnamed = {
        block.facets.variable
        for block in table.reading.blocks
        if not block.having("variable") and not all(each.facets.variable for each in block.having("value"))
    }
    for variable in sorted(unnamed):
        keys.tell(tr(f"{source}: se leyó como {variable}.", f"{source}: read as {variable}."))
    for line in reading_tables.left_out(table.entries, f"{source}. "):
        display.tell(line)
