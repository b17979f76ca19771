"""How far a run was from a later census."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.evaluation import Score
from fucaraccio.report.table import Table, grouped

SIZES = (0, 5000, 20_000, 100_000, np.inf)
MOST_ROWS = 20


def _figure(value: float, decimals: int = 1) -> str:
    return "-" if np.isnan(value) else f"{value:z.{decimals}f}"


def _row(label: str, scores: Sequence[Score]) -> list[str]:
    errors, cells, inside = (each[~np.isnan(each)] for each in np.array([each[3:6] for each in scores]).T)
    return [
        label,
        str(len(scores)),
        _figure(np.median(np.abs(errors))),
        _figure(np.median(errors)),
        _figure(np.median(cells) if cells.size else np.nan),
        _figure(100 * inside.mean() if inside.size else np.nan, 0),
    ]


def overall(name: str, year: int, scores: Sequence[Score]) -> Table:
    classes = {
        f"{grouped(low)}+": [each for each in scores if low <= each.counted < high] for low, high in pairwise(SIZES)
    }
    rows = [_row(tr("Todos", "All"), scores)]
    rows += [_row(label, members) for label, members in classes.items() if 0 < len(members) < len(scores)]
    header = tr(
        "Habitantes,Grupos,Error total,Sesgo,Por sexo y edad,En el intervalo",
        "People,Groups,Error in total,Bias,By sex and age,In the interval",
    )
    note = tr(
        "Medianas, en % de la población censada. El error total va sin signo y el sesgo con él; por sexo y edad se "
        "suman los errores de todas las celdas. El intervalo debería contener el 80% de los grupos.",
        "Medians, in % of the census count. The error in the total is unsigned and the bias signed; by sex and age, "
        "the errors of all cells are added up. The interval should hold 80% of the groups.",
    )
    title = tr(f"{name} FRENTE AL CENSO DE {year}", f"{name} AGAINST THE CENSUS OF {year}")
    return Table([title], [header.split(",")], rows, [note])


def by_area(scores: Sequence[Score], *, larger: bool) -> Table:
    title = tr("AREAS MAYORES", "LARGER AREAS") if larger else tr("GRUPOS", "GROUPS")
    if len(scores) > MOST_ROWS:
        title += tr(f": LOS {MOST_ROWS} MAYORES ERRORES", f": THE {MOST_ROWS} LARGEST ERRORS")
        scores = sorted(scores, key=lambda each: -abs(each.error))[:MOST_ROWS]
    header = tr(",Proyección,Censo,Error %,Por sexo y edad %", ",Projection,Census,Error %,By sex and age %")
    rows = [
        [each.area, grouped(each.projected), grouped(each.counted), f"{each.error:+z.1f}", _figure(each.by_sex_and_age)]
        for each in scores
    ]
    return Table([title], [header.split(",")], rows)


def scale_advice(name: str, scale: float) -> str:
    return tr(
        f"Con la escala {scale:g}, los intervalos de {name} habrían contenido el 80% de los grupos. Para usarlo "
        f"en la corrida que parte de este censo: --set interval_scale={scale:g}",
        f"With interval_scale={scale:g} the intervals of {name} would have held 80% of the groups. To use it in the "
        f"run that starts from this census: --set interval_scale={scale:g}",
    )
