"""Where the tables' series end, so that the outlook can carry them on."""

from collections.abc import Mapping, Sequence

import numpy as np

from fucaraccio.scenario import variables as v
from fucaraccio.scenario.carried import Carried
from fucaraccio.scenario.catalogue import BY_KEY
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements

USUAL_YEARS = 30  # of a run whose tables say nothing beyond its first period


def at_their_places(ends: Mapping[tuple[str, str, int], Carried], statements: Statements) -> list[Carried]:
    """A series that names no place has gone to the whole run, or to each group."""
    tree, table = statements
    found = [each for each in ends.values() if each.place]
    for each in (each for each in ends.values() if not each.place):
        places = [tree.names[row] for row in np.flatnonzero(table.states(BY_KEY[each.key])).tolist()]
        found += [each._replace(place=place) for place in places if (place, each.key, each.sex) not in ends]
    return found


def falling_short(ends: Sequence[Carried], frame: Scenario) -> set[str]:
    """Infant mortality that ends before e0 does not go with it, since it would part from the user's path."""
    last = {
        variable: [each.year for each in ends if each.key == variable.key] for variable in (v.INFANT_MORTALITY, v.E0)
    }
    e0_until = min(max(last[v.E0], default=0), frame.middles(v.E0.time)[-1])
    is_short = any(year < e0_until and e0_until > frame.middles(v.E0.time)[0] for year in last[v.INFANT_MORTALITY])
    return {v.INFANT_MORTALITY.name} if is_short else set()


def after_settling(ends: Sequence[Carried], table: Scenario) -> tuple[Carried, ...]:
    """Where total fertility has become the level of rates by age, these go on from its last figure."""
    by_age = {name for name, has in zip(table.groups, table.given(v.ASFR) & ~table.states(v.TFR), strict=True) if has}
    scaled = [each._replace(key=v.ASFR.key) for each in ends if each.key == v.TFR.key and each.place in by_age]
    return tuple({each[:3]: each for each in (*ends, *scaled)}.values())
