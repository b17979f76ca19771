"""Total rows and columns: checked against their parts, then set aside."""

from collections.abc import Sequence
from functools import lru_cache
from math import inf, isclose

from fucaraccio.language import quoted, tr
from fucaraccio.numerals import brief
from fucaraccio.scenario.axes import SEXES, TOTAL
from fucaraccio.sheets.long.entries import Blocks, Entries, Entry
from fucaraccio.sheets.words.age_labels import Span
from fucaraccio.sheets.words.vocabulary import VARIABLES


def _check(total: Entry, parts: Sequence[Entry]) -> None:
    """Parts may miss their total by their rounding, but never by more than one in a thousand."""
    found = sum(part.value for part in parts)
    size = sum(abs(part.value) for part in parts)
    in_thousands = all(entry.value % 1000 == 0 for entry in (total, *parts))
    rounding = (len(parts) + 1) / 2 * (1000 if in_thousands else 1)
    if abs(found - total.value) > min(rounding, size / 1000):
        stated, added = brief(total.value), brief(found)
        raise total.error(
            tr(
                f"el total dice {stated}, pero sus partes suman {added}. Corrija el total o las partes.",
                f"the total says {stated}, but its parts add up to {added}. Correct the total or the parts.",
            )
        )


@lru_cache(maxsize=64)
def _subtotals(spans: tuple[Span | None, ...]) -> dict[Span, list[Span]]:
    """The age groups, like 0-14 or 65+, that the table also gives whole in finer ones; and those parts."""
    ages = sorted((span for span in spans if span), key=lambda span: span[0])
    inside = {
        span: [part for part in ages if part != span and span[0] <= part[0] and (part[1] or inf) <= (span[1] or inf)]
        for span in ages
    }
    finest = {span: [part for part in parts if not inside[part]] for span, parts in inside.items() if parts}
    return {
        span: parts
        for span, parts in finest.items()
        if [span[0], *(end for _, end in parts)] == [*(start for start, _ in parts), span[1]]
    }


def _within_group(blocks: Blocks, *, adds_up: bool) -> None:
    for block in blocks.values() if adds_up else ():
        for broad, parts in _subtotals(tuple(block)).items():
            _check(block.pop(broad), [block[part] for part in parts])
    for (when, sex), block in list(blocks.items()):
        sexes = [blocks[when, each] for each in SEXES if (when, each) in blocks]
        if not sex and len(sexes) == len(SEXES):
            for span, total in block.items() if adds_up else ():
                if all(span in each for each in sexes):
                    _check(total, [each[span] for each in sexes])
                elif span is None:
                    _check(
                        total,
                        [entry for each in sexes for age, entry in each.items() if age or len(each) == 1],
                    )
            del blocks[when, sex]
    for block in blocks.values():
        if None in block and len(block) > 1:
            total = block.pop(None)
            if adds_up:
                _check(total, list(block.values()))


def set_aside(entries: Entries) -> None:
    for name, groups in entries.variables.items():
        adds_up = VARIABLES[name].people
        if groups.keys() == {TOTAL} and not entries.groups:
            groups[""] = groups.pop(TOTAL)
        totals = groups.pop(TOTAL, {})
        for key, block in totals.items() if adds_up else ():
            for span, total in block.items():
                parts = [groups.get(group, {}).get(key, {}).get(span) for group in entries.groups]
                if parts and all(parts):
                    _check(total, [part for part in parts if part])
        for blocks in groups.values():
            _within_group(blocks, adds_up=adds_up)
    _note_unnamed_total(entries)


def _note_unnamed_total(entries: Entries) -> None:
    """A country beside its regions would be counted twice."""
    sizes = {
        group: sum(entry.value for block in blocks.values() for entry in block.values())
        for group, blocks in entries.variables.get("population", {}).items()
    }
    everyone = sum(sizes.values())
    for group, size in sizes.items() if len(sizes) > 2 and everyone else ():
        if isclose(2 * size, everyone, rel_tol=1e-5):
            name = quoted(group)
            entries.note(
                tr(
                    f"AVISO: {name} es la suma de los demás grupos, y se cuenta como uno más. Si es su total, "
                    "llámelo Total.",
                    f"WARNING: {name} is the sum of the other groups, and counts as one more. If it is their "
                    "total, call it Total.",
                )
            )
