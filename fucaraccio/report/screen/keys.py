"""The notes on tables and settings name variables by their English keys. In Spanish they are told in words."""

import re

from fucaraccio import language
from fucaraccio.report.screen import display

_FLAG = r"--[\w-]+ \S+"  # with its value, which the user is to type as it is
_WORD = r"""(?<![\w./\\="'-])\w+(?![\w=/\\-]|\.\w)"""  # that is no part of a file's name


def without_keys(text: str) -> str:
    if language.current() != "es":
        return text
    from fucaraccio.sheets.words.vocabulary import VARIABLES  # a plain replay does without it

    def in_words(found: re.Match[str]) -> str:
        word = found[0]
        return str(VARIABLES[word].label) if word in VARIABLES and word != "e0" else word  # e0 is every demographer's

    return re.sub(f"{_FLAG}|{_WORD}", in_words, text)


def tell(note: str) -> None:
    display.tell(without_keys(note))
