"""Writing to the screen, whatever it is: a colour terminal, an old code page or a file.

rich is loaded only for a terminal, which keeps scripted runs quick.
"""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING, TypeVar

from fucaraccio.report import table as layout
from fucaraccio.report.table import Table

if TYPE_CHECKING:
    from rich.console import Console

Item = TypeVar("Item")
_PLAINER = {"█": "#", "▀": "'", "▄": ".", "│": "|", "─": "-", "·": "*", "×": "x", "→": "->", "¿": "", "¡": ""}


def _plainer(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = "".join(_PLAINER.get(c, c) for c in error.object[error.start : error.end])
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return letters.encode("ascii", "replace").decode(), error.end


def prepare() -> None:
    """Let characters that the output's code page lacks become their nearest plain ones."""
    codecs.register_error("plainer", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plainer")


def is_fancy() -> bool:
    return sys.stdout.isatty() and os.environ.get("TERM") not in ("dumb", "unknown")


def width() -> int:
    try:
        columns = os.get_terminal_size().columns if sys.stdout.isatty() else 0
    except OSError:
        columns = 0
    return min(max(columns - 1, 30), 99) if columns else layout.WIDTH


@cache
def _rich() -> "Console":
    from rich.console import Console

    return Console(markup=False, highlight=False, emoji=False, soft_wrap=True)


def say(text: str, style: str = "") -> None:
    text = "\n".join(layout.wrapped(text, width()))
    if style and is_fancy():
        _rich().print(text, style=style)
    else:
        print(text, flush=True)


def tell(message: str) -> None:
    """A message about the work, not a result of it."""
    sys.stdout.flush()
    print("\n".join(layout.wrapped(message, width())) if sys.stderr.isatty() else message, file=sys.stderr)


def draw(lines: Iterable[str]) -> None:
    """A chart, its marks coloured in a terminal."""
    picture = "\n".join(line.rstrip() for line in lines)
    if not is_fancy():
        print(picture)
        return
    from rich.text import Text

    text = Text(picture)
    text.highlight_regex("[█▀▄]+", "cyan")
    _rich().print(text)


def show(table: Table) -> None:
    if not is_fancy():
        print("\n" + "\n".join(layout.lines(table, width())))
        return
    from rich.table import Table as Grid

    say("\n" + "\n".join(table.title), "bold")
    for columns, widths in layout.folded(table, width()) if table.rows else ():
        grid = Grid(box=None, pad_edge=False, header_style="cyan", show_header=bool(table.header))
        for column, size in zip(columns, widths, strict=True):
            heading = "\n".join(row[column] for row in table.header)
            grid.add_column(heading, justify="right" if column else "left", min_width=size, no_wrap=True)
        for row in table.rows:
            grid.add_row(*(row[column] for column in columns))
        if columns[1:2] > [1]:
            print()
        _rich().print(grid, crop=False)
    if table.notes:
        say("\n".join(table.notes))


def tracked(items: Iterable[Item], total: int, label: str, *, long: bool) -> Iterator[Item]:
    """The items, with progress on standard error if the job is a `long` one."""
    if not long:
        yield from items
    elif sys.stderr.isatty() and os.environ.get("TERM") not in ("dumb", "unknown"):
        from rich.console import Console
        from rich.markup import escape
        from rich.progress import track

        yield from track(items, escape(label), total, console=Console(stderr=True))
    else:
        quarter = max(1, -(-total // 4))
        for done, item in enumerate(items):
            if done % quarter == 0 and done < total:
                tell(f"{label}: {100 * done // total}%")
            yield item
        tell(f"{label}: 100%")
