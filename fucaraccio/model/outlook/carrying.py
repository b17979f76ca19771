"""Writing the outlook's paths into a run: each series at the place that states it, from the user's last figure on."""

import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from fucaraccio.model.arrays import line_weights
from fucaraccio.model.mortality.life_table import RADIX
from fucaraccio.model.mortality.models import families
from fucaraccio.model.outlook import levels, paths
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FEMALE, STEP, Array, Mask
from fucaraccio.scenario.carried import CARRIED, LIFE_TABLES, Carried, signatures
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.hierarchy import Tree
from fucaraccio.scenario.resolution import resolved
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements, cells_of, marked
from fucaraccio.scenario.variable import Variable

DECIMALS = {v.TFR: 3, v.MEAN_AGE: 2, v.E0: 2, v.INFANT_MORTALITY: 5}  # so that the figures are easy to edit
DECIMALS_OF_MIGRATION, DECIMALS_BY_AGE = 3, 8
LOWEST_INFANT_MORTALITY = 0.0015  # about the lowest that any country has had
TFR_OF_NO_CHANGE = 2.5  # for a mean age whose fertility is not known as a total
ALL = frozenset(variable.key for variable in CARRIED)


def with_repeats_to_carry(scenario: Scenario) -> Scenario:
    """For a run made without the outlook: where a series ends in one figure repeated, it was given once, and held."""
    return _with_series_to_carry(scenario, from_repeats=True)


def lengthened(short: Scenario, long: Scenario) -> Scenario:
    """The outlook fills the years that `long` adds, in which it holds the last figures of `short`."""
    return carried_on(replace(long, carried=_with_series_to_carry(short, from_repeats=False).carried))


def held_after(scenario: Scenario, years: int) -> Scenario:
    """After so many years, each figure of the outlook gives way to the one before it."""
    scenario = without_copies(scenario)
    statements, short, kept = Statements.of(scenario), scenario.lasting(years), []
    rows = {name: row for row, name in enumerate(statements.tree.names)}
    cells = {variable.key: np.array(cells_of(statements.table, variable)) for variable in CARRIED}
    for series, _, marks in marked(scenario):
        times = len(short.times(catalogue.BY_KEY[series.key].time))
        figures = cells[series.key][rows[series.place], series.sex]
        for time in times + np.flatnonzero(marks[times:]):
            figures[time] = figures[time - 1]
        if marks[:times].any():
            held = (math.nan,) * (len(marks) - times)  # they are the user's now, so no later change moves them
            kept.append(series._replace(figures=(*series.figures[:times], *held)))
    for variable in CARRIED:
        values = cells[variable.key].swapaxes(1, 2).reshape(statements.table[variable].shape)
        statements = statements.stating(variable, values, np.ones(len(rows), bool))
    return replace(statements.scenario(), carried=tuple(kept))


def _with_series_to_carry(scenario: Scenario, *, from_repeats: bool) -> Scenario:
    scenario = without_copies(scenario)
    found = [series for series, _, _ in marked(scenario)]
    known, (tree, table) = {series[:3] for series in found}, Statements.of(scenario)
    for variable in CARRIED:
        middles, cells = table.middles(variable.time), cells_of(table, variable)
        for row, sex in np.argwhere(~np.isnan(cells[:, :, -1, 0])).tolist():
            if (tree.names[row], variable.key, sex) not in known:
                figures = signatures(cells[row, sex])
                changes = np.flatnonzero(figures != figures[-1]) + 1 if from_repeats else [len(figures) - 1]
                found.append(Carried(tree.names[row], variable.key, sex, middles[max(changes, default=0)]))
    return replace(scenario, carried=tuple(found))


def carried_on(scenario: Scenario, keys: Collection[str] = ALL, *, moving: bool = True) -> Scenario:
    """The run with the outlook's figures for these variables worked out again, and those never yet written.

    Unless `moving`, each series stays at its last figure.
    """
    statements, done = Statements.of(without_copies(scenario)), []
    rows = {name: row for row, name in enumerate(statements.tree.names)}
    for variable in CARRIED:
        given = ~np.isnan(cells_of(statements.table, variable)[:, :, -1, 0])
        own = [each for each in scenario.carried if each.key == variable.key and each.place in rows]
        own = _where_stated(own, statements.tree, rows, given)
        if own and (variable.key in keys or not all(each.figures for each in own)):
            statements, own = _carried(statements, variable, own, rows, moving=moving)
        done += own
    return replace(statements.scenario(), carried=tuple(done))


def _where_stated(own: list[Carried], tree: Tree, rows: dict[str, int], given: Mask) -> list[Carried]:
    """What groups have just answered alike has become their area's, and is carried on there, once."""
    nearest, found = [tree.nearest(sex) for sex in given.T], {}
    for each in own:
        row = nearest[each.sex][rows[each.place]]
        if row == rows[each.place]:
            found[row, each.sex] = each
        elif row >= 0 and not each.figures and math.isnan(each.last):
            found.setdefault((row, each.sex), each._replace(place=tree.names[row]))
    return list(found.values())


def _carried(
    statements: Statements, variable: Variable, own: list[Carried], rows: dict[str, int], *, moving: bool
) -> tuple[Statements, list[Carried]]:
    table = statements.table
    middles, cells = np.array(table.middles(variable.time)), np.array(cells_of(table, variable))
    if variable in LIFE_TABLES:
        checks.check_values(
            table.select([rows[each.place] for each in own if table.given(variable)[rows[each.place]]]), variable
        )
    started: dict[tuple[float, int], list[Carried]] = defaultdict(list)
    for sex in range(cells.shape[1]):
        if some := [each for each in own if each.sex == sex]:
            theirs = cells[[rows[each.place] for each in some], sex]
            for each, figures, series in zip(some, theirs, _levels(variable, theirs, sex), strict=True):
                each = _from_the_users_last(each, figures, series, middles, is_signed=variable in catalogue.MIGRATION)
                if each.year < middles[-1] and (each.last or np.nan_to_num(each.before)):
                    started[each.year, sex].append(each)
    by_place = {(each.place, each.sex): each for some in started.values() for each in some}
    tfr, done = _total_fertility(statements) if variable == v.MEAN_AGE else None, []
    for (year, sex), some in started.items():
        places, later = [rows[each.place] for each in some], middles > year
        years = year + STEP * np.arange(np.ceil((middles[-1] - year) / STEP) + 1)
        last, before = np.array([(each.last, each.before) for each in some]).T
        if not moving:
            path = np.tile(last, (len(years) - 1, 1))
        elif tfr is not None:
            path = paths.mean_age(last, (tfr[places] @ line_weights(years[:-1], middles)).T)
        elif variable == v.E0 or variable in LIFE_TABLES:
            held = cells_of(resolved(statements).places, variable)  # the other sex may follow a larger area
            theirs = _levels(variable, held[places, 1 - sex], 1 - sex)
            others = [
                _other_sex(each, by_place.get((each.place, 1 - sex)), levels_of_other, middles)
                for each, levels_of_other in zip(some, theirs, strict=True)
            ]
            path = _e0_path(last, before, others, sex, len(years) - 1)
        else:
            path = _path(table, variable, last, before, len(years) - 1)
        wanted = np.vstack([last, path]).T @ line_weights(middles[later], years)
        index = np.array(places)[:, None], sex, np.flatnonzero(later)
        new = levels.at_level(variable, cells[index], sex, wanted)
        decimals = DECIMALS_BY_AGE if variable.ages else DECIMALS.get(variable, DECIMALS_OF_MIGRATION)
        cells[index] = (new.round(decimals) if moving else new).clip(*variable.bounds)
        for each, row in zip(some, places, strict=True):
            done.append(each._replace(figures=tuple(np.where(later, signatures(cells[row, sex]), np.nan).tolist())))
    values = cells.swapaxes(1, 2).reshape(table[variable].shape)
    return statements.stating(variable, values, np.ones(len(rows), bool)), done


def _levels(variable: Variable, cells: Array, sex: int) -> Array:
    """nan at the first times, where a place may follow its larger area."""
    is_silent = np.isnan(cells[..., :1])
    return np.where(is_silent[..., 0], np.nan, levels.level(variable, np.where(is_silent, cells[:, -1:], cells), sex))


def _from_the_users_last(series: Carried, cells: Array, level: Array, middles: Array, *, is_signed: bool) -> Carried:
    """An edited figure holds, and the outlook goes on from there."""
    users = middles <= series.year
    written = len(series.figures)
    users[:written] |= ~series.marks(cells)[:written]
    time = int(np.flatnonzero(users).max(initial=-1))
    if time < 0 or middles[time] < series.year:
        return series._replace(last=float(level[-1])) if np.isnan(series.last) else series
    if middles[time] == series.year and np.isclose(level[time], series.last) and not time:
        return series
    before = level[time - 1] if time else np.nan
    if time and is_signed and cells[time].any():  # migration by age: as much of the earlier as went the same way
        before = level[time] * (cells[time - 1] @ cells[time]) / (cells[time] @ cells[time])
    if np.isclose(before, level[time], rtol=1e-12, atol=0):  # a held figure shows no trend
        before = np.nan
    return Carried(*series[:3], float(middles[time]), float(level[time]), float(before))


def _path(table: Scenario, variable: Variable, last: Array, before: Array, steps: int) -> Array:
    if variable in catalogue.MIGRATION:
        return paths.migration(last, before, steps)
    if variable == v.INFANT_MORTALITY:
        return _infant_mortality_path(table.option("mortality_model"), last, before, steps)
    return paths.fertility(last, before, steps)


def _other_sex(series: Carried, other: Carried | None, its_levels: Array, middles: Array) -> Carried | None:
    """Its figure for the year from which `series` goes on, if it has one. `other` is its own start."""
    if other and other.year <= series.year:
        return other if other.year == series.year else None
    if series.year < middles[0] or np.isnan(last := np.interp(series.year, middles, its_levels)):
        return None
    return Carried(series.place, series.key, 1 - series.sex, series.year, float(last))


def _e0_path(last: Array, before: Array, others: list[Carried | None], sex: int, steps: int) -> Array:
    """Where the other sex has no figure for the same year, it is taken to be at the usual distance."""
    gap = -paths.USUAL_GAP if sex == FEMALE else paths.USUAL_GAP
    both = np.stack([[last, before]] * 2, axis=-1)
    both[..., 1 - sex] += gap
    for number, other in enumerate(others):
        if other:
            both[0, number, 1 - sex] = other.last
            if not np.isnan(other.before):
                both[1, number, 1 - sex] = other.before
    return paths.life_expectancy(both[0], both[1], steps)[..., sex]


def _infant_mortality_path(model: str, last: Array, before: Array, steps: int) -> Array:
    """It falls as it does in the model's tables, while their e0 rises from the level that it implies."""
    alive, lived = families.published_levels("log-quadratic" if model == "standard" else model)
    surviving, e0 = alive[..., 1].mean(axis=-1) / RADIX, lived.sum(axis=-1) / RADIX
    now, earlier = (np.stack([np.interp(1 - each, surviving, sex) for sex in e0.T], axis=-1) for each in (last, before))
    path = 1 - np.interp(paths.life_expectancy(now, earlier, steps)[..., FEMALE], e0[:, FEMALE], surviving)
    return np.asarray(np.clip(path, np.minimum(last, LOWEST_INFANT_MORTALITY), last))


def _total_fertility(statements: Statements) -> Array:
    """By place and time. An area that gives none has the mean of the groups'."""
    tfr = resolved(statements).places[v.TFR]
    known = tfr[statements.tree.is_group & ~np.isnan(tfr).any(axis=1)]
    return np.where(np.isnan(tfr), known.mean(axis=0) if len(known) else TFR_OF_NO_CHANGE, tfr)
