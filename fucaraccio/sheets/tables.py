"""A user's table from end to end: file, grids, reading, long table."""

from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from fucaraccio.errors import InputError
from fucaraccio.language import folded, printable, tr
from fucaraccio.sheets import corrections as saved
from fucaraccio.sheets.corrections import Choice, Corrections, Doubt, Flag
from fucaraccio.sheets.detect import proposal
from fucaraccio.sheets.detect.proposal import Sketch
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.filling import fill
from fucaraccio.sheets.formats.opening import read_grids
from fucaraccio.sheets.long.applying import Watch
from fucaraccio.sheets.reading import Reading

TRIAL_CELLS = 500_000  # read to try one doubt's choices: a second or two


class Trial(Enum):
    """Where a choice leads."""

    PASSES = auto()
    IS_A_STEP = auto()  # to another doubt
    FAILS = auto()
    UNTRIED = auto()  # the table is too large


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
        self.sketches: dict[InputError, list[Sketch]] = {}  # what had been understood at each stop
        self.grids = read_grids(path, self.notes.append)
        self.corrections = saved.saved_for(path, self.notes.append).amended(flags.flags if flags else ())

    def read(self, corrections: Corrections | None = None) -> Table:
        """Raises a Doubt for the first thing that is left open."""
        corrections = corrections or self.corrections
        sketches: list[Sketch] = []
        try:
            return self._attempt(corrections, sketches, self.watch)
        except InputError as error:
            self.sketches[error] = sketches
            self._advise(error, corrections, sketches)
            raise

    def _attempt(self, corrections: Corrections, sketches: list[Sketch], watch: Watch | None) -> Table:
        entries = Entries()
        entries.notes = dict.fromkeys(self.notes)
        try:
            reading = proposal.proposed(self.grids, corrections, self.assumed, entries, sketches)
            fill(reading, entries, watch, is_unit_told=bool(corrections.one("unit")))
        except InputError as error:
            if not error.where or not error.where[0].startswith(printable(str(self.path))):
                error.where.insert(0, printable(str(self.path)))
            if isinstance(error, Doubt):
                error.table = self.path
            raise
        return Table(self.path, corrections, reading, entries)

    def _advise(self, error: InputError, corrections: Corrections, sketches: list[Sketch]) -> None:
        if isinstance(error, Doubt) and self._keep_what_works(error, corrections):
            return
        if not blames_a_flag(error) and not any(sketch.is_long for sketch in sketches):
            error.add_note(
                tr(
                    "Si la tabla se entendió mal, diga cómo es con --cells, --headings, --skip-rows, --column o "
                    "--levels (fucaraccio read --help). Como último recurso, pegue sus cifras en el libro que escribe "
                    "fucaraccio template.",
                    "If the table was misunderstood, say how it is laid out with --cells, --headings, --skip-rows, "
                    "--column or --levels (fucaraccio read --help). As a last resort, paste your figures into the "
                    "workbook that fucaraccio template writes.",
                )
            )

    def _keep_what_works(self, doubt: Doubt, corrections: Corrections) -> bool:
        """Try a doubt's choices, and drop those that lead nowhere. Whether any is left."""
        budget, outcomes = TRIAL_CELLS, dict[tuple[Flag, ...], Trial]()
        guesses = _roles_of_labels(doubt)
        suggestions = [*guesses, *doubt.suggestions]
        for choice in suggestions:
            flags = tuple(choice.flags)
            if any(name == "unit" and corrections.one(name) for name, _ in flags):
                outcomes[flags] = Trial.FAILS  # another unit than the user's would pass, with wrong figures
            elif flags not in outcomes:
                amended = corrections.amended(flags)
                is_affordable = (size := self._size(amended)) <= budget
                outcomes[flags] = self._trial(amended, doubt) if is_affordable else Trial.UNTRIED
                budget -= size if is_affordable else 0
        passing = [each for each in suggestions if outcomes[tuple(each.flags)] is Trial.PASSES]
        left = [each for each in doubt.suggestions if outcomes[tuple(each.flags)] is not Trial.FAILS]
        doubt.choices = [each for each in (*guesses, *doubt.choices) if each in passing or each in left]
        doubt.offer(passing or left, settles=bool(passing))
        return bool(passing or left)

    def _size(self, corrections: Corrections) -> int:
        named = set(map(folded, corrections.each("sheet")))
        grids = [grid for number, grid in enumerate(self.grids, 1) if named & {folded(grid.name), str(number)}]
        return sum(len(grid.rows) * len(grid.rows[0]) for grid in grids or self.grids if grid.rows)

    def _trial(self, corrections: Corrections, doubt: Doubt) -> Trial:
        try:
            self._attempt(corrections, [], None)
        except Doubt as further:
            is_another = (further.question, further.where) != (doubt.question, doubt.where)
            return Trial.IS_A_STEP if is_another and (further.choices or further.typed) else Trial.FAILS
        except InputError:
            return Trial.FAILS
        return Trial.PASSES


def _roles_of_labels(doubt: Doubt) -> list[Choice]:
    """A column in doubt may hold years or ages. That is worth offering only if the table then reads."""
    if not doubt.typed or doubt.typed[0] != "column":
        return []
    roles = {"year": tr("trae los años", "it holds the years"), "age": tr("trae las edades", "it holds the ages")}
    return [Choice(label, [("column", doubt.typed[1] + role)]) for role, label in roles.items()]


def blames_a_flag(error: InputError) -> bool:
    return any(place.startswith("--") for place in error.where)
