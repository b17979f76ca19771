"""The manual's `console` blocks show what their commands print. To write them again:

python -m tests.manual
"""

import contextlib
import re
import shlex
import tempfile

from tests.helpers import ROOT, run, text_of, write

BLOCK = re.compile(r"```(?:csv (\S+)|console)\n(.*?)```", re.DOTALL)
PAGES = [page for page in sorted((ROOT / "docs").glob("*.md")) if "```console" in text_of(page)]


def refreshed(page):
    """The page with each command's output as it is now. Its `csv NAME` blocks are written as files on the way."""

    def block(found):
        if found[1]:
            write(found[1], found[2])
            return found[0]
        shown = []
        for command in re.findall(r"^\$ (.*)", found[2], re.MULTILINE):
            outcome = run(*shlex.split(command)[1:])
            said = outcome.out if outcome.status == 0 else outcome.err
            shown += [f"$ {command}", *filter(None, [re.sub(r"\n{3,}", "\n\n", said.strip("\n"))])]
        return "```console\n" + "\n".join(shown) + "\n```"

    return BLOCK.sub(block, text_of(page))


if __name__ == "__main__":
    for page in PAGES:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            write(page, refreshed(page))
