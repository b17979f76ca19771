"""Invented towns with targets of their own, within provinces that have theirs."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from fucaraccio import project
from fucaraccio.model.yearly import cohorts
from fucaraccio.report import overruling
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.saving import dumps
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.targets import in_all, replacing
from fucaraccio.sheets.assemble.holding import still_held
from fucaraccio.sheets.assemble.targets import from_run

TOWNS = {"Alba": 100, "Brisa": 300, "Cerro": 200, "Duna": 50}
PART_OF = {"Alba": "Norte", "Brisa": "Norte", "Cerro": "Sur", "Duna": "Sur"}


def places(name, sizes, first_year, until, tfr, part_of=()):
    run = Scenario(name, first_year, 5, tuple(sizes), {}, {"method": "revised"}, dict(part_of)).until(until)
    people = np.array(list(sizes.values()), float)[:, None, None] * np.linspace(
        1.5, 0.1, run.shape(v.POPULATION_BY_AGE)[1]
    )
    return run.with_values(v.POPULATION_BY_AGE, people).with_values(v.TFR, tfr).with_values(v.E0, 75)


def by_year(result):
    """By place and calendar year, each sex."""
    years = range(result.dates[0], result.dates[-1] + 1)
    rows = hierarchy.rows_by_name(result.groups, result.scenario.part_of)
    return {
        (name, year): table[members].sum(axis=(0, 2))
        for year, table in zip(years, cohorts.single_ages(result, years), strict=True)
        for name, members in rows.items()
    }


@pytest.mark.slow
@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    first_year=st.integers(2020, 2024),
    last_year=st.integers(2030, 2045),
    added=st.integers(0, 15),
    own=st.dictionaries(
        st.tuples(st.sampled_from(list(TOWNS)), st.integers(2025, 2059)), st.floats(0.9, 1.1), max_size=3
    ),
)
@example(2022, 2040, 10, {("Brisa", 2040): 1.05})
@example(2022, 2040, 0, {("Brisa", 2034): 1.05, ("Alba", 2040): 1.05})
@example(2022, 2040, 0, {("Brisa", 2039): 1.05, ("Alba", 2039): 1.05})
def test_provinces_keep_their_runs_totals_in_every_year_or_the_user_is_warned(
    tmp_path_factory, first_year, last_year, added, own
):
    folder, provinces = tmp_path_factory.mktemp("held"), places("REG", {"Norte": 400, "Sur": 250}, 2022, 2067, 2)
    (folder / "REG.toml").write_text(dumps(provinces), encoding="utf-8")
    other, towns = project(provinces), places("MUN", TOWNS, first_year, last_year, 2.3, PART_OF)
    theirs, last = by_year(other), last_year + added
    wanted = {
        (town, year): factor
        * theirs[PART_OF[town], year].sum()
        * TOWNS[town]
        / (400 if PART_OF[town] == "Norte" else 250)
        for (town, year), factor in own.items()
        if year <= last
    }
    towns = from_run(towns, other, print).until(last)
    towns = replace(towns, targets=replacing(towns.targets, (in_all(*key, people) for key, people in wanted.items())))
    result = project(still_held(towns, print, beside=folder))
    ours = by_year(result)
    missed = [
        (area, year)
        for area in ("Norte", "Sur")
        for year in range(max(first_year + 1, 2022), last + 1)
        if not np.allclose(ours[area, year], theirs[area, year], rtol=0, atol=0.25)
    ]
    assert bool(missed) == any("REG" in each for each in overruling.overruled(result, str))
    assert [ours[key].sum() for key in wanted] == pytest.approx(list(wanted.values()))
    neighbours = [(a, b) for a in wanted for b in wanted if a[0] != b[0] and PART_OF[a[0]] == PART_OF[b[0]]]
    if not any(abs(a[1] - b[1]) < 5 for a, b in neighbours):  # someone is free to give way
        assert not missed


@pytest.mark.parametrize("year", [2027, 2030, 2032, 2040])
def test_a_towns_target_leaves_its_province_on_its_way_to_a_typed_one(year):
    towns = places("MUN", TOWNS, 2022, 2042, 2.3, PART_OF)
    free = by_year(project(towns))
    province, town = in_all("Norte", 2042, 1.02 * free["Norte", 2042].sum()), 1.1 * free["Brisa", year].sum()
    alone = by_year(project(replace(towns, targets=(province,))))
    both = by_year(project(replace(towns, targets=(province, in_all("Brisa", year, town)))))
    assert both["Brisa", year].sum() == pytest.approx(town)
    for each in range(2023, 2043):  # the town's gain is 7% of the province
        assert both["Norte", each].sum() == pytest.approx(alone["Norte", each].sum(), rel=1e-3)
