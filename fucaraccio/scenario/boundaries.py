"""How the places of the earlier census became those of the latest: `split_from` and `merged_into`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from fucaraccio.errors import InputError, at
from fucaraccio.language import folded, printable, quoted, tr
from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.places import BOUNDARY_TEXTS, MERGED_INTO, SPLIT_FROM, Places

AND = ";"  # between the names of several partners
Partners = Mapping[str, tuple[str, ...]]


class Gone(NamedTuple):
    """A place that only the earlier census has."""

    label: str
    code: str
    part_of: str  # the nearest area that the run still has, if any
    people: Array  # by sex and age


class Boundaries(NamedTuple):
    split_from: Partners = {}  # noqa: RUF012
    merged_into: Partners = {}  # noqa: RUF012
    gone: tuple[Gone, ...] = ()

    def links(self) -> Iterator[tuple[str, str, tuple[str, ...]]]:
        """Each statement's place, variable and partners."""
        for key, said in ((SPLIT_FROM, self.split_from), (MERGED_INTO, self.merged_into)):
            for place, partners in said.items():
                yield place, key, partners

    def texts(self, place: str) -> dict[str, str]:
        said = zip(BOUNDARY_TEXTS, (self.split_from, self.merged_into), strict=True)
        return {key: f"{AND} ".join(each[place]) for key, each in said if place in each}

    def stating(self, place: str, key: str, partners: Sequence[str]) -> "Boundaries":
        """No partners takes the statement away."""
        said = {**(self.split_from if key == SPLIT_FROM else self.merged_into), place: tuple(partners)}
        said = {name: others for name, others in said.items() if others}
        return self._replace(split_from=said) if key == SPLIT_FROM else self._replace(merged_into=said)

    def renamed(self, now: Callable[[str], str]) -> "Boundaries":
        split_from, merged_into = (
            {now(place): tuple(map(now, partners)) for place, partners in said.items()}
            for said in (self.split_from, self.merged_into)
        )
        gone = tuple(each._replace(label=now(each.label), part_of=now(each.part_of)) for each in self.gone)
        return Boundaries(split_from, merged_into, gone)

    def families(self) -> list[list[str]]:
        """The sets of places that cover the same ground in both censuses."""
        family: dict[str, list[str]] = {}
        for place, _, partners in self.links():
            ours = family.setdefault(place, [place])
            for partner in partners:
                if (theirs := family.get(partner, [partner])) is not ours:
                    ours += theirs
                    family |= dict.fromkeys(theirs, ours)
        return [members for place, members in family.items() if members[0] == place]

    def heir(self, place: str) -> str:
        """The one place that has all the ground of one that is gone; empty if none is stated, or several."""
        seen = {place}
        while len(partners := self.merged_into.get(place, ())) == 1 and partners[0] not in seen:
            seen.add(place := partners[0])
        is_shared = any(not seen.isdisjoint(set(parents) - {place}) for parents in self.split_from.values())
        return "" if is_shared or place in self.merged_into or any(each.label == place for each in self.gone) else place

    def among(self, places: Places) -> Places:
        """The places of both censuses. A code that both have is its new owner's."""
        return Places(
            [*places.groups, *(each.label for each in self.gone)],
            {**places.part_of, **{each.label: each.part_of for each in self.gone if each.part_of}},
            {
                **places.codes,
                **{each.label: each.code for each in self.gone if each.code and not places.coded(each.code)},
            },
            places.levels,
        )

    def check_no_circle(self) -> None:
        for key, said in ((SPLIT_FROM, self.split_from), (MERGED_INTO, self.merged_into)):
            try:
                TopologicalSorter(said).prepare()
            except CycleError as error:
                circle = " > ".join(map(quoted, reversed(error.args[1])))
                raise InputError(
                    tr(
                        f"{key} vuelve al lugar del que parte: {circle}. Quite uno de esos datos.",
                        f"{key} comes back to where it starts: {circle}. Take one of those statements away.",
                    )
                ) from None


def both(earlier: str, text: str) -> str:
    """Two rows, or two tables, may each name a partner of one place."""
    return AND.join(dict.fromkeys(filter(None, (*earlier.split(AND), *text.split(AND)))))


def group_named(text: str, places: Places, near: str = "") -> str:
    """Of several places of one name, the group is meant, and of several groups the one in the area of `near`."""
    found = [each for each in places.called(text) if not each.is_area and each.label != near]
    beside = [each for each in found if places.part_of.get(each.label) == places.part_of.get(near)]
    if len(found) == 1 or (near and len(beside) == 1):
        return (beside or found)[0].label
    label = places.find(text)
    if label not in places.by_label or places.by_label[label].is_area:
        raise InputError(
            tr(
                f"{quoted(text)} es un área mayor. Nombre los lugares de ella que cambiaron.",
                f"{quoted(text)} is a larger area. Name the places within it that changed.",
            )
        )
    return label


def partners_in(text: str, place: str, places: Places, former: Mapping[str, str] | None = None) -> tuple[str, ...]:
    """The places that a text like `A; B` names. `former` has labels by their folded names in the earlier census."""
    names = [text] if text in places.by_label else [name.strip() for name in text.split(AND) if name.strip()]
    found = []
    for name in names:
        is_former = not places.called(name) and folded(name) in (former or {})
        found.append(former[folded(name)] if former and is_former else group_named(name, places, place))
    if place in found:
        raise InputError(
            tr(
                f"{quoted(place)} se nombra a sí mismo. Nombre el otro lugar.",
                f"{quoted(place)} names itself. Name the other place.",
            )
        )
    return tuple(dict.fromkeys(found))


def with_texts(
    boundaries: Boundaries,
    texts: Mapping[str, Mapping[str, str]],
    places: Places,
    former: Mapping[str, str] | None = None,
) -> Boundaries:
    """With what a user wrote, by place and variable. `places` are those of the latest census."""
    places = boundaries.among(places)
    for name, said in texts.items():
        for key, text in said.items():
            with at(printable(name), key):
                place = name if name in places.by_label and not places.by_label[name].is_area else ""
                place = place or group_named(name, places)
                boundaries = boundaries.stating(place, key, partners_in(text, place, places, former))
    return boundaries
