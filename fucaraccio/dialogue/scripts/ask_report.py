"""What a report needs that its run may lack: a title and a source, and a file of boundaries."""

from functools import partial
from pathlib import Path

from fucaraccio.dialogue.question import Question, Script
from fucaraccio.dialogue.scripts.parts.files import existing
from fucaraccio.language import folded, listed, tr
from fucaraccio.scenario.catalogue import OPTIONS

NONE = "no"
BOUNDARIES = (".geojson", ".shp", ".json", ".zip")  # the likeliest first


def _text(key: str, text: str) -> str:
    return "" if folded(text) == NONE else OPTIONS[key].parse(text)


def title_and_source(name: str) -> Script[dict[str, str]]:
    about = tr(
        "Va al comienzo de la página y del libro, y se guarda con la corrida.",
        "It heads the page and the workbook, and is saved with the run.",
    )
    prompt = tr("TITULO DEL INFORME ?", "TITLE OF THE REPORT ?")
    title = yield Question("title", prompt, partial(_text, "title"), about, ("",), name)
    prompt = tr("FUENTE DE LOS DATOS ?", "SOURCE OF THE DATA ?")
    source = yield Question("source", prompt, partial(_text, "source"), about, (), NONE)
    return {"title": title or name, "source": source}


def boundary_files() -> list[str]:
    found = sorted(each.name for each in Path().iterdir() if each.name.isprintable() and not each.name.startswith("."))
    return [name for suffix in BOUNDARIES for name in found if name.lower().endswith(suffix)]


def _boundaries(text: str) -> str | None:
    return None if folded(text) == NONE else str(existing(text.strip("\"'")))


def boundaries(files: list[str]) -> Question:
    """Its value is a file's name, or None."""
    about = tr(
        "Un GeoJSON, o un shapefile o su .zip, con el código o el nombre de cada lugar. Con no, la página va sin mapa.",
        "A GeoJSON, or a shapefile or its .zip, with each place's code or name. With no, the page has no map.",
    )
    heading = tr(f"EN ESTA CARPETA: {listed(files, 4)}", f"IN THIS FOLDER: {listed(files, 4)}")
    prompt = tr("ARCHIVO DE LIMITES PARA EL MAPA ?", "BOUNDARY FILE FOR THE MAP ?")

    def starting(text: str) -> list[str]:
        return [name for name in files if folded(name).startswith(folded(text))]

    return Question("boundaries", prompt, _boundaries, about, (heading,), NONE, completions=starting)


def how_to_get_a_map() -> str:
    return tr(
        "Para tener un mapa, ponga en esta carpeta los límites de los lugares: un GeoJSON o un shapefile.",
        "For a map, put the places' boundaries in this folder: a GeoJSON or a shapefile.",
    )
