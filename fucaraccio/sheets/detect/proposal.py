"""A file's reading: which sheets and blocks count, and what holds where their headings are silent."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import folded, listed, quoted, tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets.corrections import NO_UNIT, Choice, Corrections, Doubt
from fucaraccio.sheets.detect import ranges, sheet_sexes, titles
from fucaraccio.sheets.detect.amendments import Amendments
from fucaraccio.sheets.detect.bands import Band
from fucaraccio.sheets.detect.blocks import block_of, figures_in, is_table
from fucaraccio.sheets.detect.columns import Draft, drafts_of
from fucaraccio.sheets.detect.told_columns import Role
from fucaraccio.sheets.detect.told_layout import Area, Layout, with_meanings, without_columns
from fucaraccio.sheets.entries import Entries, year_label
from fucaraccio.sheets.formats.grid import Grid, Uncomputed, is_number, letters, place, text_of
from fucaraccio.sheets.reading import MULTIPLES, PLACES, Block, Column, Facets, Reading
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words

DECIMALS = {"comma": ",", "point": ".", "": ""}
LONGEST_NAME = 80  # letters; more is a title, and no place
_CENSUSES = ("previous_population", "target_population")


class Sketch(NamedTuple):
    """A band and its columns as far as they were understood, to show if the table stops."""

    band: Band
    drafts: list[Draft]

    @property
    def is_long(self) -> bool:
        """Whether it has the headings of our own long table, which cannot be misunderstood."""
        return {"variable", "value"} <= {words.word(draft.heading) for draft in self.drafts}


def proposed(
    grids: list[Grid], corrections: Corrections, assumed: str, entries: Entries, sketches: list[Sketch] | None = None
) -> Reading:
    """A table that does not say what it holds is taken to hold the `assumed` variable, if it may."""
    proposer = _Proposer(grids, corrections, entries, [] if sketches is None else sketches)
    blocks = [each for sheet in _chosen(proposer.layout, corrections, entries) for each in proposer.blocks(sheet)]
    if not blocks:
        raise InputError(
            tr(
                "no se encuentra una tabla. Debe tener una fila de encabezados y, debajo, cifras por edad, sexo, año "
                "o lugar.",
                "no table was found. It needs a row of headings and, under it, figures by age, sex, year or place.",
            )
        )
    amendments = proposer.amendments
    only = amendments.filters()
    amendments.check_all_used()
    found = _told_apart([_completed(block, counts, amendments.stated, assumed, only) for block, counts in blocks])
    if not corrections.each("sheet") and not proposer.layout.sheets:
        _check_one_table(found)
    if corrections.one("decimal") not in DECIMALS:
        raise unknown(corrections.one("decimal"), ("comma", "point"))
    return Reading(found, only, DECIMALS[corrections.one("decimal")], proposer.depths, amendments.timings)


def _chosen(layout: Layout, corrections: Corrections, entries: Entries) -> list[int]:
    with at("--sheet"):
        wanted = {ranges.sheet_named(name, layout.names) for name in corrections.each("sheet")} | layout.sheets
    chosen = sorted(wanted) or [number for number, grid in enumerate(layout.grids) if not grid.hidden]
    if others := [quoted(grid.name) for number, grid in enumerate(layout.grids) if number not in chosen and grid.rows]:
        kind = tr("otras hojas", "other sheets") if wanted else tr("hojas ocultas", "hidden sheets")
        entries.left_out[f"{kind} {listed(others, 6)}"] += 0
    return [number for number in chosen if layout.grids[number].rows]


class _Proposer:
    def __init__(self, grids: list[Grid], corrections: Corrections, entries: Entries, sketches: list[Sketch]) -> None:
        self.layout, self.amendments = Layout(corrections, grids), Amendments(corrections)
        self.entries, self.sketches = entries, sketches
        self.depths = tuple(self.amendments.levels)  # unless they turn out to name columns

    def blocks(self, sheet: int) -> Iterator[tuple[Block, bool]]:
        """Each block of a sheet, and whether its figures look like head counts."""
        above: list[int] = []
        inherited = of_sheet = _sheet_facets(self.layout.grids[sheet])._replace(place=())
        for band, area in self.layout.bands(sheet, self.entries):
            band = band._replace(titles=[*above, *band.titles])
            _check_computed(band)
            drafts = self._drafts(band, sheet)
            if not (is_table(band, drafts) or self._is_told(drafts, sheet)):
                _report_stray(band, self.entries)
                above = [*band.titles, *band.levels, *band.figures][-20:]
                continue
            self.sketches.append(Sketch(band, drafts))
            block, counts = block_of(band, drafts, self.amendments, self.entries)
            if block.having("value"):
                _warn_of_two_years(block, of_sheet, self.entries)
                inherited, above = _inheriting(block.facets, of_sheet, inherited), []
                yield self._as_told(block._replace(facets=inherited), drafts, area), counts

    def _drafts(self, band: Band, sheet: int) -> list[Draft]:
        self.amendments.enter(band, sheet, self.layout.names)
        drafts = drafts_of(band, self.amendments)
        for draft in drafts:
            if not draft.names and (kept := self.amendments.kept([draft.handle])):  # --only, by the column's letter
                draft.role, draft.kept = "skip" if draft.role == "value" else draft.role, kept
        unwanted = _of_other_rows(band, drafts)
        if self.amendments.has_pattern:  # where a pattern picks the figures, those that no flag names are left out
            unwanted += [draft for draft in drafts if draft.role == "value" and not draft.stated]
        for draft in unwanted:
            draft.role, draft.stated = "skip", True
        return drafts

    def _is_told(self, drafts: list[Draft], sheet: int) -> bool:
        """What the user calls a table is one, whatever it looks like."""
        figures = [draft for draft in drafts if draft.role == "value"]
        if self.layout.is_told(sheet):
            return bool(figures)
        return any(draft.number in self.amendments.told for draft in figures)

    def _as_told(self, block: Block, drafts: list[Draft], area: Area) -> Block:
        told, order = self.amendments.told, self.amendments.level_columns
        columns = [_without_guessed_place(each, told.get(each.number, Role())) for each in block.columns]
        if order:
            self.depths = ()
            columns.sort(key=lambda each: order.index(each.number) if each.number in order else len(order))
        left_out = {draft.number for draft in drafts if draft.role == "skip" and draft.stated and not draft.kept}
        return with_meanings(without_columns(block._replace(columns=columns), left_out), area)


def _of_other_rows(band: Band, drafts: list[Draft]) -> list[Draft]:
    """Text that only the rows left out by --only have. Merged labels would stand further left."""
    filters = [draft for draft in drafts if draft.kept]
    texts = [draft for draft in drafts if filters and draft.role == "text" and draft.number > filters[-1].number]
    rows = [band.grid.rows[number] for number in band.figures] if texts else []
    kept = [row for row in rows if all(folded(text_of(row[each.number])) in each.kept for each in filters)]
    return [draft for draft in texts if kept and all(row[draft.number] == "" for row in kept)]


def _without_guessed_place(column: Column, told: Role) -> Column:
    """A heading that stands for an age or a year is not a place's name as well."""
    if told.facets.age or told.facets.when:
        return column._replace(facets=column.facets._replace(place=told.facets.place))
    return column


def _inheriting(own: Facets, of_sheet: Facets, earlier: Facets) -> Facets:
    """A sheet's name holds over a title, and a title holds for the blocks below until another speaks."""
    own = own._replace(when=of_sheet.when or own.when, sex=of_sheet.sex or own.sex)
    return own.over(earlier._replace(unit="", age=None) if own.variable else earlier)


def _warn_of_two_years(block: Block, of_sheet: Facets, entries: Entries) -> None:
    titled, named = block.facets.when, of_sheet.when
    if titled and named and not titled[1] and titled != named and not stated_by(block, "when"):
        source, year = block.grid.source, year_label(named)
        entries.note(
            tr(
                f"AVISO: {source}: la hoja dice {year} y el título {titled[0]}. Vale la hoja, salvo que use --year.",
                f"WARNING: {source}: the sheet says {year} and the title {titled[0]}. The sheet holds, unless you "
                "use --year.",
            )
        )


def _report_stray(band: Band, entries: Entries) -> None:
    rows = listed([row + 1 for row in band.figures], 4)
    sheet = f"{tr('hoja', 'sheet')} {quoted(band.grid.name)}, " if band.grid.name else ""
    name = tr(f"{sheet}números fuera de una tabla (fila {rows})", f"{sheet}numbers outside a table (row {rows})")
    entries.left_out[name] += (count := figures_in(band, band.figures))
    entries.strays.append((band.grid.source, band.figures, count))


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
    presumed = {"place"}
    if not stated.when and not _sheet_facets(block.grid).when and not stated_by(block, "when"):
        presumed.add("when")
    block = _with_year_and_sex(block, stated, only)
    if stated.variable:
        block = _with_stated_variable(block, stated.variable)
        only["variable"] = [stated.variable]
    elif _lacks_variable(block):
        if shared := _neighbours_variable(block):
            block = _with(block, variable=shared)
        else:
            if not block.facets.variable:
                presumed.add("variable")
            _check_what_it_holds(block, block.facets.variable or assumed, counts)
    facets = block.facets
    if facets.variable in ("", "other"):
        facets = facets._replace(variable=assumed)
    if "when" in presumed and facets.when and facets.when[1] and _may_be_census(block, presumed, assumed):
        facets = facets._replace(when=None)  # a title's span of years is not the date of a census
    return _with_unit(block._replace(facets=facets, presumed=frozenset(presumed)), stated.unit)


def _with(block: Block, **facets: Any) -> Block:
    return block._replace(facets=block.facets._replace(**facets))


def _may_be_census(block: Block, presumed: set[str], assumed: str) -> bool:
    return (assumed if "variable" in presumed else block.facets.variable) in ("", "population")


def _with_year_and_sex(block: Block, stated: Facets, only: dict[str, list[str]]) -> Block:
    if block.having("year"):  # there an empty cell means every year, whatever the title says
        block = _with(block, when=None)
    if block.having("sex"):
        block = _with(block, sex="")
    for facet, role, text in (("when", "year", year_label(stated.when)), ("sex", "sex", stated.sex)):
        if text and stated_by(block, facet) - {"both"}:
            only.setdefault(role, [text])
        elif text:
            block = _with(block, **{facet: getattr(stated, facet)})
    return block


def _variables_named(block: Block) -> set[object]:
    return stated_by(block, "variable") - {words.DERIVED}


def _with_stated_variable(block: Block, variable: str) -> Block:
    """--variable chooses among several, and otherwise says what the figures are."""
    named = _variables_named(block)
    is_among_them = variable in named or len(named) > 1 or block.having("variable")
    is_another_census = variable in _CENSUSES and variable not in named and "population" in named
    if is_among_them and not is_another_census:
        return _with(block, variable=block.facets.variable or "population")
    return _with(_renamed(block, named if len(named) == 1 else {"population"}, variable), variable=variable)


def _lacks_variable(block: Block) -> bool:
    """Whether some figures have no heading, label or section that says what they are."""
    if block.having("variable") or all(column.facets.variable for column in block.having("value")):
        return False
    return not any(each.variable for each in block.sections.values())


def _neighbours_variable(block: Block) -> str:
    """`Deaths, Men, Women`: the columns that name no variable hold the one that is named."""
    named = _variables_named(block)
    if len(named) == 1 and not block.facets.variable and not block.sections:
        return str(next(iter(named)))
    return ""


def _check_what_it_holds(block: Block, variable: str, counts: bool) -> None:
    guessed = [name for column in block.having("value") if not column.stated for name in column.facets.place]
    if any(map(words.variable_in_name, guessed)):
        return  # the check of false places has better advice
    if variable == "other" or (
        variable == "population" and not counts and block.facets.unit not in ("per-cent", *MULTIPLES)
    ):
        problem = tr(
            "no dice qué trae, o no parece una población.",
            "does not say what it holds, or does not look like a population.",
        )
        raise variable_doubt(block, problem)


def _with_unit(block: Block, unit: str) -> Block:
    if not unit:
        return block
    columns = [each._replace(facets=each.facets._replace(unit="")) for each in block.columns]
    return _with(block._replace(columns=columns), unit="" if unit == NO_UNIT else unit)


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
    blocks = _placed_by_area(_placed_by_title(_placed_by_sheet(blocks)))
    if len({block.facets.place for block in blocks}) > 1:
        blocks = [block._replace(presumed=block.presumed - {"place"}) for block in blocks]
    return blocks


def _placed_by_sheet(blocks: list[Block]) -> list[Block]:
    sheets = {block.grid.source: _sheet_facets(block.grid).place for block in blocks if not block.is_long}
    blocks, sheets = sheet_sexes.split(blocks, sheets)
    if sum(map(bool, sheets.values())) < 2 or _differ_as_told(blocks):
        return blocks
    return [
        _at(block, name[0]) if (name := sheets.get(block.grid.source)) and not stated_by(block, "place") else block
        for block in blocks
    ]


def _differ_as_told(blocks: list[Block]) -> bool:
    """Sheets that --cells tells apart, as by sex or by year, need no places to do so."""
    said = [block.sections.get(block.rows[0]) if block.rows else None for block in blocks]
    return all(said) and len(set(said)) == len(said) and all(len(block.sections) == 1 for block in blocks)


def _placed_by_title(blocks: list[Block]) -> list[Block]:
    alike, placed = defaultdict(list), list(blocks)
    for number, block in enumerate(blocks):
        if not block.facets.place and not stated_by(block, "place") and not block.is_long:
            said = (frozenset(stated_by(block, facet)) for facet in ("variable", "when", "sex", "age"))
            alike[block.facets, *said].append(number)
    for numbers in alike.values():
        names = titles.differences([blocks[number].title for number in numbers]) if len(numbers) > 1 else [""]
        if all(names) and len(set(names)) == len(names) and max(map(len, names)) < LONGEST_NAME:
            for number, words_of_its_own in zip(numbers, names, strict=True):
                placed[number] = _at(blocks[number], words_of_its_own)
    return placed


def _placed_by_area(blocks: list[Block]) -> list[Block]:
    """Titles that name different areas are of different places, whatever else they differ in."""
    names = [
        "" if block.facets.place or block.is_long or stated_by(block, "place") else titles.area_in(block.title)
        for block in blocks
    ]
    if len(set(map(folded, names)) - {""}) < 2:
        return blocks
    return [_at(block, name) if name else block for block, name in zip(blocks, names, strict=True)]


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
