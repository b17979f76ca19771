"""A simulated cohort as tables, charts and rows of the long table."""

from collections.abc import Iterator, Mapping

import numpy as np

from fucaraccio.cohort.preset import Preset
from fucaraccio.cohort.simulation import Results
from fucaraccio.cohort.women import EVENT_NAMES, Women
from fucaraccio.language import Text, tr
from fucaraccio.report.screen import charts
from fucaraccio.report.table import Table, grouped
from fucaraccio.sheets.out.long_table import Rows

HISTORY_COLUMNS = ("woman", "month", "age", "event")
MAIN = {
    "tfr": (Text("Tasa global de fecundidad", "Total fertility rate"), 3),
    "children_ever_born": (Text("Hijos nacidos vivos a los 50", "Children ever born at 50"), 3),
    "parity_deviation": (Text("  su desviación estándar", "  their standard deviation"), 3),
    "parity_skewness": (Text("  su asimetría", "  their skewness"), 3),
    "married_share": (Text("Se casan, antes de la mortalidad", "Ever marry, before mortality"), 3),
    "mean_age_at_marriage": (Text("Edad media al casarse", "Mean age at marriage"), 2),
    "mean_age_at_sterility": (Text("Edad media a la esterilidad", "Mean age at sterility"), 2),
    "mean_age_at_menopause": (Text("Edad media a la menopausia", "Mean age at menopause"), 2),
    "mean_fecundability": (Text("Fecundabilidad media a los 25", "Mean fecundability at 25"), 4),
    "mean_postpartum": (Text("Posparto medio, meses", "Mean post-partum, months"), 2),
    "postpartum_deviation": (Text("  su desviación estándar", "  its standard deviation"), 2),
    "mean_birth_interval": (Text("Intervalo cerrado medio (M), meses", "Mean closed interval (M), months"), 2),
    "interval_deviation": (Text("  su desviación estándar", "  its standard deviation"), 2),
    "wolfers_mean_interval": (Text("  media de Wolfers (W)", "  Wolfers's mean (W)"), 2),
    "wolfers_interval": (Text("  cota superior de Wolfers (A)", "  Wolfers's upper bound (A)"), 2),
    "woman_weighted_interval": (Text("  media de las medias de cada madre", "  mean of each mother's own mean"), 2),
}


def _cells(results: Results, key: str, decimals: int) -> dict[str, str]:
    """`value ± standard error` by label."""
    return {
        label: f"{value:z.{decimals}f}" + ("" if np.isnan(error) else f" ± {error:.{decimals + 1}f}")
        for label, value, error in zip(*results.get(key, ([], [], [])), strict=True)
        if not np.isnan(value)
    }


def _table(results: Results, title: str, header: str, *columns: tuple[str, int], most: int = 99) -> Table:
    stub, *names = header.split("|")
    cells = {name: found for name, column in zip(names, columns, strict=True) if any(found := _cells(results, *column))}
    labels = [label for label in next(iter(cells.values()), {}) if label][:most]
    return Table(
        [title], [[stub, *cells]], [[label, *(each.get(label, "") for each in cells.values())] for label in labels]
    )


def _charted(table: Table, results: Results, key: str) -> Table:
    rows = len(table.rows)
    values = results[key].value[:rows]
    return table._replace(notes=charts.bars(results[key].labels[:rows], {"": values}, 3) if rows else ())


def tables(name: str, preset: Preset, results: Results, *, by_expectation: bool) -> Iterator[Table]:
    women = grouped(preset.women)
    how = tr(
        f"{women} mujeres, semilla {preset.seed}; valor ± error estándar",
        f"{women} women, seed {preset.seed}; value ± standard error",
    )
    if by_expectation:
        how = tr(
            "FERMOD: valores esperados de una cohorte homogénea", "FERMOD: expected values for a homogeneous cohort"
        )
    lunar = [tr("Los meses son lunares: 13 por año.", "Months are lunar: 13 to a year.")] * (
        preset.months_per_year == 13
    )
    main = [
        [str(label), cell] for key, (label, digits) in MAIN.items() if (cell := _cells(results, key, digits).get(""))
    ]
    title = tr("FECUNDIDAD POR EDAD", "FERTILITY BY AGE")
    header = tr("EDAD|TASA|INTERVALO CERRADO, MESES", "AGE|RATE|CLOSED INTERVAL, MONTHS")
    yield _charted(_table(results, title, header, ("asfr", 4), ("mean_birth_interval", 1)), results, "asfr")
    most = 1 + max(np.flatnonzero(results["parity_share"].value >= 0.0005).tolist(), default=0)
    title = tr("PARIDEZ A LOS 50 AÑOS", "PARITY AT AGE 50")
    header = tr("HIJOS|PROPORCION|PROB. DE AGRANDAMIENTO", "CHILDREN|SHARE|PROGRESSION RATIO")
    parity = _table(results, title, header, ("parity_share", 3), ("progression_ratio", 3), most=most)
    yield _charted(parity, results, "parity_share")
    title = tr("HIJOS POR DURACION DEL MATRIMONIO", "CHILDREN BY DURATION OF MARRIAGE")
    header = tr("AÑOS|HIJOS|DESV. ESTANDAR|ASIMETRIA", "YEARS|CHILDREN|STD. DEVIATION|SKEWNESS")
    yield _table(results, title, header, ("children_by_duration", 3), ("parity_deviation", 3), ("parity_skewness", 3))
    if durations := [key for key in results if key.startswith("parity_share_after_")]:
        title = tr("PARIDEZ POR AÑOS DE MATRIMONIO", "PARITY BY YEARS OF MARRIAGE")
        header = "|".join([tr("HIJOS", "CHILDREN"), *(key.split("_")[-2] for key in durations)])
        yield _table(results, title, header, *((key, 3) for key in durations), most=most)
    title = tr("INTERVALOS POR ORDEN (EL 1 DESDE EL MATRIMONIO)", "INTERVALS BY BIRTH ORDER (THE FIRST FROM MARRIAGE)")
    header = tr("ORDEN|MESES|DESDE EL MATRIMONIO|SU DESV. ESTANDAR", "ORDER|MONTHS|SINCE MARRIAGE|ITS STD. DEVIATION")
    columns = (("interval_by_order", 1), ("months_to_birth", 1), ("months_to_birth_deviation", 1))
    yield _table(results, title, header, *columns, most=most - 1)
    if not by_expectation:
        title = tr("INTERVALO ABIERTO DE LAS MADRES", "MOTHERS' OPEN INTERVAL")
        yield _table(results, title, tr("EDAD|MESES", "AGE|MONTHS"), ("mean_open_interval", 1))
    header = tr("EDAD|VERDADERA|POR NACIMIENTOS|POR CONCEPCIONES", "AGE|TRUE|BY BIRTHS|BY CONCEPTIONS")
    columns = (("sterile_share", 3), ("estimated_sterile_share", 3), ("estimated_sterile_share_by_conception", 3))
    sterile = _table(results, tr("PROPORCION ESTERIL", "SHARE STERILE"), header, *columns)
    bias = tr(
        "Las estimaciones cuentan como estéril a toda casada que desde esa edad no tiene (Henry) o no concibe "
        "(Barrett) otro hijo vivo, y por eso exageran.",
        "The estimates count as sterile every wife who from that age bears (Henry) or conceives (Barrett) no other "
        "live child, and so they overstate.",
    )
    yield sterile._replace(notes=[bias] * (not by_expectation))
    yield Table([f"{tr('COHORTE', 'COHORT')} {name}", how, *lunar], [], main)


def side_by_side(cohorts: Mapping[str, Results]) -> Table:
    cells = [
        [str(label), *(_cells(each, key, digits).get("", "") for each in cohorts.values())]
        for key, (label, digits) in MAIN.items()
    ]
    title = tr("Valor ± error estándar", "Value ± standard error")
    return Table([title], [["", *cohorts]], [row for row in cells if any(row[1:])])


def rows(results: Results, group: str) -> Iterator[Rows]:
    """Parities, orders and durations go in the age column; standard errors under KEY_se."""
    for key, (labels, values, errors) in results.items():
        for name, figures in ((key, values), (f"{key}_se", errors)):
            known = np.flatnonzero(~np.isnan(figures))
            yield Rows(group, [(name, "", "", labels[i]) for i in known], figures[known].tolist())


def history_rows(women: Women, first: int) -> Iterator[tuple[float | str, ...]]:
    who, month, event = women.events()
    ages = women.edges.round(2)[month]
    return zip(
        (who + first).tolist(),
        month.tolist(),
        ages.tolist(),
        (EVENT_NAMES[each] for each in event.tolist()),
        strict=True,
    )
