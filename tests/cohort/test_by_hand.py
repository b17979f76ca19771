"""Each of the engine's rules in a cohort so plain that its effect can be worked out by hand."""

import numpy as np
import pytest
from numpy.random import default_rng

from fucaraccio.cohort.planning import Developed
from fucaraccio.cohort.simulation import measured, simulate
from fucaraccio.cohort.women import NEVER, Event, Women
from tests.cohort.test_simulation import SIMPLE, histories, preset, value

CERTAIN = SIMPLE | {"fecundability__groups": 1}  # a birth 9 months after marriage, and then every 11


def months_of(kind, **changes):
    women, _, month, event = histories("barrett", **changes)
    return women, month[event == kind]


def test_fecundability_falls_in_a_straight_line_over_decline_years():
    """Married at 40, with the menopause at 45: the first month's chance is .25 times 5 / 10."""
    changes = SIMPLE | {"marriage__first": 40, "sterility__menopause": {"beta": [1, 1], "between": [45, 45.001]}}
    for years, chance in ((0, 0.25), (10, 0.125), (4, 0.25)):
        _, births = months_of(Event.LIVE_BIRTH, women=20_000, **changes, fecundability__decline_years=years)
        assert (births == 9).sum() / 20_000 == pytest.approx(chance, abs=0.008)


def test_no_decline_comes_before_an_earlier_sterility():
    changes = {"sterility__menopause": {"beta": [1, 1], "between": [48, 49]}, "fecundability__decline_years": 10}
    changes |= {"sterility__share": {"ages": [21, 22], "values": [0, 1]}}
    _, births = months_of(Event.LIVE_BIRTH, women=500, **CERTAIN | changes)
    assert (births == 9).sum() == 500


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "monthly", "longest", "mean"), [(0, 0.1, 600, 11), (0.5, 0.1, 600, 6), (0, 0, 7, 7), (1, 0, 600, 1)]
)
def test_contraception_lasts_its_first_month_and_then_a_geometric_time(first, monthly, longest, mean):
    planning = {"pattern": "developed", "start": 1, "effectiveness": 1, "spacing_rule": "duration"}
    planning |= {"stop_first_month": first, "stop_monthly": monthly, "longest_use": longest}
    results = simulate(preset("barrett", women=10_000, **CERTAIN, **{f"planning__{k}": v for k, v in planning.items()}))
    assert value(results, "interval_by_order", "1") == pytest.approx(mean + 9, abs=0.25)


def test_the_three_mean_intervals_from_the_histories_by_a_plain_loop():
    women, who, month, event = histories("barrett", women=300)
    intervals = [np.diff(month[(who == each) & (event == Event.LIVE_BIRTH)]) for each in range(300)]
    pooled, results = np.concatenate(intervals), measured([women])
    assert value(results, "mean_birth_interval") == pytest.approx(pooled.mean())
    assert value(results, "wolfers_interval") == pytest.approx((pooled**2).sum() / pooled.sum())
    assert value(results, "woman_weighted_interval") == pytest.approx(np.mean([x.mean() for x in intervals if x.size]))


def test_every_measure_of_a_cohort_that_runs_like_a_clock():
    results = simulate(preset("barrett", women=3, **CERTAIN))
    births = np.arange(9, 360, 11)
    assert value(results, "tfr") == value(results, "children_ever_born") == pytest.approx(32)
    assert results["asfr"].value[1:] == pytest.approx(np.bincount(births // 60) / 5)
    assert results["children_by_duration"].value[:6] == pytest.approx(np.bincount(births // 60).cumsum())
    assert results["mean_open_interval"].value == pytest.approx(
        [end - births[births < end].max() for end in range(60, 361, 60)]
    )
    assert value(results, "parity_share", "20") == value(results, "progression_ratio", "19") == 1


RISK = {"ages": [15, 20, 25, 50], "values": [0, 0.3, 0]}


@pytest.mark.slow_but_first
@pytest.mark.parametrize(
    ("changes", "kind", "share"),
    [
        ({"marriage__divorce": RISK}, Event.DIVORCE, 0.3),
        ({"mortality__women": RISK}, Event.DEATH, 0.3),
        ({"mortality__men": RISK, "marriage__husband_older_by": 0}, Event.WIDOWHOOD, 0.3),
        ({"mortality__men": RISK, "marriage__husband_older_by": 2.5}, Event.WIDOWHOOD, 1 - 0.7**0.5),
        ({"sterility__share": {"ages": [20, 50], "values": [0, 0.4]}}, Event.STERILITY, 0.4),
        ({"sterilisation__probability": 0.002, "fecundability__groups": 0}, Event.STERILISATION, 1 - 0.998**360),
    ],
)
def test_each_risk_strikes_its_share(changes, kind, share):
    assert months_of(kind, women=10_000, **SIMPLE | changes)[1].size / 10_000 == pytest.approx(share, abs=0.015)


@pytest.mark.parametrize(
    ("parting", "again"), [("mortality__men", "widows_remarry"), ("marriage__divorce", "divorced_remarry")]
)
def test_widows_and_the_divorced_remarry_by_their_own_risks(parting, again):
    surely, later = {"ages": [15, 20, 25, 50], "values": [0, 1, 0]}, {"ages": [30, 35], "values": [0.4]}
    changes = {parting: surely, "marriage__husband_older_by": 0, f"marriage__{again}": later}
    women, _ = months_of(Event.MARRIAGE, women=10_000, **SIMPLE, **changes)
    assert women.unions.mean() == pytest.approx(1.4, abs=0.015)


@pytest.mark.parametrize(("abortion_month", "aborted"), [(2, 0.4), (3, 0.32)])
def test_loss_stillbirth_and_abortion_compete(abortion_month, aborted):
    """A fifth are lost in month 3, which an abortion must come before."""
    changes = {"pregnancy__foetal_loss": 0.2, "pregnancy__foetal_loss_months": 3, "pregnancy__stillbirth": 0.1}
    *_, event = histories("barrett", **CERTAIN | changes, abortion__probability=0.4, abortion__months=abortion_month)
    ends = np.bincount(event)[[Event.ABORTION, Event.FOETAL_LOSS, Event.STILLBIRTH, Event.LIVE_BIRTH]]
    assert ends / ends.sum() == pytest.approx([aborted, 0.52 - aborted, 0.06, 0.42], abs=0.01)


def test_in_a_second_union_contraception_lasts_a_drawn_time_and_not_for_good():
    changes = {"pattern": "developed", "start": 1, "effectiveness": 1, "stop_first_month": 1, "desired_children": 0}
    women = Women(preset("barrett", **CERTAIN, **{f"planning__{k}": v for k, v in changes.items()}), 3, default_rng(1))
    women.married[:], women.unions[:] = True, [1, 2, 3]
    planning = Developed(women)
    planning.at_marriage_or_birth(np.arange(3), 100)
    assert planning.using_until.tolist() == [NEVER, 101, 101]


@pytest.mark.parametrize(("cohort", "married"), [("marriage", 1), ("birth", 0.5)])
def test_a_marriage_cohort_is_those_of_a_birth_cohort_who_marry(cohort, married):
    changes = SIMPLE | {"cohort": cohort, "marriage__first": {"ages": [20, 30], "values": [0, 0.5]}}
    ages = Women(preset("barrett", **changes), 10_000, default_rng(1)).marriage_age
    assert np.isfinite(ages).mean() == pytest.approx(married, abs=0.02)
    assert ages[np.isfinite(ages)].mean() == pytest.approx(25, abs=0.15)


def test_months_available_count_from_the_age_at_which_sterilisation_is_offered():
    steps = {"by": "months_available", "at": [0, 6], "values": [0, 1]}
    changes = SIMPLE | {"fecundability__groups": 0, "sterilisation__from_age": 30, "sterilisation__probability": steps}
    _, months = months_of(Event.STERILISATION, women=20, **changes)
    assert months.tolist() == [10 * 12 + 6] * 20
