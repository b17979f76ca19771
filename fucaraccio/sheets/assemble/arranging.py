"""One group's entries of one variable, placed on a run's axes."""

from collections.abc import Iterator

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.scenario import patterns
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEX_NAMES, SEXES, STEP, Array, Time
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable
from fucaraccio.sheets.assemble.regrouping import Note, regrouped
from fucaraccio.sheets.entries import Block, Blocks, Entry, first_of
from fucaraccio.sheets.reading import When
from fucaraccio.sheets.words.vocabulary import VARIABLES

# Totals by sex, which a run stores in another form.
POPULATION_BY_SEX = v.POPULATION._replace(key="population_by_sex", column="population", by_sex=True)
MIGRATION_BY_SEX = v.NET_MIGRATION._replace(key="net_migration_by_sex", column="net_migration", by_sex=True)
_FORMS = {  # by age, by sex alone, and in all
    "population": (v.POPULATION_BY_AGE, POPULATION_BY_SEX, v.POPULATION),
    "net_migration": (v.NET_MIGRATION_BY_AGE, MIGRATION_BY_SEX, v.NET_MIGRATION),
    "ever_married": (v.MARRIED_BY_AGE, v.EVER_MARRIED, v.EVER_MARRIED),
}
_ONE_FOR_ALL_AGES = (
    v.FERTILITY_FACTOR,
    v.SURVIVAL_FACTOR,
    r.MEN_ACTIVITY,
    r.WOMEN_ACTIVITY,
    r.REFERENCE_ACTIVITY,
)


def forms(name: str, sex: str, block: Block) -> list[Variable]:
    """The variables that a block of the long table fills."""
    if name == "activity_rate":
        return [each for each in (r.WOMEN_ACTIVITY, r.MEN_ACTIVITY) if sex in ("", each.sex)]
    if name in _FORMS:
        return [_FORMS[name][0 if None not in block else 1 if sex else 2]]
    return [VARIABLES[name]]


class Arranger:
    def __init__(self, frame: Scenario, note: Note) -> None:
        self.frame, self.note = frame, note
        self.starts = {time: [int(label[:4]) for label in frame.times(time)] for time in Time}
        self._placed: dict[tuple[str, When | None], int | slice | None] = {}

    def arranged(self, name: str, blocks: Blocks) -> dict[Variable, Array]:
        """Values with nan where the table is silent. An entry with a year or sex overrides one without."""
        arrays: dict[Variable, Array] = {}
        for (when, sex), block in sorted(blocks.items(), key=lambda item: (bool(item[0][0]), bool(item[0][1]))):
            for variable in forms(name, sex, block):
                if (variable.key, when) not in self._placed:
                    self._placed[variable.key, when] = self._times(variable, when, first_of(block))
                if (times := self._placed[variable.key, when]) is None:
                    continue
                if variable not in arrays:
                    ages = variable.ages.size if variable.ages else 1
                    arrays[variable] = np.full(
                        (len(self.starts[variable.time]) or 1, 1 + variable.by_sex, ages), np.nan
                    )
                arrays[variable][times, self._sexes(variable, sex, block)] = self._values(variable, block)
        return arrays

    def _values(self, variable: Variable, block: Block) -> list[float]:
        low, high = variable.range(self.frame.method)
        for entry in block.values():
            if not low <= entry.value <= high:
                try:
                    variable.check(entry.value, self.frame.method)
                except InputError as error:
                    raise entry.error(error.problem) from None
        if variable.ages and None not in block:
            return regrouped(block, variable, variable.ages, self.note)
        if None in block and (not variable.ages or variable in _ONE_FOR_ALL_AGES):
            return [block[None].value]
        raise first_of(block).error(
            tr(
                f"{variable.name} se da por edad. Indique la edad.",
                f"{variable.name} goes by age. Give the age.",
            )
            if variable.ages
            else tr(
                f"{variable.name} no se da por edad. Quite la edad.",
                f"{variable.name} has no age. Remove it.",
            )
        )

    def _sexes(self, variable: Variable, sex: str, block: Block) -> int | slice:
        name, of_women = variable.name, variable.time is Time.FERTILITY or variable == v.FERTILITY_FACTOR
        if variable.by_sex and sex:
            return SEXES.index(sex)
        if variable.by_sex and variable.people:
            problem = tr(
                f"{name} por edad debe darse por sexo. Ponga columnas o filas de mujeres y de hombres.",
                f"{name} by age must be given by sex. Put in columns or rows for women and for men.",
            )
        elif not variable.by_sex and sex not in ("", variable.sex or "female" * of_women):
            problem = tr(f"{name} no se da por sexo. Quite el sexo.", f"{name} is not given by sex. Remove the sex.")
        else:
            if variable.by_sex:
                self.note(tr(f"{name} no trae sexo: vale para ambos.", f"{name} has no sex: it holds for both."))
            return slice(None)
        raise first_of(block).error(problem)

    def _times(self, variable: Variable, when: When | None, entry: Entry) -> int | slice | None:
        """Where on the time axis an entry goes; None if the run has no use for it."""
        if when is None:
            return slice(None)
        (start, end), dates = when, self.starts[Time.DATE]
        starts = self.starts[variable.time] or dates[:1]
        by_period = variable.time is Time.NONE or (len(starts) < len(dates) and variable.time is not Time.ENDS)
        if start in starts and (end is None or (by_period and end == start + STEP)):
            return starts.index(start)
        spare_year = variable.name in ("population", "masculinity") and end is None
        outside = start not in starts and not dates[0] <= start < dates[-1]
        if spare_year or (outside and variable.time not in (Time.NONE, Time.ENDS)):
            self.note(
                tr(
                    f"{variable.name}: se omiten los años que la corrida {dates[0]}-{dates[-1]} no usa.",
                    f"{variable.name}: years that the run {dates[0]}-{dates[-1]} does not use are skipped.",
                )
            )
            return None
        labels = self.frame.times(variable.time) or [str(dates[0])]
        valid = ", ".join(labels if len(labels) < 4 else [*labels[:2], "...", labels[-1]])
        raise entry.error(
            tr(
                f"{variable.name} va en {valid}, no en este año. Corrija el año, o déjelo vacío para todos.",
                f"{variable.name} goes at {valid}, not at this year. Correct the year, or leave it empty for all.",
            )
        )

    def gaps(self, variable: Variable, values: Array) -> Iterator[str]:
        """The years and sexes for which there is nothing."""
        for time, sex in zip(*np.nonzero(np.isnan(values).all(axis=-1)), strict=True):
            times = self.frame.times(variable.time) or [str(self.frame.first_year)]
            yield f"{times[time]}, {SEX_NAMES[sex]}" if variable.by_sex else times[time]


def in_stored_form(arrays: dict[Variable, Array], entry: Entry) -> dict[Variable, Array]:
    """Totals by sex as a total with its masculinity, or as migrants by age."""
    arrays = dict(arrays)
    if (sexes := arrays.pop(POPULATION_BY_SEX, None)) is not None:
        women, men = sexes[:, :1], sexes[:, 1:]
        if not 0 < men.item() / v.MASCULINITY.bounds[1] + 1e-300 <= women.item():
            raise entry.error(
                tr(
                    "con tan pocas mujeres la población debe darse por edad.",
                    "with so few women the population must be given by age.",
                )
            )
        arrays |= {v.POPULATION: women + men, v.MASCULINITY: men / women}
    if (sexes := arrays.pop(MIGRATION_BY_SEX, None)) is not None:
        shares = np.pad(patterns.MIXED.values, ((0, 0), (0, 4)))
        arrays[v.NET_MIGRATION_BY_AGE] = sexes * shares / shares.sum(axis=1, keepdims=True)
    return arrays
