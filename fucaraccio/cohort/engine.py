"""The monthly Monte Carlo engine (Ridley 1973, III), over a batch of women at once.

Whatever can be drawn ahead is: the month of death, of the next change of union, of a pregnancy's end.
Each month then handles the few women whose turn it is, and draws conceptions among the susceptible.
A conception can come in the first susceptible month, so the mean wait for one is 1 / p - 1.
"""

import numpy as np

from fucaraccio.cohort.planning import PATTERNS
from fucaraccio.cohort.preset import Preset
from fucaraccio.cohort.schedules import Integers
from fucaraccio.cohort.women import NEVER, Event, Months, Women

MOST_UNIONS = 10
VIABLE_AFTER = 7  # months: a child carried longer outlives a mother who dies pregnant


def live(preset: Preset, size: int, random: np.random.Generator) -> Women:
    """A batch of women taken to the age of 50."""
    lives = _Lives(Women(preset, size, random))
    for month in range(lives.women.months):
        lives.advance(month)
    women = lives.women.as_now()
    women.last_conception = lives.conceptions_past_50()
    sterile = women.month_at(women.sterile_age)
    for when, event in ((np.where(sterile < women.death, sterile, NEVER), Event.STERILITY), (women.death, Event.DEATH)):
        women.record(np.flatnonzero(when < NEVER), when[when < NEVER], event)
    return women


class _Lives:
    def __init__(self, women: Women) -> None:
        self.women, self.preset, self.random = women, women.preset, women.random
        preset, edges = women.preset, women.edges
        self.planning = PATTERNS[preset.pattern](women)
        self.widowhood = preset.men_death.hazard(edges + preset.husband_older_by)
        self.divorce = [risk.hazard(edges) for risk in (preset.divorce, preset.later_divorce)]
        risks = (preset.widows_remarry, preset.divorced_remarry, preset.twice_divorced_remarry)
        self.remarriage = [risk.hazard(edges) for risk in risks]
        self.childhood = preset.child_death.hazard(np.maximum(edges - edges[0], 1))
        self.child_deaths = np.zeros((women.months, women.size), np.int8)
        self.fecundability = np.array([group.fecundability.at(women.ages) for group in preset.groups]).T
        self.loss = preset.foetal_loss.at(women.ages)
        self.not_live = self.loss + preset.stillbirth.at(women.ages)

    def advance(self, month: int) -> None:
        women = self.women
        if (bereaved := np.flatnonzero(self.child_deaths[month] > 0)).size:
            women.living[bereaved] -= self.child_deaths[month, bereaved]
            self.planning.after_a_child_dies(bereaved, month)
        self._change_unions(np.flatnonzero(women.next_change == month), month)
        self._end_pregnancies(np.flatnonzero(women.due == month), month)
        self._sterilise(month)
        self.planning.monthly(month)
        self._conceive(month)

    def conceptions_past_50(self) -> Months:
        """Each woman's last, if unions stay as they are. Its draws are apart, and leave the next batch alone."""
        women = self.women
        self.random = women.random = self.random.spawn(1)[0]
        women.fertile_until = np.minimum(women.fertile_until, women.ages.searchsorted(women.sterile_age))
        for month in range(women.months, len(women.ages)):
            self._end_pregnancies(np.flatnonzero(women.due == month), month)
            self._sterilise(month)
            self.planning.monthly(month)
            self._conceive(month)
        return women.last_conception

    def _change_unions(self, who: Integers, month: int) -> None:
        women = self.women
        who = who[women.death[who] > month]
        if not who.size:
            return
        event = women.next_event[who]
        women.record(who, month, event)
        women.married[who] = event == Event.MARRIAGE
        wives, alone = who[event == Event.MARRIAGE], who[event != Event.MARRIAGE]
        women.unions[wives] += 1
        women.union_start[wives] = month
        now = np.full(wives.size, month)
        widowed = women.wait(self.widowhood, now)
        divorced = np.choose(women.unions[wives] > 1, [women.wait(hazard, now) for hazard in self.divorce])
        women.next_change[wives] = np.minimum(widowed, divorced)
        women.next_event[wives] = np.where(widowed <= divorced, Event.WIDOWHOOD, Event.DIVORCE)
        self.planning.at_marriage_or_birth(wives, month)
        history = np.where(women.next_event[alone] == Event.WIDOWHOOD, 0, np.minimum(women.unions[alone], 2))
        again = np.choose(history, [women.wait(hazard, np.full(alone.size, month)) for hazard in self.remarriage])
        women.next_change[alone] = np.where(women.unions[alone] < MOST_UNIONS, again, NEVER)
        women.next_event[alone] = Event.MARRIAGE

    def _end_pregnancies(self, who: Integers, month: int) -> None:
        women, preset = self.women, self.preset
        outcome = women.outcome[who]
        women.record(who, month, outcome)
        still, born = outcome == Event.STILLBIRTH, outcome == Event.LIVE_BIRTH
        for these, pause in ((who[still], preset.after_stillbirth), (who[~still & ~born], preset.after_loss)):
            women.susceptible_from[these] = month + pause.draw(self.random, these.size)
        mothers = who[born]
        lifespan = self._lifespans(mothers.size)
        months = np.minimum(preset.after_live_birth.draw(self.random, mothers.size), lifespan + 1)
        women.susceptible_from[mothers] = month + months
        women.postpartum[mothers] += months
        women.postpartum_squared[mothers] += months**2
        dies = month + lifespan < np.minimum(women.months, women.death[mothers])
        self.child_deaths[month + lifespan[dies], mothers[dies]] += 1
        women.record(mothers[dies], month + lifespan[dies], Event.CHILD_DEATH)
        women.parity[mothers] += 1
        women.living[mothers] += 1
        women.last_birth[mothers] = month
        self.planning.at_marriage_or_birth(mothers, month)

    def _lifespans(self, births: int) -> Integers:
        """The month of life in which each child dies."""
        infants = np.flatnonzero(self.random.random(births) < self.preset.infant_death)
        lifespans = self.women.wait(self.childhood, np.zeros(births, int)).astype(int)
        lifespans[infants] = self.preset.infant_death_month.draw(self.random, infants.size)
        return lifespans

    def _sterilise(self, month: int) -> None:
        women, preset = self.women, self.preset
        if not preset.sterilisation.values.any() or women.ages[month] < preset.sterilisation_from:
            return
        who = np.flatnonzero(women.married & ~women.sterilised & (women.due <= month) & (women.death > month))
        who = who[women.lot(women.chance(preset.sterilisation, who, month, preset.sterilisation_from))]
        women.sterilised[who], women.fertile_until[who] = True, 0
        women.record(who, month, Event.STERILISATION)

    def _conceive(self, month: int) -> None:
        women, preset = self.women, self.preset
        who = np.flatnonzero(women.married & (women.susceptible_from <= month) & (women.fertile_until > month))
        who = who[women.lot(self.fecundability[month].take(women.group.take(who)) * women.personal.take(who))]
        # The factors that lower fecundability are tried only on those few.
        kept = women.chance(preset.factor, who, month) * self.planning.unprotected(who, month)
        if preset.decline_years:
            kept *= preset.declined(women.ages[month], women.menopause[who])
        who = who[women.lot(kept)]
        fate = self.random.random(who.size)
        kind = (fate >= self.loss[month]).astype(int) + (fate >= self.not_live[month])
        outcome = np.array([Event.FOETAL_LOSS, Event.STILLBIRTH, Event.LIVE_BIRTH])[kind]
        months = np.empty(who.size, int)
        for number, each in enumerate((preset.foetal_loss_months, preset.stillbirth_months, preset.live_birth_months)):
            months[kind == number] = each.draw(self.random, int((kind == number).sum()))
        if women.ages[month] >= preset.abortion_from:  # whichever comes first; a tie is a natural end
            sought = np.flatnonzero(women.lot(women.chance(preset.abortion, who, month, preset.abortion_from)))
            early = preset.abortion_months.draw(self.random, sought.size)
            outcome[sought[early < months[sought]]] = Event.ABORTION
            months[sought] = np.minimum(early, months[sought])
        left = women.death[who] - month
        outcome[(left < months) & (left <= VIABLE_AFTER)] = Event.FOETAL_LOSS
        women.due[who], women.outcome[who] = month + np.minimum(months, left), outcome
        women.susceptible_from[who] = NEVER
        women.last_conception[who[outcome == Event.LIVE_BIRTH]] = month
