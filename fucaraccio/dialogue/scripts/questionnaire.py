"""The projection's questionnaire, in the order of Fucaraccio (1988), Appendix II."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from fucaraccio import folder, limits, numerals
from fucaraccio.dialogue.question import OnlyNew, Place, Question, Refusal, Script, one_of
from fucaraccio.dialogue.scripts import ask_outlook, overview, switching
from fucaraccio.dialogue.scripts.ask_fertility import ask_fertility
from fucaraccio.dialogue.scripts.ask_migration import ask_migration
from fucaraccio.dialogue.scripts.ask_mortality import ask_mortality
from fucaraccio.dialogue.scripts.ask_population import ask_population
from fucaraccio.dialogue.scripts.ask_regions import ask_regions
from fucaraccio.dialogue.scripts.parts import sections
from fucaraccio.dialogue.scripts.parts.form import Form
from fucaraccio.dialogue.scripts.parts.going_on import Marks, marks_of
from fucaraccio.dialogue.scripts.parts.unasked import carried_over
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.projection import project
from fucaraccio.model.results import Projection
from fucaraccio.report.listing.result_tables import ResultTables
from fucaraccio.scenario import checks
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.scenario import Scenario, numbered
from fucaraccio.sheets.assemble import holding
from fucaraccio.storage import Tell

SAVE_THE_REST = FROM_FILES = 3


def questionnaire(
    name: str,
    options: dict[str, str],
    saved: Scenario | None = None,
    *,
    tell: Tell,
    terminal: bool = False,
    is_chosen: bool = True,
    by_place: bool = False,
    as_projected: bool = False,
    is_short: bool = False,
    is_typed: bool = False,
) -> Script[Projection]:
    """Ask for a run, with the answers of `saved` as defaults, and offer each of its tables.

    Unless its method `is_chosen`, a terminal offers the revised one for a recent population. A review goes
    `by_place` if it may ask for a shared assumption once, and then offers a place's figures `as_projected`. If it
    `is_short`, a census goes by the short way, and a revised run keeps its tables unasked. It `is_typed` unless its
    answers are piped. `tell` takes what is to be said beside the results.
    """

    def asked_again(earlier: Scenario) -> Script[Scenario]:
        marks = marks_of(earlier, earlier.groups) if is_typed else {}
        form = yield from ask_run(
            name, options, resolve(earlier).run, terminal=terminal, is_typed=is_typed, marks=marks
        )
        run = yield from carried_over(form.run, earlier)
        return replace(run, skipped_tables=earlier.skipped_tables)

    if saved and terminal:
        run = yield from overview.reviewed(
            replace(saved, name=name), asked_again, by_place=by_place, as_projected=as_projected
        )
    elif saved:
        run = yield from asked_again(saved)
    elif (kind := (yield _kind(options, None, from_files=terminal))) not in (1, 2) and is_short:
        from fucaraccio.dialogue.scripts.short_way import short_way

        flagged = {key: value for key, value in options.items() if is_chosen or key != "method"}
        return (yield from short_way(name, None if kind == FROM_FILES else kind, flagged))
    elif kind not in (1, 2):
        from fucaraccio.dialogue.scripts import ask_census

        return (yield from ask_census.from_files_on(name))
    else:
        is_chosen = is_chosen or not terminal
        form = yield from ask_run(name, options, None, kind, terminal=terminal, is_chosen=is_chosen, is_typed=is_typed)
        run = form.run
    if not all(each.figures for each in run.carried):  # some series were left to the outlook
        run = yield from ask_outlook.with_paths_accepted(run)
    if saved and run.last_year > saved.last_year:
        run = holding.still_held(run, tell)
    form = Form(run, sections.of(revised=run.method != "1988", regional=run.regional), None)
    result = yield from form.attempt(partial(project, run))
    if is_short and run.method != "1988":
        return result
    form.enter(sections.TABLES)
    skipped = yield from _offer_tables(result, form.place, terminal=terminal)
    scenario, stated = (replace(each, skipped_tables=skipped) for each in (result.scenario, result.answers))
    return replace(result, scenario=scenario, stated=stated)


def ask_run(
    name: str,
    options: dict[str, str],
    saved: Scenario | None,
    kind: int = 0,
    *,
    terminal: bool = False,
    is_chosen: bool = True,
    is_typed: bool = False,
    marks: Marks | None = None,
) -> Script[Form]:
    run = yield from _ask_frame(
        name, options, saved, kind or (yield _kind(options, saved)), is_chosen=is_chosen, terminal=terminal
    )
    form = Form(
        run,
        sections.of(revised=run.method != "1988", regional=run.regional),
        saved,
        terminal=terminal,
        is_typed=is_typed,
    )
    form.marks = marks or {}
    if saved and (run.years > saved.years or len(run.groups) > len(saved.groups)):
        yield OnlyNew()
    yield from ask_population(form)
    yield from ask_fertility(form)
    yield from ask_mortality(form)
    if run.method != "1988":
        yield from ask_migration(form)
    if run.regional:
        yield from ask_regions(form)
    return form


def _parse_groups(text: str, saved: Scenario | None) -> tuple[str, ...]:
    """A number of groups, or their names."""
    names = [name.strip() for name in text.split(";" if ";" in text else ",")]
    if len(names) > 1 and not all(numerals.is_number(name) or not name for name in names):
        groups = tuple(filter(None, names))
    else:
        count = numerals.whole(text, 1)
        limits.GROUPS.check(count)
        kept = saved.groups[:count] if saved else ()
        groups = kept + numbered(count)[len(kept) :]
    checks.check_names(groups)
    return groups


def _start(options: dict[str, str], saved: Scenario | None) -> Place:
    parts = sections.of(revised=options.get("method") == "revised", regional=bool(saved and saved.regional))
    return Place(parts, groups=saved.groups if saved else ())


def _kind(options: dict[str, str], saved: Scenario | None, *, from_files: bool = False) -> Question:
    about = tr(
        "Los grupos sociales son poblaciones cerradas, cada una con su fecundidad y mortalidad. Las regiones "
        "además pierden o ganan migrantes según les sobre o falte mano de obra.",
        "Social groups are closed populations, each with its own fertility and mortality. Regions also lose "
        "or gain migrants as they have too many workers or too few.",
    )
    heading = tr(
        "                PROYECCIONES\n1 REGIONES, MIGRACION FUNCION DE DESOCUPADOS, PART.FEM.FUNCION DE FEC\n"
        "2 GRUPO SOCIAL",
        "                PROJECTIONS\n1 REGIONS: MIGRATION FOLLOWS UNEMPLOYMENT, WOMEN'S WORK FERTILITY\n"
        "2 SOCIAL GROUP",
    )
    if from_files:
        return _first_menu(about, _start(options, saved))
    earlier = str(2 - saved.regional) if saved else ""
    return Question("kind", "  ?", one_of(2), about, (heading,), "", earlier, _start(options, saved))


def _first_menu(about: str, place: Place) -> Question:
    """Its value is a number, or the path of a census."""

    def parse(text: str) -> int | Path:
        return one_of(FROM_FILES)(text) if numerals.is_number(text) else folder.table_named(text)

    heading = tr(
        "¿TIENE UN CENSO EN EXCEL O CSV? ESCRIBA EL NOMBRE DEL ARCHIVO (TAB LO COMPLETA)\n"
        "1 MODELO DE EMPLEO DE 1988: MIGRACION FUNCION DE DESOCUPADOS\n"
        "2 GRUPOS SOCIALES, ESCRIBIENDO CADA CIFRA\n"
        "3 UN PAIS, SUS REGIONES O SUS MUNICIPIOS, DESDE EL ARCHIVO DEL CENSO",
        "HAVE YOU A CENSUS IN EXCEL OR CSV? WRITE THE FILE'S NAME (TAB COMPLETES IT)\n"
        "1 THE LABOUR MODEL OF 1988: MIGRATION FOLLOWS UNEMPLOYMENT\n"
        "2 SOCIAL GROUPS, TYPING EVERY FIGURE\n"
        "3 A COUNTRY, ITS REGIONS OR ITS MUNICIPALITIES, FROM THE CENSUS FILE",
    )
    census = tr(
        "Con la población por sexo y edad en un archivo, dé su nombre: bastan unas pocas respuestas más. 1 y 2 son "
        "el cuestionario de 1988.",
        "With the population by sex and age in a file, give its name: a few more answers are enough. 1 and 2 are the "
        "questionnaire of 1988.",
    )
    about = f"{census} {about}"
    return Question("kind", "  ?", parse, about, (heading,), place=place, completions=folder.tables_starting)


def _ask_frame(
    name: str, options: dict[str, str], saved: Scenario | None, kind: int, *, is_chosen: bool, terminal: bool
) -> Script[Scenario]:
    ask = partial(Question, place=_start(options, saved))
    years = yield overview.years_question(saved, takes_a_year=terminal)._replace(place=_start(options, saved))
    first_year = yield ask(
        "first_year",
        tr("ANO INICIAL, EJ. 1980 ?", "FIRST YEAR, E.G. 1980 ?"),
        checks.parse_first_year,
        tr(
            "El año de la población de partida, con cuatro cifras; por lo común el de un censo.",
            "The year of the starting population, in four digits; usually that of a census.",
        ),
        saved=str(saved.first_year) if saved else "",
    )
    if years >= checks.EARLIEST_YEAR:
        last_year = years
        try:
            years = checks.years_until(first_year, last_year)
        except InputError as error:
            yield Refusal(error)
        options = options | {"until": "" if last_year == first_year + years else str(last_year)}
    is_offered = not is_chosen and first_year >= switching.MODERN
    if is_offered and (yield switching.for_a_modern_run()._replace(place=_start(options, saved))) == switching.YES:
        options = options | {"method": "revised"}
    regions, groups = (
        tr("NUMERO DE REGIONES", "NUMBER OF REGIONS"),
        tr("NUMERO DE GRUPOS SOCIALES", "NUMBER OF SOCIAL GROUPS"),
    )
    names = yield ask(
        "groups",
        "  ?",
        partial(_parse_groups, saved=saved),
        tr(
            "Cuántas poblaciones se proyectan a la vez, de 1 a 20000; 1 puede ser el país. En vez del número "
            "puede dar sus nombres: Urbano, Rural.",
            "How many populations are projected together, from 1 to 20000; 1 may be the country. Instead of the "
            "number you may give their names: Urban, Rural.",
        ),
        (regions if kind == 1 else groups,),
        saved=str(len(saved.groups)) if saved else "",
    )
    return Scenario(name, first_year, years, names, {}, options | {"kind": "regions" if kind == 1 else "groups"})


def _offer_tables(result: Projection, place: Place, *, terminal: bool) -> Script[tuple[str, ...]]:
    about = tr(
        "1 deja este cuadro fuera del archivo .LST, 2 lo graba, y 3 graba este y todos los que siguen.",
        "1 leaves this table out of the .LST file, 2 saves it, and 3 saves this one and all the rest.",
    )
    prompt = tr("1 NO GRABO 2 GRABO 3 GRABO TODO?", "1 DO NOT SAVE 2 SAVE 3 SAVE ALL?")
    hint = tr("Enter graba este cuadro y todos los que quedan", "Enter saves this table and all the rest")
    skipped, skipped_before = [], set(result.scenario.skipped_tables)
    for number, table in enumerate(ResultTables(result)):
        is_enough = terminal and not skipped_before and (number > 0 or result.scenario.method != "1988")
        default = "1" if table.key in skipped_before else "3" if is_enough else "2"
        skipped_before.discard(table.key)
        choice = yield Question(
            f"table/{table.key}",
            prompt,
            one_of(3),
            about,
            (),
            default,
            place=place,
            at_end="3",
            exhibit=table,
            hint=hint * is_enough,
        )
        if choice == SAVE_THE_REST:
            break
        if choice == 1:
            skipped.append(table.key)
    return tuple(skipped)
