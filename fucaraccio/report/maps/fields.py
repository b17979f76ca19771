"""The ways in which a boundary file's fields may name the places of one level: by codes, or by names."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from typing import NamedTuple

from fucaraccio.language import folded
from fucaraccio.scenario import levels
from fucaraccio.scenario.places import Place, Places

Columns = Mapping[str, Sequence[str]]  # each field's value for every feature

# What mapping programs add by themselves. A row's number would pass for the code of a region.
_ADDED = re.compile(r"(ogc_?|ogr_?)?fid.*|object_?id.*|oid_?|gid|cartodb_?id|id_\d|(shape|st)_.*|perimet.*")
_CODE_WORD = re.compile(r"cod|cve|clave|ubigeo|cut|fips|geoid|ine|ibge|dane|dpa|cd_")
_MEASURE = re.compile(r"-?\d*\.\d+(e.\d+)?")
LONGEST_CODE_PART = 5  # digits
MOST_CODE_PARTS = 8  # fields that are tried as parts of a code
AGREEING = 0.8  # the share of places whose larger area a field must give, to be taken for that


class Way(NamedTuple):
    fields: tuple[str, ...]
    is_code: bool
    values: Sequence[str]  # by feature
    found: dict[int, Place]  # by feature
    doubtful: frozenset[int] = frozenset()
    helped_by: tuple[str, ...] = ()  # the larger areas' fields
    elsewhere: frozenset[int] = frozenset()  # features that those fields put outside the run's areas

    @property
    def size(self) -> int:
        return len(set(self.found.values()))

    @property
    def known(self) -> set[str]:
        return {self.values[row] for row in (*self.found, *self.doubtful)}

    @property
    def known_share(self) -> float:
        """Of its values within the run's areas, those that are places of the run."""
        within = {value for row, value in enumerate(self.values) if value and row not in self.elsewhere}
        return len(self.known) / max(len(within | self.known), 1)


def telling(rows: Sequence[Mapping[str, str]]) -> Columns:
    """The fields that may say who a feature is: neither row numbers nor measures."""
    columns = {key: [row.get(key, "") for row in rows] for key in dict.fromkeys(key for row in rows for key in row)}
    return {key: values for key, values in columns.items() if any(values) and not _says_nothing(key, values)}


def _says_nothing(field: str, values: Sequence[str]) -> bool:
    if _ADDED.fullmatch(field.lower()):
        return True
    if _CODE_WORD.search(folded(field)) or levels.in_heading(field):
        return False
    if any(values == [str(start + row) for row in range(len(values))] for start in (0, 1)):
        return True
    is_measure = all(_MEASURE.fullmatch(value) or value.isdecimal() for value in values if value)
    return is_measure and not all(value.isdecimal() for value in values if value)


def by_codes(columns: Columns, places: Places, level: set[Place]) -> Iterator[Way]:
    if not any(place.number for place in level):
        return
    known: dict[str, list[Place]] = {}
    for fields, values in _codes(columns, max(len(place.number) for place in level)):
        for code in set(values) - known.keys():
            known[code] = [place for place in places.coded(code) if place in level] if code else []
        options = {row: known[code] for row, code in enumerate(values) if known[code]}
        if len(fields) == 1:
            yield _within_areas(Way(fields, True, values, {}), options, columns, places)
        else:
            yield _settled(Way(fields, True, values, {}), options)


def _codes(columns: Columns, longest: int) -> Iterator[tuple[tuple[str, ...], Sequence[str]]]:
    """Each field; and two or three joined, like a state's and a municipality's, with the zeros that they lost."""
    widths = {}
    for field, values in columns.items():
        yield (field,), values
        if all(value.isdecimal() for value in values if value) and max(map(len, values)) <= LONGEST_CODE_PART:
            widths[field] = max(map(len, values))
    parts = sorted(widths, key=lambda field: (not _CODE_WORD.search(folded(field)), widths[field]))[:MOST_CODE_PARTS]
    for fields in (*permutations(parts, 2), *permutations(parts, 3)):
        room = longest - sum(widths[field] for field in fields)
        if room < -1:  # the run's codes may have lost their first zero
            continue
        for zeros in range(max(room, 0) + 1):
            if all(widths[field] + zeros <= LONGEST_CODE_PART for field in fields[1:]):
                padded = [[value and value.zfill(widths[key] + zeros) for value in columns[key]] for key in fields[1:]]
                rows = zip(columns[fields[0]], *padded, strict=True)
                yield fields, ["".join(row) if all(row) else "" for row in rows]


def by_names(columns: Columns, places: Places, level: set[Place]) -> Iterator[Way]:
    for field, values in columns.items():
        known = {
            name: [place for place in places.called(name) if place in level]
            for name in set(values)
            if name and not name.isdecimal()
        }
        options = {row: known[name] for row, name in enumerate(values) if known.get(name)}
        yield _without_namesakes(_within_areas(Way((field,), False, values, {}), options, columns, places), columns)


def _settled(way: Way, options: Mapping[int, list[Place]]) -> Way:
    found = {row: each[0] for row, each in options.items() if len(each) == 1}
    return way._replace(found=found, doubtful=frozenset(options.keys() - found.keys()))


def _within_areas(way: Way, options: dict[int, list[Place]], columns: Columns, places: Places) -> Way:
    """A place must lie in the larger area that its feature gives, unless its code is its own."""
    if not options or (way.is_code and all(len(each) == 1 for each in options.values())):
        return _settled(way, options)
    used, elsewhere = [], set[int]()
    for field, values in columns.items():
        if field in way.fields or not (areas := _areas_meant(values, options, places)):
            continue
        narrowed = {
            row: [place for place in each if not values[row] or not areas[values[row]].isdisjoint(place.above)]
            for row, each in options.items()
        }
        before, after = ({place for each in found.values() for place in each} for found in (options, narrowed))
        if len(after) >= AGREEING * len(before):
            options = narrowed
            used.append(field)
            elsewhere |= {row for row, value in enumerate(values) if value and not areas[value]}
    return _settled(way._replace(helped_by=tuple(used), elsewhere=frozenset(elsewhere)), options)


def _areas_meant(values: Sequence[str], options: Mapping[int, list[Place]], places: Places) -> dict[str, set[str]]:
    """The larger areas that each value may be; nothing if the field names none."""
    areas = {
        value: {place.label for place in places.called(value) or places.coded(value) if place.is_area}
        for value in set(values) - {""}
    }
    depths = Counter(len(places.by_label[area].above) for each in areas.values() for area in each)
    if not depths:
        return {}
    depth, sizes = depths.most_common(1)[0][0], Counter(values)
    votes = Counter(
        (values[row], each[0].above[-1 - depth])
        for row, each in options.items()
        if len(each) == 1 and len(each[0].above) > depth and values[row] and not areas[values[row]]
    )
    for (value, area), count in votes.items():  # an area spelt otherwise is known by most of its members
        if count > max(1, sizes[value] / 2):
            areas[value].add(area)
    return areas


def _without_namesakes(way: Way, columns: Columns) -> Way:
    """Features of one name are pieces of one place if the whole file is finer than the run.

    Otherwise no field may tell them apart, nor may the file reach far beyond the run, where namesakes would lie.
    """
    pieces = defaultdict(list)
    for row, place in way.found.items():
        pieces[place].append(row)
    several = [rows for rows in pieces.values() if len(rows) > 1]
    if 2 * len(several) > len(pieces):
        return way
    is_wider = way.known_share < AGREEING
    unlike = {
        row
        for rows in several
        if is_wider or any(len({folded(values[row]) for row in rows}) > 1 for values in columns.values())
        for row in rows
    }
    found = {row: place for row, place in way.found.items() if row not in unlike}
    return way._replace(found=found, doubtful=way.doubtful | unlike)
