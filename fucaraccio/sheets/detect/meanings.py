"""What a user says that some figures are: `population.male.0-4.2020`, or for a run of them `0-4..85+.male/female`."""

import math
import re
from itertools import product

from fucaraccio.errors import InputError, unknown
from fucaraccio.language import quoted, tr
from fucaraccio.scenario.axes import SEXES, TOTAL, age_label
from fucaraccio.sheets.entries import year_label
from fucaraccio.sheets.reading import LABELS, TIMINGS, UNKNOWN_AGE, Facets, Span
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words

ROLES = (*LABELS, "value", "skip")
SPANISH_ROLES = {
    "group": "lugar",
    "part_of": "área mayor",
    "code": "código",
    "level": "nivel",
    "year": "año",
    "sex": "sexo",
    "age": "edad",
    "unit": "unidad",
    "value": "cifra",
    "skip": "no se usa",
}
PLACE = "place:"  # what follows it is a name, or several
SKIPPED = Facets(left_out="skip")
MOST = 1_000_000  # meanings in one flag: more than a sheet has rows
_PARTS = re.compile(r"(?<!\.)\.(?!\.)")  # a lone dot; two make a run


def meanings_in(text: str) -> list[Facets]:
    """Every combination of the parts' values, the last part running fastest."""
    before, mark, names = text.partition(PLACE)
    parts = [_values(part) for part in _PARTS.split(before.removesuffix(".")) if part or not mark]
    if mark:
        places = [Facets(place=(place_named(name),)) for name in names.split("/")]
        parts.insert(0, places)
    if math.prod(map(len, parts)) > MOST:
        raise InputError(tr("son demasiadas combinaciones.", "those are too many combinations."))
    return [_joined(combination) for combination in product(*parts)]


def written_meaning(facets: Facets) -> str:
    """What some figures are, their place apart, as a flag says it."""
    age = "unknown_age" if facets.age == UNKNOWN_AGE else age_label(*facets.age) if facets.age else ""
    return facets.left_out or ".".join(filter(None, [facets.variable, facets.sex, age, year_label(facets.when)]))


def place_named(name: str) -> str:
    if not name.strip():
        raise InputError(tr(f"falta el nombre tras {PLACE}", f"the name after {PLACE} is missing."))
    return TOTAL if words.is_a("total", name) else name.strip()


def in_turn(meanings: list[Facets], count: int, what: str) -> list[Facets]:
    """One for each of `count` rows or columns. They may come round again, but not stop halfway."""
    if count % len(meanings):
        raise InputError(
            tr(
                f"son {count} {what} y {len(meanings)} significados. Revise dónde empiezan y terminan.",
                f"that is {count} {what} and {len(meanings)} meanings. Check where they begin and end.",
            )
        )
    return meanings * (count // len(meanings))


def _joined(parts: tuple[Facets, ...]) -> Facets:
    """Beside a sex, `total` is that of all ages."""
    facets = Facets()
    for part in parts:
        facets = facets.over(part) if part.sex == "both" else part.over(facets)
    return facets


def _values(part: str) -> list[Facets]:
    if "/" in part and (when := phrases.when_of(part)) and len(part.rpartition("/")[2]) == 2:
        return [Facets(when=when)]  # 2019/20
    values: list[Facets] = []
    for item in part.split("/"):
        first, is_run, last = item.partition("..")
        values += _run(_value(first), _value(last), values[-1:], item) if is_run else [_value(item)]
    return values


def _value(text: str) -> Facets:
    if text == "skip":
        return SKIPPED
    if text == "unknown_age":
        return Facets(age=UNKNOWN_AGE)
    if words.is_a("total", text):
        return Facets(sex="both")
    said = phrases.facets_of(text, ages=True)
    if said.place or said.variable == words.DERIVED or said.sex == "m":
        raise unknown(text, [*ROLES, *SEXES, *TIMINGS, *words.VARIABLES])
    return said


def _run(first: Facets, last: Facets, before: list[Facets], text: str) -> list[Facets]:
    """Ages and periods go by the width of the first. Dates go by its distance from the one before, or else by 1."""
    if first.age and last.age and first.age[1]:
        if spans := _steps(first.age, last.age, first.age[1] - first.age[0]):
            return [Facets(age=span) for span in spans]
    elif first.when and last.when:
        start, end = first.when
        previous = before[0].when[0] if before and before[0].when else start - 1
        if spans := _steps(first.when, last.when, end - start if end else start - previous):
            return [Facets(when=span) for span in spans]
    raise InputError(
        tr(
            f"{quoted(text)} no es una serie de edades o años a pasos iguales, como 0-4..85+ o 2000..2020.",
            f"{quoted(text)} is not a run of ages or years in equal steps, like 0-4..85+ or 2000..2020.",
        )
    )


def _steps(first: Span, last: Span, step: int) -> list[Span]:
    if step <= 0 or last[0] <= first[0] or (last[0] - first[0]) % step:
        return []
    return [*((start, start + step if first[1] else None) for start in range(first[0], last[0], step)), last]
