"""People who would count twice: a group that is the sum of others, or a part of one."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from fucaraccio.language import listed, quoted, tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets.corrections import Choice, Doubt, written
from fucaraccio.sheets.entries import Entries, an_entry, doubled
from fucaraccio.sheets.formats.grid import letters, text_of
from fucaraccio.sheets.long.nesting import is_marked
from fucaraccio.sheets.long.sums import NEARLY, ODDS, Counts, beyond_chance
from fucaraccio.sheets.long.totals import agrees, parts_of
from fucaraccio.sheets.long.tree import indents_of
from fucaraccio.sheets.reading import Block, Reading
from fucaraccio.sheets.words import vocabulary as words

LARGEST = 60  # a table with totals among its groups has some among its largest, so only those are tried
NEAREST = 5  # of the runs of about the right size, those that are compared figure by figure
INDENT = 2  # spaces: a single one is as often a slip
Candidates = Iterator[tuple[str, Sequence[str]]]


def no_group_is_a_sum(entries: Entries, counts: Counts) -> None:
    names = counts.among(entries.groups)
    if len(names) < 3 or _matches_total(counts, names):
        return
    needed = beyond_chance(min(len(names), LARGEST) * len(names))
    searches = [search(counts, names) for search in (_all_the_others, _runs_anywhere, _scattered)]
    if entries.part_of:
        searches.append(_runs_anywhere(counts, _across_areas(entries, names)))
    for candidates in searches:
        for name, parts in candidates:
            if len(parts) > 1 and counts.evidence(name, parts) >= needed:
                shown = listed(map(quoted, parts), 4)
                problem = tr(
                    f"{quoted(name)} es la suma de {shown}, y su gente se contaría dos veces.",
                    f"{quoted(name)} is the sum of {shown}, and its people would count twice.",
                )
                raise _doubt(entries, counts, name, problem, may_be_total=len(parts) == len(names) - 1)


def _matches_total(counts: Counts, names: Sequence[str]) -> bool:
    """The table's own total shows that nobody counts twice."""
    return TOTAL in counts.groups and counts.evidence(TOTAL, names) >= 0


def _largest(counts: Counts, names: Sequence[str]) -> list[str]:
    return sorted(names, key=counts.sizes.__getitem__, reverse=True)[:LARGEST]


def _across_areas(entries: Entries, names: list[str]) -> list[str]:
    """The first group of every area, then the second: all the urban people, say, and then all the rural."""
    seen, turns = Counter[str | None](), {}
    for name in names:
        seen[entries.part_of.get(name)] += 1
        turns[name] = seen[entries.part_of.get(name)]
    return sorted(names, key=turns.__getitem__)


def _all_the_others(counts: Counts, names: list[str]) -> Candidates:
    largest = _largest(counts, names)[0]
    yield largest, [name for name in names if name != largest]


def _runs_anywhere(counts: Counts, names: list[str]) -> Candidates:
    """Places that follow each other, however far from their total."""
    running = np.cumsum([0, *(counts.sizes[name] for name in names)])
    for name in _largest(counts, names):
        wanted = running[:-1] + counts.sizes[name]
        after = np.searchsorted(running, wanted).clip(1, len(names))
        ends = np.where(running[after] - wanted <= wanted - running[after - 1], after, after - 1)
        for start in np.argsort(abs(running[ends] - wanted), kind="stable")[:NEAREST]:
            if name not in (run := names[start : ends[start]]):
                yield name, run


def _scattered(counts: Counts, names: list[str]) -> Candidates:
    """Where places have more figures than there are places, least squares finds the parts wherever they stand."""
    figures = [
        {(key, age): entry.value for key, block in counts.groups[name].items() for age, entry in block.items()}
        for name in names[: LARGEST + 1]
    ]
    cells = list(figures[0])
    if len(names) > min(len(cells), LARGEST):
        return
    table = np.array([[each.get(cell, 0) for each in figures] for cell in cells])
    for column, name in enumerate(names):
        smaller = [i for i, other in enumerate(names) if counts.sizes[other] < counts.sizes[name]]
        if len(smaller) > 1:
            weights = np.linalg.lstsq(table[:, smaller], table[:, column], rcond=None)[0]
            yield name, [names[i] for i, weight in zip(smaller, weights, strict=True) if weight > 0.5]


def no_list_is_given_twice(entries: Entries, counts: Counts) -> None:
    """The regions, say, and then the same people again by district."""
    names = counts.among(entries.groups)
    if len(names) < 5 or _matches_total(counts, names):
        return
    running = np.cumsum([counts.sizes[name] for name in names])
    cut = int(np.argmin(abs(2 * running - running[-1]))) + 1
    fewer, more = sorted((names[:cut], names[cut:]), key=len)
    is_exact = abs(2 * running[cut - 1] - running[-1]) < 0.5
    # Chance hits the middle about once in as many tables as the places there have people.
    is_telling = counts.sizes[names[cut - 1]] % 10 and counts.sizes[names[cut - 1]] > 10 ** beyond_chance(10)
    if 1 < len(fewer) < len(more) and is_exact and is_telling:
        shown = listed(map(quoted, fewer), 4)
        problem = tr(
            f"{shown} suman lo mismo que los demás lugares: parece la misma gente, contada dos veces.",
            f"{shown} add up to the same as the other places: they look like the same people, counted twice.",
        )
        raise Doubt(
            problem,
            *an_entry(counts.groups[fewer[0]]).where[:2],
            choices=[Choice(tr("déjelos fuera", "leave them out"), [("label", f"{name}=skip") for name in fewer])],
            typed=("label", f"{fewer[0]}="),
            example="skip",
        )


def no_total_is_a_group(entries: Entries, counts: Counts) -> None:
    """A total that misses its parts, by a slip or by rounding, cannot be put above them."""
    names = counts.among(entries.groups)
    if len(names) < 2 or _matches_total(counts, names):
        return
    for name in names:
        if re.match(r"(sub ?)?total\b", words.word(name)):
            raise _unlike_its_parts(entries, counts, name)
    if _is_nearly_the_whole(counts, *next(_all_the_others(counts, names))):
        raise _unlike_its_parts(entries, counts, _largest(counts, names)[0])
    for name, parts in _strays(entries, counts, names):
        if counts.is_near(name, parts, NEARLY):
            raise _unlike_its_parts(entries, counts, name)


def _is_nearly_the_whole(counts: Counts, name: str, others: Sequence[str]) -> bool:
    """It holds everyone once, or once for each level that was not told from the next."""
    rest = sum(counts.sizes[other] for other in others)
    if len(others) < 2 or not counts.sizes[name] or (is_marked(name) and 4 * counts.sizes[name] > rest):
        return len(others) > 1 and is_marked(name)
    times = round(rest / counts.sizes[name])
    if len(others) < 8 or not 1 <= times <= 4:
        return False
    cells = counts.cells(name, others)
    within = 0.005 if len(cells) > 5 else 0.0002  # few figures agree by chance more easily
    is_near = all(abs(sum(values) - times * total) <= within * total + len(values) / 2 for total, values in cells)
    return bool(cells) and is_near and not counts.is_scaled_copy(cells)


def _strays(entries: Entries, counts: Counts, names: list[str]) -> Candidates:
    """Where most places have a larger area, the first and last of each run of those that have none."""
    loose = {name for name in names if name not in entries.part_of}
    if 2 * len(loose) > len(names):
        return
    runs: list[list[str]] = [[]]
    for name in names:
        if name in loose:
            runs[-1].append(name)
        elif runs[-1]:
            runs.append([])
    for run in runs:
        for order in (run, run[::-1]):
            for end in range(3, min(len(order), 500) + 1):
                yield order[0], order[1:end]


def _unlike_its_parts(entries: Entries, counts: Counts, name: str) -> Doubt:
    problem = tr(
        f"{quoted(name)} parece un total, pero no es la suma de los lugares vecinos.",
        f"{quoted(name)} looks like a total, but is not the sum of the places next to it.",
    )
    return _doubt(entries, counts, name, problem)


def no_group_is_anothers_total(entries: Entries, counts: Counts) -> None:
    """A total's row whose place is misspelt becomes a group with few figures, each a sum of its neighbour's."""
    names = counts.among(entries.groups)
    figures = {name: sum(map(len, counts.groups[name].values())) for name in names}
    for pair in pairwise(names):
        name, other = sorted(pair, key=figures.__getitem__)
        if 2 * figures[name] <= figures[other] and counts.evidence(name, [other]) >= ODDS:
            problem = tr(
                f"{quoted(name)} es el total de {quoted(other)}, y su gente se contaría dos veces.",
                f"{quoted(name)} is the total of {quoted(other)}, and its people would count twice.",
            )
            raise _doubt(entries, counts, name, problem)


def no_sex_has_strayed(entries: Entries, counts: Counts) -> None:
    """One sex's row whose place is misspelt becomes a group, while its people stay in the place's total."""
    for pair in pairwise(counts.among(entries.groups)):
        name, other = sorted(pair, key=lambda each: len(counts.groups[each]))
        (when, sex), *more = counts.groups[name]
        if more or not sex or (when, sex) in counts.groups[other] or (when, "") not in counts.groups[other]:
            continue
        sums = {
            key[1]: sum(parts_of(counts.groups[other], *key, None) or ())
            for key in counts.groups[other]
            if key[0] == when
        }
        own = sum(parts_of(counts.groups[name], when, sex, None) or ())
        if len(sums) > 1 and agrees(sums.pop(""), [own, *sums.values()], counts.scale):
            problem = tr(
                f"{quoted(name)} trae el sexo que le falta a {quoted(other)}, y su gente se contaría dos veces.",
                f"{quoted(name)} has the sex that {quoted(other)} lacks, and its people would count twice.",
            )
            choice = Choice(tr("son el mismo lugar", "they are the same place"), [("label", f"{name}={other}")])
            raise Doubt(problem, *an_entry(counts.groups[name]).where[:2], choices=[choice])


def no_part_is_a_group(entries: Entries, counts: Counts) -> None:
    """A row like `of which, the capital`. A total, if there is one, is checked against it."""
    names = counts.among(entries.groups)
    for name in names if len(names) > 1 and TOTAL not in counts.groups else ():
        if words.is_a("subset", name):
            problem = tr(
                f"{quoted(name)} parece parte de otro lugar, y su gente se contaría dos veces.",
                f"{quoted(name)} looks like a part of another place, and its people would count twice.",
            )
            raise _doubt(entries, counts, name, problem)


def no_group_is_indented_under_another(reading: Reading, entries: Entries, counts: Counts) -> None:
    """A row indented under a larger one is a part of it, unless the user has said that its column holds groups."""
    names = counts.among(entries.groups)
    stubs = [block.stub for block in reading.blocks if block.stub and block.grid.indents]
    if not stubs or any(stub.stated for stub in stubs) or _matches_total(counts, names):
        return
    indents, groups = indents_of(reading, counts), set(names)
    above: list[str] = []
    within = {}
    for name in counts.among(list(entries.names)):
        while above and indents[above[-1]] + INDENT > indents[name]:
            above.pop()
        if above and above[-1] in groups and counts.sizes[name] <= counts.sizes[above[-1]]:
            within[name] = above[-1]
        above.append(name)
    if not within:
        return
    name, area = next(iter(within.items()))
    apart = written(("column", f"{letters(stubs[0].number)}=group"))
    parts = [("label", f"{part}=skip") for part in within]
    raise Doubt(
        tr(
            f"{quoted(name)} va con sangría bajo {quoted(area)}: si es parte suya, su gente se contaría dos veces. "
            f"Solo si no lo es, use {apart}.",
            f"{quoted(name)} is indented under {quoted(area)}: if it is a part of it, its people would count twice. "
            f"Only if it is not, use {apart}.",
        ),
        *an_entry(counts.groups[name]).where[:2],
        choices=[Choice(tr("deje fuera las partes", "leave the parts out"), parts)],
    )


def no_levels_are_mixed(block: Block, entries: Entries, counts: Counts) -> None:
    """A column says that a few places are regions, say, and the rest districts, and no sum puts one in another."""
    names = counts.among(entries.groups)
    if _matches_total(counts, names):
        return
    firsts = {name: an_entry(counts.groups[name]) for name in names if name not in entries.part_of}
    own = set(block.rows)
    rows = {name: each.row for name, each in firsts.items() if each.source == block.grid.source and each.row in own}
    for column in block.having("level", "skip") if rows else ():
        kinds = defaultdict(list)
        for name, row in rows.items():
            kinds[text_of(block.grid.rows[row][column.number])].append(name)
        kinds.pop("", None)
        larger = max(kinds, key=lambda kind: sum(counts.sizes[name] for name in kinds[kind]), default="")
        is_told = column.stated and column.role == "skip"
        if (
            not is_told
            and words.is_a("larger_level", larger)
            and 2 * len(kinds[larger]) <= sum(map(len, kinds.values()))
        ):
            raise _mixed_levels(column.heading, list(kinds), firsts[kinds[larger][0]].where[:2])


def _mixed_levels(heading: str, kinds: list[str], where: list[str]) -> Doubt:
    shown = listed(map(quoted, kinds), 4)
    problem = tr(
        f"la columna {quoted(heading)} trae lugares de varios niveles ({shown}): si unos están dentro de otros, su "
        "gente se contaría dos veces.",
        f"the column {quoted(heading)} has places of several levels ({shown}): if some lie within others, their "
        "people would count twice.",
    )
    choices = [Choice(tr(f"solo {kind}", f"only {kind}"), [("only", f"{heading}={kind}")]) for kind in kinds[::-1][:20]]
    apart = Choice(tr("ninguno está dentro de otro", "none lies within another"), [("column", f"{heading}=skip")])
    return Doubt(problem, *where, choices=[*choices, apart])


def namesakes_are_told_apart(entries: Entries, counts: Counts | None) -> None:
    """Rows of one name are different places only if the sums say so: by their larger areas, or by a total."""
    groups = set(entries.groups)
    alike = defaultdict(list)
    for name, plain in entries.namesakes.items():
        if name in groups:
            alike[plain, entries.part_of.get(name, TOTAL)].append(name)
    for (_, area), names in alike.items():
        if len(names) > 1 and not (counts and _is_sum_of_members(entries, counts, area)):
            first, second = (
                next(an_entry(places[name]) for places in entries.variables.values() if name in places)
                for name in names[:2]
            )
            raise doubled(second, first)


def _is_sum_of_members(entries: Entries, counts: Counts, area: str) -> bool:
    members = [name for name in counts.among(list(entries.names)) if entries.part_of.get(name, TOTAL) == area]
    return area in counts.groups and counts.evidence(area, members) >= 0


def _doubt(entries: Entries, counts: Counts, name: str, problem: str, *, may_be_total: bool = False) -> Doubt:
    choices = [Choice(tr("déjelo fuera", "leave it out"), [("label", f"{name}=skip")])]
    if may_be_total:
        choices.append(Choice(tr("es el total", "it is the total"), [("label", f"{name}=total")]))
    where = an_entry(counts.groups[name]).where[:2]
    if name in entries.namesakes:  # a label would speak of them all
        return Doubt(problem, *where, typed=("skip-rows", ""), example=str(an_entry(counts.groups[name]).row + 1))
    return Doubt(problem, *where, choices=choices, typed=("label", f"{name}="), example="skip")
