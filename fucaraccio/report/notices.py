"""What is said of a run: its warnings, which call for action, and the line that describes it."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from fucaraccio import garbling
from fucaraccio.language import listed, tr
from fucaraccio.model.arrays import ratio
from fucaraccio.model.fertility.coale_trussell import mean_age
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import last_step
from fucaraccio.model.yearly.cohorts import heaped
from fucaraccio.report import boundary_notes, overruling, proportion_notes, routine, second_look, standing_notes
from fucaraccio.report.table import grouped
from fucaraccio.report.terms import Naming, as_typed, by_key, on_screen
from fucaraccio.scenario import checks, hierarchy, levels
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FEMALE, FERTILE, STEP
from fucaraccio.scenario.redrawing import redrawn
from fucaraccio.scenario.scenario import Scenario

LARGE_ADJUSTMENT = 5  # per cent
LOW_FERTILITY = 1.9


def warnings(result: Projection) -> list[str]:
    return [*of_the_figures(result, on_screen), *garbling.warnings((result.scenario.name, *result.groups))]


def of_the_figures(result: Projection, name: Naming) -> list[str]:
    return [*_of_adjustments(result, name), *second_look.warnings(result, name)]


def notices(result: Projection) -> list[str]:
    """For the screen, when a run is first made: the routine notes in short, and then the warnings."""
    return [*(note.brief or note.text for note in routine.notes(result)), *warnings(result)]


def for_the_listing(result: Projection) -> list[str]:
    if result.scenario.method != "1988":
        return [
            *(note.with_places for note in routine.notes(result)),
            *proportion_notes.method(result, on_screen),
            *warnings(result),
        ]
    said = [note.with_places for note in routine.extended(result)]
    marked = [f"{tr('AVISO', 'NOTE')}: {text[0].lower()}{text[1:]}" for text in said]
    return [
        *marked,
        *_of_adjustments(result, by_key),
        *overruling.combined(result, by_key),
        *proportion_notes.method(result, by_key),
    ]


def _of_adjustments(result: Projection, name: Naming) -> list[str]:
    return [
        *capped(result),
        *_of_two_censuses(result),
        *standing_notes.warnings(result),
        *_of_targets(result),
        *_of_births_under_targets(result),
        *overruling.overruled(result, name),
        *proportion_notes.warnings(result.scenario, name),
    ]


def _of_two_censuses(result: Projection) -> Iterator[str]:
    earlier = redrawn(result.scenario).given(v.PREVIOUS_POPULATION)
    if earlier.sum() == 1:
        yield tr(
            "AVISO: el censo anterior compara unas áreas con otras, y con una sola no tiene efecto.",
            "WARNING: the earlier census compares areas with one another, and with only one it has no effect.",
        )
    yield from boundary_notes.warnings(result.scenario)


def _of_targets(result: Projection) -> Iterator[str]:
    scenario = result.scenario
    if result.target_adjustment is None:
        return
    if outside := listed(
        sorted({each.year for each in scenario.targets if not result.dates[0] <= each.year <= result.dates[-1]})
    ):
        yield tr(
            f"AVISO: las metas de {outside} caen fuera de la corrida, y no se usan: los años anteriores no se "
            "acercan a ellas.",
            f"WARNING: the targets for {outside} fall outside the run, and are not used: earlier years are not led "
            "toward them.",
        )
    areas, shares = routine.adjustment_by_area(result)
    if large := listed(compress(areas, np.abs(shares).max(axis=1) > LARGE_ADJUSTMENT), 6):
        yield tr(
            f"AVISO: el ajuste pasa del {LARGE_ADJUSTMENT}% en un quinquenio ({large}). Revise las metas, los "
            f"supuestos y la cobertura del censo.",
            f"WARNING: the adjustment passes {LARGE_ADJUSTMENT}% in one period ({large}). Check the targets, the "
            f"assumptions and the census's coverage.",
        )
    changes = routine.adjustment_by_group(result)
    by_size = np.argsort(-np.abs(changes))
    if pressed := listed(
        [
            f"{result.groups[row]} {changes[row]:+.0f}%"
            for row in by_size
            if abs(changes[row]) > 2 * LARGE_ADJUSTMENT and result.groups[row] not in areas
        ],
        6,
    ):
        yield tr(
            f"AVISO: las metas de otros lugares cambian en más del {2 * LARGE_ADJUSTMENT}% en un quinquenio a: "
            f"{pressed}. Revise esas metas, y la migración de sus vecinos.",
            f"WARNING: other places' targets change these by more than {2 * LARGE_ADJUSTMENT}% in one period: "
            f"{pressed}. Check those targets, and their neighbours' migration.",
        )


def _of_births_under_targets(result: Projection) -> Iterator[str]:
    """A target by age changes the births, but not the rates that are reported."""
    areas = list(dict.fromkeys(target.area for target in result.scenario.targets if len(target.ages) > 1))
    if not areas:
        return
    women, periods = result.population[:, :, FEMALE, FERTILE], result.births.shape[1]
    from_rates = STEP / 2 * (women[:, :-1] * result.asfr[:, :periods] + women[:, 1:] * result.asfr[:, -periods:])
    rows = hierarchy.rows_by_name(result.groups, result.scenario.part_of)
    born, expected = (
        np.array([each[rows[area]].sum(axis=0) for area in areas]) for each in (result.births, from_rates.sum(axis=-1))
    )
    changes = 100 * ratio(born - expected, expected)
    area, period = np.unravel_index(np.abs(changes).argmax(), changes.shape)
    if abs(changes[area, period]) > 2 * LARGE_ADJUSTMENT:
        most = f"{changes[area, period]:+.0f}% ({areas[area]}, {result.dates[period]}-{result.dates[period + 1]})"
        yield tr(
            f"AVISO: las metas cambian los nacimientos en hasta {most}, y la fecundidad que se informa es la de antes "
            "del ajuste. Dé una fecundidad que concuerde con las metas.",
            f"WARNING: the targets change births by up to {most}, and the fertility reported is that before the "
            "adjustment. Give a fertility that agrees with the targets.",
        )


def implied_mean_age(result: Projection, *, is_published: bool = False) -> Iterator[str]:
    """The model's mothers get younger as fertility falls; real populations with few children have older ones."""
    scenario = result.scenario
    rows = scenario.given(v.TFR) & ~checks.any_given(scenario, (v.MEAN_AGE, v.MARRIAGE_AGE, v.FERTILITY_FACTOR))
    if (rows := rows & (result.tfr[:, 0] < LOW_FERTILITY)).any():
        age, explain = f"{mean_age(result.asfr[rows, 0].sum(axis=0)):.1f}", f"fucaraccio explain {scenario.name}"
        said = tr(
            f"No se dio la edad media de la fecundidad, y se supone {age}.",
            f"The mean age at childbearing was not given, and is taken as {age}.",
        )
        setting = f"--set {as_typed(v.MEAN_AGE)}"
        advice = tr(
            f"Se da con replay {setting}=EDAD. {explain} muestra todo lo que se supuso.",
            f"Give it with replay {setting}=AGE. {explain} shows all that was assumed.",
        )
        yield said if is_published else f"{said} {advice}"


def of_single_ages(result: Projection) -> Iterator[str]:
    if heaped(result).any():
        yield tr(
            "Donde el censo prefiere ciertos dígitos de edad, sus edades simples valen solo para el año inicial, y "
            "después se suavizan.",
            "Where the census favours some digits of age, its single ages hold only for the first year, and are "
            "smoothed after it.",
        )


def capped(result: Projection) -> list[str]:
    found = []
    if names := listed(compress(result.groups, result.capped_emigration.sum(axis=1))):
        people = grouped(last_step.capped_emigration(result).sum(), 1)
        found.append(
            tr(
                f"AVISO: la emigración se recortó en {people} personas, al tope de las que había en algún sexo "
                f"y edad ({names}).",
                f"NOTE: emigration was capped, by {people} people, at the number that some sex and age held ({names}).",
            )
        )
    return found


def described(scenario: Scenario, noun: str = "") -> str:
    method = (
        tr("método de 1988", "1988 method") if scenario.method == "1988" else tr("método revisado", "revised method")
    )
    years = f"{scenario.first_year}-{scenario.last_year}"
    return f"{len(scenario.groups)} {noun or noun_for_groups(scenario)}, {years}, {method}"


def noun_for_groups(scenario: Scenario) -> str:
    """What the run's groups are, in the plural unless there is one."""
    count, found = len(scenario.groups), [scenario.levels.get(group, "") for group in scenario.groups]
    if all(found) and len(set(map(levels.key_of, found))) == 1:
        return levels.noun(found[0], count)
    is_from_a_census = scenario.method != "1988" and scenario.given(v.POPULATION_BY_AGE).any() and not scenario.regional
    if any(found) or is_from_a_census or scenario.given(v.PREVIOUS_POPULATION).any() or scenario.targets:
        return levels.noun("", count)
    return noun_of_1988(scenario)


def noun_of_1988(scenario: Scenario) -> str:
    if scenario.regional:
        return levels.noun("Región", len(scenario.groups))
    return tr("grupo social", "social group") if len(scenario.groups) == 1 else tr("grupos sociales", "social groups")
