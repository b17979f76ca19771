"""The UN's high and low variants: .25, .4 and then .5 of a child."""

import pytest

from fucaraccio import project
from fucaraccio.model.evaluation import people_in
from fucaraccio.model.variant_runs import variant_of
from fucaraccio.scenario.targets import in_all
from tests.helpers import by_age, figure, revised, run, text_of
from tests.model.areas.test_small_areas import PYRAMID, RATES, areas, censuses


def tfr_of(variant, tfr=2.1, **options):
    scenario = revised(1, 20, {"variant": variant, **options}, **RATES | {"tfr": tfr}, **by_age(PYRAMID[None]))
    result = project(scenario)
    assert 5 * result.asfr.sum(axis=-1) == pytest.approx(result.tfr)
    return result.tfr[0]


def test_by_period_the_steps_are_the_uns():
    assert tfr_of("high", fertility_by="period") == pytest.approx([2.35, 2.5, 2.6, 2.6])
    assert tfr_of("low", fertility_by="period") == pytest.approx([1.85, 1.7, 1.6, 1.6])


def test_by_date_today_stays():
    assert tfr_of("low") == pytest.approx([2.1, 1.85, 1.7, 1.6, 1.6])


def test_a_low_variant_never_runs_out_of_children():
    assert tfr_of("low", tfr=0.6)[-1] == pytest.approx(0.15)


@pytest.mark.slow
def test_the_report_has_the_three_and_a_variant_can_be_a_run(examples):
    run("replay", "MUNICIPIOS", "--as", "M", "--set", "target_population=none").succeeded()
    run("--lang", "en", "report", "M", "--variants").succeeded()
    assert all(name in text_of("M-variants.html") for name in ("M-high", "M-low"))
    run("replay", "M", "--as", "A", "--set", "variante=alta").succeeded()
    tables = [run("export", name).out for name in "MA"]
    year = max(line.split(",")[2] for line in tables[0].splitlines() if line.startswith("total,tfr,"))
    medium, high = (figure(table, "total", "tfr", year) for table in tables)
    assert high - medium == pytest.approx(0.5, abs=0.02)
    assert "+0.25 → +0.4 → +0.5" in run("explain", "A").out
    assert "medio hijo por encima" in text_of("A.LST").replace("\r\n", " ").replace("\n", " ")
    run("--lang", "en", "report", "A", "--variants").refused("already a variant")


@pytest.mark.parametrize(("names", "said"), [("REGIONES", "1988"), ("A B", "--variants")])
def test_what_can_have_no_variants_is_refused(examples, names, said):
    run("report", *names.split(), "--variants").refused(said)


@pytest.mark.parametrize("year", [2023, 2030])
def test_targets_move_with_the_variant_and_still_add_up(year):
    people = censuses(1)[0]
    free = project(areas(people))
    totals = {name: people_in(free, year)[rows].sum() for name, rows in (("A", [0, 1, 2]), ("B", [3, 4, 5]))}
    targets = [in_all(name, year, count) for name, count in (totals | {"total": sum(totals.values())}).items()]
    held = project(variant_of(project(areas(people, targets=targets)), "high"))
    expected = people_in(project(variant_of(free, "high")), year).sum()
    assert expected > 1.01 * sum(totals.values())
    assert people_in(held, year).sum() == pytest.approx(expected, rel=2e-3)


def test_a_targets_band_moves_with_it():
    people = censuses(1)[0]
    count = people.sum()
    target = in_all("total", 2030, count)._replace(band=(0.9 * count, 1.2 * count))
    (moved,) = variant_of(project(areas(people, targets=[target])), "low").targets
    assert moved.people.sum() < count
    assert moved.band == pytest.approx((0.9 * moved.people.sum(), 1.2 * moved.people.sum()))
