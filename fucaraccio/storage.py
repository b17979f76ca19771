"""Reading files however they were saved, and saying why the system refuses one."""

import codecs
import errno
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from fucaraccio import limits, numerals
from fucaraccio.errors import InputError, at
from fucaraccio.language import Text, printable, quoted, tr

Tell = Callable[[str], None]

LONG_TEXT = 100_000
_THREE_DECIMALS = re.compile(r"\.\d\d\d(?!\d)")
_DIGITS_ALIKE = bytes.maketrans(b"123456789", b"0" * 9)
_ENDLESS = re.compile(r"""#.*|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(?<![\w.])(0x\w{16,}|(?:0[ob])?\d(?:_?\d){18,})(?![\w.])""")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NO_PERMISSION = Text(
    "no hay permiso. Use otra carpeta, o cierre el archivo si está abierto en Excel o Word.",
    "permission denied. Use another folder, or close the file if it is open in Excel or Word.",
)
_FULL = Text("el disco está lleno. Libere espacio y repita.", "the disk is full. Free some space and retry.")
_NO_FOLDER = Text("no existe. Revise el nombre y la carpeta.", "it does not exist. Check the name and the folder.")
_REASONS = {
    errno.ENOENT: _NO_FOLDER,
    errno.EISDIR: Text("es una carpeta. Indique un archivo.", "it is a folder. Give a file."),
    errno.EACCES: _NO_PERMISSION,
    errno.EPERM: _NO_PERMISSION,
    errno.EROFS: _NO_PERMISSION,
    errno.ENOSPC: _FULL,
    errno.EFBIG: _FULL,
    errno.EDQUOT: _FULL,
    errno.ENOTDIR: _NO_FOLDER,
    errno.ENAMETOOLONG: Text("el nombre es demasiado largo. Acórtelo.", "the name is too long. Shorten it."),
    errno.EINVAL: Text(
        'el sistema no admite ese nombre. Evite < > : " | ? *',
        'the system does not take that name. Avoid < > : " | ? *',
    ),
}


def reason(error: OSError) -> str:
    return str(_REASONS.get(error.errno or 0) or error.strerror or error)


@contextmanager
def guarded(path: Path, *, writing: bool = False) -> Iterator[None]:
    """Turn the system's refusals into messages."""
    try:
        yield
    except OSError as error:
        action = (
            tr("no se puede escribir", "cannot be written") if writing else tr("no se puede leer", "cannot be read")
        )
        raise InputError(f"{action}: {reason(error)}", printable(str(path))) from error


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        # Damaged UTF-8 still has its own accents, and must fail rather than be read as other letters.
        text = data.decode(errors="replace")
        damage = text.count("\ufffd")
        accents, others = (
            len(re.findall("[\xa0-\u017f\u2010-\u20ac]", text)),
            len(text) - len(text.encode("ascii", "ignore")),
        )
        return "utf-8" if accents >= damage or others > 10 * damage else "cp1252"
    return "utf-8"


def is_unicode(data: bytes) -> bool:
    with suppress(UnicodeDecodeError):
        encoding = encoding_of(data)
        data.decode(encoding)
        return encoding != "cp1252"
    return False


def code_page_note(source: str) -> str:
    """For text read as Windows-1252: nothing in it marks its code page, so its letters may be others."""
    return tr(f"{source}: se leyó como Windows-1252.", f"{source}: read as Windows-1252.")


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16 or Windows-1252 bytes, with plain line ends."""
    with suppress(UnicodeDecodeError):
        text = data.decode(encoding_of(data))
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    raise InputError(
        tr(
            "no es un archivo de texto legible. Guárdelo como UTF-8.",
            "it is not a readable text file. Save it as UTF-8.",
        )
    )


def read_bytes(path: Path) -> bytes:
    with guarded(path), at(printable(str(path))):
        limits.MEGABYTES.check(path.stat().st_size / 1e6)
        data = bytearray()
        with path.open("rb") as file:
            while piece := file.read(1 << 16):
                data += piece
                limits.MEGABYTES.check(len(data) / 1e6)  # a pipe tells no size
        return bytes(data)


def _quickly(text: str, plain_keys: Collection[str]) -> dict[str, Any] | None:
    """With a faster parser, which cannot tell `2.000` from 2 nor say where an error is: None if either matters."""
    import rtoml

    end = 0
    while found := _THREE_DECIMALS.search(text, end):
        start, end = text.rfind("\n", 0, found.start()) + 1, text.find("\n", found.end()) % (len(text) + 1)
        line = text[start:end]
        if re.split("[ .=]", line, maxsplit=1)[0] not in plain_keys and re.search(
            r"(?<!\d)[1-9]\d*\.\d{3}(?!\d)", line
        ):
            return None
    try:
        return rtoml.loads(text)
    except ValueError:
        return None


def refuse_endless_numbers(text: str) -> None:
    """TOML's whole numbers end at 19 digits. Python reads longer ones, which nothing can compute with."""
    if b"0" * 19 not in text.encode().translate(_DIGITS_ALIKE, b"_") and "0x" not in text:
        return
    for found in _ENDLESS.finditer(text):
        if found[1]:
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(
                tr(
                    f"{quoted(found[1])} tiene demasiadas cifras. Revise el número.",
                    f"{quoted(found[1])} has too many digits. Check the number.",
                ),
                tr(f"línea {line}", f"line {line}") * ("\n" in text),
            )


def read_toml(path: Path, plain_keys: Collection[str] = ()) -> dict[str, Any]:
    """`plain_keys` hold no head counts."""
    data = read_bytes(path)
    with at(printable(str(path))):
        text = decode(data)
        refuse_endless_numbers(text)
        if len(text) > LONG_TEXT and (document := _quickly(text, plain_keys)):
            return document
        import tomllib

        try:
            return tomllib.loads(text, parse_float=numerals.noting_doubt)
        except (ValueError, RecursionError) as error:
            lines = text.rstrip("\n").split("\n")
            found = re.search(r"line (\d+)", str(error))
            line = min(int(found[1]), len(lines)) if found else len(lines)
            shown = quoted(lines[line - 1].strip())
            raise InputError(
                tr(
                    f"no se entiende {shown}. Cada clave va una sola vez, como clave = valor, con punto "
                    "decimal (0.5), listas entre corchetes y textos entre comillas.",
                    f"{shown} is not understood. Each key goes once, as key = value, with a decimal "
                    "point (0.5), lists in brackets and text in quotes.",
                ),
                tr(f"línea {line}", f"line {line}"),
            ) from error


def check_format(document: dict[str, Any], newest: int) -> None:
    """Refuse a stored document that a later release wrote, or that is not ours."""
    found = document.get("format")
    if type(found) is not int or found < 1:
        raise InputError(
            tr(
                "no parece un archivo de fucaraccio: debe empezar con format = 1.",
                "this does not look like a fucaraccio file: it must start with format = 1.",
            )
        )
    if found > newest:
        raise InputError(
            tr(
                f"tiene el formato {found}, más nuevo que el de esta versión ({newest}). Actualice fucaraccio.",
                f"it has format {found}, newer than this release's ({newest}). Update fucaraccio.",
            )
        )


def shipped(*parts: str) -> Path:
    """A file of `data/`, which is inside an installed package and beside it in a checkout."""
    package = Path(__file__).parent
    root = package if (package / "data").is_dir() else package.parent
    return root.joinpath("data", *parts)
