"""A variable by age for which there are ready-made patterns: choose one, or type your own."""

from functools import partial

import numpy as np

from fucaraccio.dialogue.question import Script
from fucaraccio.dialogue.scripts.parts.form import Form, menu
from fucaraccio.dialogue.scripts.parts.values import Values
from fucaraccio.language import tr
from fucaraccio.scenario import checks, patterns
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario.variable import Variable


def _sketch(variable: Variable, values: np.ndarray) -> str:
    if variable.by_sex:
        women, young = values[0].sum(), values[:, :3].sum()
        return tr(f"{women:.0%} mujeres, {young:.0%} menores de 15", f"{women:.0%} women, {young:.0%} under 15")
    return ", ".join(f"{age}: {values[int(age[:2]) // 5]:.2f}" for age in ("15-19", "30-34", "65-69"))


def ask_pattern(form: Form, variable: Variable, group: int, time: int = 0, default: int = 1) -> Script[None]:
    ready, values = patterns.FOR[variable.key], Values(form, variable, group)
    values.times, values.default = [time], "0"
    if values.labels:
        values.heading = (
            *values.heading[:-1],
            f"{values.heading[-1]}, {tr('ANO', 'YEAR')} {values.labels[time]}",
        )
    options = [f"{pattern.label} ({_sketch(variable, pattern.values)})" for pattern in ready]
    options.append(tr("DOY MIS PROPIOS VALORES POR EDAD", "I WILL GIVE MY OWN VALUES BY AGE"))
    saved = 0
    if values.saved is not None:
        earlier = values.saved[time].squeeze()
        saved = next((n for n, each in enumerate(ready, 1) if np.array_equal(each.values, earlier)), len(options))
    elif form.saved and group < len(form.saved.groups) and not variable.regional and not form.run.regional:
        saved = default
    key = f"{variable.key}/pattern"
    before = form.texts.get(f"{key}/{group}/{time - 1}") or form.texts.get(f"{key}/{group - 1}/{time}")
    about = f"{variable.help} " + tr("Los patrones son ilustrativos.", "The patterns are illustrative.")
    choices = menu(f"{key}/{group}/{time}", values.heading[-1], options, about, int(before or default))
    choice = yield from form.choose(choices, saved, values.heading[:-1])
    form.texts[choices.id] = str(choice)
    if choice == len(options):
        yield from values.ask()
        if variable == r.MIGRANT_SHARE:
            yield from form.attempt(partial(checks.check_migrants, form.part(group)))
    elif form.run.regional or ready[choice - 1] is not patterns.MIXED:  # which needs no storing
        for row in range(len(form.run.groups)) if variable.shared else [group]:
            form.cells(variable, row)[time] = ready[choice - 1].values
