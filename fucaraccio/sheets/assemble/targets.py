"""The earlier census and the targets, from users' tables or from another run."""

from copy import copy
from dataclasses import replace
from itertools import compress, pairwise

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import listed, printable, quoted, tr
from fucaraccio.model.bands.trajectories import has_bands
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import cohorts
from fucaraccio.model.yearly.graduation import in_fives
from fucaraccio.outputs.view import View
from fucaraccio.scenario import hierarchy, targets
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEXES, STEP, TO_100, TOTAL, Array
from fucaraccio.scenario.matching import Matching
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.sharing import sizes
from fucaraccio.scenario.targets import Target
from fucaraccio.sheets.assemble import broad_ages
from fucaraccio.sheets.entries import Block, Blocks, Entries, Entry, an_entry, first_of, year_label
from fucaraccio.sheets.reading import Span
from fucaraccio.storage import Tell

PREVIOUS, TARGET = v.PREVIOUS_POPULATION.name, v.TARGET_POPULATION.name
SAME_PEOPLE = 0.05  # two runs that start this close on an area have the same parts of it
OTHER_PLACE = 1.5  # no census is off by such a factor


def recast(entries: Entries, name: str) -> Entries:
    """A table's population as the earlier census or as targets, which the user says that it is."""
    if name in entries.variables:
        return entries
    changed = copy(entries)
    changed.variables = {name if each == "population" else each: groups for each, groups in entries.variables.items()}
    return changed


def take_previous(entries: Entries, year: int) -> None:
    """`year` says which population is the earlier census, or dates one that has no year."""
    if year:
        for group, blocks in entries.variables.get("population", {}).items():
            if taken := {key: blocks.pop(key) for key in list(blocks) if key[0] == (year, None)}:
                entries.variables[PREVIOUS].setdefault(group, {}).update(taken)
        entries.prune()
    groups = entries.variables.get(PREVIOUS, {})
    whens = {when or ((year, None) if year else None) for blocks in groups.values() for when, _ in blocks}
    if year and (year, None) not in whens:
        raise InputError(
            tr(f"las tablas no traen población de {year}.", f"the tables give no population for {year}."),
            "--previous-year",
        )
    if not groups or v.PREVIOUS_YEAR.name in entries.variables:
        return
    first = an_entry(next(iter(groups.values())))
    if not year and (len(whens) > 1 or None in whens):
        found = listed(sorted(map(year_label, whens))) or "-"
        raise first.error(
            tr(
                f"el censo anterior debe ser de un solo año (hay: {found}). Indíquelo con --previous-year.",
                f"the earlier census must be of one year (there is: {found}). State it with --previous-year.",
            )
        )
    year = year or next(iter(filter(None, whens)))[0]
    for group, blocks in groups.items():
        groups[group] = {(None, sex): block for (when, sex), block in blocks.items() if when in (None, (year, None))}
        if any(None in block for block in groups[group].values()):
            raise first.error(
                tr("el censo anterior hace falta por sexo y edad.", "the earlier census is needed by sex and age.")
            )
    entries.variables[v.PREVIOUS_YEAR.name][""] = {(None, ""): {None: Entry(year, *first[1:])}}


def take_targets(entries: Entries) -> list[Target]:
    found = []
    groups, counted = entries.variables.pop(TARGET, {}), entries.variables.get("population", {})
    larger = set(entries.part_of.values())
    for area, blocks in groups.items():
        if area not in ("", TOTAL) and area not in larger and area not in counted and counted.keys() - {""}:
            raise an_entry(blocks).error(
                tr(
                    f"{quoted(area)} tiene metas, pero no es un grupo ni un área mayor. Revise el nombre, o agregue "
                    f"part_of al censo.",
                    f"{quoted(area)} has targets, but is neither a group nor a larger area. Check the name, or add "
                    f"part_of to the census.",
                )
            )
        found += targets_in(area or TOTAL, blocks)
    return found


def targets_in(area: str, blocks: Blocks) -> list[Target]:
    found = []
    for when in dict.fromkeys(when for when, _ in blocks):
        given = {sex: block for (each, sex), block in blocks.items() if each == when}
        if not when or when[1]:
            raise first_of(next(iter(given.values()))).error(
                tr("una meta es de un año. Indíquelo.", "a target is for a year. State it.")
            )
        found += as_targets(area, when[0], given)
    return found


def as_targets(area: str, year: int, given: dict[str, Block]) -> list[Target]:
    cells = {sex: _by_age(block) for sex, block in given.items()}
    found = [Target(area, year, tuple(cells[""]), np.array([list(cells[""].values())]))] if "" in cells else []
    if sexes := [cells[sex] for sex in SEXES if sex in cells]:
        ages = sorted(set.intersection(*map(set, sexes)))
        rows = [
            np.add.reduceat(list(cells[sex].values()), [list(cells[sex]).index(age) for age in ages])
            if sex in cells
            else np.full(len(ages), np.nan)
            for sex in SEXES
        ]
        found.append(Target(area, year, tuple(ages), np.array(rows)))
    return found


def _by_age(block: Block) -> dict[int, float]:
    """By first age, in the table's own groups or in five-year ones, whichever are the broader."""
    for entry in block.values():
        try:
            v.TARGET_POPULATION.check(entry.value, "revised")
        except InputError as error:
            raise entry.error(error.problem) from None
    if None in block:
        return {0: block[None].value}
    spans: list[Span] = sorted(filter(None, block), key=lambda span: span[0])
    if [0, *(end for _, end in spans)] != [*(start for start, _ in spans), None]:
        raise first_of(block).error(
            tr(
                "una meta por edad debe cubrir todas las edades, con un grupo abierto.",
                "a target by age must cover all ages, with an open group.",
            )
        )
    people = {span: block[span].value for span in spans}
    if any(start % STEP and end and start // STEP != (end - 1) // STEP for start, end in spans):
        people = broad_ages.split(spans, list(people.values()))
    found: dict[int, float] = {}
    for (start, _), count in people.items():
        age = min(start - start % STEP, TO_100.starts[-1])
        found[age] = found.get(age, 0) + count
    return found


def from_run(scenario: Scenario, other: Projection, tell: Tell) -> Scenario:
    """The other run's places, by sex and age at its dates and at ours, as targets for the same places here.

    Of an area and all its parts, the parts are enough. With no place in common, its total is the target of the total.
    """
    matching = Matching(other.scenario.places, scenario.places)
    ours = matching.settled(
        tr(
            "Dé a sus lugares su nivel o su código: fucaraccio replay CORRIDA --as NUEVA --set level=NIVEL",
            "Give its places their level or code: fucaraccio replay RUN --as NEW --set level=LEVEL",
        )
    )
    for note in matching.notes:
        tell(note)
    if not ours and len(other.groups) > 1 and scenario.part_of:
        raise InputError(
            tr(
                f"ninguno de sus grupos ({listed(other.groups, 4)}) es un grupo o un área de esta corrida.",
                f"none of its groups ({listed(other.groups, 4)}) is a group or an area of this run.",
            )
        )
    by_year, their_rows = _by_year(other), hierarchy.rows_by_name(other.groups, other.scenario.part_of)
    people = {name: by_year[members].sum(axis=0) for name, members in their_rows.items()}
    start = other.dates[0]
    within = range(max(start, scenario.first_year + 1), min(other.dates[-1], scenario.dates[-1]) + 1)
    years = [year for year in within if year in other.dates or year in scenario.dates]
    bands = _bands_of(other, years)
    for gone, heir in _merged_since(scenario, other, ours).items():
        people[heir] = people[heir] + people[gone]
        bands = {key: band for key, band in bands.items() if key[0] != heir}
    ours, rows = ours or {TOTAL: TOTAL}, hierarchy.rows_by_name(scenario.groups, scenario.part_of)
    here, held, new = sizes(scenario), np.zeros(len(scenario.groups), bool), []
    for theirs in sorted(ours, key=lambda name: len(rows[ours[name]])):
        members = rows[ours[theirs]]
        there = people[theirs][np.clip(scenario.first_year - start, 0, other.scenario.years)].sum()
        is_alike = abs(there - here[members].sum()) <= SAME_PEOPLE * there
        if held[members].all() or (held[members].any() and not is_alike):
            continue
        _check_same_place(ours[theirs], here[members].sum(), there, scenario.first_year)
        held[members] = True
        for before, year in pairwise([max(scenario.first_year, start - 1), *years]):
            since = people[theirs][before + 1 - start : year + 1 - start]
            ages, band = TO_100.starts[: len(other.ages)], bands.get((theirs, year), ())
            name, yearly = printable(other.scenario.name), since.sum(axis=-1).T
            new.append(Target(ours[theirs], year, ages, since[-1].copy(), band, name, yearly))
    if not new:
        raise InputError(tr("no tiene ninguna fecha dentro de esta corrida.", "it has no date within this run."))
    if free := listed(compress(scenario.groups, ~held), 6):
        tell(
            tr(
                f"AVISO: quedan sin metas de {other.scenario.name}: {free}.",
                f"WARNING: these get no targets from {other.scenario.name}: {free}.",
            )
        )
    areas = {target.area for target in new}
    kept = [target for target in scenario.targets if not (target.is_taken and target.area in areas)]
    return replace(scenario, targets=targets.replacing(kept, new))


def _by_year(other: Projection) -> Array:
    """By group, calendar year, sex and five-year age."""
    years = range(other.dates[0], other.dates[-1] + 1)
    people = np.stack([in_fives(table) for table in cohorts.single_ages(other, years)], axis=1)
    people[:, ::STEP] = other.population  # to the last digit
    return people


def _merged_since(scenario: Scenario, other: Projection, ours: dict[str, str]) -> dict[str, str]:
    """The other run's groups that here have joined another, each with that one; both by their names there."""
    boundaries, theirs = scenario.boundaries, {here: there for there, here in ours.items()}
    if not boundaries.merged_into:
        return {}
    found = Matching(other.scenario.places, boundaries.among(scenario.places)).found
    heirs = {name: boundaries.heir(found[name]) for name in other.groups if name in found and name not in ours}
    return {name: theirs[heir] for name, heir in heirs.items() if theirs.get(heir) in other.groups}


def _bands_of(other: Projection, years: list[int]) -> dict[tuple[str, int], tuple[float, ...]]:
    """By place and year, where a run with bands leaves any doubt."""
    if not has_bands(other.scenario):
        return {}
    whole = replace(other, scenario=other.scenario.with_options(until=""))
    view = View(whole, yearly=not set(years) <= set(other.dates))
    low, high = view["population_low"].tolist(), view["population_high"].tolist()
    return {
        (name, year): (low[row][date], high[row][date])
        for row, name in enumerate(view.places)
        for date, year in enumerate(view.years)
        if low[row][date] < high[row][date]
    }


def _check_same_place(name: str, here: float, there: float, year: int) -> None:
    if not there / OTHER_PLACE <= here <= there * OTHER_PLACE:
        raise InputError(
            tr(
                f"{quoted(name)} tiene {there:.0f} personas en {year}, y aquí {here:.0f}: no puede ser el mismo lugar. "
                "Revise que esta corrida traiga todas sus partes, y part_of.",
                f"{quoted(name)} has {there:.0f} people in {year}, and {here:.0f} here: it cannot be the same place. "
                "Check that this run has all its parts, and part_of.",
            )
        )
