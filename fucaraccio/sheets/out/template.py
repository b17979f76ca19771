"""A workbook to paste figures into. Its headings are words that the reader knows, so it imports with no flag."""

from typing import Any, BinaryIO, NamedTuple

from fucaraccio.language import Text, tr
from fucaraccio.sheets.out import excel
from fucaraccio.sheets.words.vocabulary import VARIABLES

_BOYS_PER_GIRL = 1.05
_HEADING = {"bold": True, "bg_color": "#DDE6F0", "bottom": 1, "text_wrap": True, "valign": "top"}


class Column(NamedTuple):
    heading: Text
    hint: Text  # shown when the heading is selected
    is_text: bool = False  # or Excel would turn the ages 5-9 into a date, and the code 01 into 1


class Page(NamedTuple):
    name: Text  # a variable's: the reader would take any other for that of a place
    about: Text
    columns: tuple[Column, ...]  # after the larger area and the code, which all have


def _figures(variable: str, hint: Text, sex: Text | None = None) -> Column:
    headings = [text[0].upper() + text[1:] for text in VARIABLES[variable].label]
    if sex:
        headings = [f"{heading}, {whose}" for heading, whose in zip(headings, sex, strict=True)]
    return Column(Text._make(headings), hint)


def _by_sex(variable: str, hint: Text) -> tuple[Column, Column]:
    return _figures(variable, hint, Text("hombres", "males")), _figures(variable, hint, Text("mujeres", "females"))


CODE = Column(Text("Código", "Code"), Text("Opcional: el código del lugar.", "Optional: the place's code."), True)
PLACE = Column(Text("Lugar", "Place"), Text("Vacío si hay uno solo.", "Empty if there is only one."), True)
LARGER = Column(
    Text("Pertenece a", "Parent"),
    Text("Opcional: el área mayor que lo contiene.", "Optional: the larger area that holds it."),
    True,
)
WHOSE = PLACE._replace(
    hint=Text(
        "Un lugar del censo o un área mayor. Vacío: todos.", "A place of the census or a larger area. Empty: all."
    )
)
YEAR = Column(Text("Año", "Year"), Text("Como 2020.", "Like 2020."))
PERIOD = Column(Text("Período", "Period"), Text("Como 2020-2025.", "Like 2020-2025."), True)
AGE = Column(
    Text("Edad", "Age"), Text("Como 0-4, 5-9 … 80+, o edades simples.", "Like 0-4, 5-9 … 80+, or single ages."), True
)
_PEOPLE = Text("Personas, no miles.", "People, not thousands.")
_PER_PERSON = Text("Por persona, no por mil.", "Per person, not per thousand.")
_EVERY_PERIOD = Text(
    "Una fila por período (2020-2025, 2025-2030 …), hasta el final de la proyección.",
    "A row for each period (2020-2025, 2025-2030 …), to the end of the projection.",
)
_IN_A_YEAR = Text("En un año.", "In one year.")

PAGES = (
    Page(
        Text("Población", "Population"),
        Text(
            "El censo de partida: por lugar y edad (0-4, 5-9 … 80+). El código y el área mayor son opcionales.",
            "The starting census: by place and age (0-4, 5-9 … 80+). The code and the larger area are optional.",
        ),
        (PLACE, YEAR, AGE, *_by_sex("population", _PEOPLE)),
    ),
    Page(
        Text("Población del censo anterior", "Previous population"),
        Text(
            "Los mismos lugares, de 5 a 15 años antes. Da la tendencia de cada área pequeña.",
            "The same places, 5 to 15 years before. It gives each small area's trend.",
        ),
        (PLACE, YEAR, AGE, *_by_sex("previous_population", _PEOPLE)),
    ),
    Page(
        Text("Tasa global de fecundidad", "Total fertility rate"),
        _EVERY_PERIOD,
        (WHOSE, PERIOD, _figures("tfr", Text("Hijos por mujer.", "Children per woman."))),
    ),
    Page(
        Text("Esperanza de vida", "Life expectancy"),
        _EVERY_PERIOD,
        (WHOSE, PERIOD, *_by_sex("e0", Text("En años.", "In years."))),
    ),
    Page(
        Text("Tasas de mortalidad", "Central death rates"),
        Text(
            "La tabla de vida: m(x) por persona (0,012 y no 12), a las edades 0, 1-4, 5-9 … 80+.",
            "The life table: m(x) per person (0.012, not 12), at ages 0, 1-4, 5-9 … 80+.",
        ),
        (
            WHOSE,
            PERIOD,
            AGE._replace(hint=Text("0, 1-4, 5-9 … 80+.", "0, 1-4, 5-9 … 80+.")),
            Column(Text("Tasa de mortalidad, hombres", "Central death rate, males"), _PER_PERSON),
            Column(Text("Tasa de mortalidad, mujeres", "Central death rate, females"), _PER_PERSON),
        ),
    ),
    Page(
        Text("Nacimientos", "Births"),
        Text(
            "Los de un año cercano al censo, por edad de la madre (15-19 … 45-49).",
            "Those of a year near the census, by the mother's age (15-19 … 45-49).",
        ),
        (
            WHOSE,
            YEAR,
            AGE._replace(hint=Text("La de la madre: 15-19 … 45-49.", "The mother's: 15-19 … 45-49.")),
            _figures("births", _IN_A_YEAR),
        ),
    ),
    Page(
        Text("Defunciones", "Deaths"),
        Text(
            "Las de un año cercano al censo, por edad (0, 1-4, 5-9 … 80+).",
            "Those of a year near the census, by age (0, 1-4, 5-9 … 80+).",
        ),
        (WHOSE, YEAR, AGE, *_by_sex("deaths", _IN_A_YEAR)),
    ),
    Page(
        Text("Migración neta", "Net migration"),
        Text(
            "Personas que llegan menos las que se van, en todo el período.",
            "People who arrive less those who leave, over the whole period.",
        ),
        (WHOSE, PERIOD, _figures("net_migration", Text("Negativa si salen más.", "Negative if more leave."))),
    ),
    Page(
        Text("Población meta", "Target population"),
        Text(
            "La población que debe alcanzar un lugar, un área mayor o el «total», en los años que quiera.",
            'The population that a place, a larger area or the "total" must reach, in any years.',
        ),
        (
            PLACE._replace(hint=Text("Un lugar, un área mayor o total.", "A place, a larger area or total.")),
            YEAR,
            _figures("target_population", _PEOPLE),
        ),
    ),
)


def _steps(name: str) -> list[str]:
    return [
        tr(
            "Pegue sus cifras bajo los encabezados, con Pegado especial > Valores. No cambie los encabezados.",
            "Paste your figures under the headings, with Paste Special > Values. Do not change the headings.",
        ),
        tr(
            "Solo el censo es necesario. Las hojas que deje vacías no cuentan, y lo que falte se le preguntará.",
            "Only the census is needed. Empty sheets do not count, and you are asked for what is missing.",
        ),
        tr(
            "Escriba cada lugar igual en todas las hojas, con su área mayor y su código si los tiene.",
            "Write each place alike on every sheet, with its larger area and its code if it has them.",
        ),
        tr(
            "Un rótulo vacío repite el de arriba: ponga primero lo de todos (sin lugar), y luego las áreas mayores.",
            "An empty label repeats the one above: put first what holds for all (no place), and then larger areas.",
        ),
        tr("Guarde el libro y escriba: ", "Save the workbook and type: ") + import_command(name),
    ]


def import_command(name: str) -> str:
    if " " in name:
        name = f'"{name}"'
    return f"fucaraccio import {name} --as BASE"


def write(file: BinaryIO, name: str) -> None:
    with excel.workbook(file) as book:
        _write_instructions(book, name)
        for page in PAGES:
            _write_page(book, page)
        _write_options(book)


def _write_options(book: Any) -> None:
    """The 1988 method, which is the default, takes few of these tables."""
    sheet = book.add_worksheet(tr("Opciones", "Options"))
    sheet.set_column(0, 1, 20)
    sheet.write_row(0, 0, ["Variable", tr("Valor", "Value")], book.add_format(_HEADING))
    sheet.write_row(1, 0, ["method", "revised"])
    sheet.write_row(2, 0, ["sex_ratio_at_birth", _BOYS_PER_GIRL])


def _write_instructions(book: Any, name: str) -> None:
    sheet = book.add_worksheet(tr("Instrucciones", "Instructions"))
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 1)
    sheet.set_column(0, 0, 29)
    sheet.set_column(1, 1, 95)
    title = tr("Plantilla de fucaraccio", "fucaraccio template")
    excel.write_text(sheet, 0, 0, title, book.add_format({"bold": True, "font_size": 14}))
    steps = _steps(name)
    for row, step in enumerate(steps, 2):
        excel.write_text(sheet, row, 0, step)
    for row, page in enumerate(PAGES, len(steps) + 3):
        sheet.write_url(row, 0, f"internal:'{page.name}'!A2", string=str(page.name))
        excel.write_text(sheet, row, 1, str(page.about))


def _write_page(book: Any, page: Page) -> None:
    sheet = book.add_worksheet(str(page.name))
    heading = book.add_format(_HEADING)
    text = book.add_format({"num_format": "@"})
    sheet.freeze_panes(1, 0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_row(0, 32)
    for number, column in enumerate((LARGER, CODE, *page.columns)):
        is_narrow = column.heading in (CODE.heading, YEAR.heading, PERIOD.heading, AGE.heading)
        sheet.set_column(number, number, 11 if is_narrow else 24, text if column.is_text else None)
        excel.write_text(sheet, 0, number, str(column.heading), heading)
        sheet.data_validation(0, number, 1, number, {"validate": "any", "input_message": str(column.hint)})
