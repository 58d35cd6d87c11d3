"""Keeps within the services' sending limits, and keeps room in them for what matters more."""

from collections import deque

from bot.channels.notify.robots import Robot, robot_at
from bot.store.queues import Priority

_SECOND = 1.05  # a little long, since calls do not arrive as evenly as they leave
_OVERALL = 30  # messages in any second
_OVERALL_COSMETIC = 20  # no cosmetic edit starts beyond this
_BURST = 3  # at once in one chat, and then one a second
_MINUTE = 62
# WeCom and DingTalk allow 20 a minute, and Feishu 5 a second. Three are left for tests.
_ROBOT_MINUTE, _ROBOT_SECOND = 17, 4
_ROBOT_ROUTINE = 10  # beyond this in a minute, only an urgent alert starts


class Unpaced:
    def room(self, priority: int, now: float) -> int:
        """How many messages of this priority may start now, in all chats together."""
        return 1_000_000

    def closed(self, now: float) -> dict[str, int]:
        """For each chat that has had its share, the priority from which nothing may start."""
        return {}

    def admits(self, address: str, priority: int, now: float) -> bool:
        """The last word, for an address that shares its limit and that `closed` did not know."""
        return True

    def merges(self, address: str) -> bool:
        """Whether messages that pile up for this address may leave as one."""
        return False

    def take(self, address: str, now: float) -> None:
        """A message starts."""

    def openings(self) -> list[float]:
        """The times at which there is more room than just before."""
        return []


class TelegramPace(Unpaced):
    def __init__(self) -> None:
        self._starts: deque[float] = deque()
        self._rested_at: dict[str, float] = {}  # when a chat has its whole burst again

    def room(self, priority: int, now: float) -> int:
        while self._starts and self._starts[0] + _SECOND <= now:
            self._starts.popleft()
        most = _OVERALL_COSMETIC if priority == Priority.COSMETIC else _OVERALL
        return max(0, most - len(self._starts))

    def closed(self, now: float) -> dict[str, int]:
        self._rested_at = {chat: at for chat, at in self._rested_at.items() if at > now}
        left = {chat: _BURST - (at - now) / _SECOND for chat, at in self._rested_at.items()}
        # A chat's last message in hand is kept for a question or an alert.
        return {
            chat: Priority.URGENT if count < 1 else Priority.ROUTINE
            for chat, count in left.items()
            if count < 2
        }

    def take(self, address: str, now: float) -> None:
        self._starts.append(now)
        self._rested_at[address] = max(now, self._rested_at.get(address, now)) + _SECOND

    def openings(self) -> list[float]:
        overall = [self._starts[0] + _SECOND] if len(self._starts) >= _OVERALL_COSMETIC else []
        owed = (_BURST - 1, _BURST - 2)
        return overall + [at - n * _SECOND for at in self._rested_at.values() for n in owed]


class RobotPace(Unpaced):
    """Each group robot has its own limit, shared by everyone who gave its address."""

    def __init__(self) -> None:
        self._robots: dict[str, Robot] = {}
        self._starts: dict[Robot, list[float]] = {}

    def _closed_from(self, robot: Robot, now: float) -> int | None:
        starts = self._starts[robot] = [
            at for at in self._starts.get(robot, ()) if at + _MINUTE > now
        ]
        just_now = sum(at + _SECOND > now for at in starts)
        if len(starts) >= _ROBOT_MINUTE or just_now >= _ROBOT_SECOND:
            return Priority.URGENT
        if len(starts) >= _ROBOT_ROUTINE or just_now >= _ROBOT_SECOND - 1:
            return Priority.REPLY
        return None

    def closed(self, now: float) -> dict[str, int]:
        levels = {address: self._closed_from(robot, now) for address, robot in self._robots.items()}
        return {address: level for address, level in levels.items() if level is not None}

    def admits(self, address: str, priority: int, now: float) -> bool:
        if (robot := robot_at(address)) is None:
            return True
        self._robots[address] = robot
        level = self._closed_from(robot, now)
        return level is None or priority < level

    def merges(self, address: str) -> bool:
        return robot_at(address) is not None

    def take(self, address: str, now: float) -> None:
        if robot := robot_at(address):
            self._robots[address] = robot
            self._starts.setdefault(robot, []).append(now)
