"""The command line, in both languages."""

import argparse
import os
import re
from collections.abc import Iterable
from typing import Any, NoReturn

from fucaraccio import __version__, language
from fucaraccio.errors import InputError
from fucaraccio.language import LANGUAGES, printable, tr

_SPANISH = {
    r"the following arguments are required: ": "falta: ",
    r"unrecognized arguments: ": "no se entiende: ",
    r"invalid choice: (.*) \(choose from (.*)\)": r"\1 no es una opción; use \2",
    r"expected (one|at least one) argument": "falta su valor",
    r"ignored explicit argument": "no lleva valor:",
    r"^argument ": "",
}
_UNITS = (
    "thousands",
    "millions",
    "per-cent",
    "per-hundred",
    "per-thousand",
    "per-ten-thousand",
    "per-hundred-thousand",
    "none",
)
_BEFORE_A_TABLE = ("--headings", "--skip-rows", "--levels")  # they take several values, and a table's name may follow


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def add_usage(self, usage: str | None, actions: Any, groups: Any, prefix: str | None = None) -> None:
        super().add_usage(usage, actions, groups, tr("uso: ", "usage: ") if prefix is None else prefix)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(add_help=False, allow_abbrev=False, formatter_class=_Formatter, **options)
        self._positionals.title, self._optionals.title = (
            tr("argumentos", "arguments"),
            tr("opciones", "options"),
        )
        self.add_argument("-h", "--help", action="help", help=tr("muestra esta ayuda", "show this help"))
        self.shared("--lang", tr("idioma: español o inglés", "language: Spanish or English"), choices=LANGUAGES)
        self.shared(
            "--force",
            tr("reemplaza una corrida que ya existe", "replace an existing run"),
            action="store_true",
        )

    def shared(self, flag: str, about: str, **options: Any) -> None:
        """A flag that may stand before the command or after it."""
        self.add_argument(flag, help=about, default=argparse.SUPPRESS, **options)

    def error(self, message: str) -> NoReturn:
        for pattern, spanish in _SPANISH.items() if language.current() == "es" else ():
            message = re.sub(pattern, spanish, message)
        see = tr(f"Vea {self.prog} --help.", f"See {self.prog} --help.")
        raise InputError(f"{printable(message)}. {see}", self.prog)

    def makes_runs(self) -> None:
        about = tr("el de 1988, o el revisado para poblaciones de hoy", "that of 1988, or the revised one for today")
        self.shared("--method", about, choices=("1988", "revised"))
        about = tr(
            "todos los cuadros en el .LST, aun con más de 8 grupos",
            "all tables in the .LST, even above 8 groups",
        )
        self.shared("--detail", about, action="store_true")

    def builds_on_answers(self) -> None:
        about = tr("el último año de los resultados, cualquiera", "the last year of the results, any year")
        self.add_argument("--until", metavar=tr("AÑO", "YEAR"), help=about)
        about = tr(
            "la perspectiva: cada serie sigue, desde su última cifra, la experiencia mundial",
            "each series goes on from its last figure by the world's experience",
        )
        self.add_argument("--outlook", action="store_true", help=about)
        about = tr("toma como metas los resultados de otra corrida", "take another run's results as targets")
        self.add_argument("--targets", metavar=tr("CORRIDA", "RUN"), help=about)

    def draws_bands(self) -> None:
        about = tr(
            "da bandas del 80%%, con tantas trayectorias (300)", "give 80%% bands, from so many trajectories (300)"
        )
        self.add_argument("--trajectories", metavar="N", help=about)
        self.add_argument("--seed", metavar="S", help=tr("la semilla de las bandas (1)", "the seed of the bands (1)"))

    def narrows(self) -> None:
        self.add_argument("--yearly", action="store_true", help=tr("cada año calendario", "every calendar year"))
        about = tr("single (simples), five (quinquenales), o tramos: 6-11 60+", "single, five, or spans: 6-11 60+")
        self.add_argument("--ages", nargs="+", action="extend", default=[], metavar=tr("EDAD", "AGE"), help=about)
        about = tr("solo estos grupos o áreas", "only these groups or areas")
        self.add_argument("--groups", nargs="+", action="extend", default=[], metavar=tr("NOMBRE", "NAME"), help=about)

    def talks(self) -> None:
        about = tr("toma las respuestas de un archivo, una por línea", "take the answers from a file, one a line")
        self.shared("--answers", about, metavar=_file())
        self.shared(
            "--transcript",
            tr("graba el diálogo en un archivo", "record the dialogue in a file"),
            metavar=_file(),
        )

    def takes_runs(self, number: str | None = None) -> None:
        about = tr("el nombre de una corrida, o la ruta de su .toml", "a run's name, or the path of its .toml")
        self.add_argument("runs" if number else "run", metavar=tr("CORRIDA", "RUN"), nargs=number, help=about)

    def names_a_run(self, *, required: bool = False) -> None:
        about = tr("el nombre de la corrida nueva", "the name of the new run")
        self.add_argument("--as", dest="name", metavar=tr("NOMBRE", "NAME"), required=required, help=about)

    def sets(self, flag: str, about: str, **options: Any) -> None:
        metavar = tr("CLAVE=VALORES", "KEY=VALUES")
        self.add_argument(flag, nargs="+", action="extend", default=[], metavar=metavar, help=about, **options)

    def writes(self, formats: Iterable[str] = ()) -> None:
        self.add_argument("-o", "--output", metavar=_file(), help=tr("escribe en este archivo", "write to this file"))
        if formats:
            self.add_argument("--format", choices=formats, help=tr("formato de salida", "output format"))
            about = tr(
                "CSV para Excel en español: punto y coma, coma decimal",
                "CSV for a Spanish Excel: semicolons, decimal commas",
            )
            self.add_argument("--excel", action="store_true", help=about)

    def reads_tables(self, number: str | int) -> None:
        self.add_argument(
            "tables",
            metavar=tr("TABLA", "TABLE"),
            nargs=number,
            help=tr("CSV, texto, xlsx, xls, ods o px", "CSV, text, xlsx, xls, ods or px"),
        )
        several: dict[str, Any] = {"action": "append", "default": []}
        many: dict[str, Any] = {"action": "extend", "nargs": "+", "default": []}
        heading, text, rows = tr("ENCABEZADO", "HEADING"), tr("TEXTO", "TEXT"), tr("FILAS", "ROWS")
        flags: dict[str, tuple[str, dict[str, Any]]] = {
            "sheet": (tr("la hoja que se lee", "the sheet to read"), several | {"metavar": tr("NOMBRE", "NAME")}),
            "cells": (
                tr(
                    "dónde está la tabla, con sus encabezados: A5:K120, Hoja2!A5:K120; y qué trae: A5:K20=male",
                    "where the table is, headings included: A5:K120, Sheet2!A5:K120; and what it holds: A5:K20=male",
                ),
                several | {"metavar": tr("RANGO", "RANGE")},
            ),
            "headings": (
                tr("las filas de encabezados: 5-7, o none", "the rows of headings: 5-7, or none"),
                many | {"metavar": rows},
            ),
            "skip-rows": (
                tr("las filas que no son datos: 9 30-32", "the rows that are not data: 9 30-32"),
                many | {"metavar": rows},
            ),
            "levels": (
                tr(
                    "los niveles de lugares, desde el mayor: columnas, o nombres para los de una sola columna",
                    "the levels of places, from the largest: columns, or names for the depths of one column",
                ),
                many | {"metavar": tr("NIVEL", "LEVEL")},
            ),
            "variable": (
                tr(
                    "lo que trae la tabla, o cuál de sus columnas tomar",
                    "what the table holds, or which of its columns to take",
                ),
                {"metavar": "V"},
            ),
            "year": (tr("el año, si la tabla no lo dice", "the year, if the table states none"), {"metavar": "N"}),
            "sex": (
                tr("el sexo, si la tabla no lo dice", "the sex, if the table states none"),
                {"metavar": "female|male"},
            ),
            "unit": (
                tr("la unidad de las cifras: ", "the unit of the figures: ") + ", ".join(_UNITS),
                {"choices": _UNITS, "metavar": "U"},
            ),
            "column": (
                tr(
                    "el papel de una columna: group, part_of, code, year, sex, age, variable, value, skip, o "
                    "population.male.0-4.2020; también de varias: D:U=male.0-4..85+, P_{age}_{sex}=population",
                    "a column's role: group, part_of, code, year, sex, age, variable, value, skip, or "
                    "population.male.0-4.2020; also that of several: D:U=male.0-4..85+, P_{age}_{sex}=population",
                ),
                several | {"metavar": f"{heading}={tr('PAPEL', 'ROLE')}"},
            ),
            "only": (
                tr("solo las filas con ese valor", "only the rows with that value"),
                several | {"metavar": f"{heading}={text}"},
            ),
            "label": (
                tr(
                    "lo que significa un rótulo: 1=male, Brasil=total, NSA=skip",
                    "what a label means: 1=male, Brasil=total, NSA=skip",
                ),
                several | {"metavar": f"{text}={tr('SENTIDO', 'MEANING')}"},
            ),
        }
        for flag, (about, options) in flags.items():
            self.add_argument(f"--{flag}", help=about, **options)
        about = tr("el signo decimal, si la tabla deja dudas", "the decimal mark, where the table leaves doubt")
        self.add_argument("--decimal", choices=("comma", "point"), help=about)


def _file() -> str:
    return tr("ARCHIVO", "FILE")


def _parser() -> _Parser:
    parser = _Parser(
        prog="fucaraccio",
        description=tr(
            "Proyecciones de población por grupos sociales o regiones (CELADE, 1988).\n"
            "Sin un comando, empieza el cuestionario. In English: --lang en",
            "Population projections by social group or region (CELADE, 1988).\n"
            "With no command, it starts the questionnaire. En español: --lang es",
        ),
    )
    parser.add_argument(
        "--version",
        action="version",
        version=f"fucaraccio {__version__}",
        help=tr("muestra la versión", "show the version"),
    )
    parser.makes_runs()
    parser.talks()
    parser.set_defaults(module="dialogue")
    commands = parser.add_subparsers(title=tr("comandos", "commands"), metavar=tr("COMANDO", "COMMAND"))

    def command(name: str, about: str, example: str) -> _Parser:
        epilog = f"{tr('ejemplo', 'example')}:\n  fucaraccio {name} {example}".rstrip()
        sub = commands.add_parser(name, help=about, description=about, epilog=epilog)
        sub.set_defaults(module=f"{name}_" if name in ("import", "list") else name)
        return sub

    command("list", tr("muestra las corridas de esta carpeta", "show the runs in this folder"), "")

    sub = command(
        "replay",
        tr("repite una corrida, tal cual o con cambios", "run saved answers again, as they are or changed"),
        "BASE --as PLAN --set control=0:.5 --set 2.marriage_age=16",
    )
    sub.takes_runs()
    sub.names_a_run()
    sub.sets(
        "--set",
        tr(
            "cambia una respuesta, de todos los grupos o de uno (2.control): un número, uno por fecha, o a:b",
            "change an answer, of all groups or of one (2.control): one number, one for each date, or a:b",
        ),
    )
    sub.add_argument(
        "--review",
        action="store_true",
        help=tr("recorre las respuestas guardadas", "walk through the saved answers"),
    )
    sub.builds_on_answers()
    sub.draws_bands()
    sub.makes_runs()
    sub.talks()

    sub = command(
        "explain",
        tr("muestra de dónde sale cada supuesto de un lugar", "show where each of a place's assumptions comes from"),
        "BASE Comuna:Maule",
    )
    sub.takes_runs()
    about = tr(
        "su nombre, su código o NIVEL:NOMBRE; sin él, el total", "its name, code or LEVEL:NAME; without it, the total"
    )
    sub.add_argument("place", nargs="?", metavar=tr("LUGAR", "PLACE"), help=about)

    sub = command(
        "export",
        tr("escribe los resultados como tabla larga", "write the results as a long table"),
        "BASE -o BASE.xlsx",
    )
    sub.takes_runs()
    sub.writes(("csv", "json", "xlsx"))
    sub.narrows()
    sub.draws_bands()
    about = tr(
        "solo estas variables: population deaths_by_age ...", "only these variables: population deaths_by_age ..."
    )
    sub.add_argument("--variables", nargs="+", action="extend", default=[], metavar="V", help=about)
    about = tr(
        "sin sumas de edades, sexos ni grupos, salvo las áreas nombradas en --groups",
        "no sums of ages, sexes or groups, but for areas named in --groups",
    )
    sub.add_argument("--no-totals", action="store_true", help=about)
    about = tr("agrega las columnas code, level y part_of", "add the columns code, level and part_of")
    sub.add_argument("--codes", action="store_true", help=about)
    sub.add_argument(
        "--inputs",
        action="store_true",
        help=tr("las respuestas, como plantilla para import", "the answers, as a template for import"),
    )

    sub = command(
        "read",
        tr("muestra cómo se entiende una tabla, y la corrige", "show how a table is understood, and correct it"),
        "censo.xlsx --sheet 3 --year 2024 --save",
    )
    sub.reads_tables(1)
    about = tr("guarda las correcciones junto a la tabla", "save the corrections beside the table")
    sub.add_argument("--save", action="store_true", help=about)
    sub.writes(("table", "csv"))

    about = tr("escribe un libro de Excel donde pegar sus cifras", "write a workbook to paste your figures into")
    command("template", about, tr("-o plantilla.xlsx", "-o template.xlsx")).writes()

    sub = command(
        "import",
        tr("arma una corrida con sus planillas", "build a run from your spreadsheets"),
        "censo.xlsx supuestos.csv --as BASE",
    )
    sub.reads_tables("+")
    sub.names_a_run(required=True)
    sub.makes_runs()
    sub.add_argument(
        "--first-year",
        metavar="N",
        help=tr("año inicial, si las tablas no lo dicen", "the first year, if the tables do not tell"),
    )
    sub.add_argument(
        "--years",
        metavar="N",
        help=tr("años de proyección, si no lo dicen", "years of projection, if they do not tell"),
    )

    about = tr("el año, en las tablas, del censo anterior", "the year, in the tables, of the earlier census")
    sub.add_argument("--previous-year", metavar="N", help=about)
    about = tr(
        "escribe los lugares que parecen haber cambiado de límites, en una tabla que import lee (.csv o .xlsx)",
        "write the places whose boundaries seem to have changed, in a table that import reads (.csv or .xlsx)",
    )
    sub.add_argument("--changes", metavar=tr("ARCHIVO", "FILE"), help=about)
    sub.builds_on_answers()
    sub.draws_bands()

    about = tr(
        "pone corridas lado a lado, o junto a la tabla de un censo posterior",
        "put runs side by side, or beside the table of a later census",
    )
    command("compare", about, "BASE PLAN").takes_runs("+")

    sub = command(
        "sweep",
        tr("calcula cada combinación de varias respuestas", "compute every combination of some answers"),
        'BASE --vary control="0 .2 0:.6" --vary marriage_age=13:19:4',
    )
    sub.takes_runs()
    sub.sets(
        "--vary",
        tr(
            "alternativas entre espacios: números o rectas a:b; a:b:n son n números; con ; separa series completas",
            "alternatives separated by spaces: numbers or lines a:b; a:b:n is n numbers; ; separates whole series",
        ),
        required=True,
    )
    sub.writes(("table", "csv"))

    sub = command(
        "report",
        tr("escribe una página HTML o un libro de Excel para publicar", "write an HTML page or a workbook to publish"),
        "BASE --yearly --ages 0-5 6-11 60+ -o base.xlsx",
    )
    sub.takes_runs("+")
    sub.narrows()
    sub.draws_bands()
    sub.writes()
    words = {
        "title": tr("el título, en lugar del de la corrida", "the title, in place of the run's"),
        "source": tr("la fuente de los datos", "the source of the data"),
        "author": tr("quién la hizo", "who made it"),
    }
    for flag, about in words.items():
        sub.add_argument(f"--{flag}", metavar=tr("TEXTO", "TEXT"), help=about)
    about = tr(
        "los límites de los lugares: GeoJSON, shapefile o su .zip",
        "the places' boundaries: GeoJSON, a shapefile or its .zip",
    )
    sub.add_argument("--map", metavar=_file(), help=about)
    about = tr("junto a sus variantes alta y baja de fecundidad", "beside its high and low fertility variants")
    sub.add_argument("--variants", action="store_true", help=about)

    sub = command(
        "fit",
        tr(
            "ajusta el modelo de Coale-Trussell a tasas observadas",
            "fit the Coale-Trussell model to observed rates",
        ),
        "donoso-1979.csv",
    )
    sub.reads_tables(1)
    sub.writes(("table", "csv"))

    sub = command(
        "simulate",
        tr("simula las historias reproductivas de una cohorte", "simulate a cohort's reproductive histories"),
        "latin-america --women 50000",
    )
    sub.add_argument(
        "preset",
        nargs="?",
        metavar=f"PRESET|{_file()}",
        help=tr(
            "latin-america, barrett o un .toml; sin él, un cuestionario",
            "latin-america, barrett or a .toml; without it, a questionnaire",
        ),
    )
    sub.add_argument("--women", metavar="N", help=tr("mujeres simuladas", "simulated women"))
    sub.add_argument("--seed", metavar="S", help=tr("semilla del azar", "seed of the random numbers"))
    sub.add_argument(
        "--fermod",
        action="store_true",
        help=tr("valores esperados de una cohorte homogénea", "expected values for a homogeneous cohort"),
    )
    sub.add_argument(
        "--histories",
        metavar=_file(),
        help=tr("escribe en un CSV los hechos de cada mujer", "write each woman's events to a CSV"),
    )
    sub.add_argument(
        "--group",
        default="",
        metavar=tr("GRUPO", "GROUP"),
        help=tr("el grupo al que import dará estas tasas", "the group to which import will give these rates"),
    )
    sub.sets(
        "--set",
        tr("cambia un supuesto: postpartum.live_birth.mean=12", "change an assumption: postpartum.live_birth.mean=12"),
    )
    sub.names_a_run()
    sub.writes(("table", "csv"))
    sub.talks()

    sub = command("learn", tr("un curso guiado", "a guided course"), "2")
    sub.add_argument("lesson", nargs="?", metavar=tr("LECCION", "LESSON"), help=tr("su número", "its number"))
    about = tr("escribe un ejercicio para imprimir, y su clave", "write an exercise to print, and its key")
    sub.add_argument("--worksheet", action="store_true", help=about)
    sub.add_argument("--seed", metavar="S", help=tr("otro número, otras cifras", "another number, other figures"))
    sub.writes()
    sub.talks()

    command("examples", tr("copia los ejemplos a esta carpeta", "copy the examples into this folder"), "")
    return parser


def _with_negatives_joined(argv: list[str]) -> list[str]:
    """Whether argparse takes `-6,5` or `-5:-6` for a flag depends on Python's version. In a setting they are values."""
    words: list[str] = []
    flag = ""
    for word in argv:
        is_negative = re.match(r"-[.,]?\d", word)
        if is_negative and flag in ("--set", "--vary") and words[-1] != flag:
            words[-1] += f" {word}"
            continue
        flag = word.partition("=")[0] if word.startswith("-") and not is_negative else flag
        words.append(word)
    return words


def _with_tables_apart(argv: list[str]) -> list[str]:
    """In `--skip-rows 9 12 censo.xlsx`, the last word is the table. Each value is tied to its flag."""
    words: list[str] = []
    flag = ""
    for word in argv:
        is_file = os.path.isfile(word) or re.search(r"\.[a-zA-Z]{2,4}$", word)
        if word.startswith("-") or is_file:
            flag = word if word in _BEFORE_A_TABLE else ""
            words.append(word)
        elif flag and words[-1] == flag:
            words[-1] = f"{flag}={word}"
        else:
            words.append(f"{flag}={word}" if flag else word)
    return words


def parse(argv: list[str]) -> argparse.Namespace:
    # The language is needed before the parser can be worded.
    flags = re.findall(r"\0--lang[=\0](es|en)(?=\0)", "\0".join(["", *argv, ""]))
    preferred = os.environ.get("FUCARACCIO_LANG")
    language.use(flags[-1] if flags else preferred if preferred in LANGUAGES else "es")
    defaults = argparse.Namespace(force=False, method=None, detail=False, transcript=None, answers=None)
    parser = _parser()
    arguments = parser.parse_args(_with_tables_apart(_with_negatives_joined(argv)), defaults)
    asks = {"dialogue": True, "learn": not getattr(arguments, "worksheet", False)}
    asks |= {"replay": getattr(arguments, "review", False), "simulate": getattr(arguments, "preset", "") is None}
    if arguments.answers is not None and not asks.get(arguments.module):
        parser.error(tr("esa orden no hace preguntas: quite --answers", "that command asks nothing: remove --answers"))
    return arguments
