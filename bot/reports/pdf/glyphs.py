"""Writes a character that no font has as its code point, so that it is not an empty box."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

import manimgx_fonts_cjk

from bot.language import N_

FONT = Path(manimgx_fonts_cjk.__file__).with_name("NotoSansCJK-VF.otf.ttc")
WARNING = N_("[U+…] stands for a character that cannot be printed.")

_SELECTOR = re.compile("[\ufe00-\ufe0f\U000e0100-\U000e01ef]")  # chooses a form, and has no shape
_MOST_TRIED = 200  # each try is a small compilation


@cache
def _in_font() -> frozenset[int]:
    """Return the code points of every character that the font has."""
    from matplotlib.ft2font import FT2Font

    return frozenset(FT2Font(str(FONT)).get_charmap())


@cache
def is_built_into_typst(char: str) -> bool:
    """Whether one of Typst's own fonts has this character.

    Typst falls back on fonts of its own, and names a missing glyph only for PDF/A.
    """
    import typst

    try:
        typst.compile(
            b"#sys.inputs.char",
            ignore_system_fonts=True,
            sys_inputs={"char": char},
            pdf_standards=["a-2b"],
        )
    except typst.TypstError:
        return False
    return True


def stand_ins(
    text: str, has_fallback: Callable[[str], bool] = lambda _char: False
) -> dict[int, str]:
    """Return a `str.translate` table from the text's unprintable characters to "[U+XXXX]".

    A character is unprintable if the font lacks it and `has_fallback` finds it in no other font.
    """
    chars = {char for char in _SELECTOR.sub("", text) if not char.isascii() and not char.isspace()}
    lacking = sorted(char for char in chars if ord(char) not in _in_font())
    spared = set(filter(has_fallback, lacking[:_MOST_TRIED]))
    return {ord(char): f"[U+{ord(char):04X}]" for char in lacking if char not in spared}
