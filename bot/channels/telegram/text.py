"""Our markup as Telegram takes it."""

import re

LIMIT = 4096
_TAGS = len("<b></b>")
_CUT_SHORT = re.compile(r"(&#?\w*|</?b?)\Z")


def units(text: str) -> int:
    """Telegram counts in UTF-16, where an emoji is two."""
    return len(text.encode("utf-16-le", "replace")) // 2


def pieces(markup: str) -> list[str]:
    """Messages that fit, cut between lines where possible, each with its bold closed."""
    rest, found = markup.replace("&#34;", '"').replace("&#39;", "'"), []
    while units(rest[: LIMIT + 1]) > LIMIT:
        piece = _longest_piece(rest)
        rest = rest[len(piece) :]
        if piece.count("<b>") > piece.count("</b>"):
            piece, rest = f"{piece}</b>", f"<b>{rest}"
        found.append(piece)
    return [piece for piece in (*found, rest) if re.sub("</?b>", "", piece).strip()]


def _longest_piece(text: str) -> str:
    fitting = text[:LIMIT].encode("utf-16-le", "replace")[: 2 * (LIMIT - _TAGS)]
    piece = fitting.decode("utf-16-le", "ignore")
    for gap in ("\n\n", "\n", " "):
        if (end := piece.rfind(gap)) > len(piece) // 2:
            return piece[: end + len(gap)]
    return _CUT_SHORT.sub("", piece)
