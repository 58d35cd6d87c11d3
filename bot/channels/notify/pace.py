"""Keeps within the limits of the group robots."""

from bot.channels.notify.robots import Robot, robot_at
from bot.channels.pace import SECOND, Unpaced
from bot.store.queues import Priority

_MINUTE = 62
# WeCom and DingTalk allow 20 a minute, and Feishu 5 a second. Three are left for tests.
_ROBOT_MINUTE = 17
_ROBOT_SECOND = 4
_ROBOT_ROUTINE = 10  # beyond this in a minute, only an urgent alert starts


class RobotPace(Unpaced):
    """Each group robot has its own limit, shared by everyone who gave its address."""

    def __init__(self) -> None:
        self._robots: dict[str, Robot] = {}
        self._starts: dict[Robot, list[float]] = {}

    def _closed_from(self, robot: Robot, now: float) -> int | None:
        """Return the priority from which a robot's messages must wait, or None if none need wait.

        It also forgets the messages that started over a minute ago.
        """
        starts = self._starts[robot] = [
            at for at in self._starts.get(robot, ()) if at + _MINUTE > now
        ]
        just_now = sum(at + SECOND > now for at in starts)
        if len(starts) >= _ROBOT_MINUTE or just_now >= _ROBOT_SECOND:
            return Priority.URGENT
        if len(starts) >= _ROBOT_ROUTINE or just_now >= _ROBOT_SECOND - 1:
            return Priority.REPLY
        return None

    def closed(self, now: float) -> dict[str, int]:
        """Return, for each address of a robot near its limit, the priority from which rows wait."""
        levels = {address: self._closed_from(robot, now) for address, robot in self._robots.items()}
        return {address: level for address, level in levels.items() if level is not None}

    def admits(self, address: str, priority: int, now: float) -> bool:
        """Return whether the robot's limit lets a message start, and remember the address's robot.

        An address that is not a robot's is always admitted.
        """
        if (robot := robot_at(address)) is None:
            return True
        self._robots[address] = robot
        level = self._closed_from(robot, now)
        return level is None or priority < level

    def merges(self, address: str) -> bool:
        """Return whether the address is a group robot's, whose messages may be merged."""
        return robot_at(address) is not None

    def take(self, address: str, now: float) -> None:
        """Count a starting message against its robot's limit, if the address is a robot's."""
        if robot := robot_at(address):
            self._robots[address] = robot
            self._starts.setdefault(robot, []).append(now)
