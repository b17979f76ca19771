"""Asking for a variable's values, one question each: along its ages, or else along its years."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from fucaraccio import folder, numerals
from fucaraccio.dialogue.question import Question, Script, Series, Show
from fucaraccio.dialogue.scripts.parts import files, per_year
from fucaraccio.dialogue.scripts.parts.form import Form
from fucaraccio.dialogue.scripts.parts.going_on import LEFT_TO_IT, GoingOn
from fucaraccio.errors import InputError
from fucaraccio.language import folded, tr
from fucaraccio.report.table import grouped
from fucaraccio.report.terms import readable
from fucaraccio.scenario import checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import (
    FEMALE,
    LIFE_TO_80,
    LIFE_TO_100,
    MALE,
    SEX_NAMES,
    SEXES,
    STEP,
    TO_80,
    Ages,
    Array,
    Time,
)
from fucaraccio.scenario.carried import CARRIED, Carried
from fucaraccio.scenario.catalogue import MIGRANTS, MIGRATION_RATES
from fucaraccio.scenario.variable import Variable

Index = tuple[int, int, int]  # time, sex, age
Reader = Callable[[str, Index], float]  # an answer's value; raises InputError
OUTLOOK_WORDS = ("perspectiva", "outlook")


def _sum(variable: Variable, sex: int, people: float) -> str:
    whose = f", {SEX_NAMES[sex]}" * variable.by_sex
    people, unit = (people / STEP, f" {per_year.UNIT}") if variable in MIGRANTS else (people, "")
    return f"{tr('Suma', 'Sum')}{whose}: {grouped(people, 0 if people.is_integer() else 1)}{unit}"


def rounded(text: str, *, people: bool) -> str:
    """An answer as it is shown: a figure that was worked out has more decimals than anyone would read."""
    try:
        value = float(text)
    except ValueError:
        return text
    if not np.isfinite(value) or (short := readable(value)) == value:
        return text
    return numerals.exact(short + 0.0, count=people)


class Values:
    """The questions about one variable of one group."""

    def __init__(self, form: Form, variable: Variable, group: int, heading: tuple[str, ...] | None = None) -> None:
        self.form, self.variable, self.group = form, variable, group
        self.times: Sequence[int] = range(len(form.run.times(variable.time)) or 1)
        self.sexes: Sequence[int] = range(1 + variable.by_sex)
        self.labels = form.run.times(variable.time)
        self.ages = variable.ages
        if variable.ragged and variable.ages:
            self.ages = LIFE_TO_80 if variable.ages == LIFE_TO_100 else TO_80
        lone = not variable.ages and variable.time is Time.NONE
        title = () if variable.shared else (form.title(group),)
        self.is_per_year = form.is_typed and variable in MIGRANTS
        prompt = per_year.PROMPT if self.is_per_year else variable.prompt
        self.heading = heading or (title if lone else (*title, str(prompt)))
        self.read: Reader = self._read
        self.saved = form.saved_cells(variable, group)
        self.default = self.tag = ""
        self.help = str(per_year.HELP) if self.is_per_year else variable.explained(form.run.method)
        self.year_width = 13
        self._of_men: dict[Index, str] = {}  # figures that came along with the women's
        # A run under review keeps its last year unless its dates change.
        self.horizon = form.saved if form.saved and form.saved.dates == form.run.dates else form.run
        self.ends_early = not variable.ages and self.horizon.ends_between_dates(variable.time)

    def id(self, index: Index, group: int | None = None) -> str:
        key = "/".join(map(str, (self.variable.key, self.group if group is None else group, *index)))
        return key + per_year.ID_END if self.is_per_year else key

    def _read(self, text: str, index: Index) -> float:
        if not self.is_per_year:
            return self.variable.parse(text, self.form.run.method)
        if self.saved is not None and text and text == self._saved_text(index):
            return float(self.saved[index])  # dividing and multiplying could change its last digit
        return self.variable.check(STEP * numerals.parse(text, count=True), self.form.run.method)

    def _text_of(self, value: float) -> str:
        return per_year.text_of(value) if self.is_per_year else numerals.exact(value, count=self.variable.people)

    def _saved_text(self, index: Index) -> str:
        time, _, age = index
        if self.saved is None or time >= len(self.saved) or age >= self.saved.shape[2] or np.isnan(self.saved[index]):
            return ""
        return self._text_of(self.saved[index])

    def _unit(self) -> str:
        """For the prompts of migration, which is given in several."""
        if self.is_per_year:
            return tr(", PERSONAS POR ANO", ", PEOPLE A YEAR")
        if self.form.is_typed and self.variable in MIGRATION_RATES:
            return tr(", POR MIL AL ANO", ", PER 1000 A YEAR")
        return ""

    def ask(self, cells: Array | None = None) -> Script[None]:
        """Fill `cells`, which are the variable's own unless given."""
        cells = self.form.cells(self.variable, self.group) if cells is None else cells
        if self.variable.ragged and self.form.run.method != "1988":
            yield from self._open_age()
        size = self.ages.size if self.ages else 1
        if self.variable in (v.QX, v.STANDARD_QX):
            size -= 1
            cells[self.times, :, size] = 1  # everyone in the open group dies there
        going_on = self._going_on()
        for indices in self._series(self.sexes, size):
            sex = indices[0][1]
            labels = self.ages.labels[:size] if self.ages else [self.labels[t] for t in self.times if self.labels]
            whose = SEXES[sex] if self.variable.by_sex else self.variable.sex
            series = Series([self.id(index) for index in indices], labels, bool(self.ages), whose)
            for done, index in enumerate(indices):
                question = self._question(index, len(indices) - done, series if len(indices) > 1 else None)
                question = self._offering_the_outlook(self._taking_both_sexes(question, index), index)
                if index in self._of_men:
                    question = question._replace(saved=self._of_men[index])
                elif going_on and going_on.was_its[index[:2]]:
                    question = self._leaving_it(question, going_on.figure(cells, *index))
                if (answer := (yield question)) is None:
                    self._leave_to_the_outlook(cells, index, going_on)
                    break
                cells[index], text = answer
                if question.takes_both_sexes and "/" in text:
                    text, self._of_men[index[0], MALE, 0] = (each.strip() for each in text.split("/"))
                self.form.texts[question.id] = self._text_of(cells[index]) if text == LEFT_TO_IT else text
                if going_on and text == LEFT_TO_IT:
                    going_on.left(*index[:2])
                elif going_on:
                    going_on.given(*index, cells[index])
            if self.ages and self.variable.people and self.form.terminal:
                yield Show(partial(_sum, self.variable, sex, cells[indices[0][0], sex, :size].sum()))
        if going_on:
            self._carry(going_on.series())
        if self.variable.shared:
            self.form.values[self.variable.key][:] = self.form.values[self.variable.key][self.group]

    def _taking_both_sexes(self, question: Question, index: Index) -> Question:
        """Today's life expectancy is asked for both sexes at once, so a person may give it so here too."""
        if not (self.form.is_typed and self.variable == v.E0 and index[1] == FEMALE and MALE in self.sexes):
            return question

        def parse(text: str) -> tuple[float, str]:
            women, slash, men = text.partition("/")
            if slash:
                self.read(men.strip(), (index[0], MALE, 0))
            return self.read(women.strip(), index), text

        return question._replace(parse=parse, takes_both_sexes=True)

    def _going_on(self) -> GoingOn | None:
        """Where a person reviews a run that has the outlook."""
        form, variable = self.form, self.variable
        if not (form.is_typed and form.saved and form.saved.has_outlook and variable in CARRIED):
            return None
        times = zip(form.saved.times(variable.time), form.run.times(variable.time), strict=False)
        if self.saved is None or form.run.method == "1988" or any(old != new for old, new in times):
            return None
        marks = [form.marks.get((variable.key, self.group, sex)) for sex in range(1 + variable.by_sex)]
        return GoingOn(form.part(self.group), variable, self.saved, marks)

    def _leaving_it(self, question: Question, figure: float) -> Question:
        """With the outlook's figure in view, which Enter does not make the user's."""
        if np.isnan(figure):
            return question
        shown = question.shown(self._text_of(figure))
        return question._replace(
            parse=lambda text: (figure, text) if text == LEFT_TO_IT else question.parse(text),
            shown=lambda text: shown if text == LEFT_TO_IT else question.shown(text),
            default=LEFT_TO_IT,
            saved=LEFT_TO_IT if question.saved else "",
            hint=tr("Enter: la perspectiva, desde su última cifra", "Enter: the outlook, from your last figure"),
        )

    def _offering_the_outlook(self, question: Question, index: Index) -> Question:
        """In a terminal, a word leaves the rest of a series to the outlook. Its answer is None."""
        run, word = self.form.run, tr(*OUTLOOK_WORDS)
        can_be_carried = self.form.is_typed and run.method != "1988" and self.variable in CARRIED and not self.ages
        if not (can_be_carried and (index[0] or (question.saved and question.left > 1))):
            return question
        about = tr(
            f"\nCon «{word}», el resto de la serie sigue como se han movido los países con ese nivel.",
            f"\nWith '{word}', the rest of the series goes on as countries at that level have moved.",
        )
        return question._replace(
            parse=lambda text: None if folded(text) in OUTLOOK_WORDS else question.parse(text),
            help=question.help + about,
            hint=tr(
                f"«{word}»: el resto, según la experiencia mundial", f"'{word}': the rest, by the world's experience"
            ),
            default=word if run.has_outlook else question.default,
        )

    def _leave_to_the_outlook(self, cells: Array, index: Index, going_on: GoingOn | None) -> None:
        (time, sex, _), run = index, self.form.run
        if not time:  # it goes on from the saved first figure
            cells[index], time = self.read(self._saved_text(index), index), 1
        elif going_on and going_on.last_given[sex] >= 0:  # Enter may have left it some figures already
            time = going_on.last_given[sex] + 1
        cells[time:, sex] = cells[time - 1, sex]
        year = run.middles(self.variable.time)[time - 1]
        self._carry([Carried(run.groups[self.group], self.variable.key, sex, year)])

    def _carry(self, series: Sequence[Carried]) -> None:
        if series:
            carried = {each[:3]: each for each in (*self.form.run.carried, *series)}
            self.form.run = replace(self.form.run, carried=tuple(carried.values())).with_options(outlook="yes")

    def _series(self, sexes: Sequence[int], size: int) -> list[list[Index]]:
        if self.ages:
            return [[(time, sex, age) for age in range(size)] for time, sex in product(self.times, sexes)]
        return [[(time, sex, 0) for time in self.times] for sex in sexes]

    def _question(self, index: Index, left: int, series: Series | None) -> Question:
        time, sex, age = index
        variable, texts = self.variable, self.form.texts
        year = f"{tr('ANO', 'YEAR')} {self.labels[time]:>{self.year_width}}" if self.labels else ""
        above = [year] * bool(year and self.ages and len(self.times) > 1)
        above += [str(SEX_NAMES[sex]).upper()] * variable.by_sex
        prompt = self._age_prompt(self.ages, age) if self.ages else year or f"{variable.prompt!s:<30}"
        default = texts.get(self.id((time - 1, sex, age))) or texts.get(self.id(index, self.group - 1))
        return Question(
            self.id(index),
            f"{prompt}{self._unit()} ?",
            lambda text: (self.read(text, index), text),
            self.help + self._shortcuts(left),
            (*self.heading, *above),
            default or self.default,
            self._saved_text(index),
            self.form.place,
            left,
            variable.people,
            self.tag,
            from_file=partial(self._from_file, self.id(index), self.ages) if self.ages else None,
            series=series,
            last_step=self.horizon.last_step if self.ends_early else 1,
            completions=folder.tables_starting if self.ages else None,
            shown=partial(rounded, people=variable.people) if self.form.is_typed else str,
        )

    def _age_prompt(self, ages: Ages, age: int) -> str:
        if self.variable == v.SURVIVAL_FACTOR:
            origin = TO_80.labels[age - 1] if age else tr("NACER", "BIRTH")
            return f"{origin:>5} {tr('A', 'TO')} {TO_80.labels[age]:<5}"
        return f"{tr('EDAD', 'AGE')} {ages.labels[age]:>8}"

    def _shortcuts(self, left: int) -> str:
        series = tr(
            f"\nPuede escribir de una vez hasta {left} valores separados por espacios, a:b para una recta, o "
            "pegar una fila o columna de Excel.",
            f"\nYou may write up to {left} values at once, separated by spaces, a:b for a straight line, or "
            "paste a row or column from Excel.",
        )
        if self.ends_early:
            year, date = self.horizon.last_year, self.horizon.dates[-1]
            series += tr(
                f" La recta llega a b en {year}, y sigue hasta {date}.",
                f" The line reaches b in {year}, and goes on to {date}.",
            )
        file = tr(
            "\nO dé el nombre de un archivo CSV o xlsx con las edades hacia abajo.",
            "\nOr give the name of a CSV or xlsx file with the ages going down.",
        )
        return series * (left > 1) + file * bool(self.ages)

    def _open_age(self) -> Script[None]:
        scheme = self.variable.ages
        assert scheme

        def parse(text: str) -> Ages:
            age = numerals.whole(text.rstrip("+ "), checks.LOWEST_OPEN_AGE, scheme.starts[-1])
            if age not in scheme.starts:
                raise InputError(tr("escriba un múltiplo de 5, como 80.", "write a multiple of 5, like 80."))
            return scheme.first(scheme.starts.index(age) + 1)

        key = f"{self.variable.key}/open"
        ages: Ages = yield Question(
            f"{key}/{self.group}",
            tr("EDAD DEL GRUPO ABIERTO, EJ. 80 ?", "AGE OF THE OPEN GROUP, E.G. 80 ?"),
            parse,
            tr(
                "La edad en que empieza el último grupo de sus datos, de 60 a 100; el programa lo extiende hasta "
                "100+. O dé aquí el nombre de un archivo CSV o xlsx con los datos.",
                "The age at which the last group of your data starts, from 60 to 100; the program extends it to "
                "100+. Or give here the name of a CSV or xlsx file with the data.",
            ),
            self.heading,
            self.form.texts.get(key, "80"),
            str(scheme.starts[self.saved.shape[2] - 1]) if self.saved is not None else "",
            self.form.place,
            from_file=partial(self._from_file, f"{key}/{self.group}", None),
            completions=folder.tables_starting,
        )
        self.ages, self.form.texts[key] = ages, str(ages.starts[-1])

    def _from_file(
        self, asked: str, ages: Ages | None, name: str, interactive: bool
    ) -> Callable[[], Script[dict[str, str]]]:
        reading = files.values_in(name, self.variable, self.form.run, self.group, interactive=interactive)

        def script() -> Script[dict[str, str]]:
            return self._answers(asked, ages, name, (yield from reading()))

        return script

    def _answers(self, asked: str, ages: Ages | None, name: str, found: dict[int, Array]) -> dict[str, str]:
        """The file's answers from the question `asked` on: this group's, and later groups' that it names."""
        variable, answers = self.variable, {}
        for group, cells in sorted(found.items()):
            for time, sex in np.argwhere(~np.isnan(cells[..., 0])).tolist() if group >= self.group else ():
                row: Any = cells[time, sex]
                if variable.ragged and variable.ages:
                    row = files.with_open_age(row, variable, ages) if ages else row[~np.isnan(row)]
                    answers[f"{variable.key}/open/{group}"] = str(variable.ages.starts[row.size - 1])
                if time in self.times:
                    for age, value in enumerate(row):
                        answers[self.id((time, sex, age), group)] = self._text_of(value)
        if asked not in answers:
            raise InputError(
                tr("no trae el año o el sexo que se pregunta.", "it lacks the year or the sex being asked."),
                name,
            )
        return dict(list(answers.items())[list(answers).index(asked) :])
