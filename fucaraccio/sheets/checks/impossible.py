"""Figures that their variable cannot have."""

from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.numerals import brief
from fucaraccio.scenario.axes import SEXES
from fucaraccio.scenario.proportions import RATES
from fucaraccio.scenario.regional_variables import MEN_ACTIVITY
from fucaraccio.scenario.variables import TFR
from fucaraccio.sheets.corrections import NO_UNIT, Choice, Doubt
from fucaraccio.sheets.entries import Entries, Entry, first_of
from fucaraccio.sheets.reading import BASES, MULTIPLES
from fucaraccio.sheets.words.vocabulary import VARIABLES

SAMPLE = 2000  # figures by which their decimals are judged
EVERYONE = 2e10  # more people than the world is ever expected to hold
MOST_THOUSANDS = 100_000  # a figure above this is hardly in thousands
LOPSIDED = 300  # times as many of one sex as of the other, in a whole table
LOWEST_PEAK = 40  # births per thousand women: nearly every population passes it at some age
LOWEST_TFR = 0.3  # children per woman: a figure that its unit brings lower was not in that unit


def check(entries: Entries, scales: dict[str, float], source: str, *, is_long: bool) -> None:
    for name, groups in entries.variables.items():
        variable = VARIABLES[name]
        figures = [entry for blocks in groups.values() for block in blocks.values() for entry in block.values()]
        if variable.people and name != "net_migration":
            _counts_are_possible(name, figures)
        if name.endswith("population") and name not in scales:
            _warn_of_thousands(entries, figures[:SAMPLE], source)
            if not is_long:
                _warn_of_few_with_decimals(entries, figures, source)
        elif name == TFR.name:
            _total_fertility_is_possible(figures, scales.get(name, 1))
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


def _warn_of_few_with_decimals(entries: Entries, figures: list[Entry], source: str) -> None:
    """Estimates of people may have decimals too, but are seldom so small and printed to just one or two."""
    fractions = [entry.value for entry in figures if entry.value % 1]
    is_small = max(entry.value for entry in figures) < MOST_THOUSANDS
    if is_small and 2 * len(fractions) > len(figures) and all(round(value, 2) == value for value in fractions):
        example = quoted(brief(fractions[0]))
        entries.note(
            tr(
                f"AVISO: {source} cuenta poca gente y con decimales, como {example}. Si son miles, agregue "
                f"--unit thousands.",
                f"WARNING: {source} counts few people, and with decimals, like {example}. If they are thousands, "
                f"add --unit thousands.",
            )
        )


def sexes_have_one_unit(entries: Entries, scales: dict[str, float]) -> None:
    """Where a unit was applied, one sex does not outnumber the other by about that unit."""
    for name in scales.keys() & {"population", "previous_population", "target_population", "deaths"}:
        sums, cells = dict.fromkeys(SEXES, 0.0), {}
        for blocks in entries.variables.get(name, {}).values():
            for (_, sex), block in blocks.items():
                if sex in sums and block:
                    sums[sex] += sum(entry.value for entry in block.values())
                    cells[sex] = first_of(block)
        fewer, more = sorted(SEXES, key=sums.__getitem__)
        if 0 < sums[fewer] * LOPSIDED < sums[more]:
            unit = next((unit for unit, size in MULTIPLES.items() if size == scales[name]), "thousands")
            few, many = brief(sums[fewer]), brief(sums[more])
            raise Doubt(
                tr(
                    f"un sexo suma {few} y el otro {many}: parece que la unidad se aplicó a uno solo.",
                    f"one sex adds up to {few} and the other to {many}: the unit seems to have reached only one.",
                ),
                *cells[fewer].where,
                choices=[Choice(tr("vale para los dos", "it holds for both"), [("unit", unit)])],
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
        if name == "asfr" and len(figures) > 4 and max(each.value for each in figures) < LOWEST_PEAK:
            raise entry.error(
                tr(
                    f"{brief(entry.value)} no es una tasa por mujer, y estas cifras son muy bajas para ser por mil. Si "
                    "son nacimientos por cien mujeres, use --unit per-hundred. Una distribución porcentual no sirve.",
                    f"{brief(entry.value)} is not a rate per woman, and these figures are too low to be per thousand. "
                    "If they are births per hundred women, use --unit per-hundred. A percent distribution will not do.",
                )
            ) from None
        unit, label = "per-thousand", tr("por mil", "per thousand")
        if variable.per == 100:
            unit, label = "per-cent", tr("por ciento", "per cent")
        choice = Choice(tr(f"todas las cifras son {label}", f"all the figures are {label}"), [("unit", unit)])
        raise Doubt(error.problem, *entry.where, choices=[choice]) from None


def _total_fertility_is_possible(figures: list[Entry], scale: float) -> None:
    """Offices give it for one woman, for a hundred or for a thousand."""
    most = TFR.bounds[1]
    # Only figures above `most` were scaled.
    odd = [entry for entry in figures if entry.value > most or most * scale < entry.value < LOWEST_TFR]
    if not odd:
        return
    written = brief(odd[0].value / scale)
    units = [
        unit
        for unit, women in BASES.items()
        if unit != "per-cent" and all(LOWEST_TFR < e.value / scale / women < most for e in figures)
    ]
    raise Doubt(
        tr(
            f"{written} no es una tasa global de fecundidad, que va de 0 a {most} hijos por mujer. Revise la cifra y "
            "su unidad.",
            f"{written} is not a total fertility rate, which runs from 0 to {most} children per woman. Check the "
            "figure and its unit.",
        ),
        *odd[0].where,
        choices=[
            Choice(tr(f"son hijos de {BASES[unit]} mujeres", f"they are per {BASES[unit]} women"), [("unit", unit)])
            for unit in units
        ],
    )
