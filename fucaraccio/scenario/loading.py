"""Reading NAME.toml, the answers file."""

import math
import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from fucaraccio import limits, numerals, storage
from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import printable, quoted, tr
from fucaraccio.scenario import (
    borrowed,
    carried,
    checks,
    hierarchy,
    patterns,
    targets,
    written_boundaries,
    written_proportions,
)
from fucaraccio.scenario.axes import SEXES, TOTAL, Array
from fucaraccio.scenario.catalogue import BY_KEY, MIGRANTS, OPTIONS, rivals
from fucaraccio.scenario.places import TEXTS
from fucaraccio.scenario.proportions import RATES
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import Variable

FORMAT = 2
GAP = ""  # in a series: that date is left to the larger area
_RUN_KEYS = (
    "format",
    "first_year",
    "years",
    "skipped_tables",
    "group",
    "area",
    "gone",
    "target",
    carried.TABLE,
    borrowed.KEY,
    *OPTIONS,
)
_GROUP_KEYS = ("name", *TEXTS, *RATES)


def load(path: str | os.PathLike[str]) -> Scenario:
    """Read and check an answers file. Raises InputError, saying where and what, if it cannot be used."""
    return from_document(document_in(Path(path)), Path(path))


def document_in(path: Path) -> dict[str, Any]:
    return storage.read_toml(path, {key for key, variable in BY_KEY.items() if not variable.people})


def from_document(document: dict[str, Any], path: Path) -> Scenario:
    with at(printable(str(path))):
        scenario = unchecked(document, printable(path.stem))
        checks.check(scenario)
        return scenario


def unchecked(document: dict[str, Any], name: str) -> Scenario:
    """A run that may still lack some of its answers."""
    scenario = _frame(document, name)
    shapes = {key: scenario.shape(variable) for key, variable in BY_KEY.items()}
    areas, members = {}, hierarchy.members(scenario.groups, scenario.part_of)
    for table in _optional(document, "area"):
        with at(f"{tr('área', 'area')} {printable(area := str(table.get('name', '')))}"):
            if area not in members:
                raise unknown(area, members)
            if area in areas:
                raise InputError(tr("está dos veces. Deje un solo [[area]].", "it is there twice. Keep one [[area]]."))
            areas[area] = _entries(table, shapes)
            _check_for_an_area(areas[area])
    general = _entries({key: value for key, value in document.items() if key in BY_KEY}, shapes, at_the_top=True)
    stated = {area: {each.key: values for each, values in given.items()} for area, given in areas.items() if given}
    scenario = replace(scenario, values=_values(scenario, document["group"], shapes), areas=stated)
    if not general:
        return scenario
    statements = Statements.of(scenario)
    for variable, values in general.items():
        if variable.people or areas.get(TOTAL, {}).keys().isdisjoint(rivals(variable)):
            statements = statements.for_every_group(variable, values)
    return replace(statements.scenario(), has_copies=scenario.has_copies)


def _check_for_an_area(given: dict[Variable, Array]) -> None:
    """Other head counts of an area are totals, not assumptions. They stay, and are named as unused."""
    if len([variable for variable in given if variable in MIGRANTS]) > 1:
        raise InputError(
            tr("da su migración de dos formas. Deje una.", "it gives its migration in two ways. Keep one.")
        )


def _optional(document: dict[str, Any], key: str) -> list[dict[str, Any]]:
    return _list_of(dict, document, key, f"[[{key}]]") if key in document else []


def _frame(document: dict[str, Any], name: str) -> Scenario:
    """The run without its variables."""
    storage.check_format(document, FORMAT)
    if document.get("kind") == "cohort":
        raise InputError(
            tr(
                "es una simulación de cohorte, no una proyección. Use fucaraccio simulate.",
                "this is a cohort simulation, not a projection. Use fucaraccio simulate.",
            )
        )
    for key in document:
        if key not in _RUN_KEYS and key not in BY_KEY and key not in RATES:
            raise unknown(key, [*_RUN_KEYS, *BY_KEY, *RATES])
    for key in ("first_year", "years", "group"):
        if key not in document:
            raise InputError(tr(f"falta {key}. Agregue ese dato.", f"{key} is missing. Add it."))
    tables = _list_of(dict, document, "group", "[[group]]")
    limits.GROUPS.check(len(tables))
    names = tuple(str(table.get("name", number)).strip() for number, table in enumerate(tables, 1))
    options = {}
    for key in document.keys() & OPTIONS:
        with at(key):
            options[key] = OPTIONS[key].parse(document[key])
    with at("first_year"):
        first_year = checks.parse_first_year(str(document["first_year"]))
    with at("years"):
        years = checks.parse_years(str(document["years"]))
    named = [*zip(names, tables, strict=True), *((str(each.get("name")), each) for each in _optional(document, "area"))]
    part_of, codes, levels = (
        {name: str(table[key]) for name, table in named if key in table} for key in ("part_of", "code", "level")
    )
    checks.check_names(names, list(part_of.values()))
    wanted = []
    for number, table in enumerate(_optional(document, "target"), 1):
        with at(f"[[target]] {number}"):
            wanted.append(targets.from_table(table))
    skipped = _list_of(str, document, "skipped_tables", '["...", "..."]') if document.get("skipped_tables") else []
    frame = Scenario(name, first_year, years, names, {}, options, part_of, tuple(skipped), tuple(wanted), codes, levels)
    by_span = []
    for place, table in ((TOTAL, document), *named):
        for key in (key for key in RATES if key in table):
            with at(printable(place)):
                by_span += written_proportions.from_toml(key, place, table[key])
    boundaries = written_boundaries.from_toml(named, _optional(document, "gone"), frame.places)
    frame = replace(frame, carried=tuple(_marks(document)))
    if borrowed.KEY in document:
        with at(borrowed.KEY):
            frame = replace(frame, borrowed=borrowed.from_toml(document[borrowed.KEY]))
    return replace(frame, has_copies=document["format"] == 1, proportions=tuple(by_span), boundaries=boundaries)


def _marks(document: dict[str, Any]) -> Iterator[carried.Carried]:
    for number, table in enumerate(_optional(document, carried.TABLE), 1):
        with at(f"[[{carried.TABLE}]] {number}"):
            yield carried.from_table(table)


def _list_of(kind: type, document: dict[str, Any], key: str, form: str) -> list[Any]:
    items = document[key]
    if not isinstance(items, list) or not items or not all(isinstance(item, kind) for item in items):
        raise InputError(tr(f"se escribe así: {form}", f"it is written like this: {form}"), key)
    return items


def _column(key: str, tables: list[dict[str, Any]], shapes: dict[str, tuple[int, ...]]) -> Array | None:
    """Every group's values at once, where all are written out in full and alike. Anything else goes one by one."""
    variable = BY_KEY.get(key)
    if variable is None or variable.shared:
        return None
    written, shape = [table.get(key) for table in tables], (len(tables), *shapes[key])
    if variable.by_sex and not all(isinstance(each, dict) and each.keys() == set(SEXES) for each in written):
        return None
    try:
        cells = np.array(
            [[each[sex] for sex in SEXES if each] for each in written] if variable.by_sex else written, object
        )
    except ValueError:
        return None
    if not set(map(type, cells.flat)) <= {int, float} or not cells.size or not max(map(abs, cells.flat)) < 1e300:
        return None
    values = cells.astype(float)
    if variable.by_sex and values.ndim == len(shape):
        values = np.moveaxis(values, 1, -1 - bool(variable.ages))
    if not np.isfinite(values).all():
        return None
    if variable.ragged and values.shape[:-1] == shape[:-1] and 1 < values.shape[-1] < shape[-1]:
        values = np.concatenate([values, np.full((*shape[:-1], shape[-1] - values.shape[-1]), np.nan)], axis=-1)
    return np.ascontiguousarray(values) if values.shape == shape else None


def _values(scenario: Scenario, tables: list[dict[str, Any]], shapes: dict[str, tuple[int, ...]]) -> dict[str, Array]:
    values = {key: found for key in tables[0] if (found := _column(key, tables, shapes)) is not None}
    taken = set(values)
    for group, table in enumerate(tables):
        try:
            for variable, given in _entries({key: table[key] for key in table if key not in taken}, shapes).items():
                if variable.key not in values:
                    values[variable.key] = np.array(scenario[variable])
                values[variable.key][group] = given
        except InputError as error:
            error.where.insert(0, scenario.group_label(group))
            raise
    return values


def _entries(
    table: dict[str, Any], shapes: dict[str, tuple[int, ...]], *, at_the_top: bool = False
) -> dict[Variable, Array]:
    entries = {}
    for key, written in table.items():
        if key in _RUN_KEYS or (key in BY_KEY and BY_KEY[key].shared and not at_the_top):
            raise InputError(
                tr(
                    f"{key} vale para toda la corrida. Póngalo antes del primer [[group]].",
                    f"{key} holds for the whole run. Put it above the first [[group]].",
                )
            )
        if key in BY_KEY:
            try:
                entries[BY_KEY[key]] = np.broadcast_to(_entry(BY_KEY[key], shapes[key], written), shapes[key])
            except InputError as error:
                error.where.insert(0, key)
                raise
        elif key not in _GROUP_KEYS:
            raise unknown(key, [*_GROUP_KEYS, *BY_KEY])
    return entries


def _entry(variable: Variable, shape: tuple[int, ...], written: Any) -> Array:
    if isinstance(written, str) and variable.key in patterns.FOR:
        pattern = patterns.named(variable.key, written)
        if pattern is None:
            raise unknown(written, [each.key for each in patterns.FOR[variable.key]])
        return pattern
    if not variable.by_sex:
        return np.array(_nested(variable, shape, written))
    if not isinstance(written, dict) or not written or not written.keys() <= set(SEXES):
        keys = " + ".join(f"{variable.key}.{sex}" for sex in SEXES)
        raise InputError(tr(f"se da por sexo. Escriba {keys}.", f"it is given by sex. Write {keys}."))
    axis = len(shape) - 1 - bool(variable.ages)
    one_sex = shape[:axis] + shape[axis + 1 :]
    silent = np.full(one_sex, np.nan)
    return np.stack([_nested(variable, one_sex, written[sex]) if sex in written else silent for sex in SEXES], axis)


def _nested(variable: Variable, shape: tuple[int, ...], written: Any) -> Any:
    """Lists within lists, of the given shape. What is written once holds at every date."""
    if not shape:
        if isinstance(written, numerals.Doubtful):
            return numerals.parse(written.text, count=variable.people)
        if written == GAP:
            return math.nan
        if type(written) in (int, float) and abs(written) < 1e300:
            return float(written)
        raise InputError(
            tr(
                f"{quoted(written)} no es un número. Escriba uno sin comillas, como 0.15.",
                f"{quoted(written)} is not a number. Write one without quotes, like 0.15.",
            )
        )
    along_age = len(shape) == 1 and variable.ages is not None
    once = not isinstance(written, list) or (len(shape) == 2 and not any(isinstance(w, list) for w in written))
    if once and not along_age:
        return [_nested(variable, shape[1:], written)] * shape[0]
    found = len(written) if isinstance(written, list) else 1
    if found == shape[0] or (along_age and variable.ragged and 1 < found < shape[0]):
        return [_nested(variable, shape[1:], item) for item in written] + [math.nan] * (shape[0] - found)
    each = tr("grupo de edad", "age group") if along_age else tr("fecha o quinquenio", "date or period")
    raise InputError(
        tr(
            f"hay {found} valores y deben ser {shape[0]}, uno por {each}. El decimal es el punto: 0.5.",
            f"there are {found} values and {shape[0]} are needed, one for each {each}. Decimals go as 0.5.",
        )
    )
