"""Proportions by any age spans, which turn people into households, pupils or workers. They do not move the run."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import Text, tr
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import SEX_NAMES, SEXES, TO_100, TOTAL, age_label
from fucaraccio.scenario.variable import Variable

BEYOND_ALL_AGES = 131
BOTH, EVERY_YEAR = "", 0

HEADSHIP = Variable(
    "headship_rate",
    Text("tasa de jefatura de hogar", "headship rate"),
    Text("HOGARES", "HOUSEHOLDS"),
    Text(
        "Proporción de las personas de cada edad que encabeza un hogar, como 15-24:.08 25-44:.4 45+:.55.",
        "The share of people of each age who head a household, like 15-24:.08 25-44:.4 45+:.55.",
    ),
    (0, 1),
    by_sex=True,
    ages=TO_100,  # any spans will do; this tells the reader of tables that the last may be open
    per=100,
)
ENROLMENT = HEADSHIP._replace(
    key="enrolment_rate",
    label=Text("tasa de matrícula", "enrolment rate"),
    prompt=Text("ALUMNOS", "PUPILS"),
    help=Text(
        "Proporción de las personas de cada edad que estudia, como 6-11:.97 12-17:.85.",
        "The share of people of each age who are enrolled, like 6-11:.97 12-17:.85.",
    ),
    ages=TO_100._replace(end=BEYOND_ALL_AGES),
)
PARTICIPATION = HEADSHIP._replace(
    key="participation_rate",
    label=Text("tasa de participación laboral", "labour force participation rate"),
    prompt=Text("FUERZA DE TRABAJO", "LABOUR FORCE"),
    help=Text(
        "Proporción de las personas de cada edad que trabaja o busca trabajo, como 15-24:.4 25-64:.8 65+:.2.",
        "The share of people of each age who work or look for work, like 15-24:.4 25-64:.8 65+:.2.",
    ),
)
RATES = {variable.key: variable for variable in (HEADSHIP, ENROLMENT, PARTICIPATION)}


class Proportion(NamedTuple):
    """One figure, as it was said."""

    key: str
    place: str
    sex: str
    year: int
    span: tuple[int, int | None]  # the first age, and the first beyond it
    value: float

    @property
    def ages(self) -> slice:
        return slice(self.span[0], self.span[1] or BEYOND_ALL_AGES)

    @property
    def age_label(self) -> str:
        return age_label(*self.span)

    def shares_ages_with(self, other: "Proportion") -> bool:
        return bool(self.ages.start < other.ages.stop and other.ages.start < self.ages.stop)


def sex_name(sex: str) -> str:
    return str(SEX_NAMES[SEXES.index(sex)]) if sex else ""


def by_place(said: Iterable[Proportion], key: str = "") -> dict[str, list[Proportion]]:
    """Those of one rate, or of all."""
    found = defaultdict(list)
    for each in said:
        if key in ("", each.key):
            found[each.place].append(each)
    return dict(found)


def origins(said: Iterable[Proportion], key: str, places: Iterable[str], part_of: Mapping[str, str]) -> list[list[str]]:
    """By place and sex: the nearest place that gives the rate, itself included. Empty where none does."""
    stating = {(each.place, sex) for each in said if each.key == key for sex in SEXES if each.sex in (BOTH, sex)}
    chains = ((place, *hierarchy.above(place, part_of), TOTAL) for place in places)
    return [[next((area for area in chain if (area, sex) in stating), "") for sex in SEXES] for chain in chains]


def lacking(said: Iterable[Proportion], key: str, groups: Sequence[str], part_of: Mapping[str, str]) -> list[str]:
    """The groups that have no rate, or none for a sex that others have."""
    found = origins(said, key, groups, part_of)
    sexes = [sex for sex in range(len(SEXES)) if any(each[sex] for each in found)]
    return [group for group, each in zip(groups, found, strict=True) if not (sexes and all(each[sex] for sex in sexes))]


def without(said: Iterable[Proportion], key: str, places: Iterable[str], sex: str = BOTH) -> Iterator[Proportion]:
    """All but these places' figures for a sex. What they gave for both sexes stays for the other."""
    said, places = list(said), set(places)
    for each in said:
        if each.key != key or each.place not in places or (sex and each.sex not in (BOTH, sex)):
            yield each
    if not sex:
        return
    other = SEXES[1 - SEXES.index(sex)]
    for place, own in by_place(said, key).items():
        theirs = [each for each in own if each.sex == other]
        for each in own if place in places else ():
            if each.sex == BOTH:
                covering = [one for one in theirs if one.year in (EVERY_YEAR, each.year) or each.year == EVERY_YEAR]
                yield from outside(each._replace(sex=other), covering)


def outside(figure: Proportion, others: Sequence[Proportion]) -> Iterator[Proportion]:
    """The figure, for those of its ages that the others leave."""
    start, end = figure.span
    for other in sorted((each for each in others if each.shares_ages_with(figure)), key=lambda each: each.span[0]):
        if start < other.span[0]:
            yield figure._replace(span=(start, other.span[0]))
        start = max(start, other.ages.stop)
    if start < figure.ages.stop:
        yield figure._replace(span=(start, end))


def rehoused(
    said: Sequence[Proportion], groups: Sequence[str], before: Mapping[str, str], after: Mapping[str, str]
) -> tuple[Proportion, ...]:
    """For a new tree of areas. A group that would follow another area keeps what it had, as its own."""
    places = hierarchy.rows_by_name(groups, after)
    kept = [each for each in said if each.place in places]
    for key in RATES:
        given = by_place(said, key)
        olds, news = origins(said, key, groups, before), origins(kept, key, groups, after)
        for group, old, new in zip(groups, olds, news, strict=True):
            for other, area, now in zip(SEXES[::-1], old, new, strict=True):
                if area and area != now:
                    kept += [each._replace(place=group) for each in without(given[area], key, [area], other)]
    return tuple(kept)


def check(said: Sequence[Proportion], groups: Sequence[str], part_of: Mapping[str, str]) -> None:
    if not said:
        return
    places, series = hierarchy.rows_by_name(groups, part_of), defaultdict(list)
    for each in said:
        series[each.key, each.place, each.sex].append(each)
    for (key, place, _), figures in series.items():
        with at(key):
            if place not in places:
                raise unknown(place, places)
        with at(f"{key}, {place}"):
            check_series(figures)


def check_series(figures: Sequence[Proportion]) -> None:
    """Those of one rate, place and sex: no age may have two figures at once."""
    years = defaultdict(list)
    for each in figures:
        years[each.year].append(each)
    undated = years.pop(EVERY_YEAR, [])
    for dated in years.values() or [[]]:
        for one, other in combinations((*undated, *dated), 2):
            if not one.shares_ages_with(other):
                continue
            if one.year != other.year:
                raise InputError(
                    tr(
                        f"{one.age_label} va sin año, y {other.age_label} con {other.year}. Dé su año a ambas cifras.",
                        f"{one.age_label} has no year, and {other.age_label} has {other.year}. Give both their year.",
                    )
                )
            raise InputError(
                tr(
                    f"las edades {one.age_label} y {other.age_label} se superponen. Dé una sola cifra a cada edad.",
                    f"the ages {one.age_label} and {other.age_label} overlap. Give each age one figure.",
                )
            )
