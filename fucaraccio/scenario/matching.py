"""Which places of a table, or of another run, are ours: by code, else by level and name within the larger area."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable

from fucaraccio.errors import InputError
from fucaraccio.language import folded, listed, quoted, tr
from fucaraccio.scenario import levels
from fucaraccio.scenario.places import Place, Places, code_key, unused_label


class Matching:
    """`adds_places`: theirs is another piece of the same census, so that a namesake elsewhere is a new place.

    `recoded`: their places whose codes are known to be those of others here.
    """

    def __init__(
        self, theirs: Places, ours: Places, *, adds_places: bool = False, recoded: Collection[str] = ()
    ) -> None:
        self._recoded = recoded
        self.theirs, self.ours, self.adds_places = theirs, ours, adds_places
        self.found: dict[str, str] = {}  # our label, by theirs
        self.doubtful: dict[str, list[Place]] = {}  # those that may be any of several
        self.of_another_level: list[Place] = []  # those whose namesakes here are all of another level
        self.notes: list[str] = []
        self._taken: set[str] = set()
        self._their_groups = {folded(place.name) for place in theirs.by_label.values() if not place.is_area}
        self._depths = {levels.key_of(place.level): len(place.above) for place in ours.by_label.values()}
        self._by_code()
        self._by_name()
        self._by_company()
        self._by_another_word_for_the_level()
        self._by_members()
        self._note_other_levels()

    def _left(self) -> list[Place]:
        """From the largest down, so that a place's larger area is settled before it."""
        left = [place for label, place in self.theirs.by_label.items() if label not in self.found]
        return sorted(left, key=lambda place: len(place.above))

    def _take(self, theirs: Place, ours: Place) -> None:
        self.found[theirs.label] = ours.label
        self._taken.add(ours.label)
        self.doubtful.pop(theirs.label, None)

    def _by_code(self) -> None:
        pairs = [(place, ours) for place in self._left() if (ours := self._with_its_code(place))]
        claims = Counter(ours.label for _, ours in pairs)
        renamed = [(theirs, ours) for theirs, ours in pairs if not _may_share_a_name(theirs, ours)]
        for theirs, ours in pairs:
            if _may_share_a_name(theirs, ours) and claims[ours.label] == 1:
                self._take(theirs, ours)
        renamed = [(theirs, ours) for theirs, ours in renamed if claims[ours.label] == 1 and not self.adds_places]
        crossed = [(theirs, ours) for theirs, ours in renamed if self._here(theirs, self._namesakes(theirs))]
        if 2 * len(crossed) > len(pairs):
            self.notes.append(
                tr(
                    f"AVISO: sus códigos no son los de estos lugares ({in_pairs(crossed)}): valen los nombres.",
                    f"WARNING: its codes are not those of these places ({in_pairs(crossed)}): the names hold.",
                )
            )
            return
        for theirs, ours in renamed:
            self._take(theirs, ours)
        if renamed:
            mark = tr("AVISO: ", "WARNING: ") if crossed else ""
            shown = in_pairs(dict.fromkeys([*crossed, *renamed]))
            self.notes.append(
                tr(
                    f"{mark}por su código, son el mismo lugar: {shown}.",
                    f"{mark}by their codes, these are the same place: {shown}.",
                )
            )

    def _with_its_code(self, place: Place) -> Place | None:
        code = place.number
        if not code or place.label in self._recoded:
            return None
        alike = self.ours.coded(code)
        found = [ours for ours in alike if self._code_may_serve(place, ours)]
        if len(found) > 1:
            found = _narrowed(found, lambda ours: folded(ours.name) == folded(place.name))
            found = _narrowed(found, lambda ours: ours.is_area == place.is_area) if place.is_area else found
        twins = [each for each in self.theirs.coded(code) if len(each.above) == len(place.above)]
        if len(found) > 1 or len(twins) > 1:  # such codes count only within their larger area
            found = self._here(place, found)
        return found[0] if len(found) == 1 else None

    def _code_may_serve(self, theirs: Place, ours: Place) -> bool:
        """Each level has codes of its own: province 11 is not region 11."""
        if theirs.is_area and not ours.is_area and not (theirs.level and _same_level(theirs, ours)):
            return False
        if not (theirs.level and ours.level) or _same_level(theirs, ours):
            return True
        is_another_word = levels.key_of(theirs.level) not in self._depths
        return is_another_word and levels.may_be_alike(theirs.level, ours.level) and _may_share_a_name(theirs, ours)

    def _free(self, place: Place) -> list[Place]:
        found = self.ours.called(place.label) if place.label != place.name and not place.above else []
        found = [ours for ours in found or self.ours.called(place.name) if ours.label not in self._taken]
        if place.is_area and folded(place.name) in self._their_groups:  # our group is their group's, not the area's
            found = [ours for ours in found if ours.is_area]
        return found

    def _namesakes(self, place: Place) -> list[Place]:
        """Our places of its name and, as far as both sides tell, of its level."""
        found = self._free(place)
        if place.level and (same := [ours for ours in found if _same_level(place, ours)]):
            return same
        if place.level:
            found = [ours for ours in found if self._level_may_serve(place, ours)]
        size = levels.size_of(place.level)
        if place.is_area or size == levels.LARGE:
            return _narrowed(found, lambda ours: ours.is_area)
        if size == levels.SMALL:
            return _narrowed(found, lambda ours: not ours.is_area)
        return found

    def _level_may_serve(self, theirs: Place, ours: Place) -> bool:
        """A column of towns may hold a province's row, but a column of provinces never means a town."""
        if not ours.level:
            return True
        if (depth := self._depths.get(levels.key_of(theirs.level))) is not None:
            return ours.is_area and len(ours.above) < depth
        return theirs.is_area and ours.is_area and levels.may_be_alike(theirs.level, ours.level)

    def _here(self, place: Place, found: list[Place]) -> list[Place]:
        """Those that are within the place's own larger area, where both sides give one."""
        if not place.above:
            return found
        names = [folded(self._as_ours(area).name) for area in place.above]
        parent = self._as_ours(place.above[0])

        def shared(ours: Place) -> int:
            above = [folded(self.ours.by_label[area].name) for area in ours.above]
            peers = [
                self.ours.by_label[area]
                for area in ours.above
                if parent.level and _same_level(parent, self.ours.by_label[area])
            ]
            if any(folded(peer.name) != names[0] for peer in peers):
                return -1
            if above and names[0] not in above and above[0] not in names:
                return -1
            return sum(name in above for name in names)

        best = max(map(shared, found), default=-1)
        return [ours for ours in found if shared(ours) == best >= 0]

    def _as_ours(self, label: str) -> Place:
        return self.ours.by_label[self.found[label]] if label in self.found else self.theirs.by_label[label]

    def _by_name(self) -> None:
        for place in sorted(self._left(), key=lambda place: (len(place.above), place.label == place.name)):
            found = self._here(place, self._namesakes(place))
            if self.adds_places and place.code:
                found = [ours for ours in found if not ours.code or code_key(ours.code) == code_key(place.code)]
            if len(found) > 1:  # as a release printed it, or with the very same accents
                found = _narrowed(found, lambda ours, place=place: ours.name.casefold() == place.name.casefold())
                found = _narrowed(found, lambda ours, place=place: ours.label == place.label != place.name)
            if len(found) == 1:
                self._take(place, found[0])
            elif found:
                self.doubtful[place.label] = found
        if not self.adds_places:
            self._in_another_area()

    def _in_another_area(self) -> None:
        """Larger areas are redrawn and renamed: a name that only one place has on each side is enough."""
        left = [place for place in self._left() if place.label not in self.doubtful]
        options = {place: self._namesakes(place) for place in left}
        claims = Counter(ours.label for found in options.values() for ours in found)
        moved = []
        for place, found in options.items():
            if len(found) == 1 and claims[found[0].label] == 1:
                self._take(place, found[0])
                moved.append((place, found[0]))
            elif found:
                self.doubtful[place.label] = found
        if moved:
            self.notes.append(
                tr(
                    f"AVISO: se toman por el mismo lugar, aunque su área mayor es otra: {in_pairs(moved)}.",
                    f"WARNING: these are taken for the same place, though their larger area differs: "
                    f"{in_pairs(moved)}.",
                )
            )

    def _by_company(self) -> None:
        """A name that a town shares with its province goes with the table's other places, if they are of one kind."""

        def kind(place: Place) -> int:
            return len(place.above) if place.is_area else -1

        listed_here = [label for label in self.found if not self.theirs.by_label[label].is_area]
        kinds = {kind(self.ours.by_label[self.found[label]]) for label in listed_here}
        picks = {}
        for label, found in self.doubtful.items():
            free = [ours for ours in found if ours.label not in self._taken]
            if len(free) > 1:
                free = [ours for ours in free if kinds == {kind(ours)}]
            if len(free) == 1:
                picks[label] = free[0]
        claims = Counter(ours.label for ours in picks.values())
        pairs = [(self.theirs.by_label[label], ours) for label, ours in picks.items() if claims[ours.label] == 1]
        for theirs, ours in pairs:
            self._take(theirs, ours)
        if pairs:
            self.notes.append(
                tr(
                    f"por los demás lugares que trae, se entiende: {in_pairs(pairs)}.",
                    f"from the other places that it has, these are understood: {in_pairs(pairs)}.",
                )
            )

    def _by_another_word_for_the_level(self) -> None:
        """Peru's departments are its regions. That holds only if the two lists of names bear it out."""
        strangers = defaultdict(list)
        for place in self._left():
            if not place.level or place.is_area:
                continue
            if levels.key_of(place.level) not in self._depths:
                strangers[place.level].append(place)
            elif place.label not in self.doubtful and not place.above and self._free(place):
                self.of_another_level.append(place)
        sizes = Counter(place.level for place in self.ours.by_label.values() if place.level)
        for level, places in strangers.items():
            fits = []
            for our_level, size in sizes.items():
                pairs = [(place, found[0]) for place in places if len(found := self._at(place, our_level)) == 1]
                evidence = (len(pairs) == len(places)) + (len(pairs) == size)  # all of theirs, and all of ours
                if evidence == 2 or (evidence and levels.may_be_alike(level, our_level)):
                    fits.append((evidence, our_level, pairs))
            fits = [each for each in fits if each[0] == max(fit[0] for fit in fits)]
            if len(fits) != 1:
                self.of_another_level += [place for place in places if self._free(place)]
                continue
            _, our_level, pairs = fits[0]
            for theirs, ours in pairs:
                self._take(theirs, ours)
            self.notes.append(tr(f"{level} se toma por {our_level}.", f"{level} is taken for {our_level}."))

    def _by_members(self) -> None:
        """A larger area under another name is known by having just the same members."""
        theirs, ours = defaultdict[str, set[str]](set), defaultdict[str, set[str]](set)
        for label, our_label in self.found.items():
            if not self.theirs.by_label[label].is_area:
                for members, place in ((theirs, self.theirs.by_label[label]), (ours, self.ours.by_label[our_label])):
                    for area in place.above:
                        members[area].add(our_label)
        free = defaultdict(list)
        for area in ours.keys() - self._taken:
            free[frozenset(ours[area])].append(self.ours.by_label[area])
        for place in self._left():
            found = [each for each in free[frozenset(theirs[place.label])] if len(each.above) == len(place.above)]
            if len(found) == 1 and found[0].label not in self._taken:
                self._take(place, found[0])

    def _note_other_levels(self) -> None:
        pairs = [(self.theirs.by_label[theirs], self.ours.by_label[ours]) for theirs, ours in self.found.items()]
        if odd := [
            pair
            for pair in pairs
            if pair[0].level
            and pair[1].level
            and not _same_level(*pair)
            and levels.key_of(pair[0].level) in self._depths
        ]:
            self.notes.append(
                tr(
                    f"AVISO: con ese nombre solo hay un lugar de otro nivel, y se toma: {in_pairs(odd)}.",
                    f"WARNING: the only place of that name is of another level, and it is taken: {in_pairs(odd)}.",
                )
            )

    def _at(self, place: Place, level: str) -> list[Place]:
        return self._here(place, [ours for ours in self._free(place) if ours.level == level])

    def doubt(self, label: str) -> str:
        ways = listed((place.described for place in self.doubtful[label]), 6)
        return tr(
            f"{quoted(label)} puede ser más de un lugar: {ways}.",
            f"{quoted(label)} may be more than one place: {ways}.",
        )

    def other_level(self) -> str:
        place = self.of_another_level[0]
        ours = self._free(place)[0].described
        return tr(
            f"{quoted(place.label)} no es aquí del nivel {place.level}; {ours} solo se llama igual.",
            f"{quoted(place.label)} is not of the level {place.level} here; {ours} only has the same name.",
        )

    def settled(self, advice: str) -> dict[str, str]:
        """What was found, for those who cannot ask about a doubt."""
        if self.doubtful:
            raise InputError(f"{self.doubt(next(iter(self.doubtful)))} {advice}")
        if self.of_another_level and not self.found:
            raise InputError(f"{self.other_level()} {advice}")
        return self.found


def labels_in(ours: Places, theirs: Places) -> dict[str, str]:
    """The labels that their places need so that one label is one place on both sides."""
    if (ours.groups, ours.part_of, ours.codes, ours.levels) == (
        theirs.groups,
        theirs.part_of,
        theirs.codes,
        theirs.levels,
    ):
        return {}
    found = dict(Matching(theirs, ours).found)
    taken = {label.casefold() for label in ours.by_label}
    for label, place in theirs.by_label.items():
        if label not in found:
            found[label] = unused_label(place, taken)
            taken.add(found[label].casefold())
    return {old: new for old, new in found.items() if old != new}


def _same_level(one: Place, other: Place) -> bool:
    return levels.key_of(one.level) == levels.key_of(other.level)


def _may_share_a_name(one: Place, other: Place) -> bool:
    return folded(one.name) == folded(other.name) or one.name.isdecimal() or other.name.isdecimal()


def _narrowed(places: list[Place], test: Callable[..., bool]) -> list[Place]:
    """Those that pass the test, if any does."""
    return [place for place in places if test(place)] or places


def in_pairs(pairs: Iterable[tuple[Place, Place]]) -> str:
    shown = [f"{theirs.described} = {ours.described}" for theirs, ours in pairs]
    return "; ".join(shown[:4]) + (f"; ... ({len(shown)})" if len(shown) > 4 else "")
