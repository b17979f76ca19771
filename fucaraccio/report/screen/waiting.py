"""A line that counts the seconds of any long job, and is wiped when the job ends or says something."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from fucaraccio.language import tr
from fucaraccio.streams import put

PATIENCE = 1.0  # seconds


class _Counter(threading.Thread):
    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.is_over, self.label = threading.Event(), tr("Trabajando", "Working")

    def run(self) -> None:
        line = ""
        for seconds in count(1):
            if self.is_over.wait(PATIENCE):
                break
            line = f"{self.label}... {seconds} s"
            put(f"\r{line}", end="")
            sys.stdout.flush()
        if line:
            put(f"\r{' ' * len(line)}\r", end="")
            sys.stdout.flush()


_counters: list[_Counter] = []


def wipe() -> None:
    while _counters:
        counter = _counters.pop()
        counter.is_over.set()
        counter.join()


@contextmanager
def counted(*, is_seen: bool) -> Iterator[None]:
    wipe()
    if is_seen:
        counter = _Counter()
        counter.start()
        _counters.append(counter)
    try:
        yield
    finally:
        wipe()
