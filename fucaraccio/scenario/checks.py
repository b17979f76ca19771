"""What makes a scenario complete and consistent, however it was made."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from fucaraccio import limits, numerals
from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import folded, quoted, tr
from fucaraccio.numerals import brief
from fucaraccio.scenario import catalogue, hierarchy, proportions, redrawing
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import LIFE_TO_100, STEP, TO_80, TOTAL, Mask
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.sharing import sizes
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import USE_REVISED, Variable

LONGEST_NAME = 100
LOWEST_OPEN_AGE = 60
A_TRACE = 1e-100  # dividing by less would overflow
EARLIEST_YEAR = 1000


def parse_years(text: str) -> int:
    years = numerals.whole(text, STEP)
    limits.YEARS.check(years)
    if years % STEP:
        below = years - years % STEP
        raise InputError(
            tr(
                f"{years} no es múltiplo de 5: se proyecta por quinquenios. Escriba {below} o {below + STEP}.",
                f"{years} is not a multiple of 5, the length of a step. Write {below} or {below + STEP}.",
            )
        )
    return years


def years_until(first_year: int, last_year: int) -> int:
    """The length of the run that covers a year."""
    if last_year <= first_year:
        raise InputError(
            tr(
                f"el último año, {last_year}, debe ser posterior al inicial, {first_year}.",
                f"the last year, {last_year}, must be after the first, {first_year}.",
            )
        )
    limits.YEARS.check(last_year - first_year)
    return -(-(last_year - first_year) // STEP) * STEP


def parse_first_year(text: str) -> int:
    return numerals.whole(text, EARLIEST_YEAR, 3000)


def parse_years_or_year(text: str, first_year: int = 0) -> int:
    """A number of years; or the last year, from EARLIEST_YEAR on."""
    if (number := numerals.whole(text, STEP)) < EARLIEST_YEAR:
        return parse_years(text)
    if first_year:
        years_until(first_year, number)
    return number


def check_names(groups: Sequence[str], sums: Sequence[str] = ()) -> None:
    limits.GROUPS.check(len(groups))
    names = [*groups, *dict.fromkeys(sums)]
    uses = Counter(name.casefold() for name in names)
    for name in names:
        if not name or name != name.strip() or not name.isprintable() or len(name) > LONGEST_NAME:
            rule = tr(
                f"debe ser una línea de texto de hasta {LONGEST_NAME} letras",
                f"it must be one line of text of up to {LONGEST_NAME} letters",
            )
        elif folded(name) == TOTAL:
            rule = tr("es el nombre de la suma de todos", "it is the name of the sum of all")
        elif uses[name.casefold()] > 1:
            rule = tr("está repetido", "it is used twice")
        else:
            continue
        raise InputError(
            tr(
                f"el nombre de grupo {quoted(name)} no sirve: {rule}. Cámbielo.",
                f"the group name {quoted(name)} will not do: {rule}. Change it.",
            )
        )


def refuse(scenario: Scenario, variable: Variable, wrong: Mask, problem: Callable[[], str]) -> None:
    """Raise at the first place where `wrong` holds. Its axes are the variable's leading ones."""
    if wrong.any():
        raise InputError(problem(), *scenario.where(variable, np.argwhere(wrong)[0].tolist()))


def check(scenario: Scenario) -> None:
    """Raise an InputError for the first thing that is wrong."""
    check_names(scenario.groups, list(scenario.part_of.values()))
    _check_areas(scenario)
    proportions.check(scenario.proportions, scenario.groups, scenario.part_of)
    for key, texts in (("code", scenario.codes), ("level", scenario.levels)):
        for text in set(texts.values()):
            with at(key):
                check_text(text)
    found = resolve(scenario)
    check_statements(found.statements)
    check_answers(found.run)


def check_text(text: str) -> str:
    if not text.strip() or not text.isprintable() or len(text) > LONGEST_NAME:
        raise InputError(
            tr(
                f"{quoted(text)} no sirve: debe ser una línea de texto de hasta {LONGEST_NAME} letras.",
                f"{quoted(text)} will not do: it must be one line of text of up to {LONGEST_NAME} letters.",
            )
        )
    return text


def check_statements(statements: Statements) -> None:
    """A fault in an area's figures is told of that area, not of the first group that takes them."""
    areas = statements.table.select(~statements.tree.is_group)
    for variable in areas.stated():
        _check_range(areas, variable)
        if variable in catalogue.MIGRANTS:
            is_stated = areas.states(variable).reshape(-1, *[1] * len(areas.shape(variable)))
            refuse(areas, variable, is_stated & np.isnan(areas[variable]), partial(_missing, [variable]))


def _check_areas(scenario: Scenario) -> None:
    areas = {*scenario.groups, *hierarchy.members(scenario.groups, scenario.part_of)}
    uses = Counter((target.area, target.year, target.ages, len(target.people)) for target in scenario.targets)
    for (area, year, *_), count in uses.items():
        with at(f"{v.TARGET_POPULATION.name} {year}"):
            if area not in areas:
                raise unknown(area, sorted(areas))
            if count > 1:
                raise InputError(
                    tr(f"{quoted(area)} tiene dos metas. Deje una.", f"{quoted(area)} has two targets. Keep one.")
                )


def _check_censuses(scenario: Scenario) -> None:
    redrawing.check(scenario)
    earlier = scenario.given(v.PREVIOUS_POPULATION)
    require(scenario, (v.PREVIOUS_YEAR, v.POPULATION_BY_AGE), earlier)
    if earlier.any() and not STEP <= scenario.first_year - (year := int(scenario[v.PREVIOUS_YEAR][0])) <= 3 * STEP:
        raise InputError(
            tr(
                f"los censos de {year} y {scenario.first_year} deben distar de 5 a 15 años. Corrija el año, o use "
                f"otro censo.",
                f"the censuses of {year} and {scenario.first_year} must be 5 to 15 years apart. Correct the year, or "
                f"use another census.",
            )
        )


def check_answers(scenario: Scenario) -> None:
    if scenario.method == "1988":
        _check_1988(scenario)
    with at("until"):
        if years_until(scenario.first_year, scenario.last_year) != scenario.years:
            raise InputError(
                tr(
                    f"{scenario.last_year} no cae en el último quinquenio de la corrida. Use replay --until.",
                    f"{scenario.last_year} is not in the run's last period. Use replay --until.",
                )
            )
    for variable in scenario.stated():
        check_values(scenario, variable)
    for ways in (catalogue.POPULATION_WAYS, catalogue.FERTILITY_WAYS):
        _check_ways(scenario, ways, needed=True)
    both = scenario.given(v.E0) & scenario.given(v.INFANT_MORTALITY)
    _check_ways(
        scenario.with_values(v.INFANT_MORTALITY, np.nan, both) if both.any() else scenario,
        catalogue.MORTALITY_WAYS,
        needed=True,
    )
    refuse(
        scenario,
        v.MEAN_AGE,
        scenario.given(v.MEAN_AGE) & ~scenario.given(v.TFR),
        lambda: tr(
            "mean_age_at_childbearing va junto a tfr. Dé tfr, o quítela.",
            "mean_age_at_childbearing goes with tfr. Give tfr, or remove it.",
        ),
    )
    _check_ways(scenario, catalogue.MIGRATION_WAYS, needed=False)
    _check_ways(scenario, catalogue.STANDARD_WAYS, needed=scenario.option("mortality_model") == "standard")
    modelled = scenario.given(v.CONTROL) | scenario.given(v.MARITAL_LEVEL)
    require(scenario, catalogue.MARRIAGE, modelled | any_given(scenario, catalogue.MARRIAGE))
    _check_censuses(scenario)
    check_people(scenario)
    check_migrants(scenario)
    _check_regions(scenario)


def _check_range(scenario: Scenario, variable: Variable) -> None:
    values, (low, high) = scenario[variable], variable.range(scenario.method)
    outside = (values < low) | (values > high)
    if outside.any():
        index = np.argwhere(outside)[0].tolist()
        with at(*scenario.where(variable, index)):
            variable.check(values[tuple(index)], scenario.method)


def check_values(scenario: Scenario, variable: Variable) -> None:
    """Every value given is in range, and none is missing from a series."""
    _check_range(scenario, variable)
    values, given = scenario[variable], scenario.states(variable)
    present = ~np.isnan(values)
    wanted = given.reshape(-1, *[1] * (values.ndim - 1))
    if variable.ages and variable.ragged:
        least = variable.ages.starts.index(LOWEST_OPEN_AGE) + 1
        size = np.maximum(present.sum(axis=-1, keepdims=True), least)
        size = size.max(axis=tuple(range(1, values.ndim)), keepdims=True)
        wanted = wanted & (np.arange(variable.ages.size) < size)
    refuse(scenario, variable, wanted & ~present, lambda: _missing([variable]))
    if variable in (v.QX, v.STANDARD_QX, v.STANDARD_MX):
        _check_open_group(scenario, variable, wanted & (np.arange(LIFE_TO_100.size) == size - 1))
    if variable in (v.SURVIVORS, v.PERSON_YEARS):
        _check_falling(scenario, variable)


def _check_falling(scenario: Scenario, variable: Variable) -> None:
    values = scenario[variable]
    if variable == v.PERSON_YEARS:  # for each year of age, and without the open group
        values = np.where(np.isnan(np.roll(values, -1, axis=-1)), np.nan, values) / [1, 4, *[STEP] * 19, np.inf]
    wrong = np.concatenate([values[..., :1] <= 0, values[..., 1:] > values[..., :-1] * 1.001], axis=-1)
    refuse(
        scenario,
        variable,
        wrong,
        lambda: tr(
            f"{variable.name} debe empezar sobre cero y no subir con la edad. Corríjalo.",
            f"{variable.name} must start above zero and not rise with age. Correct it.",
        ),
    )


def _check_open_group(scenario: Scenario, variable: Variable, is_open: Mask) -> None:
    if variable == v.STANDARD_MX:
        wrong, rule = scenario[variable] < 0.01, tr("al menos .01", "at least .01")
    else:
        wrong, rule = scenario[variable] != 1, "1"
    refuse(
        scenario,
        variable,
        is_open & wrong,
        lambda: tr(
            f"la última edad es el grupo abierto, donde {variable.name} debe ser {rule}. Corríjalo.",
            f"the last age is the open group, where {variable.name} must be {rule}. Correct it.",
        ),
    )


def _missing(variables: Sequence[Variable]) -> str:
    names = tr(" o ", " or ").join(dict.fromkeys(f"{each.label} ({each.name})" for each in variables))
    return tr(f"falta {names}. Agregue ese dato.", f"{names} is missing. Add it.")


def any_given(scenario: Scenario, variables: Sequence[Variable]) -> Mask:
    return np.any([scenario.given(variable) for variable in variables], axis=0)


def require(scenario: Scenario, variables: Sequence[Variable], groups: Mask) -> None:
    for variable in variables:
        lacking = np.flatnonzero(groups & ~scenario.given(variable))
        if lacking.size:
            problem = _missing([variable])
            if (
                scenario.method == "1988"
                and variable in catalogue.MARRIAGE
                and any_given(scenario, (v.TFR, v.ASFR))[lacking[0]]
            ):
                problem += tr(
                    " Lo pide el método de 1988; con --method revised basta la fecundidad que dio.",
                    " The 1988 method needs it; with --method revised, the fertility that you gave is enough.",
                )
            raise InputError(problem, *scenario.where(variable, [lacking[0]]))


def _check_ways(scenario: Scenario, ways: catalogue.Ways, *, needed: bool) -> None:
    taken = [any_given(scenario, way) for way in ways]
    for way, groups in zip(ways, taken, strict=True):
        require(scenario, way, groups)
    usable = [way[0] for way in ways[:4] if scenario.method != "1988" or not way[0].revised]
    count = np.sum(taken, axis=0)
    refuse(scenario, ways[0][0], (count == 0) & needed, lambda: _missing(usable))
    keys = ", ".join(way[0].key for way, groups in zip(ways, taken, strict=True) if groups[count > 1].any())
    refuse(
        scenario,
        ways[0][0],
        count > 1,
        lambda: tr(
            f"{keys} son formas distintas de dar lo mismo. Deje una sola.",
            f"{keys} are different ways of giving the same thing. Keep one.",
        ),
    )


def _check_1988(scenario: Scenario) -> None:
    beyond = [variable.name for variable in scenario.stored() if variable.revised]
    beyond += [
        f"{key} = {value}" for key, value in scenario.chosen_options().items() if key in catalogue.REVISED_OPTIONS
    ]
    if scenario.has_outlook:
        beyond.append("outlook")
    beyond += [v.TARGET_POPULATION.name] * bool(scenario.targets)
    if beyond:
        raise beyond_1988(", ".join(beyond))
    ages = (~np.isnan(scenario[v.POPULATION_BY_AGE][:, 0])).sum(axis=-1)
    refuse(
        scenario,
        v.POPULATION_BY_AGE,
        (ages > 0) & (ages != TO_80.size),
        lambda: tr(
            f"el método de 1988 pide 17 grupos de edad, de 0-4 a 80+, y no otro grupo abierto. {USE_REVISED}",
            f"the 1988 method needs 17 age groups, 0-4 to 80+, and no other open group. {USE_REVISED}",
        ),
    )


def beyond_1988(what: str) -> InputError:
    return InputError(
        tr(
            f"el método de 1988 no usa {what}. {USE_REVISED}",
            f"the 1988 method does not use {what}. {USE_REVISED}",
        )
    )


def check_people(scenario: Scenario) -> None:
    """A census may have an uninhabited place, as long as somebody lives in another."""
    problem = tr(
        "la población inicial es cero. Dé una población mayor, o quite el grupo.",
        "the initial population is zero. Give a larger one, or remove the group.",
    )
    _refuse_zeros(scenario, v.POPULATION, problem)
    people = sizes(scenario)
    if not (people > A_TRACE).any():
        _refuse_zeros(scenario, v.POPULATION_BY_AGE, problem)
    refuse(scenario, v.POPULATION, (people > 0) & (people <= A_TRACE), lambda: problem)


def check_migrants(scenario: Scenario) -> None:
    _refuse_zeros(
        scenario,
        r.MIGRANT_SHARE,
        tr(
            "la distribución de los migrantes (migrant_share) es toda cero. Dé peso a alguna edad.",
            "the migrants' distribution (migrant_share) is all zeros. Give some age a weight.",
        ),
    )


def _refuse_zeros(scenario: Scenario, variable: Variable, problem: str) -> None:
    if variable.key in scenario.values:
        something = (scenario[variable] > A_TRACE).reshape(len(scenario.groups), -1).any(axis=1)
        refuse(scenario, variable, scenario.given(variable) & ~something, lambda: problem)


def check_reference(scenario: Scenario) -> None:
    tai, tar = scenario[r.ACTIVITY_TFR], scenario[r.REFERENCE_TFR]
    wrong = tar >= tai

    def problem() -> str:
        reference, initial = brief(tar[wrong][0]), brief(tai[wrong][0])
        return tr(
            f"la TAR ({reference}) debe ser menor que la TAI ({initial}). Baje reference_tfr o suba activity_tfr.",
            f"TAR ({reference}) must be lower than TAI ({initial}). Lower reference_tfr or raise activity_tfr.",
        )

    refuse(scenario, r.ACTIVITY_TFR, wrong, problem)


def _check_regions(scenario: Scenario) -> None:
    if scenario.regional:
        needed = (r.MEN_ACTIVITY, r.WOMEN_ACTIVITY, r.ACTIVITY_TFR, r.REFERENCE_ACTIVITY, r.REFERENCE_TFR)
        require(scenario, (*needed, r.PROPENSITY, r.MIGRANT_SHARE), np.ones(len(scenario.groups), bool))
        _check_ways(scenario, catalogue.DEMAND_WAYS, needed=True)
        check_reference(scenario)
        return
    strays = [variable.name for variable in scenario.stored() if variable.regional]
    strays += ["closed_system"] * (scenario.option("closed_system") == "yes")
    if strays:
        raise InputError(
            tr(
                f"{strays[0]} es un dato de regiones, y esta corrida es de grupos sociales. Quítelo, o dé "
                'todos los datos regionales, con labour_demand (en un .toml, con kind = "regions").',
                f"{strays[0]} belongs to regions, and this is a run of social groups. Remove it, or give "
                'all the regional data, with labour_demand (in a .toml, with kind = "regions").',
            )
        )
