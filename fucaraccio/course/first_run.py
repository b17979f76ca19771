"""Lesson 1: the run of Appendix II."""

from functools import partial

from fucaraccio.course.teaching import (
    Aside,
    Lesson,
    Numbers,
    changed,
    compute,
    example,
    exhibit,
    explain,
    guided,
    predict,
)
from fucaraccio.dialogue.scripts.questionnaire import ask_run
from fucaraccio.language import Text, tr
from fucaraccio.model.projection import project
from fucaraccio.report.listing.result_tables import ResultTables

TITLE = Text("La corrida del Apéndice II", "The run of Appendix II")


def lesson(number: Numbers) -> Lesson:
    paper = changed(
        example("APENDICE2"),
        f"years_to_half_married={number(5, 4, 8, 1):g}",
        f"infant_mortality={number(0.39, 0.3, 0.39, 2)}",
    )
    yield explain(
        tr(
            "El programa proyecta una población con muy pocos datos: cómo se casan las mujeres, cuántas controlan su "
            "fecundidad y cuántos niños mueren. El manual de 1988 usa un caso extremo: todas se casan, desde los 11 "
            "años, y nadie controla.",
            "The program projects a population from very few data: how women marry, how many control their "
            "fertility and how many infants die. The 1988 manual uses an extreme case: all marry, from the age of "
            "11, and nobody controls.",
        )
    )
    tfr = project(paper).tfr[0, 0]
    yield predict(
        tr("¿Cuántos hijos tendrá cada mujer?", "How many children will each woman have?"),
        tr("Unos 4|Unos 9|Unos 15", "About 4|About 9|About 15"),
        1 + min(range(3), key=lambda option: abs((4, 9, 15)[option] - tfr)),
        tr("Son unos 30 años de casada. ¿Cada cuánto nace un hijo?", "It is some 30 married years. How often a birth?"),
        tr(
            f"Resultan {tfr:.1f}: aun sin control, el embarazo y la lactancia separan los nacimientos más de dos años.",
            f"It comes to {tfr:.1f}: even without control, pregnancy and nursing keep births over two years apart.",
        ),
    )
    keys = tr(
        "Ahora, el cuestionario de verdad. Entre corchetes va la respuesta del manual: Enter la acepta, ? explica "
        "la pregunta y < vuelve atrás.",
        "Now the real questionnaire. The manual's answer is in brackets: Enter takes it, ? explains the question "
        "and < goes back.",
    )
    yield Aside(explain(keys), in_key=False)
    form = yield from guided(ask_run(paper.name, {}, paper), [("mortality", "1")])
    result = yield from form.attempt(partial(project, form.run))
    tables = ResultTables(result)
    yield exhibit(next(iter(tables)))
    yield compute(
        tr("Según ese cuadro, ¿cuál es la tasa global de fecundidad?", "By that table, what is total fertility?"),
        result.tfr[0, 0],
        1,
        tr("Es el último valor de la fecundidad acumulada.", "It is the last value of cumulated fertility."),
        tr("Son los hijos de una mujer que viva hasta los 50.", "Those are the children of a woman who lives to 50."),
    )
    for table in list(tables.summaries())[:2]:
        yield exhibit(table)
    yield compute(
        tr(
            "¿Cuánto crece el grupo 1 por año en el primer quinquenio, por mil?",
            "How fast does group 1 grow in the first period, per 1000?",
        ),
        result.birth_rate[0, 0] - result.death_rate[0, 0],
        1,
        tr("Es la natalidad menos la mortalidad.", "It is the birth rate less the death rate."),
        tr(
            "Con mortalidad muy alta, muchos hijos dan poco crecimiento. Para su propia corrida, escriba: fucaraccio",
            "Under very high mortality, many children give little growth. For a run of your own, type: fucaraccio",
        ),
    )
