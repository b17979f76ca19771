"""Speed and memory, as ratios within one run. POSIX only.

    python -m tests.benchmarks.speed [start] [kernel] [targets] [sheets] [shapes] [publishing] [cohort]

The exit status is 1 if a bound is missed.
"""

import compileall
import contextlib
import csv
import os
import subprocess
import sys
import tempfile
import time
import tomllib
import tracemalloc
import zipfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

import fucaraccio
from fucaraccio import project
from fucaraccio.cohort import presets
from fucaraccio.cohort.simulation import simulate
from fucaraccio.model.areas.sums import sums
from fucaraccio.outputs.view import Selection
from fucaraccio.scenario.axes import TO_100
from fucaraccio.scenario.targets import Target
from fucaraccio.sheets.assemble.importing import Wanted, imported
from fucaraccio.sheets.assemble.merging import merged
from fucaraccio.sheets.out import writing
from fucaraccio.sheets.out.result_rows import ResultRows
from fucaraccio.sheets.tables import TableFile
from tests import reference_1988, reference_cohort
from tests.helpers import AGES, THREE_GROUPS, by_age, run, scenario

PROGRAM = str(Path(sys.executable).with_name("fucaraccio"))
GIGABYTE = 1000  # in MB


def best(*jobs, rounds=5):
    """Each job's least time. They take turns, so that a busy moment falls on all alike."""
    times = np.empty((rounds, len(jobs)))
    for turn, number in np.ndindex(times.shape):
        start = time.perf_counter()
        jobs[number]()
        times[turn, number] = time.perf_counter() - start
    return times.min(axis=0)


def process(*command):
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)


def megabytes(job):
    """The peak of what a job allocates, numpy's arrays included."""
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def start():
    import pexpect

    compileall.compile_dir(Path(fucaraccio.__file__).parent, quiet=1)  # as installing does
    run(answers=THREE_GROUPS).succeeded()
    children = []

    def until(text, *command):
        children.append(pexpect.spawn(command[0], list(command[1:]), env=os.environ | {"TERM": "xterm"}))
        children[-1].expect_exact(text)

    replay, numpy, prompt, toolkit = best(
        lambda: process(PROGRAM, "replay", "EJEMPLO"),
        lambda: process(sys.executable, "-c", "import numpy"),
        lambda: until("ayuda", PROGRAM),
        lambda: until(pexpect.EOF, sys.executable, "-c", "import prompt_toolkit"),
        rounds=15,
    )
    for child in children:
        child.close(force=True)
    yield "replay / import numpy", replay / numpy, "<=", 2
    yield "first prompt / import prompt_toolkit", prompt / toolkit, "<=", 1.5


def distinct(groups, method, indicators=False):
    """A run of 100 years in which no two groups or dates share a value."""
    draw = np.random.default_rng(1).uniform
    ranges = {"marriage_age": (11, 20), "ever_married": (0.7, 1), "years_to_half_married": (4, 14), "control": (0, 0.7)}
    values = {key: draw(*ends, (groups, 21)) for key, ends in ranges.items()}
    values |= {"infant_mortality": draw(0.012, 0.3, (groups, 20)), "population": draw(1e3, 1e6, groups)}
    if indicators:
        values |= dict.fromkeys([*ranges, "infant_mortality"])
        values |= {
            "tfr": draw(1.2, 7, (groups, 21)),
            "e0": draw(40, 90, (groups, 20, 2)),
            "net_migration": draw(-9, 9, (groups, 20)),
        }
    return scenario(groups, 100, {"method": method}, **values)


def kernel():
    kinds = {
        "1988": ("1988", False),
        "revised": ("revised", False),
        "revised from tfr, e0, migration": ("revised", True),
    }
    runs = [distinct(groups, *kind) for kind in kinds.values() for groups in (1000, 10_000)]
    plain = reference_1988.groups_of(distinct(200, "1988"))
    *times, loop = best(
        *(lambda each=each: project(each) for each in runs), lambda: [*map(reference_1988.project, plain)]
    )
    times = np.reshape(times, (-1, 2))
    yield "plain Python / 1988 method, per group", (loop / 200) / (times[0, 1] / 10_000), ">=", 25
    for name, many, (small, large) in zip(kinds, runs[1::2], times, strict=True):
        yield f"{name}: 10,000 / 1,000 groups", large / small, "<=", 12
        yield f"{name}: MB for 10,000 groups", megabytes(partial(project, many)), "<=", GIGABYTE
        if name != "1988":
            yield f"{name} / 1988", large / times[0, 1], "<=", 3


def municipalities(groups):
    """A long table with invented data: population by age, and five series over thirty years."""
    draw = np.random.default_rng(2)
    series = {
        "marriage_age": 14,
        "ever_married": 0.9,
        "years_to_half_married": 8,
        "control": 0.5,
        "infant_mortality": 0.03,
    }
    with (path := Path(f"{groups}.csv")).open("w", encoding="utf-8") as file:
        file.write("group,variable,year,sex,age,value\n")
        for group in range(groups):
            file.writelines(
                f"Município {group},population,2020,{sex},{age},{draw.integers(1, 9999)}\n"
                for sex in ("female", "male")
                for age in AGES
            )
            for key, value in series.items():
                years = range(2020, 2050 if key == "infant_mortality" else 2055, 5)
                file.writelines(
                    f"Município {group},{key},{year},,,{value * draw.uniform(0.9, 1.1):.4f}\n" for year in years
                )
    return path


def sheets():
    tables = [municipalities(557), municipalities(5570)]
    jobs = [lambda table=table: imported(merged([TableFile(table).read()]), Wanted("T")) for table in tables]
    small, large = best(*jobs, rounds=3)
    yield "reading ten times the rows: time", large / small, "<=", 12
    yield "reading ten times the rows: memory", megabytes(jobs[1]) / megabytes(jobs[0]), "<=", 12

    def whole_job(table, method):
        process(PROGRAM, "import", table, "--as", "BR", "--force", "--method", method)
        process(PROGRAM, "export", "BR", "-o", "br.csv")

    for method in ("1988", "revised"):
        small, large = best(
            *(lambda table=table, method=method: whole_job(table, method) for table in tables), rounds=1
        )
        yield f"{method}: table to .LST and export, 5,570 / 557 groups ({large:.0f} s)", large / small, "<=", 12


def areas_across(areas):
    """An invented census with two columns for each area."""
    people = np.random.default_rng(4).integers(100, 9999, (len(AGES), 2 * areas))
    with (path := Path(f"across-{areas}.csv")).open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["Población 2020"])
        writer.writerow(["", *(name for area in range(areas) for name in (f"Villa {xl_col_to_name(area)}x", ""))])
        writer.writerow(["Edad", *["Hombres", "Mujeres"] * areas])
        writer.writerows([age, *row] for age, row in zip(AGES, people.tolist(), strict=True))
    return path


def census_workbook(name, stray=None):
    with xlsxwriter.Workbook(name) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Edad", "Hombres", "Mujeres"])
        for row, age in enumerate(AGES, 1):
            sheet.write_row(row, 0, [age, 2000 - 90 * row, 2050 - 90 * row])
        if stray:
            sheet.write(stray, 1)
    return name


def resident(*command):
    """A process's peak memory, in the system's unit. Unlike `megabytes`, it counts what Rust allocates."""
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], capture_output=True, check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return int(subprocess.check_output([sys.executable, "-c", script, *command]))


def shapes():
    jobs = [lambda table=table: TableFile(table).read() for table in (areas_across(300), areas_across(3000))]
    small, large = best(*jobs, rounds=2)
    yield "reading ten times the columns: time", large / small, "<=", 12
    yield "reading ten times the columns: memory", megabytes(jobs[1]) / megabytes(jobs[0]), "<=", 12
    commands = [
        (PROGRAM, "read", name) for name in (census_workbook("a.xlsx"), census_workbook("b.xlsx", "XFD1048576"))
    ]
    plain, stray = best(*(partial(process, *command) for command in commands))
    yield "with a stray cell in the far corner / without: time", stray / plain, "<=", 1.2
    yield (
        "with a stray cell in the far corner / without: memory",
        resident(*commands[1]) / resident(*commands[0]),
        "<=",
        1.2,
    )


def publishing():
    process(PROGRAM, "import", municipalities(5570), "--as", "BR", "--method", "revised")
    process(PROGRAM, "report", "BR", "-o", "br.html")
    yield "MB of the page for 5,570 groups", Path("br.html").stat().st_size / 1e6, "<=", 15
    text, result = Path("BR.toml").read_text(encoding="utf-8"), project(fucaraccio.load("BR.toml"))
    parse, replay = best(lambda: tomllib.loads(text), lambda: process(PROGRAM, "replay", "BR"))
    yield "replay / tomllib's parse", replay / parse, "<=", 1.5

    def workbook():
        process(PROGRAM, "report", "BR", "-o", "br.xlsx")

    def bare_loop():
        with xlsxwriter.Workbook("bare.xlsx", {"constant_memory": True}) as book:
            sheet = book.add_worksheet()
            for row, column in np.ndindex(cells // 20, 20):
                sheet.write_number(row, column, row + column)

    workbook()
    with zipfile.ZipFile("br.xlsx") as book:
        cells = sum(book.read(name).count(b"<c r=") for name in book.namelist())
    ours, bare = best(workbook, bare_loop, rounds=2)
    yield f"workbook / a bare loop over its {cells:,} cells", ours / bare, "<=", 2.2
    yield "workbook / tomllib's parse", ours / parse, "<=", 25
    rows = list(writing.records(ResultRows(result, Selection())))

    def with_csv():
        with open("bare.csv", "w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)

    ours, bare = best(lambda: process(PROGRAM, "export", "BR", "-o", "br.csv"), with_csv, rounds=2)
    yield "export / the csv module", ours / bare, "<=", 1.5


def with_targets(groups):
    """Invented areas in 27 states, without targets and with them by sex and age at every date."""
    draw = np.random.default_rng(3).uniform
    people = np.linspace(900, 90, 17) * draw(0.2, 30, (groups, 1, 1)) * draw(0.9, 1.1, (2, groups, 2, 17))
    earlier = {"previous_population": by_age(people[1])["population_by_age"], "previous_year": 1970}
    free = scenario(groups, 30, {"method": "revised"}, **by_age(people[0]), **earlier)
    free = replace(free, part_of={name: f"S{row % 27}" for row, name in enumerate(free.groups)})
    states = sums(project(free))
    wanted = [
        Target(name, year, TO_100.starts, states.population[row, date] * draw(0.95, 1.05, (2, 21)))
        for row, name in enumerate(states.groups[:-1])
        for date, year in list(enumerate(free.dates))[1:]
    ]
    return free, replace(free, targets=tuple(wanted))


def targets():
    free, led, few = best(*(partial(project, each) for each in (*with_targets(5570), with_targets(557)[1])))
    yield "5,570 areas with targets / without", led / free, "<=", 3
    yield "with targets: 5,570 / 557 areas", led / few, "<=", 12


def simulation(women):
    return simulate(presets.from_document(presets.changed(presets.based_on("latin-america"), "women", women)))


def cohort():
    jobs = (
        lambda: simulation(100_000),
        lambda: simulation(1_000_000),
        lambda: reference_cohort.completed_families(2000, 1),
    )
    small, large, loop = best(*jobs, rounds=2)
    yield "plain loop / engine, per woman", (loop / 2000) / (small / 100_000), ">=", 20
    yield "1,000,000 / 100,000 women", large / small, "<=", 12
    for women in (100_000, 1_000_000):
        yield f"MB for {women:,} women", megabytes(partial(simulation, women)), "<=", GIGABYTE


def main(names):
    missed = False
    for benchmark in (start, kernel, targets, sheets, shapes, publishing, cohort):
        if benchmark.__name__ in names or not names:
            with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
                for name, value, sign, bound in benchmark():
                    met = value <= bound if sign == "<=" else value >= bound
                    missed |= not met
                    print(f"{name:66}{value:8.2f} {sign} {bound:<5}{'' if met else 'MISSED'}", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
