"""Reads a webhook gateway's reply, since many refuse inside an HTTP 200."""

import json
from typing import Any

_FLAGS = ("success", "issuccess", "ok")
_CODES = ("errcode", "errorcode", "errno", "code", "retcode", "resultcode", "respcode")
_VERDICTS = ("status", "result", "returnstatus")
_WORDS = (*_VERDICTS, "msg", "message", "errmsg")
_TAKEN = {"ok", "success", "succeeded", "成功", "发送成功", "提交成功", "操作成功", "请求成功"}
_NOT_TAKEN = {"false", "error", "fail", "failed", "failure", "rejected", "失败"}


def keep_replies(service: Any) -> list[bytes]:
    """The list fills as the service sends.

    Apprise shows only the status. Its credentials are the one place where a hook can be added.
    """
    replies: list[bytes] = []
    if not hasattr(service, "payload_extras"):  # a named provider's plug-in reads its own replies
        return replies
    credentials = service.request_auth

    def prepare(request: Any) -> Any:
        request.register_hook("response", lambda reply, **_: replies.append(reply.content))
        if credentials:
            request.prepare_auth(credentials)
        return request

    kind = type(service)
    service.__class__ = type(kind.__name__, (kind,), {"request_auth": staticmethod(prepare)})
    return replies


def is_refusal(reply: bytes) -> bool:
    """A reply that is not a JSON object, or has none of the usual fields, is no refusal."""
    try:
        found = json.loads(reply.decode(errors="replace").removeprefix("\ufeff")).items()
    except (ValueError, AttributeError, RecursionError):
        return False
    fields = {
        name.lower().replace("_", ""): str(value).strip().lower()
        for name, value in found
        if value not in (None, "")
    }
    if any(fields.get(name) in _NOT_TAKEN for name in (*_FLAGS, *_VERDICTS)):
        return True
    if any(fields.get(name) in {"true", *_TAKEN} for name in (*_FLAGS, *_WORDS)):
        return False  # whatever its code, since some count 1 or 2 as success
    codes = (fields[name] for name in _CODES if name in fields)
    is_bad = any(code.strip("0") and code not in {"200", "201", "202", *_TAKEN} for code in codes)
    return is_bad or fields.get("error", "false") not in {"false", "0", "{}", "[]", *_TAKEN}
