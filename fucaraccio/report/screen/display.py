"""Writing to the screen, whatever it is: a colour terminal, an old code page or a file.

rich is loaded only for a terminal, which keeps scripted runs quick.
"""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from functools import cache
from typing import TYPE_CHECKING, TypeVar

from fucaraccio.report import table as layout
from fucaraccio.report.screen import waiting
from fucaraccio.report.table import Table
from fucaraccio.streams import put

if TYPE_CHECKING:
    from rich.console import Console

Item = TypeVar("Item")
BELOW_A_TABLE = 4  # lines: a blank one, a heading, the prompt and the toolbar
_PLAINER = {"█": "#", "▀": "'", "▄": ".", "░": ":", "│": "|", "─": "-", "·": "*", "×": "x", "→": "->", "¿": "", "¡": ""}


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


def height() -> int:
    """Lines on the screen; a file has room for any number."""
    try:
        return (os.get_terminal_size().lines if sys.stdout.isatty() else 0) or sys.maxsize
    except OSError:
        return sys.maxsize


@cache
def _rich() -> "Console":
    from rich.console import Console

    return Console(markup=False, highlight=False, emoji=False, soft_wrap=True)


def say(text: str, style: str = "") -> None:
    waiting.wipe()
    text = "\n".join(layout.wrapped(text, width()))
    if style and is_fancy():
        _rich().print(text, style=style)
    else:
        put(text)


def tell(message: str) -> None:
    """A message about the work, not a result of it."""
    waiting.wipe()
    put("\n".join(layout.wrapped(message, width())) if sys.stderr.isatty() else message, sys.stderr)


def draw(lines: Iterable[str]) -> None:
    """A chart, its marks coloured in a terminal."""
    waiting.wipe()
    picture = "\n".join(line.rstrip() for line in lines)
    if not is_fancy():
        put(picture)
        return
    from rich.text import Text

    text = Text(picture)
    text.highlight_regex("[█▀▄░]+", "cyan")
    _rich().print(text)


def show(table: Table, *, keep_in_view: bool = False) -> None:
    """To `keep_in_view` what scrolls off the top of a tall table, its headings and title come again below it."""
    plain = list(layout.lines(table, width()))
    if not is_fancy():
        put("\n" + "\n".join(plain))
        return
    say("\n" + "\n".join(table.title), "bold")
    plain = plain[sum(len(layout.wrapped(title, width())) for title in table.title) :]
    blocks = len(list(layout.folded(table, width()))) if table.rows else 0
    size = 1 + len(table.header) + len(table.rows)
    for start in range(0, blocks * size, size):
        heading = plain[start + 1 : start + 1 + len(table.header)]
        print("\n" * bool(start), end="")
        for line in heading:
            _rich().print(line, style="cyan")
        print("\n".join(plain[start + 1 + len(heading) : start + size]))
    notes = layout.wrapped("\n".join(table.notes), width()) if table.notes else []
    title, room = list(filter(None, table.title)), height() - BELOW_A_TABLE
    is_tall = keep_in_view and blocks and len(title) + blocks * size - 1 + len(notes) > room
    for line in heading if is_tall and len(title) + size - 1 + len(notes) > room else ():
        _rich().print(line, style="cyan")
    if is_tall:
        say("\n".join(title), "bold")
    if notes:
        say("\n".join(notes))


def working() -> AbstractContextManager[None]:
    """Around a job that may take over a second. Whatever the job says ends the count."""
    return waiting.counted(is_seen=is_fancy())


def tracked(items: Iterable[Item], total: int, label: str, *, long: bool) -> Iterator[Item]:
    """The items, with progress on standard error if the job is a `long` one."""
    if not long:
        yield from items
    elif sys.stderr.isatty() and os.environ.get("TERM") not in ("dumb", "unknown"):
        from rich.console import Console
        from rich.markup import escape
        from rich.progress import track

        was_counting = waiting.is_counting()
        waiting.wipe()
        yield from track(items, escape(label), total, console=Console(stderr=True))
        if was_counting:  # for the rest of that job
            waiting.start()
    else:
        quarter = max(1, -(-total // 4))
        for done, item in enumerate(items):
            if done % quarter == 0 and done < total:
                tell(f"{label}: {100 * done // total}%")
            yield item
        tell(f"{label}: 100%")
