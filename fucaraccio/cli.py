"""The entry point: reads the command line, runs the command, and turns errors into messages."""

import gc
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import nullcontext
from importlib import import_module

from fucaraccio import garbling, locking, names, storage, streams
from fucaraccio.commands.shared.arguments import parse
from fucaraccio.errors import InputError, Stopped
from fucaraccio.language import printable, tr
from fucaraccio.report.screen import display

BAD_INPUT, INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    # The kernel has no use for a pool of linear-algebra threads, and starting one slows a short run.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # imports and large tables make many objects and hardly any garbage
    streams.stand_in_for_missing()
    display.prepare()
    try:
        try:
            _run(parse(sys.argv[1:] if argv is None else list(argv)))
        finally:
            streams.put("", end="")
    except (InputError, Stopped) as error:
        return _fail(str(error), *getattr(error, "__notes__", ()), *garbling.decoded_twice(str(error).split('"')))
    except KeyboardInterrupt as interrupt:
        _fail(" ".join([tr("\nInterrumpido.", "\nInterrupted."), *getattr(interrupt, "__notes__", ())]))
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        pass
    except OSError as error:
        return _fail(f"{printable(str(error.filename or tr('salida', 'output')))}: {storage.reason(error)}")
    except MemoryError:
        return _fail(tr("No alcanza la memoria. Use menos grupos o años.", "Out of memory. Use fewer groups or years."))
    return 0


def _run(arguments: Namespace) -> None:
    if any(getattr(arguments, flag, None) is not None for flag in ("output", "histories")):
        from fucaraccio.commands.shared import output

        output.check(arguments)
    name = getattr(arguments, "name", None)  # of --as
    with nullcontext() if name is None else locking.claimed(names.run_name(name)):
        import_module(f"fucaraccio.commands.{arguments.module}").run(arguments)


def _fail(*messages: str) -> int:
    display.tell("\n".join(filter(None, messages)))
    return BAD_INPUT
