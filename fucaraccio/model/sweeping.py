"""Every combination of some alternative answers, projected in batches of runs stacked as groups."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fucaraccio import limits, numerals
from fucaraccio.errors import InputError, at
from fucaraccio.language import quoted, tr
from fucaraccio.model.calibration import calibrate_groups
from fucaraccio.model.indicators import indicators
from fucaraccio.model.projection import project_stacked
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import breakdown
from fucaraccio.scenario import changes
from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.catalogue import BY_KEY
from fucaraccio.scenario.changes import Setting
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.resolution import resolved
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.stating import Change

BATCH = 40_000  # runs times groups times dates
_EVEN_STEPS = re.compile(r"([^:]+:[^:]+):([^:]+)")


class Axis(NamedTuple):
    setting: Setting
    alternatives: list[str]


def axis_of(text: str) -> Axis:
    setting = changes.parse_setting(text)
    if setting.key not in BY_KEY or setting.key.startswith("standard_"):
        raise InputError(
            tr(
                f"{setting.key} no se puede barrer. Use replay --set para cada valor, y compare.",
                f"{setting.key} cannot be swept. Use replay --set for each value, and compare.",
            )
        )
    if re.search("[;|]", setting.values):
        return Axis(setting, [each.strip() for each in re.split("[;|]", setting.values) if each.strip()])
    words = re.split(r",?\s+", setting.values)
    if len(words) == 1 and re.fullmatch(r"[^,.]+,[^,.]+", words[0]) and not words[0].startswith("0,"):
        raise InputError(
            tr(
                f"{quoted(words[0])} puede ser un número o dos. Separe las alternativas con espacios.",
                f"{quoted(words[0])} may be one number or two. Separate the alternatives with spaces.",
            )
        )
    return Axis(setting, [each for word in words for each in _alternatives(word, BY_KEY[setting.key].people)])


def _alternatives(word: str, count: bool) -> list[str]:
    if found := _EVEN_STEPS.fullmatch(word):
        steps = numerals.whole(found[2], 2)
        limits.SWEEP_RUNS.check(steps)
        return [numerals.exact(value, count=count) for value in numerals.series(found[1], steps, count=count)]
    is_list = "," in word and not all(map(numerals.is_number, word.split(":")))
    return word.split(",") if is_list else [word]


class Sweep:
    def __init__(
        self, scenario: Scenario, axes: Sequence[Axis], look: Callable[[Projection], None] = lambda _: None
    ) -> None:
        """`look` is shown each batch's results."""
        self.scenario, self.axes, self.look = scenario, axes, look
        self.shape = tuple(len(axis.alternatives) for axis in axes)
        self.size = math.prod(self.shape)
        limits.SWEEP_RUNS.check(self.size)
        if len({axis.setting.target for axis in axes}) < len(axes):
            raise InputError(tr("una clave se repite. Déjela una vez.", "a key is repeated. Give it once."), "--vary")
        self.statements = Statements.of(without_copies(scenario))
        self.steps: list[tuple[int, Change, Array]] = []  # each axis's number, its change and its alternatives' values
        self.remarks: list[str] = []
        self.varied = np.zeros(len(scenario.groups), bool)  # the groups whose figures some axis changes
        so_far, settings = self.statements, [axis.setting for axis in axes]
        for number, (setting, alternatives) in sorted(enumerate(axes), key=lambda each: changes.order(each[1].setting)):
            with at(f"--vary {setting.target}"):
                if not alternatives:
                    raise InputError(tr("faltan las alternativas.", "the alternatives are missing."))
                change = changes.change_of(scenario, so_far, setting, settings)
                written = [
                    changes.written(scenario, setting._replace(values=each), self.remarks.append)
                    for each in alternatives
                ]
                self.steps.append((number, change, np.array([change.spread(so_far, each) for each in written])))
                self.remarks += [*scenario.places.namesakes(setting.group), *change.remarks(so_far)]
                tree = so_far.tree
                self.varied |= ((tree.nearest(change.rows) >= 0) & (tree.nearest(change.kept) < 0))[tree.is_group]
                so_far = change.made(so_far, self.steps[-1][2][0])
        self.batch = max(1, BATCH // (len(scenario.groups) * len(scenario.dates)))

    def batches(self) -> Iterator[range]:
        return (range(start, min(start + self.batch, self.size)) for start in range(0, self.size, self.batch))

    def choices(self, runs: range) -> list[list[str]]:
        """For each axis, its alternative in each of these runs."""
        picks = np.unravel_index(runs, self.shape)
        return [[axis.alternatives[i] for i in pick.tolist()] for axis, pick in zip(self.axes, picks, strict=True)]

    def outcomes(self, runs: range) -> dict[str, Array]:
        """The indicators of each run's total population at the last date."""
        try:
            return self._outcomes(runs)
        except InputError as error:
            if len(runs) > 1:  # halve the batch until the run at fault is alone, to name it
                self.outcomes(runs[: len(runs) // 2])
                self.outcomes(runs[len(runs) // 2 :])
            named = zip(self.axes, self.choices(runs), strict=True)
            error.where.insert(0, " ".join(f"{axis.setting.target}={choice[0]}" for axis, choice in named))
            raise

    def _outcomes(self, runs: range) -> dict[str, Array]:
        groups = len(self.scenario.groups)
        stacked, picks = self.statements.repeated(len(runs)), np.unravel_index(runs, self.shape)
        for number, change, values in self.steps:
            stacked = change.repeated(len(runs)).made(stacked, values[picks[number]].reshape(-1, *values.shape[2:]))
        found = resolved(stacked)
        result = project_stacked(found._replace(run=calibrate_groups(found.run).scenario), groups)
        self.look(result)
        people, years = result.population, breakdown.years_of(result, yearly=False)
        if years != result.dates:
            people = breakdown.counts(result, breakdown.spans_of((), breakdown.open_age(result))).by_age
        totals = sum(people[group::groups] for group in range(1, groups)) + people[::groups]
        return {key: values[:, -1] for key, values in indicators(totals, years).items()}
