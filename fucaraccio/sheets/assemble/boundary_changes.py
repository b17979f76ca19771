"""The places that only the earlier census has, and what the tables say became of them."""

from typing import NamedTuple

import numpy as np

from fucaraccio.errors import unknown
from fucaraccio.language import listed, tr
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.boundaries import Boundaries, Gone, with_texts
from fucaraccio.scenario.targets import Target
from fucaraccio.sheets.assemble.arranging import Arranger, in_stored_form
from fucaraccio.sheets.assemble.targets import TARGET, targets_in
from fucaraccio.sheets.entries import Blocks, Entries, an_entry

PREVIOUS = v.PREVIOUS_POPULATION
MOST_NAMES = 6


class SetAside(NamedTuple):
    label: str
    code: str
    above: list[str]
    blocks: Blocks
    targets: Blocks


def set_aside(entries: Entries) -> list[SetAside]:
    """Take out the places that are gone, so that they do not become groups of the run."""
    earlier, counted = entries.variables.get(PREVIOUS.name, {}), entries.variables.get("population", {})
    if "" in counted:
        return []
    known = {*earlier, *counted, *entries.part_of.values()}
    for name, said in entries.boundaries.items():
        if name not in known:
            error = unknown(name, [*counted, *earlier])
            error.where.append(next(iter(said)))
            raise error
    codes = entries.lost_codes | entries.codes
    wanted = entries.variables.get(TARGET, {})
    gone = [
        SetAside(
            name, codes.get(name, ""), list(hierarchy.above(name, entries.part_of)), earlier[name], wanted.get(name, {})
        )
        for name in entries.groups
        if name in earlier and name not in counted
    ]
    if gone:
        _forget(entries, [each.label for each in gone])
    if gone and entries.boundaries and not earlier:  # no place is in both: the heirs start with nobody, and inherit
        nobody = {
            key: {age: entry._replace(value=0) for age, entry in block.items()} for key, block in gone[0].blocks.items()
        }
        earlier.update(dict.fromkeys(entries.groups, nobody))
    return gone


def _forget(entries: Entries, gone: list[str]) -> None:
    """Name what was stated for them, or for areas that go with them. Their own targets may yet find an heir."""
    stated = {name: list(groups) for name, groups in entries.variables.items() if name != PREVIOUS.name}
    entries.forget(gone)
    for name, places in stated.items():
        lost = [place for place in places if place not in entries.variables[name]]
        if which := listed([place for place in lost if name != TARGET or place not in gone], MOST_NAMES):
            entries.note(
                tr(
                    f"AVISO: {name} no se usa donde el lugar ya no está en el último censo: {which}.",
                    f"WARNING: {name} is not used where the place is no longer in the latest census: {which}.",
                )
            )
        if lost and not entries.variables[name]:
            del entries.variables[name]


def _form(target: Target) -> tuple[object, ...]:
    return target.year, target.ages, *(np.isnan(sex).any() for sex in target.people)


def with_inherited(
    targets: tuple[Target, ...], aside: list[SetAside], boundaries: Boundaries, entries: Entries
) -> tuple[Target, ...]:
    """A gone place's targets are added to its heir's, if both have them in that year and form."""
    found, added, unused = list(targets), dict[str, None](), []
    for place in aside:
        theirs = {_form(each): each for each in targets_in(place.label, place.targets)}
        heir = boundaries.heir(place.label)
        for year in sorted({each.year for each in theirs.values()}):
            rows = [row for row, each in enumerate(found) if (each.area, each.year) == (heir, year)]
            if rows and all(_form(found[row]) in theirs for row in rows):
                for row in rows:
                    found[row] = found[row]._replace(people=found[row].people + theirs[_form(found[row])].people)
                added[f"{place.label} > {heir}"] = None
            else:
                unused.append(f"{place.label} ({year})")
    if which := listed(added, MOST_NAMES):
        entries.note(
            tr(
                f"Las metas de los lugares que se unieron a otro se sumaron a las de este: {which}.",
                f"The targets of places that joined another were added to that one's: {which}.",
            )
        )
    if which := listed(unused, MOST_NAMES):
        entries.note(
            tr(
                f"AVISO: no se usan las metas de lugares que ya no están en el último censo: {which}. Se suman solo a "
                "las del lugar al que se unieron (merged_into), si las tiene del mismo año, sexos y edades.",
                f"WARNING: the targets of places no longer in the latest census are not used: {which}. They are added "
                "only to those of the place that they joined (merged_into), if it has them for the same year, sexes "
                "and ages.",
            )
        )
    return tuple(found)


def boundaries_of(entries: Entries, aside: list[SetAside], arranger: Arranger) -> Boundaries:
    if not aside and not entries.boundaries:
        return Boundaries()
    frame, gone = arranger.frame, []
    areas = set(frame.part_of.values())
    for label, code, above, blocks, _ in aside:
        arrays = in_stored_form(arranger.arranged(PREVIOUS.name, blocks, backed=False), an_entry(blocks))
        area = next((each for each in above if each in areas), "")
        gone.append(Gone(label, code, area, arrays[PREVIOUS].reshape(frame.shape(PREVIOUS))))
    return with_texts(Boundaries(gone=tuple(gone)), entries.boundaries, frame.places, entries.former)
