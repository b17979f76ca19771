"""The name of a file, or of a simulation, given in place of typing values by age."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from fucaraccio.dialogue.question import Script, Show
from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.model.mortality import death_rates
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Ages, Array
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import USE_REVISED, Variable


def values_in(
    name: str, variable: Variable, run: Scenario, group: int, *, interactive: bool
) -> Callable[[], Script[dict[int, Array]]]:
    """The script that gives values by time, sex and age, for this group and for others that the file names."""
    from fucaraccio.cohort import presets
    from fucaraccio.cohort.simulation import simulate
    from fucaraccio.dialogue.scripts.parts.ask_table import Consultation
    from fucaraccio.report.screen.reading_tables import left_out
    from fucaraccio.sheets.assemble.lookup import looked_up
    from fucaraccio.sheets.tables import TableFile

    def simulated() -> Script[dict[int, Array]]:
        rates = np.append(0, np.nan_to_num(simulate(presets.load(name))["asfr"].value))
        yield from ()
        return {group: np.broadcast_to(rates, (len(run.times(variable.time)), 1, rates.size))}

    def from_table() -> Script[dict[int, Array]]:
        (table,) = yield from consultation.settled(list)
        notes = [] if interactive else [*left_out(table.entries), *table.entries.notes]
        found = looked_up(table, variable, run, group, notes.append)
        for note in dict.fromkeys(notes):
            yield Show(partial(str, note))
        return found

    if variable == v.ASFR and presets.exists(name):
        return simulated
    consultation = Consultation([TableFile(existing(name), assumed=variable.name)], interactive=interactive)
    return from_table


def existing(name: str) -> Path:
    if not os.path.isfile(name):
        raise InputError(
            tr(
                f"{quoted(name)} no es un número ni un archivo que exista. Revise el nombre y la extensión.",
                f"{quoted(name)} is neither a number nor a file that exists. Check the name and the extension.",
            )
        )
    return Path(name)


def with_open_age(values: Array, variable: Variable, ages: Ages) -> Array:
    """One sex's values with everything above the open age that is being asked for put into it."""
    size, last = int((~np.isnan(values)).sum()), ages.size - 1
    if size < ages.size:
        asked = ages.labels[-1]
        raise InputError(
            tr(
                f"el grupo abierto de la tabla empieza antes de {asked}. {USE_REVISED}",
                f"the table's open group starts before {asked}. {USE_REVISED}",
            )
        )
    above = values[last:size]
    if variable == v.SURVIVORS:
        return values[: last + 1]
    if variable.people or variable == v.PERSON_YEARS:
        return np.append(values[:last], above.sum())
    return np.append(values[:last], 1 / death_rates.expectancy(above) if variable in (v.MX, v.STANDARD_MX) else 1)
