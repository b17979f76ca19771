"""NAME.partial: the answers of an unfinished dialogue, on disk as soon as they are given.

One JSON value a line: a header object; then `[id, text]` for an answer, or a number that says how many
answers stand after going back. A line torn by a crash is passed over.
"""

import json
import os
import tempfile
import tomllib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import takewhile
from operator import eq
from pathlib import Path
from typing import Any

from fucaraccio import locking, replacing, storage
from fucaraccio.errors import InputError, at
from fucaraccio.language import tr

FORMAT = 1
_OPTIONS = [("method", "1988"), ("method", "revised"), ("detail", "yes"), ("detail", "no")]


def _lines(records: Iterable[object]) -> bytes:
    return "\n".join(map(json.dumps, records)).encode()


class Journal:
    def __init__(self, name: str, header: dict[str, Any]) -> None:
        self.name, self.path = name, path_of(name)
        self.header = {"format": FORMAT, **header}
        self.given: list[tuple[str, str]] = []
        self.known: dict[str, str] = {}
        self.is_damaged = False  # its header is lost, and with it which questions these answers belong to
        self._size: int | None = None  # of the file, while it holds all the above

    def begin(self, tell: storage.Tell) -> "Journal":
        self._write_whole(tell)
        return self

    def restart(self, header: dict[str, Any], known: dict[str, str]) -> None:
        """Under other questions, for which these answers stand ready."""
        self.header, self.given, self.known, self._size = self.header | header, [], dict(known), None
        with suppress(InputError):  # the next answer tries again, and tells
            self._write_whole()

    def reword(self, reworded: Callable[[str, str], tuple[str, str]]) -> None:
        """Its ids and answers as today's questions have them. The file follows with the next answer."""
        self.given = [reworded(*pair) for pair in self.given]
        self.known, self._size = dict(reworded(*pair) for pair in self.known.items()), None

    def _whole(self) -> bytes:
        given = dict(self.given)
        taken_back = [pair for pair in self.known.items() if pair[0] not in given]
        return _lines([self.header, *taken_back, *[0] * bool(taken_back), *self.given])

    def _write_whole(self, tell: storage.Tell | None = None) -> None:
        self._size = None
        replacing.write(self.path, data := self._whole(), tell)
        self._size = len(data)

    def record(self, given: list[tuple[str, str]]) -> None:
        """After a failure, or if someone else has touched the file, it is written whole again."""
        same = len(list(takewhile(bool, map(eq, given, self.given))))
        records = [*[same] * (same < len(self.given)), *given[same:]]
        self.given, size, self._size = list(given), self._size, None
        self.known.update(given[same:])
        with suppress(OSError):
            if self.path.stat().st_size == size:
                self._size = self._append(records) if records else size
                return
        self._write_whole()

    def _append(self, records: list[Any]) -> int:
        with self.path.open("ab") as file:
            file.write(b"\n" + _lines(records))
            file.flush()
            os.fsync(file.fileno())
            return file.tell()

    def leave(self) -> str:
        """Save what can be saved of an interrupted dialogue, and say just what was."""
        if not self.known:
            self.close()
            return ""
        again = tr(f"dé otra vez el nombre {self.name}.", f"give the name {self.name} again.")
        try:
            self.record(self.given)
        except InputError as error:
            problem = tr(
                f"Sus últimas respuestas NO se guardaron en {error}", f"Your last answers were NOT saved in {error}"
            )
            with suppress(OSError):
                (copy := Path(tempfile.mkdtemp(prefix="fucaraccio-"), self.path)).write_bytes(self._whole())
                problem += tr(
                    f" Están todas en {copy}: copie ese archivo a su carpeta y {again}",
                    f" They are all in {copy}: copy that file to your folder and {again}",
                )
            return problem
        return tr(
            f"Sus respuestas están guardadas: para continuar, {again}", f"Your answers are saved: to go on, {again}"
        )

    def close(self) -> None:
        """One that cannot be removed does no harm: it is offered again, and may be declined."""
        with suppress(OSError):
            replacing.patiently(self.path.unlink)


def path_of(name: str) -> Path:
    return Path(f"{name}.partial")


def _records(data: bytes) -> Iterator[Any]:
    text = data.decode(storage.encoding_of(data), "replace")
    for line in text.replace("\r", "\n").split("\n"):
        with suppress(ValueError, RecursionError):
            yield json.loads(line.strip("\0"))


def _is_sound(header: Any) -> bool:
    if not isinstance(header, dict) or type(header.get("format")) is not int or header["format"] < 1:
        return False
    if header["format"] > FORMAT:
        return True
    if header.get("cohort"):
        return isinstance(header.get("review", {}), dict)
    try:
        for key in {"review", "census"} & header.keys():
            tomllib.loads(header[key])
    except (ValueError, TypeError, AttributeError, RecursionError):
        return False
    options = header.get("options", {})
    return isinstance(options, dict) and all(pair in _OPTIONS for pair in options.items())


def unfinished(name: str) -> Journal | None:
    """The journal left under this name."""
    if not path_of(name).is_file():
        return None
    records = list(_records(storage.read_bytes(path_of(name))))
    is_sound = bool(records) and _is_sound(records[0])
    journal = Journal(name, records[0] if is_sound else {})
    journal.is_damaged = not is_sound
    with at(str(journal.path)):
        storage.check_format(journal.header, FORMAT)
    for record in records:
        if isinstance(record, int):
            del journal.given[record:]
        elif isinstance(record, list) and len(record) == 2:
            journal.given.append((str(record[0]), str(record[1])))
            journal.known[str(record[0])] = str(record[1])
    return journal


def waiting(name: str) -> Journal | None:
    """The journal left under this name, which no other dialogue may be using."""
    if not path_of(name).is_file():
        return None
    with locking.claimed(name):
        return unfinished(name)
