"""From a reading to its long table, tidied and checked."""

from fucaraccio.errors import InputError
from fucaraccio.language import listed, tr
from fucaraccio.sheets.checks import false_places, impossible, left_out, rules
from fucaraccio.sheets.corrections import Doubt
from fucaraccio.sheets.detect import proposal
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.long import ages, timing, totals, tree, unstated
from fucaraccio.sheets.long.applying import Watch, applied
from fucaraccio.sheets.long.places import name_places, without_borrowed_levels
from fucaraccio.sheets.long.storing import Clash
from fucaraccio.sheets.reading import Reading


def fill(reading: Reading, entries: Entries, watch: Watch | None, *, is_unit_told: bool = False) -> None:
    is_long = all(block.is_long for block in reading.blocks)
    for block in reading.blocks:
        false_places.check(block)
    try:
        figures = applied(reading, entries, watch)
    except Clash as clash:
        doubt = proposal.sheet_doubt(list({block.grid.name: block for block in reading.blocks}.values()))
        raise Doubt(f"{clash.problem} {doubt.question.capitalize()}", *clash.where, choices=doubt.choices) from None
    ages.tidy(figures, is_long=is_long)
    for name, places in figures.variables.items():
        unstated.infer_unknown_ages(name, places.values(), figures.scales.get(name, 1), figures.opened.get(name))
        for blocks in places.values():
            totals.within_group(entries, name, blocks, figures.scales.get(name, 1))
    name_places(figures, reading)
    if not (
        entries.variables or entries.options or entries.part_of or entries.codes or entries.levels or entries.boundaries
    ):
        names = listed(entries.left_out) or "-"
        raise InputError(
            tr(
                f"no queda ninguna cifra que usar. Quedó fuera: {names}.",
                f"no figure is left to use. Left out: {names}.",
            )
        )
    tree.build(entries, reading, figures.scales)
    rules.check(reading, entries, figures.scales)
    tree.name_namesakes(entries)
    without_borrowed_levels(entries)
    tree.name_levels(entries, reading.levels)
    totals.across_groups(entries, figures.scales, is_long=is_long, may_lack_parts=is_long)
    left_out.no_sex_is_lost(reading, entries)
    if not is_unit_told:
        impossible.check_per_cent(entries, figures.scales)
    impossible.check(entries, figures.scales, reading.blocks[0].grid.source, is_long=is_long)
    timing.restate(reading, entries)
    unstated.share_out(entries)
