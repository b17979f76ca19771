"""Titles which say that the figures are not quite those of their variable."""

from fucaraccio.language import tr
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.reading import Block
from fucaraccio.sheets.words import vocabulary as words


def check(block: Block, entries: Entries, *, is_told: bool) -> None:
    """`is_told`: the user has said what the figures are."""
    if block.having("variable"):
        return
    subject = words.subject_in(" ".join([block.title, *(column.heading for column in block.having("age"))]))
    variables = {column.facets.variable or block.facets.variable for column in block.having("value")}
    if subject == "some_people" and "population" in variables:
        entries.note(
            tr(
                f"AVISO: {block.grid.source}: por su título, cuenta solo a una parte de la población.",
                f"WARNING: {block.grid.source}: by its title, it counts only some of the people.",
            )
        )
    if is_told or len(variables) != 1:
        return
    variable = variables.pop()
    if subject == "fetal" and variable in ("deaths", "births", "population"):
        problem = tr(
            "trae defunciones fetales, que una proyección no usa. Busque las generales, o confirme qué trae.",
            "it holds fetal deaths, which a projection does not use. Find other deaths, or confirm what it holds.",
        )
    elif subject == "father" and variable in ("births", "asfr"):
        problem = tr(
            "va por edad del padre, y la fecundidad va por la de la madre. Busque esa tabla, o confirme qué trae.",
            "it goes by the father's age, and fertility goes by the mother's. Find that table, or confirm this one.",
        )
    else:
        return
    choice = Choice(tr("léala de todos modos", "read it all the same"), [("variable", variable)])
    raise Doubt(problem, block.grid.source, choices=[choice])
