"""From the 1988 method to the revised one, in the middle of a questionnaire."""

import re
from contextlib import suppress

from fucaraccio import numerals
from fucaraccio.dialogue.question import Question, offer
from fucaraccio.dialogue.scripts.ask_fertility import TFR_TAG
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.calibration import natural_tfr
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.catalogue import MARRIAGE
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import USE_REVISED

MODERN = 2000
YES = 1
_VALUE = re.compile(r"(\d+:)?(\w+)/(\d+)/(\d+)/\d+/\d+")  # a review's pass, the variable, the group, the time


def is_beyond_1988(error: InputError) -> bool:
    return str(USE_REVISED) in error.problem


def is_revised_in(answers: dict[str, str]) -> bool:
    return str(YES) in (answers.get("modern"), answers.get("method"))


def _about() -> str:
    return tr(
        "En el método de 1988 nadie pasa de los 85 años y la mortalidad infantil no baja de 11.19 por mil. El revisado "
        "admite las mismas respuestas, y también la tasa global de fecundidad, la esperanza de vida y migración.",
        "In the 1988 method nobody lives past 85 and infant mortality is never below 11.19 per 1000. The revised one "
        "takes the same answers, and also total fertility, life expectancy and migration.",
    )


def on_refusal() -> Question:
    options = tr(
        "SI, CON LAS RESPUESTAS QUE YA DI|NO, CORRIJO EL DATO", "YES, WITH MY ANSWERS SO FAR|NO, I WILL MEND IT"
    )
    return offer(
        "switch", tr("¿PASO AL METODO REVISADO?", "SWITCH TO THE REVISED METHOD?"), options.split("|"), _about()
    )


def for_a_modern_run() -> Question:
    options = tr(
        "EL REVISADO, PARA POBLACIONES DE HOY|EL DE 1988", "THE REVISED ONE, FOR TODAY'S POPULATIONS|THAT OF 1988"
    )
    heading = tr("SU POBLACION ES ACTUAL. ¿CON QUE METODO PROYECTO?", "YOURS IS A RECENT POPULATION. BY WHICH METHOD?")
    return offer("modern", heading, options.split("|"), _about())


def what_changes() -> str:
    return tr(
        "Método revisado. Se conservan sus respuestas, y el control pasa a la tasa global que daba. Los factores de "
        "corrección son relativos al modelo de 1988: si los dio, se vuelven a preguntar.",
        "Revised method. Your answers are kept, and control becomes the total fertility that it gave. Correction "
        "factors are relative to the 1988 model: if you gave any, they are asked again.",
    )


def as_revised(answers: dict[str, str], saved: Scenario | None) -> dict[str, str]:
    """The same answers, under the ids of the revised method's questions."""
    carried, plain = {"method": str(YES)}, {key.rpartition(":")[2]: text for key, text in answers.items()}
    for key, text in answers.items():
        prefix, name, group, time = found.groups("") if (found := _VALUE.fullmatch(key)) else ("", "", "", "")
        if name == v.CONTROL.key:
            with suppress(InputError, IndexError):
                carried[key.replace(name, v.TFR.key)] = _tfr(text, plain, saved, int(group), int(time))
        elif name in (v.QX.key, v.MX.key):
            continue
        elif not (re.match(r"(\d+:)?(table/|method$)", key) or ("_factors" in key and _needs_asking(key, text))):
            carried[key] = text
        if name == v.POPULATION_BY_AGE.key:
            carried[f"{prefix}{name}/open/{group}"] = "80"
        if name == v.MARRIAGE_AGE.key and not saved:
            carried |= {"start": "1", "fertility": "3", "fertility_by": "1"}
    return {key: text for key, text in carried.items() if not re.search("_factor/", key)}


def _needs_asking(key: str, text: str) -> bool:
    """No correction, and one from observed fertility rates, mean the same in both methods."""
    return text != "2" and (text != "3" or "survival" in key)


def _tfr(control: str, answers: dict[str, str], saved: Scenario | None, group: int, time: int) -> str:
    if tagged := re.match(rf"({TFR_TAG}) *", control, re.IGNORECASE):
        return control[tagged.end() :]
    run = Scenario("", MODERN, 5, ("",))
    for variable in MARRIAGE:
        text = answers.get(f"{variable.key}/{group}/{time}/0/0", "")
        run = run.with_values(variable, saved[variable][group, time] if saved and not text else numerals.parse(text))
    return numerals.exact(round(natural_tfr(run)[0, 0] * (1 - numerals.parse(control)), 4))
