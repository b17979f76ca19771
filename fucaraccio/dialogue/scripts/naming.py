"""The first question: the run's name, and what to do if there is already something under it."""

from enum import Enum, auto
from typing import NamedTuple

from fucaraccio import names
from fucaraccio.dialogue.engine.journal import Journal, unfinished
from fucaraccio.dialogue.question import Question, Refusal, Script, numbered_lines, one_of
from fucaraccio.errors import InputError
from fucaraccio.language import tr


class Plan(Enum):
    NEW = auto()
    RESUME = auto()
    REUSE = auto()
    REVIEW = auto()


class Start(NamedTuple):
    name: str
    plan: Plan
    journal: Journal | None = None


def ask_name(*, interactive: bool, force: bool) -> Script[Start]:
    """A pipe is offered nothing, so that its answers keep their order."""
    about = tr(
        "El nombre de esta corrida, sin extensión: los resultados van a NOMBRE.LST y las respuestas a "
        "NOMBRE.toml, en esta carpeta. En cualquier pregunta, < vuelve atrás y ? da ayuda.",
        "The name of this run, with no extension: the results go to NAME.LST and the answers to NAME.toml, "
        "in this folder. At any question, < goes back and ? gives help.",
    )

    def parse(text: str) -> str:
        return names.claim(text, force=force or interactive)

    for attempt in range(1000):
        name = yield Question(f"name/{attempt}", "?", parse, about, (tr("DEME SU NOMBRE", "GIVE ME YOUR NAME"),))
        if not interactive:
            return Start(name, Plan.NEW)
        try:
            journal = unfinished(name)
        except InputError as error:
            yield Refusal(error)
        start = yield from offer_to_resume(name, journal, attempt)
        if start and (start.plan is Plan.RESUME or force or not names.answers_path(name).exists()):
            return start
        if start and (start := (yield from _offer_to_reuse(name, attempt))):
            return start
    raise KeyboardInterrupt


def _offer(key: str, heading: str, options: list[str], about: str) -> Question:
    return Question(key, "?", one_of(len(options)), about, (heading, numbered_lines(options)), default="1")


def offer_to_resume(name: str, journal: Journal | None, attempt: int = 0) -> Script[Start | None]:
    """None if the user would rather give another name."""
    if not journal or not journal.known:
        if journal:
            journal.close()
        return Start(name, Plan.NEW)
    count = len(journal.given)
    choice = yield _offer(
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


def _offer_to_reuse(name: str, attempt: int) -> Script[Start | None]:
    choice = yield _offer(
        f"reuse/{attempt}",
        tr(f"YA EXISTE LA CORRIDA {name}", f"THE RUN {name} ALREADY EXISTS"),
        tr(
            "USO SUS RESPUESTAS GUARDADAS|ELIJO OTRO NOMBRE|REVISO SUS RESPUESTAS Y LA REEMPLAZO",
            "REUSE ITS SAVED ANSWERS|CHOOSE ANOTHER NAME|REVIEW ITS ANSWERS AND REPLACE IT",
        ).split("|"),
        tr(
            "1 recalcula sin preguntar nada. Con 3, los archivos anteriores quedan en copias numeradas.",
            "1 computes again without asking anything. With 3, the earlier files stay as numbered backups.",
        ),
    )
    return (Start(name, Plan.REUSE), None, Start(name, Plan.REVIEW))[choice - 1]
