"""People of unknown sex or age, shared out in proportion to those whose sex and age are known."""

from collections.abc import Iterable

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.numerals import brief
from fucaraccio.scenario.axes import SEXES
from fucaraccio.sheets.entries import Block, Blocks, Entries, Entry
from fucaraccio.sheets.long.totals import agrees
from fucaraccio.sheets.reading import UNKNOWN_AGE, Span
from fucaraccio.sheets.words.vocabulary import VARIABLES

MOST_UNKNOWN = 0.02  # of a total: a larger shortfall may be a missing age group
SYSTEMATIC = 6  # totals that fall short: a wrong figure, or a lost row, spoils three at most in one place


def infer_unknown_ages(variable: str, places: Iterable[Blocks], scale: float, opened: int | None) -> None:
    """Where most totals hold a few more people than their ages do, the table has left out those of unknown age.

    Or it has lost its oldest, if its last age was only guessed to be open: `opened` is that age.
    """
    if variable not in ("population", "previous_population", "deaths", "births"):
        return
    blocks = [block for blocks in places for block in blocks.values() if None in block and len(block) > 2]
    excesses = []
    for block in blocks:
        total, parts = block[None].value, [entry.value for age, entry in block.items() if age]
        if UNKNOWN_AGE in block or not (agrees(total, parts, scale) or 0 < total - sum(parts) <= MOST_UNKNOWN * total):
            return
        excesses.append((block, total - sum(parts)))
    short = sum(excess > 0 for _, excess in excesses)
    is_rounding = any(excess < 0 for _, excess in excesses) or all(
        agrees(block[None].value, [entry.value for age, entry in block.items() if age], scale) for block in blocks
    )
    if not is_rounding and short >= SYSTEMATIC and 2 * short > len(blocks):
        if opened:
            raise _may_be_cut(next(block[None] for block, excess in excesses if excess > 0), opened)
        for block, excess in excesses:
            block[UNKNOWN_AGE] = block[None]._replace(value=excess)


def _may_be_cut(total: Entry, last: int) -> InputError:
    return total.error(
        tr(
            f"los totales traen más gente que las edades, que terminan en {last}: parece faltar {last + 1}+. "
            f"Agréguelo. Solo si {last} ya incluye a los mayores, y el resto es de edad ignorada, use "
            f"--label {last}={last}+.",
            f"the totals hold more people than the ages, which end at {last}: {last + 1}+ seems to be missing. "
            f"Add it. Only if {last} already holds all who are older, and the rest are of unknown age, use "
            f"--label {last}={last}+.",
        )
    )


def share_out(entries: Entries) -> None:
    for name, groups in entries.variables.items():
        shared = {"sex": 0.0, "age": 0.0}
        for blocks in groups.values():
            for when, sex in [key for key in blocks if key[1] == "unknown"]:
                unknown = blocks.pop((when, sex))
                if VARIABLES[name].people:
                    shared["sex"] += _by_sex(unknown, [blocks.get((when, each), {}) for each in SEXES])
                else:
                    entries.leave_out(tr("sexo ignorado", "unknown sex"), len(unknown))
            for block in blocks.values():
                if entry := block.pop(UNKNOWN_AGE, None):
                    if VARIABLES[name].people:
                        shared["age"] += _add(entry, [(block, list(block))])
                    else:
                        entries.leave_out(tr("edad ignorada", "unknown age"))
        for what, count in zip(
            (tr("sexo ignorado", "unknown sex"), tr("edad ignorada", "unknown age")), shared.values(), strict=True
        ):
            if count:
                people = brief(round(count, 1))
                entries.note(
                    tr(
                        f"{name}: {people} de {what} se repartieron en proporción.",
                        f"{name}: {people} of {what} were shared out in proportion.",
                    )
                )


def _by_sex(unknown: Block, sexes: list[Block]) -> float:
    shared = 0.0
    for age, entry in unknown.items():
        alike = any(age in block and block[age].value for block in sexes)
        if not alike and age and all(age in block for block in sexes):  # nobody to go by
            for block in sexes:
                block[age] = block[age]._replace(value=entry.value / 2)
            shared += entry.value
        else:
            shared += _add(entry, [(block, [age] * (age in block) if alike else list(block)) for block in sexes])
    return shared


def _add(entry: Entry, cells: list[tuple[Block, list[Span | None]]]) -> float:
    known = sum(block[age].value for block, ages in cells for age in ages)
    if entry.value and not known:
        raise entry.error(
            tr(
                "no hay gente de sexo y edad conocidos entre la cual repartir esta cifra. Quítela o corríjala.",
                "there is nobody of known sex and age among whom to share this figure. Remove it or correct it.",
            )
        )
    for block, ages in cells if entry.value else ():
        for age in ages:
            block[age] = block[age]._replace(value=block[age].value * (1 + entry.value / known))
    return entry.value
