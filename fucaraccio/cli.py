"""The entry point: reads the command line, runs the command, and turns errors into messages."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from fucaraccio import storage
from fucaraccio.commands.shared.arguments import parse
from fucaraccio.errors import InputError, Stopped
from fucaraccio.language import printable, tr
from fucaraccio.report.screen import display

BAD_INPUT, INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    # The kernel has no use for a pool of linear-algebra threads, and starting one slows a short run.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # imports and large tables make many objects and hardly any garbage
    display.prepare()
    try:
        arguments = parse(sys.argv[1:] if argv is None else list(argv))
        import_module(f"fucaraccio.commands.{arguments.module}").run(arguments)
        sys.stdout.flush()
    except (InputError, Stopped) as error:
        return _fail(str(error))
    except KeyboardInterrupt as interrupt:
        _fail(" ".join([tr("\nInterrumpido.", "\nInterrupted."), *getattr(interrupt, "__notes__", ())]))
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        _mute_output()
    except OSError as error:
        _mute_output()
        return _fail(f"{printable(str(error.filename or tr('salida', 'output')))}: {storage.reason(error)}")
    except MemoryError:
        return _fail(tr("No alcanza la memoria. Use menos grupos o años.", "Out of memory. Use fewer groups or years."))
    return 0


def _fail(message: str) -> int:
    display.tell(message)
    return BAD_INPUT


def _mute_output() -> None:
    """Or Python would try again, on leaving, to write what could not be written."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
