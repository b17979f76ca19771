"""`fucaraccio replay`: saved answers again, as they are or as a new scenario."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from fucaraccio import locking, names, storage
from fucaraccio.commands.shared import outlook, runs
from fucaraccio.errors import InputError, at
from fucaraccio.language import printable, tr
from fucaraccio.model.outlook import carrying, starting
from fucaraccio.model.projection import project
from fucaraccio.report import overruling
from fucaraccio.report.listing import earlier_listing
from fucaraccio.report.screen import display, keys
from fucaraccio.scenario import checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.loading import document_in, from_document
from fucaraccio.scenario.scenario import Scenario

if TYPE_CHECKING:
    from fucaraccio.scenario.changes import Setting
    from fucaraccio.sheets.assemble.following import Following


def run(arguments: Namespace) -> None:
    path = names.find_run(arguments.run)
    name = path.stem if arguments.name is None else arguments.name
    with locking.claimed(name):
        _replay(path, name, arguments)


def _replay(path: Path, name: str, arguments: Namespace) -> None:
    with display.working():
        document = document_in(path)
    changes_method = arguments.method not in (None, str(document.get("method", "1988")))
    flags = {
        "--set": arguments.set,
        "--review": arguments.review,
        "--method": changes_method,
        "--targets": arguments.targets,
        "--until": arguments.until,
        "--trajectories": arguments.trajectories,
        "--seed": arguments.seed,
        "--outlook": arguments.outlook,
    }
    if arguments.name is None and (flag := next((flag for flag, used in flags.items() if used), "")):
        raise InputError(
            tr(
                f"{flag} crea un escenario nuevo y no cambia la corrida guardada. Déle un nombre con --as NUEVO.",
                f"{flag} makes a new scenario and does not change the saved run. Name it with --as NEW.",
            )
        )
    here = names.answers_path(name)
    in_place = arguments.name is None and here.exists() and storage.read_bytes(here) == storage.read_bytes(path)
    if not in_place:
        names.claim(name, force=arguments.force)
    if document.get("kind") == "cohort":
        from fucaraccio.commands.shared import cohorts

        if arguments.outlook:
            raise InputError(tr("una cohorte no lleva --outlook. Quítelo.", "a cohort takes no --outlook. Remove it."))
        if arguments.review:
            return _review(name, {"cohort": True, "review": document}, arguments)
        return cohorts.replay(document, path, name, runs.joined(arguments.set), answers=not in_place)
    with display.working():
        scenario = replace(_opened(document, path, revising=arguments.method == "revised"), name=name)
    if arguments.detail:
        scenario = scenario.with_options(detail="yes")
    original, unheld = scenario, list[str]()
    other = runs.run_to_meet(arguments.targets)
    following = _following(original, other.answers, path) if other else None
    if arguments.set or changes_method or arguments.until or arguments.outlook:
        scenario = _changed(scenario, arguments, following)
    elif following:
        scenario = following.followed(scenario, display.tell)
    scenario = runs.with_targets(scenario.with_options(**runs.band_options(arguments)), other)
    if scenario.last_year > original.last_year and scenario.targets:
        from fucaraccio.sheets.assemble import holding

        just_met = printable(other.scenario.name) if other else None
        scenario = holding.still_held(scenario, unheld.append, beside=path.parent, but_for=just_met)
    lent = following.lent(scenario) if following else None
    if following and lent:
        unheld += following.warnings(scenario, lent)
    with at(printable(str(path)) + tr(" con --set", " with --set") * bool(arguments.set)), display.working():
        checks.check(scenario)
        result = project(scenario)
    if arguments.review:
        from fucaraccio.commands.shared.interview import review_of

        for warning in unheld:
            display.tell(warning)
        return _review(name, review_of(scenario), arguments)
    is_as_saved = not any(flags.values())
    changes = earlier_listing.differences(result, path.with_suffix(".LST")) if is_as_saved else []
    runs.save_and_show(result, answers=not in_place)
    for warning in (*changes, *unheld):
        display.tell(warning)
    if arguments.set or arguments.outlook:
        before = replace(original, targets=scenario.targets) if following else original
        for warning in overruling.cancelled([before, scenario], source=lent):
            display.tell(warning)
    return None


def _following(run: Scenario, other: Scenario, path: Path) -> "Following":
    from fucaraccio.sheets.assemble.following import Following

    return Following(run, other, beside=path.parent)


def _opened(document: dict[str, object], path: Path, *, revising: bool) -> Scenario:
    """Answers edited to beyond the 1988 method cannot be converted, but can be read as the revised one's."""
    try:
        return from_document(document, path)
    except InputError:
        if not revising:
            raise
    scenario = from_document(document | {"method": "revised"}, path)
    display.tell(
        tr(
            "AVISO: las respuestas exceden el método de 1988 y se leyeron tal cual, sin convertir. En el revisado, "
            "el mismo control da más hijos: revise la tasa global.",
            "WARNING: the answers are beyond the 1988 method and were read as they stand, unconverted. In the "
            "revised one, the same control gives more children: check total fertility.",
        )
    )
    return scenario


def _changed(scenario: Scenario, arguments: Namespace, following: "Following | None") -> Scenario:
    from fucaraccio.model.conversion import converted
    from fucaraccio.scenario import changes

    with at("--method"):
        scenario = runs.calibrated(converted(scenario, arguments.method or scenario.method, keys.tell))
    settings = {}
    for text in runs.joined(arguments.set):
        with at(f"--set {printable(text)}"):
            settings[text] = changes.parse_setting(text)
    wants_outlook = arguments.outlook or any(
        each.key == "outlook" and changes.apply(scenario, each).has_outlook for each in settings.values()
    )
    if wants_outlook:
        scenario = _with_outlook(scenario)
    years = scenario.years
    of_years = {text: each for text, each in settings.items() if _is_of_years(each)}
    if arguments.until:
        with at("--until"):
            if of_years:
                raise InputError(
                    tr("no va con otro cambio de los años.", "it does not go with another change of the years.")
                )
            scenario = _to_the_end(scenario, changes.apply(scenario, changes.Setting("", "until", "", arguments.until)))
    scenario = _set(scenario, of_years, settings)
    if following:  # over all the years, and before the user's own figures
        scenario = following.followed(scenario, display.tell)
    scenario = _set(scenario, {text: each for text, each in settings.items() if text not in of_years}, settings)
    if scenario.borrowed.topics:
        from fucaraccio.sheets.assemble.following import made_own

        scenario = made_own(scenario, {each.key for each in settings.values() if not (each.group or each.sex)})
    if scenario.has_outlook:
        given = {setting.key for setting in settings.values()}
        scenario = carrying.carried_on(scenario, given | {v.MEAN_AGE.key} if v.TFR.key in given else given)
        if wants_outlook or scenario.years > years:
            scenario = outlook.shown(runs.calibrated(scenario), kept_years=0 if wants_outlook else years)
    elif scenario.years > years:
        display.tell(
            tr(
                "En los años agregados, lo que no se indicó sigue en su último valor.",
                "In the added years, whatever was not stated stays at its last value.",
            )
        )
    with at("--set"):
        return runs.calibrated(scenario)


def _is_of_years(setting: "Setting") -> bool:
    from fucaraccio.scenario import changes

    comes_after_the_years, _ = changes.order(setting)
    return not comes_after_the_years


def _set(scenario: Scenario, some: "dict[str, Setting]", settings: "dict[str, Setting]") -> Scenario:
    from fucaraccio.scenario import changes

    for text, setting in sorted(some.items(), key=lambda pair: changes.order(pair[1])):
        with at(f"--set {printable(text)}"):
            scenario = _to_the_end(scenario, changes.apply(scenario, setting, list(settings.values()), keys.tell))
    return scenario


def _with_outlook(scenario: Scenario) -> Scenario:
    if scenario.method == "1988":
        raise checks.beyond_1988(tr("la perspectiva (--outlook)", "the outlook (--outlook)"))
    if not scenario.has_outlook:
        scenario = carrying.with_repeats_to_carry(scenario)
        display.tell(
            tr(
                "Donde una serie termina en una cifra repetida, la perspectiva sigue desde la primera de ellas.",
                "Where a series ends in one figure repeated, the outlook goes on from the first of them.",
            )
        )
    return starting.begun(scenario)


def _to_the_end(before: Scenario, after: Scenario) -> Scenario:
    return carrying.lengthened(before, after) if after.has_outlook and after.years > before.years else after


def _review(name: str, header: dict[str, object], arguments: Namespace) -> None:
    from fucaraccio.commands.shared.session import resume_or_hold
    from fucaraccio.dialogue.consoles.opening import open_console

    resume_or_hold(name, open_console(arguments.transcript, arguments.answers), header)
