"""What a script yields. A script knows nothing of terminals: it is sent the value of each answer."""

from collections.abc import Callable, Generator, Sequence
from typing import Any, NamedTuple, TypeVar

from fucaraccio.errors import InputError
from fucaraccio.language import Text, quoted, tr
from fucaraccio.report.table import Table


class Place(NamedTuple):
    """Where in the questionnaire a question stands."""

    sections: Sequence[Text] = ()
    section: int = 0
    group: int | None = None
    groups: Sequence[str] = ()
    progress: float = 0  # of the whole, from 0 to 1


class Series(NamedTuple):
    """The questions that one pasted column answers: a sex's ages, or a variable's years."""

    ids: Sequence[str]
    labels: Sequence[str]
    by_age: bool = False
    sex: str = ""


class Question(NamedTuple):
    id: str  # the same each time the script runs, so that an answer can come back
    prompt: str
    parse: Callable[[str], Any]  # raises InputError
    help: str
    heading: tuple[str, ...] = ()  # the lines above; those that the last question shared are not repeated
    default: str = ""
    saved: str = ""  # the answer of the run under review
    place: Place = Place()
    left: int = 0  # for a number: the questions left in its series, this one included
    people: bool = False  # a head count
    tag: str = ""  # the pattern of a word that may go before the numbers
    at_end: str = ""  # the answer once a pipe has run dry
    exhibit: Table | None = None
    # From a file's name, and whether its doubts may be asked: the script that gives its answers to this question and
    # others.
    from_file: "Callable[[str, bool], Callable[[], Script[dict[str, str]]]] | None" = None
    series: Series | None = None  # where it has more than one question
    completions: Callable[[str], list[str]] | None = None  # for Tab, from what has been typed
    hint: str = ""  # for the toolbar, in place of the usual keys
    last_step: float = 1  # the share of its series' last step after which a line a:b reaches b
    shown: Callable[[str], str] = str  # how the default is shown; Enter gives it whole
    takes_both_sexes: bool = False  # `76/70` gives the women's figure and the men's, which `76 70` may be meant as


class Chart(NamedTuple):
    lines: Sequence[str]


class Show(NamedTuple):
    """Something to say. It is worked out only if it is going to be seen."""

    render: Callable[[], str | Table | Chart]
    style: str = "green"  # of text; feedback stands out from the questions


class Refusal(NamedTuple):
    """The last answer does not go with earlier ones: ask it again."""

    error: InputError


class OnlyNew(NamedTuple):
    """From here on, take saved answers without asking."""


Result = TypeVar("Result")
Event = Question | Show | Refusal | OnlyNew
Script = Generator[Event, Any, Result]


def relayed(script: Script[Result], relay: Callable[[Event], Script[Any]]) -> Script[Result]:
    """The script, with each of its events handed to `relay`, which may pass it on and gives the reply."""
    reply = None
    while True:
        try:
            event = script.send(reply)
        except StopIteration as end:
            return end.value
        reply = yield from relay(event)


def one_of(options: int) -> Callable[[str], int]:
    """The parser of a numbered menu."""
    valid = [str(number) for number in range(1, options + 1)]

    def parse(text: str) -> int:
        if text not in valid and options == 1:
            raise InputError(tr("escriba 1, o < para volver.", "write 1, or < to go back."))
        if text not in valid:
            others = ", ".join(valid[:-1])
            raise InputError(
                tr(
                    f"{quoted(text)} no es una opción. Escriba {others} o {options}.",
                    f"{quoted(text)} is not an option. Write {others} or {options}.",
                )
            )
        return int(text)

    return parse


def numbered_lines(options: Sequence[object]) -> str:
    return "\n".join(f"{number} {option}" for number, option in enumerate(options, 1))


def offer(key: str, heading: str, options: Sequence[object], about: str, default: str = "1") -> Question:
    return Question(key, "?", one_of(len(options)), about, (heading, numbered_lines(options)), default)


def asking(question: Question) -> Script[Any]:
    """The script of one question."""
    return (yield question)
