"""Each transcripts/NAME.txt is the dialogue that NAME.answers gives. To record them again:

python -m tests.transcripts
"""

import contextlib
import re
import tempfile

from tests.helpers import TRANSCRIPTS, run, text_of


def cases():
    for answers in sorted(TRANSCRIPTS.glob("*.answers")):
        lesson = re.fullmatch(r"lesson-(\d+)", answers.stem)
        command = ["learn", lesson[1]] if lesson else ["--method", "revised"] * (answers.stem == "revised")
        yield answers, command, answers.with_suffix(".txt")
        if lesson:
            yield answers, [*command, "--lang", "en"], answers.with_suffix(".en.txt")


def recorded(answers, command):
    run(*command, "--transcript", "transcript.txt", answers=answers.read_bytes()).succeeded()
    return text_of("transcript.txt")


if __name__ == "__main__":
    for answers, command, transcript in cases():
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            transcript.write_bytes(recorded(answers, command).encode())
