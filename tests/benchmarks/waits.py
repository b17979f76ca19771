"""The seconds that a user waits for each command, from a census of 2022 to 2050. The data are invented.

    python -m tests.benchmarks.waits [town] [regions] [communes] [municipalities]

Seconds hang on the machine, so they have no bounds: those are ratios, in speed.py and bands.py.
"""

import contextlib
import csv
import sys
import tempfile
import time

import numpy as np

from tests.benchmarks.speed import PROGRAM, process
from tests.helpers import AGES, write

# How many places there are, and in how many larger areas. Those with larger areas have two censuses.
RUNS = {"town": (1, 0), "regions": (16, 0), "communes": (346, 16), "municipalities": (5570, 27)}
RATES = "variable,sex,value\ntfr,,1.8\ne0,female,80\ne0,male,74\n"
KINDS = {"without bands": ("--method", "revised"), "with the outlook's bands": ("--outlook",)}


def census(places, areas, years):
    draw = np.random.default_rng(5)
    shape = np.linspace(900, 250, len(AGES)) * draw.uniform(0.2, 30, (places, 1, 1))
    with open("census.csv", "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["group", "variable", "year", "sex", "age", "value"])
        for year in years:
            people = (shape * draw.uniform(0.95, 1.05, (places, 2, len(AGES)))).round()
            for (place, sex, age), count in np.ndenumerate(people):
                writer.writerow([f"Place {place}", "population", year, ("female", "male")[sex], AGES[age], int(count)])
        if areas:
            for place in range(places):
                writer.writerow([f"Place {place}", "part_of", "", "", "", f"Area {areas * place // places}"])
    return "census.csv"


def seconds(*arguments):
    start = time.perf_counter()
    process(PROGRAM, *arguments)
    return time.perf_counter() - start


def waits(places, areas):
    tables = census(places, areas, (2012, 2022) if areas else (2022,)), write("rates.csv", RATES)
    earlier = ("--previous-year", "2012") if areas else ()
    for kind, flags in KINDS.items():
        run = seconds("import", *tables, "--as", "RUN", "--force", "--until", "2050", *earlier, *flags)
        page, workbook = (seconds("report", "RUN", "-o", name) for name in ("run.html", "run.xlsx"))
        yield f"{places:>5} places, {kind:26} import {run:6.1f}   page {page:6.1f}   workbook {workbook:6.1f}"


if __name__ == "__main__":
    for name in sys.argv[1:] or RUNS:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            for line in waits(*RUNS[name]):
                print(line, flush=True)
