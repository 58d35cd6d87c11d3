"""What `rehabot doctor` finds about WeChat."""

import re
from collections.abc import Iterator
from urllib.parse import urlsplit

from sqlmodel import col, func, select

from bot.channels.wechat import accounts, api
from bot.channels.wiring import Finding
from bot.clinic.transaction import Work
from bot.language import N_, Phrase
from bot.settings import Settings
from bot.store.people import Address
from bot.store.queues import Outbox

_SUBJECT = N_("WeChat")
_LOOKED_AT = 100  # messages


def findings(work: Work) -> Iterator[Finding]:
    """Yield what `rehabot doctor` reports about WeChat, calling WeChat to test the credentials."""
    settings = work.settings
    if not (settings.wechat_app_id and settings.wechat_app_secret):
        mend = N_("Set REHABOT_WECHAT_APP_ID and REHABOT_WECHAT_APP_SECRET.")
        if settings.wechat_app_id or settings.wechat_app_secret or settings.wechat_template_id:
            yield Finding("FAULT", _SUBJECT, N_("off, because a setting is missing"), mend)
        return
    try:
        api.stable_token(settings)
        yield Finding("ok", _SUBJECT, N_("it accepts the AppID, the AppSecret and this server"))
    except api.WeChatError as error:
        yield Finding("FAULT", _SUBJECT, str(error), error.mend)
    yield from _site(settings)
    yield from _reminders(work)
    yield _callback(settings)


def _site(settings: Settings) -> Iterator[Finding]:
    """Yield the faults in the public address and in the MP_verify file."""
    site = urlsplit(settings.web_url)
    oauth = urlsplit(settings.wechat_oauth_url)
    is_local = site.hostname in ("127.0.0.1", "localhost", "::1")
    is_trial = is_local and oauth.hostname != "open.weixin.qq.com"
    if not is_trial and (is_local or site.scheme != "https"):
        mend = N_(
            "Set REHABOT_PUBLIC_URL to the https:// host that is registered with the account."
        )
        yield Finding("FAULT", _SUBJECT, N_("it cannot send people back to this address"), mend)
    file = settings.wechat_verify_file
    if file and not (file.is_file() and re.fullmatch(r"MP_verify_\w+\.txt", file.name)):
        mend = N_(
            "Set REHABOT_WECHAT_VERIFY_FILE to the path of the file, under WeChat's name for it."
        )
        yield Finding("FAULT", _SUBJECT, N_("there is no such MP_verify file"), mend)


def _reminders(work: Work) -> Iterator[Finding]:
    """Yield findings on reminders: the template, non-followers and the account's name."""
    if not work.settings.wechat_template_id:
        mend = N_("Set REHABOT_WECHAT_TEMPLATE_ID and REHABOT_WECHAT_TEMPLATE_FIELDS.")
        yield Finding("warn", _SUBJECT, N_("it signs people in, but sends no reminder"), mend)
        return
    yield from _last_message(work)
    waiting = (Address.channel == accounts.NAME, col(Address.agreed_at).is_not(None))
    count = work.first(select(func.count()).where(*waiting, col(Address.blocked)))
    if count:
        text = Phrase(
            N_("people who want its messages but do not follow the account: {count}"), count=count
        )
        yield Finding(
            "warn", _SUBJECT, text, N_("Ask them to follow it, and to open Rehabot again.")
        )
    if not accounts.account_name(work.settings):
        mend = N_("Set REHABOT_WECHAT_ACCOUNT_NAME.")
        yield Finding("warn", _SUBJECT, N_("people cannot be told which account to follow"), mend)


def _last_message(work: Work) -> Iterator[Finding]:
    """Yield a finding if the latest WeChat message failed, or if none has been tried.

    Failures that concern only one recipient are passed over, since they do not test the account.
    """
    tried = (col(Outbox.status) == "sent") | col(Outbox.error).is_not(None)
    latest = select(Outbox).where(Outbox.channel == accounts.NAME, tried)
    recent = work.all(latest.order_by(col(Outbox.id).desc()).limit(_LOOKED_AT))
    if not recent:
        text = N_(
            "no recent reminder has tried the template. Link a clinician's WeChat in "
            "Settings, and run: rehabot clinician test HANDLE"
        )
        yield Finding("ok", _SUBJECT, text)
    for row in recent:
        if row.error is None:
            return
        fault = api.fault_in(row.error)
        if fault and fault.kind != "unreachable":
            text = Phrase(N_("the last message failed: {cause}"), cause=row.error)
            may_pass = fault.kind in ("passing", "limit")
            yield Finding("warn" if may_pass else "FAULT", _SUBJECT, text, fault.mend)
            return


def _callback(settings: Settings) -> Finding:
    """Return the finding on whether the callback is on, off or only half set up."""
    if accounts.has_callback(settings):
        where = settings.link(accounts.CALLBACK)
        return Finding(
            "ok", _SUBJECT, Phrase(N_("the callback is at {where}, in safe mode only"), where=where)
        )
    if settings.wechat_callback_token or settings.wechat_aes_key:
        mend = N_("Set both REHABOT_WECHAT_CALLBACK_TOKEN and REHABOT_WECHAT_AES_KEY.")
        return Finding("FAULT", _SUBJECT, N_("the callback is off, since it needs safe mode"), mend)
    return Finding(
        "ok", _SUBJECT, N_("no callback, so people are told that the account is not read")
    )
