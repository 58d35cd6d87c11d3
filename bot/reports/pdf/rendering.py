"""Turns a chart or a document into bytes, in the drawing process."""

import json
from pathlib import Path
from typing import Any

from bot.language import Words
from bot.reports.pdf import glyphs
from bot.reports.pdf.drawing_process import drawing_worker
from bot.reports.pdf.figures import Picture, Profile, Sheet

FONT = glyphs.FONT


def picture_of(chart: Sheet | Profile, picture: Picture) -> bytes:
    """Draw a chart as PNG or SVG, in the worker process."""
    return drawing_worker.run(_draw, chart, picture)


def typeset(document: dict[str, Any], layout: str = "record") -> bytes:
    """Return the document as a PDF, made in the worker process by the Typst file `layout`.

    The document is passed as data, so no text is read as code.
    """
    return drawing_worker.run(_typeset, json.dumps(document, ensure_ascii=False), layout)


def _draw(chart: Sheet | Profile, picture: Picture) -> bytes:
    """Import matplotlib and draw the chart. This runs in the worker process."""
    from bot.reports.pdf.drawing import draw

    return draw(chart, picture)


def _typeset(document: str, layout: str) -> bytes:
    """Compile a JSON document to PDF with Typst. This runs in the worker process.

    A character that no font has is printed as its code point, and a warning is added.
    """
    import typst

    stand_ins = glyphs.stand_ins(document, glyphs.is_built_into_typst)
    warning = Words(json.loads(document)["language"])(glyphs.WARNING) if stand_ins else ""
    return typst.compile(
        Path(__file__).with_name(f"{layout}.typ"),
        font_paths=[FONT.parent],
        ignore_system_fonts=True,
        sys_inputs={"document": document.translate(stand_ins), "warning": warning},
    )
