"""A run's answers, as arrays with the groups on the first axis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from fucaraccio.language import tr
from fucaraccio.scenario.axes import SEX_NAMES, STEP, Ages, Array, Mask, Time
from fucaraccio.scenario.borrowed import Borrowed
from fucaraccio.scenario.boundaries import Boundaries
from fucaraccio.scenario.carried import Carried
from fucaraccio.scenario.catalogue import BY_KEY, OPTIONS, STORED
from fucaraccio.scenario.places import Places
from fucaraccio.scenario.proportions import Proportion
from fucaraccio.scenario.targets import Target
from fucaraccio.scenario.variable import Variable


@dataclass(frozen=True, eq=False)
class Scenario:
    """The answers of a run.

    `values` maps a variable's key to an array with the axes group, time, sex and age, less those that the
    variable does not vary by. A group that does not give a variable holds nan there. `areas` has what larger areas
    and the total give, by name and key; `resolution.resolve` works out from both what holds for each group.
    """

    name: str
    first_year: int
    years: int
    groups: tuple[str, ...]
    values: Mapping[str, Array] = field(default_factory=dict)
    options: Mapping[str, str] = field(default_factory=dict)
    part_of: Mapping[str, str] = field(default_factory=dict)  # of groups, and of larger areas
    skipped_tables: tuple[str, ...] = ()
    targets: tuple[Target, ...] = ()
    codes: Mapping[str, str] = field(default_factory=dict)
    levels: Mapping[str, str] = field(default_factory=dict)
    areas: Mapping[str, Mapping[str, Array]] = field(default_factory=dict)
    has_copies: bool = True  # whether what members have alike in `values` stands for their area's
    proportions: tuple[Proportion, ...] = ()
    carried: tuple[Carried, ...] = ()  # the series that the outlook carries on
    boundaries: Boundaries = field(default_factory=Boundaries)
    borrowed: Borrowed = field(default_factory=Borrowed)

    @property
    def places(self) -> Places:
        return Places(self.groups, self.part_of, self.codes, self.levels)

    def texts(self, place: str) -> dict[str, str]:
        """The text variables that a place has."""
        found = {"part_of": self.part_of, "code": self.codes, "level": self.levels}
        return {key: texts[place] for key, texts in found.items() if place in texts} | self.boundaries.texts(place)

    def renamed(self, new: Mapping[str, str]) -> "Scenario":
        """With other labels for some places."""

        def now(label: str) -> str:
            return new.get(label, label)

        return replace(
            self,
            groups=tuple(map(now, self.groups)),
            part_of={now(label): now(area) for label, area in self.part_of.items()},
            targets=tuple(target._replace(area=now(target.area)) for target in self.targets),
            proportions=tuple(each._replace(place=now(each.place)) for each in self.proportions),
            carried=tuple(each._replace(place=now(each.place)) for each in self.carried),
            codes={now(label): code for label, code in self.codes.items()},
            levels={now(label): level for label, level in self.levels.items()},
            areas={now(label): given for label, given in self.areas.items()},
            boundaries=self.boundaries.renamed(now),
        )

    def lasting(self, years: int) -> "Scenario":
        """The run cut short, or made longer with each series held at its last value."""
        return self if years == self.years else self.refitted(replace(self, years=years).with_options(until=""))

    def until(self, year: int) -> "Scenario":
        """The run with the periods that it takes to reach a year, where its results end."""
        years = year - self.first_year
        return self.lasting(-(-years // STEP) * STEP).with_options(until=str(year) if years % STEP else "")

    @property
    def interval_scale(self) -> float:
        return float(self.option("interval_scale") or 1)

    @property
    def last_year(self) -> int:
        return int(self.option("until") or self.dates[-1])

    @property
    def last_step(self) -> float:
        """How much of the last period the results cover: all of it, unless they end at a year within it."""
        return 1 - (self.dates[-1] - self.last_year) / STEP

    def ends_between_dates(self, time: Time) -> bool:
        """Whether a time axis has a last date that lies beyond the last year."""
        return self.last_step < 1 and self.times(time) == self.times(Time.DATE)

    def to_the_last_year(self, time: Time, values: Array) -> tuple[list[str], Array]:
        """A series as the results have it: a date beyond them gives way to the last year. Time is its first axis."""
        times = self.times(time)
        if not self.ends_between_dates(time):
            return times, values
        last = values[-2] + self.last_step * (values[-1] - values[-2])
        return [*times[:-1], str(self.last_year)], np.concatenate([values[:-1], [last]])

    def refitted(self, frame: "Scenario") -> "Scenario":
        """These answers on another frame's time axes, cut or held at their last value."""

        def fitted(given: Mapping[str, Array], axis: int) -> dict[str, Array]:
            found = dict(given)
            for key, values in given.items():
                if steps := len(frame.times(BY_KEY[key].time)):
                    found[key] = values.take(np.arange(steps), axis=axis, mode="clip")
            return found

        areas = {area: fitted(given, 0) for area, given in self.areas.items()}
        return replace(frame, values=fitted(self.values, 1), areas=areas)

    def option(self, key: str) -> str:
        return self.options.get(key, OPTIONS[key].values[0])

    def chosen_options(self) -> dict[str, str]:
        """The options that differ from their defaults."""
        return {key: self.option(key) for key in OPTIONS if self.option(key) != OPTIONS[key].values[0]}

    @property
    def method(self) -> str:
        return self.option("method")

    @property
    def has_outlook(self) -> bool:
        return self.option("outlook") == "yes"

    @property
    def regional(self) -> bool:
        return self.option("kind") == "regions"

    @property
    def dates(self) -> list[int]:
        return list(range(self.first_year, self.first_year + self.years + 1, STEP))

    def times(self, time: Time) -> list[str]:
        """The labels along a time axis."""
        if time is Time.FERTILITY:
            time = Time.PERIOD if self.option("fertility_by") == "period" else Time.DATE
        dates = self.dates
        if time is Time.PERIOD:
            return [f"{start}-{end}" for start, end in pairwise(dates)]
        return [str(date) for date in {Time.DATE: dates, Time.ENDS: [dates[0], dates[-1]]}.get(time, [])]

    def middles(self, time: Time) -> list[float]:
        """The dates along a time axis, or the middles of its periods."""
        return [(int(label[:4]) + int(label[-4:])) / 2 for label in self.times(time)]

    def shape(self, variable: Variable) -> tuple[int, ...]:
        """The shape of one group's values."""
        sizes = (len(self.times(variable.time)), 2 * variable.by_sex, variable.ages and variable.ages.size)
        return tuple(size for size in sizes if size)

    def __getitem__(self, variable: Variable) -> Array:
        if variable.key in self.values:
            return self.values[variable.key]
        return np.broadcast_to(np.nan, (len(self.groups), *self.shape(variable)))

    def given(self, variable: Variable) -> Mask:
        """Which groups give this variable."""
        if variable.key not in self.values:
            return np.zeros(len(self.groups), bool)
        values = self.values[variable.key]
        while values.ndim > 1:
            values = values[:, 0]
        return ~np.isnan(values)

    def states(self, variable: Variable) -> Mask:
        """Which groups give any part of this variable, if only one sex or one date."""
        if variable.key not in self.values:
            return np.zeros(len(self.groups), bool)
        values = self.values[variable.key]
        return np.asarray(~np.isnan(values).all(axis=tuple(range(1, values.ndim))))

    def filled(self, variable: Variable, default: float | Array) -> Array:
        """A variable's values, with a default where they are not given."""
        values = self[variable]
        if variable.key not in self.values:
            return np.broadcast_to(default, values.shape)
        return np.where(np.isnan(values), default, values)

    def stored(self) -> list[Variable]:
        """The variables that some group gives, in the order of the questions."""
        return [variable for variable in STORED if self.given(variable).any()]

    def stated(self) -> list[Variable]:
        """As `stored`, with those that are given only in part."""
        return [variable for variable in STORED if self.states(variable).any()]

    def blocks(self, variable: Variable, group: int) -> tuple[Array, Ages | None]:
        """One group's values on all three axes (time, sex, age), and the ages that it gives."""
        ages = variable.ages
        values = self[variable][group].reshape(-1, 1 + variable.by_sex, ages.size if ages else 1)
        if ages and variable.ragged:
            ages = ages.first(int((~np.isnan(values)).sum(axis=-1).max()))
            values = values[..., : ages.size]
        return values, ages

    def with_values(self, variable: Variable, values: Array | float, groups: Mask | None = None) -> "Scenario":
        """A copy in which `groups` (or all) have these values; nan takes the variable away."""
        merged = np.array(self[variable])
        merged[slice(None) if groups is None else groups] = values
        kept = {**self.values, variable.key: merged}
        if np.isnan(merged).all():
            del kept[variable.key]
        return replace(self, values=kept)

    def with_options(self, **options: str) -> "Scenario":
        return replace(self, options={**self.options, **options})

    def select(self, rows: slice | Sequence[int] | Mask) -> "Scenario":
        """The run of some of the groups, in that order."""
        if isinstance(rows, slice):
            groups = self.groups[rows]
        else:
            groups = tuple(self.groups[row] for row in np.arange(len(self.groups))[rows].tolist())
        return replace(self, groups=groups, values={key: values[rows] for key, values in self.values.items()})

    def group_label(self, group: int) -> str:
        word = tr("región", "region") if self.regional else tr("grupo", "group")
        return f"{word} {self.groups[group]}"

    def where(self, variable: Variable, index: Sequence[int]) -> list[str]:
        """The place of one value, for a message: group, year, sex, age."""
        axes = (
            self.times(variable.time),
            [str(name) for name in SEX_NAMES] * variable.by_sex,
            variable.ages.labels if variable.ages else [],
        )
        labels = [axis[i] for axis, i in zip(filter(None, axes), index[1:], strict=False)]
        return labels if variable.shared else [self.group_label(index[0]), *labels]


def numbered(count: int) -> tuple[str, ...]:
    """The names of groups that have none."""
    return tuple(str(number) for number in range(1, count + 1))
