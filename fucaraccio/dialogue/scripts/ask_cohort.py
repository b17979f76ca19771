"""The short questionnaire of a simulation. Its answers are changes to a preset."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from fucaraccio import limits, numerals
from fucaraccio.cohort import presets, schedules
from fucaraccio.cohort.preset import FIRST_AGE, LAST_AGE, Preset
from fucaraccio.cohort.presets import Document
from fucaraccio.cohort.schedules import Counts, Curve, Steps
from fucaraccio.dialogue.question import Place, Question, Script, numbered_lines, one_of
from fucaraccio.language import Text, tr

SECTIONS = (Text("cohorte", "cohort"), Text("control", "control"), Text("muestra", "sample"))
PATTERNS = ("none", "developed", "developing")
AS_IT_IS = "="
_BY_GAP = {"by": "gap", "at": [0, 1]}


def _in_brief(preset: Preset, key: str) -> Text:
    """An assumption as a default: a bare number only where typing that number would change nothing."""
    value = presets.value_of(preset, key)
    if isinstance(value, Counts):
        mean = float(np.arange(len(value.chances)) @ value.chances)
        is_bare = value.chances.max() == 1 and (key == "planning.desired_children" or not mean)
        value = mean if is_bare else _mean(mean)
    elif isinstance(value, Curve):  # of first marriages
        middles = np.append(value.ages[0], (value.ages[1:] + value.ages[:-1]) / 2)
        value = (
            middles[0] if middles.size == 1 else _mean(np.average(middles, weights=np.diff(value.values, prepend=0)))
        )
    elif isinstance(value, Steps):
        low, high = (numerals.brief(each) for each in (value.values.min(), value.values.max()))
        if low != high:
            return Text(f"de {low} a {high}", f"from {low} to {high}")
        return Text(f"{low} para todas", f"{low} for all")
    elif not FIRST_AGE <= value <= LAST_AGE:
        return Text("desde siempre", "from the start")
    return value if isinstance(value, Text) else Text(*[numerals.brief(value)] * 2)


def _mean(value: float) -> Text:
    return Text(f"media {value:.1f}", f"mean {value:.1f}")


class _Asker:
    """The default, or `=`, leaves an assumption as the preset, or the simulation under review, has it."""

    def __init__(self, document: Document) -> None:
        self.document, self.place = document, Place(SECTIONS)
        self.preset = presets.from_document(document)

    def enter(self, section: int) -> None:
        self.place = Place(SECTIONS, section, progress=section / len(SECTIONS))

    def ask(self, key: str, prompt: str, about: str, read: Callable[[str], Any], default: str = "") -> Script[Any]:
        now = Text(default, default) if default else _in_brief(self.preset, key)
        unchanged = (AS_IT_IS, *(each for each in now if not numerals.is_number(each)))

        def parse(text: str) -> Any:
            return None if text in unchanged else read(text)

        keep = tr(" Con Enter queda como en la cohorte de partida.", " Enter leaves it as in the starting cohort.")
        *heading, last = prompt.split("\n")
        shown = str(now)
        value = yield Question(key, f"{last} ?".strip(), parse, about + keep, tuple(heading), shown, shown, self.place)
        if value is not None:
            self.set(key, value)
        return value

    def set(self, key: str, value: Any) -> None:
        self.document = presets.changed(self.document, key, value)


def _number(low: float, high: float) -> Callable[[str], float]:
    return lambda text: schedules.number(numerals.parse(text), low, high)


def _women(text: str) -> int:
    limits.WOMEN.check(women := numerals.whole(text, 1))
    return women


def ask_cohort(saved: Document | None) -> Script[Document]:
    if saved is None:
        options = tr(
            "AMERICA LATINA HACIA 1970 (RIDLEY, REPSIM-B)|IRLANDA EN 1911, SIN CONTROL (BARRETT)",
            "LATIN AMERICA AROUND 1970 (RIDLEY, REPSIM-B)|IRELAND IN 1911, WITHOUT CONTROL (BARRETT)",
        )
        about = tr(
            "1 sigue a mujeres desde los 15 años, con mortalidad, viudez, divorcio y aborto. 2 sigue a casadas a "
            "los 22.5, en meses lunares. Las preguntas siguientes cambian lo que usted quiera.",
            "1 follows women from age 15, with mortality, widowhood, divorce and abortion. 2 follows women married "
            "at 22.5, in lunar months. The next questions change whatever you wish.",
        )
        heading = (tr("COHORTE DE PARTIDA", "STARTING COHORT"), numbered_lines(options.split("|")))
        choice = yield Question("preset", "?", one_of(2), about, heading, "1", "1", Place(SECTIONS))
        saved = presets.based_on(presets.SHIPPED[choice - 1])
    asker, preset = _Asker(saved), presets.from_document(saved)
    yield from asker.ask(
        "marriage.first",
        tr(
            "ENTER DEJA CADA DATO COMO ESTA\nEDAD AL CASARSE, LA MISMA PARA TODAS",
            "ENTER LEAVES AN ASSUMPTION AS IT IS\nAGE AT MARRIAGE, THE SAME FOR ALL",
        ),
        tr("De 15 a 49 años; lo habitual es de 18 a 28.", "From 15 to 49; it is usually from 18 to 28."),
        _number(FIRST_AGE, LAST_AGE - 1),
    )
    yield from asker.ask(
        "postpartum.live_birth",
        tr("MESES DE INFECUNDIDAD POSPARTO, EN PROMEDIO", "MONTHS OF POST-PARTUM INFECUNDITY, ON AVERAGE"),
        tr(
            "De 1 a 48. Depende de la lactancia: unos 2 meses sin ella, de 10 a 18 si es prolongada.",
            "From 1 to 48. It depends on breastfeeding: about 2 months without it, 10 to 18 if it is long.",
        ),
        lambda text: {"mean": _number(1, 48)(text)},
    )
    asker.enter(1)
    yield from asker.ask(
        "abortion.probability",
        tr("PROBABILIDAD DE ABORTO INDUCIDO POR EMBARAZO", "PROBABILITY OF INDUCED ABORTION IN A PREGNANCY"),
        tr("De 0 a 1; Ridley supone cerca de .22.", "From 0 to 1; Ridley assumes about .22."),
        _number(0, 1),
    )
    options = tr(
        "NO HAY|PATRON DESARROLLADO: EMPIEZA AL CASARSE O TRAS UN NACIMIENTO|PATRON EN DESARROLLO: EN CUALQUIER MES",
        "THERE IS NONE|DEVELOPED PATTERN: STARTS AT MARRIAGE OR AFTER A BIRTH|DEVELOPING PATTERN: IN ANY MONTH",
    )
    pattern = yield from asker.ask(
        "planning.pattern",
        f"{tr('PLANIFICACION FAMILIAR', 'FAMILY PLANNING')}\n{numbered_lines(options.split('|'))}\n",
        tr(
            "En 2, quien planifica una vez lo hace siempre. En 3 se entra a un programa, se abandona y se vuelve.",
            "In 2, whoever plans once always does. In 3 women join a programme, drop out and come back.",
        ),
        lambda text: PATTERNS[one_of(3)(text) - 1],
        str(PATTERNS.index(preset.pattern) + 1),
    )
    if (pattern or preset.pattern) != "none":
        yield from _ask_planning(asker)
    asker.enter(2)
    about = tr(
        "Hasta 5 millones. Con 100000 el error de la tasa global es cerca de .01.",
        "Up to 5 million. With 100000 the error of total fertility is about .01.",
    )
    yield from asker.ask("women", tr("NUMERO DE MUJERES", "NUMBER OF WOMEN"), about, _women, str(preset.women))
    about = tr("Un número entero; el mismo repite el resultado.", "A whole number; the same one repeats the result.")
    seed = partial(numerals.whole, low=0, high=2**32)
    yield from asker.ask("seed", tr("SEMILLA DEL AZAR", "SEED OF THE RANDOM NUMBERS"), about, seed, str(preset.seed))
    return asker.document


def _ask_planning(asker: _Asker) -> Script[None]:
    yield from asker.ask(
        "planning.from_age",
        tr("EDAD DE LA COHORTE CUANDO LLEGA LA PLANIFICACION", "AGE OF THE COHORT WHEN FAMILY PLANNING ARRIVES"),
        tr("De 15 a 50; 15 es desde siempre.", "From 15 to 50; 15 is from the start."),
        _number(FIRST_AGE, LAST_AGE),
    )
    yield from asker.ask(
        "planning.desired_children",
        tr("HIJOS VIVOS QUE DESEA CADA MUJER", "LIVING CHILDREN THAT EACH WOMAN WANTS"),
        tr("Un número entero; en Ridley son 4 en promedio.", "A whole number; in Ridley they average 4."),
        partial(numerals.whole, low=0, high=20),
    )
    spacing = yield from asker.ask(
        "planning.spacing",
        tr("MESES DESEADOS ENTRE NACIMIENTOS, O 0", "MONTHS WANTED BETWEEN BIRTHS, OR 0"),
        tr(
            "Con 0 solo planifica quien ya tiene los hijos que desea; lo habitual al espaciar es de 24 a 48.",
            "With 0 only those who have the children they want plan; spacing is usually from 24 to 48.",
        ),
        partial(numerals.whole, low=0, high=120),
    )

    def for_planners(text: str) -> Any:
        chance = _number(0, 1)(text)
        return chance if spacing else _BY_GAP | {"values": [chance, 0]}

    start = yield from asker.ask(
        "planning.start",
        tr("PROBABILIDAD DE EMPEZAR A PLANIFICAR", "PROBABILITY OF STARTING TO PLAN"),
        tr(
            "De 0 a 1: por mes en el patrón en desarrollo (Ridley: .18), por nacimiento en el desarrollado.",
            "From 0 to 1: each month in the developing pattern (Ridley: .18), at each birth in the developed one.",
        ),
        for_planners,
        ".18" if spacing else "",
    )
    if start is not None:
        asker.set("planning.reentry", start)
    yield from asker.ask(
        "planning.effectiveness",
        tr("EFECTIVIDAD ANTICONCEPTIVA", "CONTRACEPTIVE EFFECTIVENESS"),
        tr(
            "De 0 a 1: cuánto baja la fecundabilidad. Lo habitual es de .7 a .99.",
            "From 0 to 1: how far fecundability falls. It is usually from .7 to .99.",
        ),
        for_planners,
        ".95" if spacing else "",
    )
