"""WeChat's HTTP interface. Each call blocks, and must be made outside any transaction."""

import datetime as dt
import json
import re
import urllib.error
import urllib.request
from dataclasses import dataclass
from http.client import HTTPException
from typing import Any, Literal
from urllib.parse import urlencode

from bot.channels.deadlines import call_within
from bot.clinic.transaction import Clinic
from bot.language import N_
from bot.settings import Settings
from bot.store.queues import Fact

# template: no further try can help. operator: one can, once the operator has mended the cause.
Kind = Literal["token", "operator", "template", "unreachable", "limit", "code", "passing"]

OPENID = re.compile(r"[!-~]{1,128}")
_TOKEN = "wechat_token"  # the name of a Fact, so that all workers use one
_MARGIN = 60  # seconds, within the last five minutes in which WeChat gives out the next token
_WITHIN = 8
_MOST_BYTES = 100_000


@dataclass(frozen=True)
class Fault:
    """A kind of failure at WeChat, with its words and what the operator can do about it."""

    kind: Kind
    words: str
    mend: str = "Check that this server can reach REHABOT_WECHAT_API_URL, and try again later."


_NO_ANSWER = Fault("passing", N_("WeChat did not answer"))
_OTHER = Fault(
    "passing",
    N_("WeChat refused the call"),
    N_("Look the code up in WeChat's list of return codes."),
)
_FAULTS = {
    (40001, 40014, 42001): Fault(
        "token", N_("WeChat refused the access token"), N_("Check REHABOT_WECHAT_APP_SECRET.")
    ),
    (40013, 40125): Fault(
        "operator",
        N_("WeChat refused the AppID or the AppSecret"),
        N_("Check REHABOT_WECHAT_APP_ID and REHABOT_WECHAT_APP_SECRET."),
    ),
    (40164, 89503): Fault(
        "operator",
        N_("WeChat does not allow this server’s IP address"),
        N_(
            "Add the server's outgoing address to the account's IP allow-list (IP白名单), "
            "and have the account's administrator confirm it."
        ),
    ),
    (48001, 48004, 50002): Fault(
        "operator",
        N_("the WeChat account lacks the right to do this"),
        N_(
            "Check that it is a verified Service Account with template messages, "
            "and not restricted."
        ),
    ),
    (40037, 47003): Fault(
        "operator",
        N_("WeChat refused the template or its fields"),
        N_("Check REHABOT_WECHAT_TEMPLATE_ID and REHABOT_WECHAT_TEMPLATE_FIELDS."),
    ),
    (43116, 40249): Fault(
        "template",
        N_("WeChat has restricted the template, or counts it as marketing"),
        N_("Choose another template in the account, and set REHABOT_WECHAT_TEMPLATE_ID to it."),
    ),
    (40036, 40039): Fault(
        "template",
        N_("WeChat refused the length of the template’s ID or of the link"),
        N_("Check REHABOT_WECHAT_TEMPLATE_ID and REHABOT_PUBLIC_URL."),
    ),
    (40243,): Fault(
        "operator",
        N_("the WeChat account’s AppSecret is frozen"),
        N_("Have the account's administrator unfreeze the AppSecret."),
    ),
    (89501,): Fault(
        "operator",
        N_("this server’s IP address awaits the WeChat account’s administrator"),
        N_("Have the account's administrator confirm the address in WeChat."),
    ),
    (89506,): Fault(
        "operator",
        N_("the WeChat account’s administrator refused this server’s IP address"),
        N_("Ask the administrator to add it to the account's IP allow-list (IP白名单)."),
    ),
    (50007,): Fault(
        "operator",
        N_("the WeChat account is frozen"),
        N_("Have the account's administrator restore it on WeChat's platform."),
    ),
    (40003, 43004, 43101): Fault(
        "unreachable", N_("they do not follow the WeChat account, or refuse its messages")
    ),
    (45009, 45011): Fault(
        "limit", N_("WeChat’s limit on calls is reached"), N_("Try again later.")
    ),
    (40029, 40163): Fault("code", N_("WeChat refused the sign-in code")),
}


class WeChatError(Exception):
    """A failed call to WeChat.

    Its words hold WeChat's code, and never WeChat's message, which may quote an openid.
    """

    def __init__(self, fault: Fault, detail: object = None) -> None:
        """Take the words, the kind and the remedy from `fault`, with any detail in brackets."""
        super().__init__(f"{fault.words} ({detail})" if detail else fault.words)
        self.kind = fault.kind
        self.mend = fault.mend


def fault_in(cause: str) -> Fault | None:
    """Return the fault that a failed message's stored cause names, if any."""
    return next(
        (each for each in (*_FAULTS.values(), _OTHER, _NO_ANSWER) if cause.startswith(each.words)),
        None,
    )


def _call(settings: Settings, path: str, query: dict[str, Any], body: object = None) -> Any:
    """Make one request to WeChat, and return its JSON or raise WeChatError."""
    url = f"{settings.wechat_api_url}{path}?{urlencode(query)}".removesuffix("?")
    data = None if body is None else json.dumps(body, ensure_ascii=False).encode()
    request = urllib.request.Request(url, data, {"Content-Type": "application/json"})
    # No proxy from the environment: the allow-list is of this server's own address.
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def exchange() -> Any:
        with opener.open(request, timeout=_WITHIN) as response:
            return json.loads(response.read(_MOST_BYTES))

    try:
        reply = call_within(_WITHIN, exchange)
        code = int(reply.get("errcode", 0))
    except urllib.error.HTTPError as error:
        error.close()
        raise WeChatError(_NO_ANSWER, f"HTTP {error.code}") from None
    except (OSError, HTTPException, ValueError, TypeError, AttributeError):
        raise WeChatError(_NO_ANSWER) from None
    if code:
        raise WeChatError(next((f for known, f in _FAULTS.items() if code in known), _OTHER), code)
    return reply


def _credentials(settings: Settings) -> dict[str, Any]:
    """Return the account's ID and secret as WeChat's parameters. The secret must be set."""
    assert settings.wechat_app_secret is not None
    secret = settings.wechat_app_secret.get_secret_value()
    return {"appid": settings.wechat_app_id, "secret": secret}


def authorize_url(settings: Settings, back_to: str, state: str) -> str:
    """Return WeChat's sign-in address, whose parameters it takes in this order only."""
    query = {
        "appid": settings.wechat_app_id,
        "redirect_uri": back_to,
        "response_type": "code",
        "scope": "snsapi_base",
        "state": state,
    }
    root = settings.wechat_oauth_url
    return f"{root}/connect/oauth2/authorize?{urlencode(query)}#wechat_redirect"


def openid_for(settings: Settings, code: str) -> str | None:
    """Exchange a sign-in code for an openid, or raise WeChatError.

    Returns None if WeChat is showing only a preview of the page, whose user is made up.
    """
    query = _credentials(settings) | {"code": code, "grant_type": "authorization_code"}
    reply = _call(settings, "/sns/oauth2/access_token", query)
    if reply.get("is_snapshotuser") not in (None, 0, "0"):
        return None
    openid = reply.get("openid")
    if not (isinstance(openid, str) and OPENID.fullmatch(openid)):
        raise WeChatError(_NO_ANSWER)
    return openid


def stable_token(settings: Settings) -> tuple[str, int]:
    """Fetch an access token, and its life in seconds.

    Unlike /cgi-bin/token, this ends no other system's token.
    """
    body = {"grant_type": "client_credential"} | _credentials(settings)
    match _call(settings, "/cgi-bin/stable_token", {}, body):
        case {"access_token": str(token), "expires_in": int(life)}:
            return token, life
    raise WeChatError(_NO_ANSWER)


def _shared_token(clinic: Clinic, refused: str | None = None) -> str:
    """Return the stored access token, or fetch and store a new one if it is old or refused."""
    app_id = clinic.settings.wechat_app_id
    with clinic.work(read_only=True) as work:
        kept = json.loads(fact.value) if (fact := work.find(Fact, _TOKEN)) else {}
    is_ours = kept.get("app_id") == app_id and kept["token"] != refused
    if is_ours and work.now < dt.datetime.fromisoformat(kept["until"]):
        return str(kept["token"])
    token, life = stable_token(clinic.settings)
    until = work.now + dt.timedelta(seconds=life - _MARGIN)
    value = json.dumps({"app_id": app_id, "token": token, "until": until.isoformat()})
    with clinic.work() as work:
        work.add_if_new(Fact(name=_TOKEN, value=value))
        work.get(Fact, _TOKEN).value = value
    return token


def _with_token(clinic: Clinic, path: str, body: object = None, **query: str) -> Any:
    """Call WeChat with the access token, and once more with a new one if that is refused."""
    token = _shared_token(clinic)
    try:
        return _call(clinic.settings, path, {"access_token": token} | query, body)
    except WeChatError as error:
        if error.kind != "token":
            raise
    token = _shared_token(clinic, refused=token)
    return _call(clinic.settings, path, {"access_token": token} | query, body)


def send_template(
    clinic: Clinic, openid: str, link: str, fields: dict[str, str], once: str
) -> int | None:
    """Send a template message, and return WeChat's number for it.

    With the same `once`, it is sent only once in ten minutes.
    """
    body = {
        "touser": openid,
        "template_id": clinic.settings.wechat_template_id,
        "url": link,
        "client_msg_id": once,
        "data": {name: {"value": value} for name, value in fields.items()},
    }
    reply = _with_token(clinic, "/cgi-bin/message/template/send", body)
    if "errcode" not in reply:
        raise WeChatError(_NO_ANSWER)
    number = reply.get("msgid")
    return number if isinstance(number, int) and 0 <= number < 2**63 else None


def is_follower(clinic: Clinic, openid: str) -> bool | None:
    """Ask whether someone follows the account. Return None if WeChat does not say."""
    try:
        follows = _with_token(clinic, "/cgi-bin/user/info", openid=openid).get("subscribe")
    except WeChatError:
        return None
    return None if follows is None else bool(follows)
