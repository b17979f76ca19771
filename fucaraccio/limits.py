"""How much the program takes on. Past a limit it refuses at once and names it."""

from typing import NamedTuple

from fucaraccio.errors import InputError
from fucaraccio.language import Text, tr


class Limit(NamedTuple):
    most: int
    unit: Text

    def check(self, amount: float) -> None:
        if amount > self.most:
            english = f"{self.most:,}"
            spanish = english.replace(",", ".")
            raise InputError(
                tr(
                    f"supera el límite de {spanish} {self.unit}. Redúzcalo, o divida el trabajo en partes.",
                    f"this is past the limit of {english} {self.unit}. Reduce it, or split the work.",
                )
            )


GROUPS = Limit(20_000, Text("grupos", "groups"))
YEARS = Limit(300, Text("años", "years"))
MEGABYTES = Limit(200, Text("MB por archivo (descomprimido)", "MB for a file (unpacked)"))
CELLS = Limit(
    50_000_000, Text("celdas entre la primera y la última de una hoja", "cells from a sheet's first to its last")
)
SWEEP_RUNS = Limit(1_000_000, Text("corridas en un barrido", "runs in a sweep"))
WOMEN = Limit(5_000_000, Text("mujeres simuladas", "simulated women"))
