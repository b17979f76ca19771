"""One group's entries of one variable, placed on a run's axes."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import compress

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import listed, tr
from fucaraccio.model.outlook.levels import level
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEX_NAMES, SEXES, STEP, Array, Time
from fucaraccio.scenario.carried import CARRIED, Carried
from fucaraccio.scenario.catalogue import FITTED, MIGRANTS, MIGRATION, MIGRATION_RATES
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable
from fucaraccio.sheets.assemble import series
from fucaraccio.sheets.assemble.regrouping import Note, regrouped
from fucaraccio.sheets.entries import Block, Blocks, Entry, first_of, year_label
from fucaraccio.sheets.long.periods import is_yearly
from fucaraccio.sheets.reading import When
from fucaraccio.sheets.words.vocabulary import VARIABLES

POPULATION_BY_SEX = v.POPULATION._replace(key="population_by_sex", column="population", by_sex=True)  # stored otherwise
_FORMS = {  # by age, by sex alone, and in all
    "population": (v.POPULATION_BY_AGE, POPULATION_BY_SEX, v.POPULATION),
    "net_migration": MIGRANTS[::-1],
    "migration_rate": MIGRATION_RATES[::-1],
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


def _by_form(name: str, sex: str, blocks: dict[When | None, Block]) -> dict[Variable, dict[When | None, Block]]:
    if name not in _FORMS and name != "activity_rate":
        return {VARIABLES[name]: blocks} if blocks else {}
    found: dict[Variable, dict[When | None, Block]] = {}
    for when, block in blocks.items():
        for variable in forms(name, sex, block):
            found.setdefault(variable, {})[when] = block
    return found


class Arranger:
    def __init__(self, frame: Scenario, note: Note) -> None:
        self.frame, self.note = frame, note
        self.starts = {time: [int(label[:4]) for label in frame.times(time)] for time in Time}
        self._placed: dict[tuple[str, When | None], int | slice | None] = {}
        self._fit = cache(self._fitted)
        self.held: set[str] = set()  # the variables whose series did not reach across the run
        self.skipped: set[tuple[str, When]] = set()  # the variables' years for which the run has no place
        self.ends: dict[tuple[str, str, int], Carried] = {}  # for the outlook: by place, key and sex
        self._latest = cache(self._latest_of)

    def arranged(self, name: str, blocks: Blocks, *, backed: bool = False, place: str = "") -> dict[Variable, Array]:
        """Values with nan where the table is silent. An entry with a year or sex overrides one without.

        `backed`: a larger area gives the variable too, and has the other years of a place that gives only one.
        """
        arrays: dict[Variable, Array] = {}
        by_sex: dict[str, dict[When | None, Block]] = {}
        for (when, sex), block in blocks.items():
            by_sex.setdefault(sex, {})[when] = block
        undated: list[tuple[str, dict[When | None, Block]]] = [
            (sex, {None: each.pop(None)}) for sex, each in sorted(by_sex.items()) if None in each
        ]
        for sex, dated in (*undated, *sorted(by_sex.items())):
            for variable, some in _by_form(name, sex, dated).items():
                is_exception = bool(undated) or (backed and len(some) == 1 and not self._starts_a_path(variable, some))
                times, values = self._series(variable, sex, some, backed=is_exception)
                if values is not None:
                    shape = (
                        len(self.starts[variable.time]) or 1,
                        1 + variable.by_sex,
                        variable.ages.size if variable.ages else 1,
                    )
                    if variable not in arrays:
                        arrays[variable] = np.full(shape, np.nan)
                    sexes = self._sexes(variable, sex, next(iter(some.values())))
                    arrays[variable][times, sexes] = values if isinstance(sexes, int) else values[:, None]
                    if self._is_carried(variable):
                        self._note_end(place, variable, sex, some, arrays[variable], is_exception=bool(undated))
        follows = backed and any(np.isnan(each).all(axis=(1, 2)).any() for each in arrays.values())
        if follows and any(map(self._is_carried, arrays)):
            self.note(
                tr(
                    f"AVISO: donde un lugar da {name} para una sola fecha futura, hasta ella sigue a su área mayor.",
                    f"WARNING: where a place gives {name} for one later date alone, until then it follows its area.",
                )
            )
        elif follows:
            self.note(
                tr(
                    f"AVISO: donde un lugar da {name} para una sola fecha, en las demás sigue a su área mayor. Sin "
                    "año, vale para todas.",
                    f"WARNING: where a place gives {name} for one date alone, it follows its larger area at the "
                    "others. With no year, it holds at all.",
                )
            )
        return arrays

    def _is_carried(self, variable: Variable) -> bool:
        return self.frame.has_outlook and variable in CARRIED

    def _starts_a_path(self, variable: Variable, blocks: dict[When | None, Block]) -> bool:
        return self._is_carried(variable) and all(when and when[0] <= self.frame.first_year for when in blocks)

    def _latest_of(self, variable: Variable, whens: tuple[When, ...]) -> series.Latest:
        middles = self.frame.middles(variable.time)
        by_period, is_migration = len(middles) < len(self.frame.dates), variable in MIGRATION
        return series.latest(
            whens, middles, by_period=by_period, is_migration=is_migration, is_flow=variable in MIGRANTS
        )

    def _note_end(
        self,
        place: str,
        variable: Variable,
        sex: str,
        blocks: dict[When | None, Block],
        cells: Array,
        *,
        is_exception: bool,
    ) -> None:
        """A figure with no year is the run's first. With dated exceptions beside it, it holds at all other times."""
        middles, last, before = np.array(self.frame.middles(variable.time)), np.nan, np.nan
        sexes = [SEXES.index(sex)] if variable.by_sex and sex else list(range(1 + variable.by_sex))
        if None in blocks or is_exception:
            year = float(middles[0] if None in blocks else middles[-1])
        else:
            whens = tuple(sorted(filter(None, blocks), key=lambda when: when[0]))
            year, *weights = self._latest(variable, whens)
            used = np.flatnonzero((weights[0] != 0) | (np.nan_to_num(weights[1]) != 0)).tolist()
            values = np.array([self._values(variable, sex, blocks[whens[i]]) for i in used])
            cells[np.flatnonzero(middles > year)[:, None], sexes] = weights[0][used] @ values
            if variable == v.ASFR or not variable.ages:
                last, before = (level(variable, each[used] @ values, 0).item() for each in weights)
        for each in sexes:
            self.ends[place, variable.key, each] = Carried(place, variable.key, each, year, last, before)

    def _series(
        self, variable: Variable, sex: str, blocks: dict[When | None, Block], *, backed: bool
    ) -> tuple[list[int] | slice, Array | None]:
        if None in blocks:
            return slice(None), np.array([self._values(variable, sex, blocks[None])])
        whens = tuple(sorted(filter(None, blocks), key=lambda when: when[0]))
        if fit := self._fit(variable, whens, backed):
            times, used, weights = fit
            values = np.array([self._values(variable, sex, blocks[whens[i]]) for i in used])
            same = (values == values[:1]).all(axis=0) & np.allclose(weights.sum(axis=1), 1)
            return times, np.where(same, values[:1], weights @ values) if times else None
        placed = {}
        for when in whens:
            if (variable.key, when) not in self._placed:
                self._placed[variable.key, when] = self._times(variable, when, first_of(blocks[when]))
            if isinstance(time := self._placed[variable.key, when], int):
                placed[time] = self._values(variable, sex, blocks[when])
        return list(placed), np.array(list(placed.values())) if placed else None

    def _fitted(
        self, variable: Variable, whens: tuple[When, ...], backed: bool
    ) -> tuple[list[int], list[int], Array] | None:
        """The run's times that get a value, the figures used and their weights. None if the series needs no fitting."""
        if self.frame.method == "1988" or variable.time in (Time.NONE, Time.ENDS) or variable in FITTED:
            return None
        starts, dates = self.starts[variable.time], self.starts[Time.DATE]
        by_period = len(starts) < len(dates)
        on_grid, outside = _on_and_off_the_grid(whens, starts, dates)
        if variable in MIGRANTS:
            self._tell_of_bare_years(variable, whens, starts[0])
        is_plain = on_grid + outside == len(whens) and not is_yearly(whens)
        if is_plain and (backed or on_grid == len(starts)):
            return None
        fit = series.fitted(whens, starts, by_period=by_period, is_flow=variable in MIGRANTS)
        own = self._own_times(variable, whens, fit, backed=backed)
        is_as_given = is_plain and len(own) == on_grid and self._is_carried(variable)
        if fit.is_yearly and by_period:
            self._tell_of_yearly_figures(variable)
        elif len(whens) > 1 and own and not is_as_given:
            self._tell_of_lines(variable, whens, own)
        if backed:
            fit = self._with_strays(variable, whens, fit, by_period=by_period)
        else:
            self._tell_of_held_times(variable, whens, fit, by_period=by_period)
        times = [time for time in range(len(starts)) if fit.inside[time] or not backed]
        used = np.flatnonzero(fit.weights[times].any(axis=0))
        return times, used.tolist(), fit.weights[times][:, used]

    def _own_times(self, variable: Variable, whens: tuple[When, ...], fit: series.Fit, *, backed: bool) -> list[str]:
        """The labels of the times that take their value from this series, and not from another or the outlook."""
        labels = self.frame.times(variable.time)
        own = list(compress(labels, fit.inside) if backed else labels)
        if not self._is_carried(variable):
            return own
        end = self._latest(variable, whens).year
        middles = dict(zip(labels, self.frame.middles(variable.time), strict=True))
        return [label for label in own if middles[label] <= end]

    def _tell_of_yearly_figures(self, variable: Variable) -> None:
        name = variable.name
        how = tr("se sumaron", "were added up") if variable.people else tr("se promediaron", "were averaged")
        self.note(
            tr(f"{name}: las cifras anuales {how} por quinquenio.", f"{name}: the yearly figures {how} by period.")
        )

    def _tell_of_lines(self, variable: Variable, whens: tuple[When, ...], own: list[str]) -> None:
        name, given = variable.name, f"{year_label(whens[0])} ... {year_label(whens[-1])}"
        self.note(
            tr(
                f"{name}: de las cifras de {given} salen, en línea recta, las de {listed(own, 3)}.",
                f"{name}: the figures for {given} give, along straight lines, those for {listed(own, 3)}.",
            )
        )

    def _tell_of_held_times(
        self, variable: Variable, whens: tuple[When, ...], fit: series.Fit, *, by_period: bool
    ) -> None:
        name, starts, labels = variable.name, self.starts[variable.time], self.frame.times(variable.time)
        held = [time for time in range(len(starts)) if not fit.inside[time]]
        if self._is_carried(variable):  # only those before the first figure: the later are the outlook's
            length = STEP if by_period else 1
            held = [time for time in held if starts[time] + length <= whens[0][0]]
        if beyond := listed([labels[time] for time in held], 4):
            self.held.add(name)
            self.note(
                tr(
                    f"AVISO: {name} no cubre {beyond}: allí sigue constante en su cifra más cercana.",
                    f"WARNING: {name} does not cover {beyond}: there it stays at its nearest figure.",
                )
            )

    def _tell_of_bare_years(self, variable: Variable, whens: tuple[When, ...], first: int) -> None:
        if any(end for _, end in whens) or series.are_single_years(whens, first, by_period=True, is_flow=True):
            return
        year = whens[0][0]
        self.note(
            tr(
                f"AVISO: {variable.name} de {year} se toma como el total de cinco años, {year}-{year + STEP}. Escriba "
                f"así el período si lo es; si es de un año, escriba {year}-{year + 1}.",
                f"WARNING: {variable.name} of {year} is taken as the total of five years, {year}-{year + STEP}. Write "
                f"the period so if it is; if it is one year's, write {year}-{year + 1}.",
            )
        )

    def _with_strays(
        self, variable: Variable, whens: tuple[When, ...], fit: series.Fit, *, by_period: bool
    ) -> series.Fit:
        """An exception for a year between the run's times would otherwise change nothing."""
        moved = series.strays(whens, self.starts[variable.time], fit, by_period=by_period)
        for time, figures in moved.items():
            given, label = (
                listed([year_label(whens[each]) for each in figures], 5),
                self.frame.times(variable.time)[time],
            )
            self.note(
                tr(
                    f"AVISO: {variable.name} de {given} se toma como de {label}: la corrida va de cinco en cinco años.",
                    f"WARNING: {variable.name} for {given} is taken as that of {label}: the run goes by five years.",
                )
            )
        return series.with_strays(fit, whens, moved, is_flow=variable in MIGRANTS)

    def _values(self, variable: Variable, sex: str, block: Block) -> list[float]:
        low, high = variable.range(self.frame.method)
        for entry in block.values():
            if not low <= entry.value <= high:
                try:
                    variable.check(entry.value, self.frame.method)
                except InputError as error:
                    raise entry.error(error.problem) from None
        if variable.ages and None not in block:
            return regrouped(block, variable, variable.ages, self.note, sex, self.frame.method)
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
        if spare_year:
            self.skipped.add((variable.name, when))  # the import names them
            return None
        if outside and self._is_carried(variable) and start < dates[0]:
            return None  # it may tell the outlook the trend
        if outside and variable.time not in (Time.NONE, Time.ENDS):
            self.skipped.add((variable.name, when))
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
    """Totals by sex as a total with its masculinity."""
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
    return arrays


def _on_and_off_the_grid(whens: tuple[When, ...], starts: Sequence[int], dates: Sequence[int]) -> tuple[int, int]:
    """How many figures are of just one of the run's times, and how many lie wholly outside the run."""
    by_period = len(starts) < len(dates)
    on_grid = sum(start in starts and (end is None or (by_period and end == start + STEP)) for start, end in whens)
    outside = sum(
        start not in starts and ((end or start + 1) <= dates[0] or start >= dates[-1]) for start, end in whens
    )
    return on_grid, outside
