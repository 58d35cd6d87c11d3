"""What WeChat pushes: words typed to the account, following and unfollowing, and receipts."""

import logging
import re
import secrets
from collections.abc import Mapping
from xml.etree.ElementTree import Element, ParseError, SubElement, tostring

from defusedxml.ElementTree import fromstring
from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from sqlmodel import select
from starlette.concurrency import run_in_threadpool

from bot.channels.wechat import accounts, api, incoming
from bot.channels.wechat.safe_mode import SafeMode
from bot.clinic.transaction import Clinic
from bot.links import hashed
from bot.settings import Settings
from bot.store.wechat import WeChatReceipt

log = logging.getLogger(__name__)
router = APIRouter()

_MOST_BYTES = 2048  # of a reply
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def _safe_mode(settings: Settings) -> SafeMode:
    """Build the callback's signer and cipher from the settings."""
    token = settings.wechat_callback_token
    key = settings.wechat_aes_key
    assert token is not None
    assert key is not None
    return SafeMode(token.get_secret_value(), key.get_secret_value(), str(settings.wechat_app_id))


@router.get(accounts.CALLBACK)
def set_up(
    request: Request, signature: str = "", timestamp: str = "", nonce: str = "", echostr: str = ""
) -> Response:
    """Answer the signed request with which WeChat checks the callback's address."""
    if _safe_mode(request.app.state.clinic.settings).is_signed(signature, timestamp, nonce):
        return PlainTextResponse(echostr)
    return PlainTextResponse("", 403)


@router.post(accounts.CALLBACK)
async def push(
    request: Request, msg_signature: str = "", timestamp: str = "", nonce: str = ""
) -> Response:
    """Act on a message or an event from WeChat, and return any reply encrypted.

    A push that is unsigned or cannot be decrypted gets 403. Only `msg_signature` covers the body,
    so nothing outside safe mode is taken.
    """
    clinic: Clinic = request.app.state.clinic
    safe_mode = _safe_mode(clinic.settings)
    encrypted = _fields(await request.body()).get("Encrypt", "")
    if not (encrypted and safe_mode.is_signed(msg_signature, timestamp, nonce, encrypted)):
        return PlainTextResponse("", 403)
    try:
        sent = _fields(safe_mode.decrypt(encrypted))
    except ValueError:
        log.error("A push from WeChat cannot be read: check REHABOT_WECHAT_AES_KEY and the AppID")
        return PlainTextResponse("", 403)
    is_from_someone = api.OPENID.fullmatch(sent.get("FromUserName", ""))
    if not (is_from_someone and (text := await run_in_threadpool(_take_once, clinic, sent))):
        return PlainTextResponse("success")
    now = str(int(clinic.clock().timestamp()))
    nonce = secrets.token_hex(8)
    reply = _xml(
        ToUserName=sent["FromUserName"],
        FromUserName=sent.get("ToUserName", ""),
        CreateTime=now,
        MsgType="text",
        Content=text.encode()[:_MOST_BYTES].decode(errors="ignore"),
    )
    encrypted = safe_mode.encrypt(reply)
    signature = safe_mode.signature(now, nonce, encrypted)
    whole = _xml(Encrypt=encrypted, MsgSignature=signature, TimeStamp=now, Nonce=nonce)
    return Response(whole, media_type="application/xml")


def _take_once(clinic: Clinic, sent: Mapping[str, str]) -> str:
    """Act on a push, store a receipt and return the reply. A repeat only gets the stored reply."""
    parts = ("MsgId",) if sent.get("MsgId") else ("CreateTime", "Event", "MsgID")
    key = hashed(":".join(sent.get(name, "") for name in ("FromUserName", *parts)))
    with clinic.work() as work:
        accounts.user_of(work, sent["FromUserName"])  # locks the person, so that a retry waits
        receipt = work.first(select(WeChatReceipt).where(WeChatReceipt.key_hash == key))
        if receipt:
            return receipt.reply
        return work.add(WeChatReceipt(key_hash=key, reply=incoming.receive(work, sent))).reply


def _fields(xml: bytes | str) -> dict[str, str]:
    """Return the text of each top-level XML element by its tag, or {} if it cannot be parsed."""
    if isinstance(xml, str):  # a control character that someone typed must not hide their words
        xml = _NOT_XML.sub(" ", xml)
    try:
        return {each.tag: each.text or "" for each in fromstring(xml, forbid_dtd=True)}
    except (ParseError, ValueError, LookupError):
        return {}


def _xml(**fields: str) -> str:
    """Write these fields as the children of an <xml> element."""
    root = Element("xml")
    for name, text in fields.items():
        SubElement(root, name).text = text
    return tostring(root, encoding="unicode")
