"""Every setting is followed, refused by name, or said to have no effect, in both engines."""

import numpy as np
import pytest

from fucaraccio import InputError
from fucaraccio.cohort import engine, fermod, presets, relevance
from tests.helpers import run, text_of, write


def risk(chance):
    return {"ages": list(range(1, 61)), "values": [chance] * 59}


# A drastic change of each setting.
CHANGES = {
    "months_per_year": 12,
    "cohort": "birth",
    "mortality.women": risk(0.05),
    "mortality.men": risk(0.2),
    "mortality.infant": 0.9,
    "mortality.infant_month": 2,
    "mortality.children": risk(0.9),
    "marriage.first": 35,
    "marriage.husband_older_by": 40,
    "marriage.divorce": risk(0.6),
    "marriage.later_divorce": risk(0.9),
    "marriage.widows_remarry": risk(0.01),
    "marriage.divorced_remarry": risk(0.01),
    "marriage.twice_divorced_remarry": risk(0.01),
    "sterility.share": 0.5,
    "sterility.menopause": {"beta": [2, 2], "between": [30, 35]},
    "fecundability.groups": 0.3,
    "fecundability.personal": {"beta": [2, 80], "between": [0, 1]},
    "fecundability.factor": 0.3,
    "fecundability.decline_years": 30,
    "pregnancy.foetal_loss": 0.7,
    "pregnancy.stillbirth": 0.5,
    "pregnancy.live_birth_months": 30,
    "pregnancy.foetal_loss_months": 60,
    "pregnancy.stillbirth_months": 70,
    "postpartum.live_birth": 40,
    "postpartum.foetal_loss": 60,
    "postpartum.stillbirth": 70,
    "abortion.probability": 0.8,
    "abortion.months": 12,
    "abortion.from_age": 45,
    "sterilisation.probability": 0.05,
    "sterilisation.from_age": 45,
    "planning.pattern": "developed",
    "planning.from_age": 45,
    "planning.desired_children": 1,
    "planning.spacing": 100,
    "planning.spacing_rule": "duration",
    "planning.start": 0.01,
    "planning.reentry": 0,
    "planning.effectiveness": 0.1,
    "planning.stop_first_month": 1,
    "planning.stop_monthly": 0.9,
    "planning.longest_use": 1,
    "planning.discontinue": 0,
}
STEADY = {"postpartum.live_birth": 12, "fecundability.personal": "none", "fecundability.groups": 0.2}
STEADY |= {"pregnancy.stillbirth": 0.15}
CONTROL = {"abortion.probability": 0.3, "sterilisation.probability": 0.003, "planning.stop_monthly": 0.01}
DEATHS = {
    "mortality.infant": 0.4,
    "mortality.infant_month": 10,
    "mortality.men": risk(0.05),
    "mortality.women": risk(0.02),
}
UNIONS = {f"marriage.{key}": risk(0.15) for key in ("divorce", "later_divorce")}
UNIONS |= {f"marriage.{key}_remarry": risk(0.9) for key in ("widows", "divorced", "twice_divorced")}
CONTEXTS = {
    "natural": STEADY,
    "developed": STEADY | {"planning.pattern": "developed", "planning.start": 0.8, "planning.spacing": 30},
    "developing": STEADY | CONTROL | {"planning.pattern": "developing", "planning.longest_use": 30},
    "eventful": STEADY | DEATHS | UNIONS | {"planning.pattern": "developing", "planning.desired_children": 2},
}


def cohort(settings):
    document = presets.based_on("barrett")
    for key, value in settings.items():
        document = presets.changed(document, key, value)
    return presets.from_document(document)


def lives(preset):
    women = engine.live(preset, 6000, np.random.default_rng(1))
    return np.array([women.parity, women.unions, women.last_birth - women.first_marriage, women.postpartum], float)


def differ(before, after):
    noise = 4 * np.sqrt((before.var(axis=1) + after.var(axis=1)) / before.shape[1])
    return bool((np.abs(before.mean(axis=1) - after.mean(axis=1)) > noise + 1e-9).any())


def test_the_walk_takes_in_every_setting():
    assert {*CHANGES, "women", "seed"} == set(presets.KEYS)


def walked(context):
    return {key: value for key, value in CHANGES.items() if context.get(key) != value}


@pytest.mark.slow
@pytest.mark.parametrize("context", CONTEXTS.values(), ids=CONTEXTS)
def test_in_the_engine_a_setting_changes_the_results_unless_it_is_said_not_to(context):
    before, wrong = lives(cohort(context)), []
    for key, value in walked(context).items():
        changed = cohort(context | {key: value})
        if differ(before, lives(changed)) == any(key in each for each in relevance.notices(changed, [key])):
            wrong.append(key)
    assert not wrong, ", ".join(wrong)


@pytest.mark.slow
@pytest.mark.parametrize("context", list(CONTEXTS.values())[:3], ids=list(CONTEXTS)[:3])
def test_in_fermod_a_setting_changes_the_results_or_is_named(context):
    context = context | {"marriage.first": 30, "planning.desired_children": 2}
    before, wrong = fermod.expected(cohort(context)), []
    for key, value in (walked(context) | {"women": 7, "seed": 7}).items():
        changed = cohort(context | {key: value})
        try:
            is_idle = any(key in each and "efecto" in each for each in relevance.for_fermod(changed, [key]))
        except InputError as error:
            assert key in error.where
            continue
        if np.allclose(before["asfr"].value, fermod.expected(changed)["asfr"].value, atol=1e-9) != is_idle:
            wrong.append(key)
    assert wrong == []


@pytest.mark.slow
@pytest.mark.parametrize("flags", [("--women", 50), ("--fermod",)])
@pytest.mark.parametrize("base", presets.SHIPPED)
def test_spacing_under_the_developed_patterns_defaults_says_that_it_has_no_effect(base, flags):
    setting = ("--set", "planning.pattern=developed", "planning.spacing=36")
    assert "planning.spacing no tiene efecto" in run("simulate", base, *flags, *setting).succeeded().err
    assert (
        "efecto"
        not in run("simulate", base, *flags, *setting, "planning.start=1", "planning.effectiveness=.9").succeeded().err
    )


def test_a_saved_simulation_says_so_too():
    run("simulate", "barrett", "--women", 50, "--as", "S").succeeded()
    assert "planning.pattern" in run("replay", "S", "--as", "T", "--set", "planning.start=.5").succeeded().err


def test_fermod_tells_what_it_makes_of_a_shipped_cohort_and_refuses_what_a_user_asks_in_vain(examples):
    said = run("simulate", "latin-america.toml", "--fermod").succeeded().err
    assert all(key in said for key in ("mortality.infant", "marriage.divorce", "fecundability.groups"))
    write("mine.toml", text_of("latin-america.toml").replace("infant = 0.085", "infant = 0.2"))
    run("simulate", "mine", "--fermod").refused("mortality.infant", "--fermod")
    run("simulate", "latin-america", "--fermod", "--set", "marriage.husband_older_by=9").refused("husband_older_by")
    by_interval = 'fecundability.factor={by="open_interval", at=[0, 24], values=[0.5, 1]}'
    run("simulate", "barrett", "--fermod", "--set", by_interval).refused("fecundability.factor")


def test_the_questionnaires_own_choices_get_no_warning():
    answers = ["S", 1, "=", "=", "=", 2, "=", "=", 36, ".5", ".9", 50, 1]
    assert "efecto" not in run("simulate", answers=answers).succeeded().err


@pytest.mark.parametrize(("months", "is_idle"), [(0, True), (36, False)])
def test_a_rule_for_spacing_has_no_effect_where_nobody_spaces(months, is_idle):
    planning = ["pattern=developed", "start=1", "effectiveness=.9", "spacing_rule=marriage", f"spacing={months}"]
    said = run("simulate", "barrett", "--women", 50, "--set", *(f"planning.{each}" for each in planning)).succeeded()
    assert ("planning.spacing_rule no tiene efecto" in said.err) == is_idle


@pytest.mark.parametrize("between", ["[54, 38]", "[45, 45]", "[38, 45, 54]"])
def test_a_range_that_is_not_two_rising_ages_is_refused(between):
    setting = f"sterility.menopause={{beta=[3, 2], between={between}}}"
    run("simulate", "barrett", "--women", 50, "--set", setting).refused("sterility.menopause", "between")
