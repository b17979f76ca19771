"""Whether a place's counts are the sum of others', and how unlikely that is by chance."""

import math
from collections.abc import Sequence

from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.long.totals import agrees, compared, parts_of

# Those that can show it, best first. Net migrants cannot: they cancel out.
COUNTS = ("population", "previous_population", "target_population", "births", "deaths")
ODDS = 3  # a sum is beyond chance if it would turn up in fewer than one table in 10 ** ODDS
NEARLY = 0.05  # a total that misses its parts by less is taken for a slip, not for another place
FEW_PARTS = 5  # whose rounding is allowed for in a small place; in a large one, 1 in 1000 is more
Cells = list[tuple[float, list[float]]]  # each figure of a place, with the same figure of its parts


class Counts:
    """One variable of counts, place by place."""

    def __init__(self, entries: Entries, variable: str, scale: float) -> None:
        self.variable, self.scale = variable, scale
        self.groups = {name: blocks for name, blocks in entries.variables[variable].items() if name and blocks}
        self.sizes: dict[str, float] = {}
        if self.groups:
            first = max(self.groups.values(), key=len)
            when, sex = next(iter(first))
            if parts_of(first, when, "", None) is not None:
                sex = ""
            self.sizes = {name: sum(parts_of(blocks, when, sex, None) or ()) for name, blocks in self.groups.items()}

    def among(self, names: Sequence[str]) -> list[str]:
        return [name for name in names if name in self.groups and name != TOTAL]

    def slack(self, name: str) -> float:
        """How far rounding, its own or its parts', may take a place's size from theirs. `evidence` is stricter."""
        figures = [entry.value for block in self.groups[name].values() for entry in block.values()]
        own = min(_grain(figures) * len(figures) / 2, NEARLY * self.sizes[name])
        return self.sizes[name] / 1000 + own + FEW_PARTS * self.scale / 2

    def _agrees(self, total: float, parts: list[float]) -> bool:
        """Also where the total alone was rounded."""
        if agrees(total, parts, self.scale):
            return True
        grain = _grain([total])
        return grain > _grain(parts) and abs(total - sum(parts)) <= min(grain / 2, NEARLY * total)

    def cells(self, name: str, parts: Sequence[str]) -> Cells:
        found = compared(self.groups[name], [self.groups[part] for part in parts])
        return [(total.value, values) for total, values in found]

    def is_near(self, name: str, parts: Sequence[str], within: float) -> bool:
        return abs(self.sizes[name] - sum(self.sizes[part] for part in parts)) <= within * self.sizes[name]

    def evidence(self, name: str, parts: Sequence[str]) -> float:
        """The odds against chance that a place is the sum of others, as a power of ten; -1 if a figure denies it."""
        size = self.sizes[name]
        if not size or abs(size - sum(self.sizes[part] for part in parts)) > self.slack(name):
            return -1
        cells = []
        for total, values in compared(self.groups[name], [self.groups[part] for part in parts]):
            if not self._agrees(total.value, values):
                return -1
            cells.append((total.value, values))
        if not cells:
            return -1
        if len(parts) > 1 and self.is_scaled_copy(cells):
            return 0
        return self._odds(cells)

    def is_scaled_copy(self, cells: Cells) -> bool:
        """Groups made up as multiples of one pattern add up to each other at every age, if they do at one."""
        firsts = [values[0] if values else 0 for _, values in cells]
        share = sum(firsts) / (sum(total for total, _ in cells) or 1)
        return len(cells) > 2 and all(
            abs(first - total * share) <= 1 for first, (total, _) in zip(firsts, cells, strict=True)
        )

    def _odds(self, cells: Cells) -> float:
        """One figure might have been off by a whole part; given that one, each other by its square root."""
        odds = 0.0
        for total, values in sorted(dict(cells).items(), reverse=True):
            step = self.scale
            while step < 1e9 and all(figure % (10 * step) == 0 for figure in (total, *values)):
                step *= 10
            spread = math.sqrt(abs(total) * self.scale) if odds else total / max(len(values), 1)
            odds += math.log10(max(1, spread / (step + 2 * abs(total - sum(values)))))
        return odds


def _grain(figures: Sequence[float]) -> int:
    """What figures may have been rounded to."""
    return next((unit for unit in (1000, 100, 10) if all(figure % unit == 0 for figure in figures)), 0)


def beyond_chance(tries: int) -> float:
    return ODDS + math.log10(max(tries, 1))


def counts_in(entries: Entries, scales: dict[str, float]) -> list[Counts]:
    return [Counts(entries, name, scales.get(name, 1)) for name in COUNTS if entries.variables.get(name)]
