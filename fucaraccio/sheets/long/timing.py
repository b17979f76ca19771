"""Flows that a table gives for another length of time than the long table's: a year's, for a whole period."""

from collections.abc import Callable

from fucaraccio.language import tr
from fucaraccio.scenario.axes import STEP
from fucaraccio.sheets.entries import Block, Entries, Entry, first_of
from fucaraccio.sheets.formats.grid import text_of
from fucaraccio.sheets.long.cell_numbers import scaled
from fucaraccio.sheets.long.periods import calendar_years, is_yearly
from fucaraccio.sheets.reading import Reading, When
from fucaraccio.sheets.words import vocabulary as words

COUNTS = ("net_migration", "births", "deaths")  # of a whole period, in the long table
RATE = "migration_rate"  # for one year


def restate(reading: Reading, entries: Entries) -> None:
    if entries.variables.keys().isdisjoint((*COUNTS, RATE)):
        return
    timing_of = _timings(reading)
    for name in COUNTS:
        _yearly_counts(entries, name, timing_of)
    for blocks in entries.variables.get(RATE, {}).values():
        for block in blocks.values():
            if timing_of(first := first_of(block)) == "five_yearly":
                _multiply(block, 1 / STEP)
                entries.note(
                    tr(
                        f"{first.source}: {RATE} viene por quinquenio, y se dividió por {STEP}.",
                        f"{first.source}: {RATE} is given for five years, and was divided by {STEP}.",
                    )
                )


def _timings(reading: Reading) -> Callable[[Entry], str]:
    """What a figure's heading or its row's label says, or else its title."""
    blocks = {(block.grid.source, row): block for block in reading.blocks for row in block.rows}

    def timing_of(entry: Entry) -> str:
        if (block := blocks.get((entry.source, entry.row))) is None:
            return ""
        own = [column.heading for column in block.columns if column.number == entry.column]
        own += [text_of(block.grid.rows[entry.row][column.number]) for column in block.having("variable", "unit")]
        return words.timing_in(" ".join(own)) or words.timing_in(block.title)

    return timing_of


def _yearly_counts(entries: Entries, name: str, timing_of: Callable[[Entry], str]) -> None:
    groups = entries.variables.get(name, {})
    spans = calendar_years({when for blocks in groups.values() for when, _ in blocks if when})
    # Migrants of a lone year, or of none, would stand for five.
    stands_for_a_period = name == "net_migration" and not is_yearly(list(spans))
    for blocks in groups.values():
        for (when, sex), block in list(blocks.items()):
            if timing_of(first := first_of(block)) != "yearly":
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
                )


def _years(when: When | None, spans: dict[When, tuple[int, int]], stands_for_a_period: bool) -> int:
    if when:
        return spans[when][1] - spans[when][0]
    return STEP if stands_for_a_period else 1


def _multiply(block: Block, factor: float) -> None:
    block.update({age: entry._replace(value=scaled(entry.value, factor)) for age, entry in block.items()})
