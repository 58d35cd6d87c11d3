"""What the WeChat channel keeps besides addresses."""

import datetime as dt

from sqlmodel import Field

from bot.store.base import Row


class WeChatVisit(Row, table=True):
    """One browser's trip to WeChat to learn whose it is. It is kept for an hour."""

    token_hash: str = Field(unique=True, repr=False)
    state_hash: str | None = Field(repr=False)  # until the browser is back
    began_at: dt.datetime = Field(index=True)
    is_retry: bool = False
    openid: str | None = Field(default=None, repr=False)
    is_just_back: bool = False  # the next page is shown without another trip
    was_asked: bool = False  # about reminders


class WeChatReceipt(Row, table=True):
    """Something that the callback has taken. It names no one, and is kept against replays."""

    key_hash: str = Field(unique=True)
    reply: str = Field(repr=False)
