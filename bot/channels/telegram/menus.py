"""The bot's name for invitations, and the command menus that Telegram shows."""

import asyncio

from sqlmodel import col, select

from bot.channels.telegram.channel import Telegram, remember_bot
from bot.channels.telegram.client import CallError, Client
from bot.channels.telegram.staff_commands import STAFF_MENU
from bot.channels.worker import Worker
from bot.clinic.transaction import Clinic
from bot.language import N_, Language, Words
from bot.store.people import Address, Clinician, Person

MENU = {
    "start": N_("Start or go on"),
    "back": N_("Go back one question"),
    "pause": N_("Take a break"),
    "language": N_("Change language / 语言"),
    "pictures": N_("Pictures on or off"),
    "help": N_("Help"),
    "stop": N_("Stop all questions and reminders"),
    "switch": N_("Choose who you are answering for"),
    "web": N_("Go on in your browser"),
    "mydata": N_("Get a copy of your answers"),
    "withdraw": N_("Withdraw your consent"),
}


def _commands(menu: dict[str, str], language: Language) -> list[dict[str, str]]:
    """Return a menu as the Bot API's list of commands, described in this language."""
    _ = Words(language)
    return [{"command": name, "description": _(purpose)} for name, purpose in menu.items()]


class Menus:
    """Keeps Telegram's command menus current, with the staff commands in clinicians' chats."""

    def __init__(self, clinic: Clinic, client: Client) -> None:
        """Make the worker that sets the bot's menus, without starting it."""
        self._clinic = clinic
        self._client = client
        self._is_introduced = False
        self._chinese: Language | None = None  # the script of the menu that was last set
        self._staff_chats: dict[int, Language | None] = {}  # the chats that have a clinician's menu
        self.worker = Worker("Setting the bot's menus", self._step)

    async def _step(self) -> float:
        """Store the bot's name and set its menu once, then update the menus that can change."""
        if not self._is_introduced:
            await asyncio.to_thread(self._remember, await self._client.username())
            await self._client.call("setMyCommands", commands=_commands(MENU, "en"))
            self._is_introduced = True
        # Telegram has one code for both Chinese scripts, so the clinic's language decides.
        chinese: Language = "zh-hant" if self._clinic.settings.language == "zh-hant" else "zh"
        if chinese != self._chinese:
            commands = _commands(MENU, chinese)
            await self._client.call("setMyCommands", commands=commands, language_code="zh")
            self._chinese = chinese
        for chat_id, language in (await asyncio.to_thread(self._wanted)).items():
            if self._staff_chats.get(chat_id, "unknown") != language:
                await self._set_staff_menu(chat_id, language)
        return 2

    def _remember(self, username: str) -> None:
        """Store the bot's name in the database."""
        with self._clinic.work() as work:
            remember_bot(work, username)

    def _wanted(self) -> dict[int, Language | None]:
        """Return the language of each chat's staff menu, or None where it is to be removed."""
        has_menu = col(Clinician.active) & ~col(Clinician.is_observer)
        linked = select(Address.identifier, Person.language, has_menu).select_from(Person)
        linked = linked.join(Address).join(Clinician).where(Address.channel == Telegram.name)
        with self._clinic.work(read_only=True) as work:
            rows = work.session.exec(linked.where(~col(Address.blocked))).all()
        now = {int(chat): tag if is_wanted else None for chat, tag, is_wanted in rows}
        return dict.fromkeys(self._staff_chats) | now

    async def _set_staff_menu(self, chat_id: int, language: Language | None) -> None:
        """Give a chat the clinicians' menu in this language, or remove that menu if it is None.

        If Telegram refuses this one chat, the change counts as made and is not tried again.
        """
        scope = {"type": "chat", "chat_id": chat_id}
        try:
            if language:
                commands = _commands(STAFF_MENU | MENU, language)
                await self._client.call("setMyCommands", commands=commands, scope=scope)
            else:
                await self._client.call("deleteMyCommands", scope=scope)
        except CallError as error:
            if error.kind not in ("forbidden", "refused"):  # which is about this chat alone
                raise
        self._staff_chats[chat_id] = language
