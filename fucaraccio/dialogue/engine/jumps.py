"""`>section group`: going straight to another part of the questionnaire."""

import re
from collections.abc import Callable

from fucaraccio.dialogue.question import Place
from fucaraccio.errors import InputError
from fucaraccio.language import folded, tr

Arrived = Callable[[Place], bool]


def at_the_end(place: Place) -> bool:
    return place.section == len(place.sections) - 1


def guide(place: Place) -> str:
    sections = ", ".join(f"{number} {name}" for number, name in enumerate(place.sections, 1))
    return tr(
        f"Secciones: {sections}.\nSalte con >3, >{place.sections[-1]}, >grupo 2, o >3 2 (sección y grupo).",
        f"Sections: {sections}.\nJump with >3, >{place.sections[-1]}, >group 2, or >3 2 (section and group).",
    )


def destination(text: str, here: Place) -> Arrived:
    words = folded(text).split()
    if words in (["fin"], ["end"]):
        return at_the_end
    section = section_of(words[0], here) if words else None
    name = re.sub(r"^(grupo|group|region|g) ?(?=.)", "", " ".join(words[section is not None :]))
    names = [folded(group) for group in here.groups]
    numbers = [str(number) for number in range(1, len(names) + 1)]
    spelt = " ".join(words[section is not None :])
    group = next((known.index(each) for each in (spelt, name) for known in (names, numbers) if each in known), None)
    if group is None and (name or section is None):
        raise InputError(guide(here))
    start = section if section is not None else 0 if at_the_end(here) else here.section
    return lambda place: at_the_end(place) or (place.section >= start and group in (None, place.group))


def section_of(word: str, here: Place) -> int | None:
    for number, name in enumerate(here.sections):
        if word == str(number + 1) or (len(word) > 2 and any(folded(each).startswith(word) for each in name)):
            return number
    return None
