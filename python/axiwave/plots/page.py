"""One HTML page that needs no network and no script. Every text that goes in is escaped."""
import base64
import io
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from matplotlib.figure import Figure

STYLE = """
body { font: 10.5pt/1.45 "DejaVu Sans", Helvetica, Arial, sans-serif; color: #1c1c1c;
       max-width: 60em; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
h1 { font-size: 1.8em; margin-bottom: 0.2em }
h2 { font-size: 1.25em; margin-top: 1.6em; border-bottom: 1px solid #bbb }
h3 { font-size: 1em; margin-bottom: 0.3em }
h2, h3 { break-after: avoid }
table { border-collapse: collapse; margin: 0.6em 0; font-size: 0.9em }
th, td { padding: 0.2em 0.7em; border-bottom: 1px solid #ddd; text-align: left;
         vertical-align: top; overflow-wrap: break-word; max-width: 26em }
th { border-bottom: 1px solid #555; vertical-align: bottom }
td.short { white-space: nowrap }
tr, img { break-inside: avoid }
img { display: block; max-width: 100%; margin: 1em 0 }
pre { white-space: pre-wrap; font-size: 0.85em }
@page { size: A4; margin: 16mm }
@media print { body { margin: 0; padding: 0; font-size: 9pt } img { max-height: 235mm }
               th, td { padding: 0.15em 0.45em } }
"""
SHORT = 22  # letters of a cell that stays on one line


class Page:
    def __init__(self, title: str) -> None:
        self.title, self.parts = title, [f"<h1>{escape(title)}</h1>"]

    def add(self, tag: str, text: str) -> None:
        self.parts.append(f"<{tag}>{escape(text)}</{tag}>")

    def items(self, texts: Iterable[str]) -> None:
        self.parts.append("<ul>" + "".join(f"<li>{escape(text)}</li>" for text in texts) + "</ul>")

    def table(self, names: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        head = "".join(f"<th>{escape(name)}</th>" for name in names)
        body = "".join("<tr>" + "".join(
            ('<td class="short">' if len(cell) <= SHORT else "<td>") + f"{escape(cell)}</td>"
            for cell in row) + "</tr>\n" for row in rows)
        self.parts.append(f"<table><thead><tr>{head}</tr></thead>\n<tbody>{body}</tbody></table>")

    def picture(self, name: str, figure: Figure) -> None:
        data = io.BytesIO()
        figure.savefig(data, format="png", dpi=140)
        text = base64.b64encode(data.getvalue()).decode()
        self.parts.append(f'<img alt="{escape(name)}" width="{90 * figure.get_figwidth():.0f}" '
                          f'src="data:image/png;base64,{text}">')

    def html(self) -> str:
        return ('<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
                '<meta name="viewport" content="width=device-width">\n'
                f"<title>{escape(self.title)}</title><style>{STYLE}</style></head>\n<body>\n"
                + "\n".join(self.parts) + "\n</body></html>\n")


def words(value: Any) -> str:
    """A part of a case on one line, as it was written."""
    if isinstance(value, dict):
        return ", ".join(f"{key} ({words(own)})" if isinstance(own, dict) else f"{key} {words(own)}"
                         for key, own in value.items())
    if isinstance(value, list):
        nested = any(isinstance(own, (dict, list)) for own in value)
        return "[" + ("; " if nested else ", ").join(map(words, value)) + "]"
    return "" if value is None else str(value)
