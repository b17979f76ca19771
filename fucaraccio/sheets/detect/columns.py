"""What each column of a band is for."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from fucaraccio.language import folded, quoted, tr
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.detect.amendments import Amendments
from fucaraccio.sheets.detect.bands import Band, is_figure, numeric_columns
from fucaraccio.sheets.detect.headings import joined
from fucaraccio.sheets.detect.unfolding import are_alike
from fucaraccio.sheets.formats.grid import letters, place, text_of
from fucaraccio.sheets.reading import LABELS, PLACES, Facets
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import are_ages, span_of

_LIST = re.compile(r"(?i), (?:and )?| (?:y|e|and|et) ")
# The roles that only one column may have, and what reads the labels of each.
_READERS: dict[str, Callable[[object], object]] = {
    "age": span_of,
    "year": phrases.when_of,
    "sex": words.sex_of,
    "variable": words.variable_of,
    "unit": str,
}
FEWEST_SINGLE_AGES = 40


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
        "male": tr("hombres", "men"),
        "female": tr("mujeres", "women"),
    }
    shown = [c for c in range(max(0, column.number - 2), column.number + 2) if c < len(band.grid.rows[0])]
    return Doubt(
        problem,
        *place(band.grid.source, row if row is not None else (band.levels or band.figures)[-1], column.number),
        choices=[Choice(labels.get(role, role), [("column", f"{column.handle}={role}")]) for role in roles],
        typed=("column", f"{column.handle}="),
        example=roles[0],
        cells=excerpt(band, shown, row),
    )


def drafts_of(band: Band, amendments: Amendments) -> list[Draft]:
    drafts = _undescribed(band)
    written = {draft: [draft.heading, *draft.names] for draft in drafts if draft.names}
    _share_spanning_headings(drafts)
    all_names = {name for draft in drafts for name in draft.names}
    for draft in drafts:
        handles = list(dict.fromkeys([*written.get(draft, []), *draft.names]))
        draft.role, draft.facets = amendments.role(draft.number, handles, all_names)
        draft.stated, draft.kept = bool(draft.role), amendments.kept(handles)
        draft.cells = [amendments.meant(cell, *draft.names) for cell in draft.cells]
        draft.role = draft.role or _by_heading(draft, is_last=draft is drafts[-1])
    _by_contents(drafts)
    _without_repeats(drafts)
    for role in _READERS:
        _keep_one(drafts, role)
    _among_numbers(drafts)
    return drafts


def _undescribed(band: Band) -> list[Draft]:
    sample, rows = band.sample(), band.grid.rows
    numeric, levels = set(numeric_columns(sample)), joined([rows[row] for row in band.levels])
    drafts = []
    for number in range(len(rows[0])):
        cells = [row[number] for row in sample if row[number] != ""]
        cells = cells or [cell for row in band.figures if (cell := rows[row][number]) != ""][:50]
        names = [" ".join(text_of(row[number]).split()) for row in levels if row[number] != ""]
        if cells or names:
            drafts.append(Draft(number, names, cells, number in numeric or all(map(is_figure, cells))))
    return drafts


def _describes_figures(heading: str) -> bool:
    said = phrases.facets_of(heading, ages=True)
    return bool(said.age or said.when or said.sex or said.variable)


def _by_heading(draft: Draft, *, is_last: bool) -> str:
    if not draft.names:
        return ""
    lowest = draft.names[-1]
    if words.word(lowest) in ("n", "no", "nº") and not set(map(text_of, draft.cells[:6])) <= set("123456"):
        return "value"  # neither the number of a row nor the width of an age group
    role = next((role for name in reversed(draft.names) if (role := words.role_of(name))), "")
    if not draft.numeric:
        return "" if role == "value" and not is_last else role
    is_caption = role in LABELS and role != words.role_of(lowest)
    is_label = words.is_a("unknown", lowest) or _describes_figures(lowest)
    return "value" if is_caption or is_label or _belies(draft, role) else role


def _belies(draft: Draft, role: str) -> bool:
    """Whether numbers cannot be what their heading seems to say, as under `Edad mediana`."""
    if role == "age":
        return words.is_a("derived", draft.names[-1])
    return role == "sex" and len(set(draft.cells)) > 4


def _share_spanning_headings(drafts: list[Draft]) -> None:
    """`Provincia, cantón y edad`, over the first of three columns of labels, is a heading for each."""
    for at, draft in enumerate(drafts):
        parts = _LIST.split(draft.heading)
        if draft.numeric or len(parts) < 2 or not words.role_of(parts[0]):
            continue
        others = list(takewhile(lambda each: not each.names and not each.numeric, drafts[at + 1 :]))
        if others:
            draft.names = [parts[0]]
        if len(others) == len(parts) - 1:
            for other, part in zip(others, parts[1:], strict=True):
                other.names = [part]


class _Around(NamedTuple):
    """What the rules below may know of the other columns."""

    taken: set[str]  # their roles
    is_first: bool  # of those that hold anything
    is_stub: bool  # whether it stands where labels do: first of several, or before all headings


def _by_contents(drafts: list[Draft]) -> None:
    """Each rule gives a role, or None to leave it to the next."""
    roles = Counter(draft.role for draft in drafts)
    first = next((draft for draft in drafts if draft.cells), None)
    first_headed = next((draft.number for draft in drafts if draft.names), 0)
    for draft in drafts:
        if draft.stated:
            continue
        roles[draft.role] -= 1
        is_stub = (draft is drafts[0] and len(drafts) > 1) or draft.number < first_headed
        around = _Around(set(+roles), draft is first, is_stub)
        draft.role = next((role for rule in _RULES if (role := rule(draft, around)) is not None), "text")
        roles[draft.role] += 1


def _meanings(draft: Draft) -> list[Facets]:
    return [phrases.facets_of(cell, ages=True) for cell in list(dict.fromkeys(draft.cells))[:300]]


def _empty(draft: Draft, _: _Around) -> str | None:
    if draft.cells:
        return None
    return "value" if draft.role == "value" else "skip"


def _ages_with_their_sex(draft: Draft, around: _Around) -> str | None:
    """`Hombres 0-4`, under a heading that speaks of something else."""
    if draft.role not in ("group", "year", "sex") or "age" in around.taken:
        return None
    said = _meanings(draft)
    ages = [each.age for each in said if each.age and each.sex]
    is_a_numbering = all(end == start + 1 and start < FEWEST_SINGLE_AGES for start, end in ages)  # zones M1, M2, M3
    return "age" if len(ages) > len(said) / 2 and not is_a_numbering else None


def _ages(draft: Draft, around: _Around) -> str | None:
    if draft.role not in ("", "group", "year", "sex") or "age" in around.taken:
        return None
    distinct = set(draft.cells)
    in_words = sum(not is_figure(cell) and bool(span_of(cell)) for cell in distinct)
    if in_words > 2 and (not draft.role or are_ages(distinct)):
        return "age"
    return "age" if around.is_first and are_ages(distinct) and _mostly(distinct, span_of) else None


def _as_its_heading_says(draft: Draft, around: _Around) -> str | None:
    return draft.role if draft.role or (draft.numeric and not around.is_stub) else None


def _years(draft: Draft, around: _Around) -> str | None:
    if "year" in around.taken and draft.names:
        return None
    years = {cell for cell in draft.cells if not (words.is_a("total", cell) or words.is_a("unknown", cell))}
    others = years - {cell for cell in years if phrases.when_of(cell)}
    return "year" if years and (not others or phrases.dates_among(others).keys() == others) else None


def _other_numbers(draft: Draft, _: _Around) -> str | None:
    return "" if draft.numeric else None


def _sexes(draft: Draft, around: _Around) -> str | None:
    distinct = set(draft.cells)
    if len(distinct) > 5 or "sex" in around.taken or not any(map(words.sex_of, distinct)):
        return None
    known = _mostly(distinct, lambda c: words.sex_of(c) or words.is_a("total", c) or words.is_a("unknown", c))
    return "sex" if known else None


def _ages_among_other_words(draft: Draft, around: _Around) -> str | None:
    said = [] if "age" in around.taken else _meanings(draft)
    return "age" if sum(bool(each.age) for each in said) > max(2, len(said) / 2) else None


def _variables(draft: Draft, around: _Around) -> str | None:
    said = [] if "variable" in around.taken else _meanings(draft)
    return "variable" if sum(each.variable not in ("", words.DERIVED) for each in said) > len(said) / 2 else None


def _text_where_figures_belong(draft: Draft, _: _Around) -> str | None:
    """So that it is refused, and not read as names."""
    return "value" if draft.names and _describes_figures(draft.names[-1]) else None


_RULES = (
    _empty,
    _ages_with_their_sex,
    _ages,
    _as_its_heading_says,
    _years,
    _other_numbers,
    _sexes,
    _ages_among_other_words,
    _variables,
    _text_where_figures_belong,
)


def _mostly(cells: set[object], test: Callable[[object], object]) -> bool:
    return sum(bool(test(cell)) for cell in cells) > 0.7 * len(cells)


def _without_repeats(drafts: list[Draft]) -> None:
    """Names that are given again: beside each panel of a wide table, or in another language (ADM1_EN, ADM1_FR)."""
    firsts: dict[str, Draft] = {}
    for draft in drafts:
        if draft.role not in ("group", "text") or draft.numeric or not draft.names:
            continue
        level = re.match(r"adm(?:in)? ?(\d)", words.word(draft.heading))
        first = firsts.setdefault(level[1] if level else draft.heading, draft)
        if first is not draft and not (draft.stated or draft.kept) and (level or are_alike(first.cells, draft.cells)):
            draft.role = "skip"


def _keep_one(drafts: list[Draft], role: str) -> None:
    """Of several columns about one thing, the one that says it most plainly."""

    def merit(draft: Draft) -> tuple[bool, bool, bool, bool, int]:
        distinct = set(draft.cells)
        understood = sum(bool(_READERS[role](cell)) for cell in distinct)
        is_plain = not draft.numeric or role == "year"
        return draft.stated, 2 * understood > len(distinct), is_plain, draft not in inner, understood

    rivals = [draft for draft in drafts if draft.role == role]
    inner = [draft for draft in rivals[1:] if role == "year" and _totals_in(draft)]
    best = max(rivals, key=merit, default=None)
    for draft in rivals:
        if draft is not best and not draft.stated:
            draft.role = "skip"
            if draft in inner:  # years of occurrence within each year of registration
                draft.kept = draft.kept or _totals_in(draft)


def _totals_in(draft: Draft) -> set[str]:
    return {folded(text_of(cell)) for cell in set(draft.cells) if words.is_a("total", cell)}


def _among_numbers(drafts: list[Draft]) -> None:
    """Unknown numbers that stand among the labels are codes; those after them, figures."""
    last_label = _last_label(drafts)
    has_names = any(draft.role in ("text", "group") and not draft.numeric for draft in drafts)
    for draft in drafts:
        if not draft.role:
            draft.role = "code" if draft.number < last_label < drafts[-1].number else "value"
        elif has_names and _numbers_places(draft):
            draft.role = "code"


def _last_label(drafts: list[Draft]) -> int:
    """The number of the last column of labels before the figures."""
    first = min((draft.number for draft in drafts if draft.role == "value"), default=None)
    roles = (*PLACES, "age", "sex", "year", "variable")
    if first is None:
        return max((draft.number for draft in drafts if draft.role in roles), default=-1)
    return max(
        (draft.number for draft in drafts if draft.number < first and draft.role in (*roles, "text")), default=-1
    )


def _numbers_places(draft: Draft) -> bool:
    return draft.role == "group" and draft.numeric and not draft.stated and words.word(draft.heading) != "group"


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
