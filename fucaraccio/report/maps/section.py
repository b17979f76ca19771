"""The page's map. It is drawn here for readers without scripts; map.js draws it for any indicator, year and area."""

from html import escape
from pathlib import Path
from typing import Any

import numpy as np

from fucaraccio.language import tr
from fucaraccio.report.maps.atlas import Atlas
from fucaraccio.report.maps.classes import ABOVE_ZERO, BELOW_ZERO, NO_DATA, RISING, TAIL, Class, classes_of, colour_of
from fucaraccio.report.publication import markup
from fucaraccio.report.publication.figures import GROUPS, Edition, Series
from fucaraccio.report.publication.page import Addition
from fucaraccio.scenario.axes import Array

WIDTH, LOWEST, TALLEST, MARGIN = 640, 320, 680, 6  # of the drawing
THIN, THICK = 0.3, 0.9  # the borders of places, and of the areas that hold them
INK = "#444444"
PERCENT_DECIMALS = 1


def addition(edition: Edition, atlas: Atlas) -> Addition:
    paths = {n: path for n, area in enumerate(edition.areas) if (path := atlas.outlines.places.get(area.name))}
    levels = sorted({edition.areas[area].level for area in paths}, reverse=True)
    members = [[area for area in paths if edition.areas[area].level == level] for level in levels]
    height = round(np.clip(WIDTH * atlas.outlines.height / max(atlas.outlines.width, 1), LOWEST, TALLEST))
    scales = {key: _scales(edition, key, members) for run in edition.runs for key in run.series}
    in_markup = {area for each in members[:2] for area in each}
    data = {
        "paths": {area: path for area, path in paths.items() if area not in in_markup},
        "levels": [{"name": _level_name(edition, each), "areas": each} for each in members],
        "scales": scales,
        "extent": [0, 0, atlas.outlines.width, atlas.outlines.height],
        "look": {"margin": MARGIN, "thin": THIN, "thick": THICK, "noData": NO_DATA},
        "shades": {"rising": RISING, "below": BELOW_ZERO, "above": ABOVE_ZERO, "tail": TAIL},
        "percentDecimals": PERCENT_DECIMALS,
        "words": _words(),
    }
    figure = _figure(edition, atlas, paths, members, scales["population"]["change"][0], height)
    html = markup.section(tr("Mapa", "Map"), [_controls(edition), figure, _notes(atlas)], "map")
    script, style = (Path(__file__).with_name(name).read_text(encoding="utf-8") for name in ("map.js", "map.css"))
    return Addition(html, {"map": data}, script, style)


def _words() -> dict[str, str]:
    return {
        "noData": tr("sin datos", "no data"),
        "percentChange": tr("cambio (%)", "change (%)"),
        "difference": tr("diferencia", "difference"),
        "to": tr("a", "to"),
        "typedAges": tr("Las edades escritas en la pregunta", "The ages typed in the question"),
        "share": tr("% de la población", "% of the population"),
        "under": tr("menos de {0}", "under {0}"),
        "between": tr("{0} a menos de {1}", "{0} to under {1}"),
        "over": tr("{0} o más", "{0} or more"),
        "counts": tr(
            "Son cantidades, no tasas: los lugares más poblados tienden a tener más.",
            "These are counts, not rates: places with more people tend to have more.",
        ),
        "keys": tr(
            "Pulse un lugar para abrirlo, o use las flechas y Entrar.",
            "Click a place to open it, or use the arrows and Enter.",
        ),
    }


def _level_name(edition: Edition, areas: list[int]) -> str:
    if names := sorted({edition.areas[area].level_name for area in areas} - {""}):
        return ", ".join(names)
    level = edition.areas[areas[0]].level
    if level == GROUPS:
        return tr("Áreas menores", "Smallest areas")
    return tr("Áreas mayores", "Larger areas") + (f" ({level})" if level > 1 else "")


def _change(values: Array, *, in_percent: bool) -> Array:
    """Since the first time."""
    first = values[:, :1]
    return 100 * (values / np.where(first > 0, first, np.nan) - 1) if in_percent else values - first


def _scales(edition: Edition, key: str, members: list[list[int]]) -> dict[str, Any]:
    """An indicator's classes at each level, for its values and for their change."""
    series: list[Series] = [run.series[key] for run in edition.runs if key in run.series]
    decimals, values = series[0].decimals, [each.values.round(each.decimals) for each in series]
    in_percent = series[0].is_count and not any((each < 0).any() for each in values)
    changes = np.hstack([_change(each, in_percent=in_percent) for each in values])
    change_decimals = PERCENT_DECIMALS if in_percent else decimals
    return {
        "inPercent": in_percent,
        "value": [classes_of(np.hstack(values)[areas], decimals) for areas in members],
        "change": [classes_of(changes[areas], change_decimals, is_change=True) for areas in members],
    }


def _controls(edition: Edition) -> str:
    def choice(key: str, label: str) -> str:
        return f'<label>{label} <select id="map-{key}"></select></label>'

    def tick(key: str, label: str) -> str:
        return f'<label class="tick"><input id="map-{key}" type="checkbox" checked> {label}</label>'

    first = edition.runs[0].years[0]
    return (
        '<div id="map-controls" hidden>'
        + choice("indicator", tr("Indicador", "Indicator"))
        + choice("level", tr("Nivel", "Level"))
        + choice("run", tr("Corrida", "Run"))
        + tick("change", tr(f"Cambio desde {first}", f"Change since {first}"))
        + tick("zoom", tr("Acercar al área abierta", "Zoom to the open area"))
        + "</div>"
    )


def _figure(
    edition: Edition, atlas: Atlas, paths: dict[int, str], members: list[list[int]], classes: list[Class], height: int
) -> str:
    """The change of the population over the first run, at the finest level."""
    words, outlines, people = _words(), atlas.outlines, edition.runs[0].series["population"]
    change = _change(people.values.round(), in_percent=True)[:, -1].round(PERCENT_DECIMALS)
    names, colours = edition.names, {area: colour_of(change[area], classes) for area in members[0]}
    places = "".join(
        f'<path data-place="{area}" fill="{colour}" d="{paths[area]}"><title>{escape(names[area])}</title></path>'
        for area, colour in colours.items()
    )
    borders = "".join(f'<path data-place="{area}" d="{paths[area]}"/>' for each in members[1:2] for area in each)
    scale = min((WIDTH - 2 * MARGIN) / max(outlines.width, 1), (height - 2 * MARGIN) / max(outlines.height, 1))
    left, top = (WIDTH - scale * outlines.width) / 2, (height - scale * outlines.height) / 2
    title = f"{people.label}: {words['percentChange']}, {people.times[0]} {words['to']} {people.times[-1]}"
    title = escape(f"{edition.runs[0].name}. {title}" if len(edition.runs) > 1 else title)
    entries = [(each.colour, each.label) for each in reversed(classes)]
    if outlines.rest or NO_DATA in colours.values():
        entries.append((NO_DATA, words["noData"]))
    legend = "".join(f'<li><i style="background:{colour}"></i>{escape(label)}</li>' for colour, label in entries)
    return (
        f'<figure id="map"><figcaption>{title}</figcaption>'
        f'<svg viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{title}">'
        f'<g id="map-land" transform="translate({left:.2f} {top:.2f}) scale({scale:.6g})" stroke="{INK}" '
        f'stroke-width="{THIN / scale:.4g}" stroke-linejoin="round" fill-rule="evenodd">'
        f'<path id="map-rest" fill="{NO_DATA}" d="{outlines.rest}"/><path fill="none" d="{outlines.boxes}"/>'
        f'<g id="map-places">{places}</g>'
        f'<g id="map-borders" fill="none" pointer-events="none" stroke-width="{THICK / scale:.4g}">{borders}</g>'
        f'</g></svg><div class="key"><ul class="legend">{legend}</ul><p class="note" id="map-note"></p>'
        '<p id="map-pointed" aria-live="polite"></p></div></figure>'
    )


def _notes(atlas: Atlas) -> str:
    said = [tr("Los colores valen lo mismo en todos los años.", "The colours mean the same in every year.")]
    if atlas.outlines.boxes:
        said.append(tr("Los recuadros no están en su sitio ni a escala.", "The boxes are not in place or to scale."))
    lists = (
        f'<details class="note"><summary>{escape(each.heading)}</summary>{escape("; ".join(each.names))}</details>'
        for each in (atlas.places, atlas.features)
        if each.names
    )
    return markup.notes([" ".join([*said, atlas.summary])]) + "".join(lists)
