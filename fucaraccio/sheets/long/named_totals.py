"""Totals that go by a name, like a country among its regions or each state above its municipalities."""

import re
from collections.abc import Sequence

from fucaraccio.language import listed, quoted, tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.entries import Blocks, Entries, an_entry
from fucaraccio.sheets.long.totals import agrees, compared, parts_of
from fucaraccio.sheets.words import vocabulary as words

CONVINCING = 6  # figures that agree: chance does not do that


class _Census:
    def __init__(self, groups: dict[str, Blocks], scale: float) -> None:
        self.groups, self.scale = groups, scale
        when, sex = next(iter(next(iter(groups.values()))))
        sex = sex if parts_of(next(iter(groups.values())), when, "", None) is None else ""
        self.sizes = {name: sum(parts_of(blocks, when, sex, None) or ()) for name, blocks in groups.items()}

    def evidence(self, name: str, parts: Sequence[str]) -> int:
        """How many figures show that a group is the sum of others: -1 if one denies it, and 0 if chance may."""
        size, sizes = self.sizes[name], [self.sizes[part] for part in parts]
        if not size or abs(size - sum(sizes)) > size / 1000:
            return -1
        cells = list(compared(self.groups[name], [self.groups[part] for part in parts]))
        if not cells or not all(agrees(total.value, values, self.scale) for total, values in cells):
            return -1
        scaled_copy = (
            len(parts) > 1
            and len(cells) > 2
            and all(values and abs(values[0] - total.value * sizes[0] / size) <= 1 for total, values in cells)
        )
        return 0 if scaled_copy else len({total.value for total, _ in cells if total.value % (10 * self.scale)})

    def nested(self, names: Sequence[str]) -> tuple[dict[str, list[str]], int]:
        """Each group that sums the run just before it, with that run; and how many groups are in no other."""
        top: list[str] = []
        sums: dict[str, list[str]] = {}
        doubtful = []
        for name in names:
            size, count, target = 0.0, 0, self.sizes[name]
            while count < len(top) and size < target * 0.9999 - 0.5:
                count += 1
                size += self.sizes[top[-count]]
            evidence = self.evidence(name, top[-count:]) if count else -1
            if (
                evidence >= CONVINCING
                or (evidence >= 0 and is_marked(name))
                or (evidence > 0 and size == target > 5000)
            ):
                doubtful += [name] * (evidence < CONVINCING and not is_marked(name))
                sums[name], top[-count:] = top[-count:], []
            top.append(name)
        if not any(len(parts) > 1 or is_marked(name) for name, parts in sums.items()) or (
            doubtful and not sums.keys() >= set(top)
        ):
            return {}, len(names)
        return sums, len(top)


def is_marked(name: str) -> bool:
    return words.is_a("whole", name) or (words.is_a("total", name) and len(name) > 3)


def find(entries: Entries, scale: float, *, is_long: bool) -> None:
    """Make them larger areas, or the total. In the long table only a name like `País` or `Total norte` can be one."""
    groups = entries.variables.get("population") or entries.variables.get("previous_population") or {}
    larger = set(entries.part_of.values())
    names = [name for name in groups if name not in ("", TOTAL) and name not in entries.part_of]
    names = [name for name in names if name not in larger] if not larger & set(names) else []
    if len(names) < 2 and not larger:
        return
    census = _Census(groups, scale) if groups else None
    if census and len(names) > 1 and not is_long and not larger:
        sums, _ = min(census.nested(names[::-1]), census.nested(names), key=lambda found: found[1])
        for name, parts in sums.items():
            entries.part_of.update(dict.fromkeys(parts, name))
        if sums:
            found = listed(map(quoted, reversed(sums)), 6)
            entries.note(
                tr(
                    f"Son la suma de otros lugares, y no se cuentan dos veces: {found}.",
                    f"These are the sum of other places, and are not counted twice: {found}.",
                )
            )
    if census:
        _the_whole(entries, census, is_long=is_long)


def _the_whole(entries: Entries, census: _Census, *, is_long: bool) -> None:
    top = [name for name in census.groups if name not in ("", TOTAL) and name not in entries.part_of]
    name = max(top, key=census.sizes.__getitem__, default="")
    within = [group for group, area in entries.part_of.items() if area == name]
    others = [group for group in entries.groups if group != name and group in census.groups]
    if not name or not others or (within and len(top) > 1):
        return _check_none_marked(entries, census, is_long=is_long)
    evidence = census.evidence(name, others)
    is_larger = census.sizes[name] > sum(census.sizes[group] for group in others)
    if within or (is_marked(name) and evidence >= 0) or (not is_long and len(others) > 1 and evidence > 1):
        if TOTAL not in census.groups and (not within or is_marked(name)):
            _as_total(entries, name)
    elif is_marked(name) and is_larger and not is_long:
        entries.part_of.update(
            {group: name for group in entries.names if group != name and group not in entries.part_of}
        )
    elif evidence >= 0 and len(others) > 1:
        entries.note(
            tr(
                f"AVISO: {quoted(name)} es la suma de los demás grupos, y se cuenta como uno más. Si es su total, "
                f'agregue --label "{name}=total".',
                f"WARNING: {quoted(name)} is the sum of the other groups, and counts as one more. If it is their "
                f'total, add --label "{name}=total".',
            )
        )
    return _check_none_marked(entries, census, is_long=is_long)


def _as_total(entries: Entries, name: str) -> None:
    entries.note(tr(f"{quoted(name)} es el total de los demás.", f"{quoted(name)} is the total of the others."))
    entries.part_of = {group: area for group, area in entries.part_of.items() if area != name}
    del entries.names[name]
    for groups in entries.variables.values():
        if name in groups:
            groups.setdefault(TOTAL, groups.pop(name))


def _check_none_marked(entries: Entries, census: _Census, *, is_long: bool) -> None:
    for name in entries.groups if not is_long and len(entries.groups) > 1 else ():
        if name not in census.groups:
            continue
        if re.match(r"(sub ?)?total\b", words.word(name)):
            problem = tr(
                f"{quoted(name)} parece un total, pero no es la suma de los lugares vecinos.",
                f"{quoted(name)} looks like a total, but is not the sum of the places next to it.",
            )
        elif words.is_a("subset", name) and TOTAL not in census.groups:  # a total would be checked against it
            problem = tr(
                f"{quoted(name)} parece parte de otro lugar, y su gente se contaría dos veces.",
                f"{quoted(name)} looks like a part of another place, and its people would count twice.",
            )
        else:
            continue
        raise Doubt(
            problem,
            *an_entry(census.groups[name]).where[:2],
            choices=[Choice(tr("déjelo fuera", "leave it out"), [("label", f"{name}=skip")])],
            typed=("label", f"{name}="),
            example="skip",
        )
