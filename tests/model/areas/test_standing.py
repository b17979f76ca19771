"""Campuses and prisons, in invented towns that are otherwise stationary."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fucaraccio import project
from fucaraccio.model.areas.two_censuses import standing_places
from tests.helpers import ROOT, figure, run
from tests.model.areas.test_small_areas import PYRAMID, areas

TOWNS = ROOT / "tests" / "cases" / "towns"
TABLES = [TOWNS / f"{name}.csv" for name in ("college-prison-2010", "college-prison-2020", "stationary-rates")]


def towns(extra, age):
    """Five ordinary towns, and a small one with so many more of one age."""
    people = PYRAMID * np.array([1, 400, 300, 500, 200, 300])[:, None, None]
    people[0, :, age] += extra
    return people


def imported(*flags):
    return run("--lang", "en", "import", *TABLES, "--previous-year", "2010", "--as", "X", "--method", "revised", *flags)


@settings(max_examples=10)
@given(st.integers(1000, 5000), st.integers(3, 7), st.sampled_from([5, 10, 15]))
def test_a_bulge_that_stood_still_keeps_its_share_at_every_age(extra, age, gap):
    people = towns(extra, age)
    result = project(areas(people, people, gap=gap, years=30))
    shares = result.population[0, :, :, :15] / result.population[:3, :, :, :15].sum(axis=0)
    assert shares[1] == pytest.approx(shares[0], rel=0.03)
    bulge = shares[..., age] / shares[..., age + 1]
    assert bulge[-1] == pytest.approx(bulge[0], rel=0.1)


def test_a_bulge_that_aged_in_place_is_not_taken_for_a_campus():
    scenario = areas(towns(3000, 6), towns(3000, 4))
    assert not standing_places(scenario)
    assert project(scenario).population[0, 2, 0].argmax() == 8


def test_a_bulge_of_one_census_is_not_taken_for_a_campus():
    assert not standing_places(areas(towns(3000, 4), towns(0, 4)))


def test_students_do_not_bear_children_at_the_towns_rate():
    imported("--years", "20").succeeded()
    table = run("export", "X").out
    assert figure(table, "Duna", "population", "2040", "female", "0-4") == pytest.approx(627, rel=0.1)


def test_the_places_are_named():
    said = imported("--years", "10").succeeded().err
    assert "stood still between the censuses: Duna, Gala." in said


def test_a_campus_with_its_own_migration_is_warned_of():
    imported("--years", "10").succeeded()
    said = run("--lang", "en", "replay", "X", "--as", "Y", "--set", "Duna.net_migration=100").succeeded().err
    assert "holds instead of the censuses': Duna." in said
