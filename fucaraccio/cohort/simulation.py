"""A whole simulation: batches of women, so that memory stays the same however many there are."""

from collections.abc import Iterable, Iterator

import numpy as np

from fucaraccio.cohort.engine import live
from fucaraccio.cohort.estimates import Estimate, Ratios, exact
from fucaraccio.cohort.measures import OF_MOMENTS, WHOLE, measures
from fucaraccio.cohort.preset import Preset
from fucaraccio.cohort.women import Women
from fucaraccio.scenario.axes import STEP

BATCH = 100_000
Results = dict[str, Estimate]


def batches(preset: Preset) -> Iterator[Women]:
    random = np.random.default_rng(preset.seed)
    for done in range(0, preset.women, BATCH):
        yield live(preset, min(BATCH, preset.women - done), random)


def measured(cohort: Iterable[Women]) -> Results:
    gathered: dict[str, Ratios] = {}
    for women in cohort:
        for key, labels, x, y in measures(women):
            gathered.setdefault(key, Ratios(labels)).add(x, y)
    rates = gathered["asfr"]
    results = {"tfr": rates.combined(np.full((1, len(rates.labels)), STEP), WHOLE)}
    results |= {key: ratios.estimate() for key, ratios in gathered.items() if key not in OF_MOMENTS}
    for key, (function, labels) in OF_MOMENTS.items():
        results[key] = gathered[key].through(function, labels)
    variance = results.pop("postpartum_squares").value - results["mean_postpartum"].value ** 2
    return results | {"postpartum_deviation": exact(WHOLE, np.sqrt(np.maximum(variance, 0)))}


def simulate(preset: Preset) -> Results:
    return measured(batches(preset))
