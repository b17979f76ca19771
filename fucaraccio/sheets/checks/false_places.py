"""Words that were not understood are taken for a place. These say that they are a variable or a date instead."""

from collections.abc import Iterator
from typing import NamedTuple

from fucaraccio.language import quoted, tr
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.entries import year_label
from fucaraccio.sheets.long import timing
from fucaraccio.sheets.reading import PLACES, Block, bare
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words


class _Guess(NamedTuple):
    name: str
    flag: str  # that says what it is
    handle: str  # by which that flag names it
    column: str = ""  # the heading of its column, if it labels rows

    def choice(self, label: str, meaning: str) -> Choice:
        return Choice(label, [(self.flag, f"{self.handle}={meaning}")])


def check(block: Block) -> None:
    guesses = list(dict.fromkeys(_guesses(block)))
    if _are_classes_of_people(block, guesses):
        return
    for guess in guesses:
        name = quoted(guess.name)
        if meaning := words.variable_in_name(guess.name):
            problem = tr(
                f"{name} no parece un lugar, y no se sabe si es {meaning}, una parte u otra cosa.",
                f"{name} does not look like a place, and it is not known whether it is {meaning}, a part of it or "
                "something else.",
            )
        elif (years := phrases.years_in(guess.name)) and phrases.is_part_of_a_year(guess.name):
            meaning = year_label(min(years, key=year_label))
            problem = tr(
                f"{name} no es un lugar, sino parte de un año. Puede fechar una población, pero los nacimientos, las "
                "defunciones y los migrantes deben ser del año entero.",
                f"{name} is no place, but part of a year. It may date a population, but births, deaths and migrants "
                "must be those of the whole year.",
            )
        else:
            continue
        choices = [
            guess.choice(tr(f"es {meaning}", f"it is {meaning}"), meaning),
            guess.choice(tr("déjelo fuera", "leave it out"), "skip"),
        ]
        if guess.column:
            roles = {
                "variable": tr("son variables", "they are variables"),
                "group": tr("son grupos", "they are groups"),
            }
            choices += [Choice(label, [("column", f"{guess.column}={role}")]) for role, label in roles.items()]
        raise Doubt(problem, block.grid.source, choices=choices)


def _are_classes_of_people(block: Block, guesses: list[_Guess]) -> bool:
    """A population may be classed by a rate, as in `High fertility` and `Low fertility`."""
    named = {words.variable_in_name(guess.name) for guess in guesses}
    is_one_rate = len(named) == 1 and named.isdisjoint(("", *timing.COUNTS))
    has_sexes = bool(block.having("sex")) or any(column.facets.sex for column in block.columns)
    return is_one_rate and len(guesses) > 1 and block.facets.variable == "population" and has_sexes


def _guesses(block: Block) -> Iterator[_Guess]:
    """The places that neither a flag nor a heading like `Municipio` vouches for."""
    for column in block.columns:
        if column.stated:
            continue
        if column.role == "value":
            yield from (_Guess(name, "column", column.heading) for name in column.facets.place)
        elif column.role in PLACES and words.role_of(column.heading) not in (*PLACES, "code"):
            labels = {block.grid.rows[row][column.number]: None for row in block.rows}
            names = (name for cell in labels if cell in column.meanings for name in column.meanings[cell].place)
            yield from (_Guess(name, "label", name, column.heading) for name in names)
    for said in block.sections.values():
        if not said.left_out:
            yield from (_Guess(bare(name), "label", bare(name)) for name in said.place)
