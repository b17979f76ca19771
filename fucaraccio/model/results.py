"""What a projection gives."""

from dataclasses import dataclass, field

from fucaraccio.model.arrays import ratio
from fucaraccio.scenario.axes import STEP, Array
from fucaraccio.scenario.hierarchy import Index
from fucaraccio.scenario.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Projection:
    """Results as numpy arrays. The first axis is `groups`; sex is women, then men."""

    scenario: Scenario  # with every group's figures worked out
    groups: tuple[str, ...]
    ages: tuple[str, ...]
    population: Array  # group, date, sex, age
    births: Array  # group, period
    deaths: Array
    net_migration: Array
    capped_emigration: Array  # group, period: emigrants who stayed because their sex and age had run out
    tfr: Array  # group, date (or period, where fertility is given by period)
    asfr: Array  # as tfr, then ages 10-14 to 45-49
    infant_mortality: Array  # group, period
    e0: Array  # group, period, sex
    survival_ratio: Array  # group, period, sex, then birth to 0-4, 0-4 to 5-9 ... within the open group
    closed_population: Array | None = None  # regions only; as population, before that date's migration
    activity_rate: Array | None = None  # group, date, sex, age to 80+
    labour_supply: Array | None = None  # group, date
    labour_demand: Array | None = None
    target_adjustment: Array | None = None  # with targets; group, date: the people that they added there
    population_low: Array | None = None  # with two censuses; group, date: the ends of the total's 80% interval
    population_high: Array | None = None
    stated: Scenario | None = field(default=None, kw_only=True)
    migration_depth: Index | None = field(default=None, kw_only=True)  # by group: of the place whose migration it has
    standing: Array | None = field(default=None, kw_only=True)  # by group: how far it keeps its age structure, 0 to 1

    @property
    def answers(self) -> Scenario:
        """The run as the user stated it."""
        return self.stated or self.scenario

    @property
    def dates(self) -> list[int]:
        return self.scenario.dates

    @property
    def total_population(self) -> Array:
        """By group and date."""
        return self.population.sum(axis=(-2, -1))

    def _per_thousand(self, events: Array) -> Array:
        people = self.total_population
        return 1000 * ratio(events, STEP / 2 * (people[:, :-1] + people[:, 1:]))

    @property
    def birth_rate(self) -> Array:
        """Per 1000 and year, by group and period, as are the other crude rates."""
        return self._per_thousand(self.births)

    @property
    def death_rate(self) -> Array:
        return self._per_thousand(self.deaths)

    @property
    def migration_rate(self) -> Array:
        return self._per_thousand(self.net_migration)

    @property
    def growth_rate(self) -> Array:
        return self._per_thousand(self.births - self.deaths + self.net_migration)

    @property
    def theoretical_unemployment(self) -> Array | None:
        if self.labour_supply is None or self.labour_demand is None:
            return None
        return self.labour_supply - self.labour_demand
