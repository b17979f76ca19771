"""Larger areas that stand among their own parts, like a country among its regions, put in their place."""

from collections import Counter, defaultdict

from fucaraccio.language import listed, quoted, tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.scenario.levels import key_of
from fucaraccio.sheets.entries import Entries, an_entry
from fucaraccio.sheets.long import nesting
from fucaraccio.sheets.long.nesting import Nesting, is_marked
from fucaraccio.sheets.long.sums import ODDS, Counts, counts_in
from fucaraccio.sheets.reading import Reading
from fucaraccio.sheets.words import vocabulary as words


def build(entries: Entries, reading: Reading, scales: dict[str, float]) -> None:
    """In the long table only a name like `País` or `Total norte` can be one."""
    is_long = all(block.is_long for block in reading.blocks)
    counts = next(iter(counts_in(entries, scales)), None)
    if counts is None or (is_long and counts.variable not in ("population", "previous_population")):
        return
    if not is_long:
        _nest(entries, counts, indents_of(reading, counts))
    _the_whole(entries, counts, is_long=is_long)


def indents_of(reading: Reading, counts: Counts) -> dict[str, int]:
    by_row = {
        (block.grid.source, row): block.grid.indents.get((row, block.stub.number), 0)
        for block in reading.blocks
        if block.stub and block.stub.role == "group" and block.grid.indents
        for row in block.rows
    }
    firsts = {name: an_entry(blocks) for name, blocks in counts.groups.items()}
    return {name: by_row.get((entry.source, entry.row), 0) for name, entry in firsts.items()}


def _nest(entries: Entries, counts: Counts, indents: dict[str, int]) -> None:
    siblings = defaultdict(list)
    for name in counts.among(list(entries.names)):
        siblings[entries.part_of.get(name)].append(name)
    found: Nesting = {}
    for names in siblings.values():
        if len(names) > 1:
            ways = (
                nesting.by_sums(counts, names),
                nesting.by_codes(counts, names, entries.codes),
                nesting.by_indents(counts, names, indents),
            )
            fullest = max(ways, key=len)
            found.update(fullest)
    _drop_own_parts(entries, counts, found)
    for name, parts in found.items():
        entries.part_of.update(dict.fromkeys(parts, name))
    if found:
        areas = listed((quoted(entries.namesakes.get(name, name)) for name in reversed(found)), 6)
        entries.note(
            tr(
                f"Son la suma de otros lugares, y no se cuentan dos veces: {areas}.",
                f"These are the sum of other places, and are not counted twice: {areas}.",
            )
        )


def _drop_own_parts(entries: Entries, counts: Counts, found: Nesting) -> None:
    """The urban and rural people of a region are those of its provinces again."""
    again = [name for name in entries.groups if entries.part_of.get(name) in found]
    for name in again:
        del entries.names[name], entries.part_of[name]
        counts.groups.pop(name, None)
        for groups in entries.variables.values():
            count = sum(map(len, groups.pop(name, {}).values()))
            entries.leave_out(tr("sumas de varios lugares", "sums of several places"), count)


def _the_whole(entries: Entries, counts: Counts, *, is_long: bool) -> None:
    """The largest place may be the total of all the others, wherever it stands."""
    top = [name for name in counts.among(list(counts.groups)) if name not in entries.part_of]
    name = max(top, key=counts.sizes.__getitem__, default="")
    others = [group for group in counts.among(entries.groups) if group != name]
    if not name or not others or TOTAL in counts.groups:
        return
    if name in entries.part_of.values():
        if len(top) == 1 and is_marked(name):
            _as_total(entries, name)
        return
    evidence = counts.evidence(name, others)
    is_whole = is_marked(name) or (not is_long and _is_the_country(entries, name))
    if (is_whole and evidence >= 0) or (not is_long and _is_plainly_the_sum(counts, name, others, evidence)):
        _as_total(entries, name)
    elif is_whole and not is_long and counts.sizes[name] > sum(counts.sizes[group] for group in others):
        entries.part_of.update(
            {group: name for group in entries.names if group != name and group not in entries.part_of}
        )
    elif evidence >= 0 and len(others) > 1:  # which chance may do
        entries.note(
            tr(
                f"AVISO: {quoted(name)} es la suma de los demás grupos, y se cuenta como uno más. Si es su total, "
                f'agregue --label "{name}=total".',
                f"WARNING: {quoted(name)} is the sum of the other groups, and counts as one more. If it is their "
                f'total, add --label "{name}=total".',
            )
        )


def _is_the_country(entries: Entries, name: str) -> bool:
    """A country's official name, in a column of states or provinces."""
    return words.is_a("country", name) and key_of(entries.levels.get(name, "")) not in ("", "country")


def _is_plainly_the_sum(counts: Counts, name: str, others: list[str], evidence: float) -> bool:
    """Round figures agree by chance more easily, but hardly in several different figures."""
    if len(others) < 2 or evidence < nesting.CORROBORATES:
        return False
    cells = counts.cells(name, others)
    is_exact = all(total == sum(parts) for total, parts in cells)
    return evidence >= ODDS or (is_exact and len(dict(cells)) > 1)


def _as_total(entries: Entries, name: str) -> None:
    entries.note(tr(f"{quoted(name)} es el total de los demás.", f"{quoted(name)} is the total of the others."))
    entries.part_of = {group: area for group, area in entries.part_of.items() if area != name}
    del entries.names[name]
    for groups in entries.variables.values():
        if name in groups:
            groups.setdefault(TOTAL, groups.pop(name))


def name_namesakes(entries: Entries) -> None:
    """The finest of the places that share a name keeps it; the others add their larger area's, or `total`."""
    larger, plain = set(entries.part_of.values()), entries.namesakes
    present = [name for name in plain if name in entries.names]
    groups = Counter(plain[name] for name in present if name not in larger)
    taken, new = entries.names.keys() - plain.keys(), {}
    for name in sorted(present, key=larger.__contains__):
        area = entries.part_of.get(name, "")
        marks = [TOTAL] if name in larger else []
        marks += [plain.get(area, area)] if area else []
        options = [f"{plain[name]} ({mark})" for mark in (*marks, *range(1, len(present) + 1))[: len(marks) + 99]]
        if groups[plain[name]] == (0 if name in larger else 1):
            options.insert(0, plain[name])
        new[name] = next((option for option in options if option not in taken), name)
        taken.add(new[name])
    if new:
        entries.rename(new)


def name_levels(entries: Entries, levels: tuple[str, ...]) -> None:
    """Each place takes the level of its depth. A single place above more depths than there are names has none."""
    if not levels:
        return
    depths = {}
    for name in entries.names:
        path = [name]
        while (area := entries.part_of.get(path[-1])) and area not in path:
            path.append(area)
        depths[name] = len(path) - 1
    has_root = list(depths.values()).count(0) == 1 and max(depths.values()) >= len(levels)
    for name, depth in depths.items():
        if 0 <= (position := depth - 1 if has_root else depth) < len(levels):
            entries.levels[name] = levels[position]
    entries.states_levels = True
