"""A sheet's own cells, with their row numbers and column letters, and the role that each column was given."""

import re
from collections.abc import Iterable, Sequence

from fucaraccio.errors import InputError
from fucaraccio.language import printable, tr
from fucaraccio.report.screen.reading_tables import holds, role_in_words, variable_in_words
from fucaraccio.report.table import GAP, WIDTH, Table, width_of
from fucaraccio.sheets.detect import ranges
from fucaraccio.sheets.detect.bands import filled
from fucaraccio.sheets.detect.columns import Draft
from fucaraccio.sheets.detect.proposal import Sketch
from fucaraccio.sheets.formats.grid import Grid, letters, text_of
from fucaraccio.sheets.tables import TableFile

CELL = 14  # letters of a cell
# So that a view and its question fit on 24 lines.
FIRST_ROWS, LAST_ROWS, HEADING_ROWS, DATA_ROWS = 10, 2, 4, 4


def _short(cell: object) -> str:
    text = f"{cell:.6g}" if isinstance(cell, float) and not cell.is_integer() else text_of(cell)
    text = printable(" ".join(text.split()))
    return text if len(text) <= CELL else f"{text[: CELL - 2]}.."


def _view(grid: Grid, rows: Iterable[int], columns: Sequence[int], roles: dict[int, list[str]]) -> Table:
    """As many of the columns as fit, the first given being the most wanted."""
    rows = sorted(set(rows))
    depth = max(map(len, roles.values()), default=0)
    shown: dict[int, list[str]] = {}
    room = WIDTH - max(len(str(len(grid.rows))), len("..."))
    for column in dict.fromkeys(columns):
        role = [*roles.get(column, []), *[""] * depth][:depth]
        cells = [letters(column), *map(_short, role), *(_short(grid.rows[row][column]) for row in rows)]
        if (room := room - GAP - max(map(width_of, cells))) < 0:
            break
        shown[column] = cells
    stubs = [*[""] * (1 + depth), *(str(row + 1) for row in rows)]
    lines = [list(line) for line in zip(stubs, *(shown[column] for column in sorted(shown)), strict=True)]
    size = f"A1:{letters(len(grid.rows[0]) - 1)}{len(grid.rows)}"
    return Table([f"{grid.source} ({size})"], lines[: 1 + depth], lines[1 + depth :])


def of_sheet(grid: Grid, row: int = 0, column: int = 0) -> Table:
    """From a cell on, and the sheet's last rows. Empty rows and columns are passed over."""
    first = _with_something(grid, range(row, len(grid.rows)), FIRST_ROWS)
    rows = first + _with_something(grid, reversed(range(len(grid.rows))), LAST_ROWS)
    columns = sorted({each for number in rows for each in filled(grid.rows[number]) if each >= column})
    return _view(grid, rows, columns, {})


def _with_something(grid: Grid, rows: Iterable[int], most: int) -> list[int]:
    found: list[int] = []
    for row in rows:
        if len(found) == most:
            break
        if filled(grid.rows[row]):
            found.append(row)
    return found


def _role(draft: Draft) -> list[str]:
    if draft.role != "value":
        return ["?" if draft.role in ("", "text", "choice") else role_in_words(draft.role)]
    facets = draft.facets
    what, sex = variable_in_words(facets.variable or "value"), role_in_words(facets.sex)
    return list(filter(None, [what, sex, holds(facets._replace(variable="", sex=""))]))


def _cell_of(error: InputError) -> tuple[int | None, int | None]:
    where = "\n".join(error.where)
    row, column = re.search(r"(?m)^(?:fila|row) (\d+)$", where), re.search(r"(?m)^columna? ([A-Z]+)$", where)
    return (int(row[1]) - 1 if row else None), (ranges.columns_in(column[1])[0] if column else None)


def _of_sketch(sketch: Sketch, sheet: Grid, row: int | None, column: int | None) -> Table:
    band, drafts = sketch.band, sketch.drafts
    rows = [*band.levels[-HEADING_ROWS:], *band.figures[:DATA_ROWS]]
    if row is not None:
        rows += [each for each in (row - 1, row, row + 1) if each in band.body]
    labels = [draft.number for draft in drafts if draft.role not in ("value", "skip", "code")]
    figures = [draft.number for draft in drafts if draft.role == "value"]
    at_fault = [draft.number for draft in drafts if draft.number == column]
    columns = [*at_fault, *labels[:3], *figures[:2], *(draft.number for draft in drafts)]
    view = _view(sheet, rows, columns, {draft.number: _role(draft) for draft in drafts})
    headings = ", ".join(map(ranges.written_rows, ranges.runs_of(band.levels))) or "-"
    data = ranges.written_rows(range(band.figures[0], band.figures[-1] + 1))
    understood = tr(
        f"Lo entendido hasta aquí. Filas de encabezados: {headings}; de cifras: {data}.",
        f"Understood so far. Rows of headings: {headings}; of figures: {data}.",
    )
    return view._replace(title=[*view.title, understood])


def of_stop(file: TableFile, error: InputError) -> Table | None:
    """What was understood of the table where its reading stopped."""
    row, column = _cell_of(error)
    sketches = file.sketches.get(error, [])
    named = [each for each in sketches if each.band.grid.source in error.where]
    around = [each for each in named if row is not None and (row in each.band.body or row in each.band.levels)]
    if sketch := next(iter(around[::-1] or named or sketches), None):
        sheet = next(grid for grid in file.grids if grid.source == sketch.band.grid.source)
        return _of_sketch(sketch, sheet, row, column)
    grids = [grid for grid in file.grids if grid.rows and grid.rows[0]]
    grids = [grid for grid in grids if grid.source in error.where] or grids
    return of_sheet(grids[0]) if grids else None
