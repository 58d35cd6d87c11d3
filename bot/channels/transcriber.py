"""Transcribes one recording at a time, in a second process and outside any transaction."""

import asyncio
import logging
from contextlib import closing, suppress
from functools import partial
from pathlib import Path

from bot.channels.worker import Worker
from bot.clinic.background import recordings
from bot.clinic.background.recordings import ToHear
from bot.clinic.interviews import voice_messages
from bot.clinic.transaction import Clinic
from bot.conversation.events import Heard
from bot.reports.pdf.drawing_process import WorkerProcess

log = logging.getLogger(__name__)

_IDLE = 300  # seconds, after which the model's memory is given back
_PATIENCE = 900  # seconds for one recording, on a busy machine


def hear(job: ToHear, model: Path, own_phrases: Path | None) -> Heard:
    """Transcribe a recording and return what was heard in it, in the second process."""
    from bot.conversation.risk.phrases import RiskPhrases
    from bot.conversation.voice.listening import listen
    from bot.speech.transcribing import give_way, transcribe

    give_way()
    written = partial(transcribe, model, job.audio, job.language)
    return listen(written, job.expected, job.language, RiskPhrases(own_phrases))


def _try_out(model: Path) -> str | None:
    """Transcribe a test clip in the second process, and return the error as text, or None."""
    from bot.speech.transcribing import try_out

    try:
        try_out(model)
    except Exception as error:  # noqa: BLE001  The libraries raise plain Exception.
        return " ".join(f"{type(error).__name__}: {error}".split())[:300]
    return None


def transcription_fault(model: Path) -> str | None:
    """Transcribe a clip as the server would, and return the cause if that fails."""
    with closing(WorkerProcess(_IDLE)) as worker:
        try:
            return worker.run(_try_out, model)
        except (EOFError, BrokenPipeError):
            return "its process crashed, which too little memory or an old processor can cause"


class Transcriber:
    def __init__(self, clinic: Clinic) -> None:
        """Make the worker that transcribes. Neither it nor its process is started yet."""
        self._clinic = clinic
        self._worker_process = WorkerProcess(_IDLE)
        self.worker = Worker("Transcribing", self._step)

    def stop(self) -> None:
        """Kill the transcribing process. A recording that it was working on stays due."""
        if process := self._worker_process.process:
            with suppress(ProcessLookupError):
                process.kill()

    async def _step(self) -> float:
        """Transcribe and store the next recording, if any, and return the seconds to rest.

        A failure or a time-out is logged, and kills the transcribing process.
        """
        if (job := await asyncio.to_thread(self._take)) is None:
            return 0.5
        try:
            async with asyncio.timeout(_PATIENCE):
                heard = await asyncio.to_thread(self._hear, job)
        except Exception as error:  # noqa: BLE001  Its message quotes nothing that was said.
            log.warning("Recording %d could not be transcribed: %r", job.recording_id, error)
            self.stop()
            return 1
        await asyncio.to_thread(self._finish, job, heard)
        return 0

    def _hear(self, job: ToHear) -> Heard:
        """Transcribe a recording in the second process, and wait for the result."""
        settings = self._clinic.settings
        return self._worker_process.run(hear, job, settings.speech_dir, settings.risk_folder)

    def _take(self) -> ToHear | None:
        """Count an attempt on the next recording due, and return its job or else None."""
        with self._clinic.work(read_only=True) as work:
            waiting = voice_messages.due(work, "kept", 1)
        if not waiting:
            return None
        with self._clinic.work() as work:
            return recordings.next_to_hear(work, waiting[0].id)

    def _finish(self, job: ToHear, heard: Heard) -> None:
        """Store a recording's transcript, and act on its words in the conversation."""
        with self._clinic.work() as work:
            recordings.transcribed(work, job.recording_id, heard)
