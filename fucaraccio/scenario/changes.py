"""Changing answers: `[GROUP.]KEY[.SEX]=VALUES`, as given to --set and --vary."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from fucaraccio import numerals
from fucaraccio.errors import InputError, unknown
from fucaraccio.language import folded, quoted, tr
from fucaraccio.scenario import checks, hierarchy, inheritance, patterns, targets
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEX_NAMES, SEXES, TOTAL, Array, Mask, Time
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
TARGET = v.TARGET_POPULATION.key
KEYS = (*BY_KEY, TARGET, *LETTERS, *_GROUP_KEYS, *_RUN_KEYS)
_SETTING = re.compile(rf"(?:(.+?)\.)?({'|'.join(KEYS)})(?:\.({'|'.join(SEXES)}))? *=(.*)", re.DOTALL)


_SHORT_WORDS = {
    "tgf": v.TFR.key,
    "tasa_global": v.TFR.key,
    "esperanza_de_vida": v.E0.key,
    "life_expectancy": v.E0.key,
    "migracion": v.NET_MIGRATION.key,
    "migration": v.NET_MIGRATION.key,
    "tai": "activity_tfr",
    "tar": "reference_tfr",
    "anos": "years",
    "ano_inicial": "first_year",
    "nombre": "name",
}


class Setting(NamedTuple):
    group: str
    key: str
    sex: str
    values: str

    @property
    def target(self) -> str:
        return ".".join(part for part in (self.group, self.key, self.sex) if part)


def _word(text: object) -> str:
    return "_".join(re.findall(r"\w+", folded(str(text))))


def _in_keys(text: str) -> str:
    """The setting with its key and sex as the files have them, where it uses the dialogue's words."""
    keys = {_word(name): each.key for each in reversed(BY_KEY.values()) for name in (*each.label, *each.prompt)}
    keys |= {key: key for key in KEYS} | _SHORT_WORDS
    sexes = {_word(name): sex for sex, names in zip(SEXES, SEX_NAMES, strict=True) for name in (*names, sex)}
    target, equals, values = text.partition("=")
    *group, key = target.split(".")
    sex = [sexes[_word(key)]] if group and _word(key) in sexes else []
    key = group.pop() if sex else key
    return ".".join([*group, keys.get(_word(key), key), *sex]) + equals + values


def parse_setting(text: str) -> Setting:
    if found := _SETTING.fullmatch(text.strip()) or _SETTING.fullmatch(_in_keys(text.strip())):
        group, key, sex, values = found.groups("")
        if key == v.CONTROL.key and (tagged := re.match(" *(TGF|TFR)", values, re.IGNORECASE)):
            key, values = v.TFR.key, values[tagged.end() :]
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
        area = _area(scenario, setting)
        rows[
            hierarchy.members(scenario.groups, scenario.part_of)[area]
            if area
            else find_group(scenario.groups, setting.group)
        ] = True
    return rows


def _area(scenario: Scenario, setting: Setting) -> str:
    """The larger area, or the total, that a setting is about, if it is."""
    areas = {folded(name): name for name in (*scenario.part_of.values(), TOTAL)}
    return "" if setting.group in scenario.groups else areas.get(folded(setting.group), "")


def _with_targets(scenario: Scenario, setting: Setting) -> Scenario:
    """One number for the last date, one for each date after the first, or `none`."""
    area = _area(scenario, setting) or (
        scenario.groups[find_group(scenario.groups, setting.group)] if setting.group else TOTAL
    )
    others = tuple(each for each in scenario.targets if setting.group and each.area != area)
    if setting.values == "none":
        return replace(scenario, targets=others)
    dates = scenario.dates[1:]
    people = _numbers(v.TARGET_POPULATION, setting.values, len(dates))
    if len(people) not in (1, len(dates)) or setting.sex:
        count = len(dates)
        raise InputError(
            tr(
                f"escriba el total de la última fecha, uno para cada una de las {count} fechas, o none. Por sexo o "
                f"edad, use una tabla.",
                f"write the total at the last date, one for each of the {count} dates, or none. By sex or age, use a "
                f"table.",
            )
        )
    new = [
        targets.in_all(area, year, v.TARGET_POPULATION.check(count, "revised"))
        for year, count in zip(dates[-len(people) :], people, strict=True)
    ]
    return replace(scenario, targets=targets.replacing(scenario.targets, new))


def apply(scenario: Scenario, setting: Setting, together: Collection[str] = ()) -> Scenario:
    """The run with one setting applied, `together` with those of other keys. It is not checked as a whole."""
    if setting.key == TARGET:
        return _with_targets(scenario, setting)
    rows = rows_of(scenario, setting)
    if setting.key in BY_KEY:
        return assign(scenario, setting, values_of(scenario, setting), rows, together)
    if setting.key in OPTIONS:
        return scenario.with_options(**{setting.key: OPTIONS[setting.key].parse(setting.values)})
    if setting.key == "first_year":
        return replace(scenario, first_year=checks.parse_first_year(setting.values))
    if setting.key == "years":
        return _lasting(scenario, checks.parse_years(setting.values))
    return _regrouped(scenario, setting, rows)


def _regrouped(scenario: Scenario, setting: Setting, rows: Mask) -> Scenario:
    """A new name, or a new larger area."""
    chosen = [area] if (area := _area(scenario, setting)) else list(compress(scenario.groups, rows))
    if setting.key == "part_of":
        part_of = {**scenario.part_of, **dict.fromkeys(chosen, setting.values)}
        return replace(scenario, part_of={name: whole for name, whole in part_of.items() if whole})
    new = dict.fromkeys(chosen, setting.values)
    return replace(
        scenario,
        groups=tuple(new.get(name, name) for name in scenario.groups),
        part_of={new.get(name, name): new.get(whole, whole) for name, whole in scenario.part_of.items()},
        targets=tuple(each._replace(area=new.get(each.area, each.area)) for each in scenario.targets),
    )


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
    """The setting's values for each of its groups. A larger area's head counts are shared among its members."""
    values, rows = _written(scenario, setting), rows_of(scenario, setting)
    if BY_KEY[setting.key].people and _area(scenario, setting):
        return inheritance.shared_out(scenario, values, rows)
    return np.broadcast_to(values, (int(rows.sum()), *values.shape))


def _written(scenario: Scenario, setting: Setting) -> Array:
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
