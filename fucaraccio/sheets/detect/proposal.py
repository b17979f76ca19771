"""A file's reading: which sheets and blocks count, and what holds where their headings are silent."""

from collections import defaultdict
from collections.abc import Iterator

from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import folded, listed, quoted, tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets.corrections import Choice, Corrections, Doubt
from fucaraccio.sheets.detect import titles
from fucaraccio.sheets.detect.amendments import Amendments
from fucaraccio.sheets.detect.bands import Band, bands_of
from fucaraccio.sheets.detect.blocks import block_of, figures_in, is_table
from fucaraccio.sheets.detect.columns import drafts_of
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.formats.grid import Grid, Uncomputed, is_number, letters, place, text_of
from fucaraccio.sheets.reading import PLACES, Block, Facets, Reading
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words

DECIMALS = {"comma": ",", "point": ".", "": ""}
_CENSUSES = ("previous_population", "target_population")


def proposed(grids: list[Grid], corrections: Corrections, assumed: str, entries: Entries) -> Reading:
    """A table that does not say what it holds is taken to hold the `assumed` variable, if it may."""
    amendments = Amendments(corrections)
    blocks = [each for grid in _chosen(grids, corrections, entries) for each in _blocks(grid, amendments, entries)]
    if not blocks:
        raise InputError(
            tr(
                "no se encuentra una tabla. Debe tener una fila de encabezados y, debajo, cifras por edad, sexo, año "
                "o lugar.",
                "no table was found. It needs a row of headings and, under it, figures by age, sex, year or place.",
            )
        )
    only = amendments.filters()
    amendments.check_all_used()
    found = _told_apart([_completed(block, counts, amendments.stated, assumed, only) for block, counts in blocks])
    if not corrections.each("sheet"):
        _check_one_table(found)
    if corrections.one("decimal") not in DECIMALS:
        raise unknown(corrections.one("decimal"), ("comma", "point"))
    return Reading(found, only, DECIMALS[corrections.one("decimal")])


def _chosen(grids: list[Grid], corrections: Corrections, entries: Entries) -> list[Grid]:
    names = [folded(grid.name) for grid in grids]
    wanted = set()
    for name in corrections.each("sheet"):
        numbers = [str(number) for number in range(1, len(grids) + 1)]
        if folded(name) not in names + numbers:
            with at("--sheet"):
                raise unknown(name, [grid.name or "1" for grid in grids])
        wanted.add((names + numbers).index(folded(name)) % len(grids))
    chosen = [grid for number, grid in enumerate(grids) if (number in wanted if wanted else not grid.hidden)]
    if others := [quoted(grid.name) for grid in grids if not any(grid is each for each in chosen) and grid.rows]:
        kind = tr("otras hojas", "other sheets") if wanted else tr("hojas ocultas", "hidden sheets")
        entries.left_out[f"{kind} {listed(others, 6)}"] += 0
    return chosen


def _blocks(grid: Grid, amendments: Amendments, entries: Entries) -> Iterator[tuple[Block, bool]]:
    above: list[int] = []
    inherited = of_sheet = _sheet_facets(grid)._replace(place=())
    for band in bands_of(grid):
        band = band._replace(titles=[*above, *band.titles])
        _check_computed(band)
        drafts = drafts_of(band, amendments)
        if not is_table(band, drafts):
            rows = listed([row + 1 for row in band.figures], 4)
            sheet = f"{tr('hoja', 'sheet')} {quoted(grid.name)}, " * bool(grid.name)
            name = tr(
                f"{sheet}números fuera de una tabla (fila {rows})", f"{sheet}numbers outside a table (row {rows})"
            )
            entries.left_out[name] += figures_in(band, band.figures)
            above = [*band.titles, *band.levels, *band.figures][-20:]
            continue
        block, counts = block_of(band, drafts, amendments, entries)
        if block.having("value"):
            own = block.facets._replace(when=of_sheet.when or block.facets.when, sex=of_sheet.sex or block.facets.sex)
            inherited, above = own.over(inherited._replace(unit=inherited.unit * (not own.variable))), []
            yield block._replace(facets=inherited), counts


def _check_computed(band: Band) -> None:
    """A formula among years, as in a row of headings, hides what the table is."""
    for number in band.figures[:3]:
        row = band.grid.rows[number]
        if not band.levels or all(phrases.when_of(cell) for cell in row if is_number(cell)):
            for column, cell in enumerate(row):
                if isinstance(cell, Uncomputed) and not words.is_a("total", row[0]):
                    raise cell.error(*place(band.grid.source, number, column))


def _sheet_facets(grid: Grid) -> Facets:
    if words.is_a("unnamed_sheet", grid.name) and not phrases.when_of(grid.name):
        return Facets()
    said = phrases.facets_of(grid.name)
    variable = said.variable.replace(words.DERIVED, "") or words.variable_in_title(grid.name, by_age=True)
    return said._replace(variable=variable, sex="" if said.sex == "m" else said.sex)


def stated_by(block: Block, facet: str) -> set[object]:
    """What the headings, labels and sections of a block say of one facet."""
    said = [*block.sections.values(), *block.stubs.values()]
    for column in block.columns:
        if column.role == "value":
            said.append(column.facets)
        elif column.role not in ("code", "level"):
            said += column.meanings.values()
    return {value for each in said if (value := getattr(each, facet))}


def _completed(block: Block, counts: bool, stated: Facets, assumed: str, only: dict[str, list[str]]) -> Block:
    """The flags state what the table does not, and otherwise choose among what it has."""
    facets, presumed = block.facets, {"place"}
    if block.having("year"):  # there an empty cell means every year, whatever the title says
        facets = facets._replace(when=None)
    if block.having("sex"):
        facets = facets._replace(sex="")
    for facet, role, text in (
        ("when", "year", "-".join(str(y) for y in stated.when or () if y)),
        ("sex", "sex", stated.sex),
    ):
        if text and stated_by(block, facet) - {"both"}:
            only.setdefault(role, [text])
        elif text:
            facets = facets._replace(**{facet: getattr(stated, facet)})
    if not stated.when and not _sheet_facets(block.grid).when and not stated_by(block, "when"):
        presumed.add("when")
    named = stated_by(block, "variable") - {words.DERIVED}
    unnamed = not block.having("variable") and not all(column.facets.variable for column in block.having("value"))
    if (
        stated.variable
        and (stated.variable in named or len(named) > 1 or block.having("variable"))
        and not (stated.variable in _CENSUSES and stated.variable not in named and "population" in named)
    ):
        only["variable"] = [stated.variable]
        facets = facets._replace(variable=facets.variable or "population")
    elif stated.variable:
        only["variable"] = [stated.variable]
        block, facets = (
            _renamed(block, named if len(named) == 1 else {"population"}, stated.variable),
            facets._replace(variable=stated.variable),
        )
    elif unnamed and len(named) == 1 and not facets.variable and not block.sections:
        facets = facets._replace(variable=str(next(iter(named))))
    elif unnamed and not any(each.variable for each in block.sections.values()):
        if not facets.variable:
            presumed.add("variable")
        facets = facets._replace(variable=facets.variable or assumed)
        if facets.variable == "other" or (facets.variable == "population" and not counts and facets.unit != "per-cent"):
            raise variable_doubt(
                block,
                tr(
                    "no dice qué trae, o no parece una población.",
                    "does not say what it holds, or does not look like a population.",
                ),
            )
    if "when" in presumed and facets.when and facets.when[1] and facets.variable in ("", "population"):
        facets = facets._replace(when=None)  # a title's span of years is not the date of a census
    if facets.variable in ("", "other"):
        facets = facets._replace(variable=assumed)
    if stated.unit:
        block = block._replace(columns=[each._replace(facets=each.facets._replace(unit="")) for each in block.columns])
    return block._replace(facets=facets._replace(unit=stated.unit or facets.unit), presumed=frozenset(presumed))


def _renamed(block: Block, old: set[object], new: str) -> Block:
    def renamed(facets: Facets) -> Facets:
        return facets._replace(variable=new) if facets.variable in old else facets

    columns = [
        each._replace(
            facets=renamed(each.facets), meanings={cell: renamed(said) for cell, said in each.meanings.items()}
        )
        for each in block.columns
    ]
    return block._replace(columns=columns)


def variable_doubt(block: Block, problem: str) -> Doubt:
    first = block.having("value")[0]
    shown = [column.number for column in block.columns if column.role != "skip"][:5]
    cells = [[str(row + 1), *(text_of(block.grid.rows[row][c])[:24] for c in shown)] for row in block.rows[:4]]
    likely = ("population", "mx", "qx", "asfr", "deaths", "births", "net_migration")
    return Doubt(
        f"{tr('la columna', 'the column')} {quoted(first.heading)} {problem}",
        *place(block.grid.source, block.rows[0] if block.rows else 0, first.number),
        choices=[Choice(str(words.VARIABLES[name].label), [("variable", name)]) for name in likely],
        typed=("variable", ""),
        example="population",
        cells=[["", *map(letters, shown)], *cells],
    )


def _told_apart(blocks: list[Block]) -> list[Block]:
    """Sheets or blocks that are alike but for their names or titles are those of different places."""
    sheets = {block.grid.source: _sheet_facets(block.grid).place for block in blocks if not block.is_long}
    if sum(map(bool, sheets.values())) > 1:
        blocks = [
            _at(block, name[0]) if (name := sheets.get(block.grid.source)) and not stated_by(block, "place") else block
            for block in blocks
        ]
    alike = defaultdict(list)
    for number, block in enumerate(blocks):
        if not block.facets.place and not stated_by(block, "place") and not block.is_long:
            said = (frozenset(stated_by(block, facet)) for facet in ("variable", "when", "sex", "age"))
            alike[block.facets, *said].append(number)
    for numbers in alike.values():
        names = titles.differences([blocks[number].title for number in numbers]) if len(numbers) > 1 else [""]
        if all(names) and len(set(names)) == len(names) and max(map(len, names)) < 80:
            for number, words_of_its_own in zip(numbers, names, strict=True):
                blocks[number] = _at(blocks[number], words_of_its_own)
    if len({block.facets.place for block in blocks}) > 1:
        blocks = [block._replace(presumed=block.presumed - {"place"}) for block in blocks]
    return blocks


def _at(block: Block, name: str) -> Block:
    is_total = words.is_a("total", name.lstrip("0123456789-. "))
    return block._replace(facets=block.facets._replace(place=(TOTAL if is_total else name,)))


def _check_one_table(blocks: list[Block]) -> None:
    """Sheets that count the same people by different places are different tables: the user must choose."""
    censuses = [
        block
        for block in blocks
        if not block.is_long and "population" in (block.facets.variable, *stated_by(block, "variable"))
    ]
    kinds = {tuple(words.word(column.heading) for column in block.having(*PLACES)) for block in censuses}
    sheets = {block.grid.name: block for block in reversed(censuses)}
    if len(kinds) > 1 and len(sheets) > 1:
        raise sheet_doubt(list(reversed(sheets.values())))


def sheet_doubt(blocks: list[Block]) -> Doubt:
    names = listed(quoted(block.grid.name) for block in blocks)
    return Doubt(
        tr(
            f"el libro trae varias tablas de lo mismo, en las hojas {names}.",
            f"the workbook has several tables of the same thing, on the sheets {names}.",
        ),
        choices=[
            Choice(
                f"{block.grid.name}: {block.title or listed(column.heading for column in block.columns)}"[:150],
                [("sheet", block.grid.name)],
            )
            for block in blocks
        ],
    )
