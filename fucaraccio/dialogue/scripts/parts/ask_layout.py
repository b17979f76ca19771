"""A table that cannot be read: questions over a view of its sheet, whose answers are flags."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from fucaraccio.dialogue.question import Question, Script, offer
from fucaraccio.errors import InputError, unknown
from fucaraccio.language import printable, quoted, tr
from fucaraccio.report.screen import sheet_view
from fucaraccio.sheets.corrections import NO_HEADINGS, Corrections, Flag
from fucaraccio.sheets.detect import ranges
from fucaraccio.sheets.detect.bands import filled
from fucaraccio.sheets.detect.meanings import in_turn, meanings_in, written_meaning
from fucaraccio.sheets.detect.proposal import Sketch
from fucaraccio.sheets.formats.grid import Grid, letters
from fucaraccio.sheets.tables import TableFile
from fucaraccio.sheets.words import vocabulary as words

NO = "no"
_KEPT = ("unit", "decimal", "only", "label")  # flags that no question here asks about
_LOOK = re.compile(r"(?i)(?:ver|see) +([a-z]{0,3})([0-9]{0,7})")
_IN_HEADINGS = ("arriba", "above")


class _Look(NamedTuple):
    row: int
    column: int


def told(file: TableFile, sketches: list[Sketch], key: str) -> Script[Corrections]:
    """`sketches` are the guesses so far, which are the default answers."""
    sheets = [number for number, grid in enumerate(file.grids) if grid.rows and grid.rows[0]]
    flags = [flag for flag in file.corrections.flags if flag[0] in _KEPT]
    grid = file.grids[sheets[0]]
    if len(sheets) > 1:
        names = [file.grids[number].name for number in sheets]
        guessed = str(names.index(sketches[-1].band.grid.name) + 1) if sketches else "1"
        about = tr("Se lee una sola hoja.", "One sheet alone is read.")
        heading = tr("¿EN QUE HOJA ESTA LA TABLA?", "WHICH SHEET IS THE TABLE ON?")
        choice = yield offer(f"{key}/sheet", heading, [printable(name) for name in names], about, guessed)
        grid = file.grids[sheets[choice - 1]]
        flags.append(("sheet", grid.name))
    sketch = next((each for each in sketches if each.band.grid.source == grid.source), None)
    interview = _Interview(grid, sketch, key)
    flags += yield from interview.rows()
    flags += yield from interview.columns()
    flags += yield from interview.variable(file.corrections.one("variable") or NO)
    return Corrections(tuple(flags))


class _Interview:
    def __init__(self, grid: Grid, sketch: Sketch | None, key: str) -> None:
        self.grid, self.sketch, self.key = grid, sketch, key
        self.asked = 0
        self.corner = _Look(0, 0)
        self.taken: set[int] = set()  # the columns that have a role
        self.figures: list[range] = []
        self.across: list[str] = []  # the ages, sexes and years of those columns

    def _ask(self, heading: str, example: str, parse: Callable[[str], Any], default: str) -> Script[Any]:
        """At any question, `see K40` moves the view."""

        def parsed(text: str) -> Any:
            if look := _LOOK.fullmatch(text):
                return _Look(max(int(look[2] or 1) - 1, 0), ranges.columns_in(look[1] or "A")[0])
            return parse(text)

        moving = tr("ver K40 muestra la hoja desde esa celda", "see K40 shows the sheet from that cell")
        while True:
            self.asked += 1
            view = sheet_view.of_sheet(self.grid, *self.corner)
            lines = (heading, f"({example})")
            about = f"{example}. {moving}."
            answer = yield Question(
                f"{self.key}/{self.asked}", "?", parsed, about, lines, default, exhibit=view, hint=moving
            )
            if not isinstance(answer, _Look):
                return answer
            self.corner = answer

    def rows(self) -> Script[list[Flag]]:
        guessed = self.sketch.band.levels if self.sketch else []
        headings = yield from self._ask(
            tr("¿QUE FILAS SON ENCABEZADOS?", "WHICH ROWS ARE HEADINGS?"),
            tr("ej. 5-7; no, si no hay", "e.g. 5-7; no, if there are none"),
            self._rows,
            " ".join(map(ranges.written_rows, ranges.runs_of(guessed))) or NO,
        )
        if headings:
            self.corner = _Look(ranges.rows_in(headings[0])[0], self.corner.column)
        skipped = yield from self._ask(
            tr("¿QUE FILAS CON NUMEROS NO SON DATOS?", "WHICH ROWS WITH NUMBERS ARE NOT DATA?"),
            tr("ej. 9 30-32; los totales pueden quedarse", "e.g. 9 30-32; totals may stay"),
            self._rows,
            NO,
        )
        return [
            *(("headings", each) for each in headings or [NO_HEADINGS[0]]),
            *(("skip-rows", each) for each in skipped),
        ]

    def _rows(self, text: str) -> list[str]:
        runs = [] if text.lower() in NO_HEADINGS else [ranges.rows_in(each) for each in text.replace(",", " ").split()]
        last = len(self.grid.rows)
        if any(run.start >= last for run in runs):
            raise InputError(tr(f"la hoja termina en la fila {last}.", f"the sheet ends at row {last}."))
        return [ranges.written_rows(run) for run in runs]

    def columns(self) -> Script[list[Flag]]:
        self.figures = yield from self._ask(
            tr("¿EN QUE COLUMNAS ESTAN LAS CIFRAS?", "WHICH COLUMNS HOLD THE FIGURES?"),
            tr("ej. D:G, o D F", "e.g. D:G, or D F"),
            self._figures,
            self._guessed("value"),
        )
        self.taken.update(column for run in self.figures for column in run)
        flags = yield from self._places()
        for role, heading, example in _facet_questions():
            default = self._guessed(role).partition(" ")[0].partition(":")[0] or NO
            answer = yield from self._ask(heading, example, partial(self._facet, role), default)
            if isinstance(answer, int):
                self.taken.add(answer)
                flags.append(("column", f"{_run(answer)}={role}"))
            elif answer:
                self.across.append(answer)
        meanings = yield from self._in_order(self.across)
        return [*self._left_out(), *self._of_figures(meanings), *flags]

    def _guessed(self, *roles: str) -> str:
        drafts = self.sketch.drafts if self.sketch else []
        columns = [draft.number for draft in drafts if draft.role in roles and draft.number not in self.taken]
        return " ".join(map(ranges.written_columns, ranges.runs_of(columns)))

    def _free(self, text: str) -> list[range]:
        runs = [ranges.columns_in(each) for each in text.replace(",", " ").replace("-", ":").split()]
        if not runs or not all(runs) or max(run.stop for run in runs) > len(self.grid.rows[0]):
            last = letters(len(self.grid.rows[0]) - 1)
            raise InputError(
                tr(
                    f"{quoted(text)} no sirve. Escriba letras de columnas, de A a {last}.",
                    f"{quoted(text)} will not do. Write letters of columns, from A to {last}.",
                )
            )
        if twice := [letters(column) for run in runs for column in run if column in self.taken]:
            raise InputError(
                tr(
                    f"ya dijo qué trae la columna {twice[0]}. Con < puede volver.",
                    f"you have already said what column {twice[0]} holds. < goes back.",
                )
            )
        return runs

    def _figures(self, text: str) -> list[range]:
        return ranges.runs_of(column for run in self._free(text) for column in run)

    def _places(self) -> Script[list[Flag]]:
        def parse(text: str) -> list[int] | None:
            if text.lower() in _IN_HEADINGS:
                return None
            return [] if text.lower() == NO else [column for run in self._free(text) for column in run]

        columns = yield from self._ask(
            tr("¿EN QUE COLUMNAS ESTAN LOS LUGARES, DEL MAYOR AL MENOR?", "WHICH COLUMNS NAME PLACES, LARGEST FIRST?"),
            tr("ej. A B; arriba, si son los encabezados; o no", "e.g. A B; above, if the headings do; or no"),
            parse,
            self._guessed("part_of", "group", "text") or NO,
        )
        if columns is None:
            return [("column", "{place}=value")]
        self.taken.update(columns)
        return [("levels", letters(column)) for column in columns]

    def _facet(self, role: str, text: str) -> int | str:
        """A column of labels, or what the columns of figures are in turn."""
        if text.lower() == NO:
            return ""
        if len(text) < 3 and ranges.columns_in(text):
            return self._free(text)[0][0]
        text = "/".join(text.replace(",", " ").split())
        meanings = meanings_in(text)
        facet = "when" if role == "year" else role
        if not all(getattr(each, facet) or each.left_out for each in meanings):
            raise InputError(
                tr(f"{quoted(text)} no responde a esta pregunta.", f"{quoted(text)} does not answer this question.")
            )
        # Together with the earlier answers, they must fill the columns.
        in_turn(meanings_in(".".join([*self.across, text])), sum(map(len, self.figures)), tr("columnas", "columns"))
        return text

    def _in_order(self, across: list[str]) -> Script[list[str]]:
        """Of two things that both change across the page, the faster goes last."""
        several = [text for text in across if len(meanings_in(text)) > 1]
        ordered = [text for text in across if text not in several]
        faster: list[str] = []
        while len(several) > 1:
            heading = tr(
                "¿QUE CAMBIA MAS SEGUIDO, DE COLUMNA EN COLUMNA?", "WHICH CHANGES MOST OFTEN ACROSS THE COLUMNS?"
            )
            about = tr("Mire las dos primeras columnas de cifras.", "Look at the first two columns of figures.")
            choice = yield offer(f"{self.key}/order/{len(several)}", heading, several, about, "")
            faster.insert(0, several.pop(choice - 1))
        return [*ordered, *several, *faster]

    def _of_figures(self, meanings: list[str]) -> Iterable[Flag]:
        text = ".".join(meanings) or "value"
        if len(self.figures) == 1 or not meanings or len(meanings_in(text)) == 1:
            return [("column", f"{_run(run[0], run[-1])}={text}") for run in self.figures]
        columns = [column for run in self.figures for column in run]
        each = in_turn(meanings_in(text), len(columns), tr("columnas", "columns"))
        return [
            ("column", f"{_run(column)}={written_meaning(said)}") for column, said in zip(columns, each, strict=True)
        ]

    def _left_out(self) -> list[Flag]:
        """Every other column, but for codes, which tell places of one name apart."""
        drafts = self.sketch.drafts if self.sketch else []
        kept = self.taken | {draft.number for draft in drafts if draft.role == "code" or draft.kept}
        others = {column for row in self.grid.rows for column in filled(row)} - kept
        return [("column", f"{_run(run[0], run[-1])}=skip") for run in ranges.runs_of(others)]

    def variable(self, default: str) -> Script[list[Flag]]:
        def parse(text: str) -> str:
            if text.lower() == NO:
                return ""
            if (name := words.variable_of(text)) not in words.VARIABLES:
                raise unknown(text, words.VARIABLES)
            return name

        name = yield from self._ask(
            tr("¿QUE SON LAS CIFRAS?", "WHAT ARE THE FIGURES?"),
            "population, deaths, births, asfr, mx...; " + tr("no, si ya lo dice la hoja", "no, if the sheet says so"),
            parse,
            default,
        )
        return [("variable", name)] if name else []


def _run(first: int, last: int | None = None) -> str:
    """Always as a run, since a lone letter may be some column's heading."""
    return f"{letters(first)}:{letters(first if last is None else last)}"


def _facet_questions() -> list[tuple[str, str, str]]:
    otherwise = tr("no, si ya lo dice la hoja o no hay", "no, if the sheet says so or has none")
    return [
        (
            "age",
            tr(
                "¿QUE COLUMNA TRAE LA EDAD, O QUE EDADES VAN A LO ANCHO?",
                "WHICH COLUMN HAS THE AGE, OR WHICH AGES GO ACROSS?",
            ),
            tr(f"ej. C, o 0-4..85+; {otherwise}", f"e.g. C, or 0-4..85+; {otherwise}"),
        ),
        (
            "sex",
            tr(
                "¿QUE COLUMNA TRAE EL SEXO, O QUE SEXOS VAN A LO ANCHO?",
                "WHICH COLUMN HAS THE SEX, OR WHICH SEXES GO ACROSS?",
            ),
            tr(f"ej. C, o total hombres mujeres; {otherwise}", f"e.g. C, or total men women; {otherwise}"),
        ),
        (
            "year",
            tr(
                "¿QUE COLUMNA TRAE EL AÑO, O DE QUE AÑOS SON LAS CIFRAS?",
                "WHICH COLUMN HAS THE YEAR, OR WHAT YEARS ARE THE FIGURES OF?",
            ),
            tr(f"ej. C, 2020, o 2000..2020; {otherwise}", f"e.g. C, 2020, or 2000..2020; {otherwise}"),
        ),
    ]
