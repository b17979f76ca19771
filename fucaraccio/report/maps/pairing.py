"""Which feature is which place. A wrong pair would show a wrong number, so a doubt leaves both unpaired."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fucaraccio.report.maps import fields
from fucaraccio.report.maps.fields import Way
from fucaraccio.scenario import levels
from fucaraccio.scenario.places import Place, Places

# Chance pairs a few: towns are named like provinces, and any number may be a code. So two shares are asked of a
# field: of the places in the areas that it reaches, and of its own values. Half of both will do, or nearly all of one.
HALF, NEARLY_ALL = 0.5, 0.9


class Pairing(NamedTuple):
    features: dict[str, list[int]]  # by the label of a place; a larger area has its members' too
    fields: list[str]  # those that paired them
    doubtful: set[int]  # features


def pair(rows: Sequence[Mapping[str, str]], places: Places) -> Pairing:
    columns, tiers = fields.telling(rows), _levels(places)
    ways = [
        (way, tier)
        for tier, level in enumerate(tiers)
        for way in (*fields.by_codes(columns, places, level), *fields.by_names(columns, places, level))
        if _is_believable(way, level)
    ]
    offered = _each_at_one_level(ways, tiers)
    owners: dict[int, Place] = {}
    used: list[str] = []
    doubtful: set[int] = set()
    for tier in range(len(tiers)):
        if way := _agreed(offered[tier]):
            if new := way.found.keys() - owners.keys():
                used.append(" + ".join(way.fields) + "".join(f", {field}" for field in way.helped_by))
            owners |= {row: way.found[row] for row in new}
            doubtful |= way.doubtful
    features = defaultdict(list)
    for row, place in sorted(owners.items()):
        for label in (place.label, *place.above):
            features[label].append(row)
    return Pairing(dict(features), used, doubtful)


def _levels(places: Places) -> list[set[Place]]:
    """The groups, and then the larger areas from the smallest."""
    found = defaultdict(set)
    for place in places.by_label.values():
        found[place.is_area, -len(place.above) if place.is_area else 0].add(place)
    return [found[key] for key in sorted(found)]


def _is_believable(way: Way, level: set[Place]) -> bool:
    if not way.found or _names_another_level(way):
        return False
    reached = {place.above[:1] for place in way.found.values()}
    share = max(len(way.known), way.size) / sum(place.above[:1] in reached for place in level)
    if share >= HALF and (way.is_code or way.known_share >= HALF):
        return True
    return share >= NEARLY_ALL or (way.size > 1 and way.known_share >= NEARLY_ALL)


def _names_another_level(way: Way) -> bool:
    """A field of provinces does not name the towns that are called after them."""
    theirs, ours = levels.in_heading(way.fields[-1]), next(iter(way.found.values())).level
    return {levels.size_of(theirs), levels.size_of(ours)} == {levels.LARGE, levels.SMALL}


def _each_at_one_level(ways: list[tuple[Way, int]], tiers: list[set[Place]]) -> dict[int, list[Way]]:
    """A value that fits two levels is of the one that its field fits best."""
    offered, taken = defaultdict(list), defaultdict[tuple[str, ...], set[int]](set)
    for way, tier in sorted(ways, key=lambda each: (-each[0].size, len(tiers[each[1]]))):
        left = way._replace(found={row: each for row, each in way.found.items() if row not in taken[way.fields]})
        if _is_believable(left, tiers[tier]):
            offered[tier].append(left)
            taken[way.fields] |= left.found.keys() | left.doubtful
    return offered


def _agreed(ways: list[Way]) -> Way | None:
    """The best codes, checked by the best names."""
    codes, names = _best([way for way in ways if way.is_code]), _best([way for way in ways if not way.is_code])
    if not codes or not names:
        return codes or names
    if names.size < HALF * codes.size:
        return codes
    crossed = _crossed(codes, names)
    if 2 * len(crossed) > len(codes.found.keys() & names.found.keys()):  # they are codes of another system
        return names
    found = {row: place for row, place in codes.found.items() if row not in crossed}
    coded = set(codes.found.values())
    for row, place in names.found.items():
        may_lack_its_code = not codes.values[row] or not place.number or names.size > codes.size
        if row not in codes.found and place not in coded and may_lack_its_code:
            found[row] = place
    helped_by = codes.helped_by if found.keys() <= codes.found.keys() else (*codes.helped_by, *names.fields)
    return codes._replace(found=found, doubtful=codes.doubtful | crossed, helped_by=helped_by)


def _best(ways: list[Way]) -> Way | None:
    """The one that pairs most places, less what another as good contradicts."""
    if not ways:
        return None
    best = max(ways, key=lambda way: (way.size, -len(way.fields)))
    rivals = [way for way in ways if (way.size, len(way.fields)) == (best.size, len(best.fields))]
    crossed = {row for way in rivals for row in _crossed(best, way)}
    found = {row: place for row, place in best.found.items() if row not in crossed}
    return best._replace(found=found, doubtful=best.doubtful | crossed) if found else None


def _crossed(one: Way, other: Way) -> set[int]:
    return {row for row, place in one.found.items() if other.found.get(row, place) != place}
