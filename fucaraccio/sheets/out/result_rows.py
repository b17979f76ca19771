"""A run's results as rows of the long table, all of them or those chosen."""

from collections.abc import Iterator, Sequence

import numpy as np

from fucaraccio.errors import at
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import breakdown
from fucaraccio.outputs.view import Selection, View
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario.axes import SEXES, Array
from fucaraccio.sheets.out.long_table import ALL, Label, Rows, labelled


class ResultRows:
    """Nothing is computed until the rows are taken, so that their number is known first."""

    def __init__(
        self, result: Projection, selection: Selection, variables: Sequence[str] = (), *, totals: bool = True
    ) -> None:
        places = hierarchy.rows_by_name(result.groups, result.scenario.part_of)
        chosen = set(result.scenario.places.chosen(selection.groups) or (places if totals else result.groups))
        spans = breakdown.spans_of(selection.ages, breakdown.open_age(result)) if selection.ages else ()
        self.names = [name for name in places if name in chosen]
        self.view = View(result, {name: places[name] for name in self.names}, yearly=selection.yearly, spans=spans)
        self.keys, self.totals = list(dict.fromkeys(variables)) or self.view.keys_in_plain_export(), totals
        with at("--variables"):
            self.labels = [label for key in self.keys for label in self._labels(key)]
        self.size = len(self.names) * len(self.labels)

    def _labels(self, key: str) -> list[Label]:
        times, sexes, ages = self.view.axes(key)
        labels = labelled(key, times, sexes or ALL, ages or ALL)
        if key == "population" and self.totals:
            labels += [*labelled(key, times, SEXES), *labelled(key, times)]
        return labels

    def _values(self, key: str) -> list[Array]:
        if key == "population" and self.totals:
            return [self.view[key], self.view.by_sex, self.view.totals]
        return [self.view[key]]

    def __iter__(self) -> Iterator[Rows]:
        blocks = [values for key in self.keys for values in self._values(key)]
        for row, name in enumerate(self.names):
            yield Rows(name, self.labels, np.concatenate([each[row].ravel() for each in blocks]).tolist())
