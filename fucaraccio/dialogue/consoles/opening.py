"""Which console suits the streams that the program was given."""

import sys
from pathlib import Path

from fucaraccio import names
from fucaraccio.dialogue.consoles.plain import Console, Pipe, Redirected
from fucaraccio.report.screen import display


def open_console(transcript: str | None, answers: str | None = None) -> Console:
    console: Console
    if answers is not None:
        console = Pipe(Path(answers))
    elif not sys.stdin or not sys.stdin.isatty():
        console = Pipe()
    elif not sys.stdout.isatty():
        console = Redirected()
    elif display.is_fancy():
        from fucaraccio.dialogue.consoles.terminal import Terminal

        console = Terminal()
    else:
        console = Console()
    if transcript:
        console.record_in(names.output_path(transcript))
    return console
