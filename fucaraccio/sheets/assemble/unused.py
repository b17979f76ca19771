"""Whole tables that the user gave, and of which the run takes no figure."""

from collections import defaultdict
from typing import NamedTuple

from fucaraccio.language import listed, tr
from fucaraccio.names import shell_word
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets.entries import Entries, first_of, year_label
from fucaraccio.sheets.reading import When


class Held(NamedTuple):
    variable: str
    when: When | None
    is_a_sum: bool  # the people of a larger area, who only check those of its groups


Contents = dict[str, set[Held]]  # by file


def contents(entries: Entries) -> Contents:
    found, areas = defaultdict(set), {*entries.part_of.values(), TOTAL}
    for variable, place, when, _, block in entries.blocks():
        if block and (file := entries.files.get(first_of(block).source)):
            found[file].add(Held(variable, when, variable == v.POPULATION.name and place in areas))
    return found


def warn(entries: Entries, given: Contents, kept: Contents, skipped: set[tuple[str, When]], first_year: int) -> None:
    """`kept` is what was not spare of the `given`; `skipped`, the years that then had no place in the run."""
    for file, held in given.items():
        left = {each for each in kept.get(file, ()) if (each.variable, each.when) not in skipped}
        if left != held and all(each.is_a_sum for each in left):
            entries.note(_unused(file, held - left) + _as_targets(file, held, first_year))


def _unused(file: str, held: set[Held]) -> str:
    what = listed(sorted({each.variable for each in held}))
    if years := sorted({year_label(each.when) for each in held if each.when}):
        what += f": {listed(years, 4)}"
    return tr(f"AVISO: no se usa ninguna cifra de {file} ({what}).", f"WARNING: no figure of {file} is used ({what}).")


def _as_targets(file: str, held: set[Held], first_year: int) -> str:
    if not any(each.variable == v.POPULATION.name and each.when and each.when[0] > first_year for each in held):
        return ""
    command = f"fucaraccio read {shell_word(file)} --variable {v.TARGET_POPULATION.name} --save"
    return tr(
        f" Si son totales que la proyección debe alcanzar, dígalo así y vuelva a importar: {command}",
        f" If they are totals that the projection must meet, say so and import again: {command}",
    )
