"""The revised method against the UN's World Population Prospects 2019.

    python -m tests.benchmarks.backtest FOLDER [--models]

FOLDER holds few-indicators-1980-2020.csv, full-rates-2020-2050.csv, un-population-2020-2050.csv,
world-indicators-1980-2020.csv and world-population-2020.csv, in the long table.
The inputs go through `fucaraccio import` with its default settings. The exit status is 1 if a
required bound is missed. --models also tries each mortality model, and fits the regional adjustment again:
to all the countries, and for each country to the others alone.
"""

import contextlib
import sys
import tempfile
from pathlib import Path
from unittest import mock

import numpy as np

from fucaraccio import load, project
from fucaraccio.model.methods import METHODS
from fucaraccio.model.mortality import death_rates, two_parameters
from fucaraccio.model.mortality.models import families, log_quadratic
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.catalogue import MORTALITY_MODELS
from tests.helpers import records, run

FEW, FULL = "few-indicators-1980-2020", "full-rates-2020-2050"
WORLD = "world-indicators-1980-2020"
# inputs, measure, statistic, required, aim
BOUNDS = [
    (FULL, "total, %", np.median, 0.25, 0.1),
    (FULL, "total, %", np.max, 1.5, 0.5),
    (FEW, "total, %", np.median, 1.5, 1.0),
    (FEW, "aged 80+, %", np.median, 20, 10),
    (FEW, "age shares, points", np.median, 1.9, 1.0),
    (WORLD, "total, %", np.median, 2.0, 1.3),
    (WORLD, "aged 80+, %", np.median, 16, 10),
]


def imported(table):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        run("import", table, "--as", "UN", "--method", "revised").succeeded()
        return load("UN.toml")


def errors(scenario, published):
    """Each country's absolute errors at the end year."""
    result = project(scenario)
    ours, theirs = result.population[:, -1].sum(axis=1), np.zeros((len(result.groups), len(result.ages)))
    for row in published:
        if row["year"] == str(result.dates[-1]) and row["group"] in result.groups:
            theirs[result.groups.index(row["group"]), result.ages.index(row["age"])] += float(row["value"])
    ours, theirs = (np.c_[each[:, :16], each[:, 16:].sum(axis=1)] for each in (ours, theirs))
    shares = [each / each.sum(axis=1, keepdims=True) for each in (ours, theirs)]
    return {
        "total, %": 100 * np.abs(ours.sum(axis=1) / theirs.sum(axis=1) - 1),
        "aged 80+, %": 100 * np.abs(ours[:, -1] / theirs[:, -1] - 1),
        "age shares, points": 50 * np.abs(shares[0] - shares[1]).sum(axis=1),
    }


def regional_adjustment(full):
    """The mean log ratio of the first period's rates to the log-quadratic model's at the same e0."""
    by_e0 = full.with_values(v.E0, project(full).e0).with_values(v.MX, np.nan)
    model = METHODS["revised"].life_tables(by_e0.with_options(mortality_model="log-quadratic"))
    return np.log(full[v.MX] / death_rates.central(model.survivors, model.person_years))[:, 0].mean(axis=0)


def held_out(scenarios, published):
    """Each country's errors from few indicators, with the regional adjustment fitted without it."""
    full, found = scenarios[FULL], []
    for row, country in enumerate(scenarios[FEW].groups):
        others = full.select(np.flatnonzero([name != country for name in full.groups]))
        with mock.patch.object(log_quadratic, "LATIN_AMERICA", regional_adjustment(others)):
            families.published_levels.cache_clear()
            two_parameters._grid.cache_clear()
            found.append({key: values[row] for key, values in errors(scenarios[FEW], published).items()})
    families.published_levels.cache_clear()
    two_parameters._grid.cache_clear()
    return {key: np.array([each[key] for each in found]) for key in found[0]}


def show(title, found):
    print(f"{title:24}", *(f"{key} {np.median(each):.2f} (worst {each.max():.1f}) " for key, each in found.items()))


def main(folder, *flags):
    folder = Path(folder).resolve()
    published = records(folder / "un-population-2020-2050.csv") + records(folder / "world-population-2020.csv")
    scenarios = {name: imported(folder / f"{name}.csv") for name in (FULL, FEW, WORLD)}
    found = {name: errors(scenario, published) for name, scenario in scenarios.items()}
    missed = False
    for name, measure, statistic, required, aim in BOUNDS:
        error = statistic(found[name][measure])
        missed |= not error <= required
        verdict = "aim met" if error <= aim else "required met" if error <= required else "MISSED"
        print(f"{name:28}{measure:20}{statistic.__name__:8}{error:7.2f}  required {required:<5} aim {aim:<5}{verdict}")
    if "--models" in flags:
        for model in list(MORTALITY_MODELS)[:-1]:
            show(model, errors(scenarios[FEW].with_options(mortality_model=model), published))
        show("latin-america, held out", held_out(scenarios, published))
        gap = np.abs(regional_adjustment(scenarios[FULL]) - log_quadratic.LATIN_AMERICA).max()
        print(f"The regional adjustment fitted to this folder differs from the shipped one by at most {gap:.3f}.")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
