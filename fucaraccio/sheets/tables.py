"""A user's table from end to end: file, grids, reading, long table."""

from pathlib import Path
from typing import NamedTuple

from fucaraccio.errors import InputError
from fucaraccio.language import printable
from fucaraccio.sheets import corrections as saved
from fucaraccio.sheets.corrections import Corrections, Doubt
from fucaraccio.sheets.detect import proposal
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.filling import fill
from fucaraccio.sheets.formats.opening import read_grids
from fucaraccio.sheets.long.applying import Watch
from fucaraccio.sheets.reading import Reading


class Table(NamedTuple):
    path: Path
    corrections: Corrections
    reading: Reading
    entries: Entries


class TableFile:
    """An open file, which can be read again as its doubts are settled."""

    def __init__(
        self, path: Path, flags: Corrections | None = None, assumed: str = "population", watch: Watch | None = None
    ) -> None:
        self.path, self.assumed, self.watch = path, assumed, watch
        self.notes: list[str] = []
        self.grids = read_grids(path, self.notes.append)
        self.corrections = saved.saved_for(path, self.notes.append).amended(flags.flags if flags else ())

    def read(self, corrections: Corrections | None = None) -> Table:
        """Raises a Doubt for the first thing that is left open."""
        corrections, entries = corrections or self.corrections, Entries()
        entries.notes = dict.fromkeys(self.notes)
        try:
            reading = proposal.proposed(self.grids, corrections, self.assumed, entries)
            fill(reading, entries, self.watch)
        except InputError as error:
            if not error.where or not error.where[0].startswith(printable(str(self.path))):
                error.where.insert(0, printable(str(self.path)))
            if isinstance(error, Doubt):
                error.table = self.path
            raise
        return Table(self.path, corrections, reading, entries)
