"""Notes name variables by their English keys, which suit a script's log. A Spanish screen shows words instead."""

import re
import sys

from fucaraccio import language
from fucaraccio.report.screen import display
from fucaraccio.sheets.words.vocabulary import VARIABLES

_NAMES = "|".join(sorted(VARIABLES.keys() - {"e0"}, key=len, reverse=True))  # e0 is every demographer's word
_KEY = re.compile(rf"""(?<![\w./\\="'-])({_NAMES})(?![\w=/\\-]|\.\w)""")


def without_keys(text: str) -> str:
    """In Spanish, with the variables' labels for their keys. Files' names and flags stay."""
    if language.current() != "es":
        return text
    return _KEY.sub(lambda found: str(VARIABLES[found[1]].label), text)


def tell(note: str) -> None:
    display.tell(without_keys(note) if sys.stderr.isatty() else note)
