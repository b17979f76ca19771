"""One program at a time under a run's name."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fucaraccio.errors import InputError
from fucaraccio.language import tr

_held: set[Path] = set()  # by this program, which may claim a name again


@contextmanager
def claimed(name: str) -> Iterator[None]:
    """The system frees the lock of a program that dies."""
    from filelock import FileLock, Timeout

    path = Path(f".{name}.lock").absolute()
    if path in _held:
        yield
        return
    lock = FileLock(path, blocking=False)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(
            tr(
                f"{name} se está respondiendo o guardando en otra ventana. Termine o cierre esa, o use otro nombre.",
                f"{name} is being answered or saved in another window. Finish or close that one, or use another name.",
            )
        ) from None
    except (OSError, NotImplementedError):  # a file system without locks is no reason to refuse the work
        pass
    _held.add(path)
    try:
        yield
    finally:
        _held.remove(path)
        # Elsewhere the file goes while it is held, lest another program lock one that is about to vanish.
        for step in (lock.release, path.unlink) if os.name == "nt" else (path.unlink, lock.release):
            with suppress(OSError):
                step()
