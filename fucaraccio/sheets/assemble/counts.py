"""Which of the tables' head counts a run uses: its census, and the births and deaths about that year."""

from fucaraccio.language import listed, tr
from fucaraccio.scenario import catalogue
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEXES, SINGLE_AGES, TOTAL
from fucaraccio.scenario.checks import LOWEST_OPEN_AGE
from fucaraccio.scenario.variable import Variable
from fucaraccio.sheets.entries import Block, Blocks, Entries, an_entry, first_of, year_label
from fucaraccio.sheets.long.periods import calendar_years
from fucaraccio.sheets.reading import When

NEAR = 2  # years either side of the census whose births or deaths are averaged
CENSUS_GAPS = range(5, 16)  # the usual years from one census to the next


def drop_unneeded(entries: Entries, method: str) -> None:
    """Births and deaths count only by age, and beside a rate only if they can tell how groups differ."""
    for variable in catalogue.EVENTS:
        groups = entries.variables.get(variable.name, {})
        others = [entries.variables.get(rival.name, {}) for rival in catalogue.rivals(variable)]
        areas = {*entries.part_of.values(), TOTAL}  # theirs are named later, as not used
        for group, blocks in list(groups.items()):
            if group in areas and not any(None in block for block in blocks.values()) and _are_by_sex(variable, blocks):
                continue
            is_spare = any(others) and (method == "1988" or not _can_tell_differences(entries, variable, group))
            if any(None in block for block in blocks.values()) or is_spare:
                del groups[group]
                entries.note(
                    tr(
                        f"{variable.name} se omite: sirve solo por edad, y si no hay otra forma de dar lo mismo.",
                        f"{variable.name} is skipped: it serves only by age, and if the same is not given in another "
                        f"way.",
                    )
                )
    for variable in (v.SURVIVORS, v.PERSON_YEARS, v.MEAN_AGE):
        better = ("asfr",) if variable == v.MEAN_AGE else ("mx", "qx")
        is_spare = any(
            entries.variables.get(name, {}).keys() >= entries.variables.get(variable.name, {}).keys() for name in better
        )
        lacks_tfr = variable == v.MEAN_AGE and "tfr" not in entries.variables
        spare_in_1988 = method == "1988" and not entries.variables.keys().isdisjoint(("infant_mortality", "mx", "qx"))
        if (is_spare or lacks_tfr or spare_in_1988) and variable.name in entries.variables:
            del entries.variables[variable.name]
            entries.note(
                tr(f"{variable.name} no hace falta, y se omite.", f"{variable.name} is not needed, and is skipped.")
            )
    entries.prune()


def _are_by_sex(variable: Variable, blocks: Blocks) -> bool:
    return variable == v.BIRTHS or all(sex for _, sex in blocks)


def _can_tell_differences(entries: Entries, variable: Variable, group: str) -> bool:
    """Whether a group's births or deaths can be set against its census, and beside those of other groups."""
    census = entries.variables.get("population", {}).get(group, {})
    by_sex = _are_by_sex(variable, entries.variables[variable.name][group])
    return by_sex and len(entries.groups) > 1 and bool(group) and any(None not in block for block in census.values())


def _as_two_censuses(entries: Entries, years: list[int]) -> str:
    """Advice, where the populations may be two censuses of several places."""
    are_two = len(years) == 2 and years[1] - years[0] in CENSUS_GAPS
    if not are_two or len(entries.groups) < 2 or v.PREVIOUS_POPULATION.name in entries.variables:
        return ""
    return tr(
        f" Si son dos censos, agregue --previous-year {years[0]}: se parte de {years[1]}, con la migración "
        "entre ambos.",
        f" If they are two censuses, add --previous-year {years[0]}: it starts from {years[1]}, with the migration "
        "between them.",
    )


def about_the_census(entries: Entries, first_year: int) -> None:
    counted = {when for blocks in entries.variables.get("population", {}).values() for when, _ in blocks if when}
    if others := listed(map(year_label, sorted(counted - {(first_year, None)}, key=lambda when: when[0])), 8):
        entries.note(
            tr(
                f"Se parte de la población de {first_year}; la de {others} no se usa. --first-year elige otra.",
                f"The run starts from the population of {first_year}; that of {others} is not used. --first-year "
                f"chooses another.",
            )
            + _as_two_censuses(entries, sorted(start for start, _ in counted))
        )
    for name in (v.BIRTHS.name, v.DEATHS.name):
        groups = entries.variables.get(name, {})
        for group, blocks in groups.items():
            groups[group] = _yearly_mean(entries, name, blocks, first_year)
    if v.SINGLE_AGE_POPULATION.name not in entries.variables:
        for group, blocks in entries.variables.get("population", {}).items():
            single = {
                (None, sex): _single_ages(blocks.get(((first_year, None), sex)) or blocks.get((None, sex), {}))
                for sex in SEXES
            }
            if all(single.values()) and len(set(map(len, single.values()))) == 1:
                entries.variables[v.SINGLE_AGE_POPULATION.name][group] = dict(single.items())


def _yearly_mean(entries: Entries, name: str, blocks: Blocks, first_year: int) -> Blocks:
    spans = calendar_years({when for when, _ in blocks if when})

    def distance(when: When | None) -> float:
        return abs((sum(spans[when]) - 1) / 2 - first_year) if when else 0

    nearest = min(distance(when) for when, _ in blocks)
    whens = {when for when, _ in blocks if distance(when) <= max(nearest, NEAR)}
    years = sum(spans[when][1] - spans[when][0] if when else 1 for when in whens)
    if len(spans) == 1 and (only := next(iter(spans)))[1] == only[0] + 1:
        raise an_entry(blocks).error(
            tr(
                f"{name} de {year_label(only)} pueden ser de doce meses o de dos años. Póngales un solo año, como "
                f"{only[1]}, y si son de dos, dé su mitad.",
                f"{name} of {year_label(only)} may be of twelve months or of two years. Give them a single year, like "
                f"{only[1]}, and if they are of two, give half of them.",
            )
        )
    if whens - {None, (first_year, None)}:
        used = listed(sorted(map(year_label, whens)))
        mark = tr("AVISO: ", "WARNING: ") * (nearest > NEAR)
        entries.note(
            tr(
                f"{mark}{name}: se toma el promedio anual de {used} ({years} años), sobre la población de "
                f"{first_year}.",
                f"{mark}{name}: the yearly mean of {used} ({years} years) is taken, over the population of "
                f"{first_year}.",
            )
        )
    mean: Blocks = {}
    for (when, sex), block in blocks.items():
        into = (
            mean.setdefault((None, sex * (name != v.BIRTHS.name)), {}) if when in whens else {}
        )  # births of both sexes add up
        for age, entry in block.items():
            into[age] = entry._replace(value=entry.value / years + (into[age].value if age in into else 0))
    return mean


def _single_ages(block: Block) -> Block:
    """As far as the census has them, with all the rest as an open group. Empty if that is short of old age."""
    top = next((age for age in SINGLE_AGES.starts[:-1] if (age, age + 1) not in block), SINGLE_AGES.starts[-1])
    if top < LOWEST_OPEN_AGE:
        return {}
    single: Block = {(age, age + 1): block[age, age + 1] for age in range(top)}
    single[top, None] = first_of(block)._replace(
        value=sum(entry.value for age, entry in block.items() if age and age[0] >= top)
    )
    return single
