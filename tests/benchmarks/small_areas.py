"""Brazil's municipalities in 2020, from the censuses of 2000 and 2010 and their states' totals.

    python -m tests.benchmarks.small_areas FOLDER [--fit]

FOLDER holds censuses.csv, states.csv, rates.csv, outcome-2020.csv and official-2020.csv. The inputs go through
`fucaraccio import` with its default settings. The exit status is 1 if a required bound is missed. --fit chooses the
strengths again with each state left out, and scores each state with those chosen without it.
"""

import contextlib
import sys
import tempfile
from itertools import pairwise, product
from pathlib import Path
from unittest import mock

import numpy as np

from fucaraccio import load, project
from fucaraccio.model.areas import two_censuses
from tests.helpers import AGES, records, run

CLASSES = (0, 5000, 10_000, 20_000, 50_000, 100_000, np.inf)


def people(path, groups):
    found = {(row["group"], row["sex"]): [float(row[age]) for age in AGES] for row in records(path)}
    return np.array([[found[group, sex] for sex in ("female", "male")] for group in groups])


def errors(ours, truth):
    ours = np.concatenate([ours[..., :16], ours[..., 16:].sum(axis=-1, keepdims=True)], axis=-1)
    totals = truth.sum(axis=(1, 2))
    return 100 * np.array([np.abs(ours.sum(axis=(1, 2)) - totals), np.abs(ours - truth).sum(axis=(1, 2))]) / totals


def fit(scenario, truth):
    states = np.array([scenario.part_of[group] for group in scenario.groups])
    grid = [
        two_censuses.Strengths(*each)
        for each in product((0.6, 0.9, 1.2), (0.5, 0.6, 0.7, 0.8), (0.8, 1, 1.2), (0.3, 0.5, 0.7))
    ]
    trials = []
    for strengths in grid:
        with mock.patch.object(two_censuses, "STRENGTHS", strengths):
            trials.append(errors(project(scenario).population[:, -1], truth))
    trials, held = np.array(trials), np.empty_like(trials[0])
    for state in sorted(set(states)):
        best = np.median(trials[..., states != state], axis=-1).sum(axis=1).argmin()
        held[:, states == state] = trials[best][:, states == state]
        print(f"without {state}: {grid[best]}")
    print("each state with the strengths chosen without it:", np.median(held, axis=1).round(2))


def main(folder, *flags):
    folder = Path(folder).resolve()
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        run(
            "import",
            *(folder / f"{name}.csv" for name in ("censuses", "states", "rates")),
            "--as",
            "BR",
            "--method",
            "revised",
        ).succeeded()
        scenario = load("BR.toml")
    result, truth = project(scenario), people(folder / "outcome-2020.csv", scenario.groups)
    total, cells = np.median(errors(result.population[:, -1], truth), axis=1)
    counted, sizes = truth.sum(axis=(1, 2)), result.total_population[:, 0]
    inside = 100 * ((result.population_low[:, -1] <= counted) & (counted <= result.population_high[:, -1]))
    lines = [
        ("error in the total, %", total, 0, 4.5),
        ("errors by sex and age, %", cells, 0, 7.4),
        ("within the interval, %", inside.mean(), 75, 85),
    ]
    lines += [
        (f"  from {low:,} people", inside[(sizes >= low) & (sizes < high)].mean(), 70, 90)
        for low, high in pairwise(CLASSES)
    ]
    for name, value, low, high in lines:
        print(f"{name:28}{value:6.2f}  required {low}-{high}{'' if low <= value <= high else '  MISSED'}")
    print(
        "official estimates, as published:",
        np.median(errors(people(folder / "official-2020.csv", scenario.groups), truth), axis=1).round(2),
    )
    if "--fit" in flags:
        fit(scenario, truth)
    return int(not all(low <= value <= high for _, value, low, high in lines))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
