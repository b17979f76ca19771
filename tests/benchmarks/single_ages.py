"""Single ages two years past a date, from true five-year groups, in Eurostat's table of women by age (demo_pjan).

    python -m tests.benchmarks.single_ages TABLE

The exit status is 1 if the median country misses the bound.
"""

import csv
import sys
from collections import defaultdict
from dataclasses import replace

import numpy as np

from fucaraccio import project
from fucaraccio.model.yearly import breakdown
from fucaraccio.model.yearly.graduation import in_fives
from tests.helpers import by_age, revised, run

BOUND = 1.8


def error(start, middle, end, *, detail):
    start, end = (np.tile(each, (1, 2, 1)) for each in (start, end))
    census = {"population_by_single_age": start} if detail else {}
    result = project(revised(infant_mortality=0.004, control=0.8, **by_age(in_fives(start)), **census))
    people = np.stack([in_fives(start), in_fives(end)], axis=1)
    births = people[:, 1:, :, 0].sum(axis=-1)
    moved = np.diff(people.sum(axis=(2, 3))) - births + result.deaths
    result = replace(result, population=people, births=births, net_migration=moved)
    ours = breakdown.counts(result, breakdown.spans_of(["single"], 100), yearly=True).by_age[0, 2, 0]
    return 100 * np.abs(ours - middle).sum() / middle.sum()


def main(path):
    women = defaultdict(list)
    for row in csv.DictReader(run("read", path, "--format", "csv").succeeded().out.splitlines()):
        if row["age"]:
            women[row["group"], int(row["year"])].append(float(row["value"]))
    series = [[women.get((country, year), []) for year in (2012, 2014, 2017)] for country in {key[0] for key in women}]
    series = [np.array(each) for each in series if {len(ages) for ages in each} == {101}]
    for detail in (False, True):
        errors = [error(*each, detail=detail) for each in series]
        print(
            f"{len(series)} countries, census by single age: {detail!s:5} median {np.median(errors):.2f}%, worst "
            f"{max(errors):.2f}%"
        )
    return int(np.median(errors) > BOUND)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
