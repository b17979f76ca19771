"""The places that only the earlier census has, and what the tables say became of them."""

from typing import NamedTuple

from fucaraccio.errors import unknown
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.boundaries import Boundaries, Gone, with_texts
from fucaraccio.sheets.assemble.arranging import Arranger, in_stored_form
from fucaraccio.sheets.entries import Blocks, Entries, an_entry

PREVIOUS = v.PREVIOUS_POPULATION


class SetAside(NamedTuple):
    label: str
    code: str
    above: list[str]
    blocks: Blocks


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
    gone = [
        SetAside(name, codes.get(name, ""), list(hierarchy.above(name, entries.part_of)), earlier[name])
        for name in entries.groups
        if name in earlier and name not in counted
    ]
    if gone:
        entries.forget([each.label for each in gone])
    if gone and entries.boundaries and not earlier:  # no place is in both: the heirs start with nobody, and inherit
        nobody = {
            key: {age: entry._replace(value=0) for age, entry in block.items()} for key, block in gone[0].blocks.items()
        }
        earlier.update(dict.fromkeys(entries.groups, nobody))
    return gone


def boundaries_of(entries: Entries, aside: list[SetAside], arranger: Arranger) -> Boundaries:
    if not aside and not entries.boundaries:
        return Boundaries()
    frame, gone = arranger.frame, []
    areas = set(frame.part_of.values())
    for label, code, above, blocks in aside:
        arrays = in_stored_form(arranger.arranged(PREVIOUS.name, blocks, backed=False), an_entry(blocks))
        area = next((each for each in above if each in areas), "")
        gone.append(Gone(label, code, area, arrays[PREVIOUS].reshape(frame.shape(PREVIOUS))))
    return with_texts(Boundaries(gone=tuple(gone)), entries.boundaries, frame.places, entries.former)
