"""A run beside its high and low fertility variants."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fucaraccio import names
from fucaraccio.commands.shared import runs
from fucaraccio.errors import InputError, at
from fucaraccio.language import tr
from fucaraccio.model.projection import project
from fucaraccio.model.results import Projection
from fucaraccio.model.variant_runs import variant_of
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
    return ""


def variants_of(medium: Projection) -> list[Projection]:
    if problem := obstacle(medium.answers):
        raise InputError(problem)
    called = {"high": tr("alta", "high"), "low": tr("baja", "low")}
    name = medium.scenario.name
    return [project(replace(variant_of(medium, key), name=f"{name}-{word}")) for key, word in called.items()]


def with_variants(words: Sequence[str], options: Mapping[str, str] | None = None) -> list[Projection]:
    with at("--variants"):
        if len(words) > 1 or runs.is_cohort(names.find_run(words[0])):
            raise InputError(tr("nombre una sola proyección.", "name just one projection."))
    medium = runs.projected(words[0], options)
    with at("--variants"):
        return [medium, *variants_of(medium)]
