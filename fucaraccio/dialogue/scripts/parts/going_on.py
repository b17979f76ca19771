"""A series under review whose later figures were the outlook's: Enter leaves them to it, from the user's last."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.model.outlook.carrying import carried_on
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array, Mask
from fucaraccio.scenario.carried import CARRIED, Carried
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements, cells_of, marked
from fucaraccio.scenario.variable import Variable

LEFT_TO_IT = "="  # Enter's answer there. Unlike the figure that it shows, it is still right after going back
NEVER = -1


class Mark(NamedTuple):
    middles: tuple[float, ...]  # of the times at which the outlook wrote the figure
    is_own: bool  # the series is the place's, and not a larger area's


Marks = dict[tuple[str, int, int], Mark]  # by the variable's key, the place's number and the sex


def marks_of(run: Scenario, places: Sequence[str]) -> Marks:
    """For each of these places, those of the series that it has or follows."""
    if not run.carried:
        return {}
    run = without_copies(run)
    (tree, table), found = Statements.of(run), {}
    rows, written = {name: row for row, name in enumerate(tree.names)}, {each[:3]: at for each, _, at in marked(run)}
    for variable in CARRIED:
        middles = np.array(run.middles(variable.time))
        for sex, given in enumerate(~np.isnan(cells_of(table, variable)[:, :, -1, 0]).T):
            nearest = tree.nearest(given)
            for number, place in enumerate(places):
                origin = nearest[rows[place]]
                if origin >= 0 and (key := (tree.names[origin], variable.key, sex)) in written:
                    found[variable.key, number, sex] = Mark(tuple(middles[written[key]]), key[0] == place)
    return found


class GoingOn:
    """One place's series of one variable, while it is being answered. Cells go by time, sex and age."""

    def __init__(self, part: Scenario, variable: Variable, saved: Array, marks: Sequence[Mark | None]) -> None:
        """`part` is the place as a run. The outlook also has the times that are added to those `saved`."""
        self.part, self.variable, self.saved = part, variable, saved
        self.middles = part.middles(variable.time)
        self.is_own = [bool(mark and mark.is_own) for mark in marks]
        self.was_its: Mask = np.array([np.isin(self.middles, mark.middles if mark else ()) for mark in marks]).T
        self.was_its[len(saved) :] = True
        self.last_given = [NEVER] * len(marks)  # by sex, the last time that was answered with a figure
        self.is_changed = [False] * len(marks)
        self.goes_on_from: dict[int, int] = {}  # by sex, the time from which the outlook is to be worked out again
        self._paths: dict[int, Array] = {}

    def given(self, time: int, sex: int, age: int, figure: float) -> None:
        is_saved = time < len(self.saved) and age < self.saved.shape[2] and figure == self.saved[time, sex, age]
        self.is_changed[sex] |= not is_saved
        self.last_given[sex], self._paths = time, {}
        self.goes_on_from.pop(sex, None)

    def left(self, time: int, sex: int) -> None:
        """Enter has left this figure to the outlook."""
        if self._moves(time, sex):
            self.goes_on_from[sex] = self.last_given[sex]

    def series(self) -> list[Carried]:
        """Those to be carried on anew."""
        return [self._carried(sex, time) for sex, time in self.goes_on_from.items()]

    def figure(self, cells: Array, time: int, sex: int, age: int) -> float:
        """The outlook's, given the answers so far."""
        if not self._moves(time, sex):
            has_it = time < len(self.saved) and age < self.saved.shape[2]
            return float(self.saved[time, sex, age]) if has_it else np.nan
        if sex not in self._paths:
            self._paths[sex] = self._worked_out(cells, sex)
        return float(self._paths[sex][time, sex, age])

    def _moves(self, time: int, sex: int) -> bool:
        if time >= len(self.saved):
            return self.last_given[sex] != NEVER
        # The outlook of one sex's mortality looks at the other's.
        is_moved = self.is_changed[sex] or (self.is_own[sex] and any(self.is_changed))
        return is_moved and NEVER < self.last_given[sex] < time

    def _carried(self, sex: int, time: int) -> Carried:
        return Carried(self.part.groups[0], self.variable.key, sex, self.middles[time])

    def _worked_out(self, cells: Array, asked: int) -> Array:
        held, series = np.array(cells), []
        for sex, last in enumerate(self.last_given):
            if last == NEVER:  # it has not been asked yet
                last = int(np.flatnonzero(~self.was_its[:, sex]).max(initial=0))
                held[: last + 1, sex, : self.saved.shape[2]] = self.saved[: last + 1, sex]
            held[last + 1 :, sex] = held[last, sex]
            if sex == asked or self.is_own[sex] or self.is_changed[sex]:  # or else it goes on following its area
                series.append(self._carried(sex, last))
        values = {self.variable.key: held.reshape(1, *self.part.shape(self.variable))}
        if self.variable == v.MEAN_AGE:
            values[v.TFR.key] = self.part[v.TFR]
        alone = Scenario("", self.part.first_year, self.part.years, self.part.groups, values, self.part.options)
        try:
            return carried_on(replace(alone, carried=tuple(series)))[self.variable].reshape(cells.shape)
        except InputError:  # a faulty life table, which is refused once it is whole
            return held
