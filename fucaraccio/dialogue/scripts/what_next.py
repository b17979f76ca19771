"""The questions after a run: what to do next, and with which other run."""

from collections.abc import Sequence
from functools import partial

from fucaraccio import folder, names
from fucaraccio.dialogue.engine.journal import path_of
from fucaraccio.dialogue.question import Question, one_of
from fucaraccio.dialogue.scripts.naming import Plan
from fucaraccio.errors import InputError
from fucaraccio.language import listed, tr

_STEPS = (Plan.PAGE, Plan.WORKBOOK, Plan.VARIANT, Plan.COMPARE, Plan.EXPORT, None)
LINES = 4  # that the question takes, with the toolbar


def next_step(runs: Sequence[str], *, variants_of: str = "") -> Question:
    """Its value is a plan, or None to quit."""
    last, steps = str(len(_STEPS)), (*_STEPS, Plan.HIGH_AND_LOW) if variants_of else _STEPS
    options = tr(
        "1 INFORME  2 LIBRO DE EXCEL  3 VARIANTE  4 COMPARO  5 EXPORTO CSV  6 TERMINO",
        "1 REPORT  2 EXCEL WORKBOOK  3 VARIANT  4 COMPARE  5 EXPORT CSV  6 FINISH",
    )
    if variants_of:
        options += tr("\n7 FECUNDIDAD ALTA, MEDIA Y BAJA DE ", "\n7 HIGH, MEDIUM AND LOW FERTILITY OF ")
        options += variants_of[:40]
    about = tr(
        f"1 y 2 escriben una página o un libro para publicar, de {listed(runs)}. 3 copia la corrida, le deja cambiar "
        "lo que quiera y compara las dos. 4 la compara con otras. 5 da todas las cifras sin redondear. "
        "Para calcular hogares, alumnos o fuerza de trabajo, dé sus tasas en una variante.",
        f"1 and 2 write a page or a workbook to publish, of {listed(runs)}. 3 copies the run, lets you change "
        "whatever you wish and compares the two. 4 compares it with others. 5 gives every figure unrounded. "
        "To work out households, pupils or the labour force, give their rates in a variant.",
    )

    def parse(text: str) -> Plan | None:
        return None if text == "0" else steps[one_of(len(steps))(text) - 1]

    return Question("next", tr("QUE HAGO AHORA ?", "WHAT NEXT ?"), parse, about, (options,), last, at_end=last)


def variant_name(original: str) -> Question:
    def is_free(name: str) -> bool:
        return not (names.answers_path(name).exists() or path_of(name).exists())

    def parse(text: str) -> str:
        if len(text) == 1 and text.isdigit():
            raise InputError(
                tr(
                    f"{text} parece una opción del menú, y aquí va un nombre, como ALTA. Con < vuelve al menú.",
                    f"{text} looks like an option of the menu, and a name goes here, like HIGH. < goes back to it.",
                )
            )
        if not is_free(names.run_name(text)):
            raise InputError(tr(f"{text} ya existe. Elija otro nombre.", f"{text} already exists. Choose another."))
        return text

    default = next(filter(is_free, (f"{original[:40]}-{number}" for number in range(2, 10_000))), "")
    about = tr(f"La copia se graba aparte, y {original} no cambia.", f"The copy is saved apart; {original} stays.")
    return Question("variant", tr("NOMBRE DE LA VARIANTE ?", "NAME OF THE VARIANT ?"), parse, about, ("",), default)


def replace_them(taken: Sequence[str]) -> Question:
    heading = tr("YA HAY OTRAS CORRIDAS CON ESTOS NOMBRES: ", "OTHER RUNS HAVE THESE NAMES: ") + listed(taken)
    about = tr(
        "Con 1, las anteriores quedan en copias numeradas.", "With 1, the earlier ones stay as numbered backups."
    )
    prompt = tr("LAS REEMPLAZO: 1 SI 2 NO ?", "REPLACE THEM: 1 YES 2 NO ?")
    return Question("replace", prompt, one_of(2), about, (heading,), "2")


def _another(text: str, than: str) -> str:
    name = text if names.answers_path(text).exists() else folder.namesake(text) or text
    if names.find_run(name).resolve() == names.answers_path(than).resolve():
        raise InputError(tr("es la misma corrida. Dé otra.", "that is the same run. Give another."))
    return name


def _others(text: str, than: str) -> list[str]:
    words = [text] if names.answers_path(text).exists() else text.split(";" if ";" in text else ",")
    return list(dict.fromkeys(_another(word.strip(), than) for word in words))


def other_runs(than: str) -> Question:
    others = [each.name for each in folder.runs() if each.is_finished and each.name != than]
    if not others:
        raise InputError(
            tr(
                "No hay otra corrida en esta carpeta. Haga una variante.",
                "This folder has no other run. Make a variant.",
            )
        )
    about = tr(
        "Una corrida terminada, o varias separadas por comas; Tab completa el nombre.",
        "A finished run, or several separated by commas; Tab completes the name.",
    )
    heading = (tr(f"CORRIDAS: {listed(others)}", f"RUNS: {listed(others)}"),)
    prompt, parse = tr("CON CUAL LA COMPARO ?", "WITH WHICH SHALL I COMPARE IT ?"), partial(_others, than=than)
    return Question("other", prompt, parse, about, heading, others[0], completions=folder.runs_starting)
