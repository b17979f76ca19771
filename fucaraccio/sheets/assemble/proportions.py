"""Headship, enrolment and participation rates from tables, kept by the spans and years that the tables give."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.scenario import proportions
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario.axes import SEXES, TOTAL
from fucaraccio.scenario.proportions import BEYOND_ALL_AGES, BOTH, EVERY_YEAR, PARTICIPATION, RATES, Proportion
from fucaraccio.sheets.entries import Blocks, Entries, Entry, an_entry, join
from fucaraccio.sheets.reading import Span, When

ACTIVITY = r.MEN_ACTIVITY.name


def taken(entries: Entries, *, regional: bool) -> tuple[Proportion, ...]:
    """They leave the entries. Offices say activity or participation alike; in regions, it drives the labour market."""
    if not regional:
        _rename(entries, ACTIVITY, PARTICIPATION.key)
    elif ACTIVITY not in entries.variables:
        _rename(entries, PARTICIPATION.key, ACTIVITY)
    return tuple(each for key in RATES for each in of_places(key, entries.variables.pop(key, {})))


def _rename(entries: Entries, old: str, new: str) -> None:
    for place, blocks in entries.variables.pop(old, {}).items():
        join(entries.variables[new].setdefault(place, {}), blocks)


def of_places(key: str, places: Mapping[str, Blocks]) -> Iterator[Proportion]:
    """Figures with no place are the whole run's."""
    named: dict[str, Blocks] = {}
    for place, blocks in places.items():
        join(named.setdefault(place or TOTAL, {}), blocks)
    for place, blocks in named.items():
        figures = [
            _figure(key, place, sex, when, span, entry)
            for (when, sex), block in blocks.items()
            for span, entry in block.items()
        ]
        for sex in (BOTH, *SEXES) if figures else ():
            try:
                proportions.check_series([each for each in figures if each.sex == sex])
            except InputError as error:
                raise an_entry(blocks).error(f"{key}: {error.problem}") from None
        series = defaultdict(list)
        for each in figures:
            series[each.year, each.sex].append(each)
        yield from (each for each in figures if each.sex or _adds_to(each, [series[each.year, sex] for sex in SEXES]))


def _adds_to(of_both: Proportion, by_sex: list[list[Proportion]]) -> bool:
    """Whether a figure of both sexes covers an age that one of them leaves."""
    return any(list(proportions.outside(of_both, own)) for own in by_sex)


def _figure(key: str, place: str, sex: str, when: When | None, span: Span | None, entry: Entry) -> Proportion:
    if span is None or not 0 <= span[0] < BEYOND_ALL_AGES:
        raise entry.error(
            tr(
                f"{key} se da por edad. Indique a qué edades se aplica, como 6-11 o 15+.",
                f"{key} goes by age. Give the ages that it applies to, like 6-11 or 15+.",
            )
        )
    try:
        value = RATES[key].check(float(f"{entry.value:.15g}"), "revised")  # 97% is .97, not .9700000000000001
    except InputError as error:
        raise entry.error(error.problem) from None
    end = span[1] if span[1] and span[1] < BEYOND_ALL_AGES else None
    return Proportion(key, place, sex, _year(when), (span[0], end), value)


def _year(when: When | None) -> int:
    """A period's figure stands at its middle, and a school year's at its start."""
    if when is None:
        return EVERY_YEAR
    start, end = when
    return (start + (end or start)) // 2
