"""A fit as tables, charts and rows of the long table."""

from collections.abc import Iterator

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.fertility.fitting import MARITAL_AGES, MEDIOCRE, TERRIBLE, MaritalFit, MarriageFit
from fucaraccio.report.screen import charts
from fucaraccio.report.table import Table, fixed, side_by_side
from fucaraccio.scenario.axes import FERTILE_AGES, Array
from fucaraccio.scenario.catalogue import MARRIAGE
from fucaraccio.sheets.out.long_table import Rows, labelled

Fit = MaritalFit | MarriageFit


def verdict(fit: MaritalFit) -> str:
    """By Coale and Trussell's marks for the mean square error: .005 is mediocre and .01 terrible."""
    if fit.mean_square_error < MEDIOCRE / 2:
        return tr("bueno", "good")
    return tr("mediocre", "mediocre") if fit.mean_square_error < (MEDIOCRE + TERRIBLE) / 2 else tr("malo", "bad")


def _known(fit: Fit) -> tuple[list[str], Array, Array]:
    ages = MARITAL_AGES if isinstance(fit, MaritalFit) else FERTILE_AGES
    known = np.flatnonzero(~np.isnan(fit.observed))
    return [ages.labels[i] for i in known], fit.observed[known], fit.fitted[known]


def chart(fit: Fit) -> list[str]:
    ages, observed, fitted = _known(fit)
    return charts.bars(ages, {tr("observada", "observed"): observed, tr("ajustada", "fitted"): fitted}, 3)


def table(title: str, fit: Fit) -> Table:
    ages, observed, fitted = _known(fit)
    header = tr("EDAD|OBSERVADA|AJUSTADA", "AGE|OBSERVED|FITTED").split("|")
    columns = [ages, fixed(observed, 4), fixed(fitted, 4)]
    if isinstance(fit, MarriageFit):
        notes = [f"{each.key} = {value:.3f}  ({each.label})" for each, value in zip(MARRIAGE, fit, strict=False)]
        return Table(
            [title, tr("PROPORCION ALGUNA VEZ CASADA", "PROPORTION EVER MARRIED")],
            [header],
            side_by_side(*columns),
            notes,
        )
    header += tr("m MIN. CUADRADOS|m RAZON 20-24", "m LEAST SQUARES|m RATIO AT 20-24").split("|")
    columns += [["", *fixed(m, 4), ""][: len(ages)] for m in (fit.control_by_age, fit.control_by_ratio_and_age)]
    notes = [
        f"{tr('Mínimos cuadrados, 20-44', 'Least squares, 20-44')}: M = {fit.level:.4f}, m = {fit.control:.4f}",
        f"{tr('Razón a los 20-24', 'Ratio at 20-24')}: M = {fit.level_by_ratio:.4f}, m = {fit.control_by_ratio:.4f}",
        f"{tr('Error medio cuadrático', 'Mean square error')}: {fit.mean_square_error:.5f}; "
        f"{tr('porcentaje de error', 'percent error')}: {fit.percent_error:.2f}; {tr('ajuste', 'fit')}: {verdict(fit)}",
    ]
    return Table([title, tr("FECUNDIDAD MATRIMONIAL", "MARITAL FERTILITY")], [header], side_by_side(*columns), notes)


def overview(fits: list[tuple[str, MaritalFit]]) -> Table:
    header = tr("|M|m|ERROR CUADR.|% ERROR|AJUSTE", "|M|m|SQUARE ERROR|% ERROR|FIT").split("|")
    rows = [
        [name, *fixed(fit[:2], 4), f"{fit.mean_square_error:.5f}", f"{fit.percent_error:.2f}", verdict(fit)]
        for name, fit in fits
    ]
    return Table([tr("RESUMEN, POR MINIMOS CUADRADOS", "SUMMARY, BY LEAST SQUARES")], [header], rows)


def rows(group: str, year: str, fit: Fit) -> Iterator[Rows]:
    ages, _, fitted = _known(fit)
    by_age = {"fitted_ever_married": (ages, fitted)}
    figures = {each.key: getattr(fit, each.key, 0.0) for each in MARRIAGE}
    if isinstance(fit, MaritalFit):
        figures = {"M": fit.level, "m": fit.control}
        figures |= {
            key: getattr(fit, key)
            for key in ("mean_square_error", "percent_error", "level_by_ratio", "control_by_ratio")
        }
        by_age = {
            "fitted_marital_asfr": (ages, fitted),
            "m_by_age": (ages[1:5], fit.control_by_age),
            "control_by_ratio_and_age": (ages[1:5], fit.control_by_ratio_and_age),
        }
    yield Rows(group, [(key, year, "", "") for key in figures], [float(value) for value in figures.values()])
    for key, (labels, values) in by_age.items():
        yield Rows(group, labelled(key, [year], ages=labels), values.tolist())
