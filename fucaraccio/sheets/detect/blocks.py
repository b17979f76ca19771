"""One band as a block of a reading."""

import re
from collections import Counter

from fucaraccio.language import listed, quoted, tr
from fucaraccio.scenario.axes import SEXES, TOTAL
from fucaraccio.sheets.detect import areas, figures, titles
from fucaraccio.sheets.detect.amendments import Amendments
from fucaraccio.sheets.detect.bands import Band, is_figure
from fucaraccio.sheets.detect.columns import Draft, role_doubt
from fucaraccio.sheets.detect.labels import Labels
from fucaraccio.sheets.detect.rows import Rows, with_code
from fucaraccio.sheets.detect.sizes import values_in
from fucaraccio.sheets.entries import Entries, year_label
from fucaraccio.sheets.formats.grid import letters, text_of
from fucaraccio.sheets.reading import LABELS, MULTIPLES, PLACES, Block, Column, Facets
from fucaraccio.sheets.words import vocabulary as words


def figures_in(band: Band, rows: list[int], columns: list[int] | None = None) -> int:
    cells = band.grid.rows
    return sum(is_figure(cells[row][column]) for row in rows for column in columns or range(len(cells[0])))


def _is_variable(cell: object) -> bool:
    return bool(words.variable_of(cell) or words.text_variable_of(cell))


def is_table(band: Band, drafts: list[Draft]) -> bool:
    """Figures with something that says whose they are. Sheets of notes have numbers too."""
    values = [draft for draft in drafts if draft.role == "value" and (draft.numeric or not draft.cells)]
    named = any(draft.role == "variable" and any(map(_is_variable, draft.cells)) for draft in drafts)
    if named or any(draft.role in ("age", "sex", "year") for draft in drafts):
        return any(draft.role == "value" for draft in drafts) and (bool(band.levels) or len(band.figures) > 2)
    texts = [name for draft in values for name in draft.names]
    said = [
        words.variable_of(name) or words.sex_of(name) or re.search(r"\d", name) or words.is_a("total", name)
        for name in texts
    ]
    is_dense = 2 * len(band.figures) > len(
        [row for row in band.body if row <= band.figures[-1] and any(band.grid.rows[row])]
    )
    return bool(texts) and (
        (any(said) and (is_dense or len(band.figures) > 2))
        or (is_dense and (len(texts) > 1 or any(draft.role in PLACES for draft in drafts)))
    )


def block_of(band: Band, drafts: list[Draft], amendments: Amendments, entries: Entries) -> tuple[Block, bool]:
    """The block, and whether its figures look like head counts."""
    places = areas.settle(band, drafts)
    captions = figures.describe(band, drafts, amendments)
    values = [draft for draft in drafts if draft.role == "value"]
    roles = [draft.role for draft in drafts]
    is_long = "variable" in roles and len(values) == 1 and words.role_of(values[0].heading) == "value"
    labels = Labels(band, amendments, is_long=is_long)
    stub = next((draft for draft in drafts if draft.role == "age"), places[-1] if places else None)
    rows = Rows(band, drafts, places, stub, labels)
    rows.mark_larger_areas(places)
    meanings = {draft: rows.settled(draft) for draft in rows.columns}
    if stub and stub.role == "age":
        labels.check_not_coded(stub, meanings[stub])
    for draft, meant in meanings.items():
        _resolve_m_in_labels(draft, meant, rows)
    _resolve_m_in_headings(band, drafts)
    if rows.repeats_places():
        _keep_whole_columns(values)
    ordered = [*places, *(draft for draft in drafts if draft not in places)]
    columns = [
        Column(each.number, each.handle, each.role, each.facets, meanings.get(each, {}), each.of, each.stated)
        for each in ordered
    ]
    lines = [*titles.text_in([titles.line_of(band.grid.rows[row]) for row in band.titles]), *captions]
    by_age = "age" in roles or any(draft.facets.age for draft in values)
    said = with_code(titles.facets_in(lines, by_age=by_age), lines)
    counts = figures.are_head_counts([draft for draft in values if not draft.facets.variable] or values, by_age=by_age)
    said = said._replace(unit=_unit_of(said, drafts, rows, entries, counts=counts))
    if counts and len(places) == 1:
        rows.name_unnamed_totals()
    _report(band, drafts, rows, entries)
    _tell_of_dates(band, drafts, labels, entries)
    if MULTIPLES.keys().isdisjoint((said.unit, amendments.stated.unit, *(draft.facets.unit for draft in values))):
        _warn_of_thousands(band, rows.notes, entries)
    return Block(band.grid, " ".join(lines), columns, rows.data, said, rows.sections, rows.stubs, is_long), counts


def _unit_of(titled: Facets, drafts: list[Draft], rows: Rows, entries: Entries, *, counts: bool) -> str:
    """A title's per cent may be that of other columns than the people's, and rates may have their unit in a note."""
    if titled.unit == "per-cent" and titled.variable in ("", "population") and counts and not _are_shares(drafts):
        return ""
    if titled.variable in ("mx", "qx", "asfr") and not (titled.unit or rows.labels.amendments.stated.unit):
        return _unit_of_rates(rows.band, rows.notes, entries)
    return titled.unit


def _are_shares(drafts: list[Draft]) -> bool:
    """Under a title that speaks of percentages: no figure passes 100, and no other column holds them."""
    if any(draft.role == "skip" and draft.numeric and draft.cells for draft in drafts):
        return False
    return all(value <= 100 for draft in drafts if draft.role == "value" for value in values_in(draft))


def _unit_of_rates(band: Band, notes: list[int], entries: Entries) -> str:
    """A footnote like `Rates are per 1,000` holds. One that only mentions a unit gets a warning."""
    for row in notes:
        line = titles.line_of(band.grid.rows[row])
        if not (unit := words.unit_in(line)).startswith("per-") or unit == "per-cent":
            continue
        if words.is_a("unit_of_rates", line):
            return unit
        entries.note(
            tr(
                f"AVISO: {band.grid.source}, fila {row + 1}, da una unidad. Si es la de las tasas, use --unit {unit}.",
                f"WARNING: {band.grid.source}, row {row + 1}, gives a unit. If it is the rates', use --unit {unit}.",
            )
        )
    return ""


def _keep_whole_columns(values: list[Draft]) -> None:
    """Where the rows hold a tree of places, the urban and rural columns beside a total are only its parts."""
    if any(draft.facets.place == (TOTAL,) for draft in values):
        for draft in values:
            if draft.facets.place == (TOTAL,):
                draft.facets = draft.facets._replace(place=())
            elif draft.facets.place and not draft.stated:
                draft.role = "skip"


def _resolve_m_in_labels(draft: Draft, said: dict[object, Facets], rows: Rows) -> None:
    letters_m = [cell for cell, each in said.items() if each.sex == "m"]
    others = [each for cell, each in said.items() if len(str(cell)) == 1 or draft.role != "sex"] if letters_m else []
    for cell in letters_m:
        if (sex := _sex_of_m(text_of(cell), said[cell], others)) is None:
            cells = rows.band.grid.rows
            row = next((row for row in rows.data if cells[row][draft.number] == cell), rows.band.figures[0])
            raise rows.labels.doubt(draft, row)
        said[cell] = said[cell]._replace(sex=sex)


def _resolve_m_in_headings(band: Band, drafts: list[Draft]) -> None:
    others = list({Facets(draft.facets.variable, sex=draft.facets.sex) for draft in drafts})
    for draft in drafts:
        if draft.facets.sex != "m":
            continue
        if (sex := _sex_of_m(draft.heading, draft.facets, others)) is None:
            name = quoted(draft.handle)
            problem = tr(f"no se sabe qué sexo es {name}.", f"it is not clear which sex {name} is.")
            raise role_doubt(band, draft, problem, ("population.male", "population.female"))
        draft.facets = draft.facets._replace(sex=sex)


def _sex_of_m(label: str, said: Facets, others: list[Facets]) -> str | None:
    """M is male beside F, and mujer beside H or V. Alone in `Migración neta: M` it is a symbol. None if in doubt."""
    fellows = {each.sex for each in others if each.variable == said.variable} & set(SEXES)
    if not fellows and said.variable == "net_migration" and label.endswith(": M"):
        return ""
    sexes = {each.sex for each in others} & set(SEXES)
    if len(sexes) != 1:
        return None
    return "male" if "female" in sexes else "female"


def _report(band: Band, drafts: list[Draft], rows: Rows, entries: Entries) -> None:
    left_out = Counter(rows.left_out)
    for draft in drafts:
        if draft.role == "skip" and not draft.kept and any(map(is_figure, draft.cells)):
            name = quoted(draft.handle)
            left_out[tr(f"columna {name}", f"column {name}")] += figures_in(band, rows.data, [draft.number])
    entries.left_out.update(left_out)
    grid = band.grid
    hidden = [tr(f"fila {row + 1}", f"row {row + 1}") for row in rows.data if row in grid.hidden_rows] + [
        tr(f"columna {letters(draft.number)}", f"column {letters(draft.number)}")
        for draft in drafts
        if draft.number in grid.hidden_columns and draft.role in (*LABELS, "value")
    ]
    if hidden:
        entries.note(
            tr(
                f"AVISO: {grid.source}: se leyó también lo que está oculto: {listed(hidden, 6)}.",
                f"WARNING: {grid.source}: what is hidden was read too: {listed(hidden, 6)}.",
            )
        )


def _tell_of_dates(band: Band, drafts: list[Draft], labels: Labels, entries: Entries) -> None:
    """The words beside the year were dropped, and may have named a place."""
    for draft in drafts:
        if draft.role == "year" and (dates := labels.dates(draft)):
            cell, when = next(iter(dates.items()))
            shown, year = quoted(text_of(cell)), year_label(when)
            entries.note(
                tr(
                    f"{band.grid.source}: de {shown} y sus semejantes se leyó solo la fecha, {year}.",
                    f"{band.grid.source}: of {shown} and its like, only the date was read, {year}.",
                )
            )


def _warn_of_thousands(band: Band, notes: list[int], entries: Entries) -> None:
    for row in notes:
        if re.search(r"\b(en miles|in thousands|em milhares)\b", words.word(titles.line_of(band.grid.rows[row]))):
            entries.note(
                tr(
                    f"AVISO: {band.grid.source}, fila {row + 1}, habla de miles, y nada se multiplicó por ello. "
                    "Si las cifras están en miles, use --unit thousands.",
                    f"WARNING: {band.grid.source}, row {row + 1}, speaks of thousands, and nothing was multiplied "
                    "for it. If the figures are thousands, use --unit thousands.",
                )
            )
