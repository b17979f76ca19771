"""What is said of places whose age structure stood still between the censuses."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from fucaraccio.language import listed, tr
from fucaraccio.model.areas.two_censuses import standing_places
from fucaraccio.model.results import Projection

MOST_NAMES = 6


class Places(NamedTuple):
    kept: list[str]
    with_own_migration: list[str]


# Finding them goes through both censuses, and every list of notices asks.
_FOUND = WeakKeyDictionary[Projection, Places]()


def places(result: Projection) -> Places:
    if result not in _FOUND:
        _FOUND[result] = _places(result)
    return _FOUND[result]


def _places(result: Projection) -> Places:
    found = Places([], [])
    for name, (depth, row) in standing_places(result.scenario).items():
        is_own = result.migration_depth is not None and result.migration_depth[row] >= depth
        (found.with_own_migration if is_own else found.kept).append(name)
    return found


def method() -> str:
    return tr(
        "Los lugares cuya estructura por edad no cambió entre los censos, como los de estudiantes, presos o soldados, "
        "la conservan, y también su parte de los nacimientos.",
        "Places whose age structure stood still between the censuses, as those of students, prisoners or soldiers do, "
        "keep it, and their share of the births too.",
    )


def in_short(names: Sequence[str]) -> str:
    return tr(
        f"Conservan su estructura por edad, que no cambió entre los censos: {listed(names, MOST_NAMES)}.",
        f"These keep their age structure, which stood still between the censuses: {listed(names, MOST_NAMES)}.",
    )


def warnings(result: Projection) -> Iterator[str]:
    if names := listed(places(result).with_own_migration, MOST_NAMES):
        yield tr(
            f"AVISO: estos lugares parecen renovar a sus estudiantes, presos o soldados, pero tienen migración "
            f"propia, que vale en lugar de la de los censos: {names}. Si no la da por edad, esos jóvenes envejecen "
            "allí; dé mejor una meta de población.",
            f"WARNING: these places seem to renew their students, prisoners or soldiers, but have migration of their "
            f"own, which holds instead of the censuses': {names}. Unless it is by age, those young people grow old "
            "there; better give a target (target_population).",
        )
