"""A run on one screen of 80 by 24: its main figures, pyramids and curves."""

from fucaraccio.language import tr
from fucaraccio.model.areas.sums import sums
from fucaraccio.model.indicators import indicators
from fucaraccio.model.results import Projection
from fucaraccio.report.notices import described
from fucaraccio.report.screen import charts
from fucaraccio.report.table import WIDTH, Table, fixed, grouped, lines, side_by_side, wrapped
from fucaraccio.scenario.axes import FEMALE, MALE, Time

ENDS = [0, -1]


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


def summary(result: Projection) -> list[str]:
    scenario, totals = result.scenario, sums(result)
    fertility = tr("Hijos por mujer", "Children per woman")
    return [
        *wrapped(f"{scenario.name}: {described(scenario)}", WIDTH),
        *filter(None, lines(main_figures(totals))),
        "",
        *charts.pyramids(totals.population[-1, ENDS], [scenario.dates[end] for end in ENDS]),
        *charts.beside(
            charts.curve(fertility, scenario.times(Time.FERTILITY), totals.tfr[-1], 2),
            charts.curve(tr("Población", "Population"), scenario.dates, totals.total_population[-1], 0),
        ),
    ]
