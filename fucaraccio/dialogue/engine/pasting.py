"""A paste answers one series at a time, and passes the end of one only if the user says so."""

from functools import partial
from itertools import takewhile
from typing import NamedTuple

from fucaraccio import numerals
from fucaraccio.dialogue.engine import pasted_cells
from fucaraccio.dialogue.question import Question, Script, Show, offer
from fucaraccio.errors import AmbiguousError
from fucaraccio.language import listed, printable, quoted, tr


class Paste(NamedTuple):
    cells: tuple[str, ...] = ()  # those that no question has taken yet
    mark: str = ""  # the decimal mark of its head counts, once settled
    goes_on: bool = False


def next_answers(paste: Paste, question: Question) -> Script[tuple[list[str], Paste]]:
    """The answers for the rest of the question's series, and what is left of the paste."""
    cells, room, mark = list(paste.cells), max(question.left, 1), paste.mark
    following: list[str] = []
    if question.series:
        cells, following = yield from _without_words(cells, question)
    if question.series and question.people:
        reach = room + 1 if paste.goes_on else len(cells)
        mark = mark or (yield from _decimal_mark(cells[:reach]))
        cells = yield from _without_total(cells, question, mark)
    goes_on = paste.goes_on
    if len(cells) > room and not goes_on:
        cells, goes_on = yield from _with_excess(cells, question, mark)
    answers = [_settled(cell, mark) if question.people else cell for cell in cells[:room]]
    rest = cells[room:] + following * (len(cells) >= room)
    return answers, Paste(tuple(rest), mark, goes_on)


def _left_out(es: str, en: str, cells: list[str]) -> Show:
    shown = listed(map(quoted, cells), 4)
    return Show(partial(tr, f"Dejo fuera {es}: {shown}.", f"Leaving out {en}: {shown}."))


def _without_words(cells: list[str], question: Question) -> Script[tuple[list[str], list[str]]]:
    """The figures, and the men's own part if they follow the women under their heading."""
    assert question.series
    is_word = partial(pasted_cells.is_word, question=question)
    headings = list(takewhile(is_word, cells))
    if len(headings) == len(cells):
        return cells, []
    notes = list(takewhile(lambda cell: not cell or is_word(cell), reversed(cells)))
    for heading in headings:
        pasted_cells.check_sex(heading, question.series)
    if words := list(filter(None, headings + notes)):
        yield _left_out("el texto", "the text", words)
    cells = cells[len(headings) : len(cells) - len(notes)]
    if question.series.by_age and question.series.sex == "female":
        end = next((place for place, cell in enumerate(cells) if pasted_cells.is_of_men(cell)), len(cells))
        return cells[:end], cells[end:]
    return cells, []


def _readings(cell: str) -> tuple[list[str], list[str]] | None:
    try:
        numerals.is_number(cell) and numerals.parse(cell, count=True)
    except AmbiguousError as error:
        return error.readings
    return None


def _decimal_mark(cells: list[str]) -> Script[str]:
    """`1.050.200` tells what `990.100` is. Where no cell tells, one question settles them all."""
    doubtful = [cell for cell in cells if _readings(cell)]
    marks = {numerals.decimal_mark(cell) for cell in cells} - {""}
    if not doubtful:
        return ""
    if len(marks) == 1:
        return marks.pop()
    whole, small = (reading[0] for reading in _readings(doubtful[0]) or ())
    sign = "." if "." in doubtful[0] else ","
    heading = tr(
        f"¿CUANTO ES {doubtful[0]}? VALE PARA TODO LO PEGADO",
        f"HOW MUCH IS {doubtful[0]}? IT HOLDS FOR THE WHOLE PASTE",
    )
    about = tr("1 si el signo separa los miles; 2 si es el decimal.", "1 if the sign marks thousands; 2 if decimals.")
    return numerals.OTHER_MARK[sign] if (yield offer("mark", heading, [whole, small], about, "")) == 1 else sign


def _settled(cell: str, mark: str) -> str:
    if mark and _readings(cell):
        return numerals.exact(numerals.parse(cell, count=True, decimal=mark), count=True)
    return cell


def _counts(cells: list[str], mark: str) -> list[float]:
    """Up to the first cell that is not a number."""
    return [numerals.parse(cell, count=True, decimal=mark or ".") for cell in takewhile(numerals.is_number, cells)]


def _without_total(cells: list[str], question: Question, mark: str) -> Script[list[str]]:
    assert question.series
    counts = _counts(cells, mark)
    for size in (question.left + 1, len(counts)):
        is_telling = size > question.left or (question.series.by_age and size >= pasted_cells.MANY)
        if is_telling and size <= len(counts) and (place := pasted_cells.total_among(counts[:size])) is not None:
            yield _left_out("el total, que es la suma de los demás", "the total, the sum of the rest", [cells[place]])
            return cells[:place] + cells[place + 1 :]
    return cells


def _with_excess(cells: list[str], question: Question, mark: str) -> Script[tuple[list[str], bool]]:
    count, room, series = len(cells), max(question.left, 1), question.series
    first, last = (listed(map(printable, part), 3) for part in (cells[: count - room], cells[room:]))
    outcomes = {
        tr("NO USO NINGUNO, Y VUELVO A LA PREGUNTA", "USE NONE, AND GO BACK TO THE QUESTION"): [],
        tr(f"DESCARTO LO DEL FINAL: {last}", f"DISCARD THE END: {last}"): cells[:room],
        tr(f"DESCARTO LO DEL COMIENZO: {first}", f"DISCARD THE START: {first}"): cells[count - room :],
        tr("LO QUE SOBRA RESPONDE LAS PREGUNTAS SIGUIENTES", "THE REST ANSWERS THE NEXT QUESTIONS"): cells,
    }
    if series and question.people and (age := series.labels[-1]).endswith("+"):
        counts = _counts(cells, mark)
        if len(counts) == count:
            oldest = numerals.exact(sum(counts[room - 1 :]), count=True)
            outcomes[tr(f"SUMO LO QUE SOBRA A {age}", f"ADD THE REST TO {age}")] = [*cells[: room - 1], oldest]
    about = tr(
        "Puede haber copiado un total, edades de más, o 0 y 1-4 por separado. Si duda, elija 1 y mire su planilla.",
        "You may have copied a total, further ages, or 0 and 1-4 apart. If in doubt, choose 1 and look at your sheet.",
    )
    heading = tr(f"PEGO {count} VALORES Y AQUI CABEN {room}", f"YOU PASTED {count} VALUES AND {room} FIT HERE")
    chosen = list(outcomes.values())[(yield offer("excess", heading, list(outcomes), about)) - 1]
    return chosen, len(chosen) > room
