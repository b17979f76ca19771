import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fucaraccio.cohort import engine, fermod, moments, presets
from fucaraccio.cohort.estimates import Ratios, interval_sums
from fucaraccio.cohort.simulation import simulate
from fucaraccio.cohort.women import Event
from tests.reference_cohort import completed_families


def preset(base, **changes):
    document = presets.based_on(base)
    for key, value in changes.items():
        document = presets.changed(document, key.replace("__", "."), value)
    return presets.from_document(document)


def value(results, key, label=""):
    return results[key].value[results[key].labels.index(label)]


def histories(base="latin-america", women=2000, **changes):
    batch = engine.live(preset(base, **changes), women, np.random.default_rng(5))
    return batch, *batch.events()


CONSTANT = {"fecundability__personal": "none", "fecundability__groups": 0.105}
# Married at 20, fertile to 50, and with no loss: only contraception holds births back.
SIMPLE = {"marriage__first": 20, "sterility__share": 0, "sterility__menopause": "none", "months_per_year": 12}
SIMPLE |= {"fecundability__personal": "none", "fecundability__groups": 0.25, "pregnancy__foetal_loss": 0}
SIMPLE |= {"pregnancy__stillbirth": 0, "pregnancy__live_birth_months": 9, "postpartum__live_birth": 2}


@pytest.fixture(scope="module")
def barrett():
    return simulate(preset("barrett"))


@pytest.mark.slow
def test_barretts_stated_moments(barrett):
    assert value(barrett, "mean_fecundability") == pytest.approx(0.105, abs=0.001)
    assert value(barrett, "mean_postpartum") == pytest.approx(11, abs=0.05)
    assert value(barrett, "postpartum_deviation") == pytest.approx(7.75, abs=0.05)
    assert value(barrett, "mean_age_at_menopause") == pytest.approx(47.6, abs=0.05)
    # His row for 27.5 has lost a cell. Its .065 is probably an estimate: his parameters give a true share of .048.
    shares = [value(barrett, "sterile_share", age) for age in ("22.5", "32.5", "37.5", "42.5", "47.5")]
    assert shares == pytest.approx([0.048, 0.098, 0.155, 0.266, 0.605], abs=0.01)


@pytest.mark.slow
def test_the_cohort_married_at_22_gives_barretts_column_b(barrett):
    estimated = [
        value(barrett, "estimated_sterile_share_by_conception", age) for age in ("32.5", "37.5", "42.5", "47.5")
    ]
    assert estimated == pytest.approx([0.120, 0.196, 0.397, 0.761], abs=0.015)
    assert (np.diff(barrett["estimated_sterile_share"].value - barrett["sterile_share"].value) > 0).all()


@pytest.mark.slow
@pytest.mark.parametrize(("age", "column_a"), [("32.5", 0.115), ("37.5", 0.185), ("42.5", 0.354), ("47.5", 0.731)])
def test_a_run_for_each_age_at_marriage_gives_his_column_a(age, column_a):
    results = simulate(preset("barrett", women=30_000, marriage__first=float(age)))
    assert value(results, "estimated_sterile_share_by_conception", age) == pytest.approx(column_a, abs=0.015)


@pytest.mark.slow
def test_constant_fecundability_gives_barretts_interval():
    results = simulate(preset("barrett", women=30_000, **CONSTANT))
    assert value(results, "mean_birth_interval", "30-34") == pytest.approx(34.9, abs=0.5)


@pytest.mark.slow
def test_ridleys_cohort_has_her_printed_means():
    results = simulate(preset("latin-america"))
    assert value(results, "married_share") == pytest.approx(0.97, abs=0.002)
    assert value(results, "mean_age_at_marriage") == pytest.approx(21.9, abs=0.05)
    assert value(results, "mean_age_at_sterility") == pytest.approx(40.8, abs=0.1)


def test_ridleys_durations_have_her_printed_means_counting_half_months():
    cohort = preset("latin-america")
    printed = {
        "live_birth_months": 9.1,
        "foetal_loss_months": 2.5,
        "abortion_months": 2.47,
        "after_loss": 2.0,
        "after_live_birth": 4.2,
    }
    for name, mean in printed.items():
        chances = getattr(cohort, name).chances
        assert chances @ np.arange(chances.size) + 0.5 == pytest.approx(mean, abs=0.025)


@pytest.mark.slow
def test_the_engine_agrees_with_a_plain_loop():
    families = completed_families(5000, seed=3)
    results = simulate(preset("latin-america", women=50_000))
    error = np.std(families) / np.sqrt(len(families))
    assert value(results, "children_ever_born") == pytest.approx(np.mean(families), abs=3 * error)
    assert value(results, "parity_share", "0") == pytest.approx(families.count(0) / len(families), abs=0.015)


def test_both_agree_with_the_renewal_formula():
    changes = SIMPLE | {
        "pregnancy__foetal_loss": 0.2,
        "pregnancy__foetal_loss_months": 3,
        "pregnancy__stillbirth": 0.05,
    }
    cohort = preset("barrett", women=30_000, **changes)
    # Each conception takes a wait of 1/.25 - 1 and then 3 + 2, 9 + 3 or 9 + 2 months; .75 of them give a birth.
    expected = (3 + 0.2 * 5 + 0.05 * 12 + 0.75 * 11) / 0.75
    drawn = simulate(cohort)["interval_by_order"]
    assert value(fermod.expected(cohort), "interval_by_order", "2") == pytest.approx(expected, abs=1e-6)
    assert drawn.value[1] == pytest.approx(expected, abs=3 * drawn.error[1])


def test_wolfers_worked_example():
    months = np.repeat([12, 18, 24, 30], [3, 10, 5, 2])
    count, total, squares = interval_sums(np.arange(20), months, 20)
    assert (total.sum() / count.sum(), squares.sum() / total.sum()) == pytest.approx((19.8, 21.1), abs=0.05)


def test_wolfers_mean_recovers_the_mean_of_women_whom_their_intervals_misrepresent():
    """Half have p = 1/3 and half 1/9, after 20 infecund months: the women's mean is 26, and the intervals' 25.65."""
    waits = np.array([3, 9])
    weights = 1 / (20 + waits)
    mean, square = (np.average(x, weights=weights) for x in (20 + waits, (20 + waits) ** 2 + waits * (waits - 1)))
    assert moments.wolfers_mean(mean, square, 20, 400) == pytest.approx(26, abs=0.1)
    # Women who are all alike, with p = .2 and infecund months of mean 15 and variance 4: there is nothing to correct.
    assert moments.wolfers_mean(20, 400 + 20 + 4, 15, 225 + 4) == pytest.approx(20)


@pytest.mark.slow
def test_wolfers_mean_lies_between_his_bounds_and_nears_the_true_one(barrett):
    assert (
        value(barrett, "mean_birth_interval") + 1
        < value(barrett, "wolfers_mean_interval")
        < value(barrett, "wolfers_interval") - 1
    )
    groups = [{"share": 0.5, "ages": [15], "values": [p]} for p in (1 / 2, 1 / 10)]
    results = simulate(
        preset("barrett", women=5000, **SIMPLE | {"fecundability__groups": groups, "postpartum__live_birth": 12})
    )
    assert value(results, "mean_birth_interval") < 25.4
    assert value(results, "wolfers_mean_interval") == pytest.approx(20 + (2 + 10) / 2, abs=0.3)


@pytest.mark.slow
def test_the_errors_of_figures_made_from_moments_match_the_spread_between_seeds():
    runs = [simulate(preset("barrett", women=400, seed=seed)) for seed in range(16)]
    for key in ("parity_deviation", "parity_skewness", "interval_deviation", "wolfers_mean_interval"):
        spread = np.std([each[key].value for each in runs])
        assert spread == pytest.approx(np.mean([each[key].error for each in runs]), rel=0.45), key


@pytest.mark.slow
def test_standard_errors_are_those_of_a_mean_and_match_the_spread_between_seeds():
    ratios = Ratios([""])
    ratios.add(np.array([1, 2, 3, 6]), 1)
    assert ratios.estimate().error.item() == pytest.approx(np.std([1, 2, 3, 6]) / 2)
    runs = [simulate(preset("barrett", women=300, seed=seed))["tfr"] for seed in range(20)]
    assert np.std([each.value for each in runs]) == pytest.approx(np.mean([each.error for each in runs]), rel=0.4)


@pytest.mark.parametrize("pattern", ["developed", "developing"])
def test_perfect_planning_stops_at_the_desired_size(pattern):
    always = {"by": "gap", "at": [0, 1], "values": [1, 0]} if pattern == "developing" else 1
    changes = {"planning__pattern": pattern, "planning__start": always, "planning__effectiveness": 1}
    women, *_ = histories("barrett", **SIMPLE, **changes, planning__desired_children=2)
    assert set(women.parity) == {2}


@pytest.mark.slow_but_first
@pytest.mark.parametrize("pattern", ["developed", "developing"])
def test_spacing_holds_births_apart(pattern):
    changes = {
        "planning__pattern": pattern,
        "planning__start": 1,
        "planning__effectiveness": 1,
        "planning__spacing": 36,
    }
    results = simulate(preset("barrett", women=5000, **SIMPLE, **changes, planning__reentry=1))
    assert value(results, "interval_by_order", "2") == pytest.approx(36 - 12 + 3 + 9, abs=0.2)


def test_spacing_from_marriage_makes_up_for_late_births():
    changes = {
        "planning__pattern": "developed",
        "planning__start": 1,
        "planning__effectiveness": 1,
        "planning__spacing": 48,
    }
    _, _, month, event = histories("barrett", **SIMPLE, **changes, planning__spacing_rule="marriage")
    third = month[event == Event.LIVE_BIRTH].reshape(-1, 3)[:, 2]
    assert third.min() == 3 * 48 - 12 + 9
    assert third.mean() == pytest.approx(3 * 48, abs=0.3)


@pytest.mark.slow
def test_nothing_is_available_before_its_time():
    changes = {"planning__pattern": "developing", "planning__from_age": 30, "abortion__from_age": 35}
    _, _, month, event = histories(**changes, sterilisation__probability=0.01, sterilisation__from_age=40)
    for kind, age in ((Event.CONTRACEPTION, 30), (Event.ABORTION, 35), (Event.STERILISATION, 40)):
        assert age <= 15 + month[event == kind].min() / 12 < age + 0.5


@pytest.mark.slow
def test_a_childs_death_cuts_post_partum_short_and_is_made_up_for():
    dying = SIMPLE | {"postpartum__live_birth": 20, "mortality__infant_month": 2, "women": 2000}
    assert value(simulate(preset("barrett", **dying, mortality__infant=1)), "mean_postpartum") == 3
    planning = {"planning__pattern": "developed", "planning__start": 1, "planning__effectiveness": 1}
    women, *_ = histories("barrett", **dying, **planning, mortality__infant=0.25)
    assert set(women.living) == {3}
    assert women.parity.mean() == pytest.approx(4, abs=0.1)


@pytest.mark.slow
@settings(max_examples=8)
@given(
    st.sampled_from(["none", "developed", "developing"]),
    st.sampled_from(["birth", "marriage"]),
    st.floats(0, 0.02),
    st.integers(1, 300),
)
def test_histories_are_possible(pattern, cohort, sterilised, size):
    women, who, month, event = histories(
        women=size, planning__pattern=pattern, cohort=cohort, sterilisation__probability=sterilised
    )
    births = event == Event.LIVE_BIRTH
    assert np.array_equal(np.bincount(who[births], minlength=size), women.parity)
    assert (month <= women.death[who]).all()
    assert (month[births] >= women.first_marriage[who[births]] + 7).all()
    assert (np.diff(month[births])[np.diff(who[births]) == 0] >= 8).all()
    for woman in who[event == Event.STERILISATION]:
        assert not (births & (who == woman) & (month > month[(who == woman) & (event == Event.STERILISATION)])).any()
