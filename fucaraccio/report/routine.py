"""What the program did to a run as a matter of course. It belongs with the method, and calls for no action."""

from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np

from fucaraccio.language import listed, tr
from fucaraccio.model.arrays import ratio
from fucaraccio.model.initial_population import open_group_sizes
from fucaraccio.model.mortality import smoothing
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import breakdown, last_step
from fucaraccio.report import migration_notes, overruling, standing_notes
from fucaraccio.report.table import grouped
from fucaraccio.report.terms import Naming, on_screen
from fucaraccio.scenario import checks, hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array

NOBODY = 0.5  # people: a per cent of fewer means nothing
ROUNDED_TO_PEOPLE = 10  # what the rounding of many cells to whole people may add up to, and is not worth telling


class Note(NamedTuple):
    text: str
    brief: str = ""  # for the screen, where the text takes more than a line
    places: tuple[str, ...] = ()  # those that it is about

    @property
    def with_places(self) -> str:
        return f"{self.text.removesuffix('.')} ({listed(self.places)})." if self.places else self.text


def notes(result: Projection, name: Naming = on_screen) -> list[Note]:
    return [
        *_smoothed(result),
        *extended(result),
        *_standing(result),
        *_of_the_variant(result),
        *_of_targets(result),
        *_after_the_targets(result),
        *map(Note, overruling.combined(result, name)),
        *map(Note, overruling.of_migrants(result)),
    ]


def _smoothed(result: Projection) -> Iterator[Note]:
    if result.scenario.method == "1988":
        return
    few = smoothing.thin(result.scenario) | checks.any_given(result.scenario, (v.DEATHS, v.BIRTHS))
    if few.any():
        yield Note(
            tr(
                "Las tasas que salen de conteos se suavizaron hacia las del área mayor o del modelo, tanto más cuanto "
                "menos casos hay.",
                "Rates that come from counts were smoothed toward the larger area's or the model's, the more so the "
                "fewer the events.",
            ),
            tr("Las tasas que salen de conteos se suavizaron.", "Rates that come from counts were smoothed."),
            tuple(compress(result.groups, few)),
        )


def extended(result: Projection) -> Iterator[Note]:
    sizes = open_group_sizes(result.scenario)
    if places := tuple(compress(result.groups, (sizes > 0) & (sizes < len(result.ages)))):
        yield Note(
            tr(
                "El grupo abierto de la población inicial se extendió hasta 100+ con la tabla de vida del primer "
                "quinquenio.",
                "The open age group of the initial population was extended to 100+ with the first period's life table.",
            ),
            tr("El grupo abierto de edad se extendió hasta 100+.", "The open age group was extended to 100+."),
            places,
        )


def adjustment_by_area(result: Projection) -> tuple[list[str], Array]:
    """The places that have targets, and by what per cent those change each at each date: inf if it had nobody."""
    scenario, (added, people) = result.scenario, last_step.adjustment(result)
    rows = hierarchy.rows_by_name(result.groups, scenario.part_of)
    areas, before = list(dict.fromkeys(each.area for each in scenario.targets)), people - added
    added, before = (np.array([each[rows[area]].sum(axis=0) for area in areas]) for each in (added, before))
    return areas, np.where(before < NOBODY, np.where(added < NOBODY, 0, np.inf), 100 * ratio(added, before))


def adjustment_by_group(result: Projection) -> Array:
    """In per cent, each group's largest in one period."""
    added, people = last_step.adjustment(result)
    shares = np.where(people - added < NOBODY, 0, 100 * ratio(added, people - added))
    return shares[np.arange(len(shares)), np.abs(shares).argmax(axis=1)]


def _standing(result: Projection) -> Iterator[Note]:
    if places := standing_notes.places(result).kept:
        yield Note(standing_notes.method(), standing_notes.in_short(places), tuple(places))


def _missed_by_rounding(result: Projection) -> Iterator[Note]:
    rows, misses = hierarchy.rows_by_name(result.groups, result.scenario.part_of), {}
    for target in result.scenario.targets:
        if target.year in result.dates and not np.isnan(target.people).any():
            people = result.total_population[rows[target.area], result.dates.index(target.year)].sum()
            misses[f"{target.area}, {target.year}"] = abs(people - target.people.sum())
    if misses and misses[worst := max(misses, key=misses.__getitem__)] > ROUNDED_TO_PEOPLE:
        most = f"{grouped(misses[worst])} ({worst})"
        yield Note(
            tr(
                f"Las metas, por su redondeo, no suman lo mismo. Valen las más detalladas, y las otras se incumplen "
                f"en hasta {most}.",
                f"The targets do not add up, by their rounding. The finest hold, and the others are missed by up to "
                f"{most}.",
            )
        )


def _of_the_variant(result: Projection) -> Iterator[Note]:
    variant = result.scenario.option("variant")
    if variant != "medium":
        side = tr("por encima", "above") if variant == "high" else tr("por debajo", "below")
        yield Note(
            tr(
                f"Esta corrida es una variante: su fecundidad queda hasta medio hijo {side} de la indicada.",
                f"This run is a variant: its fertility is up to half a child {side} that stated.",
            )
        )


def _after_the_targets(result: Projection) -> Iterator[Note]:
    last = max((each.year for each in result.scenario.targets), default=0)
    if result.dates[0] < last < result.scenario.last_year:
        yield Note(
            tr(
                f"Las metas llegan solo hasta {last}. Después, la corrida sigue libre, con sus propios supuestos.",
                f"The targets reach only {last}. After it, the run goes on freely, by its own assumptions.",
            )
        )


def _of_targets(result: Projection) -> Iterator[Note]:
    if result.target_adjustment is None:
        return
    added, years = last_step.adjustment(result).added, breakdown.years_of(result, yearly=False)
    areas, shares = adjustment_by_area(result)
    area, date = np.unravel_index(np.abs(shares).argmax(), shares.shape)
    gained, lost = grouped(added[added > 0].sum()), grouped(-added[added < 0].sum())
    size = f"{shares[area, date]:+z.1f}%"
    if np.isinf(shares[area, date]):
        size = tr("toda la población de un lugar deshabitado", "all the people of an uninhabited place")
    largest = f"{size} ({areas[area]}, {years[date]})"
    changes = adjustment_by_group(result)
    most = np.abs(changes).argmax()
    if abs(changes[most]) > abs(shares[area, date]) + 1:
        largest += tr(", y en un grupo, de ", ", and in one group, ") + f"{changes[most]:+.1f}% ({result.groups[most]})"
    yield Note(
        tr(
            f"Para cumplir las metas se agregaron {gained} personas y se quitaron {lost}. El mayor ajuste fue de "
            f"{largest}.",
            f"To meet the targets, {gained} people were added and {lost} removed. The largest adjustment was "
            f"{largest}.",
        )
    )
    yield from _missed_by_rounding(result)
    if np.abs(added[:, 0]).sum() > migration_notes.NOTICEABLE:
        yield Note(
            tr(
                "Una meta del año inicial cambió la población de partida.",
                "A target for the first year changed the starting population.",
            )
        )
