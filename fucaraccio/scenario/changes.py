"""Changing answers: `[GROUP.]KEY[.SEX]=VALUES`, as given to --set and --vary."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fucaraccio import numerals
from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import folded, listed, quoted, tr
from fucaraccio.scenario import checks, hierarchy, patterns, proportions, targets, written_proportions
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEX_NAMES, SEXES, TOTAL, Array
from fucaraccio.scenario.boundaries import group_named, with_texts
from fucaraccio.scenario.catalogue import BY_KEY, LETTERS, MIGRANTS, MIGRATION, OPTIONS, rivals
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.places import BOUNDARY_TEXTS, TEXTS
from fucaraccio.scenario.proportions import RATES
from fucaraccio.scenario.resolution import resolved
from fucaraccio.scenario.restating import restated
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.stating import PAIR, Change, planned
from fucaraccio.scenario.variable import Variable
from fucaraccio.storage import Tell

_GROUP_KEYS = ("name", *TEXTS)
_RUN_KEYS = (
    "first_year",
    "years",
    *(key for key in OPTIONS if key not in ("method", "kind", "fertility_by")),
)
TARGET = v.TARGET_POPULATION.key
KEYS = (*BY_KEY, *RATES, TARGET, *LETTERS, *_GROUP_KEYS, *_RUN_KEYS)
_SETTING = re.compile(rf"(?:(.+?)\.)?({'|'.join(KEYS)})(?:\.({'|'.join(SEXES)}))? *=(.*)", re.DOTALL)


_SHORT_WORDS = {
    "tgf": v.TFR.key,
    "tasa_global": v.TFR.key,
    "esperanza_de_vida": v.E0.key,
    "life_expectancy": v.E0.key,
    "migracion": v.NET_MIGRATION.key,
    "migration": v.NET_MIGRATION.key,
    "enrollment_rate": proportions.ENROLMENT.key,
    "tasa_de_jefatura": proportions.HEADSHIP.key,
    "tasa_de_participacion": proportions.PARTICIPATION.key,
    "tai": "activity_tfr",
    "tar": "reference_tfr",
    "anos": "years",
    "ano_inicial": "first_year",
    "nombre": "name",
    "codigo": "code",
    "nivel": "level",
    "separado_de": "split_from",
    "unido_a": "merged_into",
    "hasta": "until",
    "variante": "variant",
    "titulo": "title",
    "fuente": "source",
    "autor": "author",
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
    keys |= {_word(name): key for key, variable in RATES.items() for name in variable.label}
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


def place_of(scenario: Scenario, setting: Setting) -> str:
    """The label of the place that a setting names; empty if it names none."""
    if not setting.group:
        return ""
    if setting.key in _RUN_KEYS or (setting.key in BY_KEY and BY_KEY[setting.key].shared):
        raise InputError(
            tr(
                f"{setting.key} vale para toda la corrida. Escríbalo sin grupo.",
                f"{setting.key} holds for the whole run. Write it without a group.",
            )
        )
    with at(tr("grupo", "group")):
        if setting.key in BOUNDARY_TEXTS:
            return group_named(setting.group, scenario.boundaries.among(scenario.places))
        return scenario.places.find(setting.group, by_number=True)


def _with_targets(scenario: Scenario, setting: Setting, area: str) -> Scenario:
    """One number for the last year, one for each date after the first and up to that year, or `none`."""
    others = tuple(each for each in scenario.targets if setting.group and each.area != area)
    if setting.values == "none":
        return replace(scenario, targets=others)
    dates = [*scenario.dates[1:-1], scenario.last_year]
    people = _numbers(v.TARGET_POPULATION, setting.values, len(dates))
    if ":" in setting.values:  # a straight line in years, whose last step may be short
        people = np.interp(dates, [dates[0], dates[-1]], [people[0], people[-1]]).round(6).tolist()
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


def _with_proportions(
    scenario: Scenario, setting: Setting, place: str, beside: Sequence[Setting], tell: Tell
) -> Scenario:
    """With no place, every group changes. Within an area, members keep their own, unless all have one."""
    key, said, part_of, area = setting.key, scenario.proportions, scenario.part_of, place or TOTAL
    new = written_proportions.parsed(key, area, setting.values, setting.sex)
    stating = proportions.by_place(
        each for each in said if each.key == key and (not setting.sex or each.sex in ("", setting.sex))
    )
    inside = [name for name in stating if name != area and area in (*hierarchy.above(name, part_of), TOTAL)]
    members = [scenario.groups[row] for row in hierarchy.rows_by_name(scenario.groups, part_of)[area]]
    own = [each for name in inside for each in stating[name]]
    sexes = [number for number, sex in enumerate(SEXES) if setting.sex in ("", sex)]
    if place and not (
        new and all(pair[sex] for pair in proportions.origins(own, key, members, part_of) for sex in sexes)
    ):
        if inside:
            names = listed(inside, 6)
            tell(tr(f"{key}: conservan su propio dato: {names}.", f"{key}: these keep their own figure: {names}."))
        inside = []
    elif place:
        protected = {place_of(scenario, other) for other in beside if other.key == key}
        inside = [name for name in inside if name not in protected]
    if len(scenario.groups) > 1 and (names := listed(inside, 6)):
        tell(
            tr(
                f"AVISO: {key} reemplaza también el dato propio de {names}.",
                f"WARNING: {key} also replaces the own figure of {names}.",
            )
        )
    return replace(scenario, proportions=(*proportions.without(said, key, [area, *inside], setting.sex), *new))


def order(setting: Setting) -> tuple[bool, bool]:
    """The horizon goes first, and then what is for every group, so that it overrules nothing said beside it."""
    return setting.key not in ("first_year", "years", "until"), bool(setting.group) or setting.key not in (
        *BY_KEY,
        *RATES,
    )


def apply(
    scenario: Scenario, setting: Setting, beside: Sequence[Setting] = (), tell: Tell = lambda _: None
) -> Scenario:
    """The run with one setting applied, of those given `beside` one another. It is not checked as a whole."""
    place = place_of(scenario, setting)
    for remark in scenario.places.namesakes(setting.group) if place else ():
        tell(remark)
    if setting.key == TARGET:
        return _with_targets(scenario, setting, place or TOTAL)
    if setting.key in RATES:
        return _with_proportions(scenario, setting, place, beside, tell)
    if setting.key in BY_KEY:
        statements = Statements.of(without_copies(scenario))
        change = change_of(scenario, statements, setting, beside)
        for remark in change.remarks(statements):
            tell(remark)
        values = written(scenario, setting, tell)
        if change.variable in MIGRANTS and not (place or setting.sex or values.any()) and len(scenario.groups) > 1:
            return (
                statements.without(MIGRATION, change.rows | change.replaced)
                .for_every_group(change.variable, values)
                .scenario()
            )
        if change.variable in MIGRANTS and values.any():
            tell(_of_migrants(setting, 1 if place else len(scenario.groups)))
        return change.made(statements, change.spread(statements, values)).scenario()
    if setting.key == "until":
        year = checks.parse_first_year(setting.values)
        checks.years_until(scenario.first_year, year)
        return scenario.until(year)
    if setting.key in OPTIONS:
        return scenario.with_options(**{setting.key: OPTIONS[setting.key].parse(setting.values)})
    if setting.key == "first_year":
        return replace(scenario, first_year=checks.parse_first_year(setting.values)).with_options(until="")
    if setting.key == "years":
        return scenario.lasting(checks.parse_years(setting.values)).with_options(until="")
    if setting.key in BOUNDARY_TEXTS:
        return _with_boundary(scenario, setting, place)
    changed = _with_text(scenario, setting, [place] if place else scenario.groups)
    if setting.key == "part_of" and (keys := listed(_newly_own(scenario, changed))):
        tell(
            tr(
                f"AVISO: {place} conserva, ahora como dato propio, lo que tenía de su área anterior: {keys}.",
                f"WARNING: {place} keeps, now as its own, what it had from its former area: {keys}.",
            )
        )
    return changed


def _of_migrants(setting: Setting, groups: int) -> str:
    """The dialogue asks for them by the year and for all places together; --set takes them otherwise."""
    if groups == 1:
        return tr(
            "La migración neta de --set es de personas por quinquenio, no por año.",
            "Net migration in --set is people in five years, not in one.",
        )
    whole = ".".join(filter(None, (TOTAL, setting.key, setting.sex)))
    return tr(
        f"AVISO: cada uno de los {groups} grupos recibe toda esa migración, en personas por quinquenio. Si es la de "
        f"todos juntos, use --set {whole}=...",
        f"WARNING: each of the {groups} groups gets all that migration, as people in five years. If it is that of all "
        f"together, use --set {whole}=...",
    )


def _with_boundary(scenario: Scenario, setting: Setting, place: str) -> Scenario:
    if not place:
        example = f"{setting.key}={setting.values}"
        raise InputError(tr(f"diga de qué lugar: LUGAR.{example}", f"say of which place: PLACE.{example}"))
    said = {place: {setting.key: setting.values}}
    return replace(scenario, boundaries=with_texts(scenario.boundaries, said, scenario.places))


def _newly_own(before: Scenario, after: Scenario) -> list[str]:
    keys = [each.key for each in after.stated() if (after.states(each) & ~before.states(each)).any()]
    return keys + sorted({each.key for each in set(after.proportions) - set(before.proportions)})


def change_of(scenario: Scenario, statements: Statements, setting: Setting, beside: Sequence[Setting]) -> Change:
    variable, place, others = BY_KEY[setting.key], place_of(scenario, setting), set()
    subject = {each.key for each in (variable, *rivals(variable))}
    for other in beside:
        if other.group and other.key in subject:
            with suppress(InputError):  # a name that another setting is yet to give
                others.add(place_of(scenario, other))
    keys = {other.key for other in beside if other.group == setting.group}
    return planned(statements, variable, place, setting.sex, others, is_paired=all(each.key in keys for each in PAIR))


def _with_text(scenario: Scenario, setting: Setting, places: Sequence[str]) -> Scenario:
    """A new name, code, level or larger area."""
    if TOTAL in places:
        raise InputError(tr(f"el total no lleva {setting.key}.", f"the total takes no {setting.key}."))

    if setting.key == "name":
        labels = scenario.boundaries.among(scenario.places).by_label
        checks.check_names([setting.values if each in places else each for each in labels])
        return scenario.renamed(dict.fromkeys(places, setting.values))
    if setting.key == "code":
        siblings = [
            each
            for each in scenario.places.coded(setting.values)
            if each.label not in places and scenario.part_of.get(each.label) == scenario.part_of.get(places[0])
        ]
        if setting.values and (len(places) > 1 or any(each.code for each in siblings)):
            raise InputError(
                tr(
                    "dos lugares vecinos tendrían ese código. Dé uno a cada uno.",
                    "two neighbours would have that code. Give each its own.",
                )
            )
        return replace(scenario, codes=_changed(scenario.codes, places, setting.values))
    if setting.key == "level":
        return replace(scenario, levels=_changed(scenario.levels, places, setting.values))
    return _moved(scenario, places, setting.values)


def _changed(texts: Mapping[str, str], places: Sequence[str], new: str) -> dict[str, str]:
    return {place: text for place, text in {**texts, **dict.fromkeys(places, new)}.items() if text}


def _moved(scenario: Scenario, places: Sequence[str], area: str) -> Scenario:
    areas = [each for each in scenario.places.called(area) if each.is_area]
    part_of = _changed(scenario.part_of, places, areas[0].label if len(areas) == 1 else area)
    checks.check_names(scenario.groups, list(part_of.values()))
    left = hierarchy.members(scenario.groups, part_of)
    moved = replace(scenario, part_of=part_of, areas={key: each for key, each in scenario.areas.items() if key in left})
    figures = replace(resolved(Statements.of(scenario)).run, part_of=part_of)  # each group keeps its own
    if any(variable.key in given for variable in MIGRANTS for given in moved.areas.values()):
        shares = resolved(Statements.of(moved)).run  # but an area's migrants go to its new members
        for variable in MIGRATION:
            figures = figures.with_values(variable, shares[variable])
    by_span = proportions.rehoused(scenario.proportions, scenario.groups, scenario.part_of, part_of)
    return replace(restated(moved, figures), proportions=by_span)


def written(scenario: Scenario, setting: Setting, tell: Tell = lambda _: None) -> Array:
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
    if ":" in setting.values and not variable.ages and scenario.ends_between_dates(variable.time):
        numbers = _line_to_the_last_year(scenario, setting, numbers, tell)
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


def _line_to_the_last_year(scenario: Scenario, setting: Setting, to_the_date: list[float], tell: Tell) -> list[float]:
    """It reaches its end in the last year, and goes on to the period's end if the variable's range lets it."""
    variable, year, date = BY_KEY[setting.key], scenario.last_year, scenario.dates[-1]
    line = numerals.series(setting.values, len(to_the_date), count=variable.people, last_step=scenario.last_step)
    low, high = variable.range(scenario.method)
    end, beyond = numerals.brief(to_the_date[-1]), numerals.brief(round(line[-1], 4))
    if low <= line[-1] <= high:
        tell(
            tr(
                f"{setting.target} llega a {end} en {year}. La recta sigue a {beyond} en {date}, fin del quinquenio.",
                f"{setting.target} reaches {end} in {year}. The line goes on to {beyond} in {date}, the period's end.",
            )
        )
        return line
    reached = numerals.brief(round(scenario.to_the_last_year(variable.time, np.array(to_the_date))[1][-1], 4))
    tell(
        tr(
            f"AVISO: {setting.target} llega a {end} en {date}, fin del quinquenio, y en {year} vale {reached}. Para "
            f"llegar en {year}, la recta saldría de su rango ({variable.range_text(scenario.method)}).",
            f"WARNING: {setting.target} reaches {end} in {date}, the period's end, and is {reached} in {year}. To get "
            f"there in {year}, the line would leave its range ({variable.range_text(scenario.method)}).",
        )
    )
    return to_the_date


def _numbers(variable: Variable, text: str, length: int) -> list[float]:
    if variable.people and len(text.split()) != length and numerals.is_number(text):
        return [numerals.parse(text, count=True)]  # 1 234 567
    return numerals.series(text, length, count=variable.people)
