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


def is_counting() -> bool:
    return bool(_counters)


def start() -> None:
    counter = _Counter()
    counter.start()
    _counters.append(counter)


@contextmanager
def counted(*, is_seen: bool) -> Iterator[None]:
    """A part of a job that is being counted goes on with that count."""
    if is_counting() or not is_seen:
        yield
        return
    start()
    try:
        yield
    finally:
        wipe()
