"""Another run's assumptions, for a run of the same places or of their parts."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from fucaraccio.language import Text, printable
from fucaraccio.model.outlook.carrying import lengthened
from fucaraccio.scenario import catalogue, hierarchy
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import TOTAL, Array
from fucaraccio.scenario.borrowed import Borrowed
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.matching import Matching
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.sharing import sizes
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import Variable


class Topic(NamedTuple):
    key: str  # in the answers file
    name: Text
    ways: tuple[Variable, ...]
    companions: tuple[Variable, ...]
    options: tuple[str, ...]

    @property
    def paths(self) -> tuple[Variable, ...]:
        """Counts of births and deaths are a place's own."""
        return tuple(variable for variable in self.ways if variable not in catalogue.EVENTS)

    @property
    def subjects(self) -> list[tuple[Variable, ...]]:
        """What is lent, in the parts that a place can give apart."""
        return [self.paths, *((each,) for each in self.companions)]


TOPICS = (
    Topic(
        "fertility",
        Text("fecundidad", "fertility"),
        catalogue.FERTILITY,
        (*catalogue.MARRIAGE, v.MEAN_AGE, v.FERTILITY_FACTOR, v.SEX_RATIO_AT_BIRTH),
        ("fertility_by", "variant"),
    ),
    Topic(
        "mortality",
        Text("mortalidad", "mortality"),
        catalogue.MORTALITY,
        (v.SURVIVAL_FACTOR, v.STANDARD_MX, v.STANDARD_QX),
        ("mortality_model",),
    ),
    Topic("migration", Text("migración", "migration"), catalogue.MIGRATION, (r.MIGRANT_SHARE,), ("migration_timing",)),
)

SAME_SIZE = 1e-6  # two counts of a place that differ by less differ only by rounding


def with_assumptions_of(run: Scenario, other: Scenario) -> Scenario:
    """For each topic of which the run says nothing. It comes back itself if there is nothing to take."""
    if other.method == "1988":
        return run
    other, ours = _lender(run, other)
    theirs = Statements.of(other)
    for topic in TOPICS:
        if theirs.says(topic.paths).any() and not Statements.of(run).says(topic.ways).any():
            run = run.refitted(run.with_options(**{key: other.option(key) for key in topic.options}))
            for subject in topic.subjects:
                run = _taking(run, other, subject, ours)
            if Statements.of(run).says(topic.paths).any():
                run = replace(run, borrowed=Borrowed(printable(other.name), (*run.borrowed.topics, topic.key)))
    return run


def borrowed_topics(run: Scenario) -> list[Topic]:
    return [each for each in TOPICS if each.key in run.borrowed.topics]


def as_lent(run: Scenario, other: Scenario) -> Scenario:
    """The run with the other's assumptions in place of all its own, on its own time axes."""
    statements, (other, ours) = Statements.of(without_copies(run)), _lender(run, other)
    subjects = [subject for topic in TOPICS for subject in topic.subjects]
    bare = statements.without(chain(*subjects), np.ones(len(statements.tree.names), bool)).scenario()
    options = {key: other.option(key) for topic in TOPICS for key in topic.options if key != "fertility_by"}
    run = replace(bare, carried=()).with_options(**options)
    for subject in subjects:
        run = _taking(run, other, subject, ours)
    return run


def _lender(run: Scenario, other: Scenario) -> tuple[Scenario, dict[str, str]]:
    """The other run, as long as this one if it has an outlook; and what its places are called here."""
    other = without_copies(other)
    if other.has_outlook and run.dates[-1] > other.dates[-1]:
        other = lengthened(other, other.until(run.dates[-1]))
    ours = Matching(other.places, run.places).found
    if len(other.groups) == 1 and not ours:
        return other, {other.groups[0]: TOTAL}
    return other, ours if TOTAL in ours.values() else {TOTAL: TOTAL} | ours


def _people(scenario: Scenario) -> dict[str, float]:
    people = sizes(scenario)
    return {
        name: people[rows].sum() for name, rows in hierarchy.rows_by_name(scenario.groups, scenario.part_of).items()
    }


def _taking(run: Scenario, other: Scenario, subject: Sequence[Variable], ours: dict[str, str]) -> Scenario:
    """A place that is not here leaves its figures to those of its parts that are. Migrants go by the people here."""
    statements, theirs = Statements.of(run), Statements.of(other)
    if statements.says(subject).any() or not theirs.says(subject).any():
        return run
    origins = dict(zip(theirs.tree.names, theirs.tree.nearest(theirs.says(subject)).tolist(), strict=True))
    here, there, names, carried = _people(run), _people(other), np.array(statements.tree.names), list(run.carried)
    for variable in (each for each in subject if theirs.says([each]).any()):
        if variable.shared:
            values = _on_our_dates(theirs.table[variable][0], variable, other, run)
            statements = statements.stating(variable, values, statements.tree.is_group)
            continue
        stated = np.array(statements.table[variable])
        for place, row in ((place, origins[place]) for place in ours if origins[place] >= 0):
            source = theirs.tree.names[row]
            if source != place and source in ours:
                continue
            values = _on_our_dates(theirs.table[variable][row], variable, other, run)
            share = here[ours[place]] / there[source] if variable.people and there[source] else 1
            share = 1 if abs(share - 1) < SAME_SIZE else share
            stated[names == ours[place]] = share * values
            if run.first_year == other.first_year and share == 1:
                marks = (each for each in other.carried if each[:2] == (source, variable.key))
                carried += [each._replace(place=ours[place]) for each in marks]
        statements = statements.stating(variable, stated, np.ones(len(names), bool))
    return replace(statements.scenario(), carried=tuple(carried))


def _on_our_dates(values: Array, variable: Variable, other: Scenario, run: Scenario) -> Array:
    """Along straight lines, and held beyond the ends."""
    theirs, ours = other.middles(variable.time), run.middles(variable.time)
    if not theirs:
        return values
    return np.apply_along_axis(lambda series: np.interp(ours, theirs, series), 0, values)
