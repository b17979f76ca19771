"""Accents that were spoilt on the way: UTF-8 read by an old code page, or turned into question marks."""

import re
from collections.abc import Iterable
from contextlib import suppress

from fucaraccio.language import quoted, tr

_CODE_PAGES = ("cp1252", "latin-1", "cp850", "cp437", "mac-roman")
_LATIN = re.compile("[\0-\x7f¡¿ªº°À-ÿ]+")
_LOST = re.compile(r"[^\W\d]\?|\?[^\W\d]|\ufffd")


def _meant(text: str) -> str | None:
    for page in _CODE_PAGES:
        with suppress(UnicodeError):
            if _LATIN.fullmatch(meant := text.encode(page).decode()):
                return meant
    return None


def decoded_twice(texts: Iterable[str]) -> list[str]:
    """A warning about the first text that was, if any."""
    for text in texts:
        if not text.isascii() and (meant := _meant(text)):
            return [
                tr(
                    f"AVISO: {quoted(text)} parece ser {quoted(meant)} con las tildes dañadas. Use el archivo "
                    "original, o escríbalo con -o en vez de >.",
                    f"WARNING: {quoted(text)} seems to be {quoted(meant)} with its accents garbled. Use the original "
                    "file, or write it with -o instead of >.",
                )
            ]
    return []


def warnings(names: Iterable[str]) -> list[str]:
    names = list(names)
    lost = quoted(name) if (name := next(filter(_LOST.search, names), "")) else ""
    warning = tr(
        f"AVISO: {lost} parece haber perdido sus tildes. Dé las respuestas con --answers ARCHIVO, sin tubería.",
        f"WARNING: {lost} seems to have lost its accents. Give the answers by --answers FILE, not through a pipe.",
    )
    return decoded_twice(names) + [warning] * bool(lost)
