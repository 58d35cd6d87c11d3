"""What a browser has sent, so that sending it again changes nothing, and a flood is noticed."""

import datetime as dt

from sqlalchemy import ScalarSelect, bindparam, exists
from sqlmodel import col, func, select

from bot.clinic.accounts import sessions
from bot.clinic.interviews.turns import hold_conversation
from bot.clinic.transaction import Work
from bot.links import hashed
from bot.store.access import Receipt
from bot.store.people import Conversation
from bot.store.records import Note

_MINUTE = dt.timedelta(minutes=1)


def _recent(table: type[Note | Receipt]) -> ScalarSelect[int]:
    """Build the subquery that counts a conversation's rows between `since` and `until`."""
    # Rows from the future, left by a clock that was put back, do not count.
    is_recent = (col(table.at) > bindparam("since")) & (col(table.at) < bindparam("until"))
    theirs = select(func.count()).where(table.conversation_id == bindparam("conversation"))
    return theirs.where(is_recent).scalar_subquery()


_IS_TAKEN = exists().where(
    col(Receipt.conversation_id) == bindparam("conversation"), col(Receipt.key) == bindparam("key")
)
_BEFORE = select(_IS_TAKEN, _recent(Receipt), _recent(Note))


class Post:
    """One form as it arrives, with how many posts and notes came in the minute before it."""

    def __init__(self, work: Work, conversation: Conversation, key: str, content: str) -> None:
        """Lock the conversation, then look up this post's receipt and the last minute's counts."""
        hold_conversation(work, conversation)  # a retry may overtake the first try
        self._work = work
        self.conversation = conversation
        # The key is new with each page, and too long to guess, so the hash tells nothing.
        self._digest = hashed(f"{key or sessions.new_token()}:{content}")
        minute = {"since": work.now - _MINUTE, "until": work.now + _MINUTE}
        [before] = work.columns(_BEFORE, conversation=conversation.id, key=self._digest, **minute)
        self.is_repeat = bool(before[0])
        self.recent_posts: int = before[1]
        self.recent_notes: int = before[2]

    def give_receipt(self) -> None:
        """Record this post as taken, so that sending it again counts as a repeat."""
        work = self._work
        work.append(Receipt, conversation_id=self.conversation.id, key=self._digest, at=work.now)
