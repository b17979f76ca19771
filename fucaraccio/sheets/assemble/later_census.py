"""A table's population as the outcome against which a run is judged."""

from fucaraccio.errors import InputError
from fucaraccio.language import listed, tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.scenario.matching import Matching
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.targets import Target
from fucaraccio.sheets.assemble.targets import as_targets
from fucaraccio.sheets.entries import Entries
from fucaraccio.storage import Tell


def later_census(entries: Entries, scenario: Scenario, tell: Tell) -> tuple[int, list[Target]]:
    """The last year that the table and the run have in common, and its counts under the run's names."""
    counted, (first, *_, last) = entries.variables.get("population", {}), scenario.dates
    years = {when[0] for blocks in counted.values() for when, _ in blocks if when and first < when[0] <= last}
    if not years:
        raise InputError(
            tr(
                f"no trae población de un año posterior a {first}, hasta {last}. Si no dice su año, indíquelo: "
                "fucaraccio read TABLA --year N --save",
                f"it gives no population for a year after {first}, up to {last}. If it states no year, give it: "
                "fucaraccio read TABLE --year N --save",
            )
        )
    year, matching = max(years), Matching(entries.places, scenario.places)
    advice = tr("Ponga su nivel en el encabezado, o sus códigos.", "Put their level in the heading, or their codes.")
    names, ours = matching.settled(advice) | {"": TOTAL, TOTAL: TOTAL}, list(scenario.places.by_label)
    for note in matching.notes:
        tell(note)
    census = [
        target
        for area, blocks in counted.items()
        if (name := names.get(area))
        for target in as_targets(
            name, year, {sex: block for (when, sex), block in blocks.items() if when == (year, None)}
        )
        if target.people.sum() > 0
    ]
    if not census:
        raise InputError(
            tr(
                f"no da ambos sexos de ningún grupo de la corrida ({listed(ours, 4)}). Revise los nombres.",
                f"it gives both sexes for no group of the run ({listed(ours, 4)}). Check the names.",
            )
        )
    found = {target.area for target in census}
    if found != {TOTAL} and (absent := [name for name in scenario.groups if name not in found]):
        tell(
            tr(f"AVISO: no están en la tabla: {listed(absent, 8)}.", f"WARNING: not in the table: {listed(absent, 8)}.")
        )
    return year, census
