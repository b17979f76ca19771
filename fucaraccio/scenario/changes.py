"""Changing answers: `[GROUP.]KEY[.SEX]=VALUES`, as given to --set and --vary."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fucaraccio import numerals
from fucaraccio.errors import InputError, unknown
from fucaraccio.language import folded, quoted, tr
from fucaraccio.scenario import checks, patterns
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEXES, Array, Mask, Time
from fucaraccio.scenario.catalogue import BY_KEY, LETTERS, OPTIONS, rivals
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable

PAIR = (v.E0, v.INFANT_MORTALITY)  # either replaces the other, unless both are given
_GROUP_KEYS = ("name", "part_of")
_RUN_KEYS = (
    "first_year",
    "years",
    *(key for key in OPTIONS if key not in ("method", "kind", "fertility_by")),
)
KEYS = (*BY_KEY, *LETTERS, *_GROUP_KEYS, *_RUN_KEYS)
_SETTING = re.compile(rf"(?:(.+?)\.)?({'|'.join(KEYS)})(?:\.({'|'.join(SEXES)}))? *=(.*)", re.DOTALL)


class Setting(NamedTuple):
    group: str
    key: str
    sex: str
    values: str

    @property
    def target(self) -> str:
        return ".".join(part for part in (self.group, self.key, self.sex) if part)


def parse_setting(text: str) -> Setting:
    if found := _SETTING.fullmatch(text.strip()):
        group, key, sex, values = found.groups("")
        return Setting(group, LETTERS.get(key, key), sex, values.strip())
    if "=" not in text:
        raise InputError(
            tr(
                "falta el signo =. Se escribe [GRUPO.]CLAVE=VALORES, como control=.3 o 2.control=0:.5",
                "the = sign is missing. It is written [GROUP.]KEY=VALUES, as in control=.3 or 2.control=0:.5",
            )
        )
    words = [word.strip() for word in text.split("=")[0].split(".")]
    raise unknown(words[-2] if words[-1] in SEXES and len(words) > 1 else words[-1], KEYS)


def find_group(groups: tuple[str, ...], text: str) -> int:
    """A group by its name, or else by its number."""
    if text in groups:
        return groups.index(text)
    alike = [number for number, name in enumerate(groups) if folded(name) == folded(text)]
    if len(alike) == 1:
        return alike[0]
    if text.isascii() and text.isdecimal() and len(text) < 9 and 1 <= int(text) <= len(groups):
        return int(text) - 1
    raise InputError(unknown(text, groups).problem, tr("grupo", "group"))


def rows_of(scenario: Scenario, setting: Setting) -> Mask:
    rows = np.full(len(scenario.groups), not setting.group)
    if setting.group:
        if setting.key in _RUN_KEYS or (setting.key in BY_KEY and BY_KEY[setting.key].shared):
            raise InputError(
                tr(
                    f"{setting.key} vale para toda la corrida. Escríbalo sin grupo.",
                    f"{setting.key} holds for the whole run. Write it without a group.",
                )
            )
        rows[find_group(scenario.groups, setting.group)] = True
    return rows


def apply(scenario: Scenario, setting: Setting, together: Collection[str] = ()) -> Scenario:
    """The run with one setting applied, `together` with those of other keys. It is not checked as a whole."""
    rows = rows_of(scenario, setting)
    if setting.key in BY_KEY:
        return assign(scenario, setting, values_of(scenario, setting), rows, together)
    if setting.key in OPTIONS:
        return scenario.with_options(**{setting.key: OPTIONS[setting.key].parse(setting.values)})
    if setting.key == "first_year":
        return replace(scenario, first_year=checks.parse_first_year(setting.values))
    if setting.key == "years":
        return _lasting(scenario, checks.parse_years(setting.values))
    names, wholes = np.array(scenario.groups, object), np.array(scenario.groups, object)
    wholes[:] = [scenario.part_of.get(name, "") for name in scenario.groups]
    (names if setting.key == "name" else wholes)[rows] = setting.values
    part_of = {name: whole for name, whole in zip(names, wholes, strict=True) if whole}
    return replace(scenario, groups=tuple(names), part_of=part_of)


def _lasting(scenario: Scenario, years: int) -> Scenario:
    """The run cut short, or made longer with each series held at its last value."""
    longer = replace(scenario, years=years)
    values = dict(scenario.values)
    for variable in scenario.stored():
        if variable.time not in (Time.NONE, Time.ENDS):
            steps = np.arange(len(longer.times(variable.time)))
            values[variable.key] = scenario[variable].take(steps, axis=1, mode="clip")
    return replace(longer, values=values)


def values_of(scenario: Scenario, setting: Setting) -> Array:
    """The setting's values in the shape of one group's."""
    variable = BY_KEY[setting.key]
    shape = scenario.shape(variable)
    if setting.sex and not variable.by_sex:
        raise InputError(
            tr(
                f"{variable.key} no se da por sexo. Quite .{setting.sex}.",
                f"{variable.key} is not given by sex. Remove .{setting.sex}.",
            )
        )
    pattern = patterns.named(variable.key, setting.values)
    if pattern is not None:
        return np.broadcast_to(pattern, shape)
    if variable.key in patterns.FOR and setting.values[:1].isalpha():
        raise unknown(setting.values, [each.key for each in patterns.FOR[variable.key]])
    length = variable.ages.size if variable.ages else len(scenario.times(variable.time)) or 1
    numbers = _numbers(variable, setting.values, length)
    for number in numbers:
        variable.check(number, scenario.method)
    if variable.ages and variable.by_sex and not setting.sex and len(numbers) == 2 * length:
        return np.broadcast_to(np.reshape(numbers, (2, length)), shape)
    if variable.ragged and 1 < len(numbers) < length:
        numbers += [np.nan] * (length - len(numbers))
    if len(numbers) not in (1, length):
        several = tr(
            f", o {length} separados por espacios, o a:b para una recta",
            f", or {length} separated by spaces, or a:b for a straight line",
        )
        advice = several if length > 1 else ""
        raise InputError(
            tr(
                f"{quoted(setting.values)} tiene {len(numbers)} valores. Escriba uno{advice}.",
                f"{quoted(setting.values)} has {len(numbers)} values. Write one{advice}.",
            )
        )
    along_time = not variable.ages and variable.by_sex
    return np.broadcast_to(np.reshape(numbers, (-1, 1) if along_time else -1 if shape else ()), shape)


def _numbers(variable: Variable, text: str, length: int) -> list[float]:
    if variable.people and len(text.split()) != length and numerals.is_number(text):
        return [numerals.parse(text, count=True)]  # 1 234 567
    return numerals.series(text, length, count=variable.people)


def assign(scenario: Scenario, setting: Setting, values: Array, rows: Mask, together: Collection[str] = ()) -> Scenario:
    """Give `rows` these values, in place of any other way in which they gave the same thing."""
    variable = BY_KEY[setting.key]
    paired = scenario.given(v.E0) & scenario.given(v.INFANT_MORTALITY) & (variable in PAIR)
    together = [each.key for each in PAIR] if variable in PAIR and all(each.key in together for each in PAIR) else ()
    if setting.sex:
        other = np.arange(2) != SEXES.index(setting.sex)
        values = np.where(other[:, None] if variable.ages else other, scenario[variable][rows], values)
    scenario = scenario.with_values(variable, values, rows)
    if variable == v.POPULATION and (by_age := rows & scenario.given(v.POPULATION_BY_AGE)).any():
        people = scenario[v.POPULATION_BY_AGE][by_age]  # a new total keeps the age structure
        scale = scenario[variable][by_age] / np.nansum(people, axis=(1, 2))
        scenario = scenario.with_values(v.POPULATION_BY_AGE, people * scale[:, None, None], by_age)
        return scenario.with_values(variable, np.nan, by_age)
    if scenario.method == "1988" and variable.revised:
        return scenario  # observed data, which calibration turns into answers
    replaced = rivals(variable) + [v.FERTILITY_FACTOR] * (variable == v.ASFR)
    replaced += [v.MEAN_AGE] * (v.TFR in replaced) + [v.SINGLE_AGE_POPULATION] * (variable == v.POPULATION_BY_AGE)
    for rival in replaced:
        if rival.key in scenario.values and rival.key not in together:
            scenario = scenario.with_values(rival, np.nan, rows & ~paired if rival in PAIR else rows)
    return scenario
