"""Several tables as one. None replaces another's figures unannounced."""

from collections.abc import Sequence

from fucaraccio.language import printable, quoted, tr
from fucaraccio.scenario.axes import STEP, TOTAL
from fucaraccio.sheets.assemble.joining import CENSUSES, joined
from fucaraccio.sheets.detect.proposal import variable_doubt
from fucaraccio.sheets.entries import Blocks, Entries, doubled, first_of, join
from fucaraccio.sheets.long import timing, totals
from fucaraccio.sheets.long.periods import calendar_years
from fucaraccio.sheets.tables import Table


def _presumes(table: Table, facet: str) -> bool:
    return all(facet in block.presumed for block in table.reading.blocks)


def merged(tables: Sequence[Table], first_year: int = 0, method: str = "") -> Entries:
    """A year in a census's title gives way to `first_year`; in the 1988 method, whose series cannot shift, to theirs
    too.
    """
    has_areas = any(name in table.entries.variables for table in tables for name in CENSUSES[1:])
    redate = not has_areas and "revised" not in (
        [method] if method else [table.entries.options.get("method") for table in tables]
    )
    _check_untitled(tables)
    whole = Entries()
    lone = _lone_place(tables)
    counted = {name for table in tables for name in table.entries.variables.get("population", {})}
    for table in sorted(tables, key=lambda each: _rank(each, first_year)):
        whole.notes |= table.entries.notes
        whole.files |= {block.grid.source: printable(str(table.path)) for block in table.reading.blocks}
        whole.options |= table.entries.options
        whole.absent |= table.entries.absent
        renamed = joined(table, whole, lone, counted)
        for variable, groups in table.entries.variables.items():
            for group, blocks in groups.items():
                if group in renamed:
                    dated = _dated(table, tables, variable, blocks, whole, first_year, redate=redate)
                    join(whole.variables[variable].setdefault(renamed[group], {}), dated)
    if "" in whole.part_of:
        area = whole.part_of.pop("")
        whole.part_of = dict.fromkeys([name for name in whole.groups or ["1"] if name != area], area) | whole.part_of
    if len(tables) > 1:
        _note_overruled(whole)
        _check_totals(whole)
    for groups in whole.variables.values():
        if groups.keys() == {TOTAL} and not whole.groups:
            groups[""] = groups.pop(TOTAL)
    return whole


def _lone_place(tables: Sequence[Table]) -> str:
    """The one place that only titles name. It is the whole run."""
    presuming = [table for table in tables if _presumes(table, "place")]
    titled = {name for table in presuming for block in table.reading.blocks for name in block.facets.place}
    titled &= {name for table in tables if len(table.entries.names) == 1 for name in table.entries.names}
    if len(titled) != 1:
        return ""
    name = titled.pop()
    is_listed = any(name in table.entries.names and not _presumes(table, "place") for table in tables)
    return "" if is_listed else name


def _check_totals(whole: Entries) -> None:
    """One table may hold the totals of another's figures."""
    for name, groups in whole.variables.items():
        for blocks in groups.values():
            totals.within_group(whole, name, blocks, 1)
    totals.across_groups(whole, {})


def _rank(table: Table, first_year: int) -> tuple[bool, int, bool]:
    """The census goes first, and of several the latest: its spelling and its larger areas hold.

    Boundary changes go last, since they name places of both censuses.
    """
    groups = table.entries.variables.get("population", {})
    years = {when[0] if when else 9999 for blocks in groups.values() for when, _ in blocks}
    return (
        first_year not in years,
        -max(years, default=0),
        bool(table.entries.boundaries) and not table.entries.variables,
    )


def _dated(
    table: Table,
    tables: Sequence[Table],
    variable: str,
    blocks: Blocks,
    whole: Entries,
    first_year: int,
    *,
    redate: bool,
) -> Blocks:
    """Rates whose only year is in their title hold throughout, unless other tables give other years."""
    if not _presumes(table, "when"):
        return blocks
    years = {
        block.facets.when for each in tables if variable in each.entries.variables for block in each.reading.blocks
    }
    when = next(iter(blocks))[0]
    if len(years) > 1 or not when:
        return blocks

    start, end = calendar_years([when])[when]
    if variable in ("births", "deaths") and when[1]:  # those of several years, unless they are plainly one year's
        is_yearly = all(timing.timing_in(block.title) == timing.YEARLY for block in table.reading.blocks)
        if end - start > 1 or not is_yearly:
            return blocks
    if variable == "net_migration" and when[1]:  # with no year, they are those of each period
        blocks = {
            key: {age: entry._replace(value=entry.value * STEP / (end - start)) for age, entry in block.items()}
            for key, block in blocks.items()
        }
    if variable in CENSUSES:
        if (
            variable != "population"
            or not (first_year or (redate and _other_years(tables, when[0])))
            or first_year == when[0]
        ):
            return blocks
        source, year = printable(str(table.path)), first_year or _other_years(tables, when[0])
        whole.note(
            tr(
                f"AVISO: el título de {source} dice {when[0]}; se tomó como la población de {year}.",
                f"WARNING: the title of {source} says {when[0]}; it was taken as the population of {year}.",
            )
        )
    return {(None, sex): block for (_, sex), block in blocks.items()}


def _other_years(tables: Sequence[Table], year: int) -> int:
    """The first year of the series, if none of them has this one."""
    years = {
        when[0]
        for table in tables
        if not _presumes(table, "when")
        for _, _, when, _, _ in table.entries.blocks()
        if when
    }
    return 0 if year in years else min(years, default=0)


def _note_overruled(whole: Entries) -> None:
    """Within one table, a row with a group or a year overrides one without. Between two, that is announced."""
    for variable, groups in whole.variables.items():
        for group, blocks in groups.items():
            for (when, sex), block in blocks.items():
                wider = (groups.get(g, {}).get((w, s)) for g in {group, ""} for w in {when, None} for s in {sex, ""})
                for other in wider:
                    if other and (old := first_of(other).source) != (new := first_of(block).source):
                        if (
                            variable == "population"
                            and other in blocks.values()
                            and None not in other
                            and None not in block
                        ):
                            raise doubled(first_of(block), first_of(other))
                        text = tr(
                            f"AVISO: {variable} de {new} vale, donde lo da, en lugar del de {old}.",
                            f"WARNING: {variable} from {new} holds, where it is given, in place of that from {old}.",
                        )
                        whole.note(text)
                        whole.subjects[text].add(group)


def _check_untitled(tables: Sequence[Table]) -> None:
    """Untitled head counts are the population only if no other table gives that of the same people."""
    censuses = [table for table in tables if "population" in table.entries.variables]
    for table in censuses:
        block = next((block for block in table.reading.blocks if "variable" in block.presumed), None)
        for other in censuses if block else ():
            if (
                block
                and other is not table
                and _same_people(table.entries.variables["population"], other.entries.variables["population"])
            ):
                name = quoted(other.path)
                doubt = variable_doubt(
                    block,
                    tr(
                        f"no dice qué trae, y {name} también da la población.",
                        f"does not say what it holds, and {name} gives the population too.",
                    ),
                )
                doubt.table = table.path
                raise doubt


def _same_people(one: dict[str, Blocks], other: dict[str, Blocks]) -> bool:
    """The same groups and sexes; not a total beside its parts, nor a census of another year and like size."""
    for group, blocks in one.items():
        rival = other.get(group) or other.get("") or (None if group else next(iter(other.values())))
        if not rival or not {sex for _, sex in blocks} & {sex for _, sex in rival}:
            continue
        years, other_years = ({when for when, _ in each} for each in (blocks, rival))
        size, other_size = (
            sum(entry.value for block in each.values() for entry in block.values()) / len({when for when, _ in each})
            for each in (blocks, rival)
        )
        is_other_year = None not in years | other_years and not years & other_years and size / 2 < other_size < size * 2
        if not is_other_year and size != other_size:
            return True
    return False
