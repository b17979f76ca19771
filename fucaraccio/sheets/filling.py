"""From a reading to its long table, tidied and checked."""

from fucaraccio.errors import InputError
from fucaraccio.language import listed, quoted, tr
from fucaraccio.numerals import brief
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.detect import proposal
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.long import ages, named_totals, totals, unstated
from fucaraccio.sheets.long.applying import Clash, Watch, applied
from fucaraccio.sheets.long.places import name_places, without_borrowed_levels
from fucaraccio.sheets.reading import Reading
from fucaraccio.sheets.words.vocabulary import VARIABLES


def fill(reading: Reading, entries: Entries, watch: Watch | None) -> None:
    try:
        figures = applied(reading, entries, watch)
    except Clash as clash:
        doubt = proposal.sheet_doubt(list({block.grid.name: block for block in reading.blocks}.values()))
        raise Doubt(f"{clash.problem} {doubt.question.capitalize()}", *clash.where, choices=doubt.choices) from None
    ages.tidy(figures)
    for name, places in figures.variables.items():
        for blocks in places.values():
            totals.within_group(entries, name, blocks, figures.scales.get(name, 1))
    name_places(figures, reading)
    if not (entries.variables or entries.options or entries.part_of or entries.codes or entries.levels):
        left_out = listed(entries.left_out) or "-"
        raise InputError(
            tr(
                f"no queda ninguna cifra que usar. Quedó fuera: {left_out}.",
                f"no figure is left to use. Left out: {left_out}.",
            )
        )
    named_totals.find(
        entries, figures.scales.get("population", 1), is_long=all(block.is_long for block in reading.blocks)
    )
    without_borrowed_levels(entries)
    totals.across_groups(entries, figures.scales)
    _check_units(entries, figures.scales, reading.blocks[0].grid.source)
    unstated.share_out(entries)


def _check_units(entries: Entries, scales: dict[str, float], source: str) -> None:
    for name, groups in entries.variables.items():
        variable = VARIABLES[name]
        if name in scales or not (variable.per or name.endswith("population")):
            continue
        figures = [entry for blocks in groups.values() for block in blocks.values() for entry in block.values()]
        if variable.people:
            fractions = [entry.value for entry in figures[:2000] if entry.value % 1]
            if (
                2 * len(fractions) > len(figures[:2000])
                and all(round(value, 3) == value for value in fractions)
                and any(round(value, 2) != value for value in fractions)
            ):
                example = quoted(brief(fractions[0]))
                entries.note(
                    tr(
                        f"AVISO: {source} cuenta personas con tres decimales, como {example}. Si son miles, agregue "
                        f"--unit thousands.",
                        f"WARNING: {source} counts people to three decimals, like {example}. If they are thousands, "
                        f"add --unit thousands.",
                    )
                )
        elif entry := next((entry for entry in figures if entry.value > variable.bounds[1]), None):
            try:
                variable.check(entry.value, "revised")
            except InputError as error:
                if max(each.value for each in figures) / variable.per > variable.bounds[1]:
                    raise entry.error(error.problem) from None
                unit, label = (
                    ("per-cent", tr("por ciento", "per cent"))
                    if variable.per == 100
                    else ("per-thousand", tr("por mil", "per thousand"))
                )
                choice = Choice(tr(f"todas las cifras son {label}", f"all the figures are {label}"), [("unit", unit)])
                raise Doubt(error.problem, *entry.where, choices=[choice]) from None
