"""The numbers read from users' tables, each with what it is about and where it stood."""

from collections import defaultdict
from typing import NamedTuple

from fucaraccio import limits
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets.formats.files import Sheet
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import Span
from fucaraccio.sheets.words.vocabulary import When


class Entry(NamedTuple):
    value: float
    sheet: Sheet
    row: int
    column: int

    def error(self, problem: str) -> InputError:
        return InputError(problem, *self.sheet.place(self.row, self.column))


Block = dict[Span | None, Entry]  # by age; None is all ages
Blocks = dict[tuple[When | None, str], Block]  # by year and sex


def first_of(block: Block) -> Entry:
    return next(iter(block.values()))


class Entries:
    def __init__(self) -> None:
        self.variables: dict[str, dict[str, Blocks]] = defaultdict(dict)  # by name and group
        self.options: dict[str, str] = {}
        self.part_of: dict[str, str] = {}
        self.census_years: dict[str, int] = {}  # by sheet: the year in the title of a population
        self.notes: dict[str, None] = {}  # in order, each once
        self._groups: dict[str, str] = {}

    @property
    def groups(self) -> tuple[str, ...]:
        return tuple(self._groups.values())

    def note(self, text: str) -> None:
        self.notes[text] = None

    def group(self, name: str) -> str:
        """A group as it was first spelt, whatever the letter case."""
        if not name or words.word(name) == TOTAL:
            return name and TOTAL
        known = self._groups.setdefault(name.casefold(), name)
        limits.GROUPS.check(len(self._groups))
        return known

    def block(self, variable: str, group: str, when: When | None, sex: str) -> Block:
        return self.variables[variable].setdefault(group, {}).setdefault((when, sex), {})


def put(block: Block, span: Span | None, entry: Entry) -> None:
    earlier = block.setdefault(span, entry)
    if earlier is not entry:
        place = ", ".join(earlier.sheet.place(earlier.row, earlier.column))
        raise entry.error(
            tr(
                f"dato repetido: ya está en {place}. Deje uno, o distíngalos por grupo, año, sexo o edad.",
                f"this is doubled: it is already at {place}. Keep one, or tell them apart by group, year, sex or age.",
            )
        )
