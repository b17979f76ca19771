"""Figures that their variable cannot have."""

from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.numerals import brief
from fucaraccio.scenario.proportions import RATES
from fucaraccio.scenario.regional_variables import MEN_ACTIVITY
from fucaraccio.sheets.corrections import NO_UNIT, Choice, Doubt
from fucaraccio.sheets.entries import Entries, Entry
from fucaraccio.sheets.words.vocabulary import VARIABLES

SAMPLE = 2000  # figures by which their decimals are judged
EVERYONE = 2e10  # more people than the world is ever expected to hold


def check(entries: Entries, scales: dict[str, float], source: str) -> None:
    for name, groups in entries.variables.items():
        variable = VARIABLES[name]
        figures = [entry for blocks in groups.values() for block in blocks.values() for entry in block.values()]
        if variable.people and name != "net_migration":
            _counts_are_possible(name, figures)
        if name.endswith("population") and name not in scales:
            _warn_of_thousands(entries, figures[:SAMPLE], source)
        elif variable.per and not variable.people and name not in scales:
            _rates_are_possible(name, figures)


def check_per_cent(entries: Entries, scales: dict[str, float]) -> None:
    """Rates said to be in per cent, none of which passes 1, are more likely proportions under a careless title."""
    for name in (*RATES, MEN_ACTIVITY.name):
        places = entries.variables.get(name, {}) if name in scales else {}
        figures = [entry for blocks in places.values() for block in blocks.values() for entry in block.values()]
        largest = max(figures, key=lambda entry: entry.value, default=None)
        if largest and 0 < largest.value <= scales[name] < 1:
            written = largest.value / scales[name]
            share, per_cent = f"{brief(100 * written)}%", f"{brief(100 * largest.value)}%"
            raise Doubt(
                tr(
                    f"la tabla dice por ciento, pero ninguna cifra de {name} pasa de 1. ¿{brief(written)} es {share} "
                    f"o {per_cent}?",
                    f"the table says per cent, but no figure of {name} passes 1. Is {brief(written)} {share} or "
                    f"{per_cent}?",
                ),
                *largest.where,
                choices=[Choice(share, [("unit", NO_UNIT)]), Choice(per_cent, [("unit", "per-cent")])],
            )


def _counts_are_possible(name: str, figures: list[Entry]) -> None:
    for entry in figures:
        if entry.value < 0 or entry.value > EVERYONE:
            try:
                VARIABLES[name].check(entry.value, "revised")
            except InputError as error:
                raise entry.error(error.problem) from None
            raise entry.error(
                tr(
                    f"{brief(entry.value)} no puede ser un número de personas. Revise la cifra y su unidad.",
                    f"{brief(entry.value)} cannot be a number of people. Check the figure and its unit.",
                )
            )


def _warn_of_thousands(entries: Entries, figures: list[Entry], source: str) -> None:
    fractions = [entry.value for entry in figures if entry.value % 1]
    if (
        2 * len(fractions) > len(figures)
        and all(round(value, 3) == value for value in fractions)
        and any(round(value, 2) != value for value in fractions)
    ):
        example = quoted(brief(fractions[0]))
        entries.note(
            tr(
                f"AVISO: {source} cuenta personas con tres decimales, como {example}. Si son miles, agregue "
                f"--unit thousands.",
                f"WARNING: {source} counts people to three decimals, like {example}. If they are thousands, "
                f"add --unit thousands.",
            )
        )


def _rates_are_possible(name: str, figures: list[Entry]) -> None:
    variable = VARIABLES[name]
    if (entry := next((entry for entry in figures if entry.value > variable.bounds[1]), None)) is None:
        return
    try:
        variable.check(entry.value, "revised")
    except InputError as error:
        if max(each.value for each in figures) / variable.per > variable.bounds[1]:
            raise entry.error(error.problem) from None
        unit, label = "per-thousand", tr("por mil", "per thousand")
        if variable.per == 100:
            unit, label = "per-cent", tr("por ciento", "per cent")
        choice = Choice(tr(f"todas las cifras son {label}", f"all the figures are {label}"), [("unit", unit)])
        raise Doubt(error.problem, *entry.where, choices=[choice]) from None
