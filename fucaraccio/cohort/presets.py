"""Preset files: the shipped ones, users' own, and saved simulations, which state only their changes."""

import os
import re
import tomllib
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from fucaraccio import numerals, storage
from fucaraccio.cohort.preset import FIRST_AGE, LAST_AGE, NEEDED, Preset
from fucaraccio.cohort.schedules import word
from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import printable, quoted, tr

FORMAT = 1
SHIPPED = ("latin-america", "barrett")
Document = dict[str, Any]
_FIELDS = {each.metadata["key"]: each for each in fields(Preset)}
KEYS = tuple(_FIELDS)
_ABOUT_THE_FILE = ("format", "kind", "based_on")


def based_on(name: str) -> Document:
    return {"format": FORMAT, "kind": "cohort", "based_on": name}


def _path(name: str) -> Path | None:
    paths = [Path(f"{name}.toml"), *[Path(name)] * name.lower().endswith(".toml")]
    return next((path for path in paths if os.path.isfile(path)), None)


def exists(name: str) -> bool:
    return name in SHIPPED or _path(name) is not None


def document_of(name: str) -> tuple[Document, Path | None]:
    if name in SHIPPED:
        return based_on(name), None
    path = _path(name) or Path(name)
    if not path.is_file():
        raise InputError(
            tr(
                f"{quoted(name)} no es un archivo ni una cohorte conocida ({', '.join(SHIPPED)}).",
                f"{quoted(name)} is neither a file nor a known cohort ({', '.join(SHIPPED)}).",
            )
        )
    return storage.read_toml(path), path


def load(name: str) -> Preset:
    return from_document(*document_of(name))


def flattened(document: Document) -> Document:
    """`section.key` for each assumption."""
    flat: Document = {}
    for key, value in document.items():
        if isinstance(value, dict) and key not in _FIELDS:
            flat |= {f"{key}.{inner}": each for inner, each in value.items()}
        elif key not in _ABOUT_THE_FILE:
            flat[key] = value
    return flat


def _shipped(name: str) -> Document:
    return flattened(storage.read_toml(storage.shipped("presets", f"{name}.toml")))


def own_keys(document: Document) -> list[str]:
    """Those in which a checked document departs from the cohort that it is based on, or else from any shipped one."""
    defaults = {key: each.metadata["default"] for key, each in _FIELDS.items()}
    bases = [defaults | _shipped(name) for name in SHIPPED if document.get("based_on", name) == name]
    return [key for key, value in flattened(document).items() if all(value != base[key] for base in bases)]


def value_of(preset: Preset, key: str) -> Any:
    return getattr(preset, _FIELDS[key].name)


def changed(document: Document, key: str, value: Any) -> Document:
    if key not in _FIELDS:
        raise unknown(key, _FIELDS)
    _FIELDS[key].metadata["read"](value)
    section, _, inner = key.partition(".")
    earlier = document.get(section)
    return document | {section: (earlier if isinstance(earlier, dict) else {}) | {inner: value} if inner else value}


def with_setting(document: Document, setting: str) -> Document:
    """Apply KEY=VALUE, where the value is a number, a word, or anything that the file could hold."""
    key, _, text = (part.strip() for part in setting.partition("="))
    value: Any = text
    if numerals.is_number(text):
        value = numerals.whole(text, 0) if key in ("women", "seed") else numerals.parse(text)
    else:
        storage.refuse_endless_numbers(text)
        with suppress(ValueError, RecursionError):
            value = tomllib.loads(f"value = {text}")["value"]
    if key.endswith(".mean"):  # braces are awkward in a shell
        key, value = key.removesuffix(".mean"), {"mean": value}
    return changed(document, key, value)


def from_document(document: Document, path: Path | None = None) -> Preset:
    with at(printable(str(path or ""))):
        storage.check_format(document, FORMAT)
        if document.get("kind") != "cohort":
            raise InputError(
                tr(
                    'no describe una cohorte: falta kind = "cohort". Si es una proyección, use replay.',
                    'it does not describe a cohort: kind = "cohort" is missing. If it is a projection, use replay.',
                )
            )
        stated = flattened(document)
        if "based_on" in document:
            with at("based_on"):
                base = word(document["based_on"], SHIPPED)
            stated = _shipped(base) | stated
        values = {}
        for key in {**stated, **_FIELDS}:
            try:
                values[key] = _read(key, stated)
            except InputError as error:
                error.where[:0] = [*_line_of(key, path), key]
                raise
        preset = Preset(**{_FIELDS[key].name: value for key, value in values.items()})
        _check_together(preset)
        return preset


def _read(key: str, stated: Document) -> Any:
    if key not in _FIELDS:
        raise unknown(key, _FIELDS)
    written = stated.get(key, _FIELDS[key].metadata["default"])
    if written is NEEDED:
        raise InputError(tr("falta. Agregue ese dato.", "it is missing. Add it."))
    return _FIELDS[key].metadata["read"](written)


def _line_of(key: str, path: Path | None) -> list[str]:
    section, _, inner = key.rpartition(".")
    text = storage.decode(storage.read_bytes(path)) if path and path.is_file() else ""
    within = rf"^\[{re.escape(section)}\](?:(?!^\[).)*?" if section else ""
    found = re.search(rf"{within}^{re.escape(inner)} *=", text, re.MULTILINE | re.DOTALL)
    line = text.count("\n", 0, found.end()) + 1 if found else 0
    return [tr(f"línea {line}", f"line {line}")] * bool(line)


def _check_together(preset: Preset) -> None:
    ages = np.arange(FIRST_AGE, LAST_AGE + 0.1, 0.25)
    if (preset.foetal_loss.at(ages) + preset.stillbirth.at(ages) > 1).any():
        raise InputError(
            tr("su suma pasa de 1 a alguna edad. Baje una.", "their sum passes 1 at some age. Lower one."),
            "pregnancy.foetal_loss + pregnancy.stillbirth",
        )
    if not preset.first_marriage.at(np.array([LAST_AGE - 1.0])).item():
        raise InputError(
            tr("nadie se casa antes de los 49 años.", "nobody marries before the age of 49."), "marriage.first"
        )
