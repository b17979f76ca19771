"""What must be said of the rates that give households, pupils and the labour force."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fucaraccio.language import listed, tr
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly.breakdown import open_age
from fucaraccio.report.terms import Naming, on_screen
from fucaraccio.scenario import hierarchy, proportions
from fucaraccio.scenario.axes import SEX_NAMES, SEXES, TOTAL, age_label
from fucaraccio.scenario.proportions import BOTH, ENROLMENT, RATES, Proportion
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable


def warnings(scenario: Scenario, name: Naming) -> list[str]:
    return [text for variable in RATES.values() for text in of_a_rate(scenario, variable, name)]


def of_a_rate(scenario: Scenario, variable: Variable, name: Naming = on_screen) -> Iterator[str]:
    stating = proportions.by_place(scenario.proportions, variable.key)
    if not stating:
        return
    rate, outcome = name(variable), str(variable.prompt).lower()
    asked = (scenario.proportions, variable.key, scenario.groups, scenario.part_of)
    if lacking := proportions.lacking(*asked):
        names, count = listed(lacking, 6), len(lacking)
        yield tr(
            f"AVISO: falta {rate} para {names} ({count} en total), o para uno de sus sexos, y no hay cifras de "
            f"{outcome}. Dé una para el total, que vale donde falte; puede ser 0+:0.",
            f"WARNING: {rate} is missing for {names} ({count} in all), or for one of their sexes, so there are no "
            f"figures of {outcome}. Give one for the total, which holds wherever it is missing; it may be 0+:0.",
        )
        return
    origins = proportions.origins(*asked)
    for sex, origin in zip(SEX_NAMES, origins[0], strict=True):
        if not origin:
            yield tr(
                f"AVISO: no hay {rate} de {sex}: en {outcome} cuentan como cero.",
                f"WARNING: there is no {rate} for {sex}: in {outcome} they count as zero.",
            )
    used = {place for pair in origins for place in pair}
    if idle := listed((place for place in stating if place not in used), 6):
        yield tr(
            f"AVISO: {rate} de {idle} no se usa: todas sus partes dan lo mismo por su cuenta.",
            f"WARNING: {rate} of {idle} is not used: all its parts give the same thing themselves.",
        )
    yield from _of_gaps(variable, rate, {place: own for place, own in stating.items() if place in used})
    if fewer := listed((place for place in stating if _leaves_out_ages(place, stating, scenario)), 6):
        yield tr(
            f"AVISO: {rate} de {fewer} omite edades que da su área mayor, y no las hereda: en {outcome} cuentan como "
            "cero. Dé todas sus edades.",
            f"WARNING: {rate} of {fewer} leaves out ages that its larger area gives, and does not inherit them: in "
            f"{outcome} they count as zero. Give all its ages.",
        )


def _leaves_out_ages(place: str, stating: dict[str, list[Proportion]], scenario: Scenario) -> bool:
    above = [] if place == TOTAL else [*hierarchy.above(place, scenario.part_of), TOTAL]
    for sex in SEXES:
        own, *larger = ([each for each in stating.get(area, ()) if each.sex in (BOTH, sex)] for area in (place, *above))
        nearest = next(filter(None, larger), [])
        if own and any(list(proportions.outside(each, own)) for each in nearest if each.value):
            return True
    return False


def _gaps(variable: Variable, figures: Sequence[Proportion]) -> list[str]:
    """The ages that one sex's figures skip, and those beyond them. Only schooling is expected to stop at some age."""
    if not figures:
        return []
    whole = figures[0]._replace(span=(min(each.span[0] for each in figures), None))
    spans = [each.span for each in proportions.outside(whole, figures)]
    return [age_label(*span) for span in spans if span[1] or variable != ENROLMENT]


def _of_gaps(variable: Variable, rate: str, stating: dict[str, list[Proportion]]) -> Iterator[str]:
    places: dict[str, list[str]] = defaultdict(list)
    for place, own in stating.items():
        women, men = (_gaps(variable, [each for each in own if each.sex in (BOTH, sex)]) for sex in SEXES)
        if women == men and women:
            places[listed(women, 6)].append(place)
        for sex, gaps in zip(SEX_NAMES, (women, men), strict=True):
            if gaps and women != men:
                places[listed(gaps, 6)].append(f"{place}, {sex}")
    if cases := listed([f"{ages} ({listed(names, 4)})" for ages, names in places.items()], 4):
        outcome = str(variable.prompt).lower()
        yield tr(
            f"AVISO: falta {rate} en las edades {cases}: en {outcome} cuentan como cero. Dé su cifra, aunque sea 0; "
            "un grupo abierto se escribe como 65+.",
            f"WARNING: {rate} is missing at ages {cases}: in {outcome} they count as zero. Give their figure, even "
            "if it is 0; an open group is written like 65+.",
        )


def method(result: Projection, name: Naming) -> Iterator[str]:
    said, top = result.scenario.proportions, open_age(result)
    if rates := listed(name(variable) for key, variable in RATES.items() if proportions.by_place(said, key)):
        yield tr(
            f"Las proporciones ({rates}) se aplican por edad simple; valen cero en las edades que no se dieron, van en "
            "línea recta entre los años dados, y siguen constantes fuera de ellos.",
            f"The proportions ({rates}) are applied by single age; they are zero at ages that were not given, run in "
            "straight lines between the years given, and are held beyond them.",
        )
    if any((each.span[1] or each.span[0]) > top for each in said):
        yield tr(
            f"En el grupo abierto, {top}+, vale un promedio de las proporciones de sus edades.",
            f"In the open group, {top}+, a mean of its ages' proportions holds.",
        )
