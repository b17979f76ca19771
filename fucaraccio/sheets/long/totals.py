"""Total rows and columns: checked against their parts, then set aside."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fucaraccio.language import listed, quoted, tr
from fucaraccio.numerals import brief
from fucaraccio.scenario.axes import SEXES, TOTAL
from fucaraccio.scenario.proportions import RATES
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.entries import Block, Blocks, Entries, Entry
from fucaraccio.sheets.formats.grid import letters
from fucaraccio.sheets.reading import UNKNOWN_AGE, Span, When
from fucaraccio.sheets.words.vocabulary import VARIABLES

# The parts of a large estimate are often sums of rounded figures themselves, and miss it by a few people.
SUMMED_ROUNDING, FEW_PEOPLE = 1e-5, 10


def agrees(total: float, parts: Sequence[float], scale: float = 1) -> bool:
    """Parts may miss their total by their rounding. That to thousands must be stated, or stay within 1 in 1000."""
    gap, half = abs(sum(parts) - total), (len(parts) + 1) / 2
    if gap < 1e-6 or gap <= min(abs(total) * SUMMED_ROUNDING, FEW_PEOPLE):
        return True
    figures = (total, *parts)
    grain = next((unit for unit in (1000, 100, 10, 1) if all(figure % unit == 0 for figure in figures)), 0)
    return gap <= half * min(grain, scale) or gap <= min(
        half * (1000 if grain == 1000 else 1), sum(map(abs, parts)) / 1000
    )


def check_total(total: Entry, parts: Sequence[float], scale: float, label: str = "Total") -> None:
    if not agrees(total.value, parts, scale):
        stated, added = brief(total.value), brief(sum(parts))
        raise Doubt(
            tr(
                f"el total dice {stated}, pero sus partes suman {added}. Corrija el total o las partes; si la tabla "
                f"no trae todas, deje fuera el total.",
                f"the total says {stated}, but its parts add up to {added}. Correct the total or the parts; if the "
                f"table does not hold them all, leave the total out.",
            ),
            *total.where,
            choices=[Choice(tr("deje fuera el total", "leave the total out"), [("label", f"{label}=skip")])],
        )


def _at(block: Block, age: Span | None) -> list[float] | None:
    if age in block:
        return [block[age].value]
    if age is None:
        return [entry.value for entry in block.values()]
    return [] if age == UNKNOWN_AGE else None


def parts_of(blocks: Blocks, when: When | None, sex: str, age: Span | None) -> list[float] | None:
    """The figures that make up one cell, or None if the group does not give it."""
    if (when, sex) in blocks:
        return _at(blocks[when, sex], age)
    if sex or not all((when, each) in blocks for each in SEXES):
        return [] if sex == "unknown" else None
    found = [_at(blocks[when, each], age) for each in SEXES]
    unknown = _at(blocks.get((when, "unknown"), {}), age) or []
    return None if None in found else [value for each in found for value in each or ()] + unknown


def within_group(entries: Entries, name: str, blocks: Blocks, scale: float) -> None:
    """Both sexes against each, and all ages against each."""
    adds_up = VARIABLES[name].people
    for when, sex in (
        list(blocks) if len(blocks) > 2 and name not in RATES else ()
    ):  # these may be by sex at some ages only
        if not sex and all((when, each) in blocks for each in SEXES):
            both = blocks.pop((when, sex))
            is_finer = adds_up and len(both) > 1 and all(list(blocks[when, each]) == [None] for each in SEXES)
            for age, total in both.items():
                if adds_up and (parts := parts_of(blocks, when, "", age)) is not None:
                    check_total(total, parts, scale)
                    entries.check_off()
                else:
                    entries.leave_out(tr(f"{name} de ambos sexos", f"{name} of both sexes"))
            if is_finer:
                entries.note(
                    tr(
                        f"AVISO: {name} por edad no viene por sexo, y no se usa.",
                        f"WARNING: {name} by age is not given by sex, and is not used.",
                    )
                )
    for block in blocks.values():
        if None in block and block.keys() - {None, UNKNOWN_AGE}:
            total = block.pop(None)
            if not adds_up:
                entries.leave_out(tr(f"{name} de todas las edades", f"{name} of all ages"))
                continue
            if not agrees(total.value, [entry.value for age, entry in block.items() if age != UNKNOWN_AGE], scale):
                check_total(total, [entry.value for entry in block.values()], scale)
            entries.check_off()


def compared(whole: Blocks, members: Sequence[Blocks]) -> Iterator[tuple[Entry, list[float]]]:
    """Each cell of a larger area that all its members give, with their figures."""
    for (when, sex), block in whole.items():
        found = [(entry, [parts_of(each, when, sex, age) for each in members]) for age, entry in block.items()]
        if None not in block and len(block) > 2 and any(None in parts for _, parts in found):  # their ages differ
            entry = next(iter(block.values()))._replace(value=sum(each.value for each in block.values()))
            found.append((entry, [parts_of(each, when, sex, None) for each in members]))
        for entry, parts in found:
            if None not in parts:
                yield entry, [value for each in parts for value in each or ()]


def members_of(entries: Entries) -> dict[str, list[str]]:
    """The groups within each larger area, at any depth, and within the total."""
    members = defaultdict(list)
    for group in entries.groups:
        seen, area = {group}, entries.part_of.get(group)
        while area and area not in seen:
            seen.add(area)
            members[area].append(group)
            area = entries.part_of.get(area)
        members[TOTAL].append(group)
    return members


def _lacks_parts(area: str, total: Entry, parts: list[float], own: Blocks, members: list[Blocks]) -> Doubt:
    """What is offered leaves out the area's own rows, or else its columns, and never a member's."""
    cells = [entry for block in own.values() for entry in block.values()]
    theirs = {entry.row for blocks in members for block in blocks.values() for entry in block.values()}
    if theirs.isdisjoint(rows := {entry.row for entry in cells}):
        flags = [("skip-rows", _run(first + 1, last + 1)) for first, last in _runs(rows)]
    else:
        runs = _runs({entry.column for entry in cells})
        flags = [("column", f"{letters(first)}:{letters(last)}=skip") for first, last in runs]
    is_one_sheet = len({entry.source for entry in cells}) == 1
    name, stated, added = quoted(area), brief(total.value), brief(sum(parts))
    return Doubt(
        tr(
            f"{name} dice {stated}, pero sus partes suman {added}. Agregue las que faltan; para usar solo estas, deje "
            "fuera su total.",
            f"{name} says {stated}, but its parts add up to {added}. Add those that are missing; to use only these, "
            "leave its total out.",
        ),
        *total.where,
        choices=[Choice(tr("use solo las partes", "use only the parts"), flags)] if is_one_sheet else [],
    )


def _runs(numbers: set[int]) -> list[tuple[int, int]]:
    """The first and last of each unbroken run."""
    firsts, lasts = (sorted(each for each in numbers if each + step not in numbers) for step in (-1, 1))
    return list(zip(firsts, lasts, strict=True))


def _run(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def across_groups(
    entries: Entries, scales: dict[str, float], *, is_long: bool = False, may_lack_parts: bool = True
) -> None:
    """A larger area's counts are its members' total, where they all give theirs. Otherwise they are data.

    A table of migrants with no census need not list all the members: that shows when it is joined to one.
    """
    short = dict[str, None]()
    for area, members in members_of(entries).items():
        for name, groups in entries.variables.items():
            if area not in groups or not VARIABLES[name].people or name == "target_population":
                continue
            if name == "net_migration" and "population" not in entries.variables and (is_long or area != TOTAL):
                continue
            given = [groups[member] for member in members if member in groups]
            years = {when for blocks in given for when, _ in blocks}
            if len(given) < len(members) and name != "population":
                continue
            totals = {key: groups[area].pop(key) for key in list(groups[area]) if key[0] in years}
            if _is_short(entries, area, totals, given, scales.get(name, 1), may_lack_parts=may_lack_parts):
                short[quoted(area)] = None
    if short:
        entries.note(
            tr(
                f"AVISO: la tabla no trae todas las partes de {listed(short, 6)}: su total es mayor. Se usan las "
                f"partes.",
                f"WARNING: the table lacks some parts of {listed(short, 6)}, whose total is larger. The parts are "
                f"used.",
            )
        )
    entries.prune()


def _is_short(
    entries: Entries, area: str, totals: Blocks, given: list[Blocks], scale: float, *, may_lack_parts: bool
) -> bool:
    """Check an area's totals against its members. Whether it has more people than they do."""
    checked, is_short = 0, False
    for total, parts in compared(totals, given):
        if area == TOTAL or agrees(total.value, parts, scale) or total.value <= sum(parts):
            check_total(total, parts, scale, "Total" if area == TOTAL else area)
        elif may_lack_parts:
            is_short = True
        else:
            raise _lacks_parts(area, total, parts, totals, given)
        checked += 1
    count = sum(map(len, totals.values()))
    entries.check_off(min(checked, count))
    if count > checked:
        entries.leave_out(tr("totales sin todas sus partes", "totals without all their parts"), count - checked)
    return is_short
