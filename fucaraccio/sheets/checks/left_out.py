"""People who would be lost: figures like those that were used, left out without the user's word."""

from fucaraccio import numerals
from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.scenario.axes import SEXES
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.formats.grid import letters, place
from fucaraccio.sheets.long.totals import agrees, compared
from fucaraccio.sheets.reading import Block, Column, Facets, Reading, roughly
from fucaraccio.sheets.words.vocabulary import VARIABLES

SAMPLE = 50  # rows by which two columns are compared
FEW_NUMBERS = 12


def no_column_of_people_is_lost(block: Block) -> None:
    """A column of the same sex or age as a used one may be a part of it, or a total. If it is neither, it is lost."""
    used: dict[Facets, list[Column]] = {}
    for column in block.having("value"):
        used.setdefault(_kind(column), []).append(column)
    sums: dict[Facets, list[float]] = {}
    for column in block.having("skip"):
        kind = _kind(column)
        variable = VARIABLES.get(kind.variable or block.facets.variable)
        is_alike = kind in used and (kind.sex in ("female", "male") or kind.age) and column.facets.place
        if column.stated or not (is_alike and variable and variable.people) or any(each.stated for each in used[kind]):
            continue
        if kind not in sums:
            sums[kind] = [sum(row) for row in zip(*(_figures(block, each) for each in used[kind]), strict=True)]
        figures = _figures(block, column)
        larger = sum(mine > theirs + len(used[kind]) for mine, theirs in zip(figures, sums[kind], strict=True))
        if 2 * larger > len(figures) and all(figure.is_integer() for figure in figures):
            raise _lost(block, column, used[kind][0])


def _kind(column: Column) -> Facets:
    return column.facets._replace(place=(), left_out="")


def _figures(block: Block, column: Column) -> list[float]:
    return [roughly(block.grid.rows[row][column.number]) for row in block.rows[:SAMPLE]]


def _lost(block: Block, column: Column, used: Column) -> Doubt:
    name, other, letter = quoted(column.heading), quoted(used.heading), letters(column.number)
    return Doubt(
        tr(
            f"la columna {name} quedaría fuera, pero trae más gente que {other}, que sí se usa.",
            f"the column {name} would be left out, but holds more people than {other}, which is used.",
        ),
        *place(block.grid.source, block.rows[0], column.number),
        choices=[
            Choice(tr("úsela", "use it"), [("column", f"{letter}=value")]),
            Choice(tr("déjela fuera", "leave it out"), [("column", f"{letter}=skip")]),
        ],
    )


def no_table_is_lost(reading: Reading, entries: Entries) -> None:
    """A sheet's notes hold a few numbers. Many, beside its rows or in rows of their own, are a part of its table."""
    for source, rows, count in entries.strays:
        blocks = [block for block in reading.blocks if block.grid.source == source]
        used = sum(len(block.rows) * len(block.having("value")) for block in blocks)
        if blocks and count >= max(FEW_NUMBERS, used / 4) and len(rows) > 2:
            span = f"{rows[0] + 1}-{rows[-1] + 1}"
            raise Doubt(
                tr(
                    f"las filas {span} traen {count} números que quedarían fuera de la tabla. Diga dónde está con "
                    "--cells y --headings, o deje fuera esas filas.",
                    f"rows {span} hold {count} numbers that would be left outside the table. Say where it is with "
                    "--cells and --headings, or leave those rows out.",
                ),
                *place(source, rows[0]),
                choices=[Choice(tr("déjelas fuera", "leave them out"), [("skip-rows", span)])],
            )


def sums_across_places_match(entries: Entries, scales: dict[str, float]) -> None:
    """A row like the nation's urban people is left out as the sum of each region's. It must not be less."""
    for variable, blocks, members in entries.crossed:
        groups = entries.variables.get(variable, {})
        parts = [groups[name] for name in members if name in groups]
        if not VARIABLES[variable].people or variable == "net_migration":
            continue
        for total, values in compared(blocks, parts) if parts else ():
            if total.value < sum(values) and not agrees(total.value, values, scales.get(variable, 1)):
                stated, added = numerals.brief(total.value), numerals.brief(sum(values))
                raise total.error(
                    tr(
                        f"esta cifra, {stated}, se entendió como la suma de varios lugares, pero ellos suman {added}. "
                        "Corríjala, o deje fuera su fila con --skip-rows.",
                        f"this figure, {stated}, was taken for the sum of several places, but they add up to {added}. "
                        "Correct it, or leave its row out with --skip-rows.",
                    )
                )


def no_sex_is_lost(reading: Reading, entries: Entries) -> None:
    """The columns in use have both sexes, and one was set aside as a total, as under a stray heading."""
    kept = {sex for blocks in entries.variables.get("population", {}).values() for _, sex in blocks}
    if len(kept) != 1 or not kept < set(SEXES) or reading.only:
        return
    for block in reading.blocks:
        for column in block.having("value"):
            said = column.facets.over(block.facets)
            if said.variable == "population" and said.sex in set(SEXES) - kept and any(_figures(block, column)):
                name = quoted(column.heading)
                raise InputError(
                    tr(
                        f"la columna {name} quedaría fuera, y con ella todo un sexo.",
                        f"the column {name} would be left out, and a whole sex with it.",
                    ),
                    *place(block.grid.source, block.rows[0], column.number),
                )
