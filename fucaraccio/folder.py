"""What the current folder holds: its runs, finished or not, and its tables. No run is parsed here."""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fucaraccio.errors import InputError
from fucaraccio.language import folded, listed, quoted, tr

TABLES = (".csv", ".tsv", ".txt", ".px", ".xlsx", ".xlsm", ".xls", ".ods", ".prn", ".dat")
_OURS = re.compile(rb"(?m)^\W*format *=")


class Entry(NamedTuple):
    name: str
    changed: float
    is_finished: bool


def _is_a_run(path: Path) -> bool:
    if path.name.lower().endswith(".reading.toml") or not path.stem.isprintable() or not path.is_file():
        return False
    with path.open("rb") as file:
        return path.suffix == ".partial" or bool(_OURS.search(file.read(1 << 14).replace(b"\0", b"")))


def runs() -> list[Entry]:
    """The latest first. A run that is being reviewed comes once, as unfinished."""
    found = {}
    for path in (*Path().glob("*.toml"), *Path().glob("*.partial")):
        with suppress(OSError):
            if _is_a_run(path):
                found[path.stem] = Entry(path.stem, path.stat().st_mtime, path.suffix != ".partial")
    return sorted(found.values(), key=lambda entry: (-entry.changed, entry.name))


def _plain(name: str) -> str:
    return re.sub(r"[ _-]", "", folded(name))


def namesake(name: str) -> str | None:
    """The run that differs from this name only in accents, capitals or spaces."""
    return next((each.name for each in runs() if _plain(each.name) == _plain(name) and each.name != name), None)


def runs_starting(text: str) -> list[str]:
    return sorted(each.name for each in runs() if folded(each.name).startswith(folded(text)))


def table_named(text: str) -> Path:
    """Terminals quote a path that is dragged in."""
    if os.path.isfile(name := text.strip("\"'")):
        return Path(name)
    problem = tr(f"no hay un archivo {quoted(name)}.", f"there is no file {quoted(name)}.")
    if here := listed([each for each in tables_starting("") if os.path.isfile(each)], 6):
        raise InputError(tr(f"{problem} En esta carpeta: {here}.", f"{problem} In this folder: {here}."))
    raise InputError(
        tr(f"{problem} Cópielo a esta carpeta, o dé su ruta.", f"{problem} Copy it to this folder, or give its path.")
    )


def tables_starting(text: str) -> list[str]:
    """Tables, and folders to go on from."""
    where, start = os.path.split(text.lstrip("\"'"))
    with suppress(OSError, ValueError):
        return sorted(
            os.path.join(where, each.name) + os.sep * each.is_dir()
            for each in Path(where).iterdir()
            if folded(each.name).startswith(folded(start))
            and each.name.isprintable()
            and not each.name.startswith((".", "~$"))
            and (each.is_dir() or each.suffix.lower() in TABLES)
        )
    return []
