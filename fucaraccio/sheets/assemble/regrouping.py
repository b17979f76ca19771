"""From the age groups of a table to those of a variable."""

import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise

import numpy as np

from fucaraccio.language import listed, tr
from fucaraccio.model.mortality import death_rates
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FERTILE_AGES, LIFE_TO_80, LIFE_TO_100, SINGLE_AGES, STEP, TO_80, Ages, age_label
from fucaraccio.scenario.catalogue import FITTED
from fucaraccio.scenario.variable import Variable
from fucaraccio.sheets.assemble import broad_ages, end_ages
from fucaraccio.sheets.entries import Block, Entry
from fucaraccio.sheets.reading import Span

Part = tuple[Span, Entry]
Note = Callable[[str], None]
_spans = cache(lambda ages: ages.spans)
_ACTIVITY = (r.MEN_ACTIVITY, r.WOMEN_ACTIVITY, r.REFERENCE_ACTIVITY)
_MIGRANTS = (r.MIGRANT_SHARE, v.NET_MIGRATION_BY_AGE)


def regrouped(block: Block, variable: Variable, ages: Ages, note: Note, sex: str, method: str) -> list[float]:
    """The block's values at the variable's ages; nan after a lower open group, or where fitting can do without."""
    size = len(block)
    if (variable.ragged or size == ages.size) and 1 < size <= ages.size and list(block) == _spans(ages.first(size)):
        return [entry.value for entry in block.values()] + [math.nan] * (ages.size - size)
    if variable == v.BIRTHS or (variable == v.ASFR and method != "1988"):
        return end_ages.fertile(_in_order(block, v.POPULATION), variable, note)
    parts = _in_order(block, variable)
    if variable.people and variable.ragged and ages != SINGLE_AGES:
        parts = _in_five_year_groups(parts, variable, note)
    if ages == LIFE_TO_100:
        parts = end_ages.with_infants(parts, variable, sex, note)
    if variable == v.SURVIVAL_FACTOR and [span for span, _ in parts] in (TO_80.spans, LIFE_TO_80.spans):
        return [entry.value for _, entry in parts][: ages.size]  # by the age reached, or with the row of 80+
    wanted = ages.first(_open_group(parts, variable, ages)) if variable.ragged else ages
    values = [_value(span, parts, variable, note) for span in _spans(wanted)]
    if ages.end and (beyond := [e for (start, _), e in parts if not ages.starts[0] <= start < ages.end and e.value]):
        if variable != v.ASFR and variable not in FITTED:
            raise beyond[0].error(_not_these_ages(variable, ages))
        if variable == v.ASFR:
            late = sum(e.value * ((end or start + STEP) - start) for (start, end), e in parts if start >= ages.end)
            values[-1] += late / STEP
            note(
                tr(
                    "asfr: los nacimientos desde los 50 años van en 45-49.",
                    "asfr: births from age 50 go in 45-49.",
                )
            )
    return values + [math.nan] * (ages.size - wanted.size)


def _in_five_year_groups(parts: list[Part], variable: Variable, note: Note) -> list[Part]:
    spans = [span for span, _ in parts]
    is_whole = [0, *(end for _, end in spans)] == [*(start for start, _ in spans), None] and variable != v.DEATHS
    if not (is_whole and len(spans) > 1 and broad_ages.are_broad(spans)):
        return parts
    broad = listed([age_label(start, end) for start, end in spans if (end or 999) - start > STEP], 5)
    note(
        tr(
            f"AVISO: las edades amplias de {variable.name} ({broad}) se dividieron con un modelo. Si tiene grupos "
            "de cinco años, úselos.",
            f"WARNING: the broad ages of {variable.name} ({broad}) were split by a model. If you have five-year "
            "groups, use them.",
        )
    )
    people = broad_ages.split(spans, [entry.value for _, entry in parts])
    return [(span, parts[0][1]._replace(value=count)) for span, count in people.items()]


def _in_order(block: Block, variable: Variable) -> list[Part]:
    parts = sorted(((span, entry) for span, entry in block.items() if span), key=lambda part: part[0][0])
    if variable.ages == FERTILE_AGES:  # under 15, 12-14 and 45+ stand for the first and the last group
        wide = {(0, 15): (10, 15), (11, 15): (10, 15), (12, 15): (10, 15), (45, None): (45, 50)}
        parts = [(wide.get(span, span), entry) for span, entry in parts]
    for (before, _), (span, entry) in pairwise(parts):
        if before[1] is None or span[0] < before[1]:
            first, second = age_label(*before), age_label(*span)
            raise entry.error(
                tr(
                    f"las edades {first} y {second} se superponen. Deje una de las dos filas.",
                    f"the ages {first} and {second} overlap. Keep one of the two rows.",
                )
            )
    return parts


def _open_group(parts: list[Part], variable: Variable, ages: Ages) -> int:
    """How many age groups the table gives, the open one included."""
    (start, end), entry = parts[-1]
    if variable == v.SURVIVORS:  # l(x) is at an exact age, and its last one starts the open group
        parts[-1] = ((start, None), entry)
    if end is None or start >= ages.starts[-1] or variable == v.SURVIVORS:
        return sum(age <= start for age in ages.starts)
    if variable in (v.QX, v.STANDARD_QX) and end in ages.starts:
        if entry.value == 1:
            return sum(age <= start for age in ages.starts)
        parts.append(((end, None), entry._replace(value=1.0)))
        return ages.starts.index(end) + 1
    raise entry.error(
        tr(
            f"tras la edad {age_label(start, end)} falta el grupo abierto ({end} y más). Agréguelo.",
            f"after age {age_label(start, end)} the open group ({end}+) is missing. Add it.",
        )
    )


def _not_these_ages(variable: Variable, ages: Ages) -> str:
    labels = ", ".join([*ages.labels[:3], "...", ages.labels[-1]])
    return tr(
        f"esta edad no cabe en los grupos de {variable.name} ({labels}). Use esos grupos, o edades simples.",
        f"this age does not fit the groups of {variable.name} ({labels}). Use those groups, or single ages.",
    )


def _value(target: Span, parts: list[Part], variable: Variable, note: Note) -> float:
    start, end = target[0], target[1] or math.inf
    inside = [(span, entry) for span, entry in parts if span[0] < end and (span[1] or math.inf) > start]
    if not inside:
        return _absent(target, parts, variable, note)
    (first, last), entry = inside[0]
    if first < start or (inside[-1][0][1] or math.inf) > end:
        if len(inside) == 1 and variable in (*_ACTIVITY, v.MIGRATION_RATE_BY_AGE):
            return entry.value
        if len(inside) > 1 or variable not in _MIGRANTS or not variable.ages or first % STEP or (last or 0) % STEP:
            raise inside[-1][1].error(_not_these_ages(variable, variable.ages or TO_80))
        label = age_label(first, last)
        note(
            tr(
                f"{variable.name}: {label} se repartió por igual.",
                f"{variable.name}: {label} was split evenly.",
            )
        )
        top = last or max(first + STEP, TO_80.starts[-1] + STEP)
        return entry.value * STEP / (top - first) if start < top else 0.0
    reached: float = start
    for (age, stop), entry in inside:
        if age != reached and variable not in _MIGRANTS:
            raise entry.error(_missing((int(reached), age)))
        reached = stop or math.inf
    if reached < end < math.inf and variable not in _MIGRANTS:
        raise entry.error(_missing((int(reached), int(end))))
    return inside[0][1].value if len(inside) == 1 else _combined(inside, variable, is_open=target[1] is None)


def _combined(inside: list[Part], variable: Variable, *, is_open: bool) -> float:
    values = np.array([entry.value for _, entry in inside])
    widths = np.array([end - start if end else np.inf for (start, end), _ in inside])
    if variable == v.SURVIVORS:
        return values[0]
    if variable.people or variable in _MIGRANTS or variable == v.PERSON_YEARS:
        return math.fsum(values)
    if variable in (v.QX, v.STANDARD_QX):
        return 1.0 if is_open else 1 - np.prod(1 - values)
    if variable.ages == LIFE_TO_100:  # death rates are weighted by the years lived at each
        hazards = np.maximum(values, 1e-12) * widths
        alive = np.exp(-np.concatenate([[0], np.cumsum(hazards)]))
        lived = -np.diff(alive) / np.maximum(values, 1e-12)
        five_years = is_open and (widths[:-1] == STEP).all() and values[-1] > 0
        return float(1 / death_rates.expectancy(values)) if five_years else (values * lived).sum() / lived.sum()
    return values[0] if is_open else np.average(values, weights=widths)


def _missing(span: Span) -> str:
    label = age_label(*span)
    return tr(
        f"junto a esta fila falta la edad {label}. Agréguela.",
        f"age {label} is missing next to this row. Add it.",
    )


def _absent(target: Span, parts: list[Part], variable: Variable, note: Note) -> float:
    if variable in FITTED:
        return math.nan
    at_an_end = target[0] < parts[0][0][0] or target[0] > parts[-1][0][0]
    too_young = variable == v.ASFR and target == FERTILE_AGES.spans[0]
    if (
        too_young
        or variable in (*_MIGRANTS, v.MIGRATION_RATE_BY_AGE)
        or (variable in _ACTIVITY and at_an_end and not 15 <= target[0] < 60)
    ):
        note(
            tr(
                f"{variable.name}: las edades que la tabla no trae valen 0.",
                f"{variable.name}: ages that the table lacks count as 0.",
            )
        )
        return 0.0
    nearest = min(parts, key=lambda part: abs(part[0][0] - target[0]))
    raise nearest[1].error(_missing(target))
