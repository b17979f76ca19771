"""Titles and names which say that the figures are not quite those of their variable."""

from fucaraccio.errors import InputError
from fucaraccio.language import listed, quoted, tr
from fucaraccio.sheets.corrections import NO_UNIT, Choice, Doubt
from fucaraccio.sheets.entries import Entries, an_entry
from fucaraccio.sheets.reading import Block, Reading
from fucaraccio.sheets.words import vocabulary as words

LOWEST_E0 = 30  # years: what is left at 60 is less, and no country's e0 has long been
MODERN = 1960  # since this year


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
    elif subject == "odd_unit" and variable in ("population", "births", "deaths", "net_migration"):
        problem = tr(
            "por su título, no cuenta de a uno, mil o un millón. Pase sus cifras a personas, o confirme qué trae.",
            "by its title, it counts in neither ones, thousands nor millions. Turn it into people, or confirm it.",
        )
    elif subject == "part_year" and variable in ("births", "deaths", "net_migration"):
        problem = tr(
            "por su título, cubre solo parte de un año. Busque la del año entero, o confirme qué trae.",
            "by its title, it covers only part of a year. Find that of the whole year, or confirm what it holds.",
        )
    elif subject in ("healthy", "later_age") and variable == "e0":
        raise _not_e0(tr("por su título", "by its title"), block.grid.source)
    else:
        return
    choice = Choice(tr("léala de todos modos", "read it all the same"), [("variable", variable)])
    raise Doubt(problem, block.grid.source, choices=[choice])


def no_flow_is_a_rate(block: Block, entries: Entries) -> None:
    """Under `Saldo migratorio (por mil habitantes)`, figures with decimals are not people."""
    name = block.facets.variable
    if name not in words.RATES_OF_FLOWS or not block.facets.unit.startswith("per-"):
        return
    series = (each for blocks in entries.variables.get(name, {}).values() for each in blocks.values())
    values = [entry.value for each in series for entry in each.values() if entry.source == block.grid.source]
    if 2 * sum(not value.is_integer() for value in values) > len(values):
        rates = {words.RATES_OF_FLOWS[name]} - {words.DERIVED}
        raise Doubt(
            tr(
                f"por su título y sus decimales, parece traer tasas y no {name}, que cuenta personas.",
                f"by its title and its decimals, it seems to hold rates and not {name}, which counts people.",
            ),
            block.grid.source,
            choices=[
                *(Choice(str(words.VARIABLES[rate].label), [("variable", rate)]) for rate in rates),
                Choice(tr("son personas", "they are people"), [("unit", NO_UNIT)]),
            ],
        )


def e0_is_at_birth(reading: Reading, entries: Entries) -> None:
    """Life expectancies at other ages show in their headings, which were taken for places, or in their size."""
    if not (groups := entries.variables.get("e0")):
        return
    where = an_entry(next(iter(groups.values()))).where[:1]
    others = [name for name in groups if words.is_a("at_an_age", name) or words.subject_in(name) == "healthy"]
    if others:
        shown = listed(map(quoted, others), 4)
        raise Doubt(
            tr(
                f"{shown}: no es un lugar, sino otra esperanza de vida. Solo sirve la total al nacer.",
                f"{shown}: that is no place, but another life expectancy. Only the whole one at birth serves.",
            ),
            *where,
            choices=[_only(name) for name in groups if words.is_a("at_birth", name)],
        )
    cells = [
        (when, entry) for blocks in groups.values() for (when, _), block in blocks.items() for entry in block.values()
    ]
    if "variable" not in reading.only and all(
        entry.value < LOWEST_E0 and when and when[0] >= MODERN for when, entry in cells
    ):
        raise _not_e0(tr(f"como no llega a {LOWEST_E0} años", f"being under {LOWEST_E0} years"), *where)


def _not_e0(reason: str, *where: str) -> InputError:
    return InputError(
        tr(
            f"{reason}, no es la esperanza de vida total al nacer. Busque esa tabla. Solo si lo es, use --variable e0.",
            f"{reason}, this is not the whole life expectancy at birth. Find that table. Only if it is, use "
            "--variable e0.",
        ),
        *where,
    )


def no_variant_is_a_place(reading: Reading, entries: Entries) -> None:
    """Low, medium and high may be social strata too, so without the word for a variant they only get a warning."""
    title = " ".join(block.title for block in reading.blocks)
    source = reading.blocks[0].grid.source
    names = [name for name in entries.names if words.is_a("variant", name) or words.is_a("names_variants", name)]
    if len(names) < 2:
        return
    shown = listed(map(quoted, names), 4)
    if all(words.is_variant(name, title) for name in names):
        middle = names[len(names) // 2]
        raise Doubt(
            tr(
                f"{shown} son variantes de una proyección, no lugares. Elija una.",
                f"{shown} are variants of a projection, not places. Choose one.",
            ),
            source,
            choices=[_only(name) for name in dict.fromkeys([middle, *names])],
        )
    if words.is_a("projected", title) and len(names) == len(entries.names):
        entries.note(
            tr(
                f"AVISO: {source}: {shown} se suman como grupos. Si son variantes, elija una con --only group=...",
                f"WARNING: {source}: {shown} are added up as groups. If they are variants, choose one with "
                "--only group=...",
            )
        )


def _only(name: str) -> Choice:
    return Choice(name, [("only", f"group={name}")])
