"""How things are named: by their keys in a file, and in words for whoever reads a report or a Spanish screen."""

import re
from collections.abc import Callable

from fucaraccio.language import Text, folded, tr
from fucaraccio.scenario.variable import Variable

Naming = Callable[[Variable], str]
TYPED_DIGITS = 6  # a figure with more was worked out, not typed
SHOWN_DIGITS = 4
_CHOICES = {
    "groups": Text("grupos", "groups"),
    "regions": Text("regiones", "regions"),
    "revised": Text("revisado", "revised"),
    "medium": Text("media", "medium"),
    "high": Text("alta", "high"),
    "low": Text("baja", "low"),
    "date": Text("fecha", "date"),
    "period": Text("quinquenio", "period"),
    "latin-america": Text("América Latina", "Latin America"),
    "log-quadratic": Text("log-cuadrático", "log-quadratic"),
    "un-latin-american": Text("latinoamericano de la ONU", "the UN's Latin American"),
    "west": Text("Oeste", "West"),
    "west (1988)": Text("Oeste (1988)", "West (1988)"),
    "north": Text("Norte", "North"),
    "south": Text("Sur", "South"),
    "east": Text("Este", "East"),
    "standard": Text("tabla estándar", "standard table"),
    "stable": Text("estable", "stable"),
    "stationary": Text("estacionaria", "stationary"),
    "end": Text("al final del quinquenio", "at the end of the period"),
    "even": Text("mitad al comienzo y mitad al final", "half at the start and half at the end"),
    "yes": Text("sí", "yes"),
}


def by_key(variable: Variable) -> str:
    return variable.name


def in_words(variable: Variable) -> str:
    return str(variable.label)


def on_screen(variable: Variable) -> str:
    """The keys are English words, and so serve an English screen as they are. e0 is every demographer's."""
    return variable.key if variable.key == "e0" else tr(in_words(variable), by_key(variable))


def as_typed(variable: Variable) -> str:
    """Its name in --set, which takes a label too."""
    return tr("_".join(re.findall(r"\w+", folded(in_words(variable)))), variable.key)


def choice_in_words(value: str) -> str:
    """An option's value."""
    return str(_CHOICES.get(value, value))


def readable(value: float) -> float:
    """A figure as it was typed, or rounded if it was worked out. No whole digit is lost."""
    if (typed := float(f"{value:.{TYPED_DIGITS}g}")) == float(f"{value:.12g}"):
        return typed
    return float(round(value)) if abs(value) >= 10 ** (SHOWN_DIGITS - 1) else float(f"{value:.{SHOWN_DIGITS}g}")
