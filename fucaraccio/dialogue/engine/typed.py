"""One line may hold several answers: a series, a straight line, or cells pasted from a spreadsheet."""

import os
import re

from fucaraccio import numerals
from fucaraccio.dialogue.question import Question
from fucaraccio.errors import AmbiguousError, InputError
from fucaraccio.language import quoted, tr


def answers_in(line: str, question: Question) -> list[str]:
    """The answers to this question and the next ones."""
    if "\t" in line:
        return [cell.strip() for cell in line.split("\t")]
    if not question.left:
        return [line]
    tag = re.match(rf"({question.tag}) *=? *", line, re.IGNORECASE) if question.tag else None
    numbers = line[tag.end() :] if tag else line
    return [f"{tag[1].upper()} {each}" if tag else each for each in _numbers(numbers, question)]


def _numbers(text: str, question: Question) -> list[str]:
    if ":" in text:
        line = numerals.series(text, question.left, count=question.people, last_step=question.last_step)
        return [numerals.exact(value, count=question.people) for value in line]
    words = text.split()
    if len(words) < 2 or not all(map(numerals.is_number, words)):
        return [text]
    if question.people and numerals.is_number(text):  # 1 234 567, or three answers
        if len(words) > question.left or any(word.startswith("0") for word in words):
            return [text]
        if len(words) < 5:
            whole, apart = "".join(words), " ".join(f"{word}.0" for word in words)
            raise AmbiguousError(
                tr(
                    f"{quoted(text)} puede ser un número o {len(words)}. Escriba {whole}, o bien {apart}.",
                    f"{quoted(text)} may be one number or {len(words)}. Write {whole}, or else {apart}.",
                ),
                ([whole], words),
            )
    if len(words) > question.left:
        raise InputError(
            tr(
                f"hay {len(words)} valores y aquí caben {question.left}. Quite los que sobran.",
                f"there are {len(words)} values and room for {question.left}. Remove the extra ones.",
            )
        )
    return words


def file_name(line: str) -> str:
    """The line as the name of a file, if it is not numbers. Terminals quote a path that is dragged in."""
    has_name = re.search(r"[^\W\d_]{2}", line) and line.lower() not in ("nan", "inf") and not re.search("[\t\n]", line)
    return line.strip("\"'") if has_name else ""


def is_cell(line: str) -> bool:
    """Whether a line may be a row of a pasted column, rather than a key, a whole series or a file."""
    is_series = not numerals.is_number(line) and all(map(numerals.is_number, re.split("[ :]+", line)))
    return not (line[:1] in ("<", ">", "?") or is_series or os.path.isfile(line.strip("\"'")))
