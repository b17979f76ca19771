"""The pieces of a page. Everything that is not ours is escaped here."""

from collections.abc import Iterable
from html import escape
from pathlib import Path
from typing import Any

from fucaraccio import __version__, language
from fucaraccio.language import tr
from fucaraccio.report.publication import packing
from fucaraccio.report.table import Table, grouped

LONG = 40  # rows; a longer table may be printed over two pages


def number(value: float, decimals: int = 0) -> str:
    return "" if value != value else grouped(value, decimals).replace(" ", "\xa0")


def notes(lines: Iterable[str]) -> str:
    return "".join(f'<p class="note">{escape(line)}</p>' for line in lines)


def table(content: Table) -> str:
    head = "".join(
        "<tr>" + "".join(f'<th scope="col">{escape(c)}</th>' for c in row) + "</tr>" for row in content.header
    )
    body = "".join(
        f'<tr><th scope="row">{escape(row[0])}</th>' + "".join(f"<td>{escape(c)}</td>" for c in row[1:]) + "</tr>"
        for row in content.rows
    )
    title, classes = escape(" ".join(content.title)), []
    if max(map(len, content.header), default=0) > 4:
        classes.append("wide")
    if len(content.rows) > LONG:
        classes.append("long")
    grid = f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"
    grid = f'<div class="scroll" tabindex="0" role="group" aria-label="{title}">{grid}</div>'
    inside = f"<figcaption>{title}</figcaption>{grid if body else ''}{notes(content.notes)}"
    return f'<figure class="{" ".join(classes)}">{inside}</figure>'


def section(title: str, parts: Iterable[str], layout: str = "grid") -> str:
    return f'<section><h2>{escape(title)}</h2><div class="{layout}">' + "\n".join(parts) + "</div></section>"


def document(
    title: str, body: str, data: dict[str, Any] | None = None, *, more_script: str = "", more_style: str = ""
) -> str:
    """With `data`, the script shows any area; without, it only saves charts and tables."""
    style, script = (Path(__file__).with_name(name).read_text(encoding="utf-8") for name in ("page.css", "page.js"))
    if more_script:
        script += f"Page.ready.then(() => {{\n{more_script}\n}}).then(Page.redraw);"
    style += more_style
    words = {"svg": tr("Guardar gráfico", "Save chart"), "csv": tr("Guardar tabla", "Save table")}
    packed = packing.as_json({"save": words, **(data or {})})
    packed = packed.replace("<", "\\u003c")
    return (
        f'<!DOCTYPE html>\n<html lang="{language.current()}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{style}</style></head>\n<body><main><h1>{escape(title)}</h1>\n{body}\n"
        f'</main><footer>fucaraccio {__version__}</footer>\n<script type="application/json" id="data">{packed}</script>'
        f"<script>{script}</script></body></html>\n"
    )
