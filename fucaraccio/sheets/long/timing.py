"""Flows that a table gives for another length of time than the long table's: a year's, for a whole period."""

from collections.abc import Callable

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
YEARLY, BY_YEAR, FIVE_YEARLY = "yearly", "by_year", "five_yearly"  # as words.toml calls them
TimingOf = Callable[[str, Entry], str]  # of a variable's figure


def restate(reading: Reading, entries: Entries) -> None:
    _check_flags(reading, entries)
    if entries.variables.keys().isdisjoint((*COUNTS, RATE)):
        return
    timing_of = _timings(reading)
    for name in COUNTS:
        _yearly_counts(entries, name, timing_of)
    _rates_of_periods(entries, timing_of)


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
    """What a flag says of a figure; or else its heading or its row's label; or else its title."""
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
        return words.timing_in(" ".join(own)) or words.timing_in(block.title)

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
    has_years_and_periods = len({end is None for _, end in spans}) > 1
    of_one_year = (PER_YEAR, YEARLY) if has_years_and_periods else (PER_YEAR, YEARLY, BY_YEAR)
    for blocks in groups.values():
        for (when, sex), block in list(blocks.items()):
            if timing_of(name, first := first_of(block)) not in of_one_year:
                continue
            if when and not when[1] and stands_for_a_period:
                blocks[spans[when], sex] = blocks.pop((when, sex))
            elif (years := _years(when, spans, stands_for_a_period)) > 1:
                _multiply(block, years)
                entries.note(
                    tr(
                        f"{first.source}: {name} viene por año, y se multiplicó por los {years} años del período.",
                        f"{first.source}: {name} is given for a year, and was multiplied by {years} years.",
                    )
                    + _otherwise(name, PER_PERIOD)
                )


def _years(when: When | None, spans: dict[When, tuple[int, int]], stands_for_a_period: bool) -> int:
    if when:
        return spans[when][1] - spans[when][0]
    return STEP if stands_for_a_period else 1


def _multiply(block: Block, factor: float) -> None:
    block.update({age: entry._replace(value=scaled(entry.value, factor)) for age, entry in block.items()})
