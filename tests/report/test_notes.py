"""Warnings call for action; routine notes go with the method. All data are invented."""

import re

import numpy as np
import pytest

from fucaraccio import language
from fucaraccio.model.projection import project
from fucaraccio.report import notices, terms
from fucaraccio.report.publication import assumptions
from fucaraccio.scenario import changes, levels
from fucaraccio.scenario.loading import unchecked


def run(*settings, level="Comuna"):
    people = {"female": [100] * 17, "male": [100] * 17}
    groups = [{"name": name, "level": level, "population_by_age": people} for name in ("Norte", "Sur")]
    document = {"format": 2, "method": "revised", "first_year": 2020, "years": 15, "group": groups}
    scenario = unchecked(document | {"tfr": 2, "e0": {"female": 80, "male": 75}}, "X")
    for text in settings:
        scenario = changes.apply(scenario, changes.parse_setting(text))
    return scenario


def test_a_routine_note_is_no_warning():
    result = project(run())
    assert assumptions.warnings(result) == notices.warnings(result) == []
    method = " ".join(assumptions.method(result, is_fine=False))
    assert method.count("se extendió hasta 100+") == 1
    assert "AVISO" not in method and "Norte" not in method
    assert notices.notices(result) == ["El grupo abierto de edad se extendió hasta 100+."]
    assert notices.for_the_listing(result)[0].endswith("(Norte, Sur).")


def test_readers_get_warnings_in_words():
    result = project(run("Norte.tfr=2", "Sur.tfr=2", "total.tfr=3", "Norte.tfr=1.5", "Sur.tfr=1.6"))
    assert "AVISO: tasa global de fecundidad de total no se usa" in notices.warnings(result)[0]
    assert assumptions.warnings(result)[0].startswith("Tasa global de fecundidad de total no se usa")


def test_shared_assumptions_are_those_alike_in_the_common_years():
    found = list(assumptions.shared([run(), run("years=20", "e0.male=70")], ["total"]))
    assert [(each.sex, each.values) for each in found] == [("", [2] * 4), ("Mujeres", [80] * 3)]


def test_no_long_figure_reaches_a_reader():
    sloping = run("tfr=1.1:1.35", "net_migration=100:200")
    assert next(assumptions.assumptions(sloping, ["total"])).values == [1.1, 1.183, 1.267, 1.35]
    table = assumptions.differences([run(), sloping, run("tfr=1.1833333333", "target_population=17654321")])
    assert not re.search(r"\.\d{5}|e\+|tfr|_", str([table.rows, table.notes]))
    assert [terms.readable(each) for each in (0.99995, 17654321.4, np.float64(0.1 + 0.2))] == [0.99995, 17654321, 0.3]


@pytest.mark.parametrize(
    ("level", "es", "en"),
    [
        ("Región", "regiones", "regions"),
        ("County", "condados", "counties"),
        ("Município", "municipios", "municipalities"),
        ("Corregimiento", "corregimientos", "corregimientos"),
        ("Ward", "áreas (Ward)", "areas (Ward)"),
        ("", "áreas", "areas"),
    ],
)
def test_levels_go_by_their_own_names(level, es, en):
    assert notices.described(run(level=level)) == f"2 {es}, 2020-2035, método revisado"
    language.use("en")
    assert levels.noun(level, 2) == en
    language.use("es")
