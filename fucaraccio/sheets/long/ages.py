"""Each series by age made into one unbroken run of groups: subtotals, gaps, and where the open group starts."""

import math
from collections import defaultdict
from functools import lru_cache
from itertools import pairwise

from fucaraccio import numerals
from fucaraccio.errors import InputError
from fucaraccio.language import listed, tr
from fucaraccio.scenario.axes import SEXES, STEP, TOTAL, age_label
from fucaraccio.scenario.proportions import RATES
from fucaraccio.scenario.regional_variables import MEN_ACTIVITY
from fucaraccio.scenario.variable import Variable
from fucaraccio.sheets.entries import Block, Entry, first_of, year_label
from fucaraccio.sheets.formats.grid import Uncomputed
from fucaraccio.sheets.long.figures import Figures
from fucaraccio.sheets.long.totals import check_total
from fucaraccio.sheets.reading import OPEN_END, UNKNOWN_AGE, Place, Span, When, bare
from fucaraccio.sheets.words.vocabulary import VARIABLES

OLDEST = 85  # from here on, an age with no figure has nobody
OLD = 60  # a series that ends earlier is of some ages only, like the fertile ones
HEAPED = 1.5  # times the people of the age before: among the old, more than chance gives
FEW = 10  # people: next to so few, an age with no row has nobody either
WORKING_AGE = 15  # tables of activity leave younger ages blank
_WHOLE_LIFE = ("population", "previous_population", "target_population", "deaths")
Spans = tuple[Span | None, ...]


def tidy(figures: Figures, *, is_long: bool) -> None:
    """In the long table, a proportion's single age is that age alone."""
    for name in figures.variables:
        _one_variable(figures, name, are_ages_exact=is_long and name in RATES)


def _one_variable(figures: Figures, name: str, *, are_ages_exact: bool) -> None:
    variable, lacking = VARIABLES[name], dict[str, None]()
    by_year: dict[When | None, list[Block]] = defaultdict(list)
    for path, blocks in figures.variables[name].items():
        for (when, sex), block in sorted(blocks.items(), key=lambda item: bool(item[0][1])):
            is_of_both = not sex and all((when, each) in blocks for each in SEXES)
            is_total = path == (TOTAL,) or is_of_both
            gaps = _take_gaps(figures, block, variable, is_total=is_total) if figures.gaps else {}
            if name in RATES and is_of_both:  # the sexes' own figures hold
                gaps = {}
            if not block:
                del blocks[when, sex]
                if gaps and variable.people and sex != "unknown":
                    lacking[_note_absent(figures, name, path, when, first_of(gaps))] = None
                elif gaps and name in RATES:
                    _warn_of_no_rate(figures, name, first_of(gaps))
            elif gaps or len(block) > 1:
                _one_block(figures, block, gaps, variable, are_ages_exact=are_ages_exact)
                by_year[when].append(block)
    for blocks_of_a_year in by_year.values() if name in _WHOLE_LIFE else ():
        _to_the_top(figures, name, blocks_of_a_year)
    if any(lacking):
        shown = listed(lacking, 6)
        figures.entries.note(tr(f"{name}: no hay cifras para {shown}.", f"{name}: there are no figures for {shown}."))


def _note_absent(figures: Figures, name: str, path: Place, when: When | None, gap: Entry) -> str:
    """A place is listed with no count. Returns how a note names it."""
    label = bare(path[-1]) if path else ""
    if name == "population":
        figures.entries.absent.setdefault((label, when), _no_figure(figures, gap))
    return f"{label} {year_label(when)}".strip()


def _take_gaps(figures: Figures, block: Block, variable: Variable, *, is_total: bool) -> Block:
    """Remove the cells that have no figure, and return those that matter."""
    gaps = {age: block.pop(age) for age, entry in list(block.items()) if math.isnan(entry.value)}
    for age, gap in gaps.items():
        cell = figures.gaps[gap.source, gap.row, gap.column]
        if isinstance(cell, Uncomputed) and not (is_total or (age is None and block)):
            raise cell.error(*gap.where)
    if is_total and variable.people:  # a total may be given in part
        return {}
    if gaps and block.keys() <= {None, UNKNOWN_AGE}:  # no age has a figure
        if block.pop(UNKNOWN_AGE, None):
            figures.entries.leave_out(tr("edad ignorada", "unknown age"))
        return {} if block else gaps
    return gaps


def _no_figure(figures: Figures, gap: Entry) -> InputError:
    text = figures.gaps[gap.source, gap.row, gap.column]
    try:
        numerals.parse(text)
    except InputError as error:
        missing = tr("falta el valor. Si es cero, escriba 0.", "the value is missing. If it is zero, write 0.")
        return gap.error(error.problem if text else missing)
    raise AssertionError(text)


def _warn_of_no_rate(figures: Figures, name: str, gap: Entry) -> None:
    where = ", ".join(gap.where)
    figures.entries.note(
        tr(
            f"AVISO: {where}: esta serie de {name} no trae ninguna cifra. Valen las de otros años de ese lugar o, si "
            "no hay, las de su área mayor.",
            f"WARNING: {where}: this series of {name} has no figure at all. That place's other years hold or, if it "
            "has none, its larger area's.",
        )
    )


def _rate_is_missing(name: str, gap: Entry) -> InputError:
    return gap.error(
        tr(
            f"falta la cifra de {name}, y esas edades contarían como cero. Escríbala; si es cero, escriba 0.",
            f"the figure of {name} is missing, and those ages would count as zero. Write it; if it is zero, write 0.",
        )
    )


def _one_block(figures: Figures, block: Block, gaps: Block, variable: Variable, *, are_ages_exact: bool) -> None:
    if variable.name in RATES and OPEN_END in gaps:
        raise _rate_is_missing(variable.name, gaps[OPEN_END])
    if OPEN_END in block:
        start = max((age[1] or 0 for age in block if age), default=0)
        block[start, None] = block.pop(OPEN_END)
        gaps = {age: gap for age, gap in gaps.items() if age and age[0] < start}
    is_closed = bool(variable.ages and variable.ages.end)
    if not are_ages_exact and (renamed := _by_first_ages(tuple({**block, **gaps}), is_closed)):
        for each in (block, gaps):
            entries = {renamed.get(age, age): entry for age, entry in each.items()}
            each.clear()
            each.update(entries)
    _without_subtotals(figures, block, variable)
    ages = [age for age in block if age and age != UNKNOWN_AGE]
    for age, gap in gaps.items():
        if age and age not in (UNKNOWN_AGE, OPEN_END) and not any(_overlap(age, other) for other in ages):
            is_inside = not ages or min(ages)[0] < age[0] < max(start for start, _ in ages)
            _one_gap(figures, block, age, gap, variable, is_inside=is_inside)
    if variable.ragged and not variable.people and ages:
        start, end = max(ages, key=lambda age: age[0])
        if end == start + 1 > OLDEST:  # the last single age of a life table is open
            block[start, None] = block.pop((start, end))


def _one_gap(figures: Figures, block: Block, age: Span, gap: Entry, variable: Variable, *, is_inside: bool) -> None:
    """An age with no figure has nobody, stops the table, or lies beyond the ages of its rate."""
    is_blank = not figures.gaps[gap.source, gap.row, gap.column]
    if variable.name in _WHOLE_LIFE and (age[0] >= OLDEST or (is_blank and _adds_up(block))):
        block[age] = gap._replace(value=0.0)
        _note_nobody(figures)
    elif variable.name in RATES:
        raise _rate_is_missing(variable.name, gap)
    elif variable.people or is_inside:
        raise _no_figure(figures, gap)
    elif variable.name == MEN_ACTIVITY.name and age[0] >= WORKING_AGE:
        problem = _rate_is_missing(variable.name, gap).problem
        figures.entries.note(f"{tr('AVISO', 'WARNING')}: {gap.source}, {age_label(*age)}: {problem}")


def _note_nobody(figures: Figures) -> None:
    figures.entries.note(
        tr(
            "Las edades sin cifra, entre las más altas o las de muy poca gente, valen 0.",
            "Ages with no figure, among the oldest or those of very few people, count as 0.",
        )
    )


def _overlap(one: Span, other: Span) -> bool:
    return one[0] < (other[1] or math.inf) and other[0] < (one[1] or math.inf)


def _adds_up(block: Block) -> bool:
    """Whether its own total shows that nobody is missing."""
    return None in block and abs(2 * block[None].value - sum(entry.value for entry in block.values())) < 0.5


@lru_cache(maxsize=256)
def _by_first_ages(spans: Spans, closed: bool) -> dict[Span | None, Span]:
    """Groups named by their first age alone: 0, 1, 5, 10 ..."""
    ages = sorted((age for age in spans if age and age != UNKNOWN_AGE), key=lambda age: age[0])
    starts = [start for start, _ in ages]
    if len(ages) < 3 or not all(end in (start + 1, None) and (start % STEP == 0 or start == 1) for start, end in ages):
        return {}
    width = 10 if all(after - before == 10 for before, after in pairwise(starts)) else STEP
    ends = [1 if start == 0 and 1 in starts else start - start % STEP + width for start in starts[:-1]]
    return dict(
        zip(
            ages, zip(starts, [*ends, starts[-1] + width if closed and ages[-1][1] else None], strict=True), strict=True
        )
    )


@lru_cache(maxsize=256)
def _spare(spans: Spans) -> dict[Span, list[Span]] | None:
    """The spans that the finest run of groups does without, each with the groups that it overlaps."""
    ages = sorted((age for age in spans if age and age != UNKNOWN_AGE), key=lambda age: (age[0], age[1] or math.inf))
    if not any(_overlap(*pair) for pair in pairwise(ages)):
        return {}
    # Of the runs that reach each age, that which misses the fewest years, and then has the most groups.
    best: dict[float, tuple[float, int, list[Span]]] = {ages[0][0]: (0, 0, [])}
    for start, end in ages:
        missed, size, run = min(
            (missed + start - at, size, run) for at, (missed, size, run) in best.items() if at <= start
        )
        found = (missed, size - 1, [*run, (start, end)])
        best[end or math.inf] = min(found, best.get(end or math.inf, found), key=lambda each: each[:2])
    run = best[max(best)][2]
    return {age: [part for part in run if _overlap(age, part)] for age in ages if age not in run}


def _without_subtotals(figures: Figures, block: Block, variable: Variable) -> None:
    for age, parts in (_spare(tuple(block)) or {}).items():
        entry, label = block.pop(age), age_label(*age)
        is_sum = bool(parts) and (parts[0][0], parts[-1][1]) == age
        is_detail = len(parts) == 1 and (age[0] == parts[0][0] or age[1] in (age[0] + 1, None))
        if is_sum and variable.people:
            check_total(entry, [block[part].value for part in parts], figures.scales.get(variable.name, 1), label)
            figures.entries.check_off()
        elif (
            is_sum
            or len(parts) > 1
            or (is_detail and (not variable.people or abs(entry.value) <= abs(block[parts[0]].value)))
        ):
            figures.entries.leave_out(tr("edades que ya están dentro de otras", "ages that others already hold"))
        else:
            other = age_label(*parts[0]) if parts else ""
            raise entry.error(
                tr(
                    f"las edades {other} y {label} se superponen. Deje una de las dos filas.",
                    f"the ages {other} and {label} overlap. Keep one of the two rows.",
                )
            )


@lru_cache(maxsize=256)
def _holes(spans: Spans) -> tuple[list[tuple[Span | None, tuple[int, int], Span]], Span | None]:
    """Each missing span between the groups before and after it, and the last group."""
    ages = sorted((age for age in spans if age and age != UNKNOWN_AGE), key=lambda age: age[0])
    pairs = zip([None, *ages], ages, strict=False)
    holes = [
        (before, (end, after[0]), after)
        for before, after in pairs
        if (end := before[1] or 999 if before else 0) < after[0]
    ]
    return holes, ages[-1] if ages else None


def _to_the_top(figures: Figures, name: str, blocks: list[Block]) -> None:
    """Censuses print no row for an age with nobody, and often leave it unsaid that the last age is open."""
    lasts = [_holes(tuple(block))[1] for block in blocks]
    top = max((last for last in lasts if last), key=lambda age: age[0], default=None)
    for block, last in zip(blocks, lasts, strict=True):
        if not last or not top:
            continue
        _fill_holes(figures, block)
        if last[1] is None or (last[0] < OLD and not (top[0] >= OLD and _adds_up(block))):
            continue
        is_heaped = _is_heaped(block, last)
        if is_heaped or (_is_single(last) and last == top and last[0] >= OLDEST):
            if not is_heaped and block[last].value:
                figures.opened[name] = last[0]
            _open(figures, block, last)
        elif last[1] > OLDEST or block[last].value <= FEW or _adds_up(block):
            _add_nobody_above(figures, block, (last[0], last[1]), top)


def _is_single(age: Span) -> bool:
    return age[1] == age[0] + 1


def _fill_holes(figures: Figures, block: Block) -> None:
    for before, (start, end), after in _holes(tuple(block))[0]:
        few = max(block[before or after].value, block[after].value) <= FEW and len(block) > 5
        if start >= OLDEST or few or _adds_up(block):
            width = 1 if _is_single(after) or start % STEP or end % STEP else STEP
            block.update({(age, age + width): block[after]._replace(value=0.0) for age in range(start, end, width)})
            _note_nobody(figures)


def _is_heaped(block: Block, last: Span) -> bool:
    """Whether a last, round, single age has so many more people than the one before that it holds the older too."""
    previous = block.get((last[0] - 1, last[0]))
    if previous is None or not _is_single(last) or last[0] % STEP:
        return False
    return block[last].value > max(HEAPED * previous.value, FEW)


def _open(figures: Figures, block: Block, last: Span) -> None:
    block[last[0], None] = block.pop(last)
    label = age_label(last[0], None)
    figures.entries.note(
        tr(f"La última edad simple se leyó como {label}.", f"The last single age was read as {label}.")
    )


def _add_nobody_above(figures: Figures, block: Block, last: tuple[int, int], top: Span) -> None:
    """Zeros from a series' last group up to `top`, the last of any, and in an open group."""
    nobody = block[last]._replace(value=0.0)
    start = max(last[1], top[0] if top[1] is None or _is_single(top) else top[1])
    width = 1 if _is_single(last) or start % STEP or last[1] % STEP else STEP
    block.update({(age, age + width): nobody for age in range(last[1], start, width)})
    block[start, None] = nobody
    _note_nobody(figures)
