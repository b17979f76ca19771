"""What the program did to a run that its reader must know."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from fucaraccio import garbling
from fucaraccio.language import listed, tr
from fucaraccio.model.arrays import ratio
from fucaraccio.model.fertility.coale_trussell import mean_age
from fucaraccio.model.initial_population import open_group_sizes
from fucaraccio.model.mortality import smoothing
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly.cohorts import heaped
from fucaraccio.report import overruling, second_look
from fucaraccio.report.table import grouped
from fucaraccio.scenario import checks, hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.scenario import Scenario

LARGE_ADJUSTMENT = 5  # per cent
LOW_FERTILITY = 1.9


def notices(result: Projection) -> list[str]:
    garbled = garbling.warnings((result.scenario.name, *result.groups))
    return [*adjustments(result), *second_look.warnings(result), *garbled]


def adjustments(result: Projection) -> list[str]:
    found = []
    if result.scenario.method != "1988":
        few = smoothing.thin(result.scenario) | checks.any_given(result.scenario, (v.DEATHS, v.BIRTHS))
        if smoothed := listed(compress(result.groups, few), 6):
            found.append(
                tr(
                    f"AVISO: las tasas que salen de conteos se suavizaron hacia las del área mayor o del modelo, "
                    f"tanto más cuanto menos casos hay ({smoothed}).",
                    f"NOTE: rates that come from counts were smoothed toward the larger area's or the model's, the "
                    f"more so the fewer the events ({smoothed}).",
                )
            )
    sizes = open_group_sizes(result.scenario)
    if extended := listed(compress(result.groups, (sizes > 0) & (sizes < len(result.ages)))):
        found.append(
            tr(
                "AVISO: el grupo abierto de la población inicial se extendió hasta 100+ con la tabla de vida "
                f"del primer quinquenio ({extended}).",
                "NOTE: the open age group of the initial population was extended to 100+ with the first "
                f"period's life table ({extended}).",
            )
        )
    return [*found, *capped(result), *_of_two_censuses(result), *_of_targets(result), *overruling.overruled(result)]


def _of_two_censuses(result: Projection) -> Iterator[str]:
    earlier = result.scenario.given(v.PREVIOUS_POPULATION)
    if earlier.sum() == 1:
        yield tr(
            "AVISO: el censo anterior compara unas áreas con otras, y con una sola no tiene efecto.",
            "WARNING: the earlier census compares areas with one another, and with only one it has no effect.",
        )
    if earlier.any() and (names := listed(compress(result.groups, ~earlier), 6)):
        count = int((~earlier).sum())
        yield tr(
            f"AVISO: sin censo anterior, siguen a su área mayor: {names} ({count} en total). Si cambió su nombre, "
            f"use el mismo en ambos censos.",
            f"NOTE: with no earlier census, these follow their larger area: {names} ({count} in all). If a name "
            f"changed, use the same in both censuses.",
        )


def _of_targets(result: Projection) -> Iterator[str]:
    scenario, added = result.scenario, result.target_adjustment
    if added is None:
        return
    if outside := listed(
        sorted({each.year for each in scenario.targets if not result.dates[0] <= each.year <= result.dates[-1]})
    ):
        yield tr(
            f"AVISO: las metas de {outside} caen fuera de la corrida, y no se usan.",
            f"WARNING: the targets for {outside} fall outside the run, and are not used.",
        )
    rows = hierarchy.rows_by_name(result.groups, scenario.part_of)
    totals, areas = result.total_population, list(dict.fromkeys(each.area for each in scenario.targets))
    unsteered = totals - added
    shares = np.array([100 * ratio(added[rows[area]].sum(axis=0), unsteered[rows[area]].sum(axis=0)) for area in areas])
    area, date = np.unravel_index(np.abs(shares).argmax(), shares.shape)
    gained, lost = grouped(added[added > 0].sum()), grouped(-added[added < 0].sum())
    largest = f"{shares[area, date]:+.1f}% ({areas[area]}, {result.dates[date]})"
    yield tr(
        f"Para cumplir las metas se agregaron {gained} personas y se quitaron {lost}. El mayor ajuste fue de "
        f"{largest}.",
        f"To meet the targets, {gained} people were added and {lost} removed. The largest adjustment was {largest}.",
    )
    if large := listed(compress(areas, (np.abs(shares) > LARGE_ADJUSTMENT).any(axis=1)), 6):
        yield tr(
            f"AVISO: el ajuste pasa del {LARGE_ADJUSTMENT}% en un quinquenio ({large}). Revise las metas, los "
            f"supuestos y la cobertura del censo.",
            f"WARNING: the adjustment passes {LARGE_ADJUSTMENT}% in one period ({large}). Check the targets, the "
            f"assumptions and the census's coverage.",
        )
    own = 100 * np.abs(ratio(added[:, 1:], unsteered[:, 1:])).max(axis=1)
    if not large and (pressed := listed(compress(result.groups, own > 2 * LARGE_ADJUSTMENT), 6)):
        yield tr(
            f"AVISO: las metas de otros lugares cambian en más del {2 * LARGE_ADJUSTMENT}% en un quinquenio a: "
            f"{pressed}. Revise esas metas, y la migración de sus vecinos.",
            f"WARNING: other places' targets change these by more than {2 * LARGE_ADJUSTMENT}% in one period: "
            f"{pressed}. Check those targets, and their neighbours' migration.",
        )
    if np.abs(added[:, 0]).sum() > 0.5:
        yield tr(
            "AVISO: una meta del año inicial cambió la población de partida.",
            "WARNING: a target for the first year changed the starting population.",
        )


def implied_mean_age(result: Projection) -> Iterator[str]:
    """The model's mothers get younger as fertility falls; real populations with few children have older ones."""
    scenario = result.scenario
    rows = scenario.given(v.TFR) & ~checks.any_given(scenario, (v.MEAN_AGE, v.MARRIAGE_AGE, v.FERTILITY_FACTOR))
    if (rows := rows & (result.tfr[:, 0] < LOW_FERTILITY)).any():
        age, explain = f"{mean_age(result.asfr[rows, 0].sum(axis=0)):.1f}", f"fucaraccio explain {scenario.name}"
        yield tr(
            f"No se dio la edad media de la fecundidad ({v.MEAN_AGE.key}), y se supone {age}. {explain} muestra todo "
            "lo que se supuso.",
            f"The mean age at childbearing ({v.MEAN_AGE.key}) was not given, and is taken as {age}. {explain} shows "
            "all that was assumed.",
        )


def of_single_ages(result: Projection) -> Iterator[str]:
    if names := listed(compress(result.groups, heaped(result)), 6):
        yield tr(
            f"AVISO: el censo prefiere ciertos dígitos de edad ({names}): sus edades simples valen solo para el año "
            "inicial, y después se suavizan.",
            f"NOTE: the census favours some digits of age ({names}): its single ages hold only for the first year, "
            "and are smoothed after it.",
        )


def capped(result: Projection) -> list[str]:
    found = []
    if names := listed(compress(result.groups, result.capped_emigration.sum(axis=1))):
        people = grouped(result.capped_emigration.sum(), 1)
        found.append(
            tr(
                f"AVISO: la emigración se recortó en {people} personas, al tope de las que había en algún sexo "
                f"y edad ({names}).",
                f"NOTE: emigration was capped, by {people} people, at the number that some sex and age held ({names}).",
            )
        )
    return found


def described(scenario: Scenario) -> str:
    count = len(scenario.groups)
    if scenario.regional:
        noun = tr("región", "region") if count == 1 else tr("regiones", "regions")
    else:
        noun = tr("grupo social", "social group") if count == 1 else tr("grupos sociales", "social groups")
    if scenario.given(v.PREVIOUS_POPULATION).any() or scenario.targets:
        noun = tr("área", "area") if count == 1 else tr("áreas", "areas")
    method = (
        tr("método de 1988", "1988 method") if scenario.method == "1988" else tr("método revisado", "revised method")
    )
    return f"{count} {noun}, {scenario.first_year}-{scenario.last_year}, {method}"
