"""The places of a run or of a table: who each is, and how a user names one."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import folded, listed, quoted, tr
from fucaraccio.scenario import hierarchy, levels
from fucaraccio.scenario.axes import TOTAL

SPLIT_FROM, MERGED_INTO = BOUNDARY_TEXTS = ("split_from", "merged_into")
TEXTS = ("part_of", "code", "level", *BOUNDARY_TEXTS)  # the text variables of a place
_MARKED = re.compile(r"(.+) \(([^()]+)\)")
_GROUP_WORDS, _AREA_WORDS, _CODE_WORDS = ("group", "grupo"), ("area",), ("code", "codigo")


class Place(NamedTuple):
    label: str  # its identity, as results print it: the name, with a mark where another place has that too
    name: str
    code: str
    level: str
    above: tuple[str, ...]  # the labels of the areas that hold it, from the nearest
    is_area: bool

    @property
    def number(self) -> str:
        """Its code; a name that is a number serves as one."""
        return self.code or (self.name if self.name.isdecimal() else "")

    @property
    def described(self) -> str:
        about = [self.level, self.code, *self.above[:1]]
        return f"{self.name} ({', '.join(filter(None, about))})" if any(about) else self.label


def code_key(code: str) -> str:
    """What a code is compared by: spreadsheets drop its zeros."""
    return folded(code).lstrip("0") or "0"


def unused_label(place: Place, taken: Collection[str]) -> str:
    """A label for a place that joins others. `taken` holds theirs, in lower case."""
    parent = place.above[0] if place.above else ""
    marks = (place.level, parent, place.code) if place.is_area else (parent, place.code, place.level)
    labels = [place.label, *(f"{place.name} ({mark})" for mark in (*marks, len(taken)) if mark)]
    return next(label for label in labels if label.casefold() not in taken)


class Places:
    def __init__(
        self, groups: Sequence[str], part_of: Mapping[str, str], codes: Mapping[str, str], levels: Mapping[str, str]
    ) -> None:
        self.groups, self.part_of, self.codes, self.levels = groups, part_of, codes, levels

    @cached_property
    def by_label(self) -> dict[str, Place]:
        """The groups, and then the larger areas."""
        areas = dict.fromkeys(area for area in self.part_of.values() if area != TOTAL)
        found = {}
        for label in (*self.groups, *areas):
            above = tuple(area for area in hierarchy.above(label, self.part_of) if area != TOTAL)
            place = Place(label, label, self.codes.get(label, ""), self.levels.get(label, ""), above, label in areas)
            found[label] = place._replace(name=_without_mark(place))
        return found

    @cached_property
    def _by_name(self) -> dict[str, list[Place]]:
        found = defaultdict(list)
        for place in self.by_label.values():
            for name in {folded(place.label), folded(place.name)}:
                found[name].append(place)
        return found

    @cached_property
    def _by_code(self) -> dict[str, list[Place]]:
        found = defaultdict(list)
        for place in self.by_label.values():
            if place.number:
                found[code_key(place.number)].append(place)
        return found

    def coded(self, code: str) -> list[Place]:
        found = self._by_code.get(code_key(code), [])
        return [place for place in found if code in (place.code, place.name)] or found

    def called(self, text: str) -> list[Place]:
        """The places that have this name, or that `LEVEL:NAME` stands for."""
        if found := self._by_name.get(folded(text)):
            return found
        kind, colon, name = (part.strip() for part in text.partition(":"))
        if not colon:
            return []
        if folded(kind) in _CODE_WORDS:
            return self.coded(name)
        found = self._by_name.get(folded(name)) or self.coded(name)
        if folded(kind) in (*_GROUP_WORDS, *_AREA_WORDS):
            return [place for place in found if place.is_area == (folded(kind) in _AREA_WORDS)]
        return [place for place in found if levels.key_of(place.level) == levels.key_of(kind)]

    def handle(self, place: Place) -> str:
        """What to type for this place and no other."""
        kind = place.level or (_AREA_WORDS if place.is_area else _GROUP_WORDS)[0]
        ways = (place.label, f"{kind}:{place.name}", f"{kind}:{place.label}")
        return next((way for way in ways if self.called(way) == [place]), place.label)

    def find(self, text: str, *, by_number: bool = False) -> str:
        """The label of the place that a user names, or TOTAL. `by_number`: 2 may be the second group."""
        if text in self.by_label:
            return text
        if folded(text) == TOTAL:
            return TOTAL
        found = self.called(text)
        found = [place for place in found if folded(place.label) == folded(text)] or found or self.coded(text)
        if by_number and re.fullmatch("[0-9]{1,8}", text) and 1 <= int(text) <= len(self.groups):
            numbered = self.by_label[self.groups[int(text) - 1]]
            is_padded_code = bool(found) and text.startswith("0")
            found = found if is_padded_code else list(dict.fromkeys([*found, numbered]))
        if len(found) > 1:
            ways = listed((f"{quoted(self.handle(place))}" for place in found), 6)
            raise InputError(
                tr(
                    f"{quoted(text)} puede ser más de un lugar. Escriba uno de: {ways}.",
                    f"{quoted(text)} may be more than one place. Write one of: {ways}.",
                )
            )
        if not found:
            raise unknown(text, [*self.by_label, TOTAL])
        return found[0].label

    def chosen(self, words: Sequence[str]) -> list[str]:
        """The places that --groups names."""
        with at("--groups"):
            return list(dict.fromkeys(self.find(word) for word in words))

    def namesakes(self, text: str) -> list[str]:
        """A remark, if a name that was taken for one place is also another's."""
        found = self.called(text)
        if len(found) < 2:
            return []
        taken = self.by_label[self.find(text)]
        others = listed((quoted(self.handle(place)) for place in found if place != taken), 4)
        return [
            tr(
                f"AVISO: {quoted(text)} se tomó como {taken.described}. Para otro de ese nombre, escriba {others}.",
                f"WARNING: {quoted(text)} was taken as {taken.described}. For another of that name, write {others}.",
            )
        ]


def _without_mark(place: Place) -> str:
    """`Maule (Región)` is named Maule. Brackets that hold anything but a mark of ours are part of the name."""
    found = _MARKED.fullmatch(place.label)
    if not found:
        return place.label
    name, mark = found.groups()
    areas = {_MARKED.sub(r"\1", area) for area in place.above} | set(place.above)
    is_level = mark in (place.level, TOTAL, "part_of") or bool(levels.in_heading(mark))
    is_ours = is_level or mark == place.code or mark in areas or set(mark.split(", ")) <= areas
    return name if is_ours else place.label
