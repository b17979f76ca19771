"""Whether two censuses write one name in two ways."""

import re
from difflib import SequenceMatcher

from fucaraccio.language import folded
from fucaraccio.scenario import levels

ALIKE = 0.7  # the share of letters that two spellings of a name have in common


def core(name: str) -> str:
    """`Loreto, Maynas, distrito Belén` and `BELEN (160112)` are both `belen`."""
    words = re.findall(r"\w+", folded(re.sub(r"\(.*?\)", "", name).rpartition(",")[2]))
    return " ".join(words[1:] if len(words) > 1 and levels.in_heading(words[0]) else words)


def are_plainly_different(one: str, other: str) -> bool:
    """A number in place of a name tells nothing."""
    if folded(one) == folded(other) or one.isdecimal() or other.isdecimal():
        return False
    shorter, longer = sorted((one, other), key=len)
    if set(core(shorter).split()) <= set(re.findall(r"\w+", folded(longer))):
        return False
    return SequenceMatcher(None, core(one), core(other)).ratio() < ALIKE
