"""Fits the outlook's coefficients, and prints them for fucaraccio/model/outlook/coefficients.py.

    python -m tests.benchmarks.outlook_fit FOLDER [YEAR]

FOLDER holds history.csv: each country's tfr, e0, mean_age_at_childbearing and migration_rate by period, in the long
table. With YEAR, only the periods that ended by then are used. From every period of every country, the paths are
carried up to thirty years on, and the sum of their absolute errors is made least.
"""

import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

from fucaraccio.model.outlook import paths
from fucaraccio.model.outlook.coefficients import Coefficients
from tests.helpers import records

STEPS = 6
HALF_LIFE = 6  # periods: what happened thirty years ago weighs half
ROUNDS = 40
START = Coefficients((0.0,) * 7, (0.3, 0.3), 0.5, (2.0,) * 5, 0.0, (0.0,) * 3, 0.0, (0.5, 0.1), 0.8)


def history(folder, until=9999):
    """By variable: period, country and, for e0, sex."""
    found = defaultdict(lambda: defaultdict(dict))
    for row in records(Path(folder) / "history.csv"):
        if row["variable"] != "population" and int(row["year"][-4:]) <= until:
            found[row["variable"] + row["sex"]][row["year"]][row["group"]] = float(row["value"])
    arrays = {
        name: np.array([[value for _, value in sorted(each.items())] for _, each in sorted(periods.items())])
        for name, periods in found.items()
    }
    return arrays | {"e0": np.stack([arrays["e0female"], arrays["e0male"]], axis=-1)}


def following(series, first=1):
    """By step and starting period, the figure that came `first` periods later and after; nan beyond the last."""
    padded = np.concatenate([series, np.full((STEPS, *series.shape[1:]), np.nan)])
    return np.stack([padded[1 + step : len(series) - 1 + step] for step in range(first, first + STEPS)])


def least_absolute(fit, fields, errors):
    """Gauss-Newton with reweighting, over some of the fields. `errors(fit)` goes by step and starting period."""
    sizes = [np.size(getattr(fit, field)) for field in fields]

    def with_numbers(numbers):
        parts = np.split(numbers, np.cumsum(sizes)[:-1])
        values = [tuple(part.tolist()) if len(part) > 1 else part.item() for part in parts]
        return fit._replace(**dict(zip(fields, values, strict=True)))

    known = ~np.isnan(errors(fit))
    step, period = np.nonzero(known)[:2]
    weights = 0.5 ** (-(period + step) / HALF_LIFE) / np.sqrt(1 + step)  # later steps have larger errors
    numbers = np.hstack([getattr(fit, field) for field in fields])
    for _ in range(ROUNDS):
        now = errors(with_numbers(numbers))[known]
        nudged = [errors(with_numbers(numbers + 1e-5 * unit))[known] for unit in np.eye(len(numbers))]
        slopes = (np.array(nudged) - now) / 1e-5
        weighted = slopes * weights / np.maximum(np.abs(now), 0.1 * np.median(np.abs(now)))
        normal = weighted @ slopes.T
        numbers -= 0.8 * np.linalg.solve(normal + np.diag(0.02 * np.diag(normal) + 1e-6), weighted @ now)
    return with_numbers(numbers.round(3))


def fitted(past):
    tfr, e0, age, rate = (past[key] for key in ("tfr", "e0", "mean_age_at_childbearing", "migration_rate"))
    fit = least_absolute(
        START,
        ("fertility_change", "own_fertility_kept", "own_fertility_fading"),
        lambda fit: np.log(paths.fertility(tfr[1:-1], tfr[:-2], STEPS, fit) / following(tfr)),
    )
    fit = least_absolute(
        fit,
        ("e0_gain", "gap_closing"),
        lambda fit: paths.life_expectancy(e0[1:-1], e0[:-2], STEPS, fit) - following(e0),
    )
    fit = least_absolute(
        fit,
        ("mean_age_change", "mean_age_pull"),
        lambda fit: paths.mean_age(age[1:-1], following(tfr, 0), fit) - following(age),
    )
    return least_absolute(
        fit,
        ("migration_kept", "migration_fading"),
        lambda fit: paths.migration(rate[1:-1], rate[:-2], STEPS, fit) - following(rate),
    )


def main(folder, year=9999):
    lines = [f"    {field}={value},\n" for field, value in fitted(history(folder, int(year)))._asdict().items()]
    print(f"FITTED = Coefficients(\n{''.join(lines)})")


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
