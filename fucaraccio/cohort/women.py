"""A batch of simulated women: what is drawn for each at the start, and her state from month to month."""

from copy import copy
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fucaraccio.cohort.preset import LAST_AGE, Preset
from fucaraccio.cohort.schedules import Integers, Steps
from fucaraccio.scenario.axes import Array, Mask

NEVER = 20_000  # a month that does not come
Months = NDArray[np.int16]


class Event:
    """Plain numbers: numpy compares arrays with an Enum's members several times slower."""

    MARRIAGE, WIDOWHOOD, DIVORCE, LIVE_BIRTH, FOETAL_LOSS, STILLBIRTH = range(6)
    ABORTION, CHILD_DEATH, CONTRACEPTION, STERILISATION, STERILITY, DEATH = range(6, 12)


EVENT_NAMES = [name.lower() for name in vars(Event) if name.isupper()]


class Women:
    def __init__(self, preset: Preset, size: int, random: np.random.Generator) -> None:
        self.preset, self.size, self.random = preset, size, random
        self.months = len(preset.ages)  # to age 50; `ages` goes on to the latest menopause
        self.ages = preset.ages_to(max(LAST_AGE, preset.menopause.high if preset.menopause else 0))
        self.edges = self.ages[0] + np.arange(self.months + 1) / preset.months_per_year
        self.log: list[tuple[Integers, Any, Any]] = []  # women, months, events

        marriage = preset.first_marriage
        everyone = preset.cohort == "marriage"
        self.marriage_age = marriage.ages_at(random.random(size) * (marriage.values[-1] if everyone else 1))
        self.first_marriage = self.month_at(self.marriage_age - 0.5 / preset.months_per_year)
        self.menopause = preset.menopause.draw(random, size) if preset.menopause else np.full(size, np.inf)
        self.sterile_age = np.minimum(preset.sterility.ages_at(random.random(size)), self.menopause)
        exposed_from = np.minimum(self.first_marriage, self.months) if everyone else np.zeros(size, int)
        self.death = self.wait(preset.women_death.hazard(self.edges), exposed_from)
        self.group = random.choice(len(preset.groups), size, p=[group.share for group in preset.groups])
        self.personal = preset.personal.draw(random, size) if preset.personal else np.ones(size)
        self.desired = preset.desired_children.draw(random, size)
        self.spacing = preset.spacing.draw(random, size)

        self.fertile_until = np.minimum(self.month_at(self.sterile_age), self.death)
        self.next_change, self.next_event = self.first_marriage.copy(), self._all(Event.MARRIAGE)
        self.married, self.sterilised = np.zeros(size, bool), np.zeros(size, bool)
        self.unions, self.union_start = self._all(0), self._all(NEVER)
        self.due, self.outcome, self.susceptible_from = self._all(-1), self._all(0), self._all(0)
        self.parity, self.living, self.last_birth = self._all(0), self._all(0), self.first_marriage.copy()
        self.last_conception = self._all(-1)  # of a child who is born alive
        self.postpartum, self.postpartum_squared = np.zeros(size), np.zeros(size)  # sums over her births

    def as_now(self) -> "Women":
        kept = copy(self)
        vars(kept).update(
            {key: copy(value) for key, value in vars(self).items() if isinstance(value, np.ndarray | list)}
        )
        return kept

    def _all(self, value: int) -> Months:
        return np.full(self.size, value, np.int16)

    def month_at(self, age: Any) -> Months:
        """The first month that starts at or after an age."""
        months = np.ceil((np.minimum(age, 99) - self.ages[0]) * self.preset.months_per_year - 1e-9)
        return np.where(months > self.months, NEVER, np.maximum(months, 0)).astype(np.int16)

    def wait(self, hazard: Array, since: Any) -> Months:
        """The month, after `since`, by whose start an event with this cumulative hazard has happened."""
        reached = hazard[since] + self.random.exponential(size=len(since))
        month, in_time = np.full(len(since), NEVER, np.int16), reached < hazard[-1]
        month[in_time] = hazard.searchsorted(reached[in_time], side="right")
        return month

    def chance(self, steps: Steps, who: Integers, month: int, available_from: float = 0) -> Array:
        if steps.by == "parity":
            return steps.at(self.parity[who])
        if steps.by == "gap":
            return steps.at(self.gap(who))
        if steps.by == "open_interval":
            return steps.at(month - self.last_birth[who])
        return np.full(
            len(who), steps.at(self.ages[month] if steps.by == "age" else month - self.month_at(available_from))
        )

    def lot(self, chance: Array) -> Mask:
        return self.random.random(len(chance)) < chance

    def gap(self, who: Integers) -> Integers:
        """Children desired less children alive."""
        return self.desired[who] - self.living[who]

    def record(self, who: Integers, month: Any, event: Any) -> None:
        if len(who):
            self.log.append((who, month, event))

    def events(self) -> tuple[Integers, Integers, Integers]:
        """Woman, month and event of all that happened, by woman and in order of time."""
        entries = [np.zeros((3, 0), int), *(np.stack(np.broadcast_arrays(*entry)) for entry in self.log)]
        who, month, event = np.concatenate(entries, axis=1)
        order = np.lexsort(np.array([month, who & 0xFFFF, who >> 16], np.uint16))  # short keys sort fastest
        return who[order], month[order], event[order]
