"""Bytes to text. A code page is taken only where it reads better than every other.

charset-normalizer is not used: in a short roster it takes GBK names for Big5, and says nothing.
"""

import codecs
import re

from bot.errors import RefusedError
from bot.language import N_, simplified
from bot.spreadsheets.choices import Understood, listed
from bot.spreadsheets.upload import Upload, placed, quotable

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    "\ufeff".encode("gb18030"): "gb18030",
}
# What people call a code page, and the wider one that Windows really writes.
_PAGES = {"gbk": "gb18030", "big5": "cp950", "cp1252": "cp1252"}
# The two-byte codes of punctuation and of the characters in everyday use.
_EVERYDAY = {
    "gbk": re.compile(rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]"),
    "big5": re.compile(rb"[\xa1\xa2\xa4-\xc5].|\xc6[\x40-\x7e]", re.DOTALL),
}
_WESTERN = re.compile(r"(?<=[A-Za-z])[À-ÿŠšŽžŒœ]|[À-ÿŠšŽžŒœ](?=[A-Za-z])|[‘’“”–—…€£°©®\xa0]")
# GBK has these letters for pinyin. Their bytes are everyday characters in Big5.
_ACCENTED = re.compile(r"(?<=[a-z])[à-ǜ]|[à-ǜ](?=[a-z]| [A-Z])")
_AFTER_CAPITAL = re.compile(r"[A-Z][à-ǜ]")  # as likely a ward's letter and a character
_PLAINLY_UTF8 = re.compile(r"[A-Za-z][À-ž]|[À-ž][a-z]|[一-鿿]{2}")
# Headings and surnames, for a file with so little Chinese that both pages read it.
_FAMILIAR = set("编号患姓名病历例备注第题日期年龄别男女李刘陈黄林马何郭罗梁高胡韩冯邓曹彭")
_SAMPLE = 200_000
_MAC = "mac_roman"
# What a wrong Western page makes of a name: a capital or a sign within it.
_MISSPELT = re.compile(
    r"[a-z][À-ÞŠŽŒŸ]|[A-Z][À-ÞŠŽŒŸ][a-z]|[ß-ÿšžœ][A-Z]|[^\W\d][\x80-\x9fƒˆ˜†‡•‰‚„‹›¯˘˙˚¸˝˛ˇ]"
    r"|[^\W\d][“”–—…¡-¿][a-z]|[a-z]{2}’(?![stdm]\b|ll|re|ve)[a-z]|(?<!\w)[ƒ…‡][a-z]"
)
_OUTSIDE_WORD = re.compile(r"(?<![A-Za-z])[^\x00-\x7f]")
_FOREIGN_WORD = re.compile(r"[A-Za-z]{0,30}[^\x00-\x7f][^\s,;\"|]*")


def decode(upload: Upload) -> str:
    """Return the file's text with plain line ends, or refuse a file that cannot be decoded.

    A byte order mark decides the encoding, or else the user's choice. With neither it is worked out
    from the bytes, which may add a warning to `upload.understood`.
    """
    data = upload.data
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    given = upload.encoding and _PAGES.get(upload.encoding.lower(), upload.encoding)
    encoding = marked or given or _unmarked(data, upload.understood)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        row = data[: error.start].decode(encoding, "replace").count("\n") + 1
        cause = RefusedError(N_("This is not {encoding} text."), encoding=encoding)
        raise placed(cause, row) from None
    except (LookupError, ValueError):
        unknown = N_("Unknown encoding '{name}': try utf-8, gbk, big5 or cp1252.")
        raise RefusedError(unknown, name=quotable(encoding)) from None
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if binary := re.search("[\0\ud800-\udfff]", text):
        cause = RefusedError(N_("This is not {encoding} text."), encoding=encoding)
        raise placed(cause, text.count("\n", 0, binary.start()) + 1)
    return re.sub(r"\r{0,2}\n|\r", "\n", text)


def not_a_table() -> RefusedError:
    """Return the refusal for a file that cannot be read as a table."""
    return RefusedError(N_("This file cannot be read as a table. Save it as CSV or XLSX."))


def _unmarked(data: bytes, understood: Understood) -> str:
    """Work out the encoding of a file that has no byte order mark.

    Refuse a binary file, or one whose encoding is unclear. A doubtful choice adds a warning.
    """
    start = data[:2000].rstrip(b"\0")
    if start.count(0) * 20 > len(start):
        even, odd = start[::2].count(0), start[1::2].count(0)
        if min(even, odd) * 4 > max(even, odd):
            raise not_a_table()
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError as error:
        return _code_page(data, error.start, understood)
    return "utf-8"


def _code_page(data: bytes, first_bad: int, understood: Understood) -> str:
    """Choose the code page of a file that is not UTF-8, or refuse the file if it is unclear."""
    fits = sorted(((_fit(data, page), page) for page in _PAGES), reverse=True)
    (best, page), (second, _other) = fits[:2]
    is_told = best[0] >= 0.5 and best > second
    row = len(data[: first_bad + 1].splitlines())
    if _is_partly_utf8(data, is_western=is_told and page == "cp1252"):
        cause = N_("This row is not UTF-8, though other text in the file is. Type it again.")
        raise placed(RefusedError(cause), row)
    is_chinese = is_told and page != "cp1252"
    # A Mac's ø and the letter after it are one character in Big5, in the middle of a name.
    if is_chinese and _OUTSIDE_WORD.search(data.decode(_PAGES[page])):
        return _PAGES[page]
    if western := _western_page(data, understood, may_be_windows=is_told and not is_chinese):
        return western
    if is_chinese:
        return _PAGES[page]
    cause = N_(
        "The file's encoding cannot be told from this text. Save it as UTF-8, "
        "or name it with --encoding gbk, big5 or cp1252."
    )
    raise placed(RefusedError(cause), row)


def _western_page(data: bytes, understood: Understood, *, may_be_windows: bool) -> str | None:
    """Return "cp1252" or "mac_roman", whichever reads the bytes better, or None if neither fits.

    Unless only Windows-1252 fits, a warning lists the accented words for the user to check.
    """
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    windows, mac = (sample.decode(page, "replace") for page in ("cp1252", _MAC))
    fits_windows = may_be_windows and not _MISSPELT.search(windows)
    letters = len(_WESTERN.findall(mac))
    fits_mac = letters * 2 > len(re.findall(r"[^\x00-\x7f]", mac)) and not _MISSPELT.search(mac)
    if fits_windows and not fits_mac:
        return "cp1252"
    if not (fits_mac or may_be_windows):
        return None
    has_mac_lines = b"\r" in data and b"\n" not in data
    is_mac = fits_mac and (has_mac_lines or not fits_windows)
    words = dict.fromkeys(_FOREIGN_WORD.findall(mac if is_mac else windows))
    message = N_(
        "The file is read as {encoding}. If these words are misspelt, save it as UTF-8: {names}."
    )
    name = "Mac OS Roman" if is_mac else "Windows-1252"
    understood.warn(message, encoding=name, names=listed(map(quotable, words), 8))
    return _MAC if is_mac else "cp1252"


def _is_partly_utf8(data: bytes, *, is_western: bool) -> bool:
    """Whether a file that is not valid UTF-8 has a part that is, which a code page would garble.

    Chinese code pages can pass for UTF-8 by chance, so unless `is_western`, a fifth of the lines
    that are not ASCII must plainly be UTF-8.
    """
    if is_western:
        return not data.decode(errors="ignore").isascii()
    lines = [line.decode(errors="replace") for line in data.splitlines() if not line.isascii()]
    whole = [line for line in lines if "\ufffd" not in line and _PLAINLY_UTF8.search(line)]
    return len(whole) * 5 >= len(lines)


def _fit(data: bytes, page: str) -> tuple[float, int]:
    """Rate how well a code page reads the bytes. Higher is better, and (0, 0) is no fit.

    The first figure is the share of non-ASCII characters that are in everyday use. The second
    breaks ties, by counting common surnames, heading words and accented letters.
    """
    try:
        text = data.decode(_PAGES[page])
    except UnicodeDecodeError:
        return 0, 0
    foreign = re.sub(r"[\x00-\x7f]+", "", text)[:_SAMPLE]
    if page == "cp1252":
        return min(1, len(_WESTERN.findall(text)) / len(foreign)), 0
    everyday = {char for char in set(foreign) if _EVERYDAY[page].match(char.encode(_PAGES[page]))}
    familiar = _FAMILIAR.intersection(simplified("".join(everyday)))
    accented = len(_ACCENTED.findall(text))
    ordinary = sum(char in everyday for char in foreign) + accented
    ordinary += len(_AFTER_CAPITAL.findall(text))
    return min(1, ordinary / len(foreign)), len(familiar) + 2 * accented
