"""Three ways in which a flat list of places shows which lie within which. The figures must bear each out."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from fucaraccio.sheets.long.sums import ODDS, Counts, beyond_chance
from fucaraccio.sheets.words import vocabulary as words

CORROBORATES = 1  # the odds, as a power of ten, that figures must add to what codes or indents already say
Nesting = dict[str, list[str]]  # each larger area, with the places directly within it


def is_marked(name: str) -> bool:
    """Whether a name usually stands for a total."""
    return words.is_a("whole", name) or (words.is_a("total", name) and len(name) > 3)


def outermost(names: Sequence[str], nesting: Nesting) -> list[str]:
    within = {part for parts in nesting.values() for part in parts}
    return [name for name in names if name not in within]


def _finest(parts: Sequence[str], nesting: Nesting) -> list[str]:
    finest, left = [], list(parts)
    while left:
        if (name := left.pop()) in nesting:
            left += nesting[name]
        else:
            finest.append(name)
    return finest


def _evidence(counts: Counts, name: str, parts: Sequence[str], nesting: Nesting) -> float:
    """Parts that are rounded totals themselves may miss a sum that their own parts make."""
    odds = counts.evidence(name, parts)
    if odds < 0 and any(part in nesting for part in parts):
        return counts.evidence(name, _finest(parts, nesting))
    return odds


def _is_borne_out(counts: Counts, areas: Nesting, nesting: Nesting) -> bool:
    """Most of the areas are the sum of their parts. The check of totals will speak of the rest."""
    odds = [_evidence(counts, name, parts, nesting) for name, parts in areas.items()]
    agreeing = [each for each in odds if each >= 0]
    return 2 * len(agreeing) > len(odds) and sum(agreeing) >= CORROBORATES


def by_codes(counts: Counts, names: Sequence[str], codes: Mapping[str, str]) -> Nesting:
    """010100 and 0101 each hold 010101. A spreadsheet may have dropped the first zero."""
    given = {name: codes[name] for name in names if name in codes}
    width = max(map(len, given.values()), default=0)
    found = [_by_prefixes(counts, given, width)]
    if any(len(code) < width for code in given.values()):
        found.append(_by_prefixes(counts, {name: code.zfill(width) for name, code in given.items()}, width))
    return max(found, key=len)


def _by_prefixes(counts: Counts, codes: dict[str, str], width: int) -> Nesting:
    nesting: Nesting = {}
    for cut in reversed(range(width)):
        heads, members = {}, defaultdict(list)
        for name in outermost(list(codes), nesting):
            prefix, rest = codes[name][:cut], codes[name][cut:]
            if rest.strip("0"):
                members[prefix].append(name)
            elif name not in nesting:
                heads[prefix] = name
        level = {name: members[prefix] for prefix, name in heads.items() if prefix in members}
        if _is_borne_out(counts, level, nesting):
            nesting |= level
    return nesting


def by_indents(counts: Counts, names: Sequence[str], indents: Mapping[str, int]) -> Nesting:
    """A place lies within the last one above it that is less indented."""
    nesting: Nesting = {}
    above: list[str] = []
    for name in names:
        while above and indents.get(above[-1], 0) >= indents.get(name, 0):
            above.pop()
        if above:
            nesting.setdefault(above[-1], []).append(name)
        above.append(name)
    return nesting if _is_borne_out(counts, nesting, nesting) else {}


def by_sums(counts: Counts, names: Sequence[str]) -> Nesting:
    """A place is the sum of the run just above it, or just below."""
    found = [_in_order(counts, order) for order in (names[::-1], names)]
    return min(found, key=lambda nesting: len(outermost(names, nesting)))


def _in_order(counts: Counts, names: Sequence[str]) -> Nesting:
    """Sums that might each be chance are believed together, if they leave no place outside them."""
    nesting, odds = _runs(counts, names, lambda _, odds: odds >= 0)
    top, needed = outermost(names, nesting), beyond_chance(len(names))
    is_whole = nesting.keys() >= set(top) and sum(odds.values()) >= (ODDS if len(top) == 1 else needed)
    if nesting and not is_whole:
        # Where sums are the rule, one more is no surprise.
        are_usual = sum(each >= ODDS for each in odds.values()) > max(2, len(top))
        least = 1 if are_usual else needed
        nesting, _ = _runs(counts, names, lambda name, odds: odds >= least or (odds >= 0 and is_marked(name)))
    return nesting if any(len(parts) > 1 or is_marked(name) for name, parts in nesting.items()) else {}


def _runs(
    counts: Counts, names: Sequence[str], believes: Callable[[str, float], bool]
) -> tuple[Nesting, dict[str, float]]:
    top: list[str] = []
    nesting: Nesting = {}
    odds: dict[str, float] = {}
    sizes = {name: counts.sizes[name] for name in names}  # of an area, that of its finest parts
    for name in names:
        for count in _lengths(counts, top, name, sizes):
            if believes(name, evidence := _evidence(counts, name, top[-count:], nesting)):
                nesting[name], odds[name] = top[-count:], evidence
                sizes[name] = sum(sizes[part] for part in top[-count:])
                del top[-count:]
                break
        top.append(name)
    return nesting, odds


def _lengths(counts: Counts, top: list[str], area: str, sizes: dict[str, float]) -> list[int]:
    """How many of the last places may add up to a size: the three likeliest."""
    size, gaps, target, slack = 0.0, {}, counts.sizes[area], counts.slack(area)
    for count, name in enumerate(reversed(top) if target else (), 1):
        size += sizes[name]
        if size > target + slack:
            break
        if size >= target - slack:
            gaps[count] = abs(size - target)
    return sorted(gaps, key=gaps.__getitem__)[:3]
