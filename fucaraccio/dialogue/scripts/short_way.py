"""From a census to a run in a few answers. Any other table, or a run to be met, is named at any of the questions."""

from collections.abc import Sequence
from functools import lru_cache, partial
from pathlib import Path

from fucaraccio import folder
from fucaraccio.dialogue.question import Question, Refusal, Script, Show, asking, offer
from fucaraccio.dialogue.scripts import ask_census, ask_today, switching
from fucaraccio.dialogue.scripts.ask_boundaries import ask_boundaries
from fucaraccio.dialogue.scripts.parts.ask_table import Consultation
from fucaraccio.dialogue.scripts.parts.recalling import Named, Recall
from fucaraccio.errors import InputError, at
from fucaraccio.language import printable, tr
from fucaraccio.model.calibration import calibrate
from fucaraccio.model.outlook import starting
from fucaraccio.model.outlook.carrying import carried_on
from fucaraccio.model.projection import project
from fucaraccio.model.results import Projection
from fucaraccio.scenario import catalogue
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.loading import load
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.sheets.assemble import borrowing, targets
from fucaraccio.sheets.assemble.importing import Wanted, imported
from fucaraccio.sheets.assemble.merging import merged
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.tables import Table, TableFile

_ROLES = (targets.PREVIOUS, targets.TARGET, "population")


def short_way(name: str, census: Path | None, options: dict[str, str]) -> Script[Projection]:
    """`options` are those that flags gave. A fault in a file sends the user back to the last answer."""
    way = _Way(name, census or (yield _census_question()), options)
    try:
        while isinstance(outcome := (yield from way.recall.through(way.script())), Named):
            yield from way.add(outcome)
    except InputError as error:
        yield Refusal(error)
        raise
    return outcome


def _census_question() -> Question:
    about = tr(
        "La población por sexo y edad de cada lugar, tal como la publica su oficina: CSV o Excel. Una columna con el "
        "estado o la provincia arma la jerarquía.",
        "The population by sex and age of each place, as your office publishes it: CSV or Excel. A column with the "
        "state or province builds the hierarchy.",
    )
    prompt = tr("ARCHIVO DEL ULTIMO CENSO (TAB LO COMPLETA) ?", "FILE OF THE LATEST CENSUS (TAB COMPLETES IT) ?")
    return Question("census", prompt, folder.table_named, about, ("",), completions=folder.tables_starting)


@lru_cache(maxsize=8)
def _consultation(files: tuple[tuple[Named, int], ...]) -> Consultation:
    """Each file comes with the time of its last change, so that a mended one is read again."""
    last = TableFile(files[-1][0].path, assumed=files[-1][0].assumed)
    return _consultation(files[:-1]).extended(last) if files[:-1] else Consultation([last], interactive=True)


@lru_cache(maxsize=1)
def _projected(path: Path, changed: int) -> Projection:
    scenario = load(path)
    with at(printable(str(path))):
        return project(scenario)


class _Way:
    def __init__(self, name: str, census: Path, options: dict[str, str]) -> None:
        self.name, self.options, self.recall = name, options, Recall()
        self.files, self.roles = [Named(census)], dict[Path, str]()
        self.other: Projection | None = None  # the run to be met

    def _consultation(self) -> Consultation:
        return _consultation(tuple((each, each.path.stat().st_mtime_ns) for each in self.files))

    def add(self, named: Named) -> Script[None]:
        if named.is_run:
            self.other = _projected(named.path, named.path.stat().st_mtime_ns)
            name = printable(self.other.scenario.name)
            yield Show(partial(tr, f"Se cumplirán los totales de {name}.", f"The totals of {name} will be met."))
            return
        if any(named.path.samefile(each.path) for each in self.files):
            raise InputError(
                tr("esa tabla ya se leyó. Dé otra, o la cifra.", "that table is read. Give another, or the figure.")
            )
        self.files.append(named)
        tables = yield from self.recall.through(self._consultation().settled(list))
        assert isinstance(tables, list)
        yield from ask_today.overruled(self.recall.answered(), tables[-1].entries.variables)
        if "population" in tables[-1].entries.variables:
            self.roles[named.path] = _ROLES[(yield from asking(_role_question(tables))) - 1]

    def script(self) -> Script[Projection]:
        tables = yield from self._consultation().settled(partial(ask_census.in_their_roles, roles=self.roles))
        first_year = yield from _first_year(merged(tables[:1], 0, "revised"))
        entries = merged(tables, first_year, "revised")
        method = self.options.get("method") or entries.options.get("method") or "revised"
        is_plain = not self.other and entries.variables.keys().isdisjoint((targets.PREVIOUS, targets.TARGET))
        if first_year < switching.MODERN and is_plain and "method" not in self.options | entries.options:
            method = yield from ask_census.ask_method()
        is_revised = method != "1988"
        previous = (yield from ask_census.ask_previous_year(entries, first_year)) if is_revised else 0
        offered = (
            self.other.scenario.last_year if self.other else ask_census.usual_last_year(entries, first_year, method)
        )
        until = yield from ask_census.year_meant((yield _until_question(first_year, offered)), first_year)
        entries = merged(tables, first_year, method)
        run = imported(entries, Wanted(self.name, method, first_year, 0, previous, until, is_revised))
        run = run.with_options(**self.options)
        yield from ask_census.new_notes(entries, tables)
        run = yield from ask_boundaries(run)
        if self.other:
            notes: list[str] = []
            with at(printable(self.other.scenario.name)):
                run = targets.from_run(run, self.other, notes.append)
            theirs = self.other.scenario
            run = run.with_options(**{key: run.option(key) or theirs.option(key) for key in catalogue.BAND_OPTIONS})
            for note in notes:
                yield Show(partial(str, note))
        if not is_revised:
            return (yield from ask_census.ask_assumptions(run))
        lent = yield from borrowed(without_copies(carried_on(run)), self.other)
        return lent if isinstance(lent, Projection) else (yield from from_today(lent))


def borrowed(run: Scenario, other: Projection | None) -> Script[Scenario | Projection]:
    """With the assumptions of the run to be met, if the user takes them. Projected, if they leave nothing to ask."""
    lent = borrowing.with_assumptions_of(run, other.answers) if other else run
    if not other or lent is run or (yield _borrowing_question(other.scenario.name)) != 1:
        return run
    is_whole = not any(ask_today.lacks(lent, topic) for topic in (catalogue.FERTILITY, catalogue.MORTALITY))
    if is_whole and not run.carried:  # its paths were accepted when it was made
        return project(calibrate(starting.begun(lent)).scenario)
    return lent


def from_today(run: Scenario, *, takes_names: bool = True) -> Script[Projection]:
    """Today's figures for what the tables lack, and then the outlook."""
    return (yield from ask_census.projected((yield from ask_today.ask_today(run, takes_names=takes_names))))


def _first_year(census: Entries) -> Script[int]:
    """By the census's own table alone: the years of the others may be any."""
    if "population" not in census.variables:
        raise InputError(
            tr(
                "esa tabla no trae la población. Dé primero el censo, y después las demás.",
                "that table has no population. Give the census first, and the others afterwards.",
            )
        )
    return (yield from ask_census.ask_first_year(census, alone=True)) or ask_census.first_year_in(census)


def _until_question(first_year: int, offered: int) -> Question:
    heading = tr(
        "SI TIENE UN CENSO ANTERIOR, METAS U OTRAS TABLAS, O UNA CORRIDA CUYOS TOTALES\n"
        "DEBAN CUMPLIRSE, ESCRIBA AQUI SUS NOMBRES, DE A UNO",
        "IF YOU HAVE AN EARLIER CENSUS, TARGETS OR OTHER TABLES, OR A RUN WHOSE TOTALS\n"
        "MUST BE MET, GIVE THEIR NAMES HERE, ONE AT A TIME",
    )
    about = tr(
        "El último año de la proyección, como 2050. O un nombre (Tab lo completa): un censo de 5 a 15 años antes da la "
        "migración de cada lugar; las metas, o una corrida de las regiones, los totales que deben sumar sus partes; "
        "otras tablas, fecundidad, mortalidad, migración, o tasas de jefatura, matrícula o participación.",
        "The last year of the projection, like 2050. Or a name (Tab completes it): a census 5 to 15 years earlier "
        "gives each place's migration; targets, or a run of the regions, the totals to which their parts must add up; "
        "other tables, fertility, mortality, migration, or headship, enrolment or participation rates.",
    )
    plain = ask_census.until_question(first_year, offered)
    parse = partial(ask_today.figure_or_name, parse=plain.parse)
    return plain._replace(parse=parse, help=about, heading=(heading,), completions=ask_today.names_starting)


def _role_question(tables: Sequence[Table]) -> Question:
    """For the last table, which has people. Its years suggest the answer."""
    census, new = (ask_census.years_counted(table.entries) for table in (tables[0], tables[-1]))
    default = ""
    if census and new:
        default = "1" if new[-1] < census[-1] else "2" if new[-1] > census[-1] else "3"
    options = tr(
        "EL CENSO ANTERIOR|TOTALES QUE DEBEN CUMPLIRSE|OTRA PARTE DEL MISMO CENSO",
        "THE EARLIER CENSUS|TOTALS TO BE MET|ANOTHER PART OF THE SAME CENSUS",
    )
    about = tr(
        "Del censo anterior salen la migración y la fecundidad de cada lugar. Si este es el último, vuelva con < y "
        "délo primero.",
        "Each place's migration and fertility come from the earlier census. If this is the latest, go back with < and "
        "give it first.",
    )
    name = printable(tables[-1].path.name)
    heading = tr(f"LA POBLACION DE {name} ES", f"THE POPULATION IN {name} IS")
    return offer(f"role/{name}", heading, options.split("|"), about, default)


def _borrowing_question(name: str) -> Question:
    heading = tr(f"¿USO TAMBIEN LOS SUPUESTOS DE {name}?", f"SHALL I USE THE ASSUMPTIONS OF {name} TOO?")
    about = tr(
        "Su fecundidad, mortalidad y migración, salvo lo que traigan sus tablas. Cada lugar sigue a su área mayor.",
        "Its fertility, mortality and migration, but for what your tables give. Each place follows its larger area.",
    )
    return offer("borrow", heading, tr("SI|NO, DOY OTROS", "YES|NO, I WILL GIVE OTHERS").split("|"), about)
