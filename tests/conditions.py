"""Hard conditions, made for real: a file that Excel has open, a reader who has left, a full disk."""

import ctypes
import os
import stat
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

IS_WINDOWS = os.name == "nt"
posix_only = pytest.mark.skipif(IS_WINDOWS, reason="needs a POSIX system")
windows_only = pytest.mark.skipif(not IS_WINDOWS, reason="only Windows locks files as Excel does")
PROGRAM = [sys.executable, "-m", "fucaraccio"]


@contextmanager
def open_in_excel(path):
    read_and_write, share_read, existing = 0xC0000000, 1, 3
    kernel = ctypes.WinDLL("kernel32")
    kernel.CreateFileW.restype = ctypes.c_void_p
    handle = kernel.CreateFileW(str(path), ctypes.c_uint32(read_and_write), share_read, None, existing, 0, None)
    assert handle != ctypes.c_void_p(-1).value
    try:
        yield
    finally:
        kernel.CloseHandle(ctypes.c_void_p(handle))


@contextmanager
def read_only(path):
    Path(path).chmod(stat.S_IREAD)
    try:
        yield
    finally:
        Path(path).chmod(stat.S_IREAD | stat.S_IWRITE)


HELD = [read_only, pytest.param(open_in_excel, marks=windows_only)]


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def started(*arguments, answers=(), **options):
    """A process of its own, run to its end."""
    piped = "".join(f"{answer}\n" for answer in answers).encode()
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    outcome = subprocess.run([*PROGRAM, *map(str, arguments)], input=piped, check=False, timeout=120, **options)
    assert b"Traceback" not in (outcome.stderr or b"") and b"Exception" not in (outcome.stderr or b"")
    return outcome


@contextmanager
def pipe_without_reader():
    reading, writing = os.pipe()
    os.close(reading)
    try:
        yield writing
    finally:
        os.close(writing)


def files_of_at_most(size):
    """For `preexec_fn`: the system refuses what passes the limit, as a full disk does."""
    import resource

    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
