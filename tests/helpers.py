"""Running the program as a user would, inside the test's process."""

import csv
import io
import sys
import tomllib
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import numpy as np

from fucaraccio import Scenario
from fucaraccio.cli import main
from fucaraccio.model.methods import METHODS
from fucaraccio.scenario.catalogue import BY_KEY
from fucaraccio.scenario.scenario import numbered

ROOT = Path(__file__).resolve().parent.parent
PUBLISHED = ROOT / "data" / "published"
UN = ROOT.parent / "shared" / "un-wpp2019"
SAMPLES = ROOT / "tests" / "samples"
TRANSCRIPTS = ROOT / "transcripts"
THREE_GROUPS = (TRANSCRIPTS / "three-groups.answers").read_text().split()
# Appendix II, up to the question on fertility factors.
OPENING = ["X", 2, 5, 1980, 1, 1, 2000, 1, 11, 11, 1, 1, 5, 5, 0, 0]
APPENDIX = [*OPENING, 2, 1, ".61", 2]
AGES = [f"{age}-{age + 4}" for age in range(0, 80, 5)] + ["80+"]


class Outcome(NamedTuple):
    status: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode()

    def succeeded(self):
        assert self.status == 0, self.err
        return self

    def refused(self, *words):
        assert self.status == 2, self.out[-500:]
        for word in words:
            assert word in self.err
        return self


def run(*arguments, answers=(), encoding="utf-8"):
    piped = answers if isinstance(answers, bytes) else "".join(f"{answer}\n" for answer in answers).encode()
    streams = [io.TextIOWrapper(io.BytesIO(data), encoding, newline="\n") for data in (piped, b"", b"")]
    with mock.patch.multiple(sys, stdin=streams[0], stdout=streams[1], stderr=streams[2]):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as exit:
            status = exit.code
    for stream in streams:
        stream.flush()
    return Outcome(status, streams[1].buffer.getvalue(), streams[2].buffer.getvalue().decode(encoding))


def text_of(path):
    return Path(path).read_text(encoding="utf-8")


def write(path, text):
    Path(path).write_bytes(text.encode())
    return path


def saved(name):
    return tomllib.loads(text_of(f"{name}.toml"))


def records(path):
    return list(csv.DictReader(text_of(path).splitlines()))


def long_table(text):
    """Values by (group, variable, year, sex, age)."""
    rows = list(csv.reader(text.splitlines()))
    assert rows[0] == ["group", "variable", "year", "sex", "age", "value"]
    table = {tuple(row[:5]): float(row[5]) for row in rows[1:]}
    assert len(table) == len(rows) - 1
    return table


@lru_cache(maxsize=4)  # a test looks up many figures in the same few tables
def _rows(text):
    return tuple(csv.reader(text.splitlines()))


def figure(text, group, variable, year="", sex="", age=""):
    """A figure of a long table, added up from finer ages and sexes if need be. No group stands for the only one."""
    rows = [row for row in _rows(text) if row[1] == variable and row[2] in (year, "")]
    (group,) = [group] if group else {row[0] for row in rows} - {"total"} or {"total"}
    rows = [row for row in rows if row[0] == group]
    rows = [row for row in rows if row[3] == sex] or [row for row in rows if not sex]

    def ends(label):
        first, _, last = label.rstrip("+").partition("-")
        return int(first), 999 if label.endswith("+") else int(last or first)

    low, high = ends(age or "0+")
    rows = [row for row in rows if row[4] == age] or [
        r for r in rows if r[4] and low <= ends(r[4])[0] <= ends(r[4])[1] <= high
    ]
    assert rows
    return sum(float(row[5]) for row in rows)


def exported(name):
    return long_table(run("export", name).succeeded().out)


def scenario(groups=1, years=5, options=None, first_year=1980, **values):
    """A scenario whose values are broadcast to their shapes; None leaves a default out."""
    made = Scenario("T", first_year, years, numbered(groups), {}, options or {})
    usual = {"population": 2000, "masculinity": 1, "marriage_age": 14, "ever_married": 0.9}
    usual |= {"years_to_half_married": 7, "control": 0.2, "infant_mortality": 0.08}
    for key, value in (usual | values).items():
        if value is not None:
            made = made.with_values(BY_KEY[key], np.asarray(value, float))
    return made


def revised(groups=1, years=5, options=None, **values):
    return scenario(groups, years, {"method": "revised"} | (options or {}), **values)


def life(**values):
    return METHODS["revised"].life_tables(revised(**({"infant_mortality": None} | values)))


def padded(values):
    return np.pad(np.asarray(values, float), (0, 22 - len(values)), constant_values=np.nan)


def un_life_tables():
    """By model and e0: m(x) and l(x), by sex and age."""
    rows = {}
    for row in records(UN / "model-life-tables.csv"):
        rows.setdefault((row["model"], int(row["e0"])), {}).setdefault(row["sex"], []).append([row["mx"], row["lx"]])
    return {key: np.array([sexes["female"], sexes["male"]], float) for key, sexes in rows.items()}


def by_age(people):
    """Keywords for a population given by sex and age, up to any open age."""
    people = np.asarray(people, float)
    padding = [(0, 0)] * (people.ndim - 1) + [(0, 21 - people.shape[-1])]
    return {
        "population": None,
        "masculinity": None,
        "population_by_age": np.pad(people, padding, constant_values=np.nan),
    }
