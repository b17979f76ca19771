"""The user's side of a dialogue: a pipe or a plain terminal here, a full terminal in terminal.py."""

import codecs
import io
import os
import select
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from itertools import takewhile
from operator import eq
from pathlib import Path

from fucaraccio import replacing, storage
from fucaraccio.dialogue.question import Chart, Question
from fucaraccio.errors import InputError, Stopped, at
from fucaraccio.language import printable, tr
from fucaraccio.report import table as layout
from fucaraccio.report.screen import display, waiting
from fucaraccio.report.table import Table
from fucaraccio.streams import put

BURST = 0.01  # seconds between lines: no hand is that quick


class Console:
    """Scrolls like the original, and keeps the transcript. On its own, it serves a terminal without cursor."""

    interactive = True

    def __init__(self) -> None:
        self.transcript: Path | None = None
        self._heading: tuple[str, ...] = ()
        self._is_tight = False
        self._warned: set[str] = set()
        self.ahead: deque[str] = deque()  # lines that came in one burst with the last answer

    def record_in(self, path: Path) -> None:
        replacing.write(path, b"", display.tell)
        self.transcript = path

    def _record(self, text: str) -> None:
        if self.transcript:
            lines = "".join(f"{line.rstrip()}\n" for line in layout.wrapped(text))
            with storage.guarded(self.transcript, writing=True), self.transcript.open("ab") as file:
                file.write(lines.encode())

    def say(self, text: str, style: str = "") -> None:
        self._record(text)
        display.say(text, style)

    def note(self, text: str) -> None:
        self.say(text, "green")

    def unsaid(self, warnings: Iterable[str]) -> list[str]:
        """Those that this dialogue has not had yet. They now count as said."""
        new = [each for each in warnings if each not in self._warned]
        self._warned.update(new)
        return new

    def present(self, item: str | Table | Chart, style: str = "") -> None:
        if isinstance(item, Table):
            self._record("\n" + "\n".join(layout.lines(item)))
            display.show(item, keep_in_view=self.interactive)
        elif isinstance(item, Chart):
            self._record("\n".join(item.lines))
            display.draw(item.lines)
        else:
            self.say(item, style)

    def working(self) -> AbstractContextManager[None]:
        """Around a job that may take over a second."""
        return waiting.counted(is_seen=self.interactive and display.is_fancy())

    def start_afresh(self) -> None:
        self._heading = ()

    def go_on(self) -> None:
        """The next heading comes whole, with no blank line above it."""
        self._heading, self._is_tight = (), True

    def introduce(self, question: Question) -> None:
        if question.exhibit:
            self.present(question.exhibit)
            self.say("")
            self._heading = ()
        shared = len(list(takewhile(bool, map(eq, question.heading, self._heading))))
        if question.heading[shared:]:
            is_apart = not (shared or self._is_tight or (self.interactive and question.exhibit))
            self.say("\n" * is_apart + "\n".join(question.heading[shared:]))
        self._heading, self._is_tight = question.heading, False

    def refuse(self, question: Question, error: InputError) -> None:
        self.say(f"{tr('DATO MALO', 'BAD VALUE')}: {error}", "red")

    def echo(self, question: Question, text: str) -> str:
        self.say(self._answered(question, text))
        return text

    @staticmethod
    def _answered(question: Question, text: str) -> str:
        return f"{question.prompt} {printable(' '.join(text.split()))}"

    def ask(self, question: Question, default: str) -> str:
        """The line typed, or the default for an empty one."""
        prompt = f"{question.prompt} [{question.shown(default)}] " if default else f"{question.prompt} "
        put(prompt, end="")
        line = sys.stdin.buffer.readline()
        if not line:
            return self.echo(question, self.after_the_end(question))
        text = line.decode(sys.stdin.encoding, "replace").strip() or default
        self._record(self._answered(question, text))
        self.ahead.extend(each.decode(sys.stdin.encoding, "replace").strip(" \r\n") for each in _burst())
        return text

    def after_the_end(self, question: Question) -> str:
        if not question.at_end:
            raise KeyboardInterrupt
        return question.at_end


def _burst() -> Iterator[bytes]:
    """The lines that are already there. A terminal hands them over one to a read, so none hides in a buffer."""
    while os.name != "nt" and select.select([sys.stdin], [], [], BURST)[0] and (line := sys.stdin.buffer.readline()):
        yield line


class Redirected(Console):
    """Someone types while the output goes to a file: they see the dialogue on standard error."""

    def say(self, text: str, style: str = "") -> None:
        super().say(text)
        put(text, sys.stderr)

    def present(self, item: str | Table | Chart, style: str = "") -> None:
        if isinstance(item, Table):
            item = "\n" + "\n".join(layout.lines(item))
        self.say("\n".join(item.lines) if isinstance(item, Chart) else item)

    def ask(self, question: Question, default: str) -> str:
        put(f"{question.prompt} " + f"[{question.shown(default)}] " * bool(default), sys.stderr, end="")
        text = super().ask(question, default)
        put(printable(text))
        return text


class Pipe(Console):
    """One answer a line. A bad or missing one stops the run: nobody is there to mend it."""

    interactive = False

    def __init__(self, path: Path | None = None) -> None:
        super().__init__()
        self.lines, self.number, self.source = _piped_lines(), 0, ""
        if path:
            data, self.source = storage.read_bytes(path), f"{printable(str(path))}, "
            with at(printable(str(path))):
                self.lines = iter(io.StringIO(storage.decode(data)))
            if storage.encoding_of(data) == "cp1252":
                display.tell(storage.code_page_note(printable(str(path))))

    def refuse(self, question: Question, error: InputError) -> None:
        parts = [*(part.split("\n")[0] for part in question.heading), question.prompt.rstrip("?")]
        title = " / ".join(" ".join(part.split()) for part in parts if part.strip())
        raise Stopped(f"{self.source}{tr('línea', 'line')} {self.number}, {title}: {error}")

    def ask(self, question: Question, default: str) -> str:
        put(f"{question.prompt} ", end="")  # Git Bash gives a pipe to someone who is typing
        text = ""
        try:
            text = self._next_line(question, default)
        finally:
            put(printable(" ".join(text.split())))
        self._record(self._answered(question, text))
        return text

    def _next_line(self, question: Question, default: str) -> str:
        self.number += 1
        try:
            line = next(self.lines, None)
        except InputError as error:
            self.refuse(question, error)
        # An empty line is a missing answer, lest a stray one shift the rest; a review takes the saved one.
        kept = default if question.saved or question.at_end else ""
        if line is None:
            line = question.at_end or kept
            if not line:
                problem = tr("falta la respuesta: la entrada terminó.", "the answer is missing: the input ended.")
                self.refuse(question, InputError(problem))
        return (line or "").strip() or kept


def _piped_lines() -> Iterator[str]:
    is_noted = False
    for line in sys.stdin.buffer if sys.stdin else ():
        is_whole = line.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\r" in line.rstrip()
        data = line + sys.stdin.buffer.read() if is_whole else line
        text = storage.decode(data)
        if not is_noted and storage.encoding_of(data) == "cp1252":
            display.tell(storage.code_page_note(tr("entrada estándar", "standard input")))
            is_noted = True
        yield from text.splitlines() if is_whole else [text]
