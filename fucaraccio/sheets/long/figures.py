"""The figures of a table, from when they are stored until their places have names."""

from collections import defaultdict
from collections.abc import Iterable

from fucaraccio import limits
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets.entries import Blocks, Entries
from fucaraccio.sheets.reading import (
    CODED,
    Place,
    bare,
)
from fucaraccio.sheets.words import vocabulary as words


class Figures:
    """The long table while its places are still paths of names."""

    def __init__(self, entries: Entries) -> None:
        self.entries = entries
        self.variables: dict[str, dict[Place, Blocks]] = defaultdict(dict)
        self.places: dict[Place, None] = {}
        self.texts: dict[Place, dict[str, str]] = defaultdict(dict)  # what rows of the long table say of places
        self.told: dict[Place, dict[str, str]] = defaultdict(dict)  # what columns say of them, by `plain` path
        self.gaps: dict[tuple[str, int, int], str] = {}  # what stands in each cell that has no figure
        self.scales: dict[str, float] = {}
        self.opened: dict[str, int] = {}  # by variable, a last single age read as open only because it is the last
        self._spellings: dict[str, str] = {}

    def place(self, names: Place) -> Place:
        """Names as they were first spelt, whatever the letter case. A total of a place is that place."""
        path = [self._spellings.setdefault(name.casefold(), name) for name in names if name]
        while len(path) > 1 and (
            path[-1] == TOTAL or (path[-2] == TOTAL and words.is_a("whole", path[-1].split(CODED)[0]))
        ):
            path.pop()
        self.places[tuple(path)] = None
        limits.GROUPS.check(len(self.places) / 2)  # larger areas count too; the exact limit is checked on the names
        return tuple(path)


def plain(path: Iterable[str]) -> Place:
    return tuple(bare(name).casefold() for name in path if name != TOTAL)
