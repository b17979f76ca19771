"""What a run under review holds and the questions do not ask: it is carried over."""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np

from fucaraccio.dialogue.question import Script, Show
from fucaraccio.language import tr
from fucaraccio.scenario import catalogue, hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.scenario.resolution import NOBODY, resolve
from fucaraccio.scenario.restating import restated
from fucaraccio.scenario.scenario import Scenario


def carried_over(run: Scenario, saved: Scenario) -> Script[Scenario]:
    """Groups correspond by position. What was answered as before stays at the place that stated it."""
    stated, saved = saved, resolve(saved).run
    renamed = dict(zip(saved.groups, run.groups, strict=False))
    areas = {area for old in renamed for area in hierarchy.above(old, saved.part_of)} - set(run.groups)
    renamed |= {area: area for area in (*areas, TOTAL)}
    part_of = {renamed[old]: area for old, area in saved.part_of.items() if old in renamed and area in areas}
    targets = tuple(each._replace(area=renamed[each.area]) for each in saved.targets if each.area in renamed)
    lost = [v.TARGET_POPULATION.name] * (len(targets) < len(saved.targets))
    by_span = tuple(each._replace(place=renamed[each.place]) for each in saved.proportions if each.place in renamed)
    codes, levels = (
        {renamed[old]: text for old, text in texts.items() if renamed.get(old) == old}
        for texts in (saved.codes, saved.levels)
    )
    run = replace(run, part_of=part_of, targets=targets, codes=codes, levels=levels, proportions=by_span)
    keeps_its_end = run.dates == saved.dates and "until" not in run.options
    kept = [*catalogue.TEXT_OPTIONS, "until"] if keeps_its_end else catalogue.TEXT_OPTIONS
    run = run.with_options(**{key: saved.option(key) for key in kept})
    if run.method != "1988":
        run = run.with_options(**{key: saved.option(key) for key in catalogue.BAND_OPTIONS})
    if saved.has_outlook and run.method != "1988":
        anew = Counter((each.key, each.sex) for each in run.carried)
        earlier = [each for each in saved.renamed(renamed).carried if anew[each.key, each.sex] < len(run.groups)]
        marks = {each[:3]: each for each in (*earlier, *run.carried)}
        run = replace(run, carried=tuple(marks.values())).with_options(outlook="yes")
    rows = np.arange(len(run.groups)).clip(max=len(saved.groups) - 1)
    old = np.arange(len(run.groups)) < len(saved.groups)
    same = np.isclose(run[v.POPULATION_BY_AGE], saved[v.POPULATION_BY_AGE][rows], equal_nan=True).all(axis=(1, 2))
    run = run.with_values(v.SINGLE_AGE_POPULATION, saved[v.SINGLE_AGE_POPULATION][rows][old & same], old & same)
    if saved.given(v.PREVIOUS_POPULATION).any():
        old &= run.given(v.POPULATION_BY_AGE)
        if old.any() and 5 <= run.first_year - (year := saved[v.PREVIOUS_YEAR][0]) <= 15:
            run = run.with_values(v.PREVIOUS_POPULATION, saved[v.PREVIOUS_POPULATION][rows][old], old)
            run = run.with_values(v.PREVIOUS_YEAR, year)
            if old.all() and len(run.groups) == len(saved.groups):
                run = replace(run, boundaries=saved.boundaries.renamed(lambda label: renamed.get(label, label)))
            else:
                lost += dict.fromkeys(key for _, key, _ in saved.boundaries.links())
        else:
            lost.append(v.PREVIOUS_POPULATION.name)
    if len(run.groups) == len(saved.groups) and len(part_of) == len(saved.part_of):
        run = replace(restated(stated.renamed(renamed), run), boundaries=run.boundaries)
    else:
        found = resolve(stated)
        lost += [
            tr(f"la trayectoria que acompañaba a {each.name}", f"the path that went with {each.name}")
            for each in catalogue.EVENTS
            if (found.path_over(each) != NOBODY).any()
        ]
    for name in lost:
        es, en = (
            "ya no corresponde a estas respuestas, y se deja fuera",
            "no longer fits these answers, and is left out",
        )
        yield Show(partial(tr, f"AVISO: {name} {es}.", f"WARNING: {name} {en}."), "yellow")
    return run
