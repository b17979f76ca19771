"""Which columns name places, which of them is the larger, and which code goes with them."""

from operator import itemgetter

from fucaraccio.language import folded, quoted, tr
from fucaraccio.scenario import levels
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.detect.bands import Band
from fucaraccio.sheets.detect.columns import Draft, excerpt, role_doubt
from fucaraccio.sheets.formats.grid import place, text_of
from fucaraccio.sheets.reading import PLACES
from fucaraccio.sheets.words import vocabulary as words

_KEYS = (*PLACES, "variable", "year", "sex", "age")


def _distinct(band: Band, *drafts: Draft) -> int:
    """How many combinations the columns hold. An empty cell counts as the one above it."""
    if not drafts:
        return 1
    columns = [[*map(itemgetter(draft.number), map(band.grid.rows.__getitem__, band.figures))] for draft in drafts]
    for cells in columns:
        for row in range(1, len(cells)) if "" in cells else ():
            cells[row] = cells[row - 1] if cells[row] == "" else cells[row]
    return len(set(zip(*columns, strict=True)))


def settle(band: Band, drafts: list[Draft]) -> list[Draft]:
    """Give every column of text its role, and return those of places from the largest down."""
    _drop_copies(drafts)
    last = max((draft.number for draft in drafts if draft.role == "value"), default=0)
    for draft in drafts:
        if draft.role == "choice":
            _choice(band, draft)
        elif draft.role == "skip" and not draft.stated and _is_of_levels(draft):
            draft.role = "level"
        elif draft.role == "text":
            keys = [each for each in drafts if each.role in _KEYS]
            has_places = any(each.role in PLACES for each in keys)
            is_first_name = not has_places and draft.number < last and not draft.kept
            tells_apart = is_first_name or _distinct(band, *keys, draft) > _distinct(band, *keys)
            if not tells_apart or draft.kept:
                draft.role = "skip"
            elif has_places and not _is_level(band, draft, keys):
                _category(band, draft)
            else:
                draft.role = "group"
    places = _ordered(band, [draft for draft in drafts if draft.role in PLACES])
    if len(places) > 1 and not places[-1].stated and _is_breakdown(band, places[-1], places[:-1]):
        _keep_totals(places.pop())
    for draft in places:
        draft.role = "group" if draft is places[-1] else "part_of"
    _codes(band, drafts, places)
    return _with_coded_places(band, drafts, places)


def _with_coded_places(band: Band, drafts: list[Draft], places: list[Draft]) -> list[Draft]:
    """Towns that have only a code, which starts again in each province."""
    coded = [
        each
        for each in drafts
        if not each.stated and words.role_of(each.heading) == "code" and levels.in_heading(each.heading)
    ]
    towns = [each for each in coded if words.is_a("small_area", each.heading)]
    larger = places or [each for each in coded if each not in towns][:1]
    if len(towns) == 1 and larger and not any(words.is_a("small_area", each.heading) for each in larger):
        is_finer = _distinct(band, *larger, *towns) > max(_distinct(band, *larger), _distinct(band, *towns))
        if is_finer and all(levels.size_of(levels.in_heading(each.heading)) == levels.LARGE for each in larger):
            for each in (*coded, *larger):
                each.role = "part_of" if each in larger else "skip"
            towns[0].role = "group"
            return [*larger, *towns]
    return places or [draft for draft in drafts if draft.role == "group"]


def _drop_copies(drafts: list[Draft]) -> None:
    """A wide table prints its names again among the figures, for the eye."""
    first = min((draft.number for draft in drafts if draft.role == "value"), default=0)
    names = [draft for draft in drafts if draft.role in (*PLACES, "text")]
    for draft in names:
        if draft.number > first and not draft.stated:
            earlier = [set(each.cells) for each in names if each.number < first]
            if any(len(cells & set(draft.cells)) > 0.9 * len(cells | set(draft.cells)) for cells in earlier):
                draft.role = "skip"


def _choice(band: Band, draft: Draft) -> None:
    values = list(
        dict.fromkeys(text_of(cell) for row in band.figures if (cell := band.grid.rows[row][draft.number]) != "")
    )
    draft.role = "skip"
    if len(values) > 1 and not draft.kept:
        name = quoted(draft.handle)
        raise Doubt(
            tr(
                f"la columna {name} trae varias versiones de las cifras.",
                f"the column {name} holds several versions of the figures.",
            ),
            *place(band.grid.source, band.figures[0], draft.number),
            choices=[Choice(value, [("only", f"{draft.handle}={value}")]) for value in values[:20]],
            cells=excerpt(band, [draft.number]),
        )


def _is_level(band: Band, draft: Draft, keys: list[Draft]) -> bool:
    """Whether a column's names lie within the places, or around them, and do not cut across them."""
    places = [each for each in keys if each.role in PLACES]
    return _distinct(band, draft, *places) <= 1.3 * max(_distinct(band, draft), _distinct(band, *places))


def _has_total(draft: Draft) -> bool:
    return any(words.is_a("total", cell) for cell in set(draft.cells))


def _is_breakdown(band: Band, draft: Draft, larger: list[Draft]) -> bool:
    """Urban, rural and total in each of several places."""
    return (
        _has_total(draft)
        and not levels.in_heading(draft.heading)
        and _distinct(band, *larger) > 1
        and not _is_level(band, draft, larger)
        and len(set(draft.cells)) < 6
    )


def _keep_totals(draft: Draft) -> None:
    draft.role = "skip"
    draft.kept = draft.kept or {folded(text_of(cell)) for cell in draft.cells if words.is_a("total", cell)}


def _category(band: Band, draft: Draft) -> None:
    if _has_total(draft):
        return _keep_totals(draft)
    name = quoted(draft.handle)
    problem = tr(
        f"la columna {name} divide las cifras de cada lugar, y no trae su total.",
        f"the column {name} divides each place's figures, and does not give their total.",
    )
    doubt = role_doubt(band, draft, problem, ["group"])
    values = list(dict.fromkeys(map(text_of, draft.cells)))[:8]
    only = [Choice(tr(f"solo {value}", f"only {value}"), [("only", f"{draft.handle}={value}")]) for value in values]
    raise Doubt(problem, *doubt.where, choices=[*doubt.choices, *only], cells=doubt.cells)


def _ordered(band: Band, places: list[Draft]) -> list[Draft]:
    """From left to right, unless the left one is the finer."""
    if len(places) < 2:
        return places
    if any(not draft.names for draft in places) and not any(draft.stated for draft in places):
        return places  # one heading spans them all, and names their levels in order
    nested = _distinct(band, *places) <= 1.3 * max(_distinct(band, draft) for draft in places)

    def rank(draft: Draft) -> tuple[bool, bool, bool, int]:
        is_residence = any(words.is_a("residence", cell) for cell in set(draft.cells)) and draft.role == "group"
        is_last = is_residence or (draft.stated and draft.role == "group")
        return draft.role == "group", is_last, words.is_a("small_area", draft.heading), _distinct(band, draft) * nested

    return sorted(places, key=rank)


def _is_of_levels(draft: Draft) -> bool:
    return words.text_variable_of(draft.heading) == "level" and any(
        levels.in_heading(str(each)) for each in draft.cells
    )


def _codes(band: Band, drafts: list[Draft], places: list[Draft]) -> None:
    """Each column of places keeps one code. The groups' is the finest that is not a mere count of the rows."""
    codes = [draft for draft in drafts if draft.role == "code"]
    others = [draft for draft in drafts if draft.role in ("variable", "year", "sex", "age")]
    usable, named = [], _distinct(band, *places) if codes else 0
    for draft in codes:
        draft.role, areas = "skip", _distinct(band, *places, draft)
        if larger := _area_coded_by(band, draft, places):
            draft.role, draft.of = "code", larger.number
            continue
        follows_labels = areas > named and any(
            _distinct(band, *places, other, draft) == _distinct(band, *places, other) for other in others
        )
        counts_rows = bool(others) and areas == len(band.figures) > named
        is_coarser = 2 * _distinct(band, *places[:-1], draft) <= named
        if draft.stated or not (follows_labels or counts_rows or is_coarser):
            usable.append((draft.stated, areas, _distinct(band, draft), draft.number, draft))
    if usable:
        stated, areas, distinct, _, code = max(usable, key=lambda each: each[:4])
        if places and (stated or distinct > 1 or areas == 1):
            code.role = "code"
        elif not places and (stated or areas > 1):
            code.role = "group"


def _area_coded_by(band: Band, code: Draft, places: list[Draft]) -> Draft | None:
    """The column of larger areas that has one of these codes for each of its names."""
    level = levels.key_of(levels.in_heading(code.heading))
    for depth, draft in enumerate(places[:-1]):
        named = _distinct(band, *places[: depth + 1])
        its_level = levels.key_of(levels.in_heading(draft.heading))
        is_likely = level == its_level if level and its_level else 1 < named < _distinct(band, *places)
        if is_likely and _distinct(band, *places[: depth + 1], code) == named == _distinct(band, *places[:depth], code):
            return draft
    return None
