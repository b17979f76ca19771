"""How many people of these ages in that year? The page carries every year's single ages, and only adds them up."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.yearly import breakdown, cohorts
from fucaraccio.report.publication import markup, packing
from fucaraccio.report.publication.figures import GROUPS, Edition, Figures
from fucaraccio.report.publication.packing import Whole

AREAS_IN_A_BLOCK = 64  # the page unpacks only the block of the area that is open
MOST_FIGURES = 100_000_000  # over all runs; more would neither fit on a page nor in a modest machine's memory
MOST_PEOPLE = 2**52  # beyond it, a browser does not add whole numbers exactly
FIRST_ASKED = (6, 11)  # primary school


class Block(NamedTuple):
    areas: list[int]
    years: list[list[int]]  # by run
    people: list[list[str]]  # by run, packed

    @property
    def size(self) -> int:
        return len(packing.as_json(self))


def html() -> str:
    def field(name: str, label: str, value: object) -> str:
        return f'<label>{label} <input id="{name}" type="number" min="0" step="1" value="{value}"></label>'

    fields = [
        field("from-age", tr("Desde la edad", "From age"), FIRST_ASKED[0]),
        field("to-age", tr("Hasta la edad (vacío: y más)", "To age (empty: and over)"), FIRST_ASKED[1]),
        field("in-year", tr("En el año", "In the year"), ""),
    ]
    parts = [
        f'<div class="ask">{"".join(fields)}</div><div id="answer" aria-live="polite"></div>',
        f'<details><summary>{tr("Todos los años", "Every year")}</summary><div id="all-years" class="grid"></div>'
        "</details>",
    ]
    title = tr("¿Cuántas personas de cada edad?", "How many people of each age?")
    return f'<div id="question" hidden>{markup.section(title, parts, "")}</div>'


def words() -> dict[str, str]:
    """page.js puts its figures in the braces."""
    return {
        "both": tr("Ambos sexos", "Both sexes"),
        "aged": tr("Personas de {0} a {1} años", "People aged {0} to {1}"),
        "agedJust": tr("Personas de edad {0}", "People aged {0}"),
        "agedOver": tr("Personas de {0} años y más", "People aged {0} and over"),
        "badAges": tr(
            "Escriba edades en años cumplidos, la menor primero.", "Write ages in whole years, the lower first."
        ),
        "openAge": tr(
            "Las personas de {0} años y más forman un solo grupo. Para incluirlo, empiece en {0} o antes y deje vacía "
            "la segunda edad.",
            "People aged {0} and over are a single group. To include it, start at {0} or earlier and leave the second "
            "age empty.",
        ),
        "badYear": tr("Escriba un año de {0} a {1}.", "Write a year from {0} to {1}."),
        "someYears": tr(
            "Por el tamaño de la página, de esta área solo trae estos años: {0}.",
            "To keep the page small, it holds only these years for this area: {0}.",
        ),
        "noYears": tr(
            "Por el tamaño de la página, no trae las edades simples de esta área.",
            "To keep the page small, it does not hold this area's single ages.",
        ),
    }


def data(edition: Edition, room: int) -> dict[str, Any]:
    """In `room` characters. If they do not fit, the smallest areas lose the years between dates, and then the rest."""
    years = [breakdown.years_of(run.result, yearly=True) for run in edition.runs]
    dates = [breakdown.years_of(run.result, yearly=False) for run in edition.runs]
    tops = [breakdown.open_age(run.result) for run in edition.runs]
    figures_in_an_area = sum(2 * len(each) * (top + 1) for each, top in zip(years, tops, strict=True))
    areas = _largest_first(edition)[: MOST_FIGURES // figures_in_an_area]
    people = [_single_ages(run, areas, each) for run, each in zip(edition.runs, years, strict=True)]

    def block(place: int, kept: list[list[int]]) -> Block:
        rows = slice(place * AREAS_IN_A_BLOCK, (place + 1) * AREAS_IN_A_BLOCK)
        chosen = [run[rows][:, :, np.array(each) - each[0]] for run, each in zip(people, kept, strict=True)]
        return Block(areas[rows], kept, list(map(_packed, chosen, kept)))

    blocks = [block(place, years) for place in range(-(-len(areas) // AREAS_IN_A_BLOCK))]
    excess = sum(each.size for each in blocks) - room
    for place in reversed(range(1, len(blocks))):
        if excess > 0:
            shorter = block(place, dates)
            excess -= blocks[place].size - shorter.size
            blocks[place] = shorter
    while excess > 0 and len(blocks) > 1:
        excess -= blocks.pop().size
    complete = sum(len(each.areas) for each in blocks if each.years == years)
    return {"years": years, "openAges": tops, "blocks": blocks, "incomplete": len(edition.areas) - complete}


def note(incomplete: int) -> list[str]:
    """For the section on the method."""
    said = [
        tr(
            "Las personas por tramo de edad se redondean aparte, y pueden diferir de los cuadros en unas pocas.",
            "People in a span of ages are rounded on their own, and may differ from the tables by a few.",
        )
    ]
    if incomplete:
        count = markup.number(incomplete)
        said.append(
            tr(
                f"Por el tamaño de la página, las áreas más pequeñas ({count}) no traen las edades simples de todos "
                "los años. Un informe de menos áreas las trae.",
                f"To keep the page small, the smallest areas ({count}) lack single ages for some or all years. A "
                "report on fewer areas has them.",
            )
        )
    return said


def _largest_first(edition: Edition) -> list[int]:
    """Larger areas come before any group."""
    sizes = np.max([run.series["population"].values.max(axis=1) for run in edition.runs], axis=0)
    areas = np.flatnonzero(sizes < MOST_PEOPLE).tolist()
    return sorted(areas, key=lambda area: (edition.areas[area].level == GROUPS, -sizes[area]))


def _single_ages(run: Figures, areas: list[int], years: list[int]) -> Whole:
    """By area, sex, year and age. Running totals are what is rounded, so that any span is right to one person."""
    people = np.empty((len(areas), 2, len(years), breakdown.open_age(run.result) + 1), np.int64)
    for year, table in enumerate(cohorts.single_ages(run.result, years)):
        groups = np.ascontiguousarray(table)
        exact = np.array([groups[run.members[area]].sum(axis=0) for area in areas]).reshape(people[:, :, year].shape)
        people[:, :, year] = np.diff(exact.cumsum(axis=-1).round(), prepend=0)
    return people


def _packed(people: Whole, years: Sequence[int]) -> list[str]:
    """Each figure less its cohort's in the year before, which leaves little. The youngest and the open group have no
    such cohort, and take their own age's."""
    ages, changes = np.arange(people.shape[-1]), people.copy()
    for year, gap in enumerate(np.diff(years), 1):
        earlier = np.where((ages < gap) | (ages == ages[-1]), ages, ages - gap)
        changes[:, :, year] -= people[:, :, year - 1, earlier]
    return packing.small_numbers(changes)
