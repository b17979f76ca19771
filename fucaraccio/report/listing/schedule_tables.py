"""A group's fertility table and life tables, as in Fucaraccio (1988), IV.c and Appendix II."""

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.arrays import ratio
from fucaraccio.model.methods import METHODS, Schedules
from fucaraccio.model.mortality.life_table import LifeTable
from fucaraccio.report.table import Table, fixed, side_by_side
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FERTILE_AGES, SEX_NAMES, SEXES, Time
from fucaraccio.scenario.scenario import Scenario


def unit(scenario: Scenario) -> str:
    return "REGION" if scenario.regional else tr("GRUPO SOCIAL", "SOCIAL GROUP")


def year_line(year: object) -> str:
    return f"{tr('AÑO', 'YEAR')} {year}"


def _answers(scenario: Scenario, group: int, time: int) -> list[str]:
    lines = {
        v.EVER_MARRIED: tr("PROPORCION ULTIMA DE CASADAS= {}", "FINAL PROPORTION MARRIED= {}"),
        v.YEARS_TO_HALF: tr(
            "EL 50% DE LA COHORTE SE CASA AL CABO DE {} AÑOS", "50% OF THE COHORT MARRIES WITHIN {} YEARS"
        ),
        v.CONTROL: tr("PORCENTAJE DE MUJERES QUE CONTROLA {}", "SHARE OF WOMEN WHO CONTROL {}"),
        v.MARRIAGE_AGE: tr("EDAD DE INGRESO AL MATRIMONIO= {}", "AGE AT ENTRY INTO MARRIAGE= {}"),
        v.MARITAL_LEVEL: "M= {}",
        v.MARITAL_CONTROL: "m= {}",
        v.TFR: tr("TASA GLOBAL DE FECUNDIDAD= {}", "TOTAL FERTILITY RATE= {}"),
    }
    values = {variable: scenario[variable][group, time] for variable in lines}
    given = [lines[variable].format(f"{value:.6g}") for variable, value in values.items() if not np.isnan(value)]
    if not given:
        return [tr("TASAS OBSERVADAS", "OBSERVED RATES")]
    model = tr("MODELO DE NUPCIO-FECUNDIDAD DE COALE-TRUSSEL", "COALE-TRUSSELL MARRIAGE AND FERTILITY MODEL")
    return [model, *given]


def fertility_table(scenario: Scenario, schedules: Schedules, group: int, time: int) -> Table:
    fertility, year = schedules.fertility, scenario.times(Time.FERTILITY)[time]
    married, control = fertility.married[group, time], scenario[v.CONTROL][group, time]
    columns = [each[group, time] for each in (fertility.uncorrected, fertility.rates, fertility.cumulated)]
    header = side_by_side(
        ("", tr("EDAD", "AGE"), ""),
        tr("FECUNDIDAD|MEDIA SIN|CORRECCION", "MEAN|FERTILITY|UNCORRECTED").split("|"),
        tr("FECUNDIDAD|MEDIA CON|CORRECCION", "MEAN|FERTILITY|CORRECTED").split("|"),
        tr("FECUNDIDAD|ACUMULADA|SIN CORREGIR", "CUMULATED|FERTILITY|UNCORRECTED").split("|"),
        tr("ACUMULADO DE|USUARIA|", "CUMULATED|USERS|").split("|"),
        ("", tr("NO-USU", "NON-USERS"), ""),
        ("", tr("CASADA", "MARRIED"), ""),
    )
    if not np.isnan(control):
        columns += [married * control, married * (1 - control), married]
    elif married.any():
        columns, header = [*columns, married], [(*row[:4], row[-1]) for row in header]
    else:
        header = [row[:4] for row in header]
    heading = tr("TASAS ESPECIFICAS DE FECUNDIDAD", "AGE-SPECIFIC FERTILITY RATES")
    return Table(
        [
            year_line(year),
            f"{heading}, {unit(scenario)} {scenario.groups[group]}",
            *_answers(scenario, group, time),
        ],
        header,
        side_by_side([str(start + 4) for start in FERTILE_AGES.starts], *(fixed(each, 4) for each in columns)),
        key=f"fertility/{group + 1}/{year}",
    )


def life_table(scenario: Scenario, schedules: Schedules, group: int, period: int, sex: int) -> Table:
    life = LifeTable(*(each[group, period] for each in schedules.life))
    year = scenario.dates[period]
    header = ["X", "Q(X)", "L(X)", "P(X)"]
    columns = [
        [str(age) for age in METHODS[scenario.method].life_ages.starts],
        fixed(life.dying[sex], 5),
        fixed(life.person_years[sex], 1),
        fixed(life.survival[sex], 5),
    ]
    if scenario.method != "1988":
        ahead = life.person_years[sex, ::-1].cumsum()[::-1]
        header = ["x", "nqx", "l(x)", "nLx", "e(x)", "P(x)"]
        columns[2:3] = [fixed(life.survivors[sex], 1), columns[2], fixed(ratio(ahead, life.survivors[sex]), 2)]
    notes = []
    if not np.isnan(scenario[v.SURVIVAL_FACTOR][group, 0, 0]):
        notes.append(
            tr("L(X) Y P(X) CORREGIDAS; Q(X) SIN CORREGIR", "L(X) AND P(X) CORRECTED; Q(X) UNCORRECTED")
            if scenario.method == "1988"
            else tr("nLx, e(x) Y P(x) CORREGIDAS; nqx Y l(x) NO", "nLx, e(x) AND P(x) CORRECTED; nqx AND l(x) NOT")
        )
    if period == 0:
        notes += _stationary(year, life.e0[sex]) + _stable(schedules, group, sex)
        if schedules.stable.exists[group]:
            header.append(tr("% EDAD", "% AT AGE"))
            columns.append(fixed(100 * schedules.stable.shares[group, sex], 2))
    heading = tr("RELAC. SUPERVIVENCIA POR EDAD", "SURVIVAL RATIOS BY AGE")
    return Table(
        [
            year_line(year),
            f"{heading}, {unit(scenario)} {scenario.groups[group]}",
            str(SEX_NAMES[sex]).upper(),
        ],
        [header],
        side_by_side(*columns),
        notes,
        key=f"life/{group + 1}/{year}/{SEXES[sex]}",
    )


def _figure(label: str, value: float) -> str:
    return f"{label:<36} {value:z10.4f}" if abs(value) < 1e12 else f"{label:<36} {value:10.3e}"


def _size_label() -> str:
    return tr("TAM. POBL, B(0)=1", "POPULATION SIZE, B(0)=1")


def _stationary(year: int, e0: float) -> list[str]:
    return [
        f"{tr('POBLACION ESTACIONARIA', 'STATIONARY POPULATION')}, {year_line(year)}",
        _figure(tr("TASA DE NATALIDAD, por mil", "BIRTH RATE, per 1000"), 1000 / e0 if e0 > 1e-9 else 0),
        _figure(_size_label(), e0),
    ]


def _stable(schedules: Schedules, group: int, sex: int) -> list[str]:
    if not schedules.stable.exists[group]:
        return [tr("NO EXISTE POBLACION ESTABLE: NO HAY NACIMIENTOS", "NO STABLE POPULATION EXISTS: NO BIRTHS")]
    birth, growth = schedules.stable.birth_rate[group, sex], schedules.stable.growth[group, sex]
    return [
        tr("POBLACION ESTABLE", "STABLE POPULATION"),
        _figure(tr("TASA INTRIN. NATALIDAD, por mil", "INTRINSIC BIRTH RATE, per 1000"), 1000 * birth),
        _figure(tr("TASA INTRINS. MORTALIDAD, por mil", "INTRINSIC DEATH RATE, per 1000"), 1000 * (growth - birth)),
        _figure(tr("TASA INTRINSECA CREC., por mil", "INTRINSIC GROWTH RATE, per 1000"), 1000 * growth),
        _figure(_size_label(), 1 / birth),
    ]
