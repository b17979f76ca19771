"""Replacing files without losing anything: whole or not at all, several together, with backups."""

import errno
import filecmp
import os
import re
import shutil
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import BinaryIO, NamedTuple, TypeVar

from fucaraccio.errors import InputError
from fucaraccio.language import printable, tr
from fucaraccio.storage import Tell, guarded

Done = TypeVar("Done")
PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8)  # seconds
MINUTE, DAY = 60, 86_400
_OPENED_BY_EXTENSION = (".xlsx", ".html", ".htm")
_DRAFT = re.compile(r"\.(.+?(\.(?:toml|lst|partial|csv|json|xlsx|html|txt))?)\.(\d{1,9})\.tmp", re.IGNORECASE)


def patiently(action: Callable[[], Done]) -> Done:
    """On Windows, antivirus programs and OneDrive hold a file for moments."""
    for pause in PAUSES if os.name == "nt" else ():
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


def _is_abandoned(draft: Path, process: int) -> bool:
    age = time.time() - draft.stat().st_mtime
    if os.name == "nt":  # which refuses to delete a draft that is still open
        return age > MINUTE
    try:
        os.kill(process, 0)
    except ProcessLookupError:
        return True
    return age > DAY


def _clear_drafts(target: Path) -> None:
    """Those that a killed program left in this folder."""
    for path in target.parent.glob(".*.tmp"):
        with suppress(OSError):
            found = _DRAFT.fullmatch(path.name)
            if found and (found[2] or found[1] == target.name) and _is_abandoned(path, int(found[3])):
                path.unlink()


def _draft_of(target: Path) -> Path:
    return target.with_name(f".{target.name}.{os.getpid()}.tmp")


def _remove(path: Path) -> None:
    with suppress(OSError):
        patiently(partial(path.unlink, missing_ok=True))


def _is_special(path: Path) -> bool:
    """A device, a pipe or a folder is never replaced."""
    return path.exists() and not path.is_file()


def _respect_read_only(path: Path) -> None:
    if path.exists() and not path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
        problem = tr(
            "es de solo lectura. Use otro nombre, o quite esa protección en las propiedades del archivo.",
            "it is read-only. Use another name, or lift that protection in the file's properties.",
        )
        raise InputError(problem, printable(str(path)))


def check(path: Path) -> None:
    """Refuse now what could not be written after a long computation."""
    with guarded(path, writing=True):
        if path.is_dir():
            raise OSError(errno.EISDIR, "")
        if not _is_special(path):
            _respect_read_only(path)
            (draft := _draft_of(path.resolve())).touch()
            _remove(draft)
            if os.name == "nt" and path.exists():  # Excel may have it
                patiently(lambda: path.open("r+b").close())


def _reserved_backup(path: Path) -> Path:
    """The first free NAME.LST.1, NAME.LST.2 ...; or NAME.1.xlsx, which a double click still opens."""
    stem, end = (path.stem, path.suffix) if path.suffix.lower() in _OPENED_BY_EXTENSION else (path.name, "")
    for number in count(1):
        with suppress(FileExistsError):
            (backup := path.with_name(f"{stem}.{number}{end}")).touch(exist_ok=False)
            return backup
    raise AssertionError


class _Draft(NamedTuple):
    named: Path  # as the user knows it
    target: Path
    path: Path
    file: BinaryIO


class Drafts:
    """Files written beside their targets, which `commit` replaces all or none. The first is the one that matters most.

    With `tell`, an earlier file that differs is kept as a backup.
    """

    def __init__(self, tell: Tell | None) -> None:
        self._tell = tell
        self._drafts: list[_Draft] = []

    def __enter__(self) -> "Drafts":
        return self

    def __exit__(self, *_: object) -> None:
        for draft in self._drafts:
            with suppress(OSError):
                draft.file.close()
            _remove(draft.path)

    @contextmanager
    def of(self, path: Path) -> Iterator[BinaryIO]:
        with guarded(path, writing=True):
            if _is_special(path):
                with path.open("wb") as device:
                    yield device
                return
            _clear_drafts(target := path.resolve())
            file = _draft_of(target).open("wb")
            self._drafts.append(_Draft(path, target, _draft_of(target), file))
            yield file
            file.flush()
            os.fsync(file.fileno())

    def commit(self) -> None:
        """If it fails, everything is as it was, and it may be called again."""
        changed = [draft for draft in self._drafts if self._differs(draft)]
        with ExitStack() as undo:
            # The others leave first, so that not even a crash leaves old results beside new answers.
            backups = [self._set_aside(draft, undo, stays=draft is changed[0]) for draft in changed[::-1]][::-1]
            for draft in changed:
                with guarded(draft.named, writing=True):
                    patiently(partial(os.replace, draft.path, draft.target))
                undo.callback(os.replace, draft.target, draft.path)
            undo.pop_all()
        for draft, backup in zip(changed, backups, strict=True):
            if backup and self._tell:
                old, kept = printable(draft.target.name), printable(backup.name)
                self._tell(tr(f"El {old} anterior se conserva como {kept}.", f"The earlier {old} is kept as {kept}."))

    @staticmethod
    def _differs(draft: _Draft) -> bool:
        with guarded(draft.named, writing=True):
            draft.file.close()
            filecmp.clear_cache()
            if draft.target.exists() and patiently(partial(filecmp.cmp, draft.path, draft.target, shallow=False)):
                return False
            _respect_read_only(draft.named)
        with suppress(OSError):
            shutil.copymode(draft.target, draft.path)
        return True

    def _set_aside(self, draft: _Draft, undo: ExitStack, *, stays: bool) -> Path | None:
        if not (self._tell and draft.target.exists()):
            return None
        with guarded(draft.named, writing=True):
            backup = _reserved_backup(draft.target)
            try:
                patiently(partial(shutil.copyfile if stays else _move, draft.target, backup))
            except BaseException:
                if draft.target.exists():
                    _remove(backup)
                raise
        undo.callback(_restore, backup, draft.target)
        return backup


def _move(source: Path, target: Path) -> None:
    """Never by copying: a file that is open elsewhere must fail here, before anything has changed."""
    if os.name == "nt":  # which renames onto no existing file
        target.unlink(missing_ok=True)
    source.rename(target)


def _restore(backup: Path, target: Path) -> None:
    if target.exists():  # it never left
        _remove(backup)
    else:
        patiently(partial(_move, backup, target))


def write(path: Path, data: bytes, tell: Tell | None) -> None:
    with Drafts(tell) as drafts:
        with drafts.of(path) as file:
            file.write(data)
        drafts.commit()
