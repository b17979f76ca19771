"""The engine's monthly process for women who are all alike, as shares of the cohort instead of draws.

A state has four axes: months until something happens, use of contraception, parity, and powers 0 to 2 of the month of
the last birth, from which intervals come. Women are followed as if none became sterile; each conception then counts by
the share who are still fertile.
"""

import numpy as np

from fucaraccio.cohort.planning import CONCEIVING_AND_CARRYING
from fucaraccio.cohort.preset import Preset
from fucaraccio.cohort.schedules import Counts, Steps
from fucaraccio.scenario.axes import Array

NEVER_USED, HAS_USED = 0, 1  # then 1, 2 ... months of use to go; the last is use until the next birth
LOSS, STILLBIRTH, LIVE_BIRTH = range(3)
NEGLIGIBLE = 1e-11


def _shares(counts: Counts, size: int = 0) -> Array:
    chances = counts.chances[: np.flatnonzero(counts.chances > NEGLIGIBLE)[-1] + 1]
    return np.pad(chances / chances.sum(), (0, max(size - chances.size, 0)))


def _least(counts: Counts) -> int:
    return int(np.flatnonzero(counts.chances)[0])


class _Use:
    """Contraception: who begins, and for how long."""

    def __init__(self, preset: Preset) -> None:
        self.preset, self.ages = preset, preset.ages
        months = len(self.ages)
        self.parities = np.arange(months // (_least(preset.live_birth_months) + _least(preset.after_live_birth)) + 2)
        self.gap, self.spacing = _least(preset.desired_children) - self.parities, _least(preset.spacing)
        self.available = self.month_at(preset.planning_from)
        self.is_drawn = preset.pattern == "developing" or preset.spacing_rule == "duration"
        longest = self.spacing * (int(self.gap[0]) if preset.spacing_rule == "marriage" else 1)
        if self.is_drawn:
            longest = preset.longest_use if preset.stop_monthly.values.any() or preset.longest_use < months else 1
        self.size = 1 if preset.pattern == "none" else min(longest, months) + 3

    def month_at(self, age: float) -> int:
        return int(self.ages.searchsorted(age - 1e-9))

    def chance(self, steps: Steps, month: int, available_from: float = 0) -> Array:
        """By parity."""
        states = {"parity": self.parities, "gap": self.gap, "age": self.ages[month]}
        return steps.at(states.get(steps.by, month - self.month_at(available_from))) * np.ones(self.parities.size)

    def _planned(self, steps: Steps, month: int) -> Array:
        return self.chance(steps, month, self.preset.planning_from)

    def _lengths(self, month: int) -> Array:
        """The share of those who begin that goes to each state of use, by parity."""
        months = np.arange(-1, self.size - 1)[:, None]
        if self.is_drawn:
            first, monthly = (
                self._planned(each, month) for each in (self.preset.stop_at_once, self.preset.stop_monthly)
            )
            lasting = (1 - first) * (1 - monthly) ** np.maximum(months - 2, 0) * (months <= self.preset.longest_use)
            at_least = np.where(months <= 1, 1, lasting)
        else:
            by_marriage = self.preset.spacing_rule == "marriage"
            left = (
                self.spacing * (self.parities + 1) - month if by_marriage else self.spacing
            ) - CONCEIVING_AND_CARRYING
            at_least = (months <= np.where(self.gap > 0, np.maximum(left, 0), np.inf)).astype(float)
        return -np.diff(at_least, axis=0, append=0)

    def at_marriage_or_birth(self, women: Array, month: int) -> Array:
        """From shares by use and parity."""
        after = np.zeros_like(women)
        after[NEVER_USED], after[HAS_USED : HAS_USED + 1] = women[NEVER_USED], women[HAS_USED:].sum(axis=0)
        if self.preset.pattern != "developed" or month < self.available:
            return after
        starting = after[NEVER_USED] * self._planned(self.preset.start, month)
        planning = self._lengths(month) * (starting + after[HAS_USED])
        planning[NEVER_USED] = after[NEVER_USED] - starting
        return planning

    def monthly(self, women: Array, month: int) -> None:
        if self.preset.pattern == "developing" and month >= self.available:
            chances = np.stack([self._planned(each, month) for each in (self.preset.start, self.preset.reentry)])
            starting = women[:, :2] * chances[..., None]
            women[:, :2] -= starting
            women += starting.sum(axis=1, keepdims=True) * self._lengths(month)[..., None]

    def unprotected(self, month: int) -> Array:
        return 1 - (np.arange(self.size) > HAS_USED)[:, None] * self._planned(self.preset.effectiveness, month)

    def pass_a_month(self, women: Array) -> None:
        if self.size > 3:
            women[:, HAS_USED] += women[:, HAS_USED + 1]
            women[:, HAS_USED + 1 : -2], women[:, -2] = women[:, HAS_USED + 2 : -1], 0


def births(preset: Preset, fecundability: Array, fertile: Array) -> Array:
    """By month, the mother's parity before, and power of the month of her last birth or her marriage."""
    use, ages = _Use(preset), preset.ages
    durations = (preset.foetal_loss_months, preset.stillbirth_months, preset.live_birth_months, preset.abortion_months)
    longest = max(_shares(each).size for each in durations)
    *natural, induced = (_shares(each, longest) for each in durations)
    pauses = [_shares(each) for each in (preset.after_loss, preset.after_stillbirth, preset.after_live_birth)]
    state = (use.size, use.parities.size, 3)
    waiting, pregnant = np.zeros((max(each.size for each in pauses), *state)), np.zeros((3, longest, *state))
    counted = np.zeros((len(ages) + longest, *state[1:]))
    waiting[0, NEVER_USED, 0, 0] = 1
    waiting[0, ..., 0] = use.at_marriage_or_birth(waiting[0, ..., 0], 0)
    for month, age in enumerate(ages):
        use.monthly(waiting, month)
        mothers = use.at_marriage_or_birth(np.roll(pregnant[LIVE_BIRTH, 0, ..., 0], 1, axis=-1), month)
        ended = (*pregnant[:LIVE_BIRTH, 0], mothers[..., None] * [1, month, month**2])
        for pause, women in zip(pauses, ended, strict=True):
            waiting[: pause.size] += np.multiply.outer(pause, women)
        if preset.sterilisation.values.any() and age >= preset.sterilisation_from:
            waiting *= 1 - use.chance(preset.sterilisation, month, preset.sterilisation_from)[:, None]
        conceiving = (
            waiting[0] * (fecundability[month] * use.chance(preset.factor, month) * use.unprotected(month))[..., None]
        )
        waiting[0] -= conceiving
        lost, dead = preset.foetal_loss.at(age), preset.stillbirth.at(age)
        due = np.stack(natural) * np.array([lost, dead, 1 - lost - dead])[:, None]
        sought = use.chance(preset.abortion, month, preset.abortion_from) * (age >= preset.abortion_from)
        ending = due[..., None] * (1 - np.outer(induced.cumsum() - induced, sought))  # outcome, month, parity
        ending[LOSS] += np.outer(induced * (1 - due.sum(axis=0).cumsum()), sought)
        pregnant += ending[:, :, None, :, None] * conceiving
        counted[month : month + longest] += ending[LIVE_BIRTH, ..., None] * conceiving.sum(axis=0) * fertile[month]
        waiting[1] += waiting[0]
        for women in (waiting, *pregnant):
            women[:-1], women[-1] = women[1:], 0
            use.pass_a_month(women)
    return counted[: len(ages)]
