"""What the columns of figures hold."""

from collections import defaultdict

from fucaraccio.scenario.axes import SEXES, TOTAL
from fucaraccio.scenario.proportions import RATES
from fucaraccio.scenario.regional_variables import MEN_ACTIVITY
from fucaraccio.sheets.detect import headings, series, titles
from fucaraccio.sheets.detect.amendments import Amendments
from fucaraccio.sheets.detect.bands import Band
from fucaraccio.sheets.detect.columns import Draft, unheaded
from fucaraccio.sheets.detect.labels import is_name_among_ages
from fucaraccio.sheets.detect.sizes import are_head_counts, values_in
from fucaraccio.sheets.formats.grid import text_of
from fucaraccio.sheets.reading import PLACES, Facets
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.footnotes import telling_marks, unmarked

__all__ = ["are_head_counts", "describe"]
_FEW = 200  # ratios and percentages stay under this


def describe(band: Band, drafts: list[Draft], amendments: Amendments) -> list[str]:
    """Give each column of figures its facets, or leave it out. Returns the headings that are only captions."""
    figures = [draft for draft in drafts if draft.role == "value"]
    if not figures:
        return []
    by_age = any(draft.role == "age" for draft in drafts)
    bare = {draft for draft in figures if not draft.names}
    said, captions = _read_headings(band, drafts, figures, amendments)
    all_names = {name for draft in drafts for name in draft.names}
    for draft in figures:
        if not draft.stated and len(draft.names) > 1:
            role, draft.facets = amendments.role(draft.number, [draft.heading, *draft.names], all_names)
            draft.role, draft.stated = role or "value", bool(role)
    several_stated = sum(draft.stated for draft in figures) > 1
    for draft, facets in zip(figures, said, strict=True):
        if draft.stated:
            facets = _beside_a_flag(facets, draft.facets, keeps_name=several_stated)
        elif draft in bare and len(figures) > 1 and not (facets.when or facets.sex):
            raise unheaded(band, draft)
        draft.facets = draft.facets.over(facets)
    _leave_out_results(_used(figures), by_age=by_age)
    _settle_letter_m(_used(figures))
    candidates = _used(figures)
    _leave_out_unknown(band, candidates, placed=_has_places(drafts, candidates))
    series.complete(band, _used(figures), [draft for draft in candidates if draft.role == "skip"])
    series.keep_finest_ages(_used(figures))
    return captions


def _used(figures: list[Draft]) -> list[Draft]:
    return [draft for draft in figures if draft.role == "value"]


def _is_of_proportions(band: Band, amendments: Amendments) -> bool:
    """Whether a flag, the title, the sheet's name or a heading says that it has enrolment rates or their like."""
    texts = [band.grid.name, *(titles.line_of(band.grid.rows[row]) for row in (*band.titles, *band.levels))]
    named = {amendments.stated.variable, *(words.variable_in_title(text, by_age=True) for text in texts)}
    return not named.isdisjoint((*RATES, MEN_ACTIVITY.name))


def _read_headings(
    band: Band, drafts: list[Draft], figures: list[Draft], amendments: Amendments
) -> tuple[list[Facets], list[str]]:
    """What the headings say of each column of figures, and the captions. Merged headings join the columns' names."""
    roles = {draft.role for draft in drafts}
    start = max((draft.number + 1 for draft in drafts if draft.cells and draft.number < figures[0].number), default=0)
    levels = headings.joined([band.grid.rows[row] for row in band.levels])
    spread = headings.spread(levels, [draft.number for draft in figures], start)
    said, captions = [Facets()] * len(figures), []
    any_spans = _is_of_proportions(band, amendments)
    lone_unit, note_keys = "", band.note_keys()
    for cells in spread:
        if len(spread) > 1 and (unit := _lone_unit(cells)):
            lone_unit = unit
            said = [old._replace(unit=unit) if cell != "" else old for old, cell in zip(said, cells, strict=True)]
            continue
        cells = _unmarked([amendments.meant(cell) for cell in cells], note_keys)
        found, caption = headings.level(
            cells, ages="age" not in roles, placed=bool(roles & {*PLACES}), any_spans=any_spans
        )
        said = [new.over(old)._replace(place=old.place + new.place) for old, new in zip(said, found, strict=True)]
        if caption:
            captions.append(caption)
    if lone_unit and len({each.variable for each in said} - {words.DERIVED, "masculinity"}) < 2:
        said = [each._replace(unit=each.unit or lone_unit) for each in said]
    for i, draft in enumerate(figures):
        draft.names = [" ".join(text_of(cells[i]).split()) for cells in spread if cells[i] != ""]
    return said, captions


def _unmarked(cells: list[object], note_keys: set[str]) -> list[object]:
    """Headings without the marks of their footnotes. The ³ of `10³` is none."""
    texts = {cell for cell in cells if isinstance(cell, str) and not words.unit_in(cell)}
    texts -= telling_marks(texts, note_keys)
    return [unmarked(str(cell), note_keys) if cell in texts else cell for cell in cells]


def _lone_unit(cells: list[object]) -> str:
    """The unit of a row of headings that says nothing else. Wherever it stands, it is that of all like columns."""
    texts = set(cells) - {""}
    return words.only_unit_in(texts.pop()) if len(texts) == 1 else ""


def _beside_a_flag(guessed: Facets, stated: Facets, *, keeps_name: bool) -> Facets:
    """What still holds of a heading when --column speaks of it."""
    keeps_name = keeps_name and not (stated.variable or stated.sex or stated.age)
    variable = guessed.variable.replace(words.DERIVED, "")
    return guessed._replace(left_out="", place=guessed.place if keeps_name else (), variable=variable)


def _leave_out_results(figures: list[Draft], *, by_age: bool) -> None:
    """Shares, ratios and whatever else was worked out from the figures beside it."""
    people = [draft.facets for draft in figures if draft.facets.variable in ("", "population")]
    by_sex = any(facets.sex in ("female", "male", "m") for facets in people)
    has_counts = any(not draft.facets.unit for draft in figures)
    for draft in figures:
        facets = draft.facets
        is_ratio = facets.variable == "masculinity" and (by_sex or by_age)
        is_share = facets.unit == "per-cent" and facets.variable in ("", "population") and has_counts
        is_unwanted = facets.left_out not in ("", headings.UNKNOWN)
        if not draft.stated and (is_unwanted or facets.variable == words.DERIVED or is_ratio or is_share):
            draft.role = "skip"


def _settle_letter_m(figures: list[Draft]) -> None:
    """M is the sex that its fellows, of the same ages and so on, lack: P_0A4_M beside P_0A4_F."""
    sexes = defaultdict(set)
    for draft in figures:
        sexes[draft.facets._replace(sex="")].add(draft.facets.sex)
    fellows = {sex for each in sexes.values() if "m" in each for sex in each if sex in SEXES}
    for draft in figures:
        if draft.facets.sex == "m" and len(fellows) == 1:
            draft.facets = draft.facets._replace(sex="male" if "female" in fellows else "female")


def _has_places(drafts: list[Draft], figures: list[Draft]) -> bool:
    """Whether the rows go by place: in a column, or among the ages where urban and rural go across."""
    if any(draft.role in PLACES and len(set(draft.cells)) > 1 for draft in drafts):
        return True
    labels = {cell for draft in drafts if draft.role == "age" for cell in draft.cells}
    names = [cell for cell in labels if is_name_among_ages(cell)]
    return len(names) > 1 and _are_residences(_named(figures))


def _named(figures: list[Draft]) -> list[Draft]:
    return [draft for draft in figures if not draft.stated and draft.facets.place[-1:] not in ((), (TOTAL,))]


def _are_residences(named: list[Draft]) -> bool:
    names = {name for draft in named if not words.is_a("unknown", name := draft.facets.place[-1])}
    return len(names) > 1 and all(words.is_a("residence", name) for name in names)


def _leave_out_unknown(band: Band, figures: list[Draft], *, placed: bool) -> None:
    """An unknown column is never a group of people."""
    for draft in figures:
        if draft.facets.left_out and not draft.stated:
            draft.role = "skip"
    named = _named(_used(figures))
    whole = [draft for draft in _used(figures) if draft.facets.place[-1:] in ((), (TOTAL,))]
    if not named:
        return
    if whole and (placed or _stands_alone(whole, named)):
        for draft in named:
            draft.role = "skip"
        for draft in whole:
            draft.facets = draft.facets._replace(place=())
        return
    if placed and not _are_residences(named):
        raise series.unknown_breakdown(band, named)
    if odd := _unlike_the_others(named):
        raise series.unknown_column(band, odd)
    for draft in whole:
        draft.facets = draft.facets._replace(place=draft.facets.place or (TOTAL,))


def _stands_alone(whole: list[Draft], named: list[Draft]) -> bool:
    """Whether plain columns are the data, and not the total of the named ones."""
    if any(draft.stated for draft in whole):
        return True
    return not (any(draft.facets.place for draft in whole) or _add_up(named, whole))


def _add_up(named: list[Draft], whole: list[Draft]) -> bool:
    """Whether named columns are the parts of a plain one. Rates, which do not add up, may be any group's."""
    if not are_head_counts(whole):
        return True
    same = [draft for draft in named if draft.facets._replace(place=()) == whole[-1].facets]
    total = sum(values_in(whole[-1]))
    return abs(sum(sum(values_in(draft)) for draft in same) - total) <= total / 1000


def _unlike_the_others(named: list[Draft]) -> Draft | None:
    """Among whole numbers of people, a column of small fractions."""
    values = {draft: values_in(draft) for draft in named}
    counts = {draft for draft in named if all(map(float.is_integer, values[draft])) and are_head_counts([draft])}
    odd = [draft for draft in named if draft not in counts and values[draft] and max(values[draft]) < _FEW]
    return odd[0] if odd and any(max(values[draft]) > _FEW for draft in counts) else None
