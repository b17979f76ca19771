"""What each column of a band is for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from fucaraccio.language import quoted, tr
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.detect.amendments import Amendments
from fucaraccio.sheets.detect.bands import Band, is_figure, numeric_columns
from fucaraccio.sheets.formats.grid import is_number, letters, place, text_of
from fucaraccio.sheets.reading import LABELS, PLACES, Facets
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import are_ages, span_of


@dataclass(eq=False)
class Draft:
    """A column while its role is being worked out."""

    number: int
    names: list[str]  # its headings, from the top down
    cells: list[object]  # a sample of those that are filled
    numeric: bool
    role: str = ""
    stated: bool = False  # by --column
    facets: Facets = field(default_factory=Facets)
    kept: set[str] = field(default_factory=set)
    of: int | None = None  # as in Column

    @property
    def heading(self) -> str:
        return " ".join(dict.fromkeys(self.names))

    @property
    def handle(self) -> str:
        """How a flag names it."""
        return self.heading or letters(self.number)


def excerpt(band: Band, columns: Sequence[int], row: int | None = None) -> list[list[str]]:
    """The headings and a few rows of some columns, to show with a doubt."""
    near = [each for each in band.figures if row is None or each >= row - 1][:4]
    return [["", *map(letters, columns)]] + [
        [str(number + 1), *(" ".join(text_of(band.grid.rows[number][column]).split())[:24] for column in columns)]
        for number in (*band.levels[-2:], *near)
    ]


def role_doubt(band: Band, column: Draft, problem: str, roles: Sequence[str], row: int | None = None) -> Doubt:
    labels = {
        "skip": tr("no hace falta: déjela fuera", "it is not needed: leave it out"),
        "group": tr("distingue grupos de personas", "it tells groups of people apart"),
        "value": tr("trae las cifras que busco", "it holds the figures that I want"),
        "population.male": tr("población masculina", "the male population"),
        "population.female": tr("población femenina", "the female population"),
    }
    shown = [c for c in range(max(0, column.number - 2), column.number + 2) if c < len(band.grid.rows[0])]
    return Doubt(
        problem,
        *place(band.grid.source, row if row is not None else (band.levels or band.figures)[-1], column.number),
        choices=[Choice(labels[role], [("column", f"{column.handle}={role}")]) for role in roles],
        typed=("column", f"{column.handle}="),
        example=roles[0],
        cells=excerpt(band, shown, row),
    )


def drafts_of(band: Band, amendments: Amendments) -> list[Draft]:
    sample, rows = band.sample(), band.grid.rows
    numeric = set(numeric_columns(sample))
    drafts = []
    for number in range(len(rows[0])):
        cells = [row[number] for row in sample if row[number] != ""]
        cells = cells or [cell for row in band.figures if (cell := rows[row][number]) != ""][:50]
        names = [" ".join(text_of(rows[row][number]).split()) for row in band.levels if rows[row][number] != ""]
        if cells or names:
            is_numeric = number in numeric or all(map(is_figure, cells))
            drafts.append(Draft(number, names, cells, is_numeric))
    all_names = {name for draft in drafts for name in draft.names}
    for draft in drafts:
        handles = [draft.heading, *draft.names] if draft.names else []
        draft.role, draft.facets = amendments.role(draft.number, handles, all_names)
        draft.stated, draft.kept = bool(draft.role), amendments.kept(handles)
        draft.cells = [amendments.meant(cell, *draft.names) for cell in draft.cells]
        draft.role = draft.role or _by_heading(draft, is_last=draft is drafts[-1])
    for draft in drafts:
        if not draft.stated:
            draft.role = _by_contents(draft, drafts)
    for role in ("age", "year", "sex", "variable", "unit"):
        _keep_one(drafts, role)
    _among_numbers(drafts)
    return drafts


def _by_heading(draft: Draft, *, is_last: bool) -> str:
    if not draft.names:
        return ""
    lowest = draft.names[-1]
    if words.word(lowest) in ("n", "no", "nº") and not set(map(text_of, draft.cells[:6])) <= {
        "1",
        "2",
        "3",
        "4",
        "5",
        "6",
    }:
        return "value"
    said = phrases.facets_of(lowest, ages=True)
    if draft.numeric and (said.age or said.when or said.sex or said.variable):
        return "value"
    role = next((role for name in reversed(draft.names) if (role := words.role_of(name))), "")
    if draft.numeric and role in LABELS and role != words.role_of(lowest):
        return "value"  # a caption over figures
    if draft.numeric and role == "sex" and len(set(draft.cells)) > 4:
        return "value"
    if role == "value" and not draft.numeric and not is_last:
        return ""
    return role


def _by_contents(draft: Draft, drafts: list[Draft]) -> str:
    distinct = set(draft.cells)
    taken = {other.role for other in drafts if other is not draft}
    if not distinct:
        return "value" if draft.role == "value" else "skip"
    if draft.role in ("", "group", "year", "sex") and "age" not in taken:
        written = [cell for cell in distinct if not is_number(cell) and span_of(cell)]
        said = [phrases.facets_of(cell, ages=True) for cell in list(distinct)[:300]]
        if draft.role and sum(bool(each.age and each.sex) for each in said) > len(said) / 2:
            return "age"
        is_first = draft is next(each for each in drafts if each.cells)
        if (len(written) > 2 and (not draft.role or are_ages(distinct))) or (
            is_first and are_ages(distinct) and _mostly(distinct, span_of)
        ):
            return "age"
    if draft.role or (draft.numeric and not _leads(draft, drafts)):
        return draft.role
    if "year" not in taken and all(map(phrases.when_of, distinct)):
        return "year"
    if draft.numeric:
        return ""
    if (
        len(distinct) < 6
        and "sex" not in taken
        and _mostly(distinct, lambda c: words.sex_of(c) or words.is_a("total", c))
        and any(map(words.sex_of, distinct))
    ):
        return "sex"
    said = [phrases.facets_of(cell, ages=True) for cell in list(distinct)[:300]]
    if "age" not in taken and sum(bool(each.age) for each in said) > max(2, len(said) / 2):
        return "age"
    if "variable" not in taken and sum(each.variable not in ("", words.DERIVED) for each in said) > len(said) / 2:
        return "variable"
    if (
        draft.names
        and (named := phrases.facets_of(draft.names[-1], ages=True))
        and (named.sex or named.age or named.when or named.variable)
    ):
        return "value"  # so that its text is refused as figures
    return "text"


def _leads(draft: Draft, drafts: list[Draft]) -> bool:
    return draft is drafts[0] and len(drafts) > 1


def _mostly(cells: set[object], test: Callable[[object], object]) -> bool:
    return sum(bool(test(cell)) for cell in cells) > 0.7 * len(cells)


def _keep_one(drafts: list[Draft], role: str) -> None:
    """Of several columns about one thing, the one that says it most plainly."""
    readers: dict[str, Callable[[object], object]] = {
        "age": span_of,
        "year": phrases.when_of,
        "sex": words.sex_of,
        "variable": words.variable_of,
    }
    reader = readers.get(role, str)

    def merit(draft: Draft) -> tuple[bool, bool, bool, int]:
        distinct = set(draft.cells)
        understood = sum(bool(reader(cell)) for cell in distinct)
        return draft.stated, 2 * understood > len(distinct), not draft.numeric or role == "year", understood

    rivals = [draft for draft in drafts if draft.role == role]
    for draft in rivals:
        if draft is not max(rivals, key=merit):
            draft.role = "skip"


def _among_numbers(drafts: list[Draft]) -> None:
    """Unknown numbers that stand among the labels are codes; those after them, figures."""
    labels = [draft for draft in drafts if draft.role in (*PLACES, "age", "sex", "year", "text", "variable")]
    figures = [draft.number for draft in drafts if draft.role == "value"]
    first = min(figures, default=drafts[-1].number + 1)
    edge = max(
        (draft.number for draft in labels if draft.number < first and (draft.role != "text" or figures)), default=-1
    )
    names = [draft for draft in drafts if draft.role in ("text", *PLACES) and not draft.numeric]
    for draft in drafts:
        if not draft.role:
            draft.role = "code" if draft.number < edge and edge < drafts[-1].number else "value"
        elif (
            draft.role == "group"
            and draft.numeric
            and not draft.stated
            and any(each.role != "part_of" for each in names)
            and words.word(draft.heading) != "group"
        ):
            draft.role = "code"


def unheaded(band: Band, draft: Draft) -> Doubt:
    row = next(row for row in band.figures if band.grid.rows[row][draft.number] != "")
    cell = quoted(text_of(band.grid.rows[row][draft.number]))
    problem = tr(
        f"el número {cell} está en una columna sin encabezado.", f"the number {cell} is in a column with no heading."
    )
    if band.grid.delimiter == "," and band.levels:
        problem += tr(
            " Si la coma es decimal, separe las columnas con punto y coma.",
            " If the comma is a decimal mark, separate the columns with semicolons.",
        )
    return role_doubt(band, draft, problem, ("skip", "value", "population.male", "population.female"), row)
