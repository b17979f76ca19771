"""The name of a file, or of a simulation, given in place of typing values by age."""

import os
from pathlib import Path

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.model import rates
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Ages, Array
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import USE_REVISED, Variable
from fucaraccio.storage import Tell


def values_in(name: str, variable: Variable, run: Scenario, group: int, note: Tell) -> dict[int, Array]:
    """Values by time, sex and age, for this group and for others that the file names."""
    from fucaraccio.cohort import presets
    from fucaraccio.cohort.simulation import simulate
    from fucaraccio.sheets.assemble.lookup import looked_up

    if variable == v.ASFR and presets.exists(name):
        simulated = np.append(0, np.nan_to_num(simulate(presets.load(name))["asfr"].value))
        return {group: np.broadcast_to(simulated, (len(run.times(variable.time)), 1, simulated.size))}
    if not os.path.isfile(name):
        raise InputError(
            tr(
                f"{quoted(name)} no es un número ni un archivo que exista. Revise el nombre y la extensión.",
                f"{quoted(name)} is neither a number nor a file that exists. Check the name and the extension.",
            )
        )
    return looked_up(Path(name), variable, run, group, note)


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
    if variable.people:
        return np.append(values[:last], above.sum())
    return np.append(values[:last], 1 / rates.expectancy(above) if variable in (v.MX, v.STANDARD_MX) else 1)
