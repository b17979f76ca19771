"""A run beside its high and low fertility variants."""

from collections.abc import Sequence
from dataclasses import replace

from fucaraccio import names
from fucaraccio.commands.shared import runs
from fucaraccio.errors import InputError, at
from fucaraccio.language import tr
from fucaraccio.model.projection import project
from fucaraccio.model.results import Projection
from fucaraccio.scenario.scenario import Scenario


def obstacle(scenario: Scenario) -> str:
    """Why the run can have no variants; empty if it can."""
    name = scenario.name
    if scenario.method == "1988":
        return tr(
            f"{name} usa el método de 1988, y las variantes son del revisado. Conviértala: fucaraccio replay "
            f"{name} --as NUEVA --method revised",
            f"{name} uses the 1988 method, and variants belong to the revised one. Convert it: fucaraccio replay "
            f"{name} --as NEW --method revised",
        )
    if scenario.option("variant") != "medium":
        return tr(
            f"{name} ya es una variante. Pídalas de la corrida de que salió.",
            f"{name} is already a variant. Ask for them of the run that it came from.",
        )
    if any(each.year > scenario.first_year for each in scenario.targets):
        return tr(
            f"las metas de {name} anularían las variantes. Pídalas de la corrida que dio las metas, o quítelas: "
            f"fucaraccio replay {name} --as NUEVA --set target_population=none",
            f"the targets of {name} would cancel the variants. Ask for them of the run that gave the targets, or "
            f"remove those: fucaraccio replay {name} --as NEW --set target_population=none",
        )
    return ""


def variants_of(scenario: Scenario) -> list[Scenario]:
    called = {"high": tr("alta", "high"), "low": tr("baja", "low")}
    return [replace(scenario.with_options(variant=key), name=f"{scenario.name}-{word}") for key, word in called.items()]


def with_variants(words: Sequence[str]) -> list[Projection]:
    with at("--variants"):
        if len(words) > 1 or runs.is_cohort(names.find_run(words[0])):
            raise InputError(tr("nombre una sola proyección.", "name just one projection."))
    medium = runs.projected(words[0])
    if problem := obstacle(medium.answers):
        raise InputError(problem, "--variants")
    return [medium, *map(project, variants_of(medium.answers))]
