"""People of unknown sex or age, shared out in proportion to those whose sex and age are known."""

from fucaraccio.language import tr
from fucaraccio.numerals import brief
from fucaraccio.scenario.axes import SEXES
from fucaraccio.sheets.entries import Block, Entries, Entry
from fucaraccio.sheets.reading import UNKNOWN_AGE, Span
from fucaraccio.sheets.words.vocabulary import VARIABLES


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
