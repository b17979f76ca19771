"""Codes that changed hands between two censuses."""

from statistics import median

from fucaraccio.language import tr
from fucaraccio.scenario.likeness import are_plainly_different, core
from fucaraccio.scenario.matching import Matching, in_pairs
from fucaraccio.scenario.places import Place, code_key
from fucaraccio.sheets.entries import Blocks, Entries

OTHER_SIZE = 1.5  # against the usual growth: with another name too, it is another place
_COUNTS = ("population", "previous_population")


def is_a_census(entries: Entries) -> bool:
    return not entries.variables.keys().isdisjoint(_COUNTS)


def _people(blocks: Blocks) -> float:
    """In the last year that they give."""
    last = max(when[0] if when else 0 for when, _ in blocks)
    by_sex = {
        sex: block[None].value if None in block else sum(entry.value for entry in block.values())
        for (when, sex), block in blocks.items()
        if (when[0] if when else 0) == last
    }
    return by_sex.get("", sum(by_sex.values()))


def _sizes(entries: Entries) -> dict[str, float]:
    groups = next((entries.variables[name] for name in _COUNTS if name in entries.variables), {})
    return {name: _people(blocks) for name, blocks in groups.items() if blocks}


def _coded_pairs(matching: Matching) -> list[tuple[Place, Place]]:
    pairs = (
        (matching.theirs.by_label[theirs], matching.ours.by_label[ours]) for theirs, ours in matching.found.items()
    )
    return [(theirs, ours) for theirs, ours in pairs if theirs.code and ours.code and not ours.is_area]


def reused(matching: Matching, theirs: Entries, ours: Entries) -> list[tuple[Place, Place]]:
    """The pairs that have one code, but plainly another name and another size, or the name of a place left over."""
    before, after = _sizes(theirs), _sizes(ours)
    growth = {
        (old, new): after[new.label] / before[old.label]
        for old, new in _coded_pairs(matching)
        if before.get(old.label, 0) > 0 and after.get(new.label, 0) > 0
    }
    usual = median(growth.values()) if growth else 1
    paired = set(matching.found.values())
    left = {
        core(place.name) for label, place in matching.ours.by_label.items() if label not in paired and not place.is_area
    }
    return [
        (old, new)
        for (old, new), factor in growth.items()
        if code_key(old.code) == code_key(new.code)
        and (not usual / OTHER_SIZE <= factor <= usual * OTHER_SIZE or core(old.name) in left)
        and are_plainly_different(old.name, new.name)
    ]


def notes(matching: Matching, apart: list[tuple[Place, Place]]) -> list[str]:
    said = []
    if shown := "; ".join(f"{old.code}: {old.name} > {new.name}" for old, new in apart):
        said.append(
            tr(
                f"AVISO: estos códigos parecen haber pasado a otro lugar, de otro nombre, y no los unen: "
                f"{shown}. Si es el mismo lugar, dígalo con merged_into.",
                f"WARNING: these codes seem to have gone to another place, of another name, and do not pair "
                f"them: {shown}. If it is the same place, say so with merged_into.",
            )
        )
    if shown := in_pairs(pair for pair in _coded_pairs(matching) if code_key(pair[0].code) != code_key(pair[1].code)):
        said.append(
            tr(
                f"AVISO: por su nombre se toman por el mismo lugar, aunque su código es otro: {shown}.",
                f"WARNING: by their names these are taken for the same place, though their code differs: {shown}.",
            )
        )
    return said
