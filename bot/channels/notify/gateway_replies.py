"""Reads a webhook gateway's reply, since many refuse inside an HTTP 200."""

import json
import re
from typing import Any, Literal
from urllib.parse import parse_qsl

from bot.channels.notify.apprise_calls import is_webhook
from bot.language import N_

REFUSED = N_("the gateway’s reply says that it refused the message")

_Verdict = Literal["sent", "refused", "not confirmed"]

_FLAGS = ("success", "issuccess", "ok")
_CODES = ("errcode", "errorcode", "errno", "code", "retcode", "resultcode", "respcode")
_STATES = ("status", "statuscode", "result", "returnstatus")
_WORDS = ("msg", "message", "errmsg", "reason", "description")
_WRAPPERS = ("response", "sendstatusset", "messages", "data", "result", "results", "body")
_ERRORS = ("error", "errors", "errorresponse")
_TAKEN = re.compile(
    r"true|ok|success(ful)?|succeeded|accepted|queued|sent|delivered|[^不未没无]*成功"
)
_NOT_TAKEN = re.compile(
    r"false|(err(or)?|fail(ed|d|ure)?|rejected|refused|denied)([:：,].*)?"
    r"|[^,，]*(失败|[不未]成功)([:：,，](?!\s*0).*)?"
)
# Words that leave a success in doubt, since some gateways refuse with the code 0.
_TROUBLE = re.compile(
    r"(?<!no )\b(error|fail|invalid|insufficient|reject|denied|undeliv|unauthori|forbidden|exceed"
    r"|incorrect|wrong|blacklist|expired|unable|cannot|not (sent|found|allowed|enough)|isv\.)"
    r"|失败|错误|有误|不足|欠费|无效|非法|黑名单|敏感|超[限过出]|异常|拒绝|无法|不(存在|正确|合法)"
)
_NO_TROUBLE = re.compile(
    r"(失败|错误|fail[a-z]*|errors?)\D{0,5}\b0+\b|失败\D{0,3}0条|\b0 (fail|err)"
)
_ABOUT_TROUBLE = re.compile(r"err(or)?(code|no|s)?|fail(ed|ure)?(s|count|num|list)?")
_OWN_WORDS = ("content", "text", "sentence", "link", "url", "title")  # a gateway may repeat them
_GOOD_CODE = re.compile(r"0+|20[0124]")
# Some gateways mean success by 1, and some answer with the message's own long number.
_BAD_NUMBER = re.compile(r"-\d+|(?!1$)\d{1,6}")
_XML_FIELD = re.compile(r"<(?:\w+:)?(\w+)(?:\s[^<>]*)?>([^<]*)</")
_XML_ATTRIBUTE = re.compile(r'\s(\w+)="([^"<>]*)"')
_CDATA = re.compile(r"<!\[CDATA\[|]]>")
_LONGEST = 100_000  # bytes; no gateway's verdict is longer


def keep_replies(service: Any) -> list[bytes]:
    """Return a list that fills with a webhook's replies as it sends.

    Apprise shows only the status. Its credentials are the one place where a hook can be added.
    """
    replies: list[bytes] = []
    if not is_webhook(service):
        return replies
    credentials = service.request_auth

    def keep(reply: Any, **_options: object) -> None:
        if not reply.is_redirect:
            replies.append(reply.content)

    def prepare(request: Any) -> Any:
        request.register_hook("response", keep)
        if credentials:
            request.prepare_auth(credentials)
        return request

    kind = type(service)
    service.__class__ = type(kind.__name__, (kind,), {"request_auth": staticmethod(prepare)})
    return replies


def is_refusal(reply: bytes) -> bool:
    """Return whether a reply has one of the known shapes of a refusal."""
    return verdict_on(reply) == "refused"


def verdict_on(reply: bytes, success: str | None = None) -> _Verdict:
    """Return "sent", "refused" or "not confirmed" for a gateway's reply.

    With `success`, the operator's pattern, a reply that does not match is refused. Without it, the
    reply is judged by its known fields, and an empty one counts as sent.
    """
    text = _decoded(reply[:_LONGEST])
    if success is not None:
        # JSON may spell Chinese as \u escapes, which no one would write in a pattern.
        spelt_out = re.sub(r"\\u([0-9a-fA-F]{4})", lambda found: chr(int(found[1], 16)), text)
        return "sent" if re.search(success, text) or re.search(success, spelt_out) else "refused"
    try:
        content = _parsed(text)
        verdict = "sent" if content in ("", {}, []) else _judge(content)
        return "not confirmed" if verdict == "sent" and _shows_trouble(content) else verdict
    except RecursionError:
        return "not confirmed"


def _decoded(reply: bytes) -> str:
    """Decode a reply as UTF-8, or else as GB18030, and strip it."""
    try:
        return reply.decode("utf-8-sig").strip()
    except UnicodeDecodeError:
        return reply.decode("gb18030", errors="replace").strip()


def _parsed(text: str) -> object:
    """Read JSON, XML or a form's fields. Anything else stays text."""
    try:
        return json.loads(text)
    except ValueError:
        if text.startswith("<"):
            return _xml_records(_CDATA.sub("", text)) or text
        return dict(parse_qsl(text)) or text


def _xml_records(text: str) -> list[dict[str, str]]:
    """Return XML's leaf elements and attributes as dicts. A repeated name begins a new dict."""
    records: list[dict[str, str]] = []
    for name, value in _XML_FIELD.findall(text) + _XML_ATTRIBUTE.findall(text):
        if not records or name in records[-1]:
            records.append({})
        records[-1][name] = value
    return records


def _shows_trouble(content: object, name: str = "") -> bool:
    """Return whether any field, however deep, tells of a failure."""
    if isinstance(content, list):
        return any(_shows_trouble(each, name) for each in content)
    if isinstance(content, dict):
        return any(_shows_trouble(value, _plain_name(key)) for key, value in content.items())
    value = _plain(content)
    if name in _OWN_WORDS or value in ("", "none") or _is_good(value):
        return False
    if _ABOUT_TROUBLE.fullmatch(name):
        return value != "false"
    if name in (*_CODES, *_STATES, *_WRAPPERS) and re.fullmatch(r"-\d+|e\d+|false", value):
        return True
    return bool(_TROUBLE.search(_NO_TROUBLE.sub("", value)))


def _judge(content: object) -> _Verdict:
    """Return the verdict on a parsed reply, from its own fields and those that it wraps."""
    if isinstance(content, list):
        return _together([_judge(each) for each in content])
    if not isinstance(content, dict):
        return _by_fields({"status": _plain(content)})
    named = {_plain_name(name): value for name, value in content.items()}
    own = _by_fields(
        {name: _plain(value) for name, value in named.items() if _is_read(name, value)}
    )
    inner = _judge([named[name] for name in _WRAPPERS if isinstance(named.get(name), dict | list)])
    if (own, inner) == ("sent", "refused"):  # the inner fields may be about something else
        return "not confirmed"
    return _together([own, inner])


def _is_read(name: str, value: object) -> bool:
    """Say whether a field counts in the verdict: a filled plain value, or nested errors."""
    if isinstance(value, dict | list):
        return name in _ERRORS and bool(value)
    return value not in (None, "")


def _plain_name(name: str) -> str:
    """Return a field's name in lower case and without underscores."""
    return name.lower().replace("_", "")


def _plain(value: object) -> str:
    """Return a value as stripped lower-case text, without closing stops or exclamation marks."""
    return str(value).strip().lower().rstrip(".!。！")


def _together(verdicts: list[_Verdict]) -> _Verdict:
    """Combine verdicts: any refusal wins, then any success, and else it is not confirmed."""
    if "refused" in verdicts:
        return "refused"
    return "sent" if "sent" in verdicts else "not confirmed"


def _by_fields(fields: dict[str, str]) -> _Verdict:
    """Return the verdict that a reply's flag, status, message and code fields give.

    Words are judged before codes, since some gateways count 1 or 2 as success.
    """

    def values(*names: str) -> list[str]:
        return [fields[name] for name in names if name in fields]

    words = values(*_FLAGS, *_STATES, *_WORDS)
    if "0" in values(*_FLAGS) or any(map(_NOT_TAKEN.fullmatch, words)):
        return "refused"
    if "1" in values(*_FLAGS) or any(map(_TAKEN.fullmatch, words)):
        return "sent"
    codes = values(*_CODES) + [
        error for error in values(*_ERRORS) if error not in ("false", "none")
    ]
    codes += [state for state in values(*_STATES) if _is_code(state)]
    return _together(["sent" if _is_good(code) else "refused" for code in codes])


def _is_code(state: str) -> bool:
    """Say whether a status is a number that can be read as success or failure."""
    return bool(_GOOD_CODE.fullmatch(state) or _BAD_NUMBER.fullmatch(state))


def _is_good(code: str) -> bool:
    """Say whether a code or word means success, which a bare "true" does not."""
    return bool(_GOOD_CODE.fullmatch(code) or (code != "true" and _TAKEN.fullmatch(code)))
