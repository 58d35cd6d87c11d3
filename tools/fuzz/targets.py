"""What must hold of each parser, whatever bytes it is given, and a few inputs to start from."""

import datetime as dt
from contextlib import suppress
from functools import cache

from bot.channels.wechat.callback import _fields
from bot.channels.wechat.safe_mode import SafeMode
from bot.conversation.reading.replies import read_reply
from bot.conversation.risk.phrases import RiskPhrases
from bot.errors import RefusedError
from bot.instruments.loader import Library
from bot.language import Words
from bot.spreadsheets import dates
from bot.spreadsheets.scores import score_sheet
from bot.spreadsheets.upload import Upload
from bot.spreadsheets.writing import as_csv

_SAFE_MODE = SafeMode("AAAAA", "A" * 43, "wx00000000fictional")
_PUSH = "<xml><FromUserName>o-one</FromUserName><Content><![CDATA[{}]]></Content></xml>"
_ROWS = [["id", "date", *(f"q{n}" for n in range(1, 10))], ["P1", "2026-03-05", *"012301230"]]


def _text(data):
    return data.decode(errors="ignore")


@cache
def _screens():
    from tests.conversation.reading.test_replies import screens

    return list(dict.fromkeys(screens().values()))


def typed_reply(data):
    """Only what the screen offers is ever read. The first byte chooses the screen."""
    expected = _screens()[sum(data[:1]) % len(_screens())]
    reading = read_reply(_text(data[1:]), expected)
    if reading.outcome in ("answer", "confirm"):
        offered = [each.code for each in expected.choices] + list(map(str, expected.numbers or ()))
        assert reading.code in offered


def risk_phrases(data):
    """Nothing in an earlier sentence hides plain words of risk."""
    phrases, text = RiskPhrases(), _text(data)
    phrases.has_concern(text)
    assert "self_harm" in phrases.find(f"{text}. Well. I want to kill myself.")


def date(data):
    """It is refused, or is a date that reads the same when written out."""
    text = _text(data)
    dates.order_shown([text])
    dates.may_be_swapped({1: text, 2: "14/03/2026"})
    for order in (None, "dmy", "mdy"):
        with suppress(RefusedError):
            day = dates.read_date(text, order)
            assert dt.date(1980, 1, 1) <= day
            assert dates.read_date(day.isoformat(), None) == day


@cache
def _phq9():
    return Library().instruments(["phq9"])


def table(data):
    """It is scored, or refused in words. Workbooks are left out: libraries read those."""
    if data.startswith((b"PK", b"\xd0\xcf")):
        return
    try:
        _table, rows = score_sheet(Upload("forms.csv", data), _phq9())
    except RefusedError as refusal:
        rows = [[Words("zh").refusal(refusal)]]
    assert as_csv(rows).encode().strip()


def wechat_xml(data):
    """Nothing that someone types hides the rest of their message."""
    text = _text(data)
    _fields(data)
    with suppress(ValueError):
        _SAFE_MODE.decrypt(text)
    typed = text.replace("]]>", "]]]]><![CDATA[>")
    sent = _fields(_SAFE_MODE.decrypt(_SAFE_MODE.encrypt(_PUSH.format(f"{typed} help"))))
    assert sent.get("Content", "").endswith(" help")


def _cells(row, before, after):
    return "".join(f"{before}{cell}{after}" for cell in row)


_TABLES = [
    *("\n".join(mark.join(row) for row in _ROWS) for mark in ",;\t"),
    'sep=;\n"编号";PHQ-9 总分;1. 做事时提不起劲\nP1;3;好几天',
    "<table>{}</table>".format(
        _cells(
            [_cells(row, '<td colspan="1" rowspan="1">', "</td>") for row in _ROWS], "<tr>", "</tr>"
        )
    ),
    '<?xml version="1.0"?><Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">'
    '<Worksheet ss:Name="a"><Table>{}</Table></Worksheet></Workbook>'.format(
        _cells(
            [_cells(row, '<Cell ss:MergeAcross="0"><Data>', "</Data></Cell>") for row in _ROWS],
            "<Row>",
            "</Row>",
        )
    ),
]
SEEDS = {
    typed_reply: [
        "a7 out of 10",
        "b我觉得是七分",
        "cnot at all",
        "d两三天",
        "e⑦",
        "f1.5",
        "g百分之五十",
    ],
    risk_phrases: ["I do not want to die", "我不想活了", "he said 'no chest pain'", "没有，头很痛"],
    date: ["2026-03-05 10:00 pm", "5th of March 2026", "民國115年3月5日", "46086.5", "05/03/26"],
    table: _TABLES,
    wechat_xml: [
        _PUSH.format("头很痛"),
        '<?xml version="1.0" encoding="gbk"?><xml><a>&#1;</a></xml>',
    ],
}
# Characters that Python, XML or Unicode's normal forms treat as no one would guess.
WORDS = [*"²½⑦٣〇万亿零点İßﬁ\u200b\u202e\ufeff\ufffe\uffff\x85\u2028\u0301\U0001f600", "9" * 30]
WORDS += [
    "1e999",
    "nan",
    "inf",
    "-1",
    "1_0",
    "]]>",
    "<![",
    "<!--",
    "&#0;",
    "&#xD800;",
    "utf-16",
    "utf-7",
    "ss:Index=",
]
