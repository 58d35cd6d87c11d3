"""Patients in browsers without JavaScript, light enough for hundreds to share one process."""

import random
import re
import time
from urllib.parse import urlsplit

import aiohttp

from bot.channels.web.chat import browser_turns
from bot.clinic.accounts import sessions
from bot.clinic.interviews.turns import Pressed, converse, live_screen
from bot.clinic.outbox import sign_in_links
from bot.store.people import Conversation

_HIDDEN = re.compile(r'type="hidden" name="(\w+)" value="([^"]*)"')
_TAPS = re.compile(r'name="tap" value="([^"]*)"')


class Browser:
    """It keeps one connection, as a phone does, and follows each redirect."""

    def __init__(self, port, path, token=None):
        self.path, self.page, self._random = path, "", random.Random(path)
        self.answers = 0
        self._client = aiohttp.ClientSession(
            f"http://127.0.0.1:{port}",
            cookie_jar=aiohttp.CookieJar(unsafe=True),
            timeout=aiohttp.ClientTimeout(60),
        )
        if token:
            self._client.cookie_jar.update_cookies({"rehabot_chat": token})

    async def aclose(self):
        await self._client.close()

    async def load(self, **fields):
        """Open the page, or send it these fields. Gives the seconds until the next has arrived."""
        form = dict(_HIDDEN.findall(self.page)) | fields if fields else None
        started = time.monotonic()
        async with self._client.request("POST" if form else "GET", self.path, data=form) as reply:
            reply.raise_for_status()
            self.path, self.page = reply.url.path, await reply.text()
        return time.monotonic() - started

    @property
    def choices(self):
        return [data for data in _TAPS.findall(self.page) if ":a:" in data]

    async def go_on(self):
        """Choose an answer at random, and elsewhere go the usual way forward."""
        if self.path.startswith("/join/"):
            return await self.load(start="")
        choices = self.choices
        waited = await self.load(tap=self._random.choice(choices or _TAPS.findall(self.page)[:1]))
        self.answers += bool(choices)
        return waited


def web_patient(clinic, flow):
    """Someone who agreed some time ago and has now been asked. Gives their token and chat."""
    phone = clinic.patient()
    with clinic.work() as work:
        token, number = browser_turns.join(work, phone.invitation, "", sessions.new_token(), "en")
        conversation = work.get(Conversation, number)
        while conversation.phase != "done":
            forward = live_screen(work, conversation).buttons[0].action
            converse(work, conversation, Pressed(forward, work.now.replace(year=9999)), "web")
    clinic.assign(phone.code, flow)
    return token, number


def reminder_path(clinic, number):

    with clinic.work() as work:
        return urlsplit(sign_in_links.issue(work, work.get(Conversation, number))).path
