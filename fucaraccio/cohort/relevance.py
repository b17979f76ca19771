"""Settings that a run cannot follow, or that can have no effect in it. None is passed over in silence."""

from collections.abc import Collection, Iterator

import numpy as np

from fucaraccio.cohort import fermod
from fucaraccio.cohort.planning import CONCEIVING_AND_CARRYING
from fucaraccio.cohort.preset import LAST_AGE, Preset
from fucaraccio.cohort.presets import KEYS, value_of
from fucaraccio.cohort.schedules import Steps
from fucaraccio.errors import InputError
from fucaraccio.language import listed, tr

# The settings in question, whether they can have an effect, and the settings on which that hangs.
Rule = tuple[Collection[str], object, str]
_PLANNING = frozenset(key for key in KEYS if key.startswith("planning."))
_LENGTH_OF_USE = ("planning.stop_first_month", "planning.stop_monthly", "planning.longest_use")
_PARTINGS = ("mortality.women", "mortality.men", "mortality.infant", "mortality.children", "marriage.divorce")


def _while_wanting_more(steps: Steps) -> bool:
    return bool((steps.at(np.arange(1, 601)) if steps.by == "gap" else steps.values).any())


def _alike(a: Steps, b: Steps) -> bool:
    return a.by == b.by and np.array_equal(a.points, b.points) and np.array_equal(a.values, b.values)


def _life_rules(p: Preset) -> Iterator[Rule]:
    widowed, divorced = p.men_death.values.any(), p.divorce.values.any()
    lost, aborted = p.foetal_loss.values.any(), p.abortion.values.any()
    yield ["cohort"], p.first_marriage.ages.size > 1 or p.women_death.values.any(), "marriage.first, mortality.women"
    yield ["mortality.infant_month"], p.infant_death, "mortality.infant"
    is_nursed = p.after_live_birth.chances.size > p.months_per_year + 2
    yield ["mortality.children"], is_nursed or p.pattern != "none" or _goes_by_gap(p), "planning.pattern"
    yield ["marriage.husband_older_by", "marriage.widows_remarry"], widowed, "mortality.men"
    yield ["marriage.divorced_remarry"], divorced, "marriage.divorce"
    later = ["marriage.later_divorce", "marriage.twice_divorced_remarry"]
    yield later, _remarry(p), "marriage.widows_remarry, marriage.divorced_remarry"
    yield later[1:], p.later_divorce.values.any(), later[0]
    yield ["fecundability.decline_years"], p.menopause, "sterility.menopause"
    yield ["pregnancy.foetal_loss_months"], lost, "pregnancy.foetal_loss"
    yield ["postpartum.foetal_loss"], lost or aborted, "pregnancy.foetal_loss, abortion.probability"
    yield ["pregnancy.stillbirth_months", "postpartum.stillbirth"], p.stillbirth.values.any(), "pregnancy.stillbirth"
    yield ["abortion.months", "abortion.from_age"], aborted, "abortion.probability"
    yield ["abortion.probability", "abortion.months"], p.abortion_from < LAST_AGE, "abortion.from_age"
    yield ["sterilisation.from_age"], p.sterilisation.values.any(), "sterilisation.probability"
    yield ["sterilisation.probability"], p.sterilisation_from < LAST_AGE, "sterilisation.from_age"


def _remarry(p: Preset) -> bool:
    pairs = ((p.men_death, p.widows_remarry), (p.divorce, p.divorced_remarry))
    return any(parting.values.any() and again.values.any() for parting, again in pairs)


def _goes_by_gap(p: Preset) -> bool:
    return any(each.by == "gap" and np.ptp(each.values) for each in (p.factor, p.abortion, p.sterilisation))


def _planning_rules(p: Preset) -> Iterator[Rule]:
    keys = _PLANNING - ({"planning.desired_children"} if _goes_by_gap(p) else set())
    is_developed, is_drawn = p.pattern == "developed", p.pattern == "developing" or p.spacing_rule == "duration"
    for key, is_on in {
        "planning.pattern": p.pattern != "none",
        "planning.start": p.start.values.any(),
        "planning.effectiveness": p.effectiveness.values.any(),
        "planning.from_age": p.planning_from < LAST_AGE,
    }.items():
        yield keys - {key}, is_on, key
    children_die = p.infant_death or p.child_death.values.any()
    yield ["planning.discontinue"], children_die, "mortality.infant, mortality.children"
    die_once_use_has_begun = is_developed or p.child_death.values.any() or p.infant_death_month.chances[2:].any()
    yield ["planning.discontinue"], die_once_use_has_begun, "mortality.infant_month"
    is_as_entry = _alike(p.reentry, p.start)  # as the questionnaire leaves it
    yield ["planning.reentry"], not is_developed or is_as_entry, "planning.pattern"
    yield ["planning.spacing_rule"], is_developed, "planning.pattern"
    yield _LENGTH_OF_USE, is_drawn or _remarry(p), "planning.pattern, planning.spacing_rule"
    yield ["planning.spacing"], not (is_developed and is_drawn), "planning.spacing_rule"
    spacing = ["planning.spacing", *["planning.spacing_rule"] * (not is_drawn)]
    takes_it_up_again = children_die and (is_developed or _while_wanting_more(p.reentry))
    reasons = {
        "planning.start": _while_wanting_more(p.start) or takes_it_up_again,
        "planning.effectiveness": _while_wanting_more(p.effectiveness),
        "planning.desired_children": p.desired_children.chances[1:].any(),
    }
    yield spacing, all(reasons.values()), listed(key for key, holds in reasons.items() if not holds)
    yield spacing[1:], p.spacing.chances[1:].any(), "planning.spacing"
    is_long = p.spacing.chances[CONCEIVING_AND_CARRYING + 1 :].any() or p.spacing.chances[0] == 1
    yield spacing[:1], is_long or not is_developed or p.spacing_rule == "marriage", "planning.spacing_rule"


def _idle(preset: Preset) -> dict[str, str]:
    found: dict[str, str] = {}
    for keys, matter, because in (*_life_rules(preset), *_planning_rules(preset)):
        found = dict.fromkeys(() if matter else keys, because) | found
    return found


def notices(preset: Preset, own: Collection[str]) -> list[str]:
    """About the user's `own` settings."""
    idle = _idle(preset)
    return [
        tr(
            f"AVISO: {key} no tiene efecto con lo que dice {idle[key]}. Cambie eso también.",
            f"WARNING: {key} has no effect given {idle[key]}. Change that too.",
        )
        for key in own
        if key in idle
    ]


def _beyond_fermod(preset: Preset, idle: Collection[str]) -> None:
    """It does not know how long ago each woman gave birth."""
    for key in (key for key in KEYS if key not in idle):
        steps = value_of(preset, key)
        if isinstance(steps, Steps) and steps.by == "open_interval" and np.ptp(steps.values):
            problem = tr("FERMOD no sigue el intervalo abierto.", "FERMOD does not follow the open interval.")
            raise InputError(f"{problem} {_without_fermod()}", key)
    if preset.pattern == "developing" and preset.spacing.chances[0] < 1 and "planning.spacing" not in idle:
        problem = tr(
            "FERMOD espacia los nacimientos solo con planning.pattern=developed.",
            "FERMOD spaces births only under planning.pattern=developed.",
        )
        raise InputError(f"{problem} {_without_fermod()}", "planning.spacing")


def _without_fermod() -> str:
    return tr("Cambie ese supuesto, o quite --fermod.", "Change that assumption, or remove --fermod.")


def for_fermod(preset: Preset, own: Collection[str]) -> list[str]:
    """Refuses the user's `own` settings that it cannot follow, and tells what it does with a shipped cohort's."""
    alike = fermod.homogeneous(preset)
    idle, idle_anyway = _idle(alike), _idle(preset)
    left_out = [key for key in _PARTINGS if np.any(getattr(value := value_of(preset, key), "values", value))]
    lost = [key for key in own if key in left_out or (key in idle and key not in idle_anyway and key != "cohort")]
    if lost:
        problem = tr(
            "FERMOD no lo sigue: sus mujeres son todas iguales, y nadie muere ni se separa.",
            "FERMOD does not follow it: its women are all alike, and nobody dies or separates.",
        )
        raise InputError(f"{problem} {_without_fermod()}", listed(lost))
    _beyond_fermod(alike, idle)
    varying = {
        "marriage.first": preset.first_marriage.ages.size > 1,
        "fecundability.groups": len(preset.groups) > 1,
        "fecundability.personal": preset.personal,
        "planning.desired_children": preset.desired_children.chances.max() < 1,
        "planning.spacing": preset.spacing.chances.max() < 1,
    }
    averaged = listed(key for key, varies in varying.items() if varies and key not in idle)
    unused, omitted = listed(key for key in own if key in ("women", "seed", "cohort")), listed(left_out)
    said = {
        tr(
            f"FERMOD da a todas el valor central de: {averaged}.",
            f"FERMOD gives all women the central value of: {averaged}.",
        ): averaged,
        tr(f"FERMOD deja fuera: {omitted}.", f"FERMOD leaves out: {omitted}."): omitted,
        tr(
            f"AVISO: sin efecto en FERMOD, que no sortea y sigue solo a casadas: {unused}.",
            f"WARNING: of no effect in FERMOD, which draws nothing and follows only wives: {unused}.",
        ): unused,
    }
    return [
        *(text for text, applies in said.items() if applies),
        *notices(preset, [key for key in own if key != "cohort"]),
    ]
