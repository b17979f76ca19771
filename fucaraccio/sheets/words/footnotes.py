"""The marks that send a reader from a label to a note under the table."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable

_SIGN = r"\s?[*†‡¹²³⁰⁴-⁹]/?|\s?\(\*{1,3}\)|\s?⁽[¹²³⁰⁴-⁹]{1,2}⁾"  # Lima*, Lima (*), Lima²
_SLASHED = r"(?:\s|(?<=/)|(?<=/,))(?:\d\d?|[^\W\d])_?/|(?<=[^\W\d]{2})\d\d?/|\s/(?:\d\d?|[a-z])"  # Lima 1/ 2/, Lima /a
_SQUARE = r"\s?\[(?:not[ae] )?\w\d?\]"  # Lima [note 3]
_MARK = f"{_SIGN}|{_SLASHED}|{_SQUARE}"
_MOST = "{1,6}"  # marks on one label
FOOTNOTE = re.compile(rf"(?:(?:{_MARK}|\s?\(\w\)),?){_MOST}\s*$")  # after an age, a sex or a year: 0-4 (a) too
_AFTER_A_NAME = re.compile(rf"(?:(?:{_MARK}),?){_MOST}\s*$")
_IN_BRACKETS = re.compile(r"(?:\s?\(|\s)(\d\d?|[a-z])\)$")
_OPENS_A_NOTE = re.compile(r"(?:^|\n|: )\(?(\d\d?|[a-z])(?:[).] ?| )[^\W\d]")


def keys_of(notes: Iterable[str]) -> set[str]:
    """The numbers and letters with which some notes begin."""
    return {key for note in notes for key in _OPENS_A_NOTE.findall(note)}


def unmarked(name: str, keys: Collection[str] = ()) -> str:
    """A place's name without its marks. `(2)` may belong to a name, and is a mark only if a note has that key."""
    bare = _AFTER_A_NAME.sub("", name).rstrip()
    while keys and (found := _IN_BRACKETS.search(bare)) and found[1] in keys:
        bare = bare[: found.start()].rstrip()
    return bare or name


def telling_marks(names: Iterable[str], keys: Collection[str] = ()) -> set[str]:
    """The names that only their marks tell apart: `Lima 1/`, a department, and `Lima 2/`, its province."""
    alike = defaultdict(set)
    for name in names:
        alike[unmarked(name, keys)].add(name)
    return {name for namesakes in alike.values() if len(namesakes) > 1 for name in namesakes}
