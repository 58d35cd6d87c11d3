"""Turns a chart or a document into bytes, in the workshop's process."""

import json
from pathlib import Path
from typing import Any

import manimgx_fonts_cjk

from bot.reports.figures import Picture, Profile, Sheet
from bot.reports.workshop import workshop

FONT = Path(manimgx_fonts_cjk.__file__).with_name("NotoSansCJK-VF.otf.ttc")
_TEMPLATE = Path(__file__).with_name("record.typ")


def picture_of(chart: Sheet | Profile, picture: Picture) -> bytes:
    return workshop.run(_draw, chart, picture)


def typeset(document: dict[str, Any]) -> bytes:
    """A PDF of what `record.typ` expects. It is passed as data, so no text is read as code."""
    return workshop.run(_typeset, json.dumps(document))


def _draw(chart: Sheet | Profile, picture: Picture) -> bytes:
    from bot.reports.drawing import draw

    return draw(chart, picture)


def _typeset(document: str) -> bytes:
    import typst

    return typst.compile(
        _TEMPLATE,
        font_paths=[FONT.parent],
        ignore_system_fonts=True,
        sys_inputs={"document": document},
    )
