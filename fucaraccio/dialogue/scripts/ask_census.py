"""From users' tables to a run: their doubts, and then the assumptions that they lack."""

from collections.abc import Mapping
from functools import lru_cache, partial
from itertools import count
from pathlib import Path

from fucaraccio import folder
from fucaraccio.dialogue.question import Question, Refusal, Script, Show, numbered_lines, offer, one_of
from fucaraccio.dialogue.scripts import ask_outlook, switching
from fucaraccio.dialogue.scripts.ask_boundaries import ask_boundaries
from fucaraccio.dialogue.scripts.ask_statements import SECTIONS, ask_section
from fucaraccio.dialogue.scripts.parts import sections
from fucaraccio.dialogue.scripts.parts.ask_table import Consultation
from fucaraccio.dialogue.scripts.parts.files import existing
from fucaraccio.dialogue.scripts.parts.form import Form, menu
from fucaraccio.errors import InputError
from fucaraccio.language import listed, tr
from fucaraccio.model.calibration import calibrate
from fucaraccio.model.outlook import starting
from fucaraccio.model.projection import project
from fucaraccio.model.results import Projection
from fucaraccio.report.screen.keys import without_keys
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, TOTAL
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.proportions import RATES
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.sheets.assemble import outlook, targets
from fucaraccio.sheets.assemble.importing import NoHorizon, Wanted, imported
from fucaraccio.sheets.assemble.merging import merged
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.tables import Table, TableFile

USUAL_HORIZON = 2050  # that of most offices' projections
_TOPICS = (catalogue.FERTILITY, catalogue.MORTALITY)


def from_files_on(name: str) -> Script[Projection]:
    """A whole run, for the journals whose answers name every file first.

    A fault in a file sends the user back to the last answer, from which they can reach its name.
    """
    try:
        census = yield from _from_named_files(name)
    except InputError as error:
        yield Refusal(error)
        raise
    return (yield from ask_assumptions(census))


def _from_named_files(name: str) -> Script[Scenario]:
    """Ask for the office's files, each by what it holds."""
    last = tr(
        "La población por sexo y edad de cada lugar, tal como la publica su oficina: CSV o Excel. Una columna con el "
        "estado o la provincia arma la jerarquía.",
        "The population by sex and age of each place, as your office publishes it: CSV or Excel. A column with the "
        "state or province builds the hierarchy.",
    )
    earlier = tr(
        "Los mismos lugares, de 5 a 15 años antes. De él salen la migración y la fecundidad de cada uno.",
        "The same places, 5 to 15 years earlier. Each one's migration and fertility come from it.",
    )
    goals = tr(
        "La proyección de los estados o del país, a la que deben sumar sus partes.",
        "The projection of the states or the country, to which their parts must add up.",
    )
    other = tr(
        "Fecundidad, mortalidad o migración; lo que falte se pregunta después. También tasas de jefatura, matrícula o "
        "participación, que dan hogares, alumnos y fuerza de trabajo.",
        "Fertility, mortality or migration; whatever is missing is asked afterwards. Also headship, enrolment or "
        "participation rates, which give households, pupils and the labour force.",
    )
    questions = [
        ("population", tr("ULTIMO CENSO ?", "LATEST CENSUS ?"), last),
        (targets.PREVIOUS, tr("CENSO ANTERIOR ?", "EARLIER CENSUS ?"), earlier),
        (targets.TARGET, tr("TOTALES QUE DEBEN CUMPLIRSE ?", "TOTALS TO BE MET ?"), goals),
    ]
    heading = (tr("NOMBRE DE CADA ARCHIVO. TAB LO COMPLETA", "THE NAME OF EACH FILE. TAB COMPLETES IT"),)
    roles: dict[Path, str] = {}
    for number in count():
        role, prompt, about = (
            *questions[number:],
            ("", tr("OTRA TABLA DE SUPUESTOS ?", "ANOTHER TABLE OF ASSUMPTIONS ?"), other),
        )[0]
        parse = partial(_file, optional=number > 0)
        default = "no" * (number > 0)
        path = yield Question(
            f"file/{number}", prompt, parse, about, heading, default, completions=folder.tables_starting
        )
        if path:
            roles.setdefault(path, role)
        elif not role:
            break
    consultation = _consultation(tuple((path, path.stat().st_mtime_ns) for path in roles))
    return (yield from from_tables(consultation, Wanted(name), roles))


def _file(text: str, *, optional: bool) -> Path | None:
    return None if optional and text.lower() == "no" else existing(text.strip("\"'"))


@lru_cache(maxsize=1)
def _consultation(files: tuple[tuple[Path, int], ...]) -> Consultation:
    return Consultation([TableFile(path, assumed="population") for path, _ in files], interactive=True)


def from_tables(
    consultation: Consultation, wanted: Wanted, roles: Mapping[Path, str] | None = None, *, last_year: int = 0
) -> Script[Scenario]:
    """The run that the tables describe, which may still lack its assumptions. `last_year` is the one to offer.

    Only older journals give `roles`. Otherwise a revised run that lacks them is made ready for the outlook.
    """
    tables = yield from consultation.settled(partial(in_their_roles, roles=roles or {}, first_year=wanted.first_year))
    entries = merged(tables, wanted.first_year, "revised")
    given = {name for name in entries.variables if not name.endswith(("population", "masculinity", *RATES))}
    if not wanted.method and not entries.variables.keys().isdisjoint((targets.PREVIOUS, targets.TARGET)):
        wanted = wanted._replace(method="revised")
    has_method = bool(wanted.method) or "method" in entries.options
    if roles and not has_method:
        wanted = wanted._replace(method=(yield from ask_method()))
    if not wanted.first_year:
        wanted = wanted._replace(first_year=(yield from ask_first_year(entries, alone=not given)))
    if not (given or roles or has_method):
        is_modern = (wanted.first_year or first_year_in(entries)) >= switching.MODERN
        wanted = wanted._replace(method="revised" if is_modern else (yield from ask_method()))
    if not wanted.previous_year and wanted.method == "revised":
        wanted = wanted._replace(previous_year=(yield from ask_previous_year(entries, wanted.first_year)))
    while True:
        entries = merged(tables, wanted.first_year, wanted.method)
        try:
            scenario = imported(entries, wanted)
        except NoHorizon:
            if wanted.years or wanted.until:
                raise
            wanted = yield from _with_a_horizon(wanted, tables, last_year, is_short=not roles)
            continue
        if "method" not in scenario.options and scenario.first_year >= switching.MODERN:
            is_revised = (yield switching.for_a_modern_run()) == switching.YES
            wanted = wanted._replace(method="revised" if is_revised else "1988")
        elif roles or scenario.method == "1988" or not lacks_assumptions(scenario):
            break
        elif not (wanted.years or wanted.until):
            wanted = yield from _with_a_horizon(wanted._replace(outlook=True), tables, last_year, is_short=True)
        elif not wanted.outlook:
            wanted = wanted._replace(outlook=True)
        else:
            break
    yield from new_notes(entries, tables)
    return (yield from ask_boundaries(scenario))


def _with_a_horizon(wanted: Wanted, tables: list[Table], last_year: int, *, is_short: bool) -> Script[Wanted]:
    entries = merged(tables, wanted.first_year, "revised")
    first_year = wanted.first_year or first_year_in(entries)
    method = wanted.method or entries.options.get("method", "1988")
    question = until_question(first_year, last_year or usual_last_year(entries, first_year, method))
    answer = yield question if is_short else question._replace(id="years")
    return wanted._replace(until=(yield from year_meant(answer, first_year)))


def years_counted(entries: Entries) -> list[int]:
    return sorted({when[0] for name, _, when, _, _ in entries.blocks() if name == "population" and when})


def first_year_in(entries: Entries) -> int:
    """Where the tables leave no choice."""
    return min(years_counted(entries) or [when[0] for _, _, when, _, _ in entries.blocks() if when])


def usual_last_year(entries: Entries, first_year: int, method: str) -> int:
    if stated := entries.options.get("until"):
        return int(stated)
    if years := [when[0] for name, _, when, _, _ in entries.blocks() if name == targets.TARGET and when]:
        return max(years)
    is_near = switching.MODERN <= first_year <= USUAL_HORIZON - 2 * STEP
    return USUAL_HORIZON if is_near and method != "1988" else first_year + outlook.USUAL_YEARS


def until_question(first_year: int, offered: int) -> Question:
    """Its value is a year, or a number of years."""
    year = partial(checks.parse_years_or_year, first_year=first_year)
    about = tr(
        "El último año de la proyección, como 2050; o su plazo, un múltiplo de 5.",
        "The last year of the projection, like 2050; or how far it goes, a multiple of 5.",
    )
    return Question("until", tr("HASTA QUE ANO ?", "UNTIL WHAT YEAR ?"), year, about, (), str(offered))


def year_meant(answer: int, first_year: int) -> Script[int]:
    if answer >= checks.EARLIEST_YEAR:
        return answer
    year = first_year + answer
    yield Show(
        partial(tr, f"{answer} años: de {first_year} a {year}.", f"{answer} years: from {first_year} to {year}.")
    )
    return year


def in_their_roles(tables: list[Table], roles: Mapping[Path, str], first_year: int = 0) -> list[Table]:
    """The tables as what the user says that they are. They must go together."""
    cast = {path: role for path, role in roles.items() if role in (targets.PREVIOUS, targets.TARGET)}
    tables = [
        each._replace(entries=targets.recast(each.entries, cast[each.path])) if each.path in cast else each
        for each in tables
    ]
    merged(tables, first_year)
    return tables


def new_notes(entries: Entries, tables: list[Table]) -> Script[None]:
    """Those that the tables' summaries have not told."""
    told = {note for table in tables for note in table.entries.notes}
    for note in entries.notes:
        if note not in told:
            yield Show(partial(without_keys, note))


def ask_method() -> Script[str]:
    options = tr(
        "EL REVISADO, PARA POBLACIONES DE HOY|EL DE 1988", "THE REVISED ONE, FOR TODAY'S POPULATIONS|THAT OF 1988"
    )
    about = tr(
        "El revisado parte de la tasa global de fecundidad y la esperanza de vida, y llega a los 100 años. El de 1988 "
        "pide nupcialidad, control natal y mortalidad infantil.",
        "The revised one starts from total fertility and life expectancy, and goes to age 100. That of 1988 asks for "
        "marriage, birth control and infant mortality.",
    )
    heading = (tr("CON QUE METODO PROYECTO", "BY WHICH METHOD SHALL I PROJECT"), numbered_lines(options.split("|")))
    return ("revised", "1988")[(yield Question("method", "?", one_of(2), about, heading, "1")) - 1]


def ask_first_year(entries: Entries, *, alone: bool) -> Script[int]:
    """0 where the tables leave no choice."""
    counted = years_counted(entries)
    if len(counted) == 1 or (not counted and any(when for _, _, when, _, _ in entries.blocks())):
        return 0

    def parse(text: str) -> int:
        year = checks.parse_first_year(text)
        if counted and year not in counted:
            years = listed(counted, 40)
            raise InputError(
                tr(f"las tablas traen la población de {years}.", f"the tables give the population of {years}.")
            )
        return year

    heading = tr("LA TABLA NO DICE DE QUE ANO ES LA POBLACION", "THE TABLE DOES NOT SAY THE YEAR OF ITS POPULATION")
    if counted:
        heading = tr(f"HAY POBLACION DE {listed(counted)}", f"THERE IS A POPULATION FOR {listed(counted)}")
    about = tr("El año de la población de la que se parte.", "The year of the population from which to start.")
    default = str(counted[-1]) if counted and (alone or len(counted) == 2) else ""
    return (yield Question("first_year", tr("ANO INICIAL ?", "FIRST YEAR ?"), parse, about, (heading,), default))


def ask_previous_year(entries: Entries, first_year: int) -> Script[int]:
    """The year of an earlier census that states none, or of one that came along with the latest."""
    blocks = [(name, when) for name, _, when, _, block in entries.blocks() if None not in block]
    if (targets.PREVIOUS, None) in blocks and v.PREVIOUS_YEAR.name not in entries.variables:
        prompt = tr("ANO DEL CENSO ANTERIOR ?", "YEAR OF THE EARLIER CENSUS ?")
        return (yield Question("previous_year", prompt, checks.parse_first_year, str(v.PREVIOUS_YEAR.help)))
    years = {when[0] for name, when in blocks if name == "population" and when and 5 <= first_year - when[0] <= 15}
    if not years or len(entries.groups) < 2 or targets.PREVIOUS in entries.variables:
        return 0
    year = min(years, key=lambda year: abs(first_year - 10 - year))
    prompt = tr(f"USO {year} COMO CENSO ANTERIOR: 1 SI 2 NO ?", f"USE {year} AS THE EARLIER CENSUS: 1 YES 2 NO ?")
    return year * ((yield Question("previous", prompt, one_of(2), str(v.PREVIOUS_POPULATION.help), (), "1")) == 1)


def lacks_assumptions(scenario: Scenario) -> bool:
    run = resolve(scenario).run
    counted = checks.any_given(run, [way[0] for way in catalogue.POPULATION_WAYS]).all()
    return bool(counted) and not all(checks.any_given(run, topic).all() for topic in _TOPICS)


def ask_assumptions(census: Scenario) -> Script[Projection]:
    """The questionnaire's sections for whatever the tables lack, asked once for all groups or for each.

    They serve the 1988 method, a run that leaves it midway, and older journals.
    """
    if not lacks_assumptions(census):
        return (yield from projected(census))
    known, revised = resolve(census).run, census.method != "1988"
    parts = [sections.GENERAL, sections.FERTILITY, sections.MORTALITY, *[sections.MIGRATION] * revised, sections.TABLES]
    having = {section: checks.any_given(known, SECTIONS[section][1]) for section in parts[1:-1]}
    lacking = [
        section for section, rows in having.items() if not (rows.any() if section == sections.MIGRATION else rows.all())
    ]
    if (yield from _takes_implied_fertility(known)):
        lacking.remove(sections.FERTILITY)
    together = any(having[section].any() for section in lacking)  # the rest follow the whole
    if len(census.groups) > 1 and lacking and not together:
        options = tr(
            "LOS MISMOS PARA TODOS LOS GRUPOS|DISTINTOS PARA CADA GRUPO",
            "THE SAME FOR ALL GROUPS|DIFFERENT FOR EACH GROUP",
        )
        about = tr(
            "Con 1 se preguntan una sola vez; luego puede cambiar los de un lugar en una variante. La migración, "
            "si la da, es la del total y se reparte.",
            "With 1 they are asked only once; you can later change one place's in a variant. Migration, if you "
            "give it, is that of the total and is shared out.",
        )
        title = tr("FALTAN LOS SUPUESTOS. VA A DARLOS", "THE ASSUMPTIONS ARE MISSING. YOU WILL GIVE THEM")
        together = (
            yield from Form(census, parts, None).choose(menu("together", title, options.split("|"), about, 1))
        ) == 1
    run = without_copies(census)
    for section in lacking:
        run = yield from ask_section(run, section, [TOTAL] if together else run.groups, is_new=True)
    return (yield from projected(run))


def _takes_implied_fertility(run: Scenario) -> Script[bool]:
    """Only older journals come here with the outlook, and their later answers hang on this one."""
    lacking = starting.lacking_fertility(run)
    if not run.has_outlook or not lacking.any():
        return False
    tfr = starting.implied_tfr(run[v.POPULATION_BY_AGE][lacking].sum(axis=0))
    heading = tr(
        f"FALTA LA FECUNDIDAD. EL CENSO SUGIERE {tfr:.1f} HIJOS POR MUJER",
        f"FERTILITY IS MISSING. THE CENSUS SUGGESTS {tfr:.1f} CHILDREN PER WOMAN",
    )
    options = tr("PARTIR DE ESA CIFRA|DAR LA MIA", "START FROM THAT FIGURE|GIVE MY OWN")
    about = tr(
        "Es la que implican sus niños y mujeres: queda baja si omitió niños.",
        "It is what its children and women imply: too low, if it missed children.",
    )
    return bool((yield offer("implied_fertility", heading, options.split("|"), about)) == 1)


def projected(run: Scenario) -> Script[Projection]:
    if run.has_outlook:
        run = yield from ask_outlook.with_paths_accepted(run)
    try:
        return project(calibrate(run).scenario)
    except InputError as error:
        yield Refusal(error)
        raise
