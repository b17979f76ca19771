"""Boundary changes in the answers file: the texts of its groups, and a [[gone]] for each place that is gone."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import printable, tr
from fucaraccio.scenario import checks
from fucaraccio.scenario.axes import SEXES, STEP, TO_100, Array
from fucaraccio.scenario.boundaries import Boundaries, Gone, with_texts
from fucaraccio.scenario.places import BOUNDARY_TEXTS, Places

_KEYS = ("name", "code", "part_of", *BOUNDARY_TEXTS, *SEXES)
_FEWEST_AGES = 2  # a closed group and the open one


def from_toml(
    named: Sequence[tuple[str, Mapping[str, Any]]], gone: Sequence[Mapping[str, Any]], places: Places
) -> Boundaries:
    """`named` are the tables of groups and areas, with their names."""
    found, taken = [], set(places.by_label)
    for number, table in enumerate(gone, 1):
        with at(f"[[gone]] {number}"):
            found.append(_gone(table))
            if (label := found[-1].label) in taken:
                problem = tr("otro lugar tiene ese nombre. Cámbielo.", "another place has that name. Change it.")
                raise InputError(problem, printable(label))
            taken.add(label)
    tables = [*named, *((each.label, table) for each, table in zip(found, gone, strict=True))]
    texts = {name: {key: str(table[key]) for key in BOUNDARY_TEXTS if key in table} for name, table in tables}
    if not found and not any(texts.values()):
        return Boundaries()
    return with_texts(Boundaries(gone=tuple(found)), texts, places)


def _gone(table: Mapping[str, Any]) -> Gone:
    for key in table:
        if key not in _KEYS:
            raise unknown(key, _KEYS)
    with at("name"):
        label = checks.check_text(str(table.get("name", "")))
    code, area = (checks.check_text(str(table[key])) if table.get(key) else "" for key in ("code", "part_of"))
    return Gone(label, code, area, _people([table.get(sex) for sex in SEXES]))


def _is_a_count(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < 1e12


def _people(rows: list[Any]) -> Array:
    are_counts = all(isinstance(row, list) and all(map(_is_a_count, row)) for row in rows)
    if not are_counts or len(rows[0]) != len(rows[1]) or not _FEWEST_AGES <= len(rows[0]) <= TO_100.size:
        raise InputError(
            tr(
                f"female y male deben ser dos listas del mismo largo, con las personas de cada {STEP} años de edad.",
                f"female and male must be two lists of one length, with the people of every {STEP} years of age.",
            )
        )
    people = np.full((len(SEXES), TO_100.size), np.nan)
    people[:, : len(rows[0])] = rows
    return people
