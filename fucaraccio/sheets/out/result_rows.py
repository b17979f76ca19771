"""A run's results as rows of the long table, all of them or those chosen."""

from collections.abc import Iterator, Sequence

import numpy as np

from fucaraccio.errors import at
from fucaraccio.model.bands.trajectories import Watch, unwatched
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import breakdown
from fucaraccio.outputs.declared import output_named
from fucaraccio.outputs.view import BY_SEX, IN_ALL, Selection, View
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
        variables = " ".join(variables).replace(",", " ").split()
        self.keys, self.totals = list(dict.fromkeys(variables)) or self.view.keys_in_plain_export(), totals
        with at("--variables"):
            self.labels = [label for key in self.keys for label in self._labels(key)]
        self.size = len(self.names) * len(self.labels)

    def _measures(self, key: str) -> list[str]:
        """What a key's rows hold. The population's are by sex and age, and then their sums."""
        output = output_named(key)[0].key
        if self.view.is_interval(key):
            return [IN_ALL]
        return [output, BY_SEX, IN_ALL] if output == "population" and self.totals else [output]

    def _labels(self, key: str) -> list[Label]:
        times, (_, sexes, ages) = self.view.axes(key)[0], self.view.axes(output_named(key)[0].key)
        sums = {BY_SEX: (SEXES, ALL), IN_ALL: (ALL, ALL)}
        own = (sexes or ALL, ages or ALL)
        return [label for measure in self._measures(key) for label in labelled(key, times, *sums.get(measure, own))]

    def _values(self, key: str) -> list[Array]:
        end = output_named(key)[1]
        if self.view.is_interval(key):
            return [self.view[key]]
        if end is None:
            return [self.view.measured(measure) for measure in self._measures(key)]
        return [self.view.band(measure)[end] for measure in self._measures(key)]

    def find_bands(self, watch: Watch = unwatched) -> None:
        keys = [key for key in self.keys if output_named(key)[1] is not None and not self.view.is_interval(key)]
        self.view.find_bands([measure for key in keys for measure in self._measures(key)], watch)

    def __iter__(self) -> Iterator[Rows]:
        self.find_bands()
        blocks = [values for key in self.keys for values in self._values(key)]
        for row, name in enumerate(self.names):
            yield Rows(name, self.labels, np.concatenate([each[row].ravel() for each in blocks]).tolist())
