"""A run from the entries of users' tables."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fucaraccio import limits
from fucaraccio.errors import InputError
from fucaraccio.language import listed, tr
from fucaraccio.scenario import checks, hierarchy
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, TOTAL, Array, Time
from fucaraccio.scenario.catalogue import MIGRANTS
from fucaraccio.scenario.scenario import Scenario, numbered
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import Variable
from fucaraccio.sheets.assemble import boundary_changes, counts, outlook, proportions, targets, unused
from fucaraccio.sheets.assemble.arranging import Arranger, in_stored_form
from fucaraccio.sheets.assemble.precedence import settled, with_models_to_correct
from fucaraccio.sheets.entries import Blocks, Entries, Entry, an_entry
from fucaraccio.sheets.long.periods import is_yearly
from fucaraccio.sheets.reading import When
from fucaraccio.sheets.words.vocabulary import VARIABLES

# Observed data may cover only some dates, and the answers that they stand for the others.
_MAY_BE_PARTIAL = (v.ASFR, v.MARITAL_ASFR, v.MARRIED_BY_AGE)
_MAY_BE_PARTIAL_1988 = (*_MAY_BE_PARTIAL, v.TFR, v.MX, v.QX)


class NoHorizon(InputError):
    """The tables do not say when the run starts or ends."""


class Wanted(NamedTuple):
    """What the user has settled; empty where the tables are to tell."""

    name: str
    method: str = ""
    first_year: int = 0
    years: int = 0
    previous_year: int = 0
    until: int = 0
    outlook: bool = False


def imported(entries: Entries, wanted: Wanted) -> Scenario:
    """The scenario that the tables describe, with observed data still to be calibrated."""
    targets.take_previous(entries, wanted.previous_year)
    gone = boundary_changes.set_aside(entries)
    if wanted.outlook:
        entries.options["outlook"] = "yes"
    if entries.options.get("outlook") == "yes" or not entries.variables.keys().isdisjoint(
        (targets.PREVIOUS, targets.TARGET)
    ):
        entries.options.setdefault("method", "revised")
    offered = unused.contents(entries)
    counts.drop_unneeded(entries, wanted.method or entries.options.get("method", "1988"))
    kept = unused.contents(entries)
    _check_none_absent(entries, None)
    by_span = proportions.taken(entries, regional=_is_of_regions(entries))
    frame = _frame(entries, wanted)
    frame = replace(frame, targets=tuple(targets.take_targets(entries)), proportions=by_span)
    _check_none_absent(entries, (frame.first_year, None))
    counts.about_the_census(entries, frame.first_year)
    arranger, given = Arranger(frame, entries.note), defaultdict[Variable, dict[str, Array]](dict)
    for name, groups in entries.variables.items():
        for group, blocks in groups.items():
            wider = [""] if VARIABLES[name].people else ["", TOTAL, *hierarchy.above(group, frame.part_of)]
            backed = bool(group) and any(area in groups for area in wider if area != group)
            arrays = arranger.arranged(name, blocks, backed=backed, place=group)
            if not backed and (group or len(groups) == 1):
                _check_gaps(arranger, entries, arrays, blocks)
            for variable, array in in_stored_form(arrays, an_entry(blocks)).items():
                array = array.reshape(frame.shape(variable))
                if variable.shared:
                    _check_shared(variable, given[variable].get("", array), array, an_entry(blocks))
                given[variable]["" if variable.shared else group] = array
    unused.warn(entries, offered, kept, arranger.skipped, frame.first_year)
    frame = replace(frame, boundaries=boundary_changes.boundaries_of(entries, gone, arranger))
    frame = replace(frame, targets=boundary_changes.with_inherited(frame.targets, gone, frame.boundaries, entries))
    statements = with_models_to_correct(_statements(frame, given, entries))
    ends = outlook.at_their_places(arranger.ends, statements)
    table = settled(statements.table, entries.note, arranger.held | outlook.falling_short(ends, frame))
    return replace(statements._replace(table=table).scenario(), carried=outlook.after_settling(ends, table))


def _statements(frame: Scenario, given: dict[Variable, dict[str, Array]], entries: Entries) -> Statements:
    """Each figure at its place, and then those that name none."""
    statements = Statements.of(frame)
    tree, rows = statements.tree, {name: row for row, name in enumerate(statements.tree.names)}
    for variable, places in given.items():
        values = np.array(statements.table[variable])
        for place in places.keys() & rows.keys():
            values[rows[place]] = places[place]
        statements = statements.stating(variable, values, np.ones(len(rows), bool))
        if variable.people:
            areas = [place for place in places if place in rows and not tree.is_group[rows[place]]]
            _note_counts_of_areas(entries, variable, areas)
            if variable not in MIGRANTS:
                statements = statements.without([variable], ~tree.is_group)
    for variable, places in given.items():
        if "" in places:
            statements = statements.for_every_group(variable, places[""])
    return statements


def _note_counts_of_areas(entries: Entries, variable: Variable, areas: list[str]) -> None:
    name, which = variable.name, listed(areas, 4)
    if not areas or name == targets.PREVIOUS:
        return
    if variable in MIGRANTS:
        entries.note(
            tr(
                f"{name} de {which} se reparte entre sus partes según su población.",
                f"{name} of {which} is shared among its parts by their population.",
            )
        )
    else:
        entries.note(
            tr(
                f"AVISO: {name} de {which} no se usa: hace falta por grupo.",
                f"WARNING: {name} of {which} is not used: it is needed by group.",
            )
        )


def _check_none_absent(entries: Entries, year: When | None) -> None:
    """A place that is listed with no figures would be missing from the total."""
    larger, counted = set(entries.part_of.values()), entries.variables.get("population", {})
    for (name, when), error in entries.absent.items():
        years = {each for each, _ in counted.get(name, {})}
        if when == year and name not in (*larger, TOTAL) and when not in years:
            advice = tr(
                f' Para seguir sin ese lugar, agregue --label "{name}=skip".',
                f' To go on without that place, add --label "{name}=skip".',
            )
            raise InputError(error.problem + advice * bool(name), *error.where)


def _check_gaps(arranger: Arranger, entries: Entries, arrays: dict[Variable, Array], blocks: Blocks) -> None:
    partial = _MAY_BE_PARTIAL_1988 if arranger.frame.method == "1988" else _MAY_BE_PARTIAL
    solved = arranger.frame.method == "1988" and not entries.variables.keys().isdisjoint(("tfr", "asfr"))
    for variable, values in arrays.items():
        if not np.isnan(values[..., 0]).any():
            continue
        if variable in partial or (variable == v.CONTROL and solved):
            values = values[:1] if variable.ages else values[:0]
        for gap in arranger.gaps(variable, values):
            raise an_entry(blocks).error(
                tr(
                    f"en la serie que empieza aquí falta {variable.name} de {gap}. Agregue ese dato.",
                    f"the series that starts here lacks {variable.name} for {gap}. Add it.",
                )
            )


def _check_shared(variable: Variable, earlier: Array, values: Array, entry: Entry) -> None:
    if not np.isnan(earlier).all() and not np.array_equal(earlier, values, equal_nan=True):
        raise entry.error(
            tr(
                f"{variable.name} es uno solo para todos los grupos. Déjelo una vez, con el grupo vacío.",
                f"{variable.name} is one and the same for all groups. Give it once, with an empty group.",
            )
        )


def _is_of_regions(entries: Entries) -> bool:
    return not entries.variables.keys().isdisjoint((r.LABOUR_DEMAND.name, r.DEMAND_GROWTH.name))


def _frame(entries: Entries, wanted: Wanted) -> Scenario:
    name, method, first_year, years = wanted[:4]
    until = wanted.until or (0 if years else int(entries.options.get("until") or 0))
    whens = {
        variable: {when for blocks in groups.values() for when, _ in blocks if when}
        for variable, groups in entries.variables.items()
    }
    if not whens:
        raise InputError(tr("la tabla no tiene datos.", "the table has no data."))
    options = _options(entries, method, whens)
    has_outlook = options.get("outlook") == "yes"
    if has_outlook and options.get("method") == "1988":
        raise checks.beyond_1988(tr("la perspectiva (--outlook)", "the outlook (--outlook)"))
    first_year, years = _horizon(whens, first_year, STEP if until else years, has_outlook=has_outlook)
    if until:
        years = checks.years_until(first_year, until)
    options["until"] = str(until) if until and until != first_year + years else ""
    return _with_places(entries, name, first_year, years, options)


def _options(entries: Entries, method: str, whens: dict[str, set[When]]) -> dict[str, str]:
    """Those that were stated, and those that the tables' variables and years imply."""
    options = entries.options | ({"method": method} if method else {})
    if _is_of_regions(entries):
        options["kind"] = "regions"
    fertility = [list(found) for each, found in whens.items() if VARIABLES[each].time is Time.FERTILITY]
    yearly = options.get("method") == "revised" and any(map(is_yearly, fertility))
    if yearly or any(end for found in fertility for _, end in found):
        options["fertility_by"] = "period"
    if not whens.keys().isdisjoint((v.STANDARD_MX.name, v.STANDARD_QX.name)):
        options.setdefault("mortality_model", "standard")
    return options


def _with_places(entries: Entries, name: str, first_year: int, years: int, options: dict[str, str]) -> Scenario:
    groups = entries.groups or numbered(1)
    larger = {area for group in groups for area in hierarchy.above(group, entries.part_of)}
    part_of = {
        name: whole
        for name, whole in entries.part_of.items()
        if name in larger or name in entries.names or name in groups[:1]
    }
    checks.check_names(groups, list(part_of.values()))
    frame, places = Scenario(name, first_year, years, groups, {}, options, part_of), {*groups, *larger}
    codes, levels = (
        {key: text for key, text in each.items() if key in places} for each in (entries.codes, entries.levels)
    )
    is_plain = frame.method == "1988" and not (codes or part_of or entries.states_levels)
    return replace(frame, codes=codes, levels={} if is_plain else levels)  # so that its file stays in format 1


def _horizon(whens: dict[str, set[When]], first_year: int, years: int, *, has_outlook: bool) -> tuple[int, int]:
    """From the first year with a population to the last date of the series."""
    counted = sorted(start for start, _ in whens.get("population", ()))
    timed = {name: found for name, found in whens.items() if VARIABLES[name].time is not Time.NONE}
    starts = sorted(start for name, found in timed.items() if name != targets.TARGET for start, _ in found)
    if not first_year:
        first_year = next((year for year in (*(y for y in counted if y in starts), *counted, *starts)), 0)
    stated = [end or start for name, found in timed.items() for start, end in found if end or _by_date(name)]
    ends = [
        max(stated, default=0),
        max(starts, default=0) + STEP * (len(set(starts)) > 1),
        *counted[-1:] * bool(timed),
    ]
    if not years:
        years = next((end - first_year for end in ends if end > first_year > 0), 0)
        years -= (
            years % STEP * (years > STEP and first_year not in starts and targets.TARGET not in whens)
        )  # shifted series stop short of their end
        if has_outlook and years <= STEP and targets.TARGET not in whens:
            years = outlook.USUAL_YEARS
    if not first_year or not years:
        raise NoHorizon(
            tr(
                "las tablas no dicen de qué año a qué año proyectar. Ponga los años en alguna serie, o "
                "agregue --first-year y --until (o --years).",
                "the tables do not say from which year to which to project. Put the years in some series, "
                "or add --first-year and --until (or --years).",
            )
        )
    limits.YEARS.check(years)
    return checks.parse_first_year(str(first_year)), -(-years // STEP) * STEP


def _by_date(name: str) -> bool:
    return VARIABLES[name].time is not Time.PERIOD
