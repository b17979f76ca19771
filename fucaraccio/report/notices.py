"""What the program did to a run that its reader must know."""

from itertools import compress

from fucaraccio.language import listed, tr
from fucaraccio.model.initial_population import open_group_sizes
from fucaraccio.model.mortality import smoothing
from fucaraccio.model.results import Projection
from fucaraccio.report import second_look
from fucaraccio.report.table import grouped
from fucaraccio.scenario import checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.scenario import Scenario


def notices(result: Projection) -> list[str]:
    return [*adjustments(result), *second_look.warnings(result)]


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
    return found + capped(result)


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
    method = (
        tr("método de 1988", "1988 method") if scenario.method == "1988" else tr("método revisado", "revised method")
    )
    return f"{count} {noun}, {scenario.dates[0]}-{scenario.dates[-1]}, {method}"
