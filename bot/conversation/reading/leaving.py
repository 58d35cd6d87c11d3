"""Reads words about leaving: an order to stop, and a wish to have records erased."""

import re

from bot.conversation.reading import vocabulary
from bot.conversation.reading.tokens import phrases, tokenise, unpaused
from bot.language import simplified

_ERASURE = re.compile(
    r"\b(eras(e|ed|ing|ure)|delet(e|ed|ing|ion)|forget me|be forgotten)\b"
    r"|\b(remove|wipe|destroy|clear|get rid of)\b.{0,30}"
    r"\b(me|records?|data|answers|details|information|info|files?|account|everything)\b"
    r"|\b(records?|data|answers|details|information)\b.{0,20}\b(removed|wiped|destroyed)\b"
    r"|删|销毁|注销|抹[掉去除]|(清除|清空|清掉|消除|去掉|移除).{0,10}(记录|纪录|资料|数据|信息|档案|回答)"
    r"|(记录|纪录|资料|数据|信息|档案|回答).{0,10}(清除|清空|清掉|消除|去掉|移除)"
)
_KEEP = re.compile(r"\b(do not|don.?t|never) (erase|delete|remove|wipe)|(不要|不用|不必|别|勿)删")


def is_plain_stop(text: str) -> bool:
    """Whether the text is a word for Stop and no more, unlike "Can I stop?" or 先停止吧."""
    return unpaused(tokenise(text.lstrip("/／ "))) in phrases(vocabulary.COMMANDS["stop"])


def asks_for_erasure(text: str) -> bool:
    """Whether the text seems to ask for records to be erased. A person decides what follows."""
    words = simplified(text.casefold())
    return bool(_ERASURE.search(words)) and not _KEEP.search(words)
