"""The ends of an age range, which tables give in many ways: 0-4 in one group, and the first and last fertile ages."""

from itertools import pairwise

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.mortality.models import families
from fucaraccio.model.mortality.observed import radix_of
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FERTILE_AGES, SEXES, STEP, age_label
from fucaraccio.scenario.variable import Variable
from fucaraccio.sheets.entries import Entry
from fucaraccio.sheets.reading import Span
from fucaraccio.storage import Tell

Part = tuple[Span, Entry]
INFANT_DEATHS = 0.83  # their usual share of the deaths under 5


def with_infants(parts: list[Part], variable: Variable, sex: str, note: Tell) -> list[Part]:
    """0-4 as 0 and 1-4, by the model table that has the same figure for the two together."""
    if parts[0][0] != (0, STEP) or len(parts) < 12:
        return parts
    entry, row = parts[0][1], SEXES.index(sex) if sex else 0
    if variable == v.DEATHS:
        values = entry.value * np.array([INFANT_DEATHS, 1 - INFANT_DEATHS])
    elif variable == v.PERSON_YEARS:
        at_45 = sum(each.value for (start, _), each in parts if 45 <= start < 50)
        lived = families.under_five(
            "years", entry.value / radix_of(np.array(max(entry.value, 1e-9)), np.array(at_45)).item(), row
        )[1]
        values = entry.value * lived / lived.sum()
    elif variable in (v.MX, v.STANDARD_MX):
        alive, lived = families.under_five("rate", entry.value, row)
        values = -np.diff(alive) / lived * entry.value * lived.sum() / (1 - alive[2])
    else:
        risk = entry.value if variable != v.SURVIVORS else 1 - parts[1][1].value / max(entry.value, 1e-9)
        alive = families.under_five("risk", risk, row)[0]
        q0 = min(risk * (1 - alive[1]) / (1 - alive[2]), 0.999)
        values = (
            entry.value * np.array([1, 1 - q0])
            if variable == v.SURVIVORS
            else np.array([q0, 1 - (1 - risk) / (1 - q0)])
        )
    note(
        tr(
            f"{variable.name}: 0-4 se dividió en 0 y 1-4 con el modelo.",
            f"{variable.name}: 0-4 was split into 0 and 1-4 by the model.",
        )
    )
    return [
        ((0, 1), entry._replace(value=float(values[0]))),
        ((1, STEP), entry._replace(value=float(values[1]))),
        *parts[1:],
    ]


def fertile(parts: list[Part], variable: Variable, note: Tell) -> list[float]:
    """Rates or births from 10-14 to 45-49. A group counts for its own width; one open at either end, for five years."""
    name, spans = variable.name, [(start, end or start + STEP) for (start, end), _ in parts]
    if spans[0][0] == 0 and spans[0][1] >= FERTILE_AGES.starts[1]:
        spans[0] = (spans[0][1] - STEP, spans[0][1])
    for ((start, end), _), span in zip(parts, spans, strict=True):
        if (start, end) != span:
            old, new = age_label(start, end).replace("0-", "<=", start == 0), age_label(*span)
            note(tr(f"{name}: {old} cuenta como {new}.", f"{name}: {old} counts as {new}."))
    edges = [(15, 15), *spans, (45, 45)]
    for number, (before, after) in enumerate(pairwise(edges)):
        if before[1] < after[0] and after[0] > 15 and before[1] < 45:
            label = age_label(max(before[1], 15), min(after[0], 45))
            raise parts[min(number, len(parts) - 1)][1].error(
                tr(
                    f"junto a esta fila falta la edad {label}. Agréguela.",
                    f"age {label} is missing next to this row. Add it.",
                )
            )
    values = [0.0] * FERTILE_AGES.size
    for (start, end), (_, entry) in zip(spans, parts, strict=True):
        groups = [min(max(age // STEP - 2, 0), FERTILE_AGES.size - 1) for age in range(start, end)]
        for group in set(groups):
            values[group] += entry.value * (groups.count(group) / (end - start if variable.people else STEP))
    if any(entry.value and span[1] > 50 for span, (_, entry) in zip(spans, parts, strict=True)):
        note(tr(f"{name}: los nacimientos desde los 50 años van en 45-49.", f"{name}: births from age 50 go in 45-49."))
    if spans[0][0] > 10 or spans[-1][1] < 50:
        note(tr(f"{name}: las edades que la tabla no trae valen 0.", f"{name}: ages that the table lacks count as 0."))
    return values
