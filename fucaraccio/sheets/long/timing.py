"""Flows that a table gives for another length of time than the long table's: a year's, for a whole period."""

from collections.abc import Callable
from functools import lru_cache

from fucaraccio.errors import InputError
from fucaraccio.language import folded, listed, quoted, tr
from fucaraccio.scenario.axes import STEP
from fucaraccio.sheets.corrections import written
from fucaraccio.sheets.entries import Block, Entries, Entry, first_of
from fucaraccio.sheets.formats.grid import letters, text_of
from fucaraccio.sheets.long.cell_numbers import scaled
from fucaraccio.sheets.long.periods import calendar_years, is_yearly
from fucaraccio.sheets.reading import PER_PERIOD, PER_YEAR, Column, Reading, When
from fucaraccio.sheets.words import vocabulary as words

COUNTS = ("net_migration", "births", "deaths")  # of a whole period, in the long table
RATE = "migration_rate"  # for one year
# As words.toml calls them.
YEARLY, AVERAGE, BY_YEAR, WHOLE_PERIOD, FIVE_YEARLY = "yearly", "average", "by_year", "whole_period", "five_yearly"
UNCLEAR = "unclear"  # words of a whole period, beside others that may mean a year
TimingOf = Callable[[str, Entry], str]  # of a variable's figure


def restate(reading: Reading, entries: Entries) -> None:
    _check_flags(reading, entries)
    if entries.variables.keys().isdisjoint((*COUNTS, RATE)):
        return
    timing_of = _timings(reading)
    for name in COUNTS:
        _yearly_counts(entries, name, timing_of)
    _rates_of_periods(entries, timing_of)


@lru_cache(maxsize=1 << 12)
def timing_in(title: str, own: str = "", *, is_rate: bool = False) -> str:
    """What time a flow is of, by its title and its `own` heading or label. Empty if nothing casts doubt on its date."""
    mine, titled = words.timings_in(own), words.timings_in(title)
    overrules_title = WHOLE_PERIOD in mine and words.variable_in_name(own)  # not `By period`, over the dates
    if YEARLY in mine or (YEARLY in titled and not overrules_title):
        return YEARLY
    if is_rate:
        return FIVE_YEARLY if FIVE_YEARLY in mine | titled else ""
    said = mine if BY_YEAR in mine and WHOLE_PERIOD in titled else mine | titled
    if WHOLE_PERIOD in said:
        return UNCLEAR if said & {YEARLY, AVERAGE, BY_YEAR} else ""
    if AVERAGE in said:
        return YEARLY
    return BY_YEAR if BY_YEAR in said else ""


def _names(column: Column) -> list[str]:
    return [folded(letters(column.number)), folded(column.heading)]


def _check_flags(reading: Reading, entries: Entries) -> None:
    flows = [name for name in (*COUNTS, RATE) if name in entries.variables]
    for left, timing in reading.timings.items():
        columns = {name for block in reading.blocks for column in block.having("value") for name in _names(column)}
        if not flows or folded(left) not in (*flows, *columns):
            known = listed(flows or (*COUNTS, RATE))
            raise InputError(
                tr(
                    f"{quoted(left)} no es un flujo de esta tabla. Nombre su columna o su variable: {known}.",
                    f"{quoted(left)} is not a flow of this table. Name its column or its variable: {known}.",
                ),
                written(("column", f"{left}={timing}")),
            )


def _timings(reading: Reading) -> TimingOf:
    """What a flag says of a figure; or else its heading, its row's label and its title."""
    blocks = {(block.grid.source, row): block for block in reading.blocks for row in block.rows}
    told = {folded(left): timing for left, timing in reading.timings.items()}

    def timing_of(variable: str, entry: Entry) -> str:
        if (block := blocks.get((entry.source, entry.row))) is None:
            return ""
        column = next(each for each in block.columns if each.number == entry.column)
        if stated := [told[name] for name in (*_names(column), variable) if name in told]:
            return stated[0]
        row = block.grid.rows[entry.row]
        own = [column.heading, *(text_of(row[each.number]) for each in block.having("variable", "unit", "year"))]
        return timing_in(block.title, " | ".join(own), is_rate=variable == RATE)

    return timing_of


def _rates_of_periods(entries: Entries, timing_of: TimingOf) -> None:
    groups = entries.variables.get(RATE, {})
    spans = calendar_years({when for blocks in groups.values() for when, _ in blocks if when})
    stands_for_a_period = not is_yearly(list(spans))
    for blocks in groups.values():
        for (when, _), block in blocks.items():
            timing = timing_of(RATE, first := first_of(block))
            if timing == PER_PERIOD:
                years = _years(when if when and when[1] else None, spans, stands_for_a_period)
            else:
                years = STEP if timing == FIVE_YEARLY else 1
            if years > 1:
                _multiply(block, 1 / years)
                entries.note(
                    tr(
                        f"{first.source}: {RATE} viene por período, y se dividió por {years}.",
                        f"{first.source}: {RATE} is given for a period, and was divided by {years}.",
                    )
                    + _otherwise(RATE, PER_YEAR)
                )


def _otherwise(variable: str, timing: str) -> str:
    flag = f"--column {variable}={timing}"
    return tr(f" Si no es así, use {flag}.", f" If that is not so, use {flag}.")


def _yearly_counts(entries: Entries, name: str, timing_of: TimingOf) -> None:
    groups = entries.variables.get(name, {})
    spans = calendar_years({when for blocks in groups.values() for when, _ in blocks if when})
    # Migrants of a lone year, or of none, would stand for five.
    stands_for_a_period = name == "net_migration" and not is_yearly(list(spans))
    has_bare_years = any(end is None for _, end in spans)
    for blocks in groups.values():
        for (when, sex), block in list(blocks.items()):
            timing = timing_of(name, first := first_of(block))
            is_lone_year = bool(when and not when[1] and stands_for_a_period)
            years = STEP if is_lone_year else _years(when, spans, stands_for_a_period)
            if years == 1 or timing in ("", PER_PERIOD):
                continue
            if timing == UNCLEAR or (timing == BY_YEAR and has_bare_years):
                entries.note(_taken_whole(first.source, name, years) + _otherwise(name, PER_YEAR))
            elif when and is_lone_year:
                blocks[spans[when], sex] = blocks.pop((when, sex))
                entries.note(_taken_as_yearly(first.source, name) + _otherwise(name, PER_PERIOD))
            else:
                _multiply(block, years)
                entries.note(_multiplied(first.source, name, years) + _otherwise(name, PER_PERIOD))


def _taken_whole(source: str, name: str, years: int) -> str:
    return tr(
        f"AVISO: {source}: cada cifra de {name} se toma como el total de {years} años, no como la de un año.",
        f"WARNING: {source}: each figure of {name} is taken as the total of {years} years, not as one year's.",
    )


def _taken_as_yearly(source: str, name: str) -> str:
    return tr(
        f"{source}: cada cifra de {name} se toma como la de un año, no como el total de {STEP}.",
        f"{source}: each figure of {name} is taken as one year's, not as the total of {STEP}.",
    )


def _multiplied(source: str, name: str, years: int) -> str:
    return tr(
        f"{source}: {name} viene por año, y se multiplicó por los {years} años del período.",
        f"{source}: {name} is given for a year, and was multiplied by {years} years.",
    )


def _years(when: When | None, spans: dict[When, tuple[int, int]], stands_for_a_period: bool) -> int:
    if when:
        return spans[when][1] - spans[when][0]
    return STEP if stands_for_a_period else 1


def _multiply(block: Block, factor: float) -> None:
    block.update({age: entry._replace(value=scaled(entry.value, factor)) for age, entry in block.items()})
