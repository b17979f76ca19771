"""NAME.partial: the answers of an unfinished dialogue, on disk as soon as they are given.

One JSON value a line: a header object; then `[id, text]` for an answer, or a number that says how many
answers stand after going back. A line torn by a crash is passed over.
"""

import json
import os
from pathlib import Path
from typing import Any

from fucaraccio import storage
from fucaraccio.errors import at

FORMAT = 1


class Journal:
    def __init__(self, name: str, header: dict[str, Any]) -> None:
        self.path = path_of(name)
        self.header = {"format": FORMAT, **header}
        self.given: list[tuple[str, str]] = []
        self.known: dict[str, str] = {}

    def begin(self, tell: storage.Tell) -> "Journal":
        storage.write(self.path, json.dumps(self.header).encode(), tell)
        return self

    def restart(self, header: dict[str, Any], known: dict[str, str]) -> None:
        """Under other questions, for which these answers stand ready."""
        self.header, self.given, self.known = self.header | header, [], dict(known)
        records = [self.header, *self.known.items(), 0]
        storage.write(self.path, "\n".join(map(json.dumps, records)).encode(), None)

    def record(self, given: list[tuple[str, str]]) -> None:
        if given == self.given:
            return
        same = next(
            (i for i, pair in enumerate(zip(given, self.given, strict=False)) if pair[0] != pair[1]),
            len(given),
        )
        same = min(same, len(self.given))
        records = [*[same] * (same < len(self.given)), *given[same:]]
        with storage.guarded(self.path, writing=True), self.path.open("ab") as file:
            file.write("".join(f"\n{json.dumps(record)}" for record in records).encode())
            file.flush()
            os.fsync(file.fileno())
        self.given = list(given)
        self.known.update(given)

    def close(self) -> None:
        with storage.guarded(self.path, writing=True):
            self.path.unlink(missing_ok=True)


def path_of(name: str) -> Path:
    return Path(f"{name}.partial")


def unfinished(name: str) -> Journal | None:
    """The journal left under this name, if it can be read."""
    if not path_of(name).is_file():
        return None
    records = []
    for line in storage.read_bytes(path_of(name)).splitlines():
        try:
            records.append(json.loads(line))
        except ValueError:
            continue
    if not records or not isinstance(records[0], dict):
        return None
    with at(str(path_of(name))):
        storage.check_format(records[0], FORMAT)
    journal = Journal(name, records[0])
    for record in records[1:]:
        if isinstance(record, int):
            del journal.given[record:]
        elif isinstance(record, list) and len(record) == 2:
            journal.given.append((str(record[0]), str(record[1])))
            journal.known[str(record[0])] = str(record[1])
    return journal
