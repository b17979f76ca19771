"""A boundary file put to a run's places: who has an outline, and who was left without a pair."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from fucaraccio.errors import InputError
from fucaraccio.language import listed, printable, quoted, tr
from fucaraccio.report.maps import boundaries, fields, outlines, pairing
from fucaraccio.report.maps.boundaries import Boundaries
from fucaraccio.report.maps.outlines import Outlines
from fucaraccio.scenario.places import Place, Places

SHOWN_ON_SCREEN = 8  # of each list; the page has them all
DESCRIBING_FIELDS = 3


class Unpaired(NamedTuple):
    heading: str
    names: list[str]


class Atlas(NamedTuple):
    outlines: Outlines
    summary: str
    places: Unpaired
    features: Unpaired

    def messages(self) -> list[str]:
        said = [self.summary]
        for mark, each in ((tr("AVISO: ", "WARNING: "), self.places), ("", self.features)):
            if each.names:
                said.append(f"{mark}{each.heading}: {printable(listed(each.names, SHOWN_ON_SCREEN))}.")
        return said


def atlas_of(path: Path, places: Places, labels: Sequence[str]) -> Atlas:
    """`labels` are the places that the page shows."""
    source = boundaries.read(path)
    paired = pairing.pair([feature.fields for feature in source.features], places)
    shown = [places.by_label[label] for label in labels if label in places.by_label]
    drawn = {
        place.label: rows
        for place in shown
        if (rows := [row for row in paired.features.get(place.label, ()) if source.features[row].polygons])
    }
    if not drawn:
        raise InputError(_nothing_pairs(source, shown), printable(str(path)))
    missing = [place.described for place in shown if place.label not in drawn]
    spare = _spare_features(source, paired, places)
    name, used = printable(path.name), printable("; ".join(paired.fields))
    return Atlas(
        outlines.draw(source, drawn, set(places.groups)),
        tr(
            f"Mapa de {name}: {len(drawn)} de {len(shown)} lugares, reconocidos por {used}.",
            f"Map from {name}: {len(drawn)} of {len(shown)} places, recognised by {used}.",
        ),
        Unpaired(tr("Lugares sin contorno en el mapa", "Places with no outline on the map") + _count(missing), missing),
        Unpaired(tr("Contornos sin lugar en la corrida", "Outlines with no place in the run") + _count(spare), spare),
    )


def _count(names: list[str]) -> str:
    return f" ({len(names)})"


def _spare_features(source: Boundaries, paired: pairing.Pairing, places: Places) -> list[str]:
    """Those that are no group's; or no area's, if the file has only larger areas."""
    labels = paired.features.keys() & set(places.groups) or paired.features.keys()
    taken = {row for label in labels for row in paired.features[label]}
    columns = fields.telling([feature.fields for feature in source.features])
    telling = sorted(columns.values(), key=lambda values: -len(set(values)))[:DESCRIBING_FIELDS]
    doubt = tr(" (en duda)", " (in doubt)")
    return [
        (" · ".join(dict.fromkeys(values[row] for values in telling if values[row])) or f"#{row + 1}")
        + (doubt if row in paired.doubtful else "")
        for row in range(len(source.features))
        if row not in taken
    ]


def _nothing_pairs(source: Boundaries, shown: Sequence[Place]) -> str:
    first = source.features[0].fields
    theirs = listed((f"{printable(key)} = {quoted(value)}" for key, value in first.items()), 8) or "-"
    ours = listed((quoted(place.label) for place in sorted(shown, key=lambda place: place.is_area)), 4)
    return tr(
        f"ningún campo trae, sin dejar duda, los códigos o los nombres de los lugares de la corrida ({ours}). "
        f"Su primer contorno tiene: {theirs}. Use límites del mismo nivel, o añádales un campo con esos códigos.",
        f"no field has, beyond doubt, the codes or the names of the run's places ({ours}). "
        f"Its first outline has: {theirs}. Use boundaries of the same level, or give them a field with those codes.",
    )
