"""What becomes of the migration that was given: under targets, and within a larger area's total."""

from collections.abc import Collection, Iterator
from itertools import compress

import numpy as np

from fucaraccio.language import listed, tr
from fucaraccio.model.results import Projection
from fucaraccio.report.table import grouped
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import STEP, TOTAL, Array
from fucaraccio.scenario.catalogue import MIGRANTS, MIGRATION, MIGRATION_RATES
from fucaraccio.scenario.hierarchy import Index
from fucaraccio.scenario.resolution import NOBODY, Resolved

# Of a place's people, in one period. Places that are held to the run from which they took their migration miss it by
# less, since they do not add up to that run exactly.
SLIGHT = 0.001
NOTICEABLE = 0.5  # people
MOST_NAMES = 4


def _named(place: str) -> str:
    return tr("toda la corrida", "the whole run") if place == TOTAL else place


def _by_their_rates(result: Projection, rows: Index) -> Array:
    """By period: the migrants that these groups' rates give, on the years that their people lived."""
    people = result.population[rows]
    by_age = STEP / 2 * (people[:, :-1] + people[:, 1:])
    lived, found = (by_age.sum(axis=(2, 3)), by_age.sum(axis=3), by_age), np.zeros(by_age.shape[1])
    for rate, years in zip(MIGRATION_RATES, lived, strict=True):
        migrants = np.nan_to_num(result.scenario[rate][rows]) / 1000 * years
        found += migrants.reshape(len(rows), len(found), -1).sum(axis=(0, 2))
    return found


def counted(found: Resolved, place: int, periods: int) -> Array | None:
    """The migrants that were given for a place, by period. None if it was given a rate."""
    table = found.statements.table
    for variable in MIGRANTS:
        if variable.key in table.values and not np.isnan(given := table[variable][place]).all():
            return np.asarray(np.nansum(given.reshape(periods, -1), axis=1))
    return None


def _changes(result: Projection, found: Resolved) -> Iterator[tuple[float, str]]:
    """Each place that ends with other migrants than it was given: by what share of its people, and in words."""
    assert result.target_adjustment is not None
    origin, people = found.origin(MIGRATION)[found.tree.is_group], result.total_population[:, :-1]
    members = hierarchy.rows_by_name(result.groups, result.scenario.part_of)
    is_adjusted = np.abs(result.target_adjustment[:, 1:]).max(axis=1) > 0
    for place in np.unique(origin[origin != NOBODY]).tolist():
        name = found.tree.names[place]
        rows = np.array(members[name])
        if not is_adjusted[rows].any():
            continue
        if (given := counted(found, place, people.shape[1])) is None:
            rows = rows[origin[rows] == place]  # a rate is only for those that have none of their own
            given = _by_their_rates(result, rows)
        outcome = (result.net_migration[rows] - result.capped_emigration[rows]).sum(axis=0)
        gaps = np.abs(outcome - given)
        shares = np.where(gaps > NOTICEABLE, gaps / (people[rows].sum(axis=0) + 1), 0)
        if shares[worst := int(shares.argmax())] > SLIGHT:
            before, after = grouped(given[worst]), grouped(outcome[worst])
            period = f"{result.dates[worst]}-{result.dates[worst + 1]}"
            words = tr(f"de {before} a {after} en {period}", f"from {before} to {after} in {period}")
            yield shares[worst], f"{_named(name)}, {words}"


def changed_by_targets(result: Projection, found: Resolved) -> Iterator[str]:
    """A place's own migration gives way to a target of its own, or to a larger area's that others cannot bear.

    An adjustment that is booked as births or deaths leaves it as it was.
    """
    if result.target_adjustment is None:
        return
    cases = [words for _, words in sorted(_changes(result, found), key=lambda change: -change[0])]
    if more := len(cases[MOST_NAMES:]):
        cases = [*cases[:MOST_NAMES], tr(f"y {more} más", f"and {more} more")]
    if cases:
        yield tr(
            f"AVISO: para cumplir las metas cambia la migración neta que se dio: {'; '.join(cases)}.",
            f"WARNING: to meet the targets, the net migration that was given changes: {'; '.join(cases)}.",
        )


def within_totals(found: Resolved, among: Collection[str] | None = None) -> Iterator[str]:
    """Where a part's own migration moves its neighbours', since their area's is a head count.

    With `among`, only where one of those places is such a part.
    """
    tree, says = found.tree, found.statements.says(MIGRATION)
    origin = tree.nearest(says)
    is_telling = says & ~tree.is_total
    if among is not None:
        is_telling &= np.isin(tree.names, list(among))
    has_total = found.statements.says(MIGRANTS) & ~tree.is_group
    above = origin[tree.parent]
    areas = [area for area in np.unique(above[is_telling]).tolist() if area != NOBODY and has_total[area]]
    areas = [area for area in areas if (origin[tree.is_group] == area).any()]
    if not areas:
        return
    own = listed(compress(tree.names, is_telling & np.isin(above, areas)), MOST_NAMES)
    others = listed(compress(tree.names, tree.is_group & np.isin(origin, areas)), MOST_NAMES)
    wholes = listed((_named(tree.names[area]) for area in areas), MOST_NAMES)
    yield tr(
        f"La migración propia de {own} cuenta dentro de la que se dio para {wholes}, y cambia la de sus vecinos "
        f"({others}), que se reparten el resto.",
        f"The migration of {own} counts within that given for {wholes}, and changes that of the neighbours "
        f"({others}), which share the rest.",
    )
