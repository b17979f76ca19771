"""The program in a real pseudo-terminal, with an emulator that shows what a person would see."""

import os
import sys
import time

import pyte
import pytest

pexpect = pytest.importorskip("pexpect", reason="pseudo-terminals need a POSIX system")
PATIENCE = float(os.environ.get("FUCARACCIO_TEST_PATIENCE", "30"))  # seconds


class Screen(pyte.Screen):
    """It keeps the text that scrolls off. pyte's HistoryScreen and `display` cost nearly as much as the program."""

    def __init__(self):
        super().__init__(80, 24)
        self.gone = []

    def line(self, y):
        cells = self.buffer[y]
        return "".join(cells[x].data for x in range(self.columns)).rstrip()

    def index(self):
        if self.cursor.y == self.lines - 1:
            self.gone.append(self.line(0))
        super().index()


class Terminal:
    def __init__(self, *arguments, shell="", encoding="utf-8", **environment):
        self.screen = Screen()
        self.stream, self.raw = pyte.Stream(self.screen), ""
        variables = {key: value for key, value in os.environ.items() if key not in ("NO_COLOR", "COLUMNS", "LINES")}
        variables |= {"TERM": "xterm-256color", "PYTHONIOENCODING": encoding} | environment
        command = [sys.executable, "-m", "fucaraccio", *arguments]
        if shell:
            command = ["sh", "-c", f'"$@" {shell}', "sh", *command]
        self.child = pexpect.spawn(command[0], command[1:], env=variables, dimensions=(24, 80), encoding=encoding)
        self.child.delaybeforesend = None
        self.until(lambda: self.is_asking or self.child.eof())

    @property
    def lines(self):
        return [self.screen.line(y) for y in range(self.screen.lines)]

    @property
    def prompt(self):
        return self.screen.line(self.screen.cursor.y)

    @property
    def toolbar(self):
        return self.screen.line(self.screen.cursor.y + 1)

    @property
    def text(self):
        """All that has scrolled by."""
        return "\n".join(self.screen.gone + self.lines)

    @property
    def is_asking(self):
        if "\x1b[?2004" not in self.raw:  # a plain terminal
            return "?" in self.prompt and self.prompt.endswith(("?", "]")) and self.raw.endswith(" ")
        listening = self.raw.rfind("\x1b[?2004h") > self.raw.rfind("\x1b[?2004l")
        return listening and self.raw.endswith("\x1b[?25h") and self.screen.cursor.y < 23 and "<" in self.toolbar

    def until(self, done):
        deadline = time.monotonic() + PATIENCE
        while not done():
            assert time.monotonic() < deadline, self.text
            try:
                data = self.child.read_nonblocking(65536, 0.05)
            except (pexpect.TIMEOUT, pexpect.EOF):
                continue
            self.raw += data
            self.stream.feed(data)

    def send(self, *answers):
        for answer in answers:
            seen = len(self.raw)
            self.child.send(f"{answer}\r")
            self.until(lambda seen=seen: self.child.eof() or (self._moved_on(self.raw[seen:]) and self.is_asking))
        return self

    def _moved_on(self, new):
        return "\x1b[?2004h" in new if "\x1b[?2004" in self.raw else "\n" in new

    def paste(self, text):
        return self.send(f"\x1b[200~{text}\x1b[201~")

    def burst(self, lines, until):
        """A paste on a console that does not mark it."""
        self.child.send("".join(f"{line}\r" for line in lines))
        self.until(lambda: until in self.text and self.is_asking)
        return self

    @property
    def said(self):
        return " ".join(self.text.split())

    def leave(self):
        """Decline whatever is offered at the end."""
        for _ in range(12):
            if not self.child.eof():
                self.send("")
        assert self.finish() == 0, self.text

    def finish(self):
        self.until(self.child.eof)
        self.child.wait()
        self.child.ptyproc.delayafterclose = 0  # a pause for a program that may still be running
        self.child.close()
        return self.child.exitstatus
