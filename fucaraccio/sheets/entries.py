"""The long table: the numbers of users' tables, each with what it is about and where it stood."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.scenario.places import Places
from fucaraccio.sheets.formats.grid import place
from fucaraccio.sheets.reading import Span, When


class Entry(NamedTuple):
    value: float  # nan where the table has a gap
    source: str
    row: int
    column: int

    @property
    def where(self) -> list[str]:
        return place(self.source, self.row, self.column)

    def error(self, problem: str) -> InputError:
        return InputError(problem, *self.where)


Block = dict[Span | None, Entry]  # by age; None is all ages
Blocks = dict[tuple[When | None, str], Block]  # by year and sex


def first_of(block: Block) -> Entry:
    return next(iter(block.values()))


def an_entry(blocks: Blocks) -> Entry:
    return first_of(next(iter(blocks.values())))


def year_label(when: When | None) -> str:
    return "-".join(str(year) for year in when or () if year)


class Entries:
    def __init__(self) -> None:
        self.variables: dict[str, dict[str, Blocks]] = defaultdict(dict)  # by name and group; "" is every group
        self.files: dict[str, str] = {}  # of merged tables: the file of each entry's source
        self.options: dict[str, str] = {}
        self.part_of: dict[str, str] = {}
        self.codes: dict[str, str] = {}
        self.levels: dict[str, str] = {}
        self.boundaries: dict[str, dict[str, str]] = {}  # by place, its split_from or merged_into as it was written
        self.former: dict[str, str] = {}  # labels, by the folded names that another census gives them
        self.lost_codes: dict[str, str] = {}  # of places in another census, whose code has gone to one of ours
        self.states_levels = False  # rather than leave them to its headings
        self.names: dict[str, None] = {}  # of groups and larger areas, in order
        self.namesakes: dict[str, str] = {}  # places whose rows bear one name and no code, with that name
        self.crossed: list[tuple[str, Blocks, list[str]]] = []  # sums across areas: variable, figures and groups
        self.notes: dict[str, None] = {}  # in order, each once
        self.subjects: dict[str, set[str]] = defaultdict(set)  # by note: the places without which it is void
        self.absent: dict[tuple[str, When | None], InputError] = {}  # groups listed with no population
        self.strays: list[tuple[str, list[int], int]] = []  # numbers outside any table: sheet, rows and how many
        # Every number is used, checked as a total, or left out under some name.
        self.used = self.checked = 0
        self.left_out = Counter[str]()

    @property
    def groups(self) -> tuple[str, ...]:
        larger = set(self.part_of.values())
        return tuple(name for name in self.names if name not in larger)

    @property
    def places(self) -> Places:
        return Places(self.groups, {name: area for name, area in self.part_of.items() if name}, self.codes, self.levels)

    def note(self, text: str) -> None:
        self.notes[text] = None

    def check_off(self, count: int = 1) -> None:
        self.used, self.checked = self.used - count, self.checked + count

    def leave_out(self, name: str, count: int = 1) -> None:
        self.used -= count
        self.left_out[name] += count

    def blocks(self) -> Iterator[tuple[str, str, When | None, str, Block]]:
        for variable, groups in self.variables.items():
            for group, blocks in groups.items():
                for (when, sex), block in blocks.items():
                    yield variable, group, when, sex, block

    def forget(self, names: list[str]) -> None:
        """Drop some groups, and the larger areas that are left with none."""
        kept, larger = set(self.groups) - set(names), set[str]()
        for name in kept:
            while name in self.part_of and (name := self.part_of[name]) not in larger:
                larger.add(name)
        gone = self.names.keys() - {*kept, *larger}
        by_name: list[dict[str, Any]] = [self.names, self.part_of, self.codes, self.levels, *self.variables.values()]
        for each in by_name:
            for name in gone & each.keys():
                del each[name]
        for text, places in self.subjects.items():
            places -= gone
            if not places:
                self.notes.pop(text, None)

    def rename(self, new: dict[str, str]) -> None:
        by_name: list[dict[str, Any]] = [self.names, self.part_of, self.codes, self.levels, *self.variables.values()]
        for each in (*by_name, self.boundaries):
            renamed = {new.get(name, name): value for name, value in each.items()}
            each.clear()
            each.update(renamed)
        self.part_of = {name: new.get(area, area) for name, area in self.part_of.items()}

    def prune(self) -> None:
        """Drop what has been left empty."""
        for variable, groups in list(self.variables.items()):
            for group, blocks in list(groups.items()):
                for key in [key for key, block in blocks.items() if not block]:
                    del blocks[key]
                if not blocks:
                    del groups[group]
            if not groups:
                del self.variables[variable]


def doubled(entry: Entry, earlier: Entry) -> InputError:
    place = ", ".join(earlier.where)
    return entry.error(
        tr(
            f"dato repetido: ya está en {place}. Casi siempre es que el programa entendió mal la tabla, y no vio qué "
            "los distingue (lugar, año, sexo o edad): dígalo con --column o --label; fucaraccio read muestra qué "
            "entendió. Si de verdad se repite, deje uno.",
            f"this is doubled: it is already at {place}. Nearly always the program has misread the table, and missed "
            "what tells them apart (place, year, sex or age): say it with --column or --label; fucaraccio read shows "
            "what it understood. If it really is repeated, keep one.",
        )
    )


def join(into: Blocks, blocks: Blocks) -> None:
    """A figure may come twice only if it is the same."""
    for key, block in blocks.items():
        if key not in into:
            into[key] = dict(block)
            continue
        for age, entry in block.items():
            if (earlier := into[key].setdefault(age, entry)).value != entry.value:
                raise doubled(entry, earlier)
