"""Where a user says that a table is: --cells, --headings and --skip-rows. What they leave out is blanked."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from fucaraccio.errors import InputError, at
from fucaraccio.language import listed, quoted, tr
from fucaraccio.sheets.corrections import NO_HEADINGS, Corrections, written
from fucaraccio.sheets.detect import ranges
from fucaraccio.sheets.detect.bands import Band, bands_of, filled, is_figure
from fucaraccio.sheets.detect.meanings import in_turn, meanings_in
from fucaraccio.sheets.detect.ranges import Cells
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.formats.grid import Grid, Row
from fucaraccio.sheets.reading import Block, Facets
from fucaraccio.sheets.words import phrases

TITLE_ROWS = 12  # how far above a table its title is looked for


class Area(NamedTuple):
    """One --cells."""

    sheet: int | None = None  # None for every sheet
    cells: Cells = Cells()
    meanings: Sequence[Facets] = ()  # of all its figures, or of each row in turn
    flag: str = ""


class Layout:
    def __init__(self, corrections: Corrections, grids: list[Grid]) -> None:
        self.grids, self.names = grids, [grid.name for grid in grids]
        self.areas = [self._area(text) for text in corrections.each("cells")]
        self.headings = self._rows(corrections, "headings")
        self.skipped = self._rows(corrections, "skip-rows")

    def _area(self, text: str) -> Area:
        where, _, meaning = text.partition("=")
        flag = written(("cells", text))
        with at(flag):
            sheet, cells = ranges.on_sheet(where, self.names)
            area = Area(sheet, ranges.cells_in(cells), meanings_in(meaning.strip()) if meaning else (), flag)
            self._check_within(sheet, area.cells.rows)
        return area

    def _rows(self, corrections: Corrections, name: str) -> list[tuple[int | None, range]]:
        found = []
        for text in corrections.each(name):
            with at(written((name, text))):
                sheet, rest = ranges.on_sheet(text, self.names)
                if name == "headings" and rest.lower() in NO_HEADINGS:
                    found.append((sheet, range(0)))
                    continue
                for rows in map(ranges.rows_in, rest.replace(",", " ").split() or [rest]):
                    self._check_within(sheet, rows)
                    found.append((sheet, rows))
        return found

    def _check_within(self, sheet: int | None, rows: range) -> None:
        last = max(len(grid.rows) for number, grid in enumerate(self.grids) if sheet in (None, number))
        if rows.start >= last:
            raise InputError(tr(f"la hoja termina en la fila {last}.", f"the sheet ends at row {last}."))

    @property
    def sheets(self) -> set[int]:
        """Those that --cells names, if it always names one."""
        named = {area.sheet for area in self.areas}
        return set() if None in named else {sheet for sheet in named if sheet is not None}

    def is_told(self, sheet: int) -> bool:
        return any(each in (None, sheet) for each in (*(a.sheet for a in self.areas), *(s for s, _ in self.headings)))

    def bands(self, sheet: int, entries: Entries) -> Iterator[tuple[Band, Area]]:
        grid = _without_rows(self.grids[sheet], self._on(sheet, self.skipped), entries)
        if not self.is_told(sheet):
            yield from ((band, Area()) for band in bands_of(grid))
            return
        areas = [area for area in self.areas if area.sheet in (None, sheet)] or [Area()]
        are_headings_told = any(each in (None, sheet) for each, _ in self.headings)
        headings = sorted(self._on(sheet, self.headings))
        taken: list[tuple[Band, Area]] = []
        for area in areas:
            if are_headings_told:
                taken += [(band, area) for band in _as_told(grid, area.cells, headings)]
            else:
                taken += [(band, area) for band in _scanned(grid, area.cells)]
        _report_outside(grid, taken, entries)
        yield from taken

    def _on(self, sheet: int, runs: list[tuple[int | None, range]]) -> set[int]:
        size = len(self.grids[sheet].rows)
        return {row for each, run in runs if each in (None, sheet) for row in range(run.start, min(run.stop, size))}


def with_meanings(block: Block, area: Area) -> Block:
    """What `--cells A5:K20=male` says holds over what the table seems to say."""
    if not area.meanings:
        return block
    with at(area.flag):
        meanings = in_turn(list(area.meanings), len(block.rows), tr("filas de cifras", "rows of figures"))
    sections: dict[int, Facets] = {}
    section, last = Facets(), None
    for row, meaning in zip(block.rows, meanings, strict=True):
        section = block.sections.get(row, section)
        if (said := meaning.over(section)) != last:
            sections[row] = last = said
    return block._replace(sections=sections)


def without_columns(block: Block, columns: set[int]) -> Block:
    """The block on a grid where the columns that the user left out are empty."""
    if not columns:
        return block
    rows = list(block.grid.rows)
    for number in block.rows:
        rows[number] = ["" if column in columns else cell for column, cell in enumerate(rows[number])]
    return block._replace(grid=block.grid._replace(rows=rows))


def _count(row: Row) -> int:
    return sum(is_figure(cell) for cell in row if cell != "")


def _on_sheet(grid: Grid, text: str) -> str:
    return f"{tr('hoja', 'sheet')} {quoted(grid.name)}, {text}" if grid.name else text


def _without_rows(grid: Grid, skipped: set[int], entries: Entries) -> Grid:
    if not skipped:
        return grid
    rows, blank = list(grid.rows), [""] * len(grid.rows[0])
    for number in sorted(skipped):
        if number + 1 < len(rows) and _count(rows[number]) and _count(rows[number + 1]):
            # Labels that are merged down over the next row are its labels too.
            start = filled(rows[number + 1])[0]
            labels = [cell if not is_figure(cell) or phrases.when_of(cell) else "" for cell in rows[number][:start]]
            rows[number + 1] = [*labels, *rows[number + 1][start:]]
        rows[number] = blank
    which = listed(map(ranges.written_rows, ranges.runs_of(skipped)), 6)
    entries.left_out[_on_sheet(grid, f"--skip-rows {which}")] += sum(_count(grid.rows[row]) for row in skipped)
    return grid._replace(rows=rows)


def _only(grid: Grid, rows: Sequence[int], columns: range, titles: Sequence[int] = ()) -> Grid:
    width = len(grid.rows[0])
    start, stop = min(columns.start, width), min(columns.stop, width)
    kept: list[Sequence[Any]] = [[""] * width] * len(grid.rows)
    for number in rows:
        kept[number] = [""] * start + list(grid.rows[number][start:stop]) + [""] * (width - stop)
    for number in titles:
        kept[number] = grid.rows[number]
    return grid._replace(rows=kept)


def _titles(grid: Grid, top: int) -> list[int]:
    """The lines of text just above a table, which may give its year and its unit."""
    found: list[int] = []
    for number in reversed(range(max(0, top - TITLE_ROWS), top)):
        if _holds_figures(grid.rows[number]):
            break
        if 0 < len(set(grid.rows[number]) - {""}) <= 2:  # more would be some other table's headings
            found.insert(0, number)
    return found


def _holds_figures(row: Row) -> bool:
    """A year alone on its row opens a section."""
    cells = [cell for cell in row if cell != ""]
    return any(map(is_figure, cells)) and not (len(cells) == 1 and phrases.when_of(cells[0]))


def _scanned(grid: Grid, cells: Cells) -> list[Band]:
    rows = range(cells.rows.start, min(cells.rows.stop, len(grid.rows)))
    bands = bands_of(_only(grid, rows, cells.columns)) if rows else []
    if bands and (titles := _titles(grid, rows.start)):
        first = bands[0]
        titled = [grid.rows[number] if number in titles else row for number, row in enumerate(first.grid.rows)]
        bands[0] = first._replace(grid=first.grid._replace(rows=titled), titles=[*titles, *first.titles])
    return bands


def _as_told(grid: Grid, cells: Cells, headings: list[int]) -> Iterator[Band]:
    """A band under each set of headings. Cells that have none of their own take the nearest above."""
    stop = min(cells.rows.stop, len(grid.rows))
    sets = [levels for levels in _sets_of_headings(grid, headings) if levels[0] < stop]
    above = [levels for levels in sets if levels[-1] < cells.rows.start][-1:]
    sets = [*above, *(levels for levels in sets if levels[-1] >= cells.rows.start)] or [[]]
    for levels, end in zip(sets, [*(later[0] for later in sets[1:]), stop], strict=True):
        body = range(max(cells.rows.start, levels[-1] + 1 if levels else 0), end)
        titles = _titles(grid, levels[0] if levels else body.start)
        own = _only(grid, [*levels, *body], cells.columns, titles)
        is_one_column = len(cells.columns) == 1 or len(grid.rows[0]) == 1
        figures = [row for row in body if (_count(own.rows[row]) if is_one_column else _holds_figures(own.rows[row]))]
        if figures:
            yield Band(own, titles, levels, body, figures)


def _sets_of_headings(grid: Grid, headings: list[int]) -> list[list[int]]:
    """Rows of headings with no figures between them head the same table."""
    sets: list[list[int]] = []
    for row in headings:
        if sets and not any(map(_holds_figures, grid.rows[sets[-1][-1] + 1 : row])):
            sets[-1].append(row)
        else:
            sets.append([row])
    return sets


def _report_outside(grid: Grid, taken: list[tuple[Band, Area]], entries: Entries) -> None:
    inside: dict[int, list[range]] = {}
    for band, area in taken:
        for row in (*band.titles, *band.levels, *band.body):
            inside.setdefault(row, []).append(area.cells.columns)
    count = sum(
        is_figure(row[column])
        for number, row in enumerate(grid.rows)
        for column in filled(row)
        if not any(column in columns for columns in inside.get(number, ()))
    )
    if count:
        name = tr("números fuera de lo indicado", "numbers outside what was told")
        entries.left_out[_on_sheet(grid, name)] += count
