from urllib.parse import parse_qsl, urlsplit

import pytest
from pydantic import SecretStr

from bot.app.web import create_app
from bot.channels.wechat.sending import deliver
from bot.clinic.background.delivery import next_parcels, settle
from bot.store.people import Address
from bot.store.queues import Priority
from tests.channels.web.conftest import chromium  # noqa: F401
from tests.channels.web.forms import Browser, Page
from tests.wechat.stand_in import SECRET, StandIn, agent_of

_apps = {}


class WeChatBrowser(Browser):
    """The browser inside one person's WeChat."""

    def __init__(self, account, openid):
        super().__init__(account.ward, account.app, **{"User-Agent": agent_of(openid)})
        self.client.base_url = self.client.base_url.join("/")  # links hold the public path
        self.account, self.openid = account, openid

    def way_back(self, path):
        """The address to which WeChat would send this browser, had it opened the path."""
        trip = self.client.get(path, follow_redirects=False).headers["location"]
        return self._authorize(trip)

    def _authorize(self, trip):
        assert trip.startswith(f"{self.account.wechat.url}/connect/oauth2/authorize?")
        assert trip.endswith("#wechat_redirect")
        query = dict(parse_qsl(urlsplit(trip).query))
        return self.account.wechat.authorize(query, agent_of(self.openid))

    def open(self, path):
        while (reply := self.client.get(path, follow_redirects=False)).is_redirect:
            path = reply.headers["location"]
            path = self._authorize(path) if path.startswith(self.account.wechat.url) else path
        self.page = Page(reply)
        return self.page

    def join(self, code="P1", role="patient"):
        """Scan the card, and agree to reminders and to taking part."""
        self.open(f"/join/{self.ward.invite(code, role)}")
        self.forward()
        while self.offers(":agree") or self.offers("wechat:"):
            self.forward()
        return self

    def has_chat(self):
        return self.open("/chat").status == 200


class Account:
    """A ward whose hospital has a Service Account."""

    def __init__(self, ward, wechat):
        self.ward, self.wechat = ward, wechat
        secrets = {"app_secret": SECRET, "callback_token": "AAAAA", "aes_key": "A" * 43}
        ward.restart(
            **wechat.settings | {f"wechat_{k}": SecretStr(value) for k, value in secrets.items()},
            wechat_account_name="Fictional Hospital",
        )
        self.change()

    def change(self, **settings):
        self.ward.restart(**settings)
        key = (self.ward.settings.web_url, self.ward.settings.wechat_aes_key)
        self.app = _apps[key] = _apps.get(key) or create_app(self.ward.clinic)
        self.app.state.clinic = self.ward.clinic

    def browser(self, openid="o-one", *, follows=True):
        if follows:
            self.wechat.followers.add(openid)
        return WeChatBrowser(self, openid)

    def outside(self):
        return Browser(self.ward, self.app)

    def bound(self):
        return [each.identifier for each in self.ward.rows(Address, Address.channel == "wechat")]

    def deliver(self):
        """One try at each address's next message, as the sender would make it."""
        with self.ward.work(read_only=True) as work:
            parcels = next_parcels(work, "wechat", {}, Priority.COSMETIC, 100)
        tried = [(each, each.instead or deliver(self.ward.clinic, each.row)) for each in parcels]
        with self.ward.work() as work:
            settle(work, tried, work.now)
        return [outcome for _parcel, outcome in tried]


@pytest.fixture
def account(ward, doctor):
    with StandIn(lambda: ward.clock().timestamp()) as wechat:
        ward.enrol("P1", name="Test Patient")
        yield Account(ward, wechat)
    assert wechat.departures == []


@pytest.fixture
def wechat(account):
    return account.wechat


@pytest.fixture
def phone(account):
    return account.browser().join()
