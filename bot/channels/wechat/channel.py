"""WeChat as the use cases and the wiring see it."""

import re
import secrets
from collections.abc import Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, ClassVar
from urllib.parse import urlsplit

from sqlmodel import Session

from bot import links
from bot.channels.wechat import accounts
from bot.channels.wiring import Finding, Tried, WiredChannel
from bot.clinic.outbox.destinations import AnyAddress
from bot.clinic.transaction import Clinic, Work
from bot.language import N_, Words

if TYPE_CHECKING:
    from fastapi import FastAPI

    from bot.channels.sender import Sender


class WeChat(WiredChannel):
    """The WeChat channel: sign-in to the web chat, and reminders that carry a link."""

    name = accounts.NAME
    label = N_("WeChat")
    identifier_label = N_("WeChat ID (openid)")
    has_secret_addresses = True  # so that unfollowing leaves no openid behind
    needs_agreement = True
    usual_failures = 1
    findings_call_outside = True
    page_parts: ClassVar[Mapping[str, str]] = {
        "chat": "wechat/templates/in_chat.html",
        "settings": "wechat/templates/in_settings.html",
    }

    @property
    def is_on(self) -> bool:
        """Whether both the account's ID and its secret are set."""
        return bool(self.settings.wechat_app_id and self.settings.wechat_app_secret)

    def reaches_a_person(self, identifier: str) -> bool:
        """Say whether WeChat is on and has a template to send with, whatever the openid."""
        return self.is_on and bool(self.settings.wechat_template_id)

    def erase(
        self, session: Session, mention: re.Pattern[str], involved: list[str], leaving: list[str]
    ) -> None:
        """Delete the sign-in visits of the openids that are leaving."""
        accounts.forget_visits(session, leaving)

    def sender(self, clinic: Clinic) -> "Sender":
        """Return a new sender with no pace, and four messages at once."""
        from bot.channels.pace import Unpaced
        from bot.channels.sender import Sender
        from bot.channels.wechat.sending import carry

        return Sender(clinic, self.name, partial(carry, clinic), Unpaced(), at_once=4)

    def add_pages(self, app: "FastAPI") -> None:
        """Add the sign-in routes and middleware, the pages and, if it is set up, the callback."""
        from bot.channels.wechat import callback, pages, sign_in

        app.include_router(sign_in.router)
        app.include_router(pages.router)
        if accounts.has_callback(self.settings):
            app.include_router(callback.router)
        app.add_middleware(sign_in.through_wechat)

    def form_targets(self) -> list[str]:
        """Return the origin of WeChat's sign-in, to which a form's redirect may lead."""
        oauth = urlsplit(self.settings.wechat_oauth_url)
        return [f"{oauth.scheme}://{oauth.netloc}"]

    def findings(self, work: Work) -> Iterable[Finding]:
        """Return what `rehabot doctor` finds about WeChat."""
        from bot.channels.wechat.findings import findings

        return findings(work)

    def try_address(self, clinic: Clinic, address: AnyAddress, _: Words) -> Tried:
        """Send a test message, and return how it went. Success marks the person as a follower."""
        from bot.channels.wechat import api, sending

        if not self.settings.wechat_template_id:
            return Tried(self.label, sending.NO_TEMPLATE)
        title = _("Rehabot test message")
        link = self.settings.link(links.TODAY)
        try:
            sending.send(clinic, address.identifier, title, link, secrets.token_hex(16))
        except api.WeChatError as error:
            return Tried(self.label, str(error))
        with clinic.work() as work:  # so they follow the account, whatever was known before
            person = accounts.user_of(work, address.identifier)
            if person:
                accounts.set_following(work, person, follows=True)
        return Tried(self.label, None)
