"""Our markup as Telegram takes it."""

import re

LIMIT = 4096
_TAGS = len("<b></b>")
_CUT_SHORT = re.compile(r"(&#?\w*|</?b?)\Z")


def units(text: str) -> int:
    """Return a text's length as Telegram counts it: in UTF-16, where an emoji is two."""
    return len(text.encode("utf-16-le", "replace")) // 2


def pieces(markup: str) -> list[str]:
    """Split markup into messages that fit, between lines if possible, with bold closed."""
    rest = markup.replace("&#34;", '"').replace("&#39;", "'")
    found = []
    while units(rest[: LIMIT + 1]) > LIMIT:
        piece = _longest_piece(rest)
        rest = rest[len(piece) :]
        if piece.count("<b>") > piece.count("</b>"):
            piece = f"{piece}</b>"
            rest = f"<b>{rest}"
        found.append(piece)
    return [piece for piece in (*found, rest) if re.sub("</?b>", "", piece).strip()]


def _longest_piece(text: str) -> str:
    """Return the longest start of a text that fits one message, cut at a gap if possible."""
    fitting = text[:LIMIT].encode("utf-16-le", "replace")[: 2 * (LIMIT - _TAGS)]
    piece = fitting.decode("utf-16-le", "ignore")
    for gap in ("\n\n", "\n", " "):
        end = piece.rfind(gap)
        if end > len(piece) // 2:
            return piece[: end + len(gap)]
    return _CUT_SHORT.sub("", piece)
