"""The first question: the run's name, and what to do if there is already something under it."""

from enum import Enum, auto
from functools import partial
from itertools import count
from typing import NamedTuple

from fucaraccio import folder, names
from fucaraccio.dialogue.engine.journal import Journal, waiting
from fucaraccio.dialogue.question import Question, Refusal, Script, Show, offer
from fucaraccio.errors import InputError
from fucaraccio.language import Text, listed, tr

LATEST = 5


class Plan(Enum):
    NEW = auto()
    RESUME = auto()
    REUSE = auto()
    REVIEW = auto()
    VARIANT = auto()
    HIGH_AND_LOW = auto()
    COMPARE = auto()
    PAGE = auto()
    WORKBOOK = auto()
    EXPORT = auto()


FOR_A_FINISHED_RUN = {
    Plan.REUSE: Text("USO SUS RESPUESTAS GUARDADAS", "REUSE ITS SAVED ANSWERS"),
    None: Text("ELIJO OTRO NOMBRE", "CHOOSE ANOTHER NAME"),
    Plan.REVIEW: Text("REVISO SUS RESPUESTAS Y LA REEMPLAZO", "REVIEW ITS ANSWERS AND REPLACE IT"),
    Plan.VARIANT: Text("LA COPIO CON OTRO NOMBRE Y CAMBIO ALGO", "COPY IT UNDER ANOTHER NAME AND CHANGE SOMETHING"),
    Plan.COMPARE: Text("LA COMPARO CON OTRA", "COMPARE IT WITH ANOTHER"),
    Plan.PAGE: Text("ESCRIBO SU INFORME (HTML)", "WRITE ITS REPORT (HTML)"),
    Plan.WORKBOOK: Text("ESCRIBO SU LIBRO DE EXCEL", "WRITE ITS EXCEL WORKBOOK"),
    Plan.EXPORT: Text("EXPORTO SUS RESULTADOS (CSV)", "EXPORT ITS RESULTS (CSV)"),
}


class Start(NamedTuple):
    name: str
    plan: Plan
    journal: Journal | None = None


def _welcome() -> str:
    entries, pending = folder.runs(), tr(" (sin terminar)", " (unfinished)")
    latest = listed((each.name + pending * (not each.is_finished) for each in entries), LATEST)
    lines = [
        tr(
            "FUCARACCIO. Proyecciones de población\n"
            "Ayuda: ?   Curso: fucaraccio learn   In English: fucaraccio --lang en",
            "FUCARACCIO. Population projections\nHelp: ?   Course: fucaraccio learn   Spanish: fucaraccio --lang es",
        ),
        tr("Para empezar, dé un nombre a su corrida.", "To begin, give your run a name."),
    ]
    if entries:
        lines[1] = tr(
            f"Ultimas corridas: {latest}\nDé uno de esos nombres (Tab lo completa) o uno nuevo. Todas: fucaraccio list",
            f"Latest runs: {latest}\nGive one of those names (Tab completes it) or a new one. All: fucaraccio list",
        )
    return "\n".join(lines)


def ask_name(*, interactive: bool, force: bool) -> Script[Start]:
    """A pipe is offered nothing, so that its answers keep their order."""
    about = tr(
        "El nombre de esta corrida, sin extensión: los resultados van a NOMBRE.LST y las respuestas a "
        "NOMBRE.toml, en esta carpeta. En cualquier pregunta, < vuelve atrás y ? da ayuda.",
        "The name of this run, with no extension: the results go to NAME.LST and the answers to NAME.toml, "
        "in this folder. At any question, < goes back and ? gives help.",
    )
    parse, heading = partial(names.claim, force=force or interactive), (tr("DEME SU NOMBRE", "GIVE ME YOUR NAME"),)
    if interactive:
        yield Show(_welcome, "")
    for attempt in count():
        name = yield Question(f"name/{attempt}", "?", parse, about, heading, completions=folder.runs_starting)
        if not interactive:
            return Start(name, Plan.NEW)
        name = yield from _as_meant(name, attempt)
        try:
            journal = waiting(name)
        except InputError as error:
            yield Refusal(error)
        start = yield from offer_to_resume(name, journal, attempt)
        if start and (start.plan is Plan.RESUME or force or not names.answers_path(name).exists()):
            return start
        if start and (plan := (yield from _offer_to_reuse(name, attempt))):
            return start._replace(plan=plan)
    raise AssertionError


def _as_meant(name: str, attempt: int) -> Script[str]:
    near = folder.namesake(name)
    if not near or any(each.name == name for each in folder.runs()):
        return name
    if names.answers_path(name).exists():  # to this file system they are one name
        return near
    options = [tr(f"SI, {near}", f"YES, {near}"), tr(f"NO, {name} ES NUEVA", f"NO, {name} IS A NEW ONE")]
    about = tr("Difieren solo en tildes, mayúsculas o espacios.", "They differ only in accents, capitals or spaces.")
    choice = yield offer(f"meant/{attempt}", tr(f"¿QUISO DECIR {near}?", f"DID YOU MEAN {near}?"), options, about)
    return near if choice == 1 else name


def offer_to_resume(name: str, journal: Journal | None, attempt: int = 0) -> Script[Start | None]:
    """None if the user would rather give another name."""
    if journal and journal.is_damaged:
        warning = tr(
            f"{journal.path} está dañado, y quedará en una copia numerada. Las {len(journal.known)} respuestas que se "
            "pudieron leer vendrán entre corchetes: Enter las acepta.",
            f"{journal.path} is damaged, and will stay as a numbered backup. The {len(journal.known)} answers that "
            "could be read will come in brackets: Enter takes them.",
        )
        yield Show(lambda: warning, "yellow")
        return Start(name, Plan.NEW, journal)
    if not journal or not journal.known:
        return Start(name, Plan.NEW)
    count = len(journal.given)
    choice = yield offer(
        f"resume/{attempt}",
        tr(
            f"{name} QUEDO SIN TERMINAR, CON {count} RESPUESTAS",
            f"{name} WAS LEFT UNFINISHED, WITH {count} ANSWERS",
        ),
        tr(
            "CONTINUO EN LA PREGUNTA SIGUIENTE|EMPIEZO DE NUEVO|ELIJO OTRO NOMBRE",
            "GO ON FROM THE NEXT QUESTION|START AGAIN|CHOOSE ANOTHER NAME",
        ).split("|"),
        tr(
            "Si empieza de nuevo, las respuestas anteriores quedan en una copia numerada.",
            "If you start again, the earlier answers stay in a numbered backup.",
        ),
    )
    return (Start(name, Plan.RESUME, journal), Start(name, Plan.NEW), None)[choice - 1]


def _offer_to_reuse(name: str, attempt: int) -> Script[Plan | None]:
    choice = yield offer(
        f"reuse/{attempt}",
        tr(f"YA EXISTE LA CORRIDA {name}", f"THE RUN {name} ALREADY EXISTS"),
        list(FOR_A_FINISHED_RUN.values()),
        tr(
            "1 recalcula sin preguntar nada. Con 3, los archivos anteriores quedan en copias numeradas. 4 no la toca.",
            "1 computes again without asking anything. With 3, the earlier files stay as numbered backups. 4 leaves "
            "it as it is.",
        ),
    )
    return list(FOR_A_FINISHED_RUN)[choice - 1]
