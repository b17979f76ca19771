"""How things are named: by their keys for whoever runs the program, and in words for whoever reads a report."""

from collections.abc import Callable

from fucaraccio.scenario.variable import Variable

Naming = Callable[[Variable], str]
TYPED_DIGITS = 6  # a figure with more was worked out, not typed
SHOWN_DIGITS = 4


def by_key(variable: Variable) -> str:
    return variable.name


def in_words(variable: Variable) -> str:
    return str(variable.label)


def readable(value: float) -> float:
    """A figure as it was typed, or rounded if it was worked out. No whole digit is lost."""
    if (typed := float(f"{value:.{TYPED_DIGITS}g}")) == float(f"{value:.12g}"):
        return typed
    return float(round(value)) if abs(value) >= 10 ** (SHOWN_DIGITS - 1) else float(f"{value:.{SHOWN_DIGITS}g}")
