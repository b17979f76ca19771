"""Whose figures a row holds, by its labels."""

from collections import defaultdict
from operator import itemgetter
from typing import Any

from fucaraccio.scenario import levels
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets import reading
from fucaraccio.sheets.formats.grid import text_of
from fucaraccio.sheets.long.figures import Figures, plain
from fucaraccio.sheets.reading import (
    CODED,
    PLACES,
    Facets,
    Place,
)
from fucaraccio.sheets.words import vocabulary as words

_PLACE = Facets._fields.index("place")


class RowLabels:
    """The columns of labels of one block. A row's `cells` are those of these columns, in their order."""

    def __init__(self, block: reading.Block, figures: Figures) -> None:
        self.block, self.figures = block, figures
        self.columns = sorted((each for each in block.columns if each.meanings), key=lambda each: each.number)
        at = {each.number: position for position, each in enumerate(self.columns)}
        self.places = [at[each.number] for each in block.having(*PLACES) if each.number in at]
        codes = {each.of: at[each.number] for each in block.having("code") if each.number in at}
        self.code, self.area_codes = codes.pop(None, None), codes
        self.level = next((at[each.number] for each in block.having("level") if each.number in at), None)
        self.larger_namesakes = self._larger_namesakes()
        self.described: set[Place] = set()
        self.stub = at.get(block.stub.number) if block.stub else None
        self.ages = self.stub if block.having("age") else None
        if self.ages is not None and any(
            any(said._replace(age=None)) for said in self.columns[self.ages].meanings.values()
        ):
            self.ages = None  # its labels say more than the age, so they go the slow way
        # For speed, each label's meaning as the few fields of Facets that it sets, its place apart.
        fields = (
            {
                cell: [(i, value) for i, value in enumerate(said._replace(place=())) if value]
                for cell, said in each.meanings.items()
            }
            for each in self.columns
        )
        self.fields = [(i, each) for i, each in enumerate(fields) if i == self.stub or any(each.values())]

    def _larger_namesakes(self) -> set[tuple[object, object]]:
        """In the long table, each name and level of a place whose name a finer one bears too."""
        if self.level is None or self.code is not None or len(self.places) != 1 or not self.block.is_long:
            return set()
        pick = itemgetter(self.columns[self.places[0]].number, self.columns[self.level].number)
        depths = {level.key: depth for depth, level in enumerate(levels.LEVELS)}
        found: dict[object, dict[object, int]] = defaultdict(dict)
        for name, level in (pick(self.block.grid.rows[row]) for row in self.block.rows):
            if name != "" and (key := levels.key_of(text_of(level))) in depths:
                found[name][level] = depths[key]
        return {(name, level) for name, its in found.items() for level in its if its[level] < max(its.values())}

    def fill_down(self, cells: list[Any], above: list[Any]) -> None:
        """An empty label is a cell merged with the one above, unless what stands to its left has changed."""
        is_unnamed = self.stub in self.places and all(cell == "" for cell in cells)
        changed = {
            "variable"
            for each, cell, upper in zip(self.columns, cells, above, strict=True)
            if each.role == "variable" and cell not in ("", upper)
        }
        for i, (column, cell) in enumerate(zip(self.columns, cells, strict=True)):
            if cell not in ("", above[i]):
                changed.add(column.role)
            is_blank = cell == "" and "" not in column.meanings and not (column.role == "code" and is_unnamed)
            if is_blank and self._inherits(i, cells, above, changed):
                cells[i] = above[i]

    def _inherits(self, i: int, cells: list[Any], above: list[Any], changed: set[str]) -> bool:
        """`changed`: the roles of the labels that differ from those above."""
        column = self.columns[i]
        inner = {each.role for each, other in zip(self.columns[i + 1 :], cells[i + 1 :], strict=True) if other != ""}
        by_role = {
            "age": not changed - {"variable"} and bool({"sex", "year", *PLACES} & inner),
            "sex": not changed & {"variable", *PLACES},
            "group": "part_of" not in changed and (i != self.stub or bool(inner)),
            "part_of": "part_of" not in changed and words.role_of(column.heading) != "part_of",
            "level": False,
            "code": not changed & set(PLACES) and all(cells[p] in ("", above[p]) for p in self.places),
        }
        return by_role.get(column.role, True)

    def facets(self, cells: list[Any], stub: Facets | None, section: Facets) -> Facets:
        merged = list(section.over(self.block.facets) if any(section) else self.block.facets)
        for position, fields in self.fields:
            is_stub = stub is not None and position == self.stub
            for i, value in enumerate(stub or ()) if is_stub else fields.get(cells[position], ()):
                merged[i] = value or merged[i]
        names = self._names(cells, stub)
        outer = section.place or (() if names else self.block.facets.place)
        path = (*outer, *names)
        if path not in self.described:
            self.described.add(path)
            self._describe(outer, names, cells)
        merged[_PLACE] = path
        return Facets._make(merged)

    def _names(self, cells: list[Any], stub: Facets | None) -> list[str]:
        """A row's places, from the largest down. The last has its code."""
        names: list[str] = []
        for i in self.places:
            said = stub if stub is not None and i == self.stub else self.columns[i].meanings.get(cells[i])
            names += said.place if said else ()
        if self.code is not None and (code := self.columns[self.code].meanings.get(cells[self.code])) and code.place:
            if not names or code.place == (TOTAL,):  # a name in the column of codes
                names = [*names[:-1], *code.place]
            elif names[-1] != TOTAL:
                names[-1] += CODED + code.place[0]
        if self.level is not None and names and (cells[self.places[0]], cells[self.level]) in self.larger_namesakes:
            names[-1] += f" ({cells[self.level]})"
        return _with_totals(names) if len(self.places) > 1 else names

    def _describe(self, outer: Place, names: list[str], cells: list[Any]) -> None:
        """The level and code of each of a row's places."""

        def said(position: int | None) -> str:
            meaning = None if position is None else self.columns[position].meanings.get(cells[position])
            return "".join(meaning.place) if meaning and meaning.place != (TOTAL,) else ""

        columns = [
            self.columns[i]
            for i in self.places
            if (meaning := self.columns[i].meanings.get(cells[i])) and meaning.place
        ]
        for depth, (column, name) in enumerate(zip(columns, names, strict=False), 1):
            if name == TOTAL:
                continue
            code = name.partition(CODED)[2] or said(self.area_codes.get(column.number))
            if words.role_of(column.heading) == "code":
                code = code or name
            level = said(self.level) if depth == len(names) else ""
            told = self.figures.told[plain((*outer, *names[:depth]))]
            for key, text in (("code", code), ("level", level or levels.in_heading(column.heading))):
                if text and (key not in told or (key == "level" and level)):
                    told[key] = text


def _with_totals(names: list[str]) -> list[str]:
    """A name like `Nacional` is the whole. As the finest place it must also say `total`, or follow another whole."""
    wholes = [words.is_a("whole", name.split(CODED)[0]) for name in names]
    return [
        TOTAL if whole and (i < len(names) - 1 or any(wholes[:i]) or "total" in words.word(name)) else name
        for i, (name, whole) in enumerate(zip(names, wholes, strict=True))
    ]
