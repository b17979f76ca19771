"""A table's population as the outcome against which a run is judged."""

from fucaraccio.errors import InputError
from fucaraccio.language import listed, tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.scenario.hierarchy import above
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
    given = [
        target
        for area, blocks in counted.items()
        if (name := names.get(area))
        for target in as_targets(
            name, year, {sex: block for (when, sex), block in blocks.items() if when == (year, None)}
        )
    ]
    census = [target for target in given if target.people.sum() > 0]
    if not census:
        raise InputError(
            tr(
                f"no da ambos sexos de ningún grupo de la corrida ({listed(ours, 4)}). Revise los nombres.",
                f"it gives both sexes for no group of the run ({listed(ours, 4)}). Check the names.",
            )
        )
    found = {target.area for target in given if target.people.sum() >= 0}
    if found != {TOTAL} and (absent := [name for name in scenario.groups if name not in found]):
        tell(
            tr(f"AVISO: no están en la tabla: {listed(absent, 8)}.", f"WARNING: not in the table: {listed(absent, 8)}.")
        )
    if empty := listed(sorted(found - {target.area for target in census}), 8):
        tell(
            tr(
                f"No tienen habitantes en la tabla, y no se comparan: {empty}.",
                f"These have nobody in the table, and are not compared: {empty}.",
            )
        )
    if new := listed(_not_in_the_run(entries, year, names, scenario), 8):
        tell(
            tr(
                f"AVISO: están en la tabla pero no en la corrida, y no se comparan: {new}. Si se separaron de otro "
                "lugar, el error de este incluye ese cambio de límites.",
                f"WARNING: in the table but not in the run, and not compared: {new}. If they split from another place, "
                "its error includes that change of boundary.",
            )
        )
    return year, census


def _not_in_the_run(entries: Entries, year: int, names: dict[str, str], scenario: Scenario) -> list[str]:
    """The table's groups of that year that are neither a place of the run nor a part of one of its groups."""
    counted, groups = entries.variables["population"], set(scenario.groups)
    return [
        name
        for name in entries.groups
        if name not in names
        and any(when == (year, None) for when, _ in counted.get(name, {}))
        and groups.isdisjoint(names.get(area) for area in above(name, entries.part_of))
    ]
