"""Small areas of four countries, projected from two censuses and set against the third.

    python -m tests.benchmarks.censuses FOLDER

FOLDER has a folder for each country, with censuses.csv, targets.csv, rates.csv, outcome.csv and perhaps official.csv.
The inputs go through `fucaraccio import` with its default settings. The exit status is 1 if a bound is missed.
"""

import contextlib
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np

from fucaraccio import load, project
from fucaraccio.model import evaluation
from fucaraccio.scenario.targets import Target, in_all
from tests.helpers import AGES, records, run

MEDIAN_ERRORS = {"peru": 13.6, "chile": 4.1, "mexico": 4.6, "florida": np.inf}  # in totals, per cent
MARGIN = 0.1
COLLEGE_TOWNS = {"12001": "Alachua", "12073": "Leon"}
COLLEGE_ERROR = 12  # by sex and age, per cent of the total


def counts(path):
    rows = records(path)
    year = int(rows[0]["year"])
    if "value" in rows[0]:
        return year, [in_all(row["group"], year, float(row["value"])) for row in rows]
    people = defaultdict(dict)
    for row in rows:
        people[row["group"]][row["sex"]] = [float(row[age]) for age in AGES]
    starts = tuple(range(0, 5 * len(AGES), 5))
    return year, [Target(name, year, starts, np.array([each["female"], each["male"]])) for name, each in people.items()]


def projected(folder):
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        tables = (folder / f"{name}.csv" for name in ("censuses", "targets", "rates"))
        run("import", *tables, "--as", "RUN", "--method", "revised").succeeded()
        return project(load("RUN.toml"))


def official_errors(folder, part_of, scores):
    """As published, and scaled to the larger areas' counts, which the run is given."""
    official = {each.area: each.people.sum() for each in counts(folder / "official.csv")[1]}
    scores = [each for each in scores if each.area in official]
    forecast, counted = np.array([(official[each.area], each.counted) for each in scores]).T
    area = np.unique([part_of[each.area] for each in scores], return_inverse=True)[1]
    scaled = forecast * (np.bincount(area, counted) / np.bincount(area, forecast))[area]
    return [100 * np.median(np.abs(each / counted - 1)) for each in (forecast, scaled)]


def measures(folder):
    """Each with its upper bound."""
    result, (year, census) = projected(folder), counts(folder / "outcome.csv")
    scores = evaluation.scores(result, census, year)
    yield "error in the total, %", np.median([abs(each.error) for each in scores]), MEDIAN_ERRORS[folder.name] + MARGIN
    if (folder / "official.csv").exists():
        published, scaled = official_errors(folder, result.scenario.part_of, scores)
        yield "  the official forecast's", published, np.inf
        yield "  the same, given the targets", scaled, np.inf
    if not np.isnan(cells := np.median([each.by_sex_and_age for each in scores])):
        yield "errors by sex and age, %", cells, np.inf
    if folder.name == "florida":
        by_area = {each.area: each for each in scores}
        yield from ((f"  {name}", by_area[code].by_sex_and_age, COLLEGE_ERROR) for code, name in COLLEGE_TOWNS.items())
    yield "within the interval, %", 100 * np.nanmean([each.inside for each in scores]), np.inf
    yield "interval_scale for 80%", evaluation.scale_that_holds(result, scores), np.inf


def main(folder):
    is_missed = False
    for country in MEDIAN_ERRORS:
        print(country)
        for name, value, bound in measures(Path(folder).resolve() / country):
            required = f"  at most {bound:.1f}" if np.isfinite(bound) else ""
            print(f"  {name:32}{value:6.2f}{required}{'' if value <= bound else '  MISSED'}")
            is_missed |= not value <= bound
    return int(is_missed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
