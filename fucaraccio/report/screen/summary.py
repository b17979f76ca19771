"""A run on one screen of 80 by 24: its main figures, pyramids and curves."""

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.areas.sums import sums
from fucaraccio.model.arrays import ratio
from fucaraccio.model.indicators import indicators
from fucaraccio.model.results import Projection
from fucaraccio.report.notices import described
from fucaraccio.report.screen import charts
from fucaraccio.report.table import WIDTH, Table, fixed, grouped, lines, side_by_side, wrapped
from fucaraccio.scenario.axes import FEMALE, MALE, Time

ENDS = [0, -1]
MOST_GROUPS = 8


def main_figures(totals: Projection) -> Table:
    """The first and the last date of the last of `totals`; mortality is that of the nearest period."""
    shares = indicators(totals.population[-1, ENDS])
    header = tr(
        ",Población,Hijos/mujer,e0 muj.,e0 hom.,Mort.inf.,% <15,% 65+",
        ",Population,Children,e0 women,e0 men,Inf.mort.,% <15,% 65+",
    )
    rows = side_by_side(
        [str(totals.dates[end]) for end in ENDS],
        [grouped(people) for people in shares["population"]],
        fixed(totals.tfr[-1, ENDS], 2),
        fixed(totals.e0[-1, ENDS, FEMALE], 1),
        fixed(totals.e0[-1, ENDS, MALE], 1),
        fixed(1000 * totals.infant_mortality[-1, ENDS], 1),
        fixed(shares["percent_under_15"], 1),
        fixed(shares["percent_65_and_over"], 1),
    )
    return Table([], [header.split(",")], rows)


def _groups(result: Projection) -> list[str]:
    """The largest, in their own order."""
    first, last = result.total_population[:, ENDS].T
    shown = np.sort(np.argsort(-last, kind="stable")[:MOST_GROUPS])
    change = 100 * (ratio(last, first) - 1)
    header = ["", *(str(result.dates[end]) for end in ENDS), tr("Cambio %", "Change %")]
    columns = [[grouped(each) for each in people[shown]] for people in (first, last)]
    columns.append([f"{change[row]:+z.1f}" if first[row] else "" for row in shown])
    if result.scenario.regional or result.net_migration.any():
        header.append(tr("Migración neta", "Net migration"))
        columns.append([grouped(each) for each in result.net_migration[shown].sum(axis=1)])
    rows = side_by_side([result.groups[row][:24] for row in shown], *columns)
    more = len(result.groups) - len(shown)
    rest = tr(f"y {more} más, en el informe", f"and {more} more, in the report")
    return [*filter(None, lines(Table([], [header], rows))), *[rest] * bool(more)]


def summary(result: Projection, room: int = 99) -> list[str]:
    """The charts come only if they fit in `room` lines."""
    scenario, totals = result.scenario, sums(result)
    fertility = tr("Hijos por mujer", "Children per woman")
    said = [*wrapped(f"{scenario.name}: {described(scenario)}", WIDTH), *filter(None, lines(main_figures(totals)))]
    parts = [
        _groups(result) if len(result.groups) > 1 or scenario.regional else [],
        charts.pyramids(totals.population[-1, ENDS], [scenario.dates[end] for end in ENDS]),
        charts.beside(
            charts.curve(fertility, scenario.times(Time.FERTILITY), totals.tfr[-1], 2),
            charts.curve(tr("Población", "Population"), scenario.dates, totals.total_population[-1], 0),
        ),
    ]
    shown = [parts[0]]
    for chart in parts[1:]:
        shown += [chart] * (len(said) + sum(map(len, shown)) + len(chart) <= room)
    spare = room - len(said) - sum(map(len, shown))
    for number, part in enumerate(filter(None, shown)):
        said += [""] * (number < spare) + part
    return said
