"""How a run's results differ from those in a listing that was written before, in either language."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from fucaraccio import storage
from fucaraccio.errors import InputError
from fucaraccio.language import printable, tr
from fucaraccio.model.results import Projection
from fucaraccio.outputs.view import View
from fucaraccio.report.table import grouped
from fucaraccio.scenario.axes import TOTAL

PRINTED_TO = 0.1  # people
_TOTALS = re.compile(r"^(?:POBLACION TOTAL|TOTAL POPULATION)\n\n(.*?)(?:\n\n\n|\Z)", re.MULTILINE | re.DOTALL)


def _totals_in(text: str) -> Iterator[tuple[str, int, float]]:
    """Each place, year and total. A wide table is folded into blocks, each under its years."""
    found = _TOTALS.search(text.replace("\r\n", "\n"))
    for block in found[1].split("\n\n") if found else ():
        header, _, rows = block.partition("\n")
        years = [int(word) for word in header.split() if word.isdecimal()]
        for row in rows.splitlines():
            with suppress(ValueError):  # a line that someone has edited
                place, *figures = row.rsplit(None, len(years))
                yield from [(place, year, float(figure)) for year, figure in zip(years, figures, strict=True)]


def differences(result: Projection, listing: Path) -> list[str]:
    """A warning with the largest relative change in a place's total, if there is any."""
    try:
        text = storage.decode(storage.read_bytes(listing))
    except InputError:  # there is none, or none that can be read
        return []
    view = View(result)
    now = {
        ("TOTAL" if place == TOTAL else place, year): people
        for place, totals in zip(view.places, view.totals.tolist(), strict=True)
        for year, people in zip(view.years, totals, strict=True)
    }
    changes = [
        ((now[place, year] - before) / max(before, 1), place, year, before)
        for place, year, before in _totals_in(text)
        if abs(now.get((place, year), before) - before) > PRINTED_TO
    ]
    if not changes:
        return []
    change, place, year, before = max(changes, key=lambda each: abs(each[0]))
    name, old, new = printable(listing.name), grouped(before, 1), grouped(now[place, year], 1)
    return [
        tr(
            f"AVISO: los resultados difieren de los que traía {name}. El mayor cambio es de {change:+.2%}: {place}, "
            f"{year}, de {old} a {new}. O cambiaron las respuestas, o lo escribió una versión anterior: vea "
            "upgrading.md en el manual.",
            f"WARNING: the results differ from those that {name} had. The largest change is {change:+.2%}: {place}, "
            f"{year}, from {old} to {new}. Either the answers changed, or an earlier version wrote it: see "
            "upgrading.md in the manual.",
        )
    ]
