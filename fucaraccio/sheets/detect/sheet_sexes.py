"""Sheets named for a place and a sex, like `Quirmal T`, `Quirmal M` and `Quirmal F`."""

import re
from collections import defaultdict

from fucaraccio.sheets.reading import Block, Place
from fucaraccio.sheets.words import vocabulary as words

_LETTER = re.compile(r"(.*?)[ _.(-]*(?<![^\W_])([A-Za-z])\)?")


def split(blocks: list[Block], places: dict[str, Place]) -> tuple[list[Block], dict[str, Place]]:
    """`places` has what each sheet's name was taken for. A letter is a sex only if another sheet has the other."""
    letters: dict[str, dict[str, str]] = defaultdict(dict)
    names = {block.grid.source: block.grid.name.strip() for block in blocks}
    for source, place in places.items():
        if not place and (sex := words.sex_of(names[source])):
            letters[""][source] = sex
        elif place and (found := _LETTER.fullmatch(place[0])):
            letters[found[1]][source] = "both" if found[2] in "Tt" else words.sex_of(found[2])
    places, sexes = dict(places), dict[str, str]()
    for name, said in letters.items():
        meant = {"m": "male" if "female" in said.values() else "female"}
        of_sheets = {source: meant.get(sex, sex) for source, sex in said.items()}
        if set(of_sheets.values()) - {"both"} == {"female", "male"}:
            sexes |= of_sheets
            places |= dict.fromkeys(said, (name,) if name else ())
    return [_of_sex(block, sexes.get(block.grid.source, "")) for block in blocks], places


def _of_sex(block: Block, sex: str) -> Block:
    return block._replace(facets=block.facets._replace(sex=block.facets.sex or sex))
