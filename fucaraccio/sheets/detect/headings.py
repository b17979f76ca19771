"""What the rows of headings say of each column of figures."""

from collections.abc import Sequence
from typing import NamedTuple

from fucaraccio.language import quoted
from fucaraccio.scenario.axes import SEXES, STEP, TOTAL, age_label
from fucaraccio.sheets.formats.grid import Row, is_number, text_of
from fucaraccio.sheets.reading import OPEN_END, UNKNOWN_AGE, Facets, Span
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import are_ages, is_split_age, span_among, span_of

UNKNOWN = "?"  # in `left_out`: a heading that names nothing that we know
# People and their deaths, in a life table's symbols. Alone, each could be something else.
_SYMBOLS = (("N", "D"), ("Nx", "Dx"), ("nNx", "nDx"), ("Px", "Dx"), ("nPx", "nDx"))


def joined(levels: Sequence[Row]) -> list[Row]:
    """Rows of headings, with those made one that are the lines of the same labels."""
    found: list[Row] = []
    for row in levels:
        if found and any(map(is_split_age, found[-1], row)):
            found[-1] = [f"{text_of(a)} {text_of(b)}".strip() for a, b in zip(found[-1], row, strict=True)]
        else:
            found.append(row)
    return found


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
    said = [each for cell in set(cells) if cell != "" and (each := phrases.facets_of(cell, ages=True)).age]
    spans = {each.age for each in said if each.age}
    if are_ages(age_label(*span) for span in spans):
        return True
    # Too few to tell by themselves, but each with its sex, and cut where ages are: F_00_04, F_05_19.
    starts = {start for start, _ in spans}
    return 0 in starts and len(starts) > 1 and all(each.sex for each in said) and all(map(is_round, spans))


def is_round(span: Span) -> bool:
    return span[0] % STEP == 0 and (span[1] or 0) % STEP == 0


def level(cells: Sequence[object], *, ages: bool, placed: bool, any_spans: bool = False) -> tuple[list[Facets], str]:
    """One row of headings, and its text if it is only a caption. `placed`: a column gives the places.

    `any_spans`: the table is of a rate that may cover only a few ages.
    """
    said = _each(cells, ages=ages and (has_ages(cells) or any_spans))
    totals = [bool(each.place) and words.is_a("total", each.place[0]) for each in said]
    names = {each.place[0] for each, total in zip(said, totals, strict=True) if each.place and not total}
    plain = any(map(_is_plain, cells, said))
    caption = next(iter(names)) if len(names) == 1 and words.is_caption(*names) else ""
    if caption or (len(names) == 1 and placed and not plain and not any(totals)):
        said, names = [each._replace(place=()) for each in said], set()
    row = _Row.of(said, names, plain=plain)
    return [row.total(each) if total else row.other(each) for each, total in zip(said, totals, strict=True)], caption


class _Row(NamedTuple):
    """What a row of headings runs over, which tells what its totals and its unknown words are."""

    plain: bool  # whether some heading was wholly understood
    of_sexes: bool
    of_years: bool
    sexes_of_names: set[str]

    @classmethod
    def of(cls, said: list[Facets], names: set[str], *, plain: bool) -> "_Row":
        of_sexes = any(each.sex for each in said)
        of_years = len({each.when for each in said if each.when}) > 1 and not (names or of_sexes)
        return cls(plain, of_sexes, of_years, {each.sex for each in said if each.place and each.place[0] in names})

    def total(self, said: Facets) -> Facets:
        if self.of_years:
            return Facets(left_out=quoted(said.place[0]))
        if said.sex in self.sexes_of_names and (said.sex or not self.plain):
            return said._replace(place=(TOTAL,))
        return said._replace(place=(), sex=said.sex or ("both" if self.of_sexes else ""))

    def other(self, said: Facets) -> Facets:
        """Names beside plain sexes, years, ages or variables are other figures, not groups."""
        return said._replace(left_out=UNKNOWN) if said.place and self.plain and not (said.sex or said.when) else said


def _is_plain(cell: object, said: Facets) -> bool:
    """Whether all of a heading was understood."""
    is_caption = words.role_of(cell) in ("sex", "age", "year")
    return cell != "" and not said.place and said.variable != words.DERIVED and not is_caption


def _each(cells: Sequence[object], *, ages: bool) -> list[Facets]:
    said = {cell: _facets(cell, ages=ages) for cell in cells}
    for cell, each in said.items():
        if each.age and each.age[1] is None:
            said[cell] = each._replace(age=span_among(cell, said) or each.age)
    for exposed, deaths in _SYMBOLS:
        if exposed in said and deaths in said:
            said |= {exposed: Facets("population"), deaths: Facets("deaths")}
    said |= _dates(said)
    if _are_translations(said):
        said = {cell: each._replace(place=()) if each.sex else each for cell, each in said.items()}
    unstated = [cell for cell in said if words.is_a("unknown", cell)]
    others = [each for cell, each in said.items() if cell not in unstated and not words.is_a("total", cell)]
    said |= {cell: _not_stated(text_of(cell), others) for cell in unstated}
    return [said[cell] for cell in cells]


def _dates(said: dict[object, Facets]) -> dict[object, Facets]:
    """Headings that differ only in their year, and name a day. `Lima 2010` and `Lima 2020` name the one place."""
    dates = phrases.dates_among(cell for cell, each in said.items() if each.place)
    if any(map(phrases.is_part_of_a_year, dates)):
        return {cell: Facets(place=(text_of(cell),)) for cell in dates}  # which a check will refuse
    return {cell: said[cell]._replace(place=()) for cell in dates if phrases.names_a_day(cell)}


def _are_translations(said: dict[object, Facets]) -> bool:
    """`Männer / Males` and `Frauen / Females` are not two places with one sex each."""
    sexed = {(each.place, each.sex) for cell, each in said.items() if each.sex in SEXES and "/" in str(cell)}
    places, sexes = {place for place, _ in sexed}, {sex for _, sex in sexed}
    return len(sexed) == len(places) == len(sexes) == len(SEXES) and all(places)


def _not_stated(heading: str, others: list[Facets]) -> Facets:
    """`No especificado` is one more of whatever its neighbours are."""
    if any(each.age for each in others):
        return Facets(age=UNKNOWN_AGE)
    if any(each.sex for each in others):
        return Facets(sex="unknown")
    if any(each.when for each in others):
        return Facets(left_out=quoted(heading))
    is_of_places = any(each.place and not words.is_caption(each.place[0]) for each in others)
    return Facets(place=(heading,)) if is_of_places else Facets(sex="unknown")


def _facets(cell: object, *, ages: bool) -> Facets:
    if cell in ("", "N", "n", "Nº", "N°", "No.") or words.is_a("continued", cell):
        return Facets()
    if text_of(cell) == "skip":
        return Facets(left_out="--label")
    if ages and words.is_a("open_end", cell):
        return Facets(age=OPEN_END)
    said = phrases.facets_of(cell, ages=ages)
    if ages and said.place and words.is_a("unknown", said.place[0]):
        return said._replace(place=(), age=UNKNOWN_AGE)
    return Facets(place=(text_of(cell),)) if is_number(cell) and not (said.when or span_of(cell)) else said
