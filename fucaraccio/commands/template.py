"""`fucaraccio template`: a workbook to paste figures into."""

from argparse import Namespace
from pathlib import Path

from fucaraccio.commands.shared import output
from fucaraccio.language import printable, tr
from fucaraccio.report.screen import display
from fucaraccio.sheets.out import template


def run(arguments: Namespace) -> None:
    path = arguments.output or tr("plantilla.xlsx", "template.xlsx")
    if not Path(path).suffix:
        path += ".xlsx"
    with output.opened(path, workbook=True) as file:
        template.write(file, printable(Path(path).name))
    command = template.import_command(printable(path))
    display.tell(
        tr(
            f"Pegue sus cifras, guárdelo y siga con: {command}",
            f"Paste your figures, save it, and go on with: {command}",
        )
    )
