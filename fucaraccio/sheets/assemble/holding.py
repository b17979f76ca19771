"""A run that was held to another, when it is made longer."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from fucaraccio import names
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.projection import project
from fucaraccio.names import shell_word
from fucaraccio.scenario.loading import load
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.targets import Target
from fucaraccio.sheets.assemble.targets import from_run
from fucaraccio.storage import Tell

SAME_TARGET = 1e-6  # as a share, and in people: what another machine's arithmetic may change


def still_held(run: Scenario, tell: Tell, *, beside: Path = Path(), but_for: str | None = None) -> Scenario:
    """With targets for its later years, from the runs that gave the earlier ones. They are looked for `beside` it."""
    lasts = {each.run: each.year for each in sorted(run.targets, key=lambda each: each.year) if each.is_taken}
    for name, last in lasts.items():
        if last >= run.dates[-1] or name == but_for:
            continue
        if name:
            run = _held_further(run, name, last, tell, beside)
        else:
            reason = tr("no consta de qué corrida salieron", "the run that they came from is not recorded")
            tell(_warning(run, last, reason, _holding_again(run, tr("REGIONES", "REGIONS"))))
    return run


def _held_further(run: Scenario, name: str, last: int, tell: Tell, beside: Path) -> Scenario:
    stored = [target for target in run.targets if target.run == name]
    try:
        other = project(load(answers_of(name, beside)))
        fetched = from_run(replace(run, targets=()), other, lambda _: None).targets
    except InputError as error:
        reason = tr(f"no pude tomar más de {name}", f"no more could be taken from {name}")
        tell(_warning(run, last, f"{reason} ({str(error).rstrip('.')})", _holding_again(run, name)))
        return run
    new = {target.label: target for target in fetched}
    if not all(_agree(each, new.get(each.label)) for each in stored if each.year in other.dates):
        reason = tr(f"ya no coinciden con las cifras de {name}", f"they no longer agree with the figures of {name}")
        tell(_warning(run, last, reason, _holding_again(run, name)))
        return run
    areas = {target.area for target in stored}
    later = [target for target in fetched if target.year > last and target.area in areas]
    # The years between dates are smoothed over a whole run, so they move a little if that one was made longer too.
    earlier = [new.get(target.label, target) if target.run == name else target for target in run.targets]
    reached = max((target.year for target in later), default=last)
    if reached < run.last_year:
        longer = f"{name}-{run.last_year}"
        lengthening = f"fucaraccio replay {shell_word(name)} --as {shell_word(longer)} --until {run.last_year}"
        reason = tr(f"{name} no llega más allá", f"{name} goes no further")
        tell(_warning(run, reached, reason, lengthening, _holding_again(run, longer)))
    elif later:
        year = run.last_year
        tell(tr(f"Los totales de {name} se cumplen hasta {year}.", f"The totals of {name} are met up to {year}."))
    typed = {target.label for target in earlier}
    return replace(run, targets=(*earlier, *(target for target in later if target.label not in typed)))


def answers_of(name: str, beside: Path) -> Path:
    path = beside / names.answers_path(names.run_name(name))
    return path if path.is_file() else names.answers_path(name)


def _agree(stored: Target, fetched: Target | None) -> bool:
    if fetched is None or fetched.people.shape != stored.people.shape:
        return False
    return np.allclose(stored.people, fetched.people, rtol=SAME_TARGET, atol=SAME_TARGET)


def _holding_again(run: Scenario, other: str) -> str:
    return f"fucaraccio replay {shell_word(run.name)} --as {shell_word(f'{run.name}-2')} --targets {shell_word(other)}"


def _warning(run: Scenario, last: int, reason: str, *commands: str) -> str:
    problem = tr(
        f"AVISO: después de {last} los lugares ya no suman sus metas: {reason}.",
        f"WARNING: after {last} the places no longer add up to their targets: {reason}.",
    )
    if run.option("variant") != "medium":  # targets taken anew would cancel it
        advice = tr(
            "Esta es una variante: alargue la corrida de que salió, y pida otra vez sus variantes.",
            "This is a variant: lengthen the run that it came from, and ask for its variants again.",
        )
        return f"{problem} {advice}"
    advice = tr(f"Para que sumen hasta {run.last_year}:", f"For them to add up until {run.last_year}:")
    return "\n  ".join([f"{problem} {advice}", *commands])
