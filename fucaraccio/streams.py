"""Standard output and error, whose reader may have left: the work goes on without it, and is saved."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, TextIO

from fucaraccio.errors import InputError
from fucaraccio.language import tr


def stand_in_for_missing() -> None:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115


def has_no_reader(error: OSError) -> bool:
    """Windows reports a closed pipe as an invalid argument."""
    return error.errno in (errno.EPIPE, errno.EINVAL)


def mute(stream: TextIO) -> None:
    """Or Python would try again, on leaving, to write what could not be written."""
    os.dup2(nothing := os.open(os.devnull, os.O_WRONLY), stream.fileno())
    os.close(nothing)


def put(text: str, stream: TextIO | None = None, end: str = "\n") -> None:
    stream = stream or sys.stdout
    try:
        print(text, end=end, file=stream, flush=True)
    except OSError as error:
        mute(stream)
        if not has_no_reader(error) and stream is not sys.stderr:
            raise


@contextmanager
def for_data() -> Iterator[BinaryIO]:
    """Where the output is the whole job, it ends with its reader: by BrokenPipeError, on every system."""
    if sys.__stdout__ is None:
        raise InputError(tr("la salida está cerrada. Use -o ARCHIVO.", "the output is closed. Use -o FILE."))
    try:
        yield sys.stdout.buffer
        sys.stdout.flush()
    except OSError as error:
        mute(sys.stdout)
        if has_no_reader(error):
            raise BrokenPipeError from error
        raise
