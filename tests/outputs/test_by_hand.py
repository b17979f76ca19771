"""One figure of every output, worked by hand on an invented village; and the same figures in every report.

In 2000 it has 500 girls under 5, 1000 women and 1000 men aged 20-24, and 200 women aged 65-69. Survivors fall on a
straight line, to none at 100 for women and at 90 for men: so a cohort's survival is the ratio of the years left at its
middle ages, and e0 is half of the line's length. Women aged 20-29 have 0.1 births a year, half of them girls.
"""

import math
import re
from itertools import pairwise

import pytest

from fucaraccio.outputs.declared import OUTPUTS
from tests.helpers import long_table, run, text_of, write
from tests.outputs.reading import page_tables, workbook_figures

LAST_AGE = {"female": 100, "male": 90}
LIFE_AGES = [0, 1, *range(5, 85, 5)]


def by_age(figures, groups=17):
    return [figures.get(5 * group, 0) for group in range(groups)]


def life_table(key):
    lines = []
    for sex, last in LAST_AGE.items():
        survivors = [1 - age / last for age in LIFE_AGES]
        lived = [(end - age) * (1 - (age + end) / 2 / last) for age, end in pairwise([*LIFE_AGES, last])]
        lines.append(f"{key}.{sex} = [{survivors if key == 'survivors' else lived}]")
    return "\n".join(lines)


def village(*lines, general="", mortality="person_years", boys=1):
    return f"""
format = 1
{general}
method = "revised"
fertility_by = "period"
first_year = 2000
years = 5
[[group]]
name = "A"
population_by_age.female = {by_age({0: 500, 20: 1000, 65: 200})}
population_by_age.male = {by_age({20: 1000})}
asfr = [[0, 0, 0.1, 0.1, 0, 0, 0, 0]]
sex_ratio_at_birth = [{boys}]
{life_table(mortality)}
""" + "\n".join(lines)


def men_aged_30(migrants):
    return (
        f"net_migration_by_age.female = [{by_age({}, 21)}]\nnet_migration_by_age.male = [{by_age({30: migrants}, 21)}]"
    )


RUNS = {
    "OPEN": village(men_aged_30(100)),  # they arrive at the end
    "LEAVING": village(men_aged_30(-300)),  # there are none to leave
    "INFANTS": village(mortality="survivors", boys=1.05),
    "TARGET": village('[[target]]\ngroup = "A"\nyear = 2005\npopulation = 3000'),
    "RATES": village(
        'headship_rate.female = { "20+" = 0.25 }\nheadship_rate.male = { "20+" = 0.5 }',
        'enrolment_rate.1995 = { "5-14" = 0.5 }\nenrolment_rate.2015 = { "5-14" = 0.9 }',
        'participation_rate = { "15-64" = 0.6 }',
    ),
    "JOBS": village(
        f"activity_rate_male = {[by_age({20: 0.9, 25: 0.9}), by_age({20: 0.8, 25: 0.8})]}",
        f"activity_rate_female = {by_age({20: 0.3, 25: 0.3})}\nactivity_tfr = 2.5",
        "labour_demand_growth = [0.01]\nmigration_propensity = 0.5",
        f"migrant_share.female = {by_age({25: 1})}\nmigrant_share.male = {by_age({25: 1})}",
        general=f'kind = "regions"\nreference_activity_rate = {by_age({20: 0.7, 25: 0.7})}\nreference_tfr = 0.5',
    ),
}

# In 2005.
GIRLS, WOMEN, OLD, MEN = 500 * 92.5 / 97.5, 1000 * 72.5 / 77.5, 200 * 27.5 / 32.5, 1000 * 62.5 / 67.5
BIRTHS = 5 * 0.1 * (1000 + WOMEN) / 2  # 483.9
CHILDREN = GIRLS + BIRTHS / 2 * (97.5 / 100 + 87.5 / 90)
CLOSED = CHILDREN + WOMEN + MEN + OLD  # 2976.1
PEOPLE, DEATHS = CLOSED + 100, 2700 + BIRTHS - CLOSED
LIVED = 5 * (2700 + PEOPLE) / 2
ACTIVITY = 0.3 + (0.7 - 0.3) * (2.5 - 1) / (2.5 - 0.5)  # women's, with one child each
SUPPLY, DEMAND = 0.8 * MEN + ACTIVITY * WOMEN, (900 + 300) * 1.01**5
PERIOD = "2000-2005"

BY_HAND = {  # the run, year, sex and age; and the figure
    "population": ("OPEN", "2005", "female", "25-29", WOMEN),
    "births": ("OPEN", PERIOD, "", "", BIRTHS),
    "deaths": ("OPEN", PERIOD, "", "", DEATHS),
    "net_migration": ("OPEN", PERIOD, "", "", 100),
    "birth_rate": ("OPEN", PERIOD, "", "", 1000 * BIRTHS / LIVED),
    "death_rate": ("OPEN", PERIOD, "", "", 1000 * DEATHS / LIVED),
    "growth_rate": ("OPEN", PERIOD, "", "", 1000 * (PEOPLE - 2700) / LIVED),
    "migration_rate": ("OPEN", PERIOD, "", "", 1000 * 100 / LIVED),
    "infant_mortality": ("INFANTS", PERIOD, "", "", (1 / 100 + 1.05 / 90) / 2.05),
    "e0": ("OPEN", PERIOD, "male", "", 45),
    "survival_ratio": ("OPEN", PERIOD, "female", "0", 0.975),
    "tfr": ("OPEN", PERIOD, "", "", 10 * 0.1),
    "asfr": ("OPEN", PERIOD, "", "25-29", 0.1),
    "percent_under_15": ("OPEN", "2005", "", "", 100 * CHILDREN / PEOPLE),
    "percent_15_to_64": ("OPEN", "2005", "", "", 100 * (WOMEN + MEN + 100) / PEOPLE),
    "percent_65_and_over": ("OPEN", "2005", "", "", 100 * OLD / PEOPLE),
    "dependency_ratio": ("OPEN", "2000", "", "", 100 * (500 + 200) / 2000),
    "mean_growth_rate": ("OPEN", "2005", "", "", 1000 * math.log(PEOPLE / 2700) / 5),
    "births_by_age": ("OPEN", PERIOD, "", "20-24", 5 * 0.1 * 1000 / 2),
    # As many die at each age, so half of the cohort's deaths come before it turns 25.
    "deaths_by_age": ("OPEN", PERIOD, "male", "20-24", (1000 - MEN) / 2),
    "target_adjustment": ("TARGET", "2005", "", "", 3000 - CLOSED),
    "capped_emigration": ("LEAVING", PERIOD, "", "", 300),
    "closed_population": ("JOBS", "2005", "", "", CLOSED),
    "activity_rate": ("JOBS", "2005", "female", "25-29", ACTIVITY),
    "labour_supply": ("JOBS", "2005", "", "", SUPPLY),
    "labour_demand": ("JOBS", "2005", "", "", DEMAND),
    "theoretical_unemployment": ("JOBS", "2005", "", "", SUPPLY - DEMAND),
    "households": ("RATES", "2005", "", "", 0.25 * (WOMEN + OLD) + 0.5 * MEN),
    "pupils": ("RATES", "2005", "", "", 0.7 * GIRLS),
    "labour_force": ("RATES", "2005", "", "", 0.6 * (WOMEN + MEN)),
}


def saved(name):
    write(f"{name}.toml", RUNS[name])
    return name


def test_no_output_lacks_a_figure_worked_by_hand():
    assert set(BY_HAND) == set(OUTPUTS)


@pytest.mark.parametrize("key", BY_HAND)
def test_export_gives_it(key):
    name, *where, expected = BY_HAND[key]
    table = long_table(run("export", saved(name), "--variables", key).succeeded().out)
    assert [table[place, key, *where] for place in ("A", "total")] == pytest.approx([expected] * 2, rel=1e-9)


def on_the_screen(name):
    heading, first = run("replay", name).succeeded().out.splitlines()[1:3]
    found = dict(zip(reversed(re.split(" {2,}", heading)), reversed(first.split()), strict=False))
    return [found[each] for each in ("e0 muj.", "e0 hom.", "Mort.inf.")]


def in_the_listing(name):
    run("replay", name).succeeded()
    titles = ("AL NACER -MUJERES", "AL NACER -HOMBRES", "MORTALIDAD INFANTIL DEL QUINQUENIO")
    return [re.search(rf"(?s){title}.*?\nTOTAL +(\S+)", text_of(f"{name}.LST"))[1] for title in titles]


HEADINGS = (
    "Esperanza de vida, mujeres (años)",
    "Esperanza de vida, hombres (años)",
    "Mortalidad infantil (por mil nacidos)",
)


def in_the_workbook(name):
    run("report", name, "-o", "r.xlsx").succeeded()
    found = workbook_figures("r.xlsx")
    return [f"{found['A', heading, PERIOD]:.1f}" for heading in HEADINGS]


def on_the_page(name):
    run("report", name, "-o", "r.html").succeeded()
    found = page_tables("r.html")
    return [f"{found[heading, PERIOD]:.1f}" for heading in HEADINGS]


@pytest.mark.parametrize("read", [on_the_screen, in_the_listing, in_the_workbook, on_the_page])
def test_a_reader_sees_each_sexs_own_e0_and_infant_deaths_per_thousand(read):
    assert read(saved("OPEN"))[:2] == ["50.0", "45.0"]
    assert read(saved("INFANTS"))[2] == "10.6"
