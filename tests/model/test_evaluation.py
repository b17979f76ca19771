"""A run against a later census, and the scale of its intervals."""

from dataclasses import replace

import numpy as np
import pytest

from fucaraccio import project
from fucaraccio.model import evaluation
from fucaraccio.scenario.targets import in_all
from tests.helpers import figure, run, write
from tests.model.areas.test_small_areas import PYRAMID, areas

PEOPLE = PYRAMID * np.arange(1, 11)[:, None, None]


def counted_at(result, half_widths):
    factors = result.population_high[:, 2] / result.total_population[:, 2]
    counts = result.total_population[:, 2] * factors**half_widths
    return [in_all(name, 2020, count) for name, count in zip(result.groups, counts, strict=True)]


def test_the_scale_is_the_one_that_holds_eight_in_ten():
    scenario = areas(PEOPLE, PEOPLE)
    result = project(scenario)
    census = counted_at(result, np.array([0.1, -0.2, 0.5, -0.9, 1.1, -1.3, 1.5, -1.795, 2.5, -4]))
    scores = evaluation.scores(result, census, 2020)
    assert sum(each.inside for each in scores) == 4
    assert evaluation.scale_that_holds(result, scores) == 1.8

    wider = project(replace(scenario, options={**scenario.options, "interval_scale": "1.8"}))
    scores = evaluation.scores(wider, census, 2020)
    assert sum(each.inside for each in scores) == 8
    assert evaluation.scale_that_holds(wider, scores) == 1.8
    assert (wider.population == result.population).all()


def test_few_places_give_no_scale():
    result = project(areas(PEOPLE[:5], PEOPLE[:5]))
    assert evaluation.scale_that_holds(result, evaluation.scores(result, counted_at(result, 2), 2020)) is None


def test_compare_gives_a_scale_that_a_run_takes():
    ages = ",".join([*(f"{age}-{age + 4}" for age in range(0, 80, 5)), "80+"])
    rows = [
        f"Town {town},{variable},{year},{sex},{','.join(f'{each:.0f}' for each in people[0])}"
        for variable, year in (("previous_population", 2000), ("population", 2010))
        for town, people in enumerate(PEOPLE)
        for sex in ("female", "male")
    ]
    write("two.csv", "\n".join([f"group,variable,year,sex,{ages}", *rows]))
    write("rates.csv", "group,variable,year,sex,age,value\n,tfr,,,,2\n,e0,,,,75\n")
    run("import", "two.csv", "rates.csv", "--as", "X", "--method", "revised", "--years", "10").succeeded()
    table = run("export", "X", "--variables", "population_low", "population_high").out
    high, low = (figure(table, "Town 3", f"population_{end}", "2020") for end in ("high", "low"))
    counts = [f"Town {town},population,2017,,,{people.sum() * 1.3:.0f}" for town, people in enumerate(PEOPLE)]
    write("later.csv", "\n".join(["group,variable,year,sex,age,value", *counts]))
    assert "--set interval_scale=" in run("compare", "X", "later.csv").succeeded().err

    run("replay", "X", "--as", "Y", "--set", "interval_scale=2").succeeded()
    table = run("export", "Y", "--variables", "population_low", "population_high").out
    wider = figure(table, "Town 3", "population_high", "2020") / figure(table, "Town 3", "population_low", "2020")
    assert wider == pytest.approx((high / low) ** 2, rel=1e-6)
    run("replay", "X", "--as", "Z", "--set", "interval_scale=80").refused("0.1")
