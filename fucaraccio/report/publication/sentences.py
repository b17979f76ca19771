"""What happens to an area, in plain sentences: its size and growth, its peak, its ageing, and deaths passing births."""

import numpy as np

from fucaraccio.language import tr
from fucaraccio.report.publication.figures import Edition, Figures
from fucaraccio.report.publication.markup import number
from fucaraccio.scenario.axes import Array

FEWEST = 100  # people; with fewer, one person moves a percentage by a point, and rounding decides the rest
FLAT = 0.5  # per cent; a smaller change over the whole run is told as none
SAME_SHARE = 0.5  # points of percentage


def of_area(edition: Edition, run: Figures, row: int) -> list[str]:
    """Every figure in them is one that the tables show. `row` is the area's place in the edition."""
    people = run.series["population"].values[row]
    if not people.any():
        return [tr("No tiene población en ningún año de la proyección.", "It has no people in any year projected.")]
    said = [_size(run.years, people)]
    if min(people[0], people[-1]) < FEWEST:
        return [*said, tr("Son muy pocas personas para describir tendencias.", "These are too few to describe trends.")]
    said += [_peak(run.years, people), _ageing(run, row), _natural_change(run, row)]
    return [sentence for sentence in said if sentence]


def of_comparison(edition: Edition, row: int) -> list[str]:
    """How far apart the runs end, in the last year that they all have."""
    if len(edition.runs) == 1 or edition.common_end is None:
        return []
    year, people = edition.common_end
    ends = sorted((each[row], run.name) for each, run in zip(people, edition.runs, strict=True))
    (least, lowest), (most, highest) = ends[0], ends[-1]
    low, high, gap = number(least), number(most), number(most - least)
    if least == most:
        return [
            tr(
                f"En {year} la población es la misma en todos los escenarios: {low}.",
                f"In {year} the population is the same in every scenario: {low}.",
            )
        ]
    return [
        tr(
            f"En {year} la población va de {low} ({lowest}) a {high} ({highest}): una diferencia de {gap}.",
            f"In {year} the population ranges from {low} ({lowest}) to {high} ({highest}): a difference of {gap}.",
        )
    ]


def _size(years: list[int], people: Array) -> str:
    first, last, start, end = years[0], years[-1], number(people[0]), number(people[-1])
    if people[0] < FEWEST or people[-1] < FEWEST:
        return tr(
            f"La población es de {start} en {first} y de {end} en {last}.",
            f"The population is {start} in {first} and {end} in {last}.",
        )
    change = 100 * (people[-1] / people[0] - 1)
    if abs(change) < FLAT:
        return tr(
            f"La población termina casi como empieza: {start} personas en {first} y {end} en {last}.",
            f"The population ends much as it starts: {start} people in {first} and {end} in {last}.",
        )
    verb, side = tr("crece", "grows"), tr("más", "more")
    if change < 0:
        verb, side = tr("baja", "falls"), tr("menos", "fewer")
    percent = number(abs(change), 1)
    return tr(
        f"La población {verb} de {start} personas en {first} a {end} en {last}: un {percent}% {side}.",
        f"The population {verb} from {start} people in {first} to {end} in {last}: {percent}% {side}.",
    )


def _peak(years: list[int], people: Array) -> str:
    top, bottom = int(people.argmax()), int(people.argmin())
    if 100 * (people[top] / people[0] - people[bottom] / people[0]) < FLAT:
        return ""
    if people[top] > max(people[0], people[-1]):
        most = number(people[top])
        then = tr(", y después baja", ", and then falls") if (np.diff(people[top:]) <= 0).all() else ""
        return tr(
            f"Llega a su máximo hacia {years[top]}, con {most} personas ese año{then}.",
            f"It peaks around {years[top]}, with {most} people that year{then}.",
        )
    if people[bottom] < min(people[0], people[-1]):
        least = number(people[bottom])
        then = tr(", y después sube", ", and then rises") if (np.diff(people[bottom:]) >= 0).all() else ""
        return tr(
            f"Llega a su mínimo hacia {years[bottom]}, con {least} personas ese año{then}.",
            f"It is lowest around {years[bottom]}, with {least} people that year{then}.",
        )
    if people[-1] > people[-2] and people[-1] > people[0]:
        period = f"{years[-2]}-{years[-1]}"
        return tr(f"Todavía crece en el último período, {period}.", f"It still grows in the last period, {period}.")
    if (np.diff(people) < 0).all():
        return tr("Pierde población en todos los períodos.", "It loses people in every period.")
    return tr(f"Tiene su mayor tamaño hacia {years[top]}.", f"It is largest around {years[top]}.")


def _ageing(run: Figures, row: int) -> str:
    old, young = (run.series[key].values[row, [0, -1]] for key in ("percent_65_and_over", "percent_under_15"))
    older, younger = old[1] - old[0], young[1] - young[0]
    if older >= SAME_SHARE and younger < older:
        opening = tr("La población envejece: las", "The population ages: people")
    elif older <= -SAME_SHARE and younger > older:
        opening = tr("La población rejuvenece: las", "The population gets younger: people")
    else:
        opening = tr("Las", "People")
    old_before, old_after, young_before, young_after = (f"{number(share, 1)}%" for share in (*old, *young))
    return tr(
        f"{opening} personas de 65 años y más pasan del {old_before} al {old_after} del total, y las menores de 15, "
        f"del {young_before} al {young_after}.",
        f"{opening} aged 65 and over go from {old_before} to {old_after} of the total, and those under 15 from "
        f"{young_before} to {young_after}.",
    )


def _natural_change(run: Figures, row: int) -> str:
    """From the unrounded figures: in a small place, whole people a year would hide the difference."""
    change, periods = run.natural_change[row], run.series["births"].times
    more_deaths = change < 0
    if (change > 0).all():
        return tr(
            "Los nacimientos superan a las defunciones en toda la proyección.",
            "Births outnumber deaths throughout the projection.",
        )
    if not more_deaths.any():
        return tr("Las defunciones no llegan a superar a los nacimientos.", "Deaths do not come to outnumber births.")
    if more_deaths.all():
        return tr(
            "Las defunciones superan a los nacimientos en toda la proyección.",
            "Deaths outnumber births throughout the projection.",
        )
    first, last = np.flatnonzero(more_deaths)[[0, -1]]
    if more_deaths[first:].all():
        return tr(
            f"Las defunciones superan a los nacimientos a partir del período {periods[first]}.",
            f"Deaths outnumber births from the period {periods[first]} on.",
        )
    if more_deaths[first : last + 1].all():
        span = f"{run.years[first]}-{run.years[last + 1]}"
        return tr(
            f"Las defunciones superan a los nacimientos solo en {span}.", f"Deaths outnumber births only in {span}."
        )
    return tr(
        f"Las defunciones superan a los nacimientos por primera vez en {periods[first]}, pero no siempre después.",
        f"Deaths first outnumber births in {periods[first]}, but not always after that.",
    )
