"""Columns that belong together, like the ages of one sex: whether they are complete, and which of them to use."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Sequence

from fucaraccio.language import listed, quoted, tr
from fucaraccio.scenario.axes import SEXES, STEP, age_label
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.detect.bands import Band
from fucaraccio.sheets.detect.columns import Draft, role_doubt
from fucaraccio.sheets.detect.headings import is_round
from fucaraccio.sheets.detect.sizes import are_head_counts, values_in
from fucaraccio.sheets.formats.grid import letters, place
from fucaraccio.sheets.reading import OPEN_END, UNKNOWN_AGE, Facets, Span

_ROUNDING = 1e-3  # of a total: how far the sum of its columns may miss it
_OLD = 60  # an open group that starts earlier, like 15+, is a subtotal


def unknown_column(band: Band, draft: Draft, roles: Sequence[str] = ("skip", "value")) -> Doubt:
    name = quoted(draft.handle)
    problem = tr(f"no se sabe qué trae la columna {name}.", f"it is not known what the column {name} holds.")
    return role_doubt(band, draft, problem, roles)


def unknown_breakdown(band: Band, named: list[Draft]) -> Doubt:
    """Headings that are not understood, beside a column of places. One sex or age of them is never the whole."""
    names = dict.fromkeys(draft.facets.place[-1] for draft in named)
    if len(names) in (1, len(named)) or not all(draft.facets.sex or draft.facets.age for draft in named):
        return unknown_column(band, named[0])
    numbers = [draft.number for draft in named]
    is_run = numbers[-1] - numbers[0] + 1 == len(numbers)
    columns = [f"{letters(numbers[0])}:{letters(numbers[-1])}"] if is_run else list(map(letters, numbers))
    shown = listed(map(quoted, names), 4)
    label = tr("son grupos de cada lugar: úselos todos", "they are groups within each place: use them all")
    return Doubt(
        tr(
            f"no se sabe si {shown} son partes distintas de la gente de cada lugar.",
            f"it is not known whether {shown} are separate parts of each place's people.",
        ),
        *place(band.grid.source, (band.levels or band.figures)[0], numbers[0]),
        choices=[Choice(label, [("column", f"{each}=value") for each in columns])],
    )


def _grouped(figures: list[Draft], facet: str) -> dict[Facets, list[Draft]]:
    """The columns that differ in one facet only. A column that does not say what it counts goes with the people."""
    groups = defaultdict(list)
    for draft in figures:
        groups[_key(draft, facet)].append(draft)
    return groups


def _key(draft: Draft, facet: str) -> Facets:
    said = draft.facets
    sex = "" if facet == "sex" or said.sex == "both" else said.sex
    return Facets(said.variable or "population", said.place, said.when, sex, None if facet == "age" else said.age)


def _spans(columns: list[Draft]) -> set[Span]:
    return {age for draft in columns if (age := draft.facets.age) and age != UNKNOWN_AGE}


def complete(band: Band, used: list[Draft], unknown: list[Draft]) -> None:
    """A column with an unknown heading stays out only if the others are complete without it."""
    unknown = [draft for draft in unknown if draft.numeric and values_in(draft)]
    if not unknown:
        return
    for rule in (_all_ages, _both_sexes, _all_years):
        rule(band, used, {draft.number: draft for draft in unknown if draft.role == "skip"})


def _all_ages(band: Band, used: list[Draft], unknown: dict[int, Draft]) -> None:
    for columns in _grouped(used, "age").values():
        if missing := _missing_ages(_spans(columns)):
            parts = [draft for draft in columns if draft.facets.age]
            totals = [draft for draft in columns if not draft.facets.age]
            lacked = Facets(age=missing[0]) if len(missing) == 1 else None
            _fill(band, parts, totals, _neighbours(parts, unknown), lacked)


def _both_sexes(band: Band, used: list[Draft], unknown: dict[int, Draft]) -> None:
    by_age = {draft.facets.age: draft for draft in unknown.values() if not draft.facets.sex}
    for key, columns in _grouped(used, "sex").items():
        parts = [draft for draft in columns if draft.facets.sex in SEXES]
        if len(parts) != 1 or key.variable not in ("population", "deaths") or parts[0].stated:
            continue
        candidates = [by_age[key.age]] if key.age and key.age in by_age else _neighbours(parts, unknown)
        candidates = [draft for draft in candidates if draft.facets.age == key.age and draft.role == "skip"]
        totals = [draft for draft in columns if draft.facets.sex in ("", "both")]
        _fill(band, parts, totals, candidates, Facets(sex="male" if parts[0].facets.sex == "female" else "female"))


def _all_years(band: Band, used: list[Draft], unknown: dict[int, Draft]) -> None:
    """Among years, a heading of four characters that are mostly digits is a year mistyped: 2O2O."""
    for draft in unknown.values() if all(draft.facets.when for draft in used) else ():
        if any(len(name) == len("2020") and sum(map(str.isdecimal, name)) > 1 for name in draft.facets.place):
            raise unknown_column(band, draft, ["skip"])


def _missing_ages(spans: set[Span]) -> list[Span]:
    if not spans or OPEN_END in spans or all(end == start + 1 and start % STEP < 2 for start, end in spans):
        return []  # the last are groups named by their first age
    missing: list[Span] = []
    reached = 0.0
    for start, end in sorted(spans, key=lambda span: span[0]):
        if start > reached:
            missing.append((int(reached), start))
        reached = max(reached, end or math.inf)
    return missing if reached == math.inf else [*missing, (int(reached), None)]


def _fill(band: Band, parts: list[Draft], totals: list[Draft], candidates: list[Draft], lacked: Facets | None) -> None:
    """An unknown column is what the parts lack if their total proves it. If it merely may be, that is a doubt."""
    if candidates and totals:
        total = sum(values_in(totals[0]))
        gap = total - sum(sum(values_in(draft)) for draft in parts)
        if gap <= _ROUNDING * total:
            return
        fitting = [draft for draft in candidates if abs(sum(values_in(draft)) - gap) <= _ROUNDING * total]
        if lacked and len(fitting) == 1:
            fitting[0].role, fitting[0].facets = "value", lacked.over(parts[0].facets)
            return
    if candidates:
        raise _may_be_lacking(band, candidates[0], lacked)


def _may_be_lacking(band: Band, draft: Draft, lacked: Facets | None) -> Doubt:
    """Merely using it would make it a total, so that is not offered."""
    if not lacked:
        return unknown_column(band, draft, ["skip"])
    return unknown_column(band, draft, [age_label(*lacked.age) if lacked.age else lacked.sex, "skip"])


def _neighbours(parts: list[Draft], unknown: dict[int, Draft]) -> list[Draft]:
    """The unknown columns among some others, or where the next would stand, whose figures look like theirs."""
    numbers = [draft.number for draft in parts]
    stride = numbers[-1] - numbers[-2] if len(numbers) > 1 else 1
    near = [unknown[each] for each in range(numbers[0] - stride, numbers[-1] + stride + 1) if each in unknown]
    said = parts[0].facets
    near = [
        draft
        for draft in near
        if draft.role == "skip" and draft.facets.sex in ("", said.sex) and draft.facets.when in (None, said.when)
    ]
    if near and are_head_counts(parts):
        return [draft for draft in near if are_head_counts([draft])]
    return [draft for draft in near if re.search(r"\d", draft.names[-1] if draft.names else "")]


def keep_finest_ages(used: list[Draft]) -> None:
    """Where spans of ages overlap, the finest run from birth to an open group is used, and its sums check it."""
    for columns in _grouped(used, "age").values():
        spans = _spans(columns)
        run = _finest_run([span for span in spans if _is_usual(span)]) or _finest_run(spans)
        if not run or OPEN_END in spans:
            continue
        edges = {edge for span in run for edge in span}
        for draft in columns:
            if draft.facets.age in spans and not edges.issuperset(draft.facets.age or ()) and not draft.stated:
                draft.role = "skip"


def _is_usual(span: Span) -> bool:
    start, end = span
    if end is None:
        return start >= _OLD
    return end == start + 1 or span == (1, STEP) or (is_round(span) and end == start + STEP)


def _finest_run(spans: Collection[Span]) -> list[Span]:
    runs: dict[int | None, list[Span]] = {0: []}  # by the age that each reaches
    for start, end in sorted(spans, key=lambda span: (span[0], span[1] or math.inf)):
        if start in runs and len(runs[start]) >= len(runs.get(end, [])):
            runs[end] = [*runs[start], (start, end)]
    return runs.get(None, [])
