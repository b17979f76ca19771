"""Fits the bands' coefficients, and prints them for fucaraccio/model/bands/doubt.py.

    python -m tests.benchmarks.bands_fit FOLDER

FOLDER is that of outlook_fit. From every period of every country, the outlook's paths are carried up to thirty years
on. The half-widths are a quantile regression of their absolute errors, at 80%. Persistence is set so that the errors at
different horizons go together as they did. Long errors were larger in the early decades than since, so the widths at
ten years are kept, and their growth is then set to hold 80% of the outcomes of the thirty years from 1990.
"""

import sys
from pathlib import Path
from statistics import NormalDist

import numpy as np

from fucaraccio import project
from fucaraccio.model.bands import doubt
from fucaraccio.model.bands.draws import covariances
from fucaraccio.model.outlook import paths
from tests.benchmarks.outlook import figures, forecast, imported
from tests.benchmarks.outlook_fit import HALF_LIFE, STEPS, following, history
from tests.helpers import records

HELD = 1 - 2 * doubt.TAIL
KEPT_AT = 2  # periods


def by_case(values):
    """From step, starting period and country, to one row for each start and a column for each step."""
    return values.reshape(STEPS, -1).T


def least(loss, numbers):
    """Each number in turn is moved up or down, by ever smaller shares of itself."""
    numbers = np.array(numbers)
    for share in 0.3 * 0.9 ** np.arange(50):
        for unit in np.eye(len(numbers)):
            numbers = min((numbers * (1 + sign * share * unit) for sign in (0, -1, 1)), key=loss)
    return numbers


def quantile_loss(errors, widths, weights):
    excess = np.abs(errors) - widths
    return np.nansum(weights * np.maximum(HELD * excess, (HELD - 1) * excess))


def correlation(first, second):
    """Of normal scores, so that a war weighs no more than its rank."""
    known = ~np.isnan(first + second)
    ranks = [(each[known].argsort().argsort() + 0.5) / known.sum() for each in (first, second)]
    return np.corrcoef(np.vectorize(NormalDist().inv_cdf)(ranks))[0, 1]


def persistence(errors):
    """Of the surprises whose running sums are these errors."""
    seen = np.array([[correlation(one, other) for one in errors.T] for other in errors.T])

    def distance(trial):
        matrix = covariances(STEPS, trial, adding_up=True)
        return np.square(matrix / np.sqrt(np.outer(matrix.diagonal(), matrix.diagonal())) - seen).sum()

    return round(float(min(np.arange(0, 0.9, 0.01), key=distance)), 2)


def widening(levels, path, errors, weights):
    def trial(numbers):
        return doubt.Widening(levels, tuple(numbers[:-1].tolist()), numbers[-1].item(), 0)

    start = [np.nanmean(np.abs(errors[:, 0]))] * len(levels) + [0.7]
    numbers = least(lambda numbers: quantile_loss(errors, trial(numbers).half_widths(path), weights), start)
    return trial(numbers.round(3))._replace(persistence=persistence(errors))


def as_from_1990(fit, path, errors):
    """`path` is by country and period, and `errors` are those of its last."""
    scale = np.quantile(np.abs(errors) / fit.half_widths(path)[:, -1], HELD)
    change = np.log(scale) / np.log(path.shape[1] / KEPT_AT)
    widths = np.array(fit.widths) / KEPT_AT**change
    return fit._replace(widths=tuple(widths.round(3).tolist()), growth=round(float(fit.growth + change), 3))


def migration(path, errors, people, weights):
    """Each period's errors give the widths. Their running sums, which are what the population feels, give the rest."""

    def trial(numbers):
        return doubt.MigrationDoubt(*numbers.tolist(), 0)

    fit = trial(
        least(lambda each: quantile_loss(errors, trial(each).half_widths(path, people), weights), [3, 0.5, 0.2]).round(
            3
        )
    )
    first = fit.half_widths(path, people)[:, :1]

    def loss(persistence):
        widths = first * np.sqrt(covariances(STEPS, persistence, adding_up=True).diagonal())
        return quantile_loss(errors.cumsum(axis=1), widths, weights)

    return fit._replace(persistence=round(float(min(np.arange(0, 0.9, 0.01), key=loss)), 2))


def people_at_each_start(folder, shape):
    """By starting period and country: at the period's end."""
    rows = [row for row in records(Path(folder) / "history.csv") if row["variable"] == "population"]
    people = np.array([value for *_, value in sorted((row["year"], row["group"], float(row["value"])) for row in rows)])
    return people.reshape(-1, shape[1])[2 : 2 + shape[0]]


def fitted(folder):
    tfr, e0, rate = (history(folder)[key] for key in ("tfr", "e0", "migration_rate"))
    step, period, _ = np.indices(following(tfr).shape)
    weights = by_case(0.5 ** (-(period + step) / HALF_LIFE) / np.sqrt(1 + step))
    births = paths.fertility(tfr[1:-1], tfr[:-2], STEPS)
    lives = paths.life_expectancy(e0[1:-1], e0[:-2], STEPS)
    moves = paths.migration(rate[1:-1], rate[:-2], STEPS)
    women, men = (by_case((following(e0) - lives)[..., sex]) for sex in range(2))
    level, people = by_case(lives.mean(axis=-1)), people_at_each_start(folder, rate[1:-1].shape).ravel()
    both_sexes = (np.concatenate(each) for each in ((level, level), (women, men), (weights, weights)))
    fertility = widening(doubt.FERTILITY.levels, by_case(births), by_case(np.log(following(tfr) / births)), weights)
    life = widening(doubt.LIFE.levels, *both_sexes)
    run = project(imported(folder, 1990))
    ours, outcome = forecast(run), figures(folder / "outcome-1990.csv", run.groups)
    return {
        "FERTILITY": as_from_1990(fertility, run.tfr, np.log(outcome["tfr"] / ours["tfr"])),
        "LIFE": as_from_1990(life, run.e0.mean(axis=-1), outcome["e0"] - ours["e0"]),
        "MIGRATION": migration(by_case(moves), by_case(following(rate) - moves), people, weights),
        "BETWEEN_SEXES": round(float(correlation(women.ravel(), men.ravel())), 2),
    }


def main(folder):
    for name, value in fitted(Path(folder).resolve()).items():
        print(f"{name} = {value}")


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
