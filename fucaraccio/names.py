"""The names of runs, and where their files are."""

import os
import re
from pathlib import Path

from fucaraccio import folder
from fucaraccio.errors import InputError
from fucaraccio.language import folded, listed, printable, quoted, tr

LONGEST = 150  # bytes: leaves room for a backup's suffix within any file system's limit
WORKBOOKS = (".xlsx", ".xls", ".ods")
_DEVICES = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\..*)?", re.IGNORECASE)


def _fits_the_file_system(text: str) -> bool:
    try:
        os.fsencode(text)
    except UnicodeEncodeError:
        return False
    return True


def run_name(text: str) -> str:
    """A name that is safe as a file name on Windows, macOS and Linux."""
    if not text.strip() or not text.isprintable() or re.search(r'[<>:"/\\|?*]', text):
        rule = tr(
            'no puede ser una ruta ni llevar < > : " / \\ | ? *',
            'it cannot be a path or hold < > : " / \\ | ? *',
        )
    elif _DEVICES.fullmatch(text):
        rule = tr("Windows lo reserva para un dispositivo", "Windows keeps it for a device")
    elif text != text.strip(". "):
        rule = tr("no puede empezar ni terminar en punto o espacio", "it cannot start or end in a dot or space")
    elif text.lower().endswith((".toml", ".lst")):
        rule = tr("va sin extensión", "it takes no extension")
    elif len(text.encode()) > LONGEST:
        rule = tr("es demasiado largo", "it is too long")
    elif not _fits_the_file_system(text):
        rule = tr(
            "este sistema no admite esas letras en un archivo", "this system takes no such letters in a file name"
        )
    else:
        return text
    raise InputError(
        tr(
            f"{quoted(text)} no sirve como nombre: {rule}. Escriba uno como CHILE o Perú 2020.",
            f"{quoted(text)} will not do as a name: {rule}. Write one like CHILE or Perú 2020.",
        )
    )


def shell_word(text: str) -> str:
    """As any shell takes it."""
    word = printable(text)
    return word if all(letter.isalnum() or letter in "=._-+:/" for letter in word) else f'"{word}"'


def answers_path(name: str) -> Path:
    return Path(f"{name}.toml")


def listing_path(name: str) -> Path:
    return Path(f"{name}.LST")


def is_workbook(path: str) -> bool:
    return Path(path).suffix.lower() in WORKBOOKS


def output_path(text: str, *, workbook: bool = False) -> Path:
    """A file for a table, a page or a transcript: never a run's answers, nor text under a workbook's name."""
    suffix = Path(text.rstrip(". ")).suffix.lower()  # Windows drops final dots and spaces
    if suffix in (".toml", ".partial"):
        problem = tr(
            f"los archivos {suffix} guardan las respuestas de una corrida. Use otra extensión.",
            f"{suffix} files hold a run's answers. Use another extension.",
        )
    elif workbook and suffix in (".xls", ".ods", ".csv", ".json"):
        problem = tr("un libro de Excel se escribe como .xlsx.", "an Excel workbook is written as .xlsx.")
    elif not workbook and suffix in WORKBOOKS:
        problem = tr(
            f"lo pedido es texto, y no se abriría como {suffix}. Use otra extensión, como .csv o .txt.",
            f"what was asked for is text, and would not open as {suffix}. Use another extension, like .csv or .txt.",
        )
    else:
        return Path(text)
    raise InputError(problem, printable(text))


def find_run(run: str) -> Path:
    """The answers file of RUN, which is a name or a path."""
    beside_listing = answers_path(re.sub(r"\.lst$", "", run, flags=re.IGNORECASE))
    for path in (beside_listing, Path(run)):
        if path.is_file() and path.suffix.lower() != ".lst":
            return path
    from difflib import get_close_matches

    entries = folder.runs()
    here = {folded(each.name): each.name for each in entries if each.is_finished}
    near = folder.namesake(run) or next((here[each] for each in get_close_matches(folded(run), here, 1, 0.8)), None)
    known = listed(sorted(here.values())) or tr("ninguna", "none")
    advice = tr(f"Corridas en esta carpeta: {known}.", f"Runs in this folder: {known}.")
    if any(each.name == run for each in entries):
        advice = tr(
            "Quedó sin terminar: escriba fucaraccio y dé ese nombre.",
            "It was left unfinished: type fucaraccio and give that name.",
        )
    elif near:
        advice = tr(f"¿Quiso decir {quoted(near)}? {advice}", f"Did you mean {quoted(near)}? {advice}")
    raise InputError(
        tr(f"no se encuentra la corrida {quoted(run)}. {advice}", f"the run {quoted(run)} was not found. {advice}")
    )


def claim(name: str, *, force: bool) -> str:
    """A name under which a new run may be saved."""
    if answers_path(run_name(name)).exists() and not force:
        raise InputError(
            tr(
                f"{answers_path(name)} ya existe. Elija otro nombre, o agregue --force para reemplazarlo.",
                f"{answers_path(name)} already exists. Choose another name, or add --force to replace it.",
            )
        )
    return name
