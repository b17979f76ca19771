"""A run that is held to another from now on: what it had borrowed from the earlier one, it takes from this one.

The answers say which topics were borrowed. In those, a figure that the earlier run would not lend has been edited,
and holds.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import listed, printable, tr
from fucaraccio.names import shell_word
from fucaraccio.scenario.axes import Mask
from fucaraccio.scenario.borrowed import Borrowed
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.loading import load
from fucaraccio.scenario.resolution import resolved
from fucaraccio.scenario.restating import differing
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import Variable
from fucaraccio.sheets.assemble.borrowing import TOPICS, Topic, as_lent, borrowed_topics
from fucaraccio.sheets.assemble.holding import answers_of
from fucaraccio.storage import Tell


class Following:
    def __init__(self, run: Scenario, other: Scenario, *, beside: Path = Path()) -> None:
        """`run` is as it was saved. The earlier run is looked for `beside` it."""
        self.other, self.name = other, printable(other.name)
        self.saved = Statements.of(without_copies(run))
        self.earlier: Scenario | None = None  # as it would lend
        self.earlier_name = printable(run.borrowed.run)
        if run.borrowed.topics:
            with suppress(InputError):
                self.earlier = _lent(run, load(answers_of(self.earlier_name, beside)))

    def lent(self, run: Scenario) -> Scenario | None:
        """The run with all the other's assumptions."""
        return _lent(run, self.other)

    def followed(self, run: Scenario, tell: Tell) -> Scenario:
        """`run` is the saved one, perhaps with other years."""
        topics = [each for each in borrowed_topics(run) if self._has_unedited(each)]
        lent = self.lent(run) if topics else None
        if lent is None:
            return run
        changed = []
        for topic in topics:
            before, run = run, self._with_topic(run, lent, topic)
            if _differ(before, run, topic):
                changed.append(str(topic.name))
        if changed:
            tell(
                tr(
                    f"Los supuestos que se tomaron de {self.earlier_name} pasan a ser los de {self.name}: "
                    f"{listed(changed)}.",
                    f"The assumptions that were taken from {self.earlier_name} are now those of {self.name}: "
                    f"{listed(changed)}.",
                )
            )
        return replace(run, borrowed=Borrowed(self.name, tuple(each.key for each in topics)))

    def _own(self, subject: Sequence[Variable]) -> Mask:
        """The places at which the saved run says something else than the earlier one would lend."""
        assert self.earlier
        return differing(self.saved.table, Statements.of(self.earlier).table, subject)

    def _has_unedited(self, topic: Topic) -> bool:
        """Without the earlier run it cannot be known."""
        return self.earlier is not None and bool((self.saved.says(topic.paths) & ~self._own(topic.paths)).any())

    def _with_topic(self, run: Scenario, lent: Scenario, topic: Topic) -> Scenario:
        assert self.earlier
        statements, theirs, carried = Statements.of(without_copies(run)), Statements.of(lent), list(run.carried)
        for subject in topic.subjects:
            follows = statements.tree.nearest(self._own(subject)) < 0
            follows |= self.saved.says(subject) & ~self._own(subject)
            for variable in subject:
                statements = statements.stating(variable, theirs.table[variable][follows], follows)
            places = np.array(statements.tree.names)[follows].tolist()
            series = {(place, variable.key) for place in places for variable in subject}
            carried = [each for each in carried if each[:2] not in series]
            carried += [each for each in lent.carried if each[:2] in series]
        options = {key: lent.option(key) for key in topic.options if run.option(key) == self.earlier.option(key)}
        return replace(statements.scenario(), carried=tuple(carried)).with_options(**options)

    def warnings(self, run: Scenario, lent: Scenario) -> Iterator[str]:
        """Of the assumptions in which the finished run differs from itself as `lent`."""
        ours, theirs = Statements.of(without_copies(run)), Statements.of(lent)
        keys = [key for topic in TOPICS for key in _not_followed(ours, theirs, topic)]
        if not keys:
            return
        which, here, there = listed(keys), shell_word(run.name), shell_word(self.name)
        commands = f"fucaraccio compare {here} {there}", f"fucaraccio replay {here} --as {shell_word(f'{run.name}-2')}"
        yield tr(
            f"AVISO: se cumplen los totales de {self.name}, pero con otros supuestos que los suyos: {which}. La "
            "diferencia se anota sobre todo como migración. Para verlos, y para darlos:\n"
            f"  {commands[0]}\n  {commands[1]} --set LUGAR.CLAVE=VALORES",
            f"WARNING: the totals of {self.name} are met, but with other assumptions than its own: {which}. The "
            "difference is booked mostly as migration. To see them, and to give them:\n"
            f"  {commands[0]}\n  {commands[1]} --set PLACE.KEY=VALUES",
        )


def made_own(run: Scenario, keys: Collection[str]) -> Scenario:
    """A topic that the user gives for the whole run is borrowed no longer, even if the figures are the same."""
    topics = [topic.key for topic in borrowed_topics(run) if not any(each.key in keys for each in topic.paths)]
    return replace(run, borrowed=run.borrowed._replace(topics=tuple(topics)))


def _lent(run: Scenario, other: Scenario) -> Scenario | None:
    return None if "1988" in (run.method, other.method) else as_lent(run, other)


def _differ(one: Scenario, other: Scenario, topic: Topic) -> bool:
    tables = [Statements.of(without_copies(each)).table for each in (one, other)]
    if any(one.option(key) != other.option(key) for key in topic.options):
        return True
    return bool(differing(tables[0], tables[1], (*topic.paths, *topic.companions)).any())


def _not_followed(ours: Statements, theirs: Statements, topic: Topic) -> list[str]:
    """The keys of what the other run assumes, where areas here assume something else. Groups' own figures aside."""
    tree, says = ours.tree, theirs.says(topic.paths)
    if not says.any():
        return []
    places = ours.says(topic.paths) & ~tree.is_group | says
    here, there = (resolved(each).places.select(places) for each in (ours, theirs))
    is_off = differing(ours.table, theirs.table, topic.paths)[places] & differing(here, there, topic.paths)
    keys = [each.key for each in topic.paths if theirs.says([each]).any()] if is_off.any() else []
    return keys + [key for key in topic.options if ours.table.option(key) != theirs.table.option(key)]
