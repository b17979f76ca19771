"""From paths of names to groups: a name for each that no other has, and the larger area that it is part of."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from fucaraccio import limits
from fucaraccio.language import listed, tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.scenario.places import BOUNDARY_TEXTS, code_key
from fucaraccio.sheets.entries import Entries, join
from fucaraccio.sheets.long.figures import Figures, plain
from fucaraccio.sheets.reading import AGAIN, CODED, PLACES, Place, Reading, bare
from fucaraccio.sheets.words import vocabulary as words


def _bare(path: Place) -> Place:
    return tuple(name.partition(CODED)[0] for name in path)


def _resolved(paths: list[Place], *, by_name: bool) -> dict[Place, Place | None]:
    """Each path as a node of one tree; None for a sum across its branches, like the urban part of the total."""
    if any(len(path) > 1 for path in paths) and all(path[0] == TOTAL for path in paths if path):
        shorter = {path: path[1:] or path for path in paths}
        inner = _resolved(list(shorter.values()), by_name=by_name)
        return {path: inner[each] for path, each in shorter.items()}
    larger = {_bare(path[:depth]) for path in paths for depth in range(1, len(path))}
    homes = defaultdict(set)
    for path in paths if by_name else ():
        if len(path) > 1 and path[0] != path[-1]:
            homes[path[-1]].add(path)
    nodes: dict[Place, Place | None] = {}
    for path in paths:
        node = _bare(path) if _bare(path) in larger else path
        while (
            node and len(homes.get(node[0], ())) == 1 and not set(home := next(iter(homes[node[0]]))[:-1]) & set(node)
        ):
            node = (*home, *node)
        nodes[path] = None if len(node) > 1 and TOTAL in node else node
    return nodes


def _names(nodes: list[Place], headings: list[str]) -> dict[Place, str]:
    """The finest places keep their own names. Those that repeat take their larger area's, or their code."""
    larger = dict.fromkeys(node[:depth] for node in nodes for depth in range(len(node) - 1, 0, -1))
    levels = [[node for node in nodes if node and node not in larger]]
    levels += [
        [node for node in larger if len(node) == depth] for depth in range(max(map(len, larger), default=0), 0, -1)
    ]
    names: dict[Place, str] = {(): ""}
    taken: set[str] = set()
    for level in levels:
        options = {node: _options(node, headings, is_larger=node in larger) for node in level}
        uses = Counter((rank, name.casefold()) for each in options.values() for rank, name in enumerate(each))
        for node, each in options.items():
            free = (
                name
                for rank, name in enumerate(each)
                if uses[rank, name.casefold()] == 1 and name.casefold() not in taken
            )
            names[node] = next(free, f"{each[0]} ({len(names)})")
        taken.update(names[node].casefold() for node in level)
    return names


def _options(node: Place, headings: list[str], *, is_larger: bool) -> list[str]:
    (name, _, code), above = node[-1].partition(CODED), _bare(node[:-1])
    if AGAIN in node[-1]:
        return [f"{bare(name)} ({node[-1].partition(AGAIN)[2]})"]
    level = headings[len(node) - 1] if len(node) < len(headings) else TOTAL
    marks = [level] * is_larger + [*above[-1:], code, ", ".join(reversed(above))]
    return [name, *(f"{name} ({mark})" if mark else name for mark in marks)]


def _as_last_spelt(nodes: dict[Place, Place | None], figures: Figures) -> dict[Place, Place | None]:
    """Rows of different years with one code are one place, whose name and larger area are those of the latest."""
    years: dict[Place, set[tuple[str, int]]] = defaultdict(set)
    for variable, places in figures.variables.items():
        for path, blocks in places.items():
            if (node := nodes.get(path)) and CODED in node[-1]:
                years[node].update((variable, when[0] if when else 0) for (when, _), block in blocks.items() if block)
    latest: dict[Place, Place] = {}
    for found in _with_one_code(years):
        if len(found) > 1 and not _overlap(years[node] for node in found):
            last = max(found, key=lambda node: max((name == "population", year) for name, year in years[node]))
            latest |= dict.fromkeys(found, last)
    if renamed := [f"{_bare(old)[-1]} = {_bare(new)[-1]}" for old, new in latest.items() if plain(old) != plain(new)]:
        same = listed(renamed, 4)
        figures.entries.note(
            tr(f"Por su código, son el mismo lugar: {same}.", f"By their codes, these are the same place: {same}.")
        )
    return {path: latest.get(node, node) if node else node for path, node in nodes.items()}


def _with_one_code(years: dict[Place, set[tuple[str, int]]]) -> list[list[Place]]:
    """Codes that two places bear in one year count only within their larger area."""
    by_code: dict[tuple[int, object], list[Place]] = defaultdict(list)
    by_area: dict[tuple[Place, object], list[Place]] = defaultdict(list)
    for node in years:
        code = code_key(node[-1].partition(CODED)[2])
        by_code[len(node), code].append(node)
        by_area[node[:-1], code].append(node)
    are_local = any(len(found) > 1 and _overlap(years[node] for node in found) for found in by_code.values())
    return list(by_area.values() if are_local else by_code.values())


def _overlap(sets: Iterable[set[tuple[str, int]]]) -> bool:
    return max(Counter(item for each in sets for item in each).values(), default=0) > 1


def _told(figures: Figures, node: Place) -> dict[str, str]:
    path = plain(node)
    told = next((figures.told[path[start:]] for start in range(len(path)) if path[start:] in figures.told), {})
    return told | {"code": node[-1].partition(CODED)[2]} if CODED in node[-1] else told


def _describe(entries: Entries, name: str, texts: dict[str, str]) -> None:
    for key, found in (("code", entries.codes), ("level", entries.levels)):
        if texts.get(key):
            found[name] = texts[key]


def without_borrowed_levels(entries: Entries) -> None:
    """A larger area that stands in the column of its members is not of their level."""
    levels = dict(entries.levels)
    for name, area in entries.part_of.items():
        if area in levels and levels[area] == levels.get(name):
            entries.levels.pop(area, None)


def _summed_by(path: Place, by_end: dict[tuple[int, str], dict[Place, Place]], names: dict[Place, str]) -> list[str]:
    """The places that a path like (total, Urban) stands for."""
    return [
        names[node]
        for other, node in by_end.get((len(path), bare(path[-1])), {}).items()
        if all(mine in (TOTAL, theirs) for mine, theirs in zip(_bare(path), _bare(other), strict=True))
    ]


def _list_places(figures: Figures, names: dict[Place, str]) -> None:
    entries = figures.entries
    for node, name in names.items():
        if node and name != TOTAL:
            entries.names[name] = None
            if len(node) > 1:
                entries.part_of[name] = names[node[:-1]]
            _describe(entries, name, _told(figures, node))
        if node and AGAIN in node[-1]:
            for namesake in ((*node[:-1], node[-1].partition(AGAIN)[0]), node):
                entries.namesakes[names.get(namesake, name)] = bare(node[-1])


def _apply_texts(figures: Figures, nodes: dict[Place, Place | None], names: dict[Place, str]) -> None:
    """What rows of the long table say of places overrules their columns."""
    entries = figures.entries
    for path, texts in figures.texts.items():
        name = names[nodes[path] or ()]
        entries.states_levels |= "level" in texts
        for each in [name] if name else entries.groups:
            _describe(entries, each, texts)
        if "part_of" in texts:
            entries.part_of[name] = texts["part_of"]
        if said := {key: texts[key] for key in BOUNDARY_TEXTS if key in texts}:
            entries.boundaries.setdefault(name, {}).update(said)


def name_places(figures: Figures, read: Reading) -> None:
    entries = figures.entries
    headings = max(([column.heading for column in block.having(*PLACES)] for block in read.blocks), key=len)
    filled = {path for places in figures.variables.values() for path, blocks in places.items() if any(blocks.values())}
    paths = [path for path in figures.places if path in filled or path in figures.texts]
    nodes = _resolved(paths, by_name=any(words.role_of(heading) == "part_of" for heading in headings))
    nodes = _as_last_spelt(nodes, figures)
    names = _names([node for node in dict.fromkeys(nodes.values()) if node is not None], headings)
    _list_places(figures, names)
    _apply_texts(figures, nodes, names)
    limits.GROUPS.check(len(entries.groups))
    by_end: dict[tuple[int, str], dict[Place, Place]] = defaultdict(dict)
    for path, kept in nodes.items():
        if kept:
            by_end[len(path), bare(path[-1])][path] = kept
    for variable, places in figures.variables.items():
        for path, blocks in places.items():
            if path not in filled:
                continue
            if (found := nodes[path]) is None:
                entries.crossed.append((variable, blocks, _summed_by(path, by_end, names)))
                entries.leave_out(
                    tr("sumas de varios lugares", "sums of several places"), sum(map(len, blocks.values()))
                )
            elif (into := entries.variables[variable].setdefault(names[found], blocks)) is not blocks:
                join(into, blocks)
    entries.prune()
