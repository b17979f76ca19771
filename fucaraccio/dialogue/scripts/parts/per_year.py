"""Net migrants are stored, and piped, by five-year period. A person at a terminal always gives them by year."""

import re

from fucaraccio import numerals
from fucaraccio.errors import InputError
from fucaraccio.language import Text
from fucaraccio.scenario.axes import STEP
from fucaraccio.scenario.catalogue import MIGRANTS

UNIT = Text("personas por año", "people a year")
PROMPT = Text("MIGRACION NETA, PERSONAS POR ANO", "NET MIGRATION, PEOPLE A YEAR")
HELP = Text(
    "Los que llegan en un año menos los que se van, en promedio del quinquenio; negativa si se van más. Rara vez pasa "
    "del 1% de la población. El archivo .toml y --set llevan la de los cinco años.",
    "Those who arrive in a year minus those who leave, on average over the period; negative if more leave. It seldom "
    "passes 1% of the population. The .toml file and --set have that of all five years.",
)
ID_END = "/year"  # so that no answer by period is ever taken for one by year
_BY_PERIOD = re.compile(rf"(\d+:)?({'|'.join(each.key for each in MIGRANTS)})(/\d+){{4}}")


def text_of(in_a_period: float) -> str:
    return numerals.exact(in_a_period / STEP, count=True)


def by_year(key: str, text: str) -> tuple[str, str]:
    """A journal's answer as it would be given now. Older ones have net migrants by period."""
    if not _BY_PERIOD.fullmatch(key):
        return key, text
    try:
        return key + ID_END, text_of(numerals.parse(text, count=True))
    except InputError:  # a word
        return key + ID_END, text
