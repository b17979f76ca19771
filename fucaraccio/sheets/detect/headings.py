"""What the rows of headings say of each column of figures."""

from collections.abc import Sequence

from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets.detect.amendments import Amendments
from fucaraccio.sheets.formats.grid import Row, is_number, text_of
from fucaraccio.sheets.reading import OPEN_END, UNKNOWN_AGE, Facets
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import are_ages, span_of

UNKNOWN = "?"  # in `left_out`: a heading that names nothing that we know


def spread(levels: Sequence[Row], columns: Sequence[int], start: int) -> list[list[object]]:
    """Each level's cell over each column, with merged cells repeated. None of them begins left of `start`."""
    found: list[list[object]] = []
    edges: set[int] = set()
    for depth, row in enumerate(levels):
        cells = [row[column] for column in columns]
        below = [levels[-1][column] for column in columns]
        if depth < len(levels) - 1:
            cells = _centred(cells, below) or _merged(row, columns, start, edges)
        edges.update(c for i, c in enumerate(columns) if i and cells[i] != cells[i - 1])
        found.append(cells)
    return found


def _merged(row: Row, columns: Sequence[int], start: int, edges: set[int]) -> list[object]:
    current, over = "", {}
    for column in range(min(start, columns[0]), columns[-1] + 1):
        current = row[column] if row[column] != "" or column in edges else current
        over[column] = current
    return [over[column] for column in columns]


def _centred(cells: list[object], below: list[object]) -> list[object]:
    """Where the lowest headings repeat in rounds and each round has one heading above, wherever it stands."""
    size = below.index(below[0], 1) if below.count(below[0]) > 1 else 0
    if size < 2 or below != below[:size] * (len(below) // size):
        return []
    rounds = [[cell for cell in cells[i : i + size] if cell != ""] for i in range(0, len(cells), size)]
    return [each[0] for each in rounds for _ in range(size)] if all(len(each) == 1 for each in rounds) else []


def has_ages(cells: Sequence[object]) -> bool:
    said = [phrases.facets_of(cell, ages=True).age for cell in set(cells) if cell != ""]
    return are_ages(f"{span[0]}-{span[1] - 1}" if span[1] else f"{span[0]}+" for span in said if span)


def level(cells: Sequence[object], amendments: Amendments, *, ages: bool, placed: bool) -> tuple[list[Facets], str]:
    """One row of headings, and its text if it is only a caption. `placed`: a column gives the places."""
    cells = [amendments.meant(cell) for cell in cells]
    ages = ages and has_ages(cells)
    said = [_facets(cell, ages=ages) for cell in cells]
    totals = [bool(each.place) and words.is_a("total", each.place[0]) for each in said]
    names = {each.place[0] for each, total in zip(said, totals, strict=True) if each.place and not total}
    if len(names) == 1 and (caption := next(iter(names))) and words.is_caption(caption):
        said, names = [each._replace(place=()) for each in said], set()
    else:
        caption = ""
    # Names beside plain sexes, years, ages or variables are other figures, not groups.
    plain = any(
        cell != ""
        and not each.place
        and each.variable != words.DERIVED
        and words.role_of(cell) not in ("sex", "age", "year")
        for cell, each in zip(cells, said, strict=True)
    )
    of_sexes = any(each.sex for each in said)
    if names and placed and len(names) == 1 and not plain and not any(totals):
        said, names = [each._replace(place=()) for each in said], set()
    found = []
    for each, total in zip(said, totals, strict=True):
        named_like_it = (
            any(other.place and other.sex == each.sex and other.place[0] in names for other in said) if total else False
        )
        if total and named_like_it and not (plain and not each.sex):
            each = each._replace(place=(TOTAL,))
        elif total:
            each = each._replace(place=(), sex=each.sex or "both" * of_sexes)
        elif each.place and plain and not (each.sex or each.when):
            each = each._replace(left_out=UNKNOWN)
        found.append(each)
    return found, caption


def _facets(cell: object, *, ages: bool) -> Facets:
    if cell == "":
        return Facets()
    if text_of(cell) == "skip":
        return Facets(left_out="--label")
    if words.is_a("unknown", cell):
        return Facets(age=UNKNOWN_AGE) if ages else Facets(sex="unknown")
    if ages and words.is_a("open_end", cell):
        return Facets(age=OPEN_END)
    if cell in ("N", "n", "Nº", "N°", "No."):
        return Facets()
    said = phrases.facets_of(cell, ages=ages)
    if ages and said.place and words.is_a("unknown", said.place[0]):
        return said._replace(place=(), age=UNKNOWN_AGE)
    return Facets(place=(text_of(cell),)) if is_number(cell) and not (said.when or span_of(cell)) else said
