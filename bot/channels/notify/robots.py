"""The group robots of WeCom, DingTalk, Feishu and Lark.

They refuse inside an HTTP 200, count a message's size in bytes, and block a sender that is too
quick. Apprise allows for none of that, so only its form of address is kept.
"""

import base64
import hmac
import json
import re
import time
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl, unquote

from bot.channels.notify.addresses import named_service
from bot.language import N_
from bot.settings import Settings

NO_ANSWER = N_("the service could not be reached, or refused the message")
TOO_FAST = N_("the robot has had too many messages, and asks to wait")
_WRONG_KEY = N_("the robot does not exist, or is switched off")
_GUARDED = N_("the robot’s keyword, signature or list of IP addresses does not allow it")
_REFUSED = N_("the robot refused the message")
_CAUSES = {
    **dict.fromkeys((93000, 300001, 300005, 400101, 400102, 19001), _WRONG_KEY),
    **dict.fromkeys((310000, 19021, 19022, 19024), _GUARDED),
    **dict.fromkeys((45009, 130101, 410100, 11232), TOO_FAST),
}
_MOST_BYTES = {"wecombot": 2048, "dingtalk": 8000, "feishu": 8000, "lark": 8000}
_FEISHU_ROOTS = {"feishu": "https://open.feishu.cn", "lark": "https://open.larksuite.com"}
_ADDRESS = re.compile(r"(\w+)://(?:([^@/?]*)@)?([^/?]*)([^?]*)\??(.*)")
_WECOM_HOOK = re.compile(r"https?://qyapi\.weixin\.qq\.com/cgi-bin/webhook/send/?", re.I)
_TIMEOUT = 10


@dataclass(frozen=True)
class Robot:
    """Two addresses of one robot are equal, whoever they mention."""

    service: str
    key: str = field(repr=False)
    secret: str = field(default="", repr=False, compare=False)
    phones: tuple[str, ...] = field(default=(), repr=False, compare=False)
    checks_certificate: bool = field(default=True, compare=False)

    @property
    def most_bytes(self) -> int:
        """The size of the longest message that is sent to this robot's service."""
        return _MOST_BYTES[self.service]


def robot_at(address: str) -> Robot | None:
    """Parse an address as a group robot's, or return None if it is of another kind."""
    found = _ADDRESS.fullmatch(named_service(address) or _WECOM_HOOK.sub("wecombot://", address))
    if not found or found[1].lower() not in _MOST_BYTES:
        return None
    service, secret, key, path, query = found.groups("")
    options = {name.lower(): value for name, value in parse_qsl(query)}
    phones = re.split(r"[/,;]", f"{unquote(path)}/{options.get('to', '')}")
    return Robot(
        service.lower(),
        (options.get("key") or options.get("token") or unquote(key)).rstrip("/"),
        options.get("secret") or unquote(secret),
        tuple(filter(None, (re.sub(r"\D", "", phone) for phone in phones))),
        not options.get("verify", "").lower().startswith(("n", "f", "0", "of")),
    )


def pieces(robot: Robot, title: str, text: str) -> list[str]:
    """Split a text into messages within the robot's size limit, with any tags made harmless.

    Each begins with the title, which may hold the keyword that the robot demands.
    """
    # In a robot's plain text, a tag can still mention the whole group or disguise a link.
    rest = re.sub(r"<(?=[@/A-Za-z])", "＜", text.removeprefix(f"{title}\n")).encode()
    room = robot.most_bytes - len(title.encode()) - 1
    found = []
    while len(rest) > room:
        head = rest[:room].decode(errors="ignore")
        found.append(head.rpartition("\n")[0] or head)
        rest = rest[len(found[-1].encode()) :].lstrip(b"\n")
    return [f"{title}\n{piece}" for piece in (*found, rest.decode())]


async def post(robot: Robot, text: str, settings: Settings) -> str | None:
    """Post a text to a group robot. Return None if it is accepted, or else the cause.

    The cause never holds the robot's own words, which may quote the message.
    """
    import aiohttp

    url, query, body = _request(robot, text, settings)
    try:
        async with (
            aiohttp.ClientSession(trust_env=True) as session,
            session.post(
                url,
                params=query,
                data=json.dumps(body, ensure_ascii=False).encode(),
                headers={"Content-Type": "application/json; charset=utf-8"},
                allow_redirects=False,
                ssl=robot.checks_certificate,
                timeout=aiohttp.ClientTimeout(_TIMEOUT),
            ) as response,
        ):
            status = response.status
            code = _code(await response.read())
    except (aiohttp.ClientError, TimeoutError, ValueError):
        return NO_ANSWER
    if code:
        return f"{_CAUSES.get(code, _REFUSED)} ({code})"
    if status == 200 and code == 0:
        return None
    return f"{TOO_FAST if status == 429 else NO_ANSWER} (HTTP {status})"


def may_be_for_its_words(cause: str) -> bool:
    """Return whether a robot's failure may be due to the text, so that other words might pass."""
    return cause.startswith((_REFUSED, _GUARDED, f"{NO_ANSWER} (HTTP 4"))


def _code(reply: bytes) -> int | None:
    """Return the code in a reply, or None if it is no robot's, such as a proxy's page."""
    try:
        fields = json.loads(reply)
        return int(fields.get("errcode", fields.get("code", fields.get("StatusCode"))))
    except (ValueError, TypeError, AttributeError):
        return None


def _request(robot: Robot, text: str, settings: Settings) -> tuple[str, dict[str, str], Any]:
    """Build the URL, query and JSON body that post a text to a robot, without sending them."""
    body: dict[str, Any] = {"msgtype": "text", "text": {"content": text}}
    if robot.service == "wecombot":
        return f"{settings.wecom_api_url}/cgi-bin/webhook/send", {"key": robot.key}, body
    if robot.service == "dingtalk":
        query = {"access_token": robot.key}
        if robot.secret:
            now = str(int(time.time() * 1000))
            query |= {"timestamp": now, "sign": _signed(robot.secret, f"{now}\n{robot.secret}")}
        body["at"] = {"atMobiles": robot.phones, "isAtAll": False}
        return f"{settings.dingtalk_api_url}/robot/send", query, body
    root = settings.feishu_api_url or _FEISHU_ROOTS[robot.service]
    body = {"msg_type": "text", "content": {"text": text}}
    return f"{root}/open-apis/bot/v2/hook/{robot.key}", {}, body


def _signed(key: str, text: str) -> str:
    """Return the HMAC-SHA256 signature of a text, in base64."""
    return base64.b64encode(hmac.digest(key.encode(), text.encode(), "sha256")).decode()
