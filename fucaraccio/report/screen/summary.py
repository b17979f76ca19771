"""A run on one screen of 80 by 24: its main figures, pyramids and curves."""

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.arrays import ratio
from fucaraccio.model.results import Projection
from fucaraccio.outputs.declared import ENDS as BAND_ENDS
from fucaraccio.outputs.declared import OUTPUTS
from fucaraccio.outputs.view import View
from fucaraccio.report.notices import described
from fucaraccio.report.screen import charts
from fucaraccio.report.table import WIDTH, Table, fixed, grouped, lines, side_by_side, wrapped
from fucaraccio.scenario.axes import FEMALE, MALE, Array

ENDS = [0, -1]
MOST_GROUPS = 8
MOST_FOR_FANS = 400  # groups times dates: with more, the trajectories would keep the user waiting
LONGEST_NAME = 24


def main_figures(view: View) -> Table:
    """The first and the last year of the view's last place; mortality is that of the nearest period."""

    def ends(key: str, sex: int | None = None) -> list[str]:
        values = view[key][-1, ENDS]
        return fixed(OUTPUTS[key].shown_per * (values if sex is None else values[:, sex]), OUTPUTS[key].decimals)

    header = tr(
        ",Población,Hijos/mujer,e0 muj.,e0 hom.,Mort.inf.,% <15,% 65+",
        ",Population,Children,e0 women,e0 men,Inf.mort.,% <15,% 65+",
    )
    rows = side_by_side(
        [str(view.years[end]) for end in ENDS],
        [grouped(people) for people in view.totals[-1, ENDS]],
        *(ends("tfr"), ends("e0", FEMALE), ends("e0", MALE), ends("infant_mortality")),
        *(ends("percent_under_15"), ends("percent_65_and_over")),
    )
    return Table([], [header.split(",")], rows)


def _cut_short(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 2]}.."


def _groups(view: View) -> list[str]:
    """The largest, in their own order, and in the whole people of the page and the workbook."""
    result = view.result
    first, last = View(result, is_rounded=True).whole.totals[: len(result.groups), ENDS].T
    shown = np.sort(np.argsort(-last, kind="stable")[:MOST_GROUPS])
    change = 100 * (ratio(last, first) - 1)
    header = ["", *(str(view.years[end]) for end in ENDS), tr("Cambio %", "Change %")]
    columns = [[grouped(each) for each in people[shown]] for people in (first, last)]
    columns.append([f"{change[row]:+z.1f}" if first[row] else "" for row in shown])
    if result.scenario.regional or result.net_migration.any():
        header.append(tr("Migración neta", "Net migration"))
        columns.append([grouped(each) for each in view["net_migration"][shown].sum(axis=1)])
    rows = side_by_side([_cut_short(result.groups[row]) for row in shown], *columns)
    more = len(result.groups) - len(shown)
    rest = tr(f"y {more} más, en el informe", f"and {more} more, in the report")
    return [*filter(None, lines(Table([], [header], rows))), *[rest] * bool(more)]


def _fans(view: View) -> dict[str, list[Array]]:
    """The ends of the total's bands, by key."""
    result = view.result
    if not view.has_bands or len(result.groups) * len(result.dates) > MOST_FOR_FANS:
        return {}
    return {key: [view[key + end][-1] for end in BAND_ENDS] for key in ("population", "tfr")}


def _of_the_bands(view: View, fans: dict[str, list[Array]]) -> list[str]:
    if not view.has_bands:
        return []
    if not fans:
        return [tr("Las bandas del 80% están en el informe.", "The 80% bands are in the report.")]
    people, children = (
        tr(" a ", " to ").join(grouped(end[-1], decimals) for end in fans[key])
        for key, decimals in (("population", 0), ("tfr", 2))
    )
    year = view.years[-1]
    return wrapped(
        tr(
            f"Banda del 80% en {year}: {people} personas; {children} hijos.",
            f"80% band in {year}: {people} people; {children} children.",
        )
    )


def summary(result: Projection, room: int = 99) -> list[str]:
    """The charts come only if they fit in `room` lines."""
    scenario, view = result.scenario, View(result)
    fertility = tr("Hijos por mujer", "Children per woman")
    said = [*wrapped(f"{scenario.name}: {described(scenario)}", WIDTH), *filter(None, lines(main_figures(view)))]
    fans = _fans(view)
    said += _of_the_bands(view, fans)
    parts = [
        _groups(view) if len(result.groups) > 1 or scenario.regional else [],
        charts.pyramids(view["population"][-1, ENDS], [view.years[end] for end in ENDS]),
        charts.beside(
            charts.curve(fertility, view.axes("tfr")[0], view["tfr"][-1], 2, band=fans.get("tfr", ())),
            charts.curve(
                tr("Población", "Population"), view.years, view.totals[-1], 0, band=fans.get("population", ())
            ),
        ),
    ]
    shown = [parts[0]]
    for chart in reversed(parts[1:]) if fans else parts[1:]:  # where only one fits, the fans say more
        shown += [chart] * (len(said) + sum(map(len, shown)) + len(chart) <= room)
    spare = room - len(said) - sum(map(len, shown))
    for number, part in enumerate(filter(None, shown)):
        said += [""] * (number < spare) + part
    return said
