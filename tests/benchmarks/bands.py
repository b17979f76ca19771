"""What the bands cost, as ratios of processor time within one run. It needs git, and POSIX.

    python -m tests.benchmarks.bands [trajectory] [growth] [memory]

The exit status is 1 if a bound is missed.
"""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from fucaraccio import project
from fucaraccio.model.bands.trajectories import DEFAULT_NUMBER, Trajectories
from fucaraccio.outputs.view import View
from fucaraccio.scenario.saving import dumps
from tests.benchmarks.speed import with_targets
from tests.helpers import ROOT, scenario, write

RELEASE = "fae6fae"
TIME_THE_RELEASE = """
import sys, time, fucaraccio
run, times = fucaraccio.load(sys.argv[1]), []
for _ in range(6):
    start = time.process_time()
    fucaraccio.project(run)
    times.append(time.process_time() - start)
print(min(times))
"""


def seconds(job, rounds=2):
    times = []
    for _ in range(rounds):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def invented(groups, *, two_censuses):
    """Thirty years of areas in 27 states, from total fertility and life expectancy."""
    run = with_targets(groups)[0]
    kept = ["population_by_age", *(["previous_population", "previous_year"] if two_censuses else [])]
    rates = scenario(groups, 30, {"method": "revised"}, tfr=2.5, e0=[72, 67]).values
    values = {key: run.values[key] for key in kept} | {key: rates[key] for key in ("tfr", "e0")}
    return replace(run, values=values, part_of={name: f"S{27 * row // groups}" for row, name in enumerate(run.groups)})


def in_the_release(run):
    """The processor time of its `project`."""
    if not Path("release").exists():
        Path("release").mkdir()
        archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", "release"], input=archive, check=True)
    command = [sys.executable, "-c", TIME_THE_RELEASE, Path(write("RUN.toml", dumps(run))).resolve()]
    return float(subprocess.run(command, cwd="release", capture_output=True, check=True).stdout)


def cost_of_one(result):
    """A trajectory's share of the preparation, and its own time in the first few stacks."""
    start = time.process_time()
    trajectories = Trajectories(result)
    prepared = time.process_time()
    done = sum(trajectories.copies for _ in islice(trajectories, 20))
    return (prepared - start) / DEFAULT_NUMBER + (time.process_time() - prepared) / done


def fans(run, number):
    View(project(run.with_options(trajectories=str(number)))).find_fans()


def trajectory():
    for groups, two_censuses in ((1, False), (92, False), (1000, False), (5570, False), (346, True), (5570, True)):
        run = invented(groups, two_censuses=two_censuses)
        ours = cost_of_one(project(run))
        kind = "two censuses" if two_censuses else "one census"
        yield f"a trajectory / the release's project: {groups:,} groups, {kind}", ours / in_the_release(run), 1 / 3


def growth():
    few, many = (invented(groups, two_censuses=True) for groups in (557, 5570))
    base = seconds(partial(fans, few, 20))
    yield "200 / 20 trajectories", seconds(partial(fans, few, 200), 1) / base, 12
    yield "5,570 / 557 areas", seconds(partial(fans, many, 20), 1) / base, 12


def memory():
    write("BR.toml", dumps(with_targets(5570)[1].with_options(trajectories=str(DEFAULT_NUMBER))))
    child = subprocess.Popen([sys.executable, "-m", "fucaraccio", "export", "BR", "-o", "br.csv"])
    _, status, used = os.wait4(child.pid, 0)
    assert status == 0
    print(f"A plain export of 5,570 areas with targets and bands took {used.ru_utime + used.ru_stime:.0f} s")
    yield "its peak, in MB", used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), 2000


def main(names):
    missed = False
    for benchmark in (trajectory, growth, memory):
        if benchmark.__name__ in names or not names:
            with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
                for name, value, bound in benchmark():
                    missed |= value > bound
                    print(f"{name:70}{value:8.2f} <= {bound:<6.4g}{'MISSED' if value > bound else ''}", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
