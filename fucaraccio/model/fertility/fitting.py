"""Fitting the model to observed schedules: marital fertility as Donoso (1979) does, and nuptiality."""

from typing import NamedTuple

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.fertility.nuptiality import married_between
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FERTILE_AGES, Ages, Array

# Donoso's five-year standard (1979, III).
MARITAL_AGES = Ages(FERTILE_AGES.starts[2:], FERTILE_AGES.end)
NATURAL = np.array([0.460, 0.431, 0.396, 0.321, 0.167, 0.024])
DEPARTURE = np.array([0, -0.316, -0.678, -1.048, -1.424, -1.667])
FITTED_AGES = 5  # 20-44: natural fertility varies too much after that
MEDIOCRE, TERRIBLE = 0.005, 0.01  # Coale and Trussell's marks for the mean square error


class MaritalFit(NamedTuple):
    level: float  # M
    control: float  # m
    control_by_age: Array  # from 25-29
    level_by_ratio: float
    control_by_ratio: float
    control_by_ratio_and_age: Array
    observed: Array
    fitted: Array
    mean_square_error: float
    percent_error: float


def fit_marital(observed: Array) -> MaritalFit:
    """ln(r / n) = ln M + m · v by least squares, and M as r / n at 20-24.

    Rates run from 10-14, with nan where they are unknown.
    """
    observed = observed[-MARITAL_AGES.size : None if observed[-1] > 0 else -1]
    if not (observed > 0).all():
        raise InputError(
            tr(
                "el ajuste necesita tasas maritales mayores que cero de 20-24 a 40-44. Complételas.",
                "the fit needs marital rates above zero from 20-24 to 40-44. Complete them.",
            )
        )
    natural, departure = NATURAL[: observed.size], DEPARTURE[: observed.size]
    logs = np.log(observed[:FITTED_AGES] / natural[:FITTED_AGES])
    control, log_level = np.polyfit(departure[:FITTED_AGES], logs, 1)
    fitted = np.exp(log_level + control * departure) * natural
    by_ratio = (logs[1:] - logs[0]) / departure[1:FITTED_AGES]
    return MaritalFit(
        level=np.exp(log_level),
        control=control,
        control_by_age=(logs[1:] - log_level) / departure[1:FITTED_AGES],
        level_by_ratio=np.exp(logs[0]),
        control_by_ratio=by_ratio.mean(),
        control_by_ratio_and_age=by_ratio,
        observed=observed,
        fitted=fitted,
        mean_square_error=np.mean((logs - log_level - control * departure[:FITTED_AGES]) ** 2),
        percent_error=100 * np.abs(observed - fitted).sum() / observed.sum(),
    )


class MarriageFit(NamedTuple):
    marriage_age: float
    ever_married: float
    years_to_half_married: float
    observed: Array
    fitted: Array


def fit_marriage(observed: Array) -> MarriageFit:
    """The three nuptiality answers, by least squares on proportions ever married (10-14 on; nan if unknown).

    The final proportion is linear in the fit; the other two are searched on a grid that closes in.
    """
    known = ~np.isnan(observed)
    if (observed > 0).sum() < 3:
        raise InputError(
            tr(
                "el ajuste necesita la proporción alguna vez casada en al menos tres edades. Agréguelas.",
                "the fit needs the proportion ever married at three ages at least. Add them.",
            )
        )
    edges = np.array([*FERTILE_AGES.starts, FERTILE_AGES.end], float)
    limits = np.array([v.MARRIAGE_AGE.bounds, v.YEARS_TO_HALF.bounds], float)
    best, reach = limits.mean(axis=1), np.diff(limits)[:, 0] / 2
    for _ in range(12):
        axes = np.clip(best[:, None] + reach[:, None] * np.linspace(-1, 1, 41), limits[:, :1], limits[:, 1:])
        entry, half = (axis.ravel() for axis in np.meshgrid(*axes))
        curves = married_between(entry, half, edges)
        seen = curves[:, known]
        final = np.clip(seen @ observed[known] / np.maximum((seen**2).sum(axis=1), 1e-12), 0, 1)
        winner = ((seen * final[:, None] - observed[known]) ** 2).sum(axis=1).argmin()
        best, reach = np.array([entry[winner], half[winner]]), reach / 2.5
    return MarriageFit(best[0], final[winner], best[1], observed, curves[winner] * final[winner])
