"""The outlook against what happened in 92 countries by 2020.

    python -m tests.benchmarks.outlook FOLDER

FOLDER holds history.csv, and start-YEAR.csv and outcome-YEAR.csv for 2010 and 1990, in the long table. Each start goes
through `fucaraccio import --outlook` with its default settings, the countries as the groups of one run. The exit status
is 1 if a required bound is missed. The errors are also shown with coefficients fitted only to what came before.
"""

import contextlib
import sys
import tempfile
from pathlib import Path
from unittest import mock

import numpy as np

from fucaraccio import load, project
from fucaraccio.model.outlook import paths
from fucaraccio.outputs.declared import ENDS
from fucaraccio.outputs.view import View
from fucaraccio.scenario.axes import FEMALE
from tests.benchmarks.outlook_fit import fitted, history
from tests.helpers import records, run

END = 2020
HELD = (70, 90)  # per cent of the outcomes that the 80% bands must hold
LABELS = {"population": "people, %", "tfr": "total fertility, %", "e0": "women's e0, years"}
# The median absolute error, by start and variable: required, and aimed at.
BOUNDS = {
    2010: {"population": (3.9, 3.0), "tfr": (12.5, 11), "e0": (1.5, 1.3)},
    1990: {"population": (12, 10), "tfr": (16, 13), "e0": (2.3, 1.9)},
}


def imported(folder, start):
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        run("import", folder / f"start-{start}.csv", "--outlook", "--until", str(END), "--as", "UN").succeeded()
        return load("UN.toml")


def figures(path, countries):
    """By variable, a file's figure for each country."""
    found = {(row["variable"], row["group"]): float(row["value"]) for row in records(path) if row["sex"] != "male"}
    return {key: np.array([found[key, country] for country in countries]) for key in LABELS}


def forecast(result):
    return {"population": result.total_population[:, -1], "tfr": result.tfr[:, -1], "e0": result.e0[:, -1, FEMALE]}


def errors(ours, outcome):
    """Median absolute errors."""
    relative = {key: 100 * (ours[key] / outcome[key] - 1) for key in ("population", "tfr")}
    return {key: np.median(np.abs(each)) for key, each in (relative | {"e0": ours["e0"] - outcome["e0"]}).items()}


@contextlib.contextmanager
def coefficients(fit):
    """Each path takes its coefficients as a last argument, with a default."""
    with contextlib.ExitStack() as stack:
        for path in (paths.fertility, paths.life_expectancy, paths.mean_age, paths.migration):
            stack.enter_context(mock.patch.object(path, "__defaults__", (fit,)))
        yield


def show(start, title, found):
    print(f"from {start}, {title:32}", *(f"{LABELS[key]} {error:.2f} " for key, error in found.items()))


def meets_the_bounds(start, found):
    for key, (required, aim) in BOUNDS[start].items():
        verdict = "aim met" if found[key] <= aim else "required met" if found[key] <= required else "MISSED"
        print(f"from {start}, {LABELS[key]:20}{found[key]:7.2f}  required {required:<5} aim {aim:<5}{verdict}")
    return all(found[key] <= required for key, (required, _) in BOUNDS[start].items())


def bands_hold(start, result, outcome):
    """Only 1990 has a bound: the errors from 2010 also have those of the starting figures, which bands leave out."""
    view, held = View(result), {}
    for key in LABELS:
        low, high = (view[key + end][: len(result.groups), -1] for end in ENDS)
        if key == "e0":
            low, high = low[:, FEMALE], high[:, FEMALE]
        held[key] = 100 * np.mean((low <= outcome[key]) & (outcome[key] <= high))
    is_met = start != 1990 or all(HELD[0] <= share <= HELD[1] for share in held.values())
    print(
        f"from {start}, the bands hold",
        *(f" {key} {share:.0f}%" for key, share in held.items()),
        "" if is_met else "MISSED",
    )
    return is_met


def main(folder):
    folder, passed = Path(folder).resolve(), []
    for start in BOUNDS:
        scenario = imported(folder, start)
        outcome = figures(folder / f"outcome-{start}.csv", scenario.groups)
        passed.append(meets_the_bounds(start, errors(forecast(project(scenario)), outcome)))
        passed.append(bands_hold(start, project(scenario), outcome))
        with coefficients(fitted(history(folder, until=start))):
            show(start, f"fitted to 1950-{start} alone", errors(forecast(project(imported(folder, start))), outcome))
        if (theirs := folder / f"un-forecast-from-{start}.csv").exists():
            show(start, "the UN's own forecast", errors(figures(theirs, scenario.groups), outcome))
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
