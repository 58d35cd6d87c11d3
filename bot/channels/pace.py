"""Keeps within the services' sending limits, and keeps room in them for what matters more."""

from collections import deque

from bot.store.queues import Priority

SECOND = 1.05  # a little long, since calls do not arrive as evenly as they leave
_OVERALL = 30  # messages in any second
_OVERALL_COSMETIC = 20  # no cosmetic edit starts beyond this
_BURST = 3  # at once in one chat, and then one a second


class Unpaced:
    def room(self, priority: int, now: float) -> int:
        """Return how many messages of this priority may start now, in all chats together."""
        return 1_000_000

    def closed(self, now: float) -> dict[str, int]:
        """Return, for each address at its rate limit, the priority from which rows must wait."""
        return {}

    def admits(self, address: str, priority: int, now: float) -> bool:
        """Return whether a message may start, for a shared limit that `closed` did not know."""
        return True

    def merges(self, address: str) -> bool:
        """Return whether messages that pile up for this address may leave as one."""
        return False

    def take(self, address: str, now: float) -> None:
        """Count a message that is starting."""

    def openings(self) -> list[float]:
        """Return the monotonic times at which a rate limit eases, so that the sender can wake."""
        return []


class TelegramPace(Unpaced):
    def __init__(self) -> None:
        self._starts: deque[float] = deque()
        self._rested_at: dict[str, float] = {}  # when a chat has its whole burst again

    def room(self, priority: int, now: float) -> int:
        """Return how many more messages of this priority fit in this second's overall limit."""
        while self._starts and self._starts[0] + SECOND <= now:
            self._starts.popleft()
        most = _OVERALL_COSMETIC if priority == Priority.COSMETIC else _OVERALL
        return max(0, most - len(self._starts))

    def closed(self, now: float) -> dict[str, int]:
        """Return, for each chat whose burst is nearly spent, the priority from which rows wait."""
        self._rested_at = {chat: at for chat, at in self._rested_at.items() if at > now}
        left = {chat: _BURST - (at - now) / SECOND for chat, at in self._rested_at.items()}
        # The last message of a chat's burst is reserved for a question or an alert.
        return {
            chat: Priority.URGENT if count < 1 else Priority.ROUTINE
            for chat, count in left.items()
            if count < 2
        }

    def take(self, address: str, now: float) -> None:
        """Count a starting message against the overall limit and against its chat's burst."""
        self._starts.append(now)
        self._rested_at[address] = max(now, self._rested_at.get(address, now)) + SECOND

    def openings(self) -> list[float]:
        """Return the monotonic times at which the overall limit or a chat's limit eases."""
        overall = [self._starts[0] + SECOND] if len(self._starts) >= _OVERALL_COSMETIC else []
        owed = (_BURST - 1, _BURST - 2)
        return overall + [at - n * SECOND for at in self._rested_at.values() for n in owed]
