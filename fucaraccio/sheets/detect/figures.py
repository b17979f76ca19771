"""What the columns of figures hold."""

from fucaraccio import numerals
from fucaraccio.language import quoted, tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets.detect import headings
from fucaraccio.sheets.detect.amendments import Amendments
from fucaraccio.sheets.detect.bands import Band
from fucaraccio.sheets.detect.columns import Draft, role_doubt, unheaded
from fucaraccio.sheets.formats.grid import is_number, text_of
from fucaraccio.sheets.reading import PLACES, Facets
from fucaraccio.sheets.words import vocabulary as words


def values_in(draft: Draft) -> list[float]:
    """A sample of its numbers, roughly: `1.234` counts as a thousand."""
    texts = [text_of(cell) for cell in draft.cells if isinstance(cell, str) and is_number(cell)]
    decimal = max(map(numerals.decimal_mark, texts), default="") or "'"
    stored = [float(cell) for cell in draft.cells if isinstance(cell, int | float) and is_number(cell)]
    return stored + [numerals.parse(text, count=not text.endswith(("%", "‰")), decimal=decimal) for text in texts]


def are_head_counts(drafts: list[Draft], *, by_age: bool = False) -> bool:
    """Not negative, and either whole or too large to be rates or shares."""
    values = [value for draft in drafts for value in values_in(draft)]
    sums = [sum(values_in(draft)) for draft in drafts]
    whole = all(value.is_integer() for value in values)
    shares = any(abs(total - each) < 0.6 for total in (*sums, sum(sums)) for each in (100, 200))
    if not values or min(values) < 0 or max(values) <= 1:
        return False
    middle = sorted(values)[len(values) // 2]
    rises_with_age = values[-1] > 8 * middle and len(drafts[-1].cells) > 10  # as death rates per 1000 do
    return whole or (max(values) > (10 if by_age else 150) and not shares and not (by_age and rises_with_age))


def describe(band: Band, drafts: list[Draft], amendments: Amendments) -> list[str]:
    """Give each column of figures its facets, or leave it out. Returns the headings that are only captions."""
    figures = [draft for draft in drafts if draft.role == "value"]
    if not figures:
        return []
    placed = any(draft.role in PLACES and len(set(draft.cells)) > 1 for draft in drafts)
    by_age = any(draft.role == "age" for draft in drafts)
    start = max(
        (
            draft.number + 1
            for draft in drafts
            if draft.role != "value" and draft.cells and draft.number < figures[0].number
        ),
        default=0,
    )
    levels = [band.grid.rows[row] for row in band.levels]
    said, captions = [Facets()] * len(figures), []
    spread = headings.spread(levels, [draft.number for draft in figures], start)
    for cells in spread:
        found, caption = headings.level(
            cells, amendments, ages=not by_age, placed=any(draft.role in PLACES for draft in drafts)
        )
        said = [new.over(old)._replace(place=old.place + new.place) for old, new in zip(said, found, strict=True)]
        captions += [caption] * bool(caption)
    bare = [not draft.names for draft in figures]
    for i, draft in enumerate(figures):
        draft.names = [" ".join(text_of(cells[i]).split()) for cells in spread if cells[i] != ""]
    all_names = {name for draft in drafts for name in draft.names}
    for draft, facets, is_bare in zip(figures, said, bare, strict=True):
        if not draft.stated and len(draft.names) > 1:
            role, draft.facets = amendments.role(draft.number, [draft.heading, *draft.names], all_names)
            draft.role, draft.stated = role or "value", bool(role)
        if draft.stated:
            keeps_name = not (draft.facets.variable or draft.facets.sex) and sum(each.stated for each in figures) > 1
            facets = facets._replace(
                left_out="", place=facets.place * keeps_name, variable=facets.variable.replace(words.DERIVED, "")
            )
        elif is_bare and len(figures) > 1 and not (facets.when or facets.sex):
            raise unheaded(band, draft)
        draft.facets = draft.facets.over(facets)
    figures = [draft for draft in figures if draft.role == "value"]
    _leave_out(band, figures, placed=placed, by_age=by_age)
    return captions


def _leave_out(band: Band, figures: list[Draft], *, placed: bool, by_age: bool) -> None:
    """An unknown column is never a group of people."""
    by_sex = any(
        draft.facets.sex in ("female", "male", "m") and draft.facets.variable in ("", "population") for draft in figures
    )
    for draft in figures:
        facets = draft.facets
        is_ratio = facets.variable == "masculinity" and (by_sex or by_age)
        is_share = (
            facets.unit == "per-cent"
            and facets.variable in ("", "population")
            and any(not each.facets.unit for each in figures)
        )
        if not draft.stated and (facets.left_out or facets.variable == words.DERIVED or is_ratio or is_share):
            draft.role = "skip"
    kept = [draft for draft in figures if draft.role == "value"]
    named = [draft for draft in kept if draft.facets.place and not draft.stated and draft.facets.place[-1] != TOTAL]
    whole = [draft for draft in kept if not draft.facets.place or draft.facets.place[-1] == TOTAL]
    if (
        named
        and whole
        and (
            placed
            or any(draft.stated for draft in whole)
            or not (any(draft.facets.place for draft in whole) or _add_up(named, whole))
        )
    ):
        for draft in named:
            draft.role = "skip"
        for draft in whole:
            draft.facets = draft.facets._replace(place=())
    elif named and (odd := named[0] if placed else _unlike_the_others(named)):
        name = quoted(odd.handle)
        problem = tr(f"no se sabe qué trae la columna {name}.", f"it is not known what the column {name} holds.")
        raise role_doubt(band, odd, problem, ("skip", "value"))
    elif named:
        for draft in whole:
            draft.facets = draft.facets._replace(place=draft.facets.place or (TOTAL,))


def _add_up(named: list[Draft], whole: list[Draft]) -> bool:
    """Whether named columns are the parts of a plain one. Rates, which do not add up, may be any group's."""
    if not are_head_counts(whole):
        return True
    same = [draft for draft in named if draft.facets._replace(place=()) == whole[-1].facets]
    total = sum(values_in(whole[-1]))
    return abs(sum(sum(values_in(draft)) for draft in same) - total) <= total / 1000


def _unlike_the_others(named: list[Draft]) -> Draft | None:
    """Among whole numbers of people, a column of small fractions."""
    counts = [
        draft for draft in named if are_head_counts([draft]) and all(value.is_integer() for value in values_in(draft))
    ]
    odd = [draft for draft in named if draft not in counts and values_in(draft) and max(values_in(draft)) < 200]
    return odd[0] if odd and counts and max(max(values_in(draft)) for draft in counts) > 200 else None
