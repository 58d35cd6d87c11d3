"""Fetches voice notes, after their turn, so that no chat waits for a download."""

import asyncio
import logging

from bot.channels.telegram.client import CallError, Client
from bot.channels.worker import Worker
from bot.clinic.background import recordings
from bot.clinic.interviews import voice_messages
from bot.clinic.transaction import Clinic
from bot.speech.audio import MAX_BYTES
from bot.store.records import Recording

log = logging.getLogger(__name__)

_AT_ONCE = 8


class VoiceNotes:
    """Downloads the recordings that are waiting to be fetched from Telegram."""

    def __init__(self, clinic: Clinic, client: Client) -> None:
        """Create the `worker` that fetches voice notes. Nothing runs until it is started."""
        self._clinic = clinic
        self._client = client
        self.worker = Worker("Fetching voice notes", self._step)

    async def _step(self) -> float:
        """Download a batch of waiting recordings, and return the seconds to rest."""
        waiting = await asyncio.to_thread(self._due)
        await asyncio.gather(*map(self._fetch, waiting))
        return 0 if waiting else 0.5

    def _due(self) -> list[Recording]:
        """Return the next few voice messages to fetch, read in a transaction of its own."""
        with self._clinic.work(read_only=True) as work:
            return voice_messages.due(work, "fetching", _AT_ONCE)

    async def _fetch(self, recording: Recording) -> None:
        """Download one recording, and store its audio or the failure."""
        audio = None
        is_final = False
        try:
            audio = await self._client.download(recording.source or "", MAX_BYTES)
        except CallError as error:
            log.warning("Recording %d could not be fetched: %s", recording.id, error)
            is_final = error.kind == "refused"
        await asyncio.to_thread(self._record, recording.id, audio, is_final)

    def _record(self, recording_id: int, audio: bytes | None, is_final: bool) -> None:
        """Store the result of a download, in which no audio means that it failed."""
        with self._clinic.work() as work:
            recordings.fetched(work, recording_id, audio, is_final=is_final)
