"""WeChat's two hosts as one server on loopback, in a thread of its own."""

import json
import re
import secrets
import threading
import time
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

APP_ID, SECRET, TEMPLATE = "wx00000000fictional", "fictional-app-secret", "fictional-template"
AGENT = "Mozilla/5.0 (Linux; Android 13) Chrome/116.0 Mobile MicroMessenger/8.0.49"
SEND, TOKEN = "/cgi-bin/message/template/send", "/cgi-bin/stable_token"
EXCHANGE, USER = "/sns/oauth2/access_token", "/cgi-bin/user/info"
LOST = "lost"  # a fault: the call takes effect, and its answer never arrives

_ORDER = ["appid", "redirect_uri", "response_type", "scope", "state"]
_CODE_LIFE, _TOKEN_LIFE, _RENEWED_EARLY, _SENT_ONCE = 300, 7200, 300, 600


def agent_of(openid):
    """The User-Agent of a phone on which this account is signed in to WeChat."""
    return f"{AGENT} User/{openid}"


@dataclass
class Delivered:
    openid: str
    url: str
    fields: dict
    id: int


class RefusalError(Exception):
    pass


class StandIn:
    def __init__(self, clock=time.time):
        self.clock, self.followers, self.snapshots = clock, set(), set()
        self.delivered, self.calls, self.departures = [], [], []
        self.faults = {}  # by path, the error codes of the next calls
        self.tokens = {}  # until when each is good
        self._codes, self._used, self._sent, self._lock = {}, set(), {}, threading.Lock()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.stand_in = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        self.settings = {
            "wechat_app_id": APP_ID,
            "wechat_app_secret": SECRET,
            "wechat_template_id": TEMPLATE,
            "wechat_api_url": self.url,
            "wechat_oauth_url": self.url,
        }
        self.environment = {f"REHABOT_{k.upper()}": value for k, value in self.settings.items()}

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def messages(self, openid):
        return [each for each in self.delivered if each.openid == openid]

    def code_for(self, openid):
        self._codes[code := secrets.token_hex(16)] = (openid, self.clock() + _CODE_LIFE)
        return code

    def authorize(self, query, agent):
        """Where the browser is sent back to, or None if WeChat would show its own error."""
        user = re.search(r"MicroMessenger.* User/(\S+)", agent)
        is_silent = (query.get("response_type"), query.get("scope")) == ("code", "snsapi_base")
        is_whole = list(query) == _ORDER and query["appid"] == APP_ID and is_silent
        if not (user and is_whole and re.fullmatch("[A-Za-z0-9]{1,128}", query["state"])):
            self.departures.append(query)
            return None
        back = urlencode({"code": self.code_for(user[1]), "state": query["state"]})
        return f"{query['redirect_uri']}?{back}"

    def call(self, path, query, body):
        """Every error comes inside HTTP 200. None is an answer that is lost."""
        methods = {EXCHANGE: self._exchange, TOKEN: self._token, SEND: self._send, USER: self._user}
        with self._lock:
            self.calls.append(path)
            fault = self.faults[path].pop(0) if self.faults.get(path) else None
            if path not in methods or body.get("force_refresh"):
                self.departures.append(path)
                fault = 40066
            try:
                _require(fault in (None, LOST), fault)
                reply = methods[path](query, body)
            except RefusalError as error:
                return {"errcode": error.args[0], "errmsg": f"refused: {query} {body}"}
            return None if fault else reply

    def _exchange(self, query, _body):
        _check_app(query, "authorization_code")
        _require(query["code"] not in self._used, 40163)
        openid, until = self._codes.get(query["code"], (None, 0))
        _require(self.clock() < until, 40029)
        self._used.add(query["code"])
        if openid in self.snapshots:
            return {"openid": f"o-made-up-{secrets.token_hex(4)}", "is_snapshotuser": 1}
        return {"access_token": secrets.token_hex(8), "openid": openid, "scope": "snsapi_base"}

    def _token(self, _query, body):
        _check_app(body, "client_credential")
        now = self.clock()
        if not any(until - now > _RENEWED_EARLY for until in self.tokens.values()):
            self.tokens[f"token-{secrets.token_hex(8)}"] = now + _TOKEN_LIFE
        token = max(self.tokens, key=self.tokens.get)
        return {"access_token": token, "expires_in": int(self.tokens[token] - now)}

    def _check_token(self, query):
        _require(query.get("access_token") in self.tokens, 40001)
        _require(self.clock() < self.tokens[query["access_token"]], 42001)

    def _user(self, query, _body):
        self._check_token(query)
        return {"subscribe": int(query["openid"] in self.followers), "openid": query["openid"]}

    def _send(self, query, body):
        self._check_token(query)
        fields = {name: each["value"] for name, each in body["data"].items()}
        _require(body["template_id"] == TEMPLATE, 40037)
        _require(set(fields) == {"thing1", "time2"} and 0 < len(fields["thing1"]) <= 20, 47003)
        _require(body["touser"] in self.followers, 43004)
        key = (body["touser"], body.get("client_msg_id") or secrets.token_hex(8))
        number, until = self._sent.get(key, (None, 0))
        if self.clock() >= until:
            number = 3_000_000_000_000 + len(self.delivered)
            self._sent[key] = (number, self.clock() + _SENT_ONCE)
            self.delivered.append(Delivered(body["touser"], body["url"], fields, number))
        return {"errcode": 0, "errmsg": "ok", "msgid": number}


def _require(is_so, code):
    if not is_so:
        raise RefusalError(code)


def _check_app(given, grant):
    _require(given.get("appid") == APP_ID, 40013)
    _require(given.get("secret") == SECRET, 40125)
    _require(given.get("grant_type") == grant, 40002)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        stand_in, address = self.server.stand_in, urlsplit(self.path)
        query = dict(parse_qsl(address.query, keep_blank_values=True))
        if address.path == "/connect/oauth2/authorize":
            back = stand_in.authorize(query, self.headers.get("User-Agent", ""))
            self.send_response(302 if back else 400)
            self.send_header("Location", back)
            self.end_headers()
            return
        length = int(self.headers.get("Content-Length", 0))
        if len(sent := self.rfile.read(length)) < length:  # the caller was killed
            return
        body = json.loads(sent or "{}")
        if (reply := stand_in.call(address.path, query, body)) is not None:
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps(reply).encode())

    def do_POST(self):
        self.do_GET()

    def log_message(self, *_):
        pass
